"""Times one peer on one input and prints one JSON object.

Each peer runs in a process of its own, so that its peak memory is its own.
"""

import json
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")
Real = NDArray[np.float64]
Complex = NDArray[np.complex128]

K = 2 * np.pi
CHECKS = 24


def best_of(job: Callable[[], T]) -> tuple[float, T]:
    """The least time of at least three runs, or of fewer if they are slow."""
    times: list[float] = []
    while True:
        start = time.perf_counter()
        result = job()
        times.append(time.perf_counter() - start)
        if sum(times) > (2 if len(times) >= 3 else 5 if len(times) == 2 else 20):
            return min(times), result


def read_cloud(path: str, count: int) -> tuple[Real, Complex, Real]:
    """Positions, moments and points, each as 3 × N."""
    numbers = np.fromfile(path, dtype="<f8")
    elements = numbers[: 9 * count].reshape(count, 9)
    moments = elements[:, 3::2] + 1j * elements[:, 4::2]
    return elements[:, :3].T.copy(), moments.T.copy(), numbers[9 * count :].reshape(-1, 3).T.copy()


def relative_error(found: Complex, exact: Complex) -> float:
    return float(np.linalg.norm(found - exact) / np.linalg.norm(exact))


def fmm3d(path: str, count: str, tolerance: str | None = None) -> dict[str, Any]:
    """FMM3D's fast sum at a tolerance, or its direct sum without one."""
    from fmm3dpy import emfmm3d, emfmm3d_fortran

    positions, moments, points = read_cloud(path, int(count))
    vectors = np.asfortranarray(moments[None])
    no_vectors, no_charges = np.zeros_like(vectors), np.zeros((1, int(count)), complex)

    def solve() -> Complex:
        if tolerance is None:
            arguments = (K, positions, 1, vectors, 0, no_vectors, 0, no_charges, points, 1, 1, 0, 1e-16)
            return np.asarray(emfmm3d_fortran.em3ddirect(*arguments)[0])
        inputs = {"sources": positions, "h_current": moments, "targets": points}
        return np.asarray(emfmm3d(eps=float(tolerance), zk=K + 0j, ifE=1, ifcurlE=1, **inputs).E)

    seconds, curl = best_of(solve)

    def exact(point: Real) -> Complex:
        # This peer's waves go as e^{+ikr}.
        offsets = point[:, None] - positions
        r = np.linalg.norm(offsets, axis=0)
        gradients = offsets * (1j * K * r - 1) * np.exp(1j * K * r) / (4 * np.pi * r**3)
        return np.asarray(np.cross(gradients, moments, axis=0).sum(axis=1))

    checked = np.stack([exact(points[:, index]) for index in range(CHECKS)], axis=1)
    return {"seconds": seconds, "error": relative_error(np.reshape(curl, (3, -1))[:, :CHECKS], checked)}


def nufft(path: str, count: str, tolerance: str, upsampling: str) -> dict[str, Any]:
    import finufft

    positions, moments, _ = read_cloud(path, int(count))
    theta, phi = np.radians(np.mgrid[0:181, 0:360].reshape(2, -1))
    waves = K * np.stack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)])
    axes = 3 if positions[2].any() else 2
    transform: Callable[..., Any] = finufft.nufft3d3 if axes == 3 else finufft.nufft2d3
    options = {"isign": 1, "eps": float(tolerance), "upsampfac": float(upsampling)}
    seconds, found = best_of(lambda: transform(*positions[:axes], moments, *waves[:axes], **options))
    memory = peak_memory()
    spots = np.linspace(0, theta.size - 1, CHECKS).astype(int)
    exact = np.stack([moments @ np.exp(1j * (waves[:, spot] @ positions)) for spot in spots], axis=1)
    return {"seconds": seconds, "error": relative_error(found[:, spots], exact), "bytes": memory}


def nec2c(deck: str, program: str) -> dict[str, Any]:
    # nec2c refuses long paths.
    folder, name = Path(deck).parent, Path(deck).name
    seconds, _ = best_of(lambda: subprocess.run([program, "-i", name, "-o", "nec2c.out"], check=True, cwd=folder))
    lines = (folder / "nec2c.out").read_text().splitlines()
    rows = [lines[index + 3].split() for index, line in enumerate(lines) if "ANTENNA INPUT PARAMETERS" in line]
    return {"seconds": seconds, "impedances": [[float(row[6]), float(row[7])] for row in rows]}


def read_cards(deck: str) -> list[tuple[str, list[float]]]:
    lines = [line for line in Path(deck).read_text().splitlines() if not line.startswith("CM")]
    return [(line[:2], [float(field) for field in line[2:].split()]) for line in lines]


def momwire(deck: str) -> dict[str, Any]:
    from momwire import BSplineSolver

    cards = read_cards(deck)
    wires, settings = [fields for name, fields in cards if name == "GW"], dict(cards)
    ends = [np.reshape(fields[2:8], (2, 3)) for fields in wires]
    fed, segment = int(settings["EX"][1]) - 1, settings["EX"][2]
    place = float(np.linalg.norm(ends[fed][1] - ends[fed][0])) * (segment - 0.5) / wires[fed][1]
    count, first, step = int(settings["FR"][1]), *settings["FR"][4:6]
    wavelengths = 299.792458 / (first + step * np.arange(count))

    meeting: dict[tuple[float, ...], list[tuple[int, str]]] = {}
    for index, wire in enumerate(ends):
        for point, side in zip(wire, ("start", "end"), strict=True):
            meeting.setdefault(tuple(point), []).append((index, side))
    junctions, radii = [group for group in meeting.values() if len(group) > 1], [fields[8] for fields in wires]
    soil = (
        {"ground_z": 0.0, "ground_eps": tuple(settings["GN"][4:6]), "ground_model": "sommerfeld"}
        if "GN" in settings
        else {}
    )

    def solve() -> list[list[float]]:
        solver = BSplineSolver(
            wires=ends,
            n_per_edge_per_wire=[[int(fields[1])] for fields in wires],
            wire_radius=radii if len(set(radii)) > 1 else radii[0],
            junctions=junctions or None,
            feeds=[(fed, place, 1)],
            wavelength=wavelengths[0],
            feed_model="segment",
            **soil,
        )
        found = solver.compute_impedance_swept(2 * np.pi / wavelengths) if count > 1 else solver.compute_impedance()[:1]
        return [[impedance.real, impedance.imag] for impedance in found]

    seconds, impedances = best_of(solve)
    return {"seconds": seconds, "impedances": impedances}


def pynec(deck: str) -> dict[str, Any]:
    import PyNEC

    cards = read_cards(deck)

    def solve() -> list[list[float]]:
        context, count = PyNEC.nec_context(), 0
        for name, fields in cards:
            if name == "GW":
                context.get_geometry().wire(int(fields[0]), int(fields[1]), *fields[2:], 1.0, 1.0)
            elif name == "GE":
                context.geometry_complete(0)
            elif name == "EX":
                context.ex_card(0, int(fields[1]), int(fields[2]), 0, 1.0, 0, 0, 0, 0, 0)
            elif name == "FR":
                count = int(fields[1])
                context.fr_card(0, count, *fields[4:])
        context.xq_card(0)
        impedances = [context.get_input_parameters(index).get_impedance()[0] for index in range(count)]
        return [[impedance.real, impedance.imag] for impedance in impedances]

    seconds, impedances = best_of(solve)
    return {"seconds": seconds, "impedances": impedances}


def evolution(bounds: str, seconds: str) -> dict[str, Any]:
    """A five-element Yagi for 50.0 to 50.8 MHz, by SciPy's differential evolution with its usual settings."""
    import PyNEC
    from scipy.optimize import differential_evolution

    def cost(values: list[float]) -> float:
        context = PyNEC.nec_context()
        for index, half in enumerate(values[:5]):
            x = sum(values[5 : 5 + index])
            context.get_geometry().wire(index + 1, 21, x, -half, 0, x, half, 0, 0.005, 1.0, 1.0)
        context.geometry_complete(0)
        context.ex_card(0, 2, 11, 0, 1.0, 0, 0, 0, 0, 0)
        context.fr_card(0, 3, 50.0, 0.4)
        context.rp_card(0, 1, 2, 0, 0, 0, 0, 90, 0, 0, 180, 0, 0)
        impedances = np.array([context.get_input_parameters(index).get_impedance()[0] for index in range(3)])
        gains = np.array([context.get_radiation_pattern(index).get_gain().ravel() for index in range(3)])
        reflection = np.abs((impedances - 50) / (impedances + 50)).max()
        ratio, back = (1 + reflection) / (1 - reflection), (gains[:, 0] - gains[:, 1]).min()
        return float(10 * max(0, np.log(ratio / 1.5)) + max(0, 20 - back) - gains[:, 0].min())

    start = time.perf_counter()
    found = differential_evolution(
        cost,
        json.loads(bounds),
        rng=0,
        tol=0,
        polish=False,
        callback=lambda *_: time.perf_counter() - start > float(seconds),
    )
    return {"seconds": time.perf_counter() - start, "values": found.x.tolist(), "evaluations": found.nfev}


def yagis(grid: str, front: str) -> dict[str, Any]:
    """The impedance and the gain of each design of examples/yagi.nec: ahead, or the highest on a grid of 10°."""
    import PyNEC

    directions = (1, 1, 0, 0, 0, 0, 90, 0, 0, 0) if front == "ahead" else (19, 36, 0, 0, 0, 0, 0, 0, 10, 10)

    def solve(director: float, ahead: float) -> list[float]:
        context = PyNEC.nec_context()
        for tag, (x, half) in enumerate([(-0.4, 0.51), (0, 0.492), (ahead, director)], 1):
            context.get_geometry().wire(tag, 21, x, -half, 0, x, half, 0, 0.003, 1.0, 1.0)
        context.geometry_complete(0)
        context.set_extended_thin_wire_kernel(True)
        context.ld_card(5, 0, 0, 0, 3.5e7, 0, 0)
        context.ex_card(0, 2, 11, 0, 1.0, 0, 0, 0, 0, 0)
        context.fr_card(0, 1, 145.0, 0)
        context.rp_card(0, *directions, 0, 0)
        impedance = context.get_input_parameters(0).get_impedance()[0]
        return [impedance.real, impedance.imag, context.get_radiation_pattern(0).get_gain().max()]

    directors, aheads = (np.linspace(*steps) for steps in json.loads(grid).values())
    start = time.perf_counter()
    figures = [solve(director, ahead) for director in directors for ahead in aheads]
    return {"seconds": time.perf_counter() - start, "figures": figures}


def peak_memory() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


if __name__ == "__main__":
    peers: dict[str, Callable[..., dict[str, Any]]] = {
        peer.__name__: peer for peer in (fmm3d, nufft, nec2c, pynec, momwire, evolution, yagis)
    }
    print(json.dumps(peers[sys.argv[1]](*sys.argv[2:])))
