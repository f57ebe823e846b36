"""Wire antennas whose currents are solved for."""

from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeAlias
from uuid import uuid4

import numpy as np
from numpy.typing import ArrayLike

from . import _display, _native
from ._antenna import Antenna, solver_options
from ._arrays import direction, phasor, real, reals, shaped, triple, vectors, whole
from ._errors import Error
from ._options import Options
from ._parts import Ground, Load, Network, WireCurve, steps_of

# A method of the compiled structure, and its arguments.
_Call: TypeAlias = tuple[str, tuple[object, ...]]


def _replayed(calls: tuple[_Call, ...] | list[_Call]) -> _native.Structure:
    structure = _native.Structure()
    for name, arguments in calls:
        getattr(structure, name)(*arguments)
    return structure


@dataclass(frozen=True)
class _Finished:
    """A model as it was when it was solved."""

    name: str
    calls: tuple[_Call, ...]

    def open(self, options: Options) -> _native.Antenna:
        return _native.Antenna.of_structure(self.name, _replayed(self.calls), options)


class _Structure:
    """The calls that have built a model. Each is tried at once, so that a mistake shows where it is made."""

    def __init__(self, ground: Ground | None) -> None:
        self._calls: list[_Call] = []
        self._twin, self._ground = _native.Structure(), ground
        if ground is not None:
            self._call("set_ground", steps_of("ground", ground, Ground))

    def _call(self, name: str, *arguments: object) -> Any:  # noqa: ANN401
        result = getattr(self._twin, name)(*arguments)
        self._calls.append((name, arguments))
        return result

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_twin": None, "_calls": list(self._calls)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _twin=_replayed(state["_calls"]))

    def _add_feed(self, site: tuple[float, ...], voltage: complex | None, current: complex | None) -> None:
        if current is None:
            self._call("add_feed", site, phasor("voltage", 1 if voltage is None else voltage), False)
        elif voltage is None:
            self._call("add_feed", site, phasor("current", current), True)
        else:
            raise Error("a feed has either a `voltage` or a `current`")

    def add_plane_wave(self, arrives_from: ArrayLike, e_theta: complex = 1, e_phi: complex = 0) -> None:
        """Lights the wires by a plane wave from the direction (θ, φ), with these components in V/m at the origin."""
        components = phasor("e_theta", e_theta), phasor("e_phi", e_phi)
        self._call("add_plane_wave", direction("arrives_from", arrives_from), components)

    def solve(
        self,
        frequency: float,
        *,
        method: Literal["nec2", "galerkin"] | None = None,
        accuracy: float | None = None,
        second_opinion: bool = True,
        power: float | None = None,
    ) -> Antenna:
        """Solves for the currents at a frequency. The result's `sweep` takes any others.

        The options are those of `load`. A `Model` gets "nec2" by default, and a `WireLayout` "galerkin". Parts that are
        added later do not change the result.
        """
        options = solver_options(real("frequency", frequency), method, accuracy, second_opinion, power)
        antenna = Antenna(_Finished(type(self).__name__, tuple(self._calls)), options)
        antenna._tell_all()
        return antenna

    def _summary(self) -> list[tuple[str, object]]:
        calls = Counter(name for name, _ in self._calls)
        wires = calls["add_straight"] + calls["add_polyline"] + calls["add_curve"]
        others = [(f"{part}s", calls[f"add_{part}"]) for part in ("feed", "load", "network", "plane_wave")]
        return [("wires", wires), *((name, value) for name, value in (*others, ("ground", self._ground)) if value)]

    def __repr__(self) -> str:
        return f"<{_display.call(type(self).__name__, self._summary())}>"

    def _repr_html_(self) -> str:
        return _display.table(type(self).__name__, [(name, str(value)) for name, value in self._summary()])


def _segment(segment: int) -> tuple[int, int]:
    return whole("segment", segment), segment + 1


class Model(_Structure):
    """Wires that you cut into segments, as in a NEC deck. Both methods solve it.

    Segments are numbered from 0, in the order in which they are added. Wires join where their segments' ends meet.
    `kernel` is that of "nec2", and "extended" suits thick wires.
    """

    def __init__(self, *, ground: Ground | None = None, kernel: Literal["thin", "extended"] = "thin") -> None:
        super().__init__(ground)
        self._call("set_kernel", kernel)

    def add_wire(self, start: ArrayLike, end: ArrayLike, radius: float, segments: int) -> range:
        """Adds a straight wire of equal segments, and gives their numbers."""
        ends = triple("start", start), triple("end", end)
        return range(*self._call("add_straight", ends, real("radius", radius), whole("segments", segments)))

    def add_polyline(self, points: ArrayLike, radius: ArrayLike) -> range:
        """Adds a wire with a segment from each point to the next, and gives their numbers.

        Each may have its own radius.
        """
        corners, radii = vectors("points", reals("points", points)).reshape(-1, 3), reals("radius", radius)
        count = max(len(corners) - 1, 0)
        radii = (
            np.full(count, radii)
            if radii.ndim == 0
            else shaped("radius", radii, (count,), "one radius, or one for each segment")
        )
        return range(*self._call("add_polyline", corners.tolist(), radii.tolist()))

    def add_feed(self, segment: int, *, voltage: complex | None = None, current: complex | None = None) -> None:
        """Adds a port on a segment, which is driven by 1 V unless another `voltage` or a `current` is given."""
        self._add_feed(_segment(segment), voltage, current)

    def add_load(self, segments: int | range, load: Load) -> None:
        """Puts a load on a segment, or on each of a range of them."""
        if isinstance(segments, list | tuple) or (isinstance(segments, range) and segments.step != 1):
            raise Error("`segments` is one segment, or a range of some that follow each other; add others one by one")
        site = (
            (whole("segments", segments.start), whole("segments", segments.stop))
            if isinstance(segments, range)
            else _segment(segments)
        )
        self._call("add_load", site, steps_of("load", load, Load), False)

    def add_network(self, first: int, second: int, network: Network) -> None:
        """Connects a transmission line or another two-port between two segments."""
        self._call("add_network", (_segment(first), _segment(second)), steps_of("network", network, Network))


@dataclass(frozen=True)
class Span:
    """A stretch of one `wire` of a `WireLayout`, from `start` to `end` in metres along it."""

    wire: int
    start: float
    end: float
    _layout: str = field(repr=False)

    @property
    def length(self) -> float:
        """Its length along the wire's curve."""
        return self.end - self.start

    def between(self, start: float, end: float) -> "Span":
        """The part of it between two distances from its start."""
        return replace(self, start=self.start + real("start", start), end=self.start + real("end", end))

    def at(self, distance: float, width: float) -> "Span":
        """The part of a width whose centre is at a distance from its start."""
        centre, half = real("distance", distance), 0.5 * real("width", width)
        return self.between(centre - half, centre + half)

    def middle(self, width: float) -> "Span":
        """The part of a width at its middle."""
        return self.at(0.5 * self.length, width)


class WireLayout(_Structure):
    """Wires along curves, with feeds and loads at places on them. You count no segments, and "galerkin" solves it.

    Wires join wherever an end of one lies on another.
    """

    def __init__(self, *, ground: Ground | None = None) -> None:
        super().__init__(ground)
        self._identity = uuid4().hex

    def _site(self, name: str, span: Span) -> tuple[int, float, float]:
        if not isinstance(span, Span):
            raise TypeError(f"`{name}` must be a span of a wire, such as wire.middle(0.01), not {span!r:.60}")
        if span._layout != self._identity:
            raise Error(f"`{name}` lies on a wire of another layout")
        return span.wire, span.start, span.end

    def add_wire(self, curve: WireCurve, radius: float) -> Span:
        """Adds a solid wire along a curve, and gives the span of all of it."""
        wire, length = self._call("add_curve", steps_of("curve", curve, WireCurve), real("radius", radius))
        return Span(wire, 0.0, length, self._identity)

    def add_feed(self, gap: Span, *, voltage: complex | None = None, current: complex | None = None) -> None:
        """Adds a port across a gap, which is driven by 1 V unless another `voltage` or a `current` is given."""
        self._add_feed(self._site("gap", gap), voltage, current)

    def add_load(self, span: Span, load: Load) -> None:
        """Puts a lumped load in series with the wire. It stands once across the span, which may be a feed's gap."""
        self._call("add_load", self._site("span", span), steps_of("load", load, Load), False)

    def cover(self, span: Span, load: Load) -> None:
        """Gives a wire, or a span of it, its metal, its insulation, or an impedance for each metre."""
        self._call("add_load", self._site("span", span), steps_of("load", load, Load), True)

    def add_network(self, first: Span, second: Span, network: Network) -> None:
        """Connects a transmission line or another two-port between two gaps. Either may also be a feed's."""
        sites = self._site("first", first), self._site("second", second)
        self._call("add_network", sites, steps_of("network", network, Network))
