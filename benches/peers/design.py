"""The workloads of designing: a gradient, an optimised Yagi, and a slider of the live page."""

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

from timing import ours, peer, run, show

ROOT = Path(__file__).parents[2]

BOUNDS = {**{f"h{index}": (1.2, 1.6) for index in range(1, 6)}, **{f"s{index}": (0.3, 1.8) for index in range(1, 5)}}
OUR_SECONDS, PEER_SECONDS = 10, 60


def gradient(folder: Path) -> None:
    deck = (ROOT / "benches/inputs/yagi-10.nec").read_text()
    for method in ("nec2", "galerkin"):
        (folder / "yagi.nec").write_text(f"CM poynting: method={method}\n{deck}")
        found = ours("gradient", str(folder / "yagi.nec"), threads=1)
        for start in ("models", "text"):
            solve, derivatives = ({"seconds": seconds} for seconds in found[start])
            show(f"a solve, {method}, {start}", solve, derivatives, f"{found['parameters']} derivatives")


def confirmed(values: list[float], folder: Path, nec2c: str) -> tuple[float, float, float]:
    """The worst gain, SWR and front-to-back ratio of a Yagi, as nec2c finds them."""
    places = [sum(values[5 : 5 + index]) for index in range(5)]
    wires = [f"GW {i + 1} 21 {x:.7f} {-values[i]:.7f} 0 {x:.7f} {values[i]:.7f} 0 0.005" for i, x in enumerate(places)]
    cards = ["CE", *wires, "GE 0", "EX 0 2 11 0 1 0", "FR 0 3 0 0 50 0.4", "RP 0 1 2 1000 90 0 0 180", "EN", ""]
    (folder / "best.nec").write_text("\n".join(cards))
    impedances = [complex(*parts) for parts in peer("nec2c", str(folder / "best.nec"), nec2c)["impedances"]]
    lines = (folder / "nec2c.out").read_text().splitlines()
    starts = [index + 5 for index, line in enumerate(lines) if "RADIATION PATTERNS" in line]
    gains = [[float(line.split()[4]) for line in lines[start : start + 2]] for start in starts]
    reflection = max(abs((impedance - 50) / (impedance + 50)) for impedance in impedances)
    return min(front for front, _ in gains), (1 + reflection) / (1 - reflection), min(a - b for a, b in gains)


def yagi(folder: Path, nec2c: str) -> None:
    """Each side has one thread, and ours a sixth of the time."""
    line = [sys.argv[2], "optimize", str(ROOT / "examples/yagi-6m.nec"), "-o", str(folder / "ours.nec"), "--json"]
    line += [f"--vary={name}={low}:{high}" for name, (low, high) in BOUNDS.items()]
    line += ["--maximize=gain_dbi", "--require=swr<=1.5", "--require=front_to_back_db>=20", "--toward=90,0"]
    start = time.perf_counter()
    printed = subprocess.run([*line, f"--seconds={OUR_SECONDS}", "--threads=1"], check=True, capture_output=True)
    mine = {"seconds": time.perf_counter() - start, **json.loads(printed.stdout)}
    mine["values"] = [symbol["after"] for symbol in mine["symbols"]]
    other = peer("evolution", json.dumps(list(BOUNDS.values())), str(PEER_SECONDS), threads=1)
    (gain, ratio, back), theirs = (confirmed(side["values"], folder, nec2c) for side in (mine, other))
    if not (ratio <= 1.5 and back >= 20 and gain >= theirs[0]):
        sys.exit(f"optimize-yagi: nec2c finds {gain, ratio, back} for our design, and {theirs} for the peer's")
    show("optimize-yagi", mine, other, "SciPy, pynec")
    for name, side, figures in (("ours", mine, (gain, ratio, back)), ("the peer's", other, theirs)):
        print(
            "  {}, of {} designs, by nec2c: {:.2f} dBi, SWR {:.4f}, {:.2f} dB".format(
                name, side["evaluations"], *figures
            )
        )


def slider(_: Path) -> None:
    if not (shutil.which("node") and (ROOT / "node_modules/playwright-core").exists()):
        print("slider: left out, since it needs Node.js, Chromium and `npm ci`")
        return
    os.environ["POYNTING"] = sys.argv[2]
    found = run(["node", str(Path(__file__).with_name("slider.mjs"))])
    shown, answered, worst = (1000 * found[key] for key in ("seconds", "server", "worst"))
    print(f"slider: answered in {answered:.0f} ms, and in the page after {shown:.0f} ms; at worst {worst:.0f} ms")
