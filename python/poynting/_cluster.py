"""Work on a Dask cluster, whose scheduler decides where each task runs. A task takes one thread, as Dask expects."""

from __future__ import annotations

import pickle
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from . import _diagnostics, _extras, _native
from ._arrays import Phasors, Reals, reals
from ._diagnostics import Diagnostic
from ._errors import Error
from ._threads import threads

if TYPE_CHECKING:
    from distributed import Client

# Each thread gets so many parts of a set of points, so that a slow worker does not hold up the end.
_PARTS_PER_THREAD = 2

# The fast sums gain from having many points together, up to the number that the library takes at once.
_MOST_POINTS = 1 << 18
_FEWEST_POINTS = 256


def check(client: Client) -> None:
    _extras.require("distributed", "dask", "a cluster")
    from distributed import Client

    if not isinstance(client, Client) or client.asynchronous:
        raise TypeError(f"`client` must be a distributed.Client that is not asynchronous, not {client!r:.60}")
    if client.status != "running":
        raise Error(f"the client is {client.status}; start a new one")


def thread_count(client: Client) -> int:
    """The threads of all the workers, or one while there is no worker yet."""
    return max(1, int(sum(client.nthreads().values())))


def check_version(version: str) -> None:
    """Refuses, on a worker, to mix its results with those of another version."""
    if version != _native.VERSION:
        raise Error(f"a worker has poynting {_native.VERSION}, and the client has {version}; install the same on both")


class _Shipped:
    """A source on its way to the workers. Each of them builds and solves it once, when its first task needs it."""

    def __init__(self, subject: Callable[[], _native.Antenna]) -> None:
        import cloudpickle

        # cloudpickle also takes a user's own function. The scheduler sees only bytes.
        self._version, self._bytes = _native.VERSION, cloudpickle.dumps(subject)
        self._antenna: _native.Antenna | None = None

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"_antenna": None}

    def fields(self, points: Reals) -> tuple[Phasors, Phasors, str]:
        check_version(self._version)
        with threads(1):
            self._antenna = self._antenna or pickle.loads(self._bytes)()
            return self._antenna.fields(reals("points", points))


def _identity(shipped: _Shipped) -> _Shipped:
    return shipped


def _neighbourhoods(points: Reals, count: int) -> list[np.ndarray[tuple[int], np.dtype[np.intp]]]:
    """The indices of the points in so many compact groups, which the fast sums take quicker than scattered ones."""
    groups, done = [(np.arange(len(points)), count)], []
    while groups:
        indices, parts = groups.pop()
        if parts == 1:
            done.append(indices)
            continue
        own, cut = points[indices], len(indices) * (parts // 2) // parts
        order = indices[np.argpartition(own[:, np.ptp(own, axis=0).argmax()], cut)]
        groups += [(order[:cut], parts // 2), (order[cut:], parts - parts // 2)]
    return done


def shared_fields(
    client: Client, subject: Callable[[], _native.Antenna], points: Reals
) -> tuple[Phasors, Phasors, list[Diagnostic]]:
    """E and H at points of the shape (n, 3), and the diagnostics."""
    check(client)
    from distributed import as_completed

    count = min(_PARTS_PER_THREAD * thread_count(client), len(points) // _FEWEST_POINTS)
    groups = _neighbourhoods(points, max(1, count, -(-len(points) // _MOST_POINTS)))
    # As a task, and not as scattered data, the source outlives the worker that first holds it.
    shipped = client.submit(_identity, _Shipped(subject), pure=False)
    tasks = {client.submit(_Shipped.fields, shipped, points[group], pure=False): group for group in groups}
    e, h = np.empty(points.shape, complex), np.empty(points.shape, complex)
    found: list[Diagnostic] = []
    try:
        for task in as_completed(tasks, loop=client.loop):
            group, (own_e, own_h, diagnostics) = tasks.pop(task), task.result()
            e[group], h[group] = own_e.reshape(-1, 3), own_h.reshape(-1, 3)
            found += _diagnostics.parse(diagnostics)
    finally:
        client.cancel([shipped, *tasks])
    return e, h, _with_one_count(found)


def _with_one_count(diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    """The diagnostics of all the parts, with their counts of points without a field added up."""
    empty = [own for own in diagnostics if own.code == "empty-points"]
    others = [own for own in diagnostics if own.code != "empty-points"]
    if not empty:
        return others
    own, total = empty[0].numbers["count"], sum(part.numbers["count"] for part in empty)
    message = empty[0].message.replace(f"{own:.0f}", f"{total:.0f}", 1)
    return [*others, replace(empty[0], message=message, numbers={"count": total})]
