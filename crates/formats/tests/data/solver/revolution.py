"""The impedance of a deck whose wires lie on the z axis, without any wire approximation or Green's function.

It solves Maxwell's equations for u = r H_phi around solid, perfect metal, by finite elements on a graded rectangular
grid with an absorbing layer. The gap has a uniform field on the metal's surface, and its current is the mean there.
Refining the grid moves the results by under 0.01 ohm. It needs NumPy and SciPy, and fails near DC.

Usage: revolution.py DECK...    The decks may hold GW, GN 1 or 2, one LD 7 for all wires, EX 0 and FR.
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import splu

Array = NDArray[Any]

LIGHT, MU = 299792458.0, 1.25663706127e-6
EPSILON = 1 / (MU * LIGHT**2)
DEGREE = 3
# Cells grow by this factor away from a corner, where they begin at this share of the least radius.
GROWTH, FINEST = 3.0, 0.03


@dataclass
class Cylinder:
    radius: float
    bottom: float
    top: float
    permittivity: complex = 1

    def holds(self, r: Array, z: Array) -> Array:
        return np.asarray((r < self.radius) & (z > self.bottom) & (z < self.top))


def grid(corners: list[float], others: list[float], finest: float, coarsest: Callable[[float], float]) -> Array:
    def walk(start: float, sign: int, reach: float) -> list[float]:
        distance, step, points = 0.0, finest if start in corners else np.inf, []
        while distance + 1.3 * (step := min(step, coarsest(start + sign * distance))) <= reach:
            distance += step
            points.append(start + sign * distance)
            step = distance * (GROWTH - 1)
        return points

    keys = sorted({*corners, *others})
    points = keys[:1]
    for low, high in pairwise(keys):
        reach = (high - low) / 2
        points += [*walk(low, 1, reach), low + reach, *reversed(walk(high, -1, reach)), high]
    return np.array(points)


def line_matrices(points: Array, inside: tuple[float, float], layer: float, radial: bool) -> tuple[Array, Array, Array]:
    """Each cell's stiffness and mass along one axis, stretched in the layer, and the mean of each shape function."""
    nodes, weights = legendre.leggauss(DEGREE + 6)
    knots = np.r_[-1, np.sort(legendre.legroots(legendre.legder(np.eye(DEGREE + 1)[DEGREE]))), 1]
    series = np.linalg.inv(legendre.legvander(knots, DEGREE))
    values, slopes = legendre.legval(nodes, series), legendre.legval(nodes, legendre.legder(series))
    half = np.diff(points)[:, None] / 2
    x = points[:-1, None] + half * (nodes + 1)
    depth = (np.maximum(x - inside[1], 0) - np.maximum(inside[0] - x, 0)) / layer
    stretch = 1 + (6 - 6j) * depth**2
    measure = weights / (x + (2 - 2j) * layer * depth**3 if radial else np.ones_like(x))
    stiffness = np.einsum("eq,iq,jq->eij", measure / (stretch * half), slopes, slopes)
    return stiffness, np.einsum("eq,iq,jq->eij", measure * stretch * half, values, values), values @ weights / 2


def impedance(metal: list[Cylinder], media: list[Cylinder], gap: Cylinder, hertz: float, floor: bool) -> complex:
    """Later media cover earlier ones. With `floor`, there is a perfect plane at z = 0."""
    wavelength, parts = LIGHT / hertz, [*metal, *media, gap]
    radii = [part.radius for part in parts if np.isfinite(part.radius)]
    heights = [z for part in parts for z in (part.bottom, part.top) if np.isfinite(z)]
    layer, index = wavelength / 2, max(abs(part.permittivity) ** 0.5 for part in parts)
    wall, bottom, top = max(radii) + layer, 0.0 if floor else min(heights) - layer, max(heights) + layer

    def size(distance: float) -> float:
        return float(min(wavelength / 8, wavelength / index / 5 + 0.15 * abs(distance)))

    steps = [layer * step / 3 for step in range(4)]
    r = grid(
        radii, [0.0, *(wall + step for step in steps)], FINEST * min(radii), lambda x: size(max(x - max(radii), 0))
    )
    z = grid(
        heights,
        [top + step for step in steps] + [bottom - step * (not floor) for step in steps],
        FINEST * min(radii),
        size,
    )
    r_stiffness, r_mass, _ = line_matrices(r, (-np.inf, wall), layer, radial=True)
    z_stiffness, z_mass, means = line_matrices(z, (bottom, top), layer, radial=False)

    r_centres, z_centres = np.meshgrid((r[1:] + r[:-1]) / 2, (z[1:] + z[:-1]) / 2, indexing="ij")
    permittivity = np.ones(r_centres.shape, complex)
    for medium in media:
        permittivity[medium.holds(r_centres, z_centres)] = medium.permittivity
    i, j = np.nonzero(~np.any([part.holds(r_centres, z_centres) for part in metal], axis=0))

    def product(radial: Array, axial: Array) -> Array:
        return np.asarray(np.einsum("eij,ekl->eikjl", radial[i], axial[j]).reshape(len(i), (DEGREE + 1) ** 2, -1))

    cells = (product(r_stiffness, z_mass) + product(r_mass, z_stiffness)) / permittivity[i, j, None, None]
    cells -= (2 * np.pi / wavelength) ** 2 * product(r_mass, z_mass)
    column, local = DEGREE * (len(z) - 1) + 1, np.arange(DEGREE + 1)
    unknowns = ((DEGREE * i[:, None] + local)[:, :, None] * column + (DEGREE * j[:, None] + local)[:, None, :]).reshape(
        len(i), -1
    )
    places = np.repeat(unknowns, len(local) ** 2, 1).ravel(), np.tile(unknowns, len(local) ** 2).ravel()
    matrix = sparse.coo_matrix((cells.ravel(), places)).tocsr()

    drive, surface = np.zeros(matrix.shape[0]), DEGREE * int(np.argmin(abs(r - gap.radius))) * column
    for cell in np.nonzero(gap.holds(r_centres[0], z_centres[0]))[0]:
        drive[surface + DEGREE * cell + local] += means * (z[cell + 1] - z[cell]) / (gap.top - gap.bottom)
    # On the axis u vanishes.
    kept = np.unique(unknowns[unknowns >= column])
    scales = sparse.diags(abs(matrix.diagonal()[kept]) ** -0.5)
    scaled, drive = (scales @ matrix[kept][:, kept] @ scales).tocsc(), scales @ drive[kept]
    factors = splu(scaled, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
    return complex(1 / (2 * np.pi * drive @ factors.solve(drive * 2j * np.pi * hertz * EPSILON)))


def solve(deck: str) -> complex:
    lines = [line.split("'")[0].split() for line in deck.splitlines() if line.strip() and not line.startswith("CM")]
    cards = [(name, [round(float(field), 12) for field in fields]) for name, *fields in lines]
    wires, settings = {fields[0]: fields for name, fields in cards if name == "GW"}, dict(cards)
    metal = [Cylinder(wire[8], min(wire[4], wire[7]), max(wire[4], wire[7])) for wire in wires.values()]
    fed, hertz, ground = wires[settings["EX"][1]], settings["FR"][4] * 1e6, settings.get("GN", [-1])
    ends = [round(fed[4] + (fed[7] - fed[4]) * (settings["EX"][2] - end) / fed[1], 12) for end in (0, 1)]
    media = []
    if ground[0] == 2:
        media.append(Cylinder(np.inf, -np.inf, 0, ground[4] - 1j * ground[5] / (2 * np.pi * hertz * EPSILON)))
    if jacket := settings.get("LD"):
        # Soil would reach a bare tip, so there the jacket covers the ends too.
        caps = [(jacket[5] - part.radius) * (ground[0] == 2 and part.top < 0) for part in metal]
        media += [
            Cylinder(jacket[5], part.bottom - cap, part.top + cap, jacket[4])
            for part, cap in zip(metal, caps, strict=True)
        ]
    return impedance(metal, media, Cylinder(fed[8], min(ends), max(ends)), hertz, floor=ground[0] == 1)


if __name__ == "__main__":
    for path in map(Path, sys.argv[1:]):
        print(f"{path.name}: {solve(path.read_text()):.3f} ohms")
