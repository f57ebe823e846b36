"""The antennas that have closed forms. Their arguments have the names of a scene's keys."""

from dataclasses import KW_ONLY, dataclass
from typing import Literal

from numpy.typing import ArrayLike

from . import _native
from ._arrays import Triple, optional_real, phasor, real, reals, triple, vectors, whole
from ._built import Built
from ._errors import Error
from ._medium import FREE_SPACE, Medium, wave


@dataclass(frozen=True, eq=False, repr=False)
class _Placed(Built):
    frequency: float
    _: KW_ONLY
    position: ArrayLike = (0, 0, 0)
    axis: ArrayLike = (0, 0, 1)
    medium: Medium = FREE_SPACE

    def _placement(self, amplitude: complex) -> tuple[Triple, Triple, complex]:
        return triple("position", self.position), triple("axis", self.axis), amplitude


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class _Filament(_Placed):
    current: complex = 1

    def _filament(self, kind: str, shape: tuple[float, int] | tuple[list[Triple], str]) -> _native.Source:
        placement = self._placement(phasor("current", self.current))
        return _native.filament(kind, wave(self.frequency, self.medium), shape, placement, self._wire())

    def _wire(self) -> tuple[float | None, float | None]:
        return None, None


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class _Wire(_Filament):
    wire_radius: float | None = None
    wire_conductivity: float | None = None

    def _wire(self) -> tuple[float | None, float | None]:
        return optional_real("wire_radius", self.wire_radius), optional_real(
            "wire_conductivity", self.wire_conductivity
        )


@dataclass(frozen=True, eq=False, repr=False)
class Dipole(_Wire):
    """A thin dipole of any `length`, with the current I₀ sin k(l/2 − |s|).

    `current` is I₀ in amperes, and may be complex. The dipole lies along `axis`, with its middle at `position`. A
    `wire_radius` gives it a reactance, and a `wire_conductivity` in S/m a loss.
    """

    length: float

    def _build(self) -> _native.Source:
        return self._filament("Dipole", (real("length", self.length), 1))


@dataclass(frozen=True, eq=False, repr=False)
class HertzianDipole(_Wire):
    """A point source of moment `current`·`length`. It warns over λ/50. The other arguments are those of `Dipole`."""

    length: float

    def _build(self) -> _native.Source:
        return self._filament("HertzianDipole", (real("length", self.length), 1))


@dataclass(frozen=True, eq=False, repr=False)
class ShortDipole(_Wire):
    """A triangular current, as a point source. It warns over λ/10. The other arguments are those of `Dipole`."""

    length: float

    def _build(self) -> _native.Source:
        return self._filament("ShortDipole", (real("length", self.length), 1))


@dataclass(frozen=True, eq=False, repr=False)
class MagneticDipole(_Filament):
    """A point source of magnetic moment `current`·`length`, whose `current` is in volts."""

    length: float

    def _build(self) -> _native.Source:
        return self._filament("MagneticDipole", (real("length", self.length), 1))


@dataclass(frozen=True, eq=False, repr=False)
class Monopole(_Wire):
    """A rod of height `length` with its base at `position`, and the current of a dipole twice as long.

    It is only the rod, so stand it on a ground with `Image` or `OverSoil`. The other arguments are those of `Dipole`.
    """

    length: float

    def _build(self) -> _native.Source:
        return self._filament("Monopole", (real("length", self.length), 1))


@dataclass(frozen=True, eq=False, repr=False)
class Loop(_Wire):
    """A circle of any `radius` with a uniform current. `axis` is its normal, and the rest is as for `Dipole`."""

    radius: float
    turns: int = 1

    def _build(self) -> _native.Source:
        return self._filament("Loop", (real("radius", self.radius), whole("turns", self.turns)))


@dataclass(frozen=True, eq=False, repr=False)
class SmallLoop(_Wire):
    """A loop as a point source of moment `turns`·`current`·area. It warns over λ/10 around."""

    radius: float
    turns: int = 1

    def _build(self) -> _native.Source:
        return self._filament("SmallLoop", (real("radius", self.radius), whole("turns", self.turns)))


@dataclass(frozen=True, eq=False, repr=False)
class Polyline(_Wire):
    """A wire through some `points`, of the shape (n, 3), with a current of a given `distribution`.

    `axis` turns what was +z to that direction, and `position` then shifts it.
    """

    points: ArrayLike
    distribution: Literal["uniform", "triangular", "sinusoidal", "travelling"]

    def _build(self) -> _native.Source:
        points = vectors("points", reals("points", self.points))
        if points.ndim != 2:
            raise Error(f"`points` must have the shape (n, 3), not {points.shape}")
        return self._filament("Polyline", (points.tolist(), str(self.distribution)))


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class _Aperture(_Placed):
    field: complex = 1
    polarization: ArrayLike = (1, 0, 0)
    taper: Literal["uniform", "cosine"] = "uniform"

    def _aperture(self, size: tuple[float, float | None], width_axis: ArrayLike) -> _native.Source:
        across = triple("polarization", self.polarization), triple("width_axis", width_axis)
        placement = self._placement(phasor("field", self.field))
        return _native.aperture(wave(self.frequency, self.medium), size, placement, across, self.taper)


@dataclass(frozen=True, eq=False, repr=False)
class RectangularAperture(_Aperture):
    """An opening through which a plane wave passes along `axis`, with its `field` in V/m along `polarization`.

    Its `width` lies along `width_axis`. Only the parts of these two directions in the aperture's plane count.
    """

    width: float
    height: float
    _: KW_ONLY
    width_axis: ArrayLike = (1, 0, 0)

    def _build(self) -> _native.Source:
        return self._aperture((real("width", self.width), real("height", self.height)), self.width_axis)


@dataclass(frozen=True, eq=False, repr=False)
class CircularAperture(_Aperture):
    """A round opening of a `radius`. The other arguments are those of `RectangularAperture`."""

    radius: float

    def _build(self) -> _native.Source:
        return self._aperture((real("radius", self.radius), None), self.polarization)
