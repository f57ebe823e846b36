"""Writes loop_over_soil.tsv: how soil changes the impedance of a level loop, by mpmath and by nec2c.

A loop that is fed all round has a uniform current and no charge, so the change is a single integral over
TE waves. That makes it a referee for moment methods over soil.
"""

import math
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import mpmath as mp

Number = Any

MEGAHERTZ = 1.83
RADIUS = 1.0
SEGMENTS = 72
IMPEDANCE = 376.730313412

# The height in metres, the relative permittivity and the conductivity.
CASES = [(0.15, 81, 5.0), (0.018, 13, 5e-3), (0.15, 13, 5e-2), (0.5, 3, 1e-4)]


def by_integration(height: float, permittivity: float, conductivity: float) -> complex:
    k = 2 * mp.pi * MEGAHERTZ / 299.792458
    square = k**2 * mp.mpc(permittivity, -conductivity * IMPEDANCE / k)

    def integrand(lam: Number) -> Number:
        above, below = mp.sqrt(lam**2 - k**2), mp.sqrt(lam**2 - square)
        reflection = (above - below) / (above + below)
        return reflection * mp.besselj(1, lam * RADIUS) ** 2 * mp.exp(-2 * above * height) * lam / above

    path = [0, k * (1 + 0.5j), 2 * k + 0.1j * k, 0.3, *mp.arange(1, 12 / height, 2)]
    return complex(1j * k * IMPEDANCE * mp.pi * RADIUS**2 * mp.quad(integrand, path))


def by_nec2c(height: float, ground: str) -> complex:
    # The polygon has the circle's area.
    corner = RADIUS / math.sqrt(math.sin(2 * math.pi / SEGMENTS) * SEGMENTS / (2 * math.pi))
    cards = ["CE", f"GA 1 {SEGMENTS} {corner} 0 360 0.001", f"GM 0 0 90 0 0 0 0 {height} 0", "GE 0", ground]
    cards += [f"EX 0 1 {segment + 1} 0 1" for segment in range(SEGMENTS)]
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "in.nec").write_text("\n".join([*cards, f"FR 0 1 0 0 {MEGAHERTZ}", "XQ", "EN", ""]))
        subprocess.run(["nec2c", "-iin.nec", "-oout.txt"], cwd=folder, check=True)
        output = (Path(folder) / "out.txt").read_text()
    feed = output.split("ANTENNA INPUT PARAMETERS")[1].splitlines()[3].split()
    return SEGMENTS * complex(float(feed[6]), float(feed[7]))


def main() -> None:
    lines = ["# height, permittivity, conductivity; the change in R and X by mpmath; the same by nec2c"]
    for height, permittivity, conductivity in CASES:
        exact = by_integration(height, permittivity, conductivity)
        peer = by_nec2c(height, f"GN 2 0 0 0 {permittivity} {conductivity}") - by_nec2c(height, "GN -1")
        numbers = [height, permittivity, conductivity, exact.real, exact.imag, peer.real, peer.imag]
        lines.append("\t".join(f"{number:.6g}" for number in numbers))
    Path(__file__).with_suffix(".tsv").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
