"""Files and wire models, which have results at any frequency."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Literal, Protocol

import numpy as np
from numpy.typing import ArrayLike

from . import _columns, _diagnostics, _medium, _native
from ._arrays import Phasors, Reals, line, optional_direction, optional_real, real, reals, shaped, whole
from ._errors import Error
from ._files import PathLike
from ._medium import Medium
from ._optimum import Optimum, SearchInterrupted
from ._options import Options
from ._source import Source
from ._sweep import Sweep


class Origin(Protocol):
    """Where an antenna comes from. It holds all that is needed to open it again, in any process."""

    @property
    def name(self) -> str: ...

    def open(self, options: Options) -> _native.Antenna: ...


@dataclass(frozen=True)
class File:
    name: str
    # The file and those that it names, as they were when they were first read.
    saved: dict[str, bytes] = field(default_factory=dict)

    def open(self, options: Options) -> _native.Antenna:
        antenna, read = _native.Antenna.open(self.name, options, self.saved)
        self.saved.update(read)
        return antenna


@dataclass(frozen=True, eq=False)
class Segments:
    """A wire antenna's segments: the `start` and the `end` of each, its `radius`, and its `current` in amperes."""

    start: Reals
    end: Reals
    radius: Reals
    current: Phasors


@dataclass(frozen=True, eq=False)
class Sensitivities:
    """The derivatives of the first port's `impedance` and `swr`, and of two figures in a direction, by each of
    `symbols`.
    """

    symbols: tuple[str, ...]
    impedance: Phasors
    swr: Reals
    gain_dbi: Reals | None
    front_to_back_db: Reals | None


class Antenna(Source):
    """What `load` and a wire model's `solve` give. It is a source at the first of its `frequencies`."""

    _origin: Origin
    _options: Options
    # One for each tolerance that has been asked for. Each keeps its solution.
    _twins: dict[float | None, _native.Antenna]

    def __init__(self, origin: Origin, options: Options) -> None:
        twin = origin.open(options)
        vars(self).update(_origin=origin, _options=options, _twins={None: twin})
        vars(self).update(frequency=twin.frequencies()[0], _told=_diagnostics.parse(twin.diagnostics()))

    def _open(self, tolerance: float | None) -> _native.Antenna:
        if tolerance not in self._twins:
            self._twins[tolerance] = self._origin.open(replace(self._options, tolerance=tolerance))
        return self._twins[tolerance]

    def _compiled(self) -> _native.Source:
        return self._open(None).source()

    def _arguments(self) -> Iterable[tuple[str, object]]:
        yield "name", self._origin.name
        yield ("frequency", self.frequency) if len(self.frequencies) == 1 else ("frequencies", self.frequencies)
        yield from ((name, value) for name in ("method", "symbols") if (value := getattr(self, name)))

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_twins": {}}

    def _tell_all(self) -> None:
        """Solves it now, and raises all its warnings, so that its results need not."""
        vars(self).update(_told=self.diagnostics)
        _diagnostics.warn(self._told)

    def _with_symbols(self, symbols: Mapping[str, float | str]) -> "Antenna":
        return Antenna(self._origin, replace(self._options, symbols=(*self._options.symbols, *symbols.items())))

    def _options_for(self, frequencies: ArrayLike | None, tolerance: float | None) -> Options:
        hertz = self._options.frequencies if frequencies is None else tuple(line("frequencies", frequencies).tolist())
        return replace(self._options, frequencies=hertz, tolerance=optional_real("tolerance", tolerance))

    @property
    def frequencies(self) -> Reals:
        """Those that it was loaded with, or else the file's own, in hertz."""
        return np.array(self._open(None).frequencies())

    @property
    def method(self) -> Literal["nec2", "galerkin"] | None:
        """How its currents are solved for, if they are."""
        return self._open(None).method()

    @property
    def symbols(self) -> dict[str, float]:
        """The value of each symbol of a deck."""
        return dict(self._open(None).symbols())

    def segments(self) -> Segments:
        """The segments of a deck or a wire model, with their currents."""
        shapes, currents = self._open(None).segments()
        self._warn(self._open(None).solve())
        rows = shapes.reshape(-1, 7)
        return Segments(rows[:, :3], rows[:, 3:6], rows[:, 6], currents)

    def sweep(
        self,
        frequencies: ArrayLike | None = None,
        *,
        reference: float = 50.0,
        columns: Sequence[str] = (),
        tolerance: float | None = None,
    ) -> Sweep:
        """Impedance, SWR on a line of `reference` ohms, gain and efficiency at some frequencies, by default its own.

        `columns` names further figures: "front_to_back_db", "front_to_rear_db", "realized_gain_dbi" and
        "impedance_error_ohm".
        """
        sweep = Sweep(partial(self._origin.open, self._options_for(frequencies, tolerance)), reference, columns)
        _diagnostics.warn(sweep.diagnostics, self._told)
        return sweep

    def optimize(
        self,
        vary: Mapping[str, ArrayLike],
        *,
        maximize: str | None = None,
        minimize: str | None = None,
        require: Sequence[str] = (),
        toward: ArrayLike | None = None,
        reference: float = 50.0,
        seconds: float | None = None,
        evaluations: int | None = None,
        seed: int = 0,
        tolerance: float | None = None,
    ) -> Optimum:
        """Searches for the values of a deck's symbols that give the best figure, at its worst over the `frequencies`.

        `vary` has the lowest and the highest value of each symbol. A figure is "resistance_ohm", "reactance_ohm",
        "swr", "gain_dbi", "efficiency", "front_to_back_db", "front_to_rear_db" or "realized_gain_dbi", and a
        requirement is such as "swr<=1.5". `toward` is the θ and the φ of the front, which is otherwise at the peak.
        `seconds` and `evaluations` are the budget. With the latter, a `seed` always gives the same result.

        Ctrl-C raises `SearchInterrupted`, which holds the best design so far.
        """
        if (maximize is None) == (minimize is None):
            raise Error("give one figure, as either `maximize` or `minimize`")
        goal = {
            "figure": minimize if maximize is None else maximize,
            "is_maximized": maximize is not None,
            "bounds": [(name, *bounds(name, ends)) for name, ends in vary.items()],
            "requirements": _columns.names(require),
            "toward": optional_direction("toward", toward),
            "reference": real("reference", reference),
            "seconds": optional_real("seconds", seconds),
            "evaluations": None if evaluations is None else whole("evaluations", evaluations, 1),
            "seed": whole("seed", seed),
        }
        keys, text, interrupt = _native.optimize(self._subject(tolerance), goal)
        optimum = Optimum(self, keys, text)
        if interrupt is not None:
            raise SearchInterrupted(optimum) if isinstance(interrupt, KeyboardInterrupt) else interrupt
        _diagnostics.warn(optimum.diagnostics, self._told)
        return optimum

    def sensitivities(
        self, symbols: Sequence[str], *, toward: ArrayLike | None = None, reference: float = 50.0
    ) -> Sensitivities:
        """The derivatives of a deck's figures by some of its symbols, for the cost of a few solutions.

        Those of the gain and of the front-to-back ratio need `toward`, the θ and the φ of the front.
        """
        names, front = _columns.names(symbols), optional_direction("toward", toward)
        found = _native.sensitivities(self._open(None), names, front, real("reference", reference))
        impedance, ratio, of_pattern, diagnostics = found
        self._warn(diagnostics)
        gain, back = (None, None) if of_pattern is None else map(np.array, of_pattern)
        return Sensitivities(tuple(names), np.array(impedance), np.array(ratio), gain, back)


def bounds(name: str, ends: object) -> tuple[float, float]:
    low, high = shaped(name, reals(name, ends), (2,), "two bounds: the lowest and the highest value").tolist()
    return low, high


def solver_options(
    frequency: ArrayLike | None,
    method: Literal["nec2", "galerkin"] | None,
    accuracy: float | None,
    second_opinion: bool,
    power: float | None,
) -> Options:
    """The options that files and wire models share."""
    return Options(
        frequencies=() if frequency is None else tuple(line("frequency", frequency).tolist()),
        method=None if method is None else str(method),
        accuracy=optional_real("accuracy", accuracy),
        second_opinion=bool(second_opinion),
        power=optional_real("power", power),
    )


def _definition(name: str, value: float | str) -> float | str:
    if isinstance(value, str):
        return value
    if not np.isfinite(number := real(name, value)):
        raise Error(f"the symbol `{name}` must be finite, not {number}")
    return number


def load(
    path: PathLike,
    frequency: ArrayLike | None = None,
    *,
    set: Mapping[str, float | str] | None = None,
    method: Literal["nec2", "galerkin"] | None = None,
    accuracy: float | None = None,
    second_opinion: bool = True,
    run: int | None = None,
    power: float | None = None,
    medium: Medium | None = None,
    text: str | None = None,
) -> Antenna:
    """Reads a NEC deck, a scene, a table of currents or of fields, or another program's pattern.

    It computes nothing yet.

    The options are those of the command.

    - `frequency`, one or several, replaces the file's own. A table needs it.
    - `set` gives a deck's symbols other values, as numbers or as expressions such as "440mm".
    - `method` solves a deck, and `accuracy` is the relative error that "galerkin" may leave, 0.005 by default.
    - `second_opinion` checks a result of "nec2" against "galerkin".
    - `run` chooses a run of a deck, or one of a file's patterns, counted from 1.
    - `power` scales the currents so that the feeds accept so many watts.
    - `medium` is what surrounds a table.
    - `text` is taken for the file's content. The path then only gives the kind of file and its name.
    """
    options = replace(
        solver_options(frequency, method, accuracy, second_opinion, power),
        symbols=tuple((name, _definition(name, value)) for name, value in ({} if set is None else set).items()),
        run=None if run is None else whole("run", run, 1),
        medium=None if medium is None else _medium.checked("medium", medium),
    )
    name = os.fsdecode(path)
    antenna = Antenna(File(name, {} if text is None else {name: text.encode()}), options)
    _diagnostics.warn(antenna._told)
    return antenna
