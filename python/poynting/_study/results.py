"""The results of a study as they come in, and as a dataset."""

from __future__ import annotations

import sys
from collections import Counter
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import Reals
from .._diagnostics import Diagnostic
from .._errors import Error
from .batches import Indices
from .plan import Plan, keys
from .question import Batch

if TYPE_CHECKING:
    import xarray


def _checked_rows(batch: Batch) -> NDArray[np.bool_]:
    return np.isin(np.arange(len(batch.designs)), batch.checked)


class Results:
    """What is known of each of a plan's designs."""

    def __init__(self, plan: Plan, frequencies: list[float], figures: list[str]) -> None:
        if taken := {"frequency", "design", "error", "warnings", *figures}.intersection(plan.names):
            raise Error(
                f"the result has a `{taken.pop()}` of its own; spell the symbol in capitals, which a deck ignores"
            )
        self._plan, self._frequencies, self._names, count = plan, frequencies, figures, len(plan.designs)
        self._figures = np.full((count, len(frequencies), len(figures)), np.nan)
        self._errors, self._warnings = np.full(count, "", object), np.full(count, "", object)
        self._is_done, self._is_checked = np.zeros(count, bool), np.zeros(count, bool)
        self._examples: dict[str, tuple[list[float], dict[str, Any]]] = {}

    def missing(self) -> Indices:
        """The designs without a result, and those that were stored without the second opinion that is now due."""
        is_missing = ~self._is_done
        is_missing[self._plan.checked] |= ~self._is_checked[self._plan.checked]
        return np.flatnonzero(is_missing)

    def add(self, indices: Indices, batch: Batch, rows: Indices | slice = slice(None)) -> None:
        """Takes some rows of a batch for the designs at these indices."""
        self._figures[indices], self._is_done[indices] = batch.figures[rows], True
        self._is_checked[indices] = _checked_rows(batch)[rows]
        self._errors[indices] = np.array(batch.errors, object)[rows]
        # Most designs have the same codes, which need be held only once.
        self._warnings[indices] = np.array(list(map(sys.intern, batch.warnings)), object)[rows]
        for code, (row, diagnostic) in batch.examples.items():
            example = batch.designs[row].tolist(), diagnostic
            self._examples[code] = min(self._examples.get(code, example), example, key=lambda own: own[0])

    def add_stored(self, batch: Batch) -> None:
        """Takes those designs of a batch that the plan has."""
        stored = keys(batch.designs)
        indices = np.searchsorted(self._plan.keys, stored).clip(max=len(self._plan.keys) - 1)
        # A design may have been stored twice, the second time with its second opinion.
        if len(rows := np.flatnonzero((self._plan.keys[indices] == stored) & ~self._is_checked[indices])):
            self.add(indices[rows], batch, rows)

    def add_failure(self, indices: Indices, error: str) -> None:
        self._errors[indices], self._is_done[indices] = error, True

    def _label(self, values: Reals | list[float]) -> str:
        return ", ".join(f"{name}={value:.9g}" for name, value in zip(self._plan.names, values, strict=True))

    def diagnostics(self) -> list[Diagnostic]:
        """One for the designs that failed, and one for each code, with the number of designs that have it."""
        places, counts = self._plan.places, Counter[str]()
        for codes, count in Counter(self._warnings[places].tolist()).items():
            counts.update(dict.fromkeys(codes.split(), count))
        found = []
        if len(failed := places[self._errors[places] != ""]):
            first = f"the first, with {self._label(self._plan.designs[failed[0]])}: {self._errors[failed[0]]}"
            message = f"{len(failed)} of {len(places)} designs failed, and their `error` says why; {first}"
            found.append(Diagnostic("failed-designs", message, {"count": len(failed)}))
        checked = self._is_checked[places].sum()
        for code, (values, own) in sorted(self._examples.items()):
            if not counts[code]:
                continue
            among = f"the {checked} designs that were checked" if "second-opinion" in code else f"{len(places)} designs"
            message = f"in {counts[code]} of {among}, such as that with {self._label(values)}: {own['message']}"
            found.append(replace(Diagnostic(**own), message=message))
        return found

    def dataset(self, attributes: dict[str, object]) -> xarray.Dataset:
        import xarray

        plan, shape = self._plan, (*self._plan.shape, len(self._frequencies))
        arrays: dict[str, Any] = {
            name: ((*plan.dimensions, "frequency"), self._figures[plan.places, :, column].reshape(shape))
            for column, name in enumerate(self._names)
        }
        for name, texts in (("error", self._errors), ("warnings", self._warnings)):
            arrays[name] = xarray.Variable(plan.dimensions, texts[plan.places].reshape(plan.shape))
        coordinates = plan.coordinates | {"frequency": ("frequency", self._frequencies, {"units": "Hz"})}
        return xarray.Dataset(arrays, coordinates, attributes)
