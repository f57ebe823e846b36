"""A user's own functions, as a source."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Phasors, Reals, phasors, real, triple
from ._built import Built
from ._errors import Error
from ._medium import FREE_SPACE, Medium, wave
from ._source import Source, checked

_Pair: TypeAlias = tuple[ArrayLike, ArrayLike]


@dataclass(frozen=True, eq=False, repr=False)
class FunctionSource(Built):
    """A source whose fields your own `function` gives, so that `audit` can check it.

    `function(points)` takes an array of the shape (n, 3), and gives E and H in two of that shape. All the currents must
    lie within `radius` of `centre`. `far_function(theta, phi)` takes two arrays of n angles, and gives the two
    components of the far field. A pattern and a report need it. `claimed_currents` is any source with the currents that
    the fields should belong to. Without it, an audit cannot see a constant factor.

    One call of ours never enters your functions from two threads at once. An exception that they raise reaches the
    caller.
    """

    frequency: float
    function: Callable[[Reals], _Pair]
    radius: float
    _: KW_ONLY
    centre: ArrayLike = (0, 0, 0)
    far_function: Callable[[Reals, Reals], _Pair] | None = None
    claimed_currents: Source | None = None
    medium: Medium = FREE_SPACE

    def _build(self) -> _native.Source:
        if not callable(self.function) or not (self.far_function is None or callable(self.far_function)):
            raise TypeError("`function` and `far_function` must be functions")
        return _native.function(
            wave(self.frequency, self.medium),
            (triple("centre", self.centre), real("radius", self.radius)),
            partial(_fields, self.function),
            None if self.far_function is None else partial(_far_fields, self.far_function),
            None if self.claimed_currents is None else checked("claimed_currents", self.claimed_currents)._compiled(),
        )

    def _checks_left_out(self) -> list[tuple[str, str]]:
        """The audit's checks that need what was not given, each with that reason."""
        needs = {
            "far_function": ("far-field limit", "radiated power", "source strength"),
            "claimed_currents": ("source strength", "reciprocity"),
        }
        return [(check, f"it needs `{name}`") for name in needs if getattr(self, name) is None for check in needs[name]]


def _side_by_side(name: str, pair: _Pair, shape: tuple[int, ...]) -> Phasors:
    """The two arrays that a user's function gave, with each point's or direction's values together."""
    try:
        first, second = pair
    except (TypeError, ValueError):
        raise Error(f"`{name}` must give two arrays of the shape {shape}, not {pair!r:.60}") from None
    parts = phasors(f"the result of {name}", first), phasors(f"the result of {name}", second)
    if any(part.shape not in (shape, ()) for part in parts):
        raise Error(f"`{name}` must give two arrays of the shape {shape}, not {parts[0].shape} and {parts[1].shape}")
    return np.ascontiguousarray(np.stack([np.broadcast_to(part, shape) for part in parts], axis=1))


def _fields(function: Callable[[Reals], _Pair], coordinates: Reals) -> Phasors:
    points = coordinates.reshape(-1, 3)
    return _side_by_side("function", function(points), points.shape)


def _far_fields(function: Callable[[Reals, Reals], _Pair], angles: Reals) -> Phasors:
    return _side_by_side("far_function", function(angles[::2], angles[1::2]), (angles.size // 2,))
