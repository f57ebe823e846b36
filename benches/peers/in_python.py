"""Times one workload through the Python package, and prints one JSON object."""

import json
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import numpy as np
from peer import CHECKS, Complex, K, Real, best_of, peak_memory, read_cloud, relative_error

import poynting

FREQUENCY = 299_792_458.0
IMPEDANCE = 376.730313412


def cloud(path: str, count: str) -> tuple[Real, Complex, Real]:
    positions, moments, points = read_cloud(path, int(count))
    return positions.T.copy(), moments.T.copy(), points.T.copy()


def far(path: str, count: str, tolerance: str) -> dict[str, Any]:
    positions, moments, _ = cloud(path, count)
    theta, phi = np.radians(np.arange(181))[:, None], np.radians(np.arange(360))

    def solve() -> Complex:
        return poynting.Currents(FREQUENCY, positions, moments).far_field(theta, phi, tolerance=float(tolerance))[1]

    def exact(row: int, column: int) -> complex:
        t, p = theta[row, 0], phi[column]
        phases = np.exp(1j * K * positions @ [np.sin(t) * np.cos(p), np.sin(t) * np.sin(p), np.cos(t)])
        return complex(-1j * K * IMPEDANCE / (4 * np.pi) * phases @ (moments @ [-np.sin(p), np.cos(p), 0]))

    seconds, e_phi = best_of(solve)
    rows, columns = np.linspace(3, 177, CHECKS).astype(int), np.linspace(0, 359, CHECKS).astype(int)
    return {
        "seconds": seconds,
        "error": relative_error(e_phi[rows, columns], np.array(list(map(exact, rows, columns)))),
    }


def near(path: str, count: str, tolerance: str) -> dict[str, Any]:
    positions, moments, points = cloud(path, count)

    def solve() -> Complex:
        return poynting.Currents(FREQUENCY, positions, moments).fields(points, tolerance=float(tolerance))[1]

    def exact(point: Real) -> Complex:
        offsets = point - positions
        r = np.linalg.norm(offsets, axis=1, keepdims=True)
        gradients = -offsets * (1j * K * r + 1) * np.exp(-1j * K * r) / (4 * np.pi * r**3)
        return np.asarray(np.cross(gradients, moments).sum(axis=0))

    seconds, h = best_of(solve)
    return {"seconds": seconds, "error": relative_error(h[:CHECKS], np.array(list(map(exact, points[:CHECKS]))))}


def cluster(workers: int) -> Any:  # noqa: ANN401
    """A client of so many processes with one thread each, which have imported the package."""
    from distributed import Client

    client = Client(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    client.run(lambda: poynting.__version__)
    return client


def study(deck: str, grid: str, front: str, workers: str) -> dict[str, Any]:
    """The time leaves out the start of the cluster. Without workers it is that of the local threads."""
    symbols = {name: np.linspace(*steps) for name, steps in json.loads(grid).items()}
    toward = (np.pi / 2, 0) if front == "ahead" else None
    with cluster(int(workers)) if int(workers) else nullcontext() as client:
        seconds, found = best_of(lambda: poynting.study(deck, symbols, 145e6, toward=toward, client=client))
    columns = [found[name].values.ravel() for name in ("resistance_ohm", "reactance_ohm", "gain_dbi")]
    return {"seconds": seconds, "figures": np.transpose(columns).tolist()}


def processor_time(job: Callable[[], object]) -> float:
    start = time.process_time()
    job()
    return time.process_time() - start


def costs(deck: str) -> dict[str, Any]:
    """The processor time that the workers cannot share. The scheduler runs in this process, beside the client."""
    yagi, batches = poynting.load(deck, 145e6), list[int]()
    million = {"director": np.linspace(0.4, 0.48, 1000), "ahead": np.linspace(0.2, 0.4, 1000)}

    with cluster(2) as client, tempfile.TemporaryDirectory() as folder:

        def run(symbols: dict[str, Real], store: str) -> object:
            options: dict[str, Any] = {"toward": (np.pi / 2, 0), "client": client, "store": f"{folder}/{store}"}
            return poynting.study(yagi, symbols, progress=lambda done, _: batches.append(done), **options)

        # A study of one design has one batch, and next to nothing else.
        single = {"ahead": np.array([0.3])}
        run(single, "first")
        for_batch = processor_time(lambda: [run(single, str(index)) for index in range(200)]) / 200
        batches.clear()
        start = time.perf_counter()
        whole = processor_time(lambda: run(million, "million"))
        seconds, stored = (
            time.perf_counter() - start,
            sum(path.stat().st_size for path in Path(folder, "million").iterdir()),
        )
        again = processor_time(lambda: run(million, "million"))
    return {
        "batch": for_batch,
        "seconds": seconds,
        "batches": len(batches),
        "whole": whole,
        "again": again,
        "stored": stored,
        "bytes": peak_memory(),
    }


if __name__ == "__main__":
    warnings.simplefilter("ignore", poynting.PoyntingWarning)
    jobs: dict[str, Callable[..., dict[str, Any]]] = {job.__name__: job for job in (far, near, study, costs)}
    print(json.dumps(jobs[sys.argv[1]](*sys.argv[2:])))
