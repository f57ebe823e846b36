"""Writes closed_forms.tsv: fields, patterns and impedances, from the currents alone, in 70 digits.

No closed form of the library is used. Each value is a Gauss quadrature of Green's function, or of its
gradient, against a current and the charge that continuity gives it.

    python closed_forms.py > closed_forms.tsv
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from math import cos, sin, tau
from typing import Any, TypeAlias

import mpmath

Number: TypeAlias = Any
Vector: TypeAlias = Sequence[Number]
Row: TypeAlias = tuple[str, str, Sequence[float], Sequence[Number]]

mp = mpmath.mp
mp.dps = 70
RULE = mpmath.calculus.quadrature.GaussLegendre(mp).calc_nodes(4, mp.prec)  # 24 nodes
SPEED, MU = mp.mpf(299792458), mp.mpf("1.25663706127e-6")
OMEGA = 2 * mp.pi * SPEED  # λ = 1 m in free space
POINT_SIZE = mp.mpf("1e-18")


@dataclass(frozen=True)
class Medium:
    name: str
    z: Number  # jωμ
    y: Number  # σ + jωε

    @property
    def k(self) -> Number:
        return mp.sqrt(-self.z * self.y)


EPSILON = 1 / (MU * SPEED**2)
VACUUM = Medium("vacuum", 1j * OMEGA * MU, 1j * OMEGA * EPSILON)
LOSSY = Medium("lossy", 1.5j * OMEGA * MU, mp.mpf(0.02) + 2j * OMEGA * EPSILON)


@dataclass(frozen=True)
class Node:
    position: Vector
    moment: Vector
    arriving: Number = 0  # jω times the charge


def nodes(
    kinks: Iterable[Number], widest: Number, focus: Number = 0, finest: Number = mp.inf
) -> Iterator[tuple[Number, Number]]:
    """Gauss nodes between the kinks, on panels that shrink to `finest` at `focus`."""
    breaks = {mp.mpf(kink) for kink in kinks}
    low, high = min(breaks), max(breaks)
    while finest < high - low:
        breaks |= {place for place in (focus - finest, focus + finest) if low < place < high}
        finest *= 3
    for start, end in pairwise(sorted(breaks)):
        for a, b in pairwise(mp.linspace(start, end, int((end - start) / widest) + 2)):
            yield from (((a + b + (b - a) * x) / 2, (b - a) * weight / 2) for x, weight in RULE)


def cross(a: Vector, b: Vector) -> Vector:
    return [a[i - 2] * b[i - 1] - a[i - 1] * b[i - 2] for i in range(3)]


def fields(medium: Medium, source: Iterable[Node], point: Vector) -> list[Number]:
    """E = −jωA − ∇Φ and H = ∇ × A/μ."""
    jk, total = 1j * medium.k, [mp.mpc(0)] * 6
    for node in source:
        offset = [mp.mpf(p) - q for p, q in zip(point, node.position, strict=True)]
        distance = mp.norm(offset)
        green = mp.exp(-jk * distance) / (4 * mp.pi * distance)
        slope = -(jk + 1 / distance) * green / distance
        by_current, by_charge = medium.z * green, node.arriving * slope / medium.y
        for i, turn in enumerate(cross(offset, node.moment)):
            total[i] -= by_current * node.moment[i] + by_charge * offset[i]
            total[i + 3] += slope * turn
    return total


def far_field(medium: Medium, source: Iterable[Node], theta: Number) -> list[Number]:
    """E_θ and E_φ in the cut φ = 0."""
    jk, s, c = 1j * medium.k, mp.sin(theta), mp.cos(theta)
    total = [mp.mpc(0)] * 2
    for node in source:
        phase = mp.exp(jk * (s * node.position[0] + c * node.position[2]))
        total[0] += (c * node.moment[0] - s * node.moment[2]) * phase
        total[1] += node.moment[1] * phase
    return [-medium.z / (4 * mp.pi) * part for part in total]


def rod(medium: Medium, kind: str, length: float, point: Vector | None = None) -> Iterator[Node]:
    """The current sin k(h − |z|) of a dipole, or of a monopole with the charge at its base."""
    k, half = medium.k, mp.mpf(length) / (2 if kind == "dipole" else 1)
    low = -half if kind == "dipole" else 0
    focus = min(max(mp.mpf(point[2]), low), half) if point else 0
    finest = mp.norm([point[0], point[1], point[2] - focus]) if point else mp.inf
    for z, weight in nodes([low, 0, half], 9 / abs(k), focus, finest):
        cosine, sine = mp.cos_sin(k * (half - abs(z)))
        yield Node([0, 0, z], [0, 0, sine * weight], mp.sign(z) * k * cosine * weight)
    if kind == "monopole":
        yield Node([0, 0, 0], [0, 0, 0], -mp.sin(k * half))


def ring(medium: Medium, radius: Number, point: Vector | None = None) -> Iterator[Node]:
    """One ampere around a circle. The point lies in the half-plane φ = 0."""
    finest = mp.hypot(point[0] - radius, point[2]) / radius if point else mp.inf
    for phi, weight in nodes([-mp.pi, 0, mp.pi], min(2, 9 / abs(medium.k * radius)), 0, finest):
        c, s = (radius * part for part in mp.cos_sin(phi))
        yield Node([c, s, 0], [-s * weight, c * weight, 0])


def point_source(medium: Medium, kind: str, point: Vector) -> list[Number]:
    """A moment of 1 A·m, 1 V·m or 1 A·m², from a source far smaller than anything else."""
    if kind == "small-loop":
        return [part / (mp.pi * POINT_SIZE**2) for part in fields(medium, ring(medium, POINT_SIZE), point)]
    ends = [Node([0, 0, side * POINT_SIZE / 2], [0, 0, 0], side / POINT_SIZE) for side in (-1, 1)]
    source = [Node([0, 0, 0], [0, 0, 1]), *ends]
    if kind == "hertzian":
        return fields(medium, source, point)
    swapped = fields(Medium(medium.name, medium.y, medium.z), source, point)
    return [-part for part in swapped[3:]] + swapped[:3]


def polar(radius: float, theta: float) -> list[float]:
    return [radius * sin(theta), 0.0, radius * cos(theta)]


def near_rows(medium: Medium) -> Iterator[Row]:
    distances = [kr / tau for kr in ([1e-6, 1e-3, 1, 1e3, 1e6] if medium is VACUUM else [1e-3, 1, 30])]
    angles = [0, 1e-7, 1.1]
    for kind, r, theta in product(["hertzian", "magnetic", "small-loop"], distances, angles):
        yield f"{kind} field", medium.name, [1, *polar(r, theta)], point_source(medium, kind, polar(r, theta))
    lengths = [1e-6, 1e-3, 0.5, 1.37, 100.3] if medium is VACUUM else [1e-3, 1.37]
    for kind, length in product(["dipole", "monopole"], lengths):
        tip = length / 2 if kind == "dipole" else length
        points = [polar(r, 1.1) for r in distances]
        points += [polar(tip + r, theta) for r in distances[1::3] for theta in angles[:2]]
        points += [[1e-6 * min(length, 1), 0.0, 0.37 * tip], polar(1.001 * tip, 3.14159)]
        for point in points:
            yield (
                f"{kind} field",
                medium.name,
                [length, *point],
                fields(medium, rod(medium, kind, length, point), point),
            )
    for radius in [1e-6, 1e-3, 0.3, 16.1] if medium is VACUUM else [1e-3, 0.3]:
        points = [polar(r, theta) for r in distances[::2] for theta in angles]
        for point in [*points, [radius * (1 + 1e-5), 0.0, 1e-5 * radius]]:
            yield (
                "loop field",
                medium.name,
                [radius, *point],
                fields(medium, ring(medium, mp.mpf(radius), point), point),
            )


def aperture(medium: Medium, kind: str, size: float, theta: float, phi: float) -> list[Number]:
    """Huygens currents under 1 V/m along x. A rectangle is half as high as wide; a circle has that radius."""
    k, width = medium.k, mp.mpf(size)

    def integral(f: Callable[[Number], Number], low: Number, high: Number) -> Number:
        return mp.fsum(f(s) * weight for s, weight in nodes([low, high], 9 / abs(k)))

    def taper(share: Number) -> Number:
        return mp.cos(mp.pi * share / 2) if "cosine" in kind else 1

    kx, ky = (k * mp.sin(theta) * part for part in mp.cos_sin(phi))
    if "rectangle" in kind:
        area = integral(lambda x: taper(2 * x / width) * mp.expj(kx * x), -width / 2, width / 2)
        area *= integral(lambda y: mp.expj(ky * y), -width / 4, width / 4)
    else:
        area = integral(lambda r: taper(r / width) * mp.j0(k * mp.sin(theta) * r) * 2 * mp.pi * r, 0, width)
    common = 1j * k * area * (1 + mp.cos(theta)) / (4 * mp.pi)
    return [common * mp.cos(phi), -common * mp.sin(phi)]


def far_rows(medium: Medium) -> Iterator[Row]:
    angles, sizes = [1e-9, 1e-4, 1.1, 3.1415], [1e-6, 0.015, 0.017, 0.5, 1.37, 100.3]
    for size, theta in product(sizes if medium is VACUUM else [1e-3, 1.37], angles):
        for kind in ["dipole", "monopole"]:
            yield f"{kind} pattern", medium.name, [size, theta, 0], far_field(medium, rod(medium, kind, size), theta)
        radius = min(size, 16.1)
        yield "loop pattern", medium.name, [radius, theta, 0], far_field(medium, ring(medium, mp.mpf(radius)), theta)
    kinds = ["uniform-rectangle", "cosine-rectangle", "uniform-circle", "cosine-circle"]
    # At the last of these, the usual form of the cosine taper's pattern is 0/0.
    cases = [*product([1e-6, 0.7, 20.3 if medium is VACUUM else 2], [0, 1e-9, 0.9], [0.4]), (1, tau / 12, 0)]
    for kind, (size, theta, phi) in product(kinds, cases):
        yield f"{kind} pattern", medium.name, [size, theta, phi], aperture(medium, kind, size, theta, phi)


def reaction(medium: Medium, length: float, apart: Number, shift: Number) -> Number:
    """∬(jωμ I I′ + (dI/dz)(dI′/dz)/jωε)G between parallel dipoles, referred to their feeds."""
    k, half, total = medium.k, mp.mpf(length) / 2, mp.mpc(0)
    for lag, outer in nodes([n * half for n in range(-2, 3)], 9 / abs(k), -shift, mp.mpf(apart)):
        low, high = max(-half, lag - half), min(half, lag + half)
        overlap = mp.mpc(0)
        for z, inner in nodes([low, high, *(kink for kink in (0, lag) if low < kink < high)], 9 / abs(k)):
            (c1, s1), (c2, s2) = (mp.cos_sin(k * (half - abs(place))) for place in (z, z - lag))
            overlap += inner * (s1 * s2 - c1 * c2 * mp.sign(z) * mp.sign(z - lag))
        distance = mp.hypot(lag + shift, apart)
        total += outer * overlap * mp.exp(-1j * k * distance) / (4 * mp.pi * distance)
    return medium.z * total / mp.sin(k * half) ** 2


def circuit_rows() -> Iterator[Row]:
    # The library's self impedance is the limit of a thin wire.
    for medium, length in [(VACUUM, 1e-3), (VACUUM, 0.5), (VACUUM, 1.37), (LOSSY, 0.3)]:
        radius = 1e-12 * length
        yield "dipole impedance", medium.name, [length, radius], [reaction(medium, length, radius, 0)]
    for medium, *case in [
        (VACUUM, 0.5, 0.5, 0),
        (VACUUM, 0.7, 1e-3, 0.2),
        (VACUUM, 1e-3, 30.2, 7),
        (LOSSY, 0.3, 0.2, 0.1),
    ]:
        yield "mutual impedance", medium.name, case, [reaction(medium, *case)]
    for kh in [0, 1e-8, 1e-4, 0.01, 0.49, 0.51, 2.88, 40]:
        height = kh / tau
        pair = [Node([0, 0, side * mp.mpf(height)], [0, 0, 1]) for side in (-1, 1)]
        rule = nodes([0, 1], 4 / (kh + 1))
        power = mp.fsum(abs(far_field(VACUUM, pair, mp.acos(c))[0]) ** 2 * 2 * mp.pi * weight for c, weight in rule)
        level = abs(far_field(VACUUM, pair, mp.pi / 2)[0]) ** 2
        yield "over-ground resistance", "vacuum", [height], [power / (MU * SPEED), 4 * mp.pi * level / power]
    copper = mp.mpf(5.8e7)
    for radius in [1e-12, 2.5e-9, 2.9e-9, 1e-7, 4e-6, 1e-4, 1e-2, 0.26, 0.29, 30]:
        # E_z = I₀(γρ) solves the diffusion equation, and the current is ∫σE_z dS.
        gamma = mp.sqrt(VACUUM.z * copper)
        current = 2 * mp.pi * radius * copper * mp.besseli(1, gamma * radius) / gamma
        yield "round-wire impedance", "vacuum", [radius], [mp.besseli(0, gamma * radius) / current]


def main() -> None:
    print("# Made by closed_forms.py. Columns: quantity, medium, arguments, and values as re im re im ...")
    by_medium = [rows(medium) for rows in (near_rows, far_rows) for medium in (VACUUM, LOSSY)]
    for rows in [*by_medium, circuit_rows()]:
        for quantity, medium, arguments, values in rows:
            # What is left of an exact zero is the rounding of the sum.
            parts = [part for value in values for part in (mp.re(value), mp.im(value))]
            noise = 1e-28 * max(map(abs, parts))
            printed = " ".join(f"{float(part):.15e}" if abs(part) > noise else "0" for part in parts)
            print(quantity, medium, " ".join(map(repr, arguments)), printed, sep="\t")


if __name__ == "__main__":
    main()
