"""Cuts a study into batches, and has them solved on this machine's threads or on a cluster."""

from __future__ import annotations

import math
import time
from collections.abc import Generator
from typing import TYPE_CHECKING, TypeAlias
from uuid import uuid4

import numpy as np
from numpy.typing import NDArray

from .. import _cluster, _native
from .._arrays import Reals
from .._threads import threads
from .plan import Plan
from .question import Batch, Question

if TYPE_CHECKING:
    from distributed import Client, Future

Indices: TypeAlias = NDArray[np.intp]

# The designs of a batch, and the batch. It is None for a design that kills the workers that try it.
Finished: TypeAlias = tuple[Indices, Batch | None]

# About the seconds that the client and the scheduler spend on each batch, one batch after another.
_SENDING_SECONDS = 0.012

# The seconds that a batch should take, since an interrupt loses those under way. On a large cluster it takes as long as
# sending so many rounds, or else the client could not keep up.
_USUAL_SECONDS = 1.0
_USUAL_SENDINGS = 4

# Each round of batches takes this share of what is left, so that the workers finish together. Batches shrink that way
# until a round takes as long as sending it.
_SHARE = 0.75

# A batch has at most so many designs for each that has been solved, and the second number for each that has failed. The
# first few may have been quick ones, as those that fail usually are.
_GROWTH = 256
_GROWTH_AFTER_FAILURE = 4

# The seconds between two looks at the size of a cluster, which may grow or shrink.
_RECOUNT_SECONDS = 2.0


class _Queue:
    """The designs that are still to be sent, in rounds of equal batches (Hummel et al. 1992)."""

    def __init__(self, waiting: Indices, fewest: int) -> None:
        self.waiting, self._fewest = waiting, fewest
        self._timed, self._seconds, self._most = 0, 0.0, 0
        self._round: list[int] = []

    def record(self, batch: Batch, seconds: float) -> None:
        solved, count = batch.errors.count(""), len(batch.errors)
        self._timed, self._seconds = self._timed + count, self._seconds + seconds
        self._most += _GROWTH * solved + _GROWTH_AFTER_FAILURE * (count - solved)

    @property
    def _rate(self) -> float:
        return self._timed / self._seconds if self._seconds else 0.0

    def _usual(self, takers: int) -> float:
        return self._rate * max(_USUAL_SECONDS, _USUAL_SENDINGS * _SENDING_SECONDS * takers)

    def under_way(self, takers: int) -> int:
        """How many batches so many should have been sent.

        One more for each hides the time of sending it. Near the end it would be bound to a worker that may be behind.
        """
        is_in_full_flow = 0 < self._usual(takers) <= min(self._most, len(self.waiting) / (2 * takers))
        return 2 * takers if is_in_full_flow else takers

    def take(self, takers: int) -> Indices:
        """The next batch, if so many are at work."""
        if not self._round:
            each = len(self.waiting) / takers
            fair = _SHARE * each if (1 - _SHARE) * each > _SENDING_SECONDS * takers * self._rate else each
            self._round = [max(self._fewest, math.ceil(min(fair, self._usual(takers), self._most)))] * takers
        size = self._round.pop()
        taken, self.waiting = self.waiting[:size], self.waiting[size:]
        return taken


def _task(plan: Plan, indices: Indices) -> tuple[Reals, list[int]]:
    return plan.designs[indices], np.flatnonzero(np.isin(indices, plan.checked)).tolist()


def on_threads(question: Question, plan: Plan, missing: Indices) -> Generator[Finished, None, None]:
    """One batch at a time, whose designs the threads share."""
    queue = _Queue(missing, _native.thread_count())
    while len(queue.waiting):
        indices = queue.take(1)
        batch, seconds = question.answer(*_task(plan, indices))
        queue.record(batch, seconds)
        yield indices, batch


def _on_one_thread(question: Question, designs: Reals, checked: list[int]) -> tuple[Batch, float]:
    with threads(1):
        return question.answer(designs, checked)


def on_cluster(question: Question, plan: Plan, missing: Indices, client: Client) -> Generator[Finished, None, None]:
    """A few batches for each of the workers' threads at a time. Dask runs again those of a worker that dies."""
    from distributed import KilledWorker, as_completed

    queue, finished, counted, takers = _Queue(missing, 1), as_completed(loop=client.loop), -math.inf, 0
    # Dask blames every task of a worker that dies. So a lone design that was blamed is tried once more, by itself.
    suspects: list[Indices] = []
    running: dict[Future[tuple[Batch, float]], Indices] = {}

    def send(indices: Indices) -> None:
        task = client.submit(_on_one_thread, question, *_task(plan, indices), key=f"poynting-{uuid4().hex}")
        running[task] = indices
        finished.add(task)

    try:
        while len(queue.waiting) or running or suspects:
            if is_alone := not (len(queue.waiting) or running):
                send(suspects.pop())
            if time.monotonic() > counted + _RECOUNT_SECONDS:
                counted, takers = time.monotonic(), _cluster.thread_count(client)
            while len(queue.waiting) and len(running) < queue.under_way(takers):
                send(queue.take(takers))
            task = next(finished)
            indices = running.pop(task)
            try:
                batch, seconds = task.result()
            except KilledWorker:
                # Dask has given up on this batch. Halving it finds the design that is to blame.
                if is_alone:
                    yield indices, None
                elif len(indices) == 1:
                    suspects.append(indices)
                else:
                    for half in np.array_split(indices, 2):
                        send(half)
                continue
            queue.record(batch, seconds)
            yield indices, batch
    finally:
        if running and client.status == "running":
            client.cancel(list(running))
