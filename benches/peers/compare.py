"""Runs each workload on our side and on its peer, checks both results, and prints the ratio.

Usage: compare.py WORKLOAD_BINARY COMMAND_BINARY [FILTER...]
"""

import cmath
import math
import shutil
import statistics
import subprocess
import sys
import tempfile
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path

import design
import package
from timing import Result, command, errors, ours, peer, quickest, run, show

# Additions and multiplications for one pair of an electric element and a point or a direction.
NEAR_FLOPS, FAR_FLOPS = 140, 68

CLOUDS = {
    "far-small": ["1000", "1"],
    "far-medium": ["100000", "10"],
    "far-large": ["1000000", "30"],
    "far-planar": ["100000", "40", "--square"],
}


def near(folder: Path) -> None:
    dump, job = str(folder / "cloud"), ["near", "10000", "2", "--ratio", "1.5", "--directly"]
    one = ours(*job, "--dump", dump, limit=1e-12, threads=1)
    other = peer("fmm3d", dump, "10000", threads=1)
    show("near-direct, 1 thread", one, other, "FMM3D", errors(one, other))
    show("near-direct, 2 threads", ours(*job, limit=1e-12, threads=2), one, "1 thread")


def fast_near(count: int, radius: float, *more: str, threads: int = 1) -> Result:
    return ours("near", str(count), str(radius), "--tolerance", "1e-6", *more, limit=1e-6, threads=threads)


def near_against_fmm3d(name: str, radius: float, folder: Path) -> None:
    dump = str(folder / "cloud")
    one = fast_near(100_000, radius, "--dump", dump)
    show(f"{name}, 2 threads", fast_near(100_000, radius, threads=2), one, "1 thread")
    other = peer("fmm3d", dump, "100000", "1e-6", threads=1)
    show(f"{name}, 1 thread", one, other, "FMM3D", errors(one, other))


def near_huge(_: Path) -> None:
    huge = fast_near(1_000_000, 10 * 10**0.5)
    memory = f", {huge['bytes'] / 1e9:.1f} GB" if huge["bytes"] else ""
    show("near-wide", fast_near(100_000, 10), huge, "near-huge", f"error {huge['error']:.0e}{memory}")


def near_crossover(_: Path) -> None:
    print("near fields over the direct sum's time, by the number of elements and points:")
    counts = (300, 1000, 2000, 3000, 4500, 7000, 12_000)
    for radius, tolerance in (("1", "1e-3"), ("1", "1e-9"), ("10", "1e-6"), ("100", "1e-6")):
        jobs = [ours("crossover", str(count), radius, "--tolerance", tolerance, threads=1) for count in counts]
        shares = ", ".join(f"{count}: {job['share']:.2f}" for count, job in zip(counts, jobs, strict=True))
        print(f"  radius {radius}, {tolerance}: {shares}", flush=True)


def far(name: str, folder: Path) -> None:
    dump, cloud, table = str(folder / "cloud"), CLOUDS[name], folder / "cloud.csv"
    ours("save", *cloud, "--table", str(table))
    for tolerance in ("1e-6", "1e-9"):
        job, flags = [*cloud, "--tolerance", tolerance], ["--frequency", "299.792458MHz", "--tolerance", tolerance]
        # A shared machine has slow spells, so the sides take turns.
        rounds = [
            (
                ours("far", *job, "--dump", dump, limit=float(tolerance)),
                quickest(peer("nufft", dump, cloud[0], tolerance, upsampling) for upsampling in ("2.0", "1.25")),
                command("pattern", table, *flags, runs=3 if name == "far-large" else 12)[0],
            )
            for _ in range(1 if name == "far-large" else 3)
        ]
        mine, other, computing = (quickest(side) for side in zip(*rounds, strict=True))
        memory = f", {mine['bytes'] / 1e6:.0f} and {other['bytes'] / 1e6:.0f} MB" if mine["bytes"] else ""
        show(f"{name}, {tolerance}", mine, other, "FINUFFT", errors(mine, other) + memory)
        show("  through the command", computing, other, "FINUFFT")
        scattered = ours("scattered", *job, limit=float(tolerance))
        show("  as a list of directions", scattered, other, "FINUFFT", errors(scattered, other))


def scaling(_: Path) -> None:
    small, large = ours("far", "100000", "10", limit=1e-9), ours("far", "1000000", str(10 * 10**0.5), limit=1e-9)
    memory = f"and {large['bytes'] / small['bytes']:.1f} × the memory" if small["bytes"] else ""
    show("scaling at one density", small, large, "10 × as many", memory)


def report(_: Path) -> None:
    cloud = CLOUDS["far-medium"]
    show("pattern of far-medium", ours("far", *cloud, limit=1e-9), ours("report", *cloud, limit=1e-9), "its report")


def table(_: Path) -> None:
    result = ours("table", "1000000", "30")
    print(f"a million rows: read in {result['seconds']:.2f} s, written in {result['write_seconds']:.2f} s")


def kernels(_: Path) -> None:
    peak = ours("peak")["flops"]
    print(f"one core's peak: {peak / 1e9:.1f} GFLOP/s")
    for name, workload, pairs, flops in (
        ("near", ["near", "--directly"], 1e8, NEAR_FLOPS),
        ("direct far", ["direct"], 2048e4, FAR_FLOPS),
    ):
        rate = pairs / ours(*workload, "10000", "2", limit=1e-12, threads=1)["seconds"]
        print(f"{name} kernel: {rate / 1e6:.0f} M pairs/s, {rate * flops / peak:.0%} of the peak")


def find_nec2c() -> str:
    """nec2c from the PATH, or else unpacked beside this interpreter."""
    unpacked = Path(sys.prefix) / "usr/bin/nec2c"
    if not shutil.which("nec2c") and not unpacked.exists():
        subprocess.run(["apt-get", "download", "nec2c"], check=True, cwd=sys.prefix)
        subprocess.run(["dpkg", "-x", str(next(Path(sys.prefix).glob("nec2c_*.deb"))), sys.prefix], check=True)
    return shutil.which("nec2c") or str(unpacked)


def dipoles(side: int, frequencies: str, fed: int = 1) -> list[str]:
    places = [(0.6 * (index % side), 0.6 * (index // side)) for index in range(side * side)]
    wires = [f"GW {tag} 21 {x:g} {y:g} -0.235 {x:g} {y:g} 0.235 0.001" for tag, (x, y) in enumerate(places, 1)]
    return [*wires, "GE 0", f"EX 0 {fed} 11 0 1 0", f"FR 0 {frequencies}"]


def radials(count: int) -> list[str]:
    """A quarter-wave mast for 1.83 MHz, on buried radials."""
    ends = [cmath.rect(40.96, 2 * cmath.pi * index / count) for index in range(count)]
    wires = [f"GW {tag} 15 0 0 -0.164 {end.real:.9f} {end.imag:.9f} -0.164 0.001" for tag, end in enumerate(ends, 4)]
    mast = ["GW 1 1 0 0 0 0 0 0.164 0.0125", "GW 2 15 0 0 0.164 0 0 40 0.0125", "GW 3 1 0 0 -0.164 0 0 0 0.001"]
    return [*mast, *wires, "GE -1", "GN 2 0 0 0 13 0.005", "EX 0 1 1 0 1 0", "FR 0 1 0 0 1.83 0"]


def write_deck(folder: Path, method: str, cards: list[str]) -> Path:
    deck = folder / "deck.nec"
    deck.write_text("\n".join([f"CM poynting: method={method}", "CE", *cards, "XQ", "EN", ""]))
    return deck


def misses(mine: Result, other: Result) -> list[float]:
    pairs = zip(mine["impedances"], other["impedances"], strict=True)
    return [abs(complex(*found) / complex(*reference) - 1) for found, reference in pairs]


def galerkin(name: str, cards: list[str], folder: Path) -> None:
    deck = str(write_deck(folder, "galerkin", cards))
    mine, other = ours("solve", deck, limit=0.005, threads=1), peer("momwire", deck, threads=1)
    # momwire keeps the deck's even mesh, whose own error is some percent, and far more at a resonance.
    miss = statistics.median(misses(mine, other))
    if not miss < 0.1:
        sys.exit(f"{name}: the impedance is more than 10% from momwire's")
    memory = f", {mine['bytes'] / 1e6:.0f} MB" if mine["bytes"] else ""
    show(name, mine, other, "momwire", f"our error {mine['error']:.2%}, Z {miss:.1%} from momwire's{memory}")


def solve(name: str, side: int, frequencies: str, folder: Path) -> None:
    deck = write_deck(folder, "nec2", dipoles(side, frequencies))
    mine, whole = ours("solve", str(deck)), ours("solve", str(deck), "--whole")
    for other_name, other in (
        ("nec2c", peer("nec2c", str(deck), find_nec2c())),
        ("pynec-accel", peer("pynec", str(deck))),
    ):
        if not all(miss < 0.01 for miss in misses(mine, other)):
            sys.exit(f"{name}: the impedance is more than 1% from {other_name}'s")
        show(name, mine, other, other_name, f"Z within {max(misses(mine, other)):.2%}")
        matrix = 16 * (21 * side * side) ** 2
        if matrix > 1e7:
            memory = f"{whole['bytes'] / matrix:.2f} × the matrix's memory" if whole["bytes"] else ""
            show("  without its symmetry", whole, other, other_name, memory)


def solve_huge(folder: Path) -> None:
    """Fed at a corner, the array has two planes of symmetry. Fed beside it, it has one. `whole nec2` uses none."""
    whole = ours("solve", str(write_deck(folder, "nec2", dipoles(20, "1 0 0 300 0"))), "--whole")
    for name, fed in (("solve-huge", 1), ("  with one symmetry", 2)):
        for method in ("galerkin", "nec2"):
            mine = ours("solve", str(write_deck(folder, method, dipoles(20, "1 0 0 300 0", fed))), "--unchecked")
            if fed == 1 and not misses(mine, whole)[0] < (1e-9 if method == "nec2" else 0.1):
                sys.exit(f"{name}: {method} is too far from the whole matrix's impedance")
            memory = f"{mine['bytes'] / 1e6:.0f} and {whole['bytes'] / 1e6:.0f} MB" if mine["bytes"] else ""
            show(f"{name}, {method}", mine, whole, "whole nec2", memory)


def long_sweep(folder: Path) -> None:
    for method in ("nec2", "galerkin"):
        deck = write_deck(folder, method, dipoles(3, "1 0 0 300 0"))
        few, many = (command("sweep", deck, "--frequency", f"280MHz:320MHz:{step}MHz")[1] for step in (0.4, 0.04))
        show(f"101 frequencies, {method}", few, many, "1,001", "processor time")


def corners(_: Path) -> None:
    """Inputs that could be far slower than they look, in processor time."""
    inputs = Path(__file__).parents[1] / "inputs"
    for name in ("remote-wire", "screen-hat"):
        plain, own = (command("report", inputs / f"{name}{kind}.nec")[1] for kind in (".plain", ""))
        show(f"{name}'s plain twin", plain, own, name, "processor time")
    for job, name, *flags in (
        ("report", "array-1024.toml"),
        ("report", "dish.toml"),
        ("field", "dish.toml", "--x", "-2:2:0.1", "--y", "0", "--z", "1:41:1"),
    ):
        print(f"{job} {name}: {command(job, inputs / name, *flags)[1]['seconds']:.2f} s of processor time")


def huygens(folder: Path) -> None:
    """Each side is timed as a whole program, with its files."""
    if not (program := shutil.which("nf2ff")):
        print("huygens-box: left out, since openEMS's nf2ff is not on the PATH; Debian's package is openems")
        return
    other = run([sys.executable, str(Path(__file__).with_name("huygens.py")), str(folder), program])
    line = [sys.argv[2], "pattern", str(folder / "box.csv"), "--frequency", "299792458"]
    line += ["--theta", "0:180:2", "--phi", "0:358:2"]
    seconds = min(timeit.repeat(lambda: subprocess.run(line, check=True, capture_output=True), number=1, repeat=5))
    rows = subprocess.run(line, check=True, capture_output=True, text=True).stdout.splitlines()[1:]
    mine: Result = {"seconds": seconds, "sizes": [math.hypot(*map(float, row.split(",")[2:6])) for row in rows]}
    for side, limit in ((mine, 1e-3), (other, 1e-2)):
        side["error"] = math.dist(side["sizes"], other["exact"]) / math.hypot(*other["exact"])
        if not side["error"] < limit:
            sys.exit(f"huygens-box: a pattern is {side['error']} from the exact one")
    show("huygens-box", mine, other, "openEMS", errors(mine, other))


def main() -> None:
    workloads: dict[str, Callable[[Path], None]] = {
        "near-direct": near,
        "near-wide": partial(near_against_fmm3d, "near-wide", 10),
        "near-dense": partial(near_against_fmm3d, "near-dense", 1),
        "near-huge": near_huge,
        "near-crossover": near_crossover,
        **{name: partial(far, name) for name in CLOUDS},
        "huygens-box": huygens,
        "solve-large": partial(solve, "solve-large", 10, "1 0 0 300 0"),
        "solve-sweep": partial(solve, "solve-sweep", 3, "101 0 0 280 0.4"),
        "solve-huge": solve_huge,
        "long-sweep": long_sweep,
        "corners": corners,
        "galerkin-large": partial(galerkin, "galerkin-large", dipoles(10, "1 0 0 300 0")),
        "galerkin-sweep": partial(galerkin, "galerkin-sweep", dipoles(3, "101 0 0 280 0.4")),
        "galerkin-buried": partial(galerkin, "galerkin-buried", radials(16)),
        "gradient": design.gradient,
        "optimize-yagi": lambda folder: design.yagi(folder, find_nec2c()),
        "slider": design.slider,
        "python-far": package.far,
        "python-near": package.near,
        "study": package.study,
        "million": package.million,
        "scaling": scaling,
        "report": report,
        "table": table,
        "kernels": kernels,
    }
    chosen = [job for name, job in workloads.items() if any(part in name for part in sys.argv[3:] or [""])]
    if not chosen:
        sys.exit(f"no workload has such a name; there are {', '.join(workloads)}")
    print(f"{'workload':<28}{'ours':>9}   {'other':>9}   {'ratio':>8}")
    with tempfile.TemporaryDirectory() as folder:
        for job in chosen:
            job(Path(folder))


if __name__ == "__main__":
    main()
