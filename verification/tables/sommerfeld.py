"""Writes sommerfeld.tsv: the field that soil reflects from an electric and a magnetic element.

It shares nothing with the crate but the physics: Sommerfeld's Hertz vectors where the crate has TE and TM
waves, a path in the complex plane where the crate keeps to the real axis, and no image taken out.
Run it with mpmath installed; it takes some minutes.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise, product
from pathlib import Path
from typing import Any

import mpmath as mp

Number = Any
Vector = list[Number]
Cylinder = Callable[[int, Number], Number]

mp.mp.dps = 22
SPEED_OF_LIGHT = mp.mpf(299792458)
IMPEDANCE = mp.mpf("1.25663706127e-6") * SPEED_OF_LIGHT
NODES, WEIGHTS = mp.gauss_quadrature(18, "legendre")
DECAY = 45  # e-foldings after which an integrand is left out

MOMENT = [mp.mpc("0.6", "0.1"), mp.mpc("-0.3", "0.5"), mp.mpc("0.4", "-0.7")]
BEARING = [mp.mpf("0.8"), mp.mpf("0.6")]

# Megahertz, relative permittivity and conductivity: dry sand, average soil, sea water, a lossless dielectric.
SOILS = [("14", "3", "1e-4"), ("14", "13", "5e-3"), ("1.8", "81", "5"), ("14", "9", "0")]

# The source's height, the point's height and the range, in wavelengths.
PLACES = [
    ("1e-4", "0", "3e-4"),
    ("1e-4", "1e-4", "0.5"),
    ("0.01", "0.02", "0.05"),
    ("0.25", "0.4", "0"),
    ("0.3", "1.5", "2"),
    ("1e-4", "0", "100"),
    ("0.5", "3", "100"),
]


@dataclass(frozen=True)
class Problem:
    """A non-magnetic ground and a place over it. Lengths are in units of 1/k."""

    permittivity: Number
    rho: Number
    height: Number  # of the point over the image


def hankel(kind: int) -> Cylinder:
    """Half of a Hankel function, by way of K, which loses no digits where it is small."""
    turn = 1j if kind == 1 else -1j
    return lambda order, x: mp.besselk(order, -turn * x) / (mp.pi * turn ** (order + 1))


@dataclass(frozen=True)
class Hertz:
    """One cylindrical wave of a Hertz vector, by its amplitudes."""

    level: Number
    upright: Number
    coupled: Number  # the vertical part that a level source needs too, to keep the divergence continuous
    rise: Number  # the logarithmic derivative along z

    def derivatives(self, lam: Number, rho: Number, cylinder: Cylinder, moment: Vector) -> list[Vector]:
        """The vector, its grad div and its curl."""
        level, upright, coupled, x = self.level, self.upright, self.coupled, lam * rho
        j0, j1 = cylinder(0, x), cylinder(1, x)
        ratio = j1 / x if x else mp.mpf("0.5")
        gradient = [-lam * j1 * n for n in BEARING]
        slope = mp.fdot(gradient, moment[:2])
        bearing = mp.fdot(BEARING, moment[:2])
        bend = [lam**2 * ((2 * ratio - j0) * n * bearing - ratio * p) for n, p in zip(BEARING, moment[:2], strict=True)]
        hertz = [level * j0 * moment[0], level * j0 * moment[1], upright * j0 * moment[2] + coupled * slope]
        jacobian = [
            [level * g * moment[0], level * g * moment[1], upright * g * moment[2] + coupled * b]
            for g, b in zip(gradient, bend, strict=True)
        ] + [[self.rise * part for part in hertz]]
        divergence = level * slope + self.rise * hertz[2]
        grad_div = [level * bend[i] + self.rise * jacobian[i][2] for i in range(2)] + [self.rise * divergence]
        return [hertz, grad_div, [jacobian[i - 2][i - 1] - jacobian[i - 1][i - 2] for i in range(3)]]


def spectrum(problem: Problem, lam: Number, cylinder: Cylinder) -> Vector:
    """(1 + grad div) and curl of the reflected Hertz vector: of an electric source, then a magnetic."""
    square = problem.permittivity
    above, below = mp.sqrt(lam**2 - 1), mp.sqrt(lam**2 - square)

    def derivatives(material: Number) -> Vector:
        other = square / material
        upright = (material * above - below) / (material * above + below) * lam / above
        level = (other * above - below) / (other * above + below) * lam / above
        coupled = (level + lam / above) * (1 - 1 / square) * material / (material * above + below)
        hertz, grad_div, curl = Hertz(level, upright, coupled, -above).derivatives(lam, problem.rho, cylinder, MOMENT)
        return [a + b for a, b in zip(hertz, grad_div, strict=True)] + curl

    decay = mp.exp(-above * problem.height) / (4 * mp.pi)
    return [part * decay for part in derivatives(square) + derivatives(mp.mpf(1))]


def panels(problem: Problem, corners: Vector) -> Iterator[tuple[Number, Number]]:
    """Cuts a broken line, more finely near the branch points."""
    widest = 10 / (problem.rho + problem.height)
    for start, end in pairwise(corners):
        while start != end:
            gap = min(abs(start - 1), abs(start - mp.sqrt(problem.permittivity)))
            share = min(widest, gap / 2) / abs(end - start)
            stop = end if share >= 1 else start + share * (end - start)
            yield start, stop
            start = stop


def legs(problem: Problem, end: Number, faded: Number) -> list[tuple[Vector, Cylinder]]:
    """An arch over the singularities up to `end`; then the real axis up to `faded`, or a ray up and a ray down."""
    end, lift = min(end, faded), 1j * min(mp.mpf("0.5"), 1 / (problem.rho + problem.height))
    arch: tuple[Vector, Cylinder] = ([mp.mpc(0), lift, end + lift, mp.mpc(end)], mp.besselj)
    if problem.height >= problem.rho or end == faded:
        return [arch, ([mp.mpc(end), mp.mpc(faded)], mp.besselj)]
    reach = 1j * DECAY / problem.rho
    return [arch, ([mp.mpc(end), end + reach], hankel(1)), ([mp.mpc(end), end - reach], hankel(2))]


def integral(problem: Problem, end: Number, faded: Number, integrand: Callable[[Number, Cylinder], Vector]) -> Vector:
    total = [mp.mpc(0)] * 12
    for corners, cylinder in legs(problem, end, faded):
        for start, stop in panels(problem, corners):
            for node, weight in zip(NODES, WEIGHTS, strict=True):
                parts = integrand((start + stop + node * (stop - start)) / 2, cylinder)
                total = [so_far + part * weight * (stop - start) / 2 for so_far, part in zip(total, parts, strict=True)]
    return total


def reflected(permittivity: Number, place: Vector) -> Vector:
    problem, index = Problem(permittivity, place[2], place[0] + place[1]), mp.sqrt(permittivity)
    end = 2 if -index.imag * problem.rho > DECAY else 1.2 * index.real + 1
    return integral(problem, end, mp.hypot(2, DECAY / problem.height), partial(spectrum, problem))


def write(path: Path, places: list[tuple[str, str, str]], solve: Callable[[Number, Vector], Vector]) -> None:
    """Writes E and H of the moment in A m, then E and H of the moment in V m, for each soil and place."""
    lines = ["# megahertz, permittivity, conductivity; source height, point height, range; E, H, E, H as re, im"]
    factors = [(0, -1j * IMPEDANCE), (3, 1), (9, -1), (6, -1j / IMPEDANCE)]
    for soil, place in product(SOILS, places):
        k = 2 * mp.pi * mp.mpf(soil[0]) * 10**6 / SPEED_OF_LIGHT
        total = solve(mp.mpc(soil[1], -mp.mpf(soil[2]) * IMPEDANCE / k), [2 * mp.pi * mp.mpf(x) for x in place])
        fields = [k**2 * factor * total[first + i] for first, factor in factors for i in range(3)]
        parts = [mp.nstr(part, 13) for field in fields for part in (field.real, field.imag)]
        lines.append("\t".join([*soil, *place, *parts]))
    path.write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    write(Path(__file__).with_suffix(".tsv"), PLACES, reflected)
