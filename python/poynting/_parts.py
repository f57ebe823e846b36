"""The parts of a wire model: curves, loads, networks and grounds."""

from dataclasses import dataclass
from typing import TypeAlias, TypeVar

from numpy.typing import ArrayLike

from . import _display, _medium, _native
from ._arrays import optional_real, phasor, real, triple, whole
from ._errors import Error
from ._medium import Medium

# The name of a constructor or of a change, and its numbers.
Step: TypeAlias = tuple[str, tuple[float | None, ...]]

_Self = TypeVar("_Self", bound="_Part")


def _numbers(name: str, value: object) -> tuple[float | None, ...]:
    if isinstance(value, Medium):
        return value.relative_permittivity, value.relative_permeability, value.conductivity
    if isinstance(value, complex):
        return value.real, value.imag
    return value if isinstance(value, tuple) else (optional_real(name, value),)


@dataclass(frozen=True, repr=False, init=False)
class _Part:
    """The steps that make a part. Its values are checked when it is added to a model."""

    _steps: tuple[Step, ...]
    _text: str

    def __init__(self) -> None:
        makers = [name for name, member in vars(type(self)).items() if isinstance(member, classmethod)]
        raise TypeError(f"make a {type(self).__name__} by one of its methods: {', '.join(makers)}")

    @classmethod
    def _new(cls: type[_Self], name: str, before: "_Part | None" = None, /, **arguments: object) -> _Self:
        step = name, tuple(number for key, value in arguments.items() for number in _numbers(key, value))
        steps, text = ((), cls.__name__) if before is None else (before._steps, before._text)
        given = [(key, value) for key, value in arguments.items() if value is not None]
        part = object.__new__(cls)
        vars(part).update(_steps=(*steps, step), _text=f"{text}.{_display.call(name, given)}")
        return part

    def __repr__(self) -> str:
        return self._text


def steps_of(name: str, part: _Part, kind: type[_Part]) -> tuple[Step, ...]:
    if not isinstance(part, kind):
        raise TypeError(f"`{name}` must be a poynting.{kind.__name__}, not {part!r:.60}")
    return part._steps


class WireCurve(_Part):
    """The axis of a wire in a `WireLayout`."""

    @classmethod
    def straight(cls, start: ArrayLike, end: ArrayLike) -> "WireCurve":
        """The straight line between two points."""
        return cls._new("straight", start=triple("start", start), end=triple("end", end))

    @classmethod
    def arc(cls, centre: ArrayLike, axis: ArrayLike, start: ArrayLike, angle: float) -> "WireCurve":
        """The arc that `start` sweeps when it turns by an angle about an axis through `centre`. 2π closes a loop."""
        points = {"centre": triple("centre", centre), "axis": triple("axis", axis), "start": triple("start", start)}
        return cls._new("arc", **points, angle=real("angle", angle))

    @classmethod
    def helix(cls, centre: ArrayLike, axis: ArrayLike, start: ArrayLike, turns: float, pitch: float) -> "WireCurve":
        """The same for some turns, in each of which it rises by `pitch`. It is left-handed if `turns` is negative."""
        points = {"centre": triple("centre", centre), "axis": triple("axis", axis), "start": triple("start", start)}
        return cls._new("helix", **points, turns=real("turns", turns), pitch=real("pitch", pitch))

    @property
    def length(self) -> float:
        """Its length, in metres."""
        return _native.curve_length(self._steps)


class Load(_Part):
    """An impedance in series with a wire, or the wire's own metal or insulation. Values are in Ω, H, F and S/m."""

    @classmethod
    def impedance(cls, impedance: complex) -> "Load":
        """The same R + jX at every frequency."""
        return cls._new("impedance", impedance=phasor("impedance", impedance))

    @classmethod
    def series(
        cls, *, resistance: float | None = None, inductance: float | None = None, capacitance: float | None = None
    ) -> "Load":
        """Any of R, L and C in series."""
        return cls._new("series", **_lumped(resistance, inductance, capacitance))

    @classmethod
    def parallel(
        cls, *, resistance: float | None = None, inductance: float | None = None, capacitance: float | None = None
    ) -> "Load":
        """Any of R, L and C in parallel."""
        return cls._new("parallel", **_lumped(resistance, inductance, capacitance))

    @classmethod
    def trap(cls, quality: float, inductance: float, capacitance: float = 0.0) -> "Load":
        """A coil whose series resistance is ωL/Q, with any capacitor across it."""
        return cls._new("trap", **_reals(quality=quality, inductance=inductance, capacitance=capacitance))

    @classmethod
    def conductor(cls, conductivity: float, relative_permeability: float = 1.0) -> "Load":
        """The exact internal impedance of a round wire of some metal. Copper has 5.8e7 S/m."""
        return cls._new("conductor", **_reals(conductivity=conductivity, relative_permeability=relative_permeability))

    @classmethod
    def insulation(cls, relative_permittivity: float, outer_radius: float, conductivity: float = 0.0) -> "Load":
        """A thin dielectric sleeve."""
        sleeve = _reals(
            relative_permittivity=relative_permittivity, outer_radius=outer_radius, conductivity=conductivity
        )
        return cls._new("insulation", **sleeve)

    def per_metre(self) -> "Load":
        """The same load, with its R, X, L and C taken for each metre of wire."""
        return self._new("per_metre", self)


class Network(_Part):
    """A transmission line or another two-port, between two gaps of a wire model."""

    @classmethod
    def line(cls, impedance: float, length: float) -> "Network":
        """A line without loss, from its impedance in Ω and its electrical length in metres."""
        return cls._new("line", **_reals(impedance=impedance, length=length))

    @classmethod
    def cable(
        cls,
        impedance: float,
        length: float,
        velocity_factor: float,
        *,
        conductor_loss_db_per_metre: float = 0.0,
        dielectric_loss_db_per_metre: float = 0.0,
        at: float | None = None,
    ) -> "Network":
        """So many metres of a cable.

        Its losses are in dB for each metre `at` one frequency, and grow with the frequency.
        """
        cable = _reals(impedance=impedance, length=length, velocity_factor=velocity_factor)
        losses = _reals(
            conductor_loss_db_per_metre=conductor_loss_db_per_metre,
            dielectric_loss_db_per_metre=dielectric_loss_db_per_metre,
        )
        if at is None and any(losses.values()):
            raise Error("a cable's loss needs the frequency `at` which it holds")
        return cls._new("cable", **cable, **({} if at is None else losses | _reals(at=at)))

    @classmethod
    def admittances(cls, y11: complex, y12: complex, y22: complex) -> "Network":
        """A reciprocal two-port, from its short-circuit admittances in siemens."""
        return cls._new("admittances", y11=phasor("y11", y11), y12=phasor("y12", y12), y22=phasor("y22", y22))

    def with_shunts(self, first: complex, second: complex) -> "Network":
        """The same network with a further admittance across each port, in siemens."""
        return self._new("with_shunts", self, first=phasor("first", first), second=phasor("second", second))

    def crossed(self) -> "Network":
        """The same network with its second port reversed, like a line with a half twist."""
        return self._new("crossed", self)


class Ground(_Part):
    """What fills z < 0 under a wire model. Unlike `Image` and `OverSoil`, it acts on the currents."""

    @classmethod
    def perfect(cls) -> "Ground":
        """A perfect conductor."""
        return cls._new("perfect")

    @classmethod
    def soil(cls, soil: Medium) -> "Ground":
        """Soil, by Sommerfeld's exact solution. Under "galerkin", wires may lie in it."""
        return cls._new("soil", soil=_medium.checked("soil", soil))

    @classmethod
    def reflecting_soil(cls, soil: Medium, radials: tuple[int, float, float] | None = None) -> "Ground":
        """Soil by Fresnel's coefficients, for wires at least 0.2 λ above it.

        `radials` is a screen round the origin: the number of its wires, their length and their radius.
        """
        screen = {} if radials is None else {"radials": (whole("radials", radials[0]), *triple("radials", radials)[1:])}
        return cls._new("reflecting_soil", soil=_medium.checked("soil", soil), **screen)

    @classmethod
    def soil_in_pattern(cls, soil: Medium) -> "Ground":
        """MININEC's approximation: the currents are those over a perfect conductor, and radiate over soil."""
        return cls._new("soil_in_pattern", soil=_medium.checked("soil", soil))

    def with_straight_cliff(self, beyond: Medium, edge: float, depth: float = 0.0) -> "Ground":
        """The same ground with a second medium where x > `edge`, at a `depth` below it.

        It acts on the far field alone.
        """
        return self._new(
            "with_straight_cliff", self, beyond=_medium.checked("beyond", beyond), **_reals(edge=edge, depth=depth)
        )

    def with_circular_cliff(self, beyond: Medium, edge: float, depth: float = 0.0) -> "Ground":
        """The same for a second medium that begins at the distance `edge` from the origin."""
        return self._new(
            "with_circular_cliff", self, beyond=_medium.checked("beyond", beyond), **_reals(edge=edge, depth=depth)
        )

    def disconnected(self) -> "Ground":
        """The same ground, but no current flows into it from the wires that end on it."""
        return self._new("disconnected", self)


def _reals(**values: float) -> dict[str, float]:
    return {name: real(name, value) for name, value in values.items()}


def _lumped(*values: float | None) -> dict[str, float | None]:
    names = ("resistance", "inductance", "capacitance")
    return {name: optional_real(name, value) for name, value in zip(names, values, strict=True)}
