"""Checks of a source, or of sampled fields, against Maxwell's equations."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from numpy.typing import ArrayLike

from . import _display, _native
from ._arrays import Phasors, line, phasors, real, shaped
from ._errors import Error
from ._function import FunctionSource
from ._medium import FREE_SPACE, Medium, wave
from ._source import Source, checked

_Axes: TypeAlias = tuple[list[float], list[float], list[float]]


@dataclass(frozen=True)
class Check:
    """One law, with its worst relative `residual` and the `limit` for that.

    `detail` says why it could not be judged.
    """

    name: str
    status: Literal["pass", "fail", "inconclusive"]
    residual: float | None
    limit: float
    detail: str | None


def _without_flags(text: str) -> str:
    """The library's advice, with the argument in place of the command's flag."""
    return re.sub(r"--accuracy ([\d.]+)%", lambda flag: f"accuracy={float(flag[1]) / 100:g}", text)


class Audit:
    """The findings of an audit. It prints as the command's table.

    `passed` is whether all the `checks` passed, and `status` is the worst of theirs. `hints` has each usual mistake
    that would explain a failure, and `skipped` the checks that do not apply. For sampled fields, `data_error` is the
    relative error that they were found to have.
    """

    passed: bool
    status: Literal["pass", "fail", "inconclusive"]
    checks: tuple[Check, ...]
    hints: list[str]
    skipped: list[str]
    data_error: float | None

    def __init__(self, findings: tuple[str, str]) -> None:
        self._json, self._text = findings[0], _without_flags(findings[1])
        keys = self.to_dict()
        vars(self).update(keys, hints=list(map(_without_flags, keys["hints"])))
        self.checks = tuple(
            Check(own["name"], own["status"], own["residual"], own["limit"], own.get("detail"))
            for own in keys["checks"]
        )

    def to_dict(self) -> dict[str, Any]:
        """The object that `poynting audit --json` prints."""
        keys: dict[str, Any] = json.loads(self._json)
        return keys

    def __bool__(self) -> bool:
        """Whether it passed, so that `assert audit(source)` can fail."""
        return self.passed

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return _display.preformatted(self._text)


def audit(source: Source, *, tolerance: float | None = None) -> Audit:
    """Checks a source against the laws that every radiated field obeys, from its reactive zone to its far zone.

    The `tolerance` is how accurate the source is held to be. Residuals may reach ten times that, within 1e-8 to 1e-3.
    To check a function of your own, make a `FunctionSource` of it.
    """
    left_out = source._checks_left_out() if isinstance(source, FunctionSource) else []
    findings, diagnostics = _native.audit(checked("source", source)._subject(tolerance), left_out)
    source._warn(diagnostics)
    return Audit(findings)


def _axes(x: ArrayLike, y: ArrayLike, z: ArrayLike) -> _Axes:
    return line("x", x).tolist(), line("y", y).tolist(), line("z", z).tolist()


def audit_grid(
    frequency: float,
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike,
    e: ArrayLike,
    h: ArrayLike,
    accuracy: float = 0.0,
    *,
    medium: Medium = FREE_SPACE,
) -> Audit:
    """Checks E and H on a grid without sources, whose planes lie at `x`, `y` and `z`.

    `e` and `h` have the shape (len(x), len(y), len(z), 3). `accuracy` is the relative error that their maker claims,
    such as 0.01 for a solver's mesh of λ/25. Without it they are taken to be exact.
    """
    axes = _axes(x, y, z)
    shape = (*map(len, axes), 3)
    electric, magnetic = (
        shaped(name, phasors(name, values), shape, f"an array of the shape {shape}, over x, y, z and the components")
        for name, values in (("e", e), ("h", h))
    )
    return Audit(_native.audit_grid(wave(frequency, medium), axes, electric, magnetic, real("accuracy", accuracy)))


def audit_staggered(
    frequency: float,
    e: Sequence[tuple[ArrayLike, ArrayLike, ArrayLike, ArrayLike]],
    h: Sequence[tuple[ArrayLike, ArrayLike, ArrayLike, ArrayLike]],
    accuracy: float = 0.0,
    *,
    medium: Medium = FREE_SPACE,
) -> Audit:
    """Checks fields whose components each have a grid of their own, as on Yee's mesh.

    `e` and `h` each list their x, y and z components as `(x, y, z, values)`, with values of the shape (len(x), len(y),
    len(z)). All phases must refer to one instant. `accuracy` is as for `audit_grid`.
    """
    if len(e) != 3 or len(h) != 3 or any(len(component) != 4 for component in (*e, *h)):
        raise Error("`e` and `h` need three components each, and each of those is (x, y, z, values)")
    components: list[tuple[_Axes, Phasors]] = []
    for x, y, z, values in (*e, *h):
        axes = _axes(x, y, z)
        shape = tuple(map(len, axes))
        components.append((axes, shaped("values", phasors("values", values), shape, f"an array of the shape {shape}")))
    return Audit(_native.audit_staggered(wave(frequency, medium), components, real("accuracy", accuracy)))
