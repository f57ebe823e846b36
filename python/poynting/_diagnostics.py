"""The library's diagnostics, as values and as Python's warnings."""

import inspect
import json
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Diagnostic:
    """A reason not to trust a result, or the reason why a figure is missing.

    The `code` and the names of the `numbers` are stable, while the wording of the `message` may change. `places` has
    the wires, cards or sources that it is about, and `further_places` counts others with the same fault. In a sweep,
    `frequency_hz` is the first frequency at which it applies.
    """

    code: str
    message: str
    numbers: dict[str, float] = field(default_factory=dict, hash=False)
    places: list[dict[str, Any]] = field(default_factory=list, hash=False)
    further_places: int = 0
    frequency_hz: float | None = None


# What a user of Python can do about a diagnostic of each code.
_ADVICE = {
    "first-run": "choose one with run=N",
    "first-pattern": "choose one with run=N",
    "first-frequency": "choose one with frequency=, or use sweep()",
    "late-cards": "run=1 gives that",
    "second-opinion": 'method="galerkin" gives these figures',
    "doubtful-optimum": 'method="galerkin" optimises by that one',
    "no-second-opinion": 'method="galerkin" tries it at any size',
}

# The options that have another name here than in the library's sentences.
_OPTIONS = {"no-second-opinion": "second_opinion", "with": "columns"}


class PoyntingWarning(UserWarning):
    """The warning of a `diagnostic`. Its text ends with the code in brackets, which a filter can match."""

    __module__ = "poynting"

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic

    def __str__(self) -> str:
        code, message = self.diagnostic.code, self.diagnostic.message
        if code == "no-effect":
            option, colon, rest = message.partition(":")
            message = _OPTIONS.get(option, option) + colon + rest
        return f"{message}; {_ADVICE[code]} [{code}]" if code in _ADVICE else f"{message} [{code}]"


def parse(text: str) -> tuple[Diagnostic, ...]:
    """The diagnostics in the compiled module's JSON."""
    return tuple(Diagnostic(**keys) for keys in json.loads(text))


def warn(diagnostics: Iterable[Diagnostic], told: Iterable[Diagnostic] = ()) -> None:
    """Warns, at the user's own line, of each diagnostic that has not been `told`."""
    frame, level, known = inspect.currentframe(), 1, set(told)
    # The module of a dataclass's own `__init__` is that of its class, and a cached property goes through functools.
    while frame is not None and frame.f_globals.get("__name__", "").partition(".")[0] in ("poynting", "functools"):
        frame, level = frame.f_back, level + 1
    for diagnostic in dict.fromkeys(diagnostics):
        if diagnostic not in known:
            warnings.warn(PoyntingWarning(diagnostic), stacklevel=level)
