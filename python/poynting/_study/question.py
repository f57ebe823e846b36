"""What is wanted of each design, and the answers for one batch of them."""

import hashlib
import json
import time
from dataclasses import dataclass
from typing import Any

from .. import _cluster, _native
from .._antenna import File
from .._arrays import Reals, reals
from .._options import Options


@dataclass(frozen=True, eq=False)
class Batch:
    """Some `designs`, each a row of values, and their `figures` by design, frequency and figure.

    Each design has an error and the codes of its warnings, either of which may be empty. For each code, `examples` has
    the row of one design and its diagnostic.
    """

    designs: Reals
    figures: Reals
    # The rows that were given a second opinion.
    checked: list[int]
    errors: list[str]
    warnings: list[str]
    examples: dict[str, tuple[int, dict[str, Any]]]


@dataclass(frozen=True)
class Question:
    """All that a worker needs. It has the deck's own bytes, so the cluster need share no files."""

    deck: File
    options: Options
    names: list[str]
    reference: float
    columns: list[str]
    toward: tuple[float, float] | None
    version: str = _native.VERSION

    def answer(self, designs: Reals, checked: list[int]) -> tuple[Batch, float]:
        """The batch of some designs, and the seconds that they took.

        The rows that are `checked` get a second opinion.
        """
        _cluster.check_version(self.version)
        antenna, designs = self.deck.open(self.options), reals("designs", designs)
        start = time.perf_counter()
        cells, notes = _native.designs(antenna, self, designs, checked)
        figures = cells.reshape(len(designs), len(antenna.frequencies()), -1)
        return Batch(designs, figures, checked, **json.loads(notes)), time.perf_counter() - start

    def identity(self, antenna: _native.Antenna, figures: list[str]) -> dict[str, object]:
        """Everything but a design's values that its result depends on, as a store records it."""
        varied = [name.lower() for name in self.names]
        fixed = {name.lower(): value for name, value in self.options.symbols if name.lower() not in varied}
        return {
            "deck": hashlib.sha256(self.deck.saved[self.deck.name]).hexdigest(),
            "symbols": varied,
            "frequencies": antenna.frequencies(),
            "figures": figures,
            "set": fixed,
            "run": self.options.run,
            "method": antenna.method(),
            "accuracy": self.options.accuracy,
            "tolerance": self.options.tolerance,
            "second_opinion": self.options.second_opinion,
            "reference": self.reference,
            "toward": None if self.toward is None else list(self.toward),
        }
