"""What the optimiser found."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any

from . import _display, _files
from ._diagnostics import Diagnostic

if TYPE_CHECKING:
    from ._antenna import Antenna


class Optimum:
    """What `Antenna.optimize` gives. It prints as the command's summary.

    `antenna` is the best design, and `symbols` has the values of those that were varied. `figures` has each figure at
    its worst over the frequencies, and `met` is whether every requirement holds.
    """

    antenna: Antenna
    symbols: dict[str, float]
    figures: dict[str, float]
    met: bool
    diagnostics: tuple[Diagnostic, ...]

    def __init__(self, start: Antenna, keys_as_json: str, text: str) -> None:
        self._json, self._text = keys_as_json, text
        keys = self.to_dict()
        changed = {own["name"]: own["written"] for own in keys["symbols"] if own["after"] != own["before"]}
        self.antenna, self.met = start._with_symbols(changed), keys["met"]
        self.symbols = {own["name"]: own["after"] for own in keys["symbols"]}
        self.figures = {own["name"]: own["after"] for own in reversed(keys["figures"])}
        self.diagnostics = tuple(Diagnostic(**own) for own in keys["diagnostics"])

    def to_dict(self) -> dict[str, Any]:
        """The object that `poynting optimize --json` prints."""
        keys: dict[str, Any] = json.loads(self._json)
        return keys

    def write(self, path: _files.PathLike) -> None:
        """Writes your deck (.nec or .inp) as it was saved, but for the definitions of the symbols that changed."""
        _files.format_of(path, ["nec", "inp"])
        _files.write_whole(path, self.antenna._open(None).deck_file())

    def __repr__(self) -> str:
        return self._text.rstrip()

    def _repr_html_(self) -> str:
        return _display.preformatted(self._text)


class SearchInterrupted(KeyboardInterrupt):
    """Ctrl-C ended the optimiser's search. `optimum` is the best design so far."""

    __module__ = "poynting"

    def __init__(self, optimum: Optimum) -> None:
        super().__init__(optimum)
        self.optimum = optimum

    def __str__(self) -> str:
        return f"the search was interrupted; this exception's `optimum` has {self.optimum.symbols}"
