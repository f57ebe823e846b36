"""Writes reference.tsv: what nec2c finds for the decks in this folder, at their first frequency.

Where nec2c lacks a card, it runs NAME.plain.nec, which says the same in cards that it has.
"""

import cmath
import math
import re
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

FOLDER = Path(__file__).parent
NO_SHORTCUT = "KH 0 0 0 0 50"  # or else segments over a wavelength apart act as points
PATTERN = "RP {mode} 5 4 1000 5 20 19 85"
POINTS = [(0.31, 0.27, 0.12), (-0.12, 0.35, 0.45), (0.04, -0.06, 0.2)]
IMPEDANCE = 376.7303

# Over these grounds nec2c's near field is a cruder approximation than ours, or belongs to another ground.
APPROXIMATE_GROUND = re.compile(r"^GN [03]", re.MULTILINE)


def run_nec2c(cards: list[str]) -> str:
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "in.nec").write_text("\n".join([*cards, "EN", ""]))
        subprocess.run(["nec2c", "-iin.nec", "-oout.txt"], cwd=folder, check=True)
        return (Path(folder) / "out.txt").read_text()


def table(output: str, title: str) -> list[list[float]]:
    """The rows of numbers under a title."""
    rows: list[list[float]] = []
    for line in output.split(title)[1].splitlines():
        if re.match(r"\s*-?\d", line):
            rows.append([float(number) for number in re.findall(r"-?\d+\.?\d*(?:E[-+]\d+)?", line)])
        elif rows:
            break
    return rows


def phasors(polar: list[float]) -> list[complex]:
    """From magnitudes and phases in degrees."""
    return [cmath.rect(size, math.radians(phase)) for size, phase in zip(polar[::2], polar[1::2], strict=True)]


def parts(numbers: list[complex]) -> list[float]:
    return [part for number in numbers for part in (number.real, number.imag)]


def near_field(cards: list[str], card: str, point: Sequence[float]) -> list[complex]:
    output = run_nec2c([*cards, f"{card} 0 1 1 1 {' '.join(f'{x:.6f}' for x in point)}"])
    return phasors(table(output, "NEAR ELECTRIC FIELDS" if card == "NE" else "NEAR MAGNETIC FIELDS")[0][3:])


def magnetic_from_curl(cards: list[str], point: Sequence[float], wavelength: float) -> list[complex]:
    """Faraday's law on nec2c's own E, to fourth order. Over GN 2, its NH card is 11% off this."""
    step = 0.015 * wavelength

    def derivative(axis: int) -> list[complex]:
        shifted = [[x + n * step * (i == axis) for i, x in enumerate(point)] for n in (-2, -1, 1, 2)]
        fields = [near_field(cards, "NE", place) for place in shifted]
        return [(a - 8 * b + 8 * c - d) / (12 * step) for a, b, c, d in zip(*fields, strict=True)]

    jacobian = [derivative(axis) for axis in range(3)]
    impedivity = 2j * math.pi * IMPEDANCE / wavelength
    return [(jacobian[i - 1][i - 2] - jacobian[i - 2][i - 1]) / impedivity for i in range(3)]


def values(deck: Path) -> Iterator[tuple[str, list[float]]]:
    plain, own = deck.with_suffix(".plain.nec"), deck.read_text()
    text = plain.read_text() if plain.exists() else own
    mode = re.search(r"^RP (\d)", text, re.MULTILINE)
    megahertz = re.search(r"^FR \d \d 0 0 (\S+)", text, re.MULTILINE)
    wavelength = 299.792458 / (float(megahertz[1]) if megahertz else 299.8)
    cards = [card for card in text.splitlines() if card[:2] not in ("FR", "RP", "EN")]
    # nec2c takes c as 299.8e6 m/s, so it is given the frequency that has the same wavelength there.
    cards += [f"FR 0 1 0 0 {299.8 / wavelength:.8f}", NO_SHORTCUT]
    output = run_nec2c([*cards, PATTERN.format(mode=mode[1] if mode else 0)])

    fed = "ANTENNA INPUT PARAMETERS" in output
    # The stand-in for a current source has its port elsewhere.
    if fed and "EX 6" not in own:
        for row in table(output, "ANTENNA INPUT PARAMETERS"):
            yield "impedance", row[6:8]
    for row in table(output, "RADIATION PATTERNS"):
        yield "far", [*row[:2], *parts(phasors(row[-4:]))]
        if fed:
            yield "gain", [*row[:2], row[4]]
    for point in [] if APPROXIMATE_GROUND.search(own) else POINTS:
        yield "electric", [*point, *parts(near_field(cards, "NE", point))]
        magnetic = magnetic_from_curl(cards, point, wavelength) if "GN 2" in own else near_field(cards, "NH", point)
        yield "magnetic", [*point, *parts(magnetic)]


def main() -> None:
    lines = ["# deck, quantity, degrees or metres, then dBi or real and imaginary parts"]
    for deck in sorted(FOLDER.glob("*.nec")):
        if not deck.name.endswith(".plain.nec"):
            for quantity, numbers in values(deck):
                lines.append("\t".join([deck.stem, quantity, *(f"{number:.5g}" for number in numbers)]))
    (FOLDER / "reference.tsv").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
