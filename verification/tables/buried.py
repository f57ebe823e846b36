"""Writes buried.tsv: the fields of an electric and a magnetic element in the soil.

In the air it is the whole field, and in the soil what the surface adds. The method is that of sommerfeld.py,
and it takes about a quarter of an hour.
"""

from pathlib import Path

import mpmath as mp
from sommerfeld import DECAY, MOMENT, Cylinder, Hertz, Number, Problem, Vector, integral, write

# The source's height, the point's height and the range, in wavelengths.
PLACES = [
    ("-1e-4", "0", "3e-4"),
    ("-1e-4", "-2e-4", "1e-3"),
    ("-1e-3", "0.3", "0"),
    ("-2e-3", "-1e-3", "0.05"),
    ("-0.01", "0.02", "0.05"),
    ("-0.02", "-0.005", "0.01"),
    ("-1e-3", "-1e-3", "0.7"),
    ("-5e-3", "0.5", "2"),
]


def fields(permittivity: Number, place: Vector) -> Vector:
    depth, z, rho = -place[0], place[1], place[2]

    def spectrum(lam: Number, cylinder: Cylinder) -> Vector:
        above, below = mp.sqrt(lam**2 - 1), mp.sqrt(lam**2 - permittivity)

        def derivatives(material: Number) -> Vector:
            # Continuous at the surface are k² and material × d/dz of the level part, material × the vertical part,
            # and the divergence.
            incident = lam / (below * material)
            level = 2 * incident * permittivity / (1 + permittivity * above / (material * below))
            upright = 2 * incident * material / (1 + material * above / below)
            coupled = level * (1 - 1 / permittivity) / (above + below / material)
            if z >= 0:
                wave, square, material = Hertz(level, upright, coupled, -above), 1, 1
            else:
                back = (level / permittivity - incident, upright / material - incident, coupled / material)
                wave, square = Hertz(*back, below), permittivity
            hertz, grad_div, curl = wave.derivatives(lam, rho, cylinder, MOMENT)
            parts = [square * a + b for a, b in zip(hertz, grad_div, strict=True)] + [material * c for c in curl]
            return [part * mp.exp(wave.rise * z - below * depth) / (4 * mp.pi) for part in parts]

        return derivatives(permittivity) + derivatives(mp.mpf(1))

    problem, index = Problem(permittivity, rho, depth + abs(z)), mp.sqrt(permittivity)
    return integral(problem, 1.2 * index.real + 1, 2 * abs(index) + DECAY / problem.height, spectrum)


if __name__ == "__main__":
    write(Path(__file__).with_suffix(".tsv"), PLACES, fields)
