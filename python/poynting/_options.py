"""How a file, a model or a source is to be taken."""

from dataclasses import dataclass

from ._medium import Medium


@dataclass(frozen=True)
class Options:
    """The library's options. None leaves one as the file has it, and so does an empty list."""

    frequencies: tuple[float, ...] = ()
    power: float | None = None
    tolerance: float | None = None
    run: int | None = None
    symbols: tuple[tuple[str, float | str], ...] = ()
    medium: Medium | None = None
    method: str | None = None
    accuracy: float | None = None
    second_opinion: bool = True
