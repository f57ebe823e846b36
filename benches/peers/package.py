"""The workloads of the Python package: its cost over Rust, and a study on Dask beside a loop over pynec-accel."""

import functools
import json
import subprocess
import sys
from pathlib import Path

from timing import Result, errors, ours, peer, quickest, run, show

ROOT = Path(__file__).parents[2]

# A shared machine has slow spells, so the sides take turns.
ROUNDS = 5

# The half-length of the director of examples/yagi.nec, and its distance: 100 values of each.
GRID = json.dumps({"director": [0.40, 0.48, 100], "ahead": [0.2, 0.4, 100]})


@functools.cache
def install() -> None:
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", f"{ROOT / 'python'}[dask]"], check=True)


def python(*arguments: str) -> Result:
    install()
    return run([sys.executable, str(Path(__file__).with_name("in_python.py")), *arguments])


def overhead(name: str, job: list[str], tolerance: str, folder: Path) -> None:
    dump, limit = str(folder / "cloud"), float(tolerance)
    rounds = [
        (ours(*job, "--tolerance", tolerance, "--dump", dump, limit=limit), python(job[0], dump, job[1], tolerance))
        for _ in range(ROUNDS)
    ]
    rust, mine = (quickest(side) for side in zip(*rounds, strict=True))
    if not mine["error"] <= limit:
        sys.exit(f"{name}: the error in Python is {mine['error']}, past {limit}")
    show(f"{name}, {tolerance}", rust, mine, "in Python", errors(rust, mine))


def far(folder: Path) -> None:
    for tolerance in ("1e-6", "1e-9"):
        overhead("far-medium", ["far", "100000", "10"], tolerance, folder)


def near(folder: Path) -> None:
    overhead("near", ["near", "10000", "2", "--ratio", "1.5"], "1e-9", folder)
    overhead("near-dense", ["near", "100000", "1"], "1e-6", folder)


def study(_: Path) -> None:
    deck = str(ROOT / "examples/yagi.nec")
    for front, most_db in (("ahead", 0.05), ("peak", 0.1)):
        rounds = [
            (
                python("study", deck, GRID, front, "1"),
                python("study", deck, GRID, front, "2"),
                python("study", deck, GRID, front, "0"),
                peer("yagis", GRID, front, threads=1),
            )
            for _ in range(4 if front == "ahead" else 2)
        ]
        one, two, local, loop = (quickest(side) for side in zip(*rounds, strict=True))
        if not one["figures"] == two["figures"] == local["figures"]:
            sys.exit("study: the clusters and the local threads differ")
        pairs = list(zip(one["figures"], loop["figures"], strict=True))
        ohms = [abs(complex(*mine[:2]) / complex(*other[:2]) - 1) for mine, other in pairs]
        decibels = [abs(mine[2] - other[2]) for mine, other in pairs]
        if not (all(miss < 0.01 for miss in ohms) and all(miss < most_db for miss in decibels)):
            sys.exit(f"study: a design is {max(ohms):.1%} and {max(decibels):.2f} dB from pynec-accel's")
        show(
            f"study, {front}, 1 worker", one, loop, "pynec-accel", f"within {max(ohms):.2%} and {max(decibels):.3f} dB"
        )
        show("  2 workers", two, one, "1 worker")
        show("  local threads", local, one, "1 worker")


def million(_: Path) -> None:
    found = python("costs", str(ROOT / "examples/yagi.nec"))
    print(f"a million designs on two workers: {found['seconds']:.0f} s, in {found['batches']} batches")
    print(
        f"  the client and the scheduler: {found['whole']:.1f} s of processor time, and {found['bytes'] / 1e6:.0f} MB"
    )
    print(f"  of that for each batch: {1e3 * found['batch']:.1f} ms")
    print(f"  from the full store of {found['stored'] / 1e6:.0f} MB: {found['again']:.1f} s")
