"""The designs of a study: a grid of values, or a sample."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _display
from .._antenna import bounds
from .._arrays import MOST_ROWS, Reals, kept, line, whole
from .._errors import Error

# Planning so many takes some gigabytes.
_MOST_DESIGNS = 20_000_000


def _values(name: str, values: ArrayLike) -> Reals:
    if not isinstance(name, str):
        raise TypeError(f"a symbol's name must be a string, not {name!r:.60}")
    if not np.isfinite(found := line(name, values)).all():
        raise Error(f"the values of `{name}` must be finite")
    # Adding zero turns −0 into 0, so that equal designs have equal bytes.
    return kept(found + 0.0)


def _within_limit(what: str, count: int, limit: int) -> None:
    if count > limit:
        raise Error(
            f"the study has {count:,} {what}, past the limit of {limit:,}; take fewer values, or several studies"
        )


class Sample(Mapping[str, Reals]):
    """Designs for `study` that are listed one by one: the first has the first value of each symbol, and so on.

    `values` maps each symbol's name to a list. The lists must have one length.
    """

    def __init__(self, values: Mapping[str, ArrayLike]) -> None:
        self._values = {name: _values(name, own) for name, own in values.items()}
        if len({len(own) for own in self._values.values()}) > 1:
            counts = ", ".join(f"`{name}` has {len(own)}" for name, own in self._values.items())
            raise Error(f"a sample needs as many values of each symbol, but {counts}")

    @classmethod
    def latin_hypercube(cls, vary: Mapping[str, ArrayLike], count: int, *, seed: int = 0) -> "Sample":
        """So many random designs within the lowest and the highest value of each symbol (McKay et al. 1979).

        Each symbol has one value in each of `count` equal parts of its range. A seed always gives the same designs.
        """
        _within_limit("designs", whole("count", count, 1), _MOST_DESIGNS)
        # NumPy keeps the numbers of this generator the same in every version, so a store stays of use.
        random, values = np.random.RandomState(whole("seed", seed)), {}
        for name, ends in vary.items():
            low, high = bounds(name, ends)
            if not low < high:
                raise Error(f"the bounds of `{name}` must rise, but are {low} and {high}")
            values[name] = low + (high - low) * (random.permutation(count) + random.random_sample(count)) / count
        return cls(values)

    def __getitem__(self, name: str) -> Reals:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return _display.call("Sample", self._values.items())


def keys(designs: Reals) -> NDArray[np.void]:
    """Each row of values as one item, which can be sorted and looked up."""
    return np.ascontiguousarray(designs, "<f8").view(f"V{8 * designs.shape[1]}").ravel()


class Plan:
    """The distinct `designs` of a study, each a row of values for the `names`, and where each goes in the result.

    The rows are in the order of their bytes. That mixes quick designs with slow ones, so that batches take alike times.
    """

    def __init__(self, symbols: Mapping[str, ArrayLike], frequencies: int) -> None:
        if not hasattr(symbols, "items"):
            raise TypeError(f"`symbols` must map each symbol's name to its values, not {symbols!r:.60}")
        values = {name: _values(name, own) for name, own in symbols.items()}
        if not values:
            raise Error("a study needs at least one symbol; `sweep` takes one design")
        # The rows of a data frame are designs too.
        is_sample, counts = isinstance(symbols, Sample) or hasattr(symbols, "columns"), tuple(map(len, values.values()))
        self.shape = counts[:1] if is_sample else counts
        self.dimensions = ("design",) if is_sample else tuple(values)
        self.coordinates: dict[str, Any] = {
            name: ("design" if is_sample else name, own) for name, own in values.items()
        }
        _within_limit("designs", math.prod(self.shape), _MOST_DESIGNS)
        _within_limit("designs times frequencies", math.prod(self.shape) * frequencies, MOST_ROWS)

        # A store does not depend on the order in which the symbols were given.
        self.names = sorted(values, key=str.lower)
        if not is_sample:
            values = dict(zip(values, np.meshgrid(*values.values(), indexing="ij", copy=False), strict=True))
        rows = np.stack([values[name] for name in self.names], axis=-1).reshape(-1, len(self.names))
        self.keys, first, self.places = np.unique(keys(rows), return_index=True, return_inverse=True)
        self.designs: Reals = rows[first]
        # The first, the middle and the last design get a second opinion, which takes far longer than a solution.
        self.checked = self.places[[0, len(rows) // 2, -1]]
