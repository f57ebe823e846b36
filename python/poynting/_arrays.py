"""Whatever a user passes, as the plain numbers and the arrays that the compiled module takes."""

import operator
from typing import Any, SupportsIndex, TypeAlias, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _diagnostics
from ._errors import Error

Reals: TypeAlias = NDArray[np.float64]
Phasors: TypeAlias = NDArray[np.complex128]
Triple: TypeAlias = tuple[float, float, float]

_Number = TypeVar("_Number", np.float64, np.complex128)

# The most rows of a table, as in the command.
MOST_ROWS = 100_000_000

# The most that the compiled module takes as a count. Its own limits are far lower.
_LARGEST_COUNT = 2**32 - 1


def _numbers(name: str, value: object, dtype: type[_Number]) -> NDArray[_Number]:
    if np.ma.is_masked(value):
        raise Error(f"`{name}` has masked values; leave those out, or fill them in")
    # A table's columns are found by name, as in a file.
    if sorted(map(str, getattr(value, "columns", ()))) == ["x", "y", "z"]:
        value = cast(Any, value)[["x", "y", "z"]]
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise Error(f"`{name}` is not an array of numbers, or its rows differ in length") from error
    if array.dtype == object and not any(isinstance(item, str | bytes | None) for item in array.flat):
        try:
            array = array.astype(complex)
            array = array if array.imag.any() else array.real
        except (TypeError, ValueError):
            pass
    if array.dtype.kind not in "biufc":
        raise TypeError(f"`{name}` must hold numbers in SI units, not {value!r:.60}")
    if array.dtype.kind == "c" and dtype is np.float64:
        if array.imag.any():
            raise TypeError(f"`{name}` must be real, not complex")
        array = array.real
    return np.require(array, dtype, ["C", "A"])


def reals(name: str, value: object) -> Reals:
    """An array of doubles in C's order. It is the user's own, if that is one already."""
    return _numbers(name, value, np.float64)


def phasors(name: str, value: object) -> Phasors:
    """The same for complex doubles."""
    return _numbers(name, value, np.complex128)


def shaped(name: str, array: NDArray[_Number], shape: tuple[int, ...], what: str) -> NDArray[_Number]:
    """The array, if it has the shape. `what` says what that stands for."""
    if array.shape != shape:
        raise Error(f"`{name}` must be {what}, but has the shape {array.shape}")
    return array


def real(name: str, value: object) -> float:
    return float(shaped(name, reals(name, value), (), "one number"))


def optional_real(name: str, value: object) -> float | None:
    return None if value is None else real(name, value)


def phasor(name: str, value: object) -> complex:
    return complex(shaped(name, phasors(name, value), (), "one number"))


def whole(name: str, value: SupportsIndex, least: int = 0) -> int:
    """A whole number from `least` on."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"`{name}` must be a whole number, not {value!r:.60}") from None
    if not least <= number <= _LARGEST_COUNT:
        raise Error(f"`{name}` must be from {least} to {_LARGEST_COUNT}, not {number}")
    return number


def triple(name: str, value: object) -> Triple:
    x, y, z = shaped(name, reals(name, value), (3,), "three numbers: x, y and z").tolist()
    return x, y, z


def doubt_degrees(theta: ArrayLike, phi: ArrayLike) -> None:
    """Warns of angles that nobody means as radians: a θ past one turn, or a φ past two."""
    for name, angles, most in (("θ", theta, 2 * np.pi), ("φ", phi, 4 * np.pi)):
        if np.isfinite(largest := np.abs(angles).max(initial=0)) and largest > 1.001 * most:
            message = f"angles are in radians, and {name} reaches {largest:.6g}; numpy.radians converts degrees"
            _diagnostics.warn([_diagnostics.Diagnostic("large-angle", message)])


def direction(name: str, value: object) -> tuple[float, float]:
    theta, phi = shaped(name, reals(name, value), (2,), "two angles in radians: θ and φ").tolist()
    doubt_degrees(theta, phi)
    return theta, phi


def optional_direction(name: str, value: object) -> tuple[float, float] | None:
    return None if value is None else direction(name, value)


def line(name: str, value: object) -> Reals:
    """One number or a list of them, as a list."""
    array = np.atleast_1d(reals(name, value))
    if array.ndim != 1 or not array.size:
        raise Error(f"`{name}` must be a number or a list of one or more, but has the shape {array.shape}")
    return array


def vectors(name: str, array: NDArray[_Number]) -> NDArray[_Number]:
    """The array, if x, y and z run along its last axis."""
    if array.shape[-1:] != (3,):
        raise Error(f"`{name}` must have x, y and z along its last axis, but has the shape {array.shape}")
    return array


def common_shape(**shapes: tuple[int, ...]) -> tuple[int, ...]:
    """The shape to which some named shapes broadcast."""
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        listed = ", ".join(f"`{name}` {shape}" for name, shape in shapes.items())
        raise Error(f"these shapes do not broadcast together: {listed}") from None


def kept(array: NDArray[_Number], shape: tuple[int, ...] | None = None) -> NDArray[_Number]:
    """A copy that nobody can change, broadcast to a shape."""
    copy = np.array(array if shape is None else np.broadcast_to(array, shape), order="C")
    copy.flags.writeable = False
    return copy


def snapshot(value: ArrayLike | Any) -> Any:  # noqa: ANN401
    """An argument as it is now, which later changes to the user's own list or array leave alone."""
    if isinstance(value, list | tuple):
        return tuple(map(snapshot, value))
    if hasattr(value, "columns"):
        table = phasors("a table", value)
        value = table if table.imag.any() else table.real
    return kept(np.asarray(value)) if hasattr(value, "__array__") and not np.isscalar(value) else value
