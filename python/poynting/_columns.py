"""What a pattern and a sweep have in common."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from ._arrays import Phasors, Reals


def names(columns: Sequence[str]) -> list[str]:
    """The names of further columns, each once. A single name need not be in a list."""
    return [columns] if isinstance(columns, str) else list(dict.fromkeys(columns))


def joined(real: Reals, imaginary: Reals) -> Phasors:
    """Complex numbers from their parts. Unlike arithmetic, this keeps one part where the other is NaN."""
    return np.stack([real, imaginary], axis=-1).view(np.complex128)[..., 0]


class Columns:
    """Arrays that are attributes, some of which exist only if they were asked for."""

    _FURTHER: ClassVar[tuple[str, ...]]

    _names: tuple[str, ...]

    def _keep(self, columns: dict[str, NDArray[Any]]) -> None:
        for array in columns.values():
            array.flags.writeable = False
        vars(self).update(columns, _names=tuple(columns))

    def __setattr__(self, name: str, value: object) -> None:
        # Its files are made by the library, and would not follow a change.
        if "_names" in vars(self):
            raise AttributeError(f"a {type(self).__name__} cannot be changed; work on a copy of `{name}`")
        vars(self)[name] = value

    # A type checker would take any name for an attribute.
    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Reals:
            advice = f'; ask for it with columns=["{name}"]' if name in self._FURTHER else ""
            raise AttributeError(f"this {type(self).__name__} has no `{name}`{advice}", name=name, obj=self)
