"""The exceptions. Their messages are those of the Rust library."""

from pathlib import Path


class Error(ValueError):
    """Bad input, or a result that does not exist."""

    __module__ = "poynting"

    def __str__(self) -> str:
        return str(self.args[0]) if self.args else ""


class ReadError(Error):
    """A file cannot be read, or has a mistake. `path` is the file, and `line` the line at fault or None."""

    __module__ = "poynting"

    def __init__(self, message: str, path: Path, line: int | None = None) -> None:
        super().__init__(message)
        self.args = (message, path, line)
        self.path = path
        self.line = line


class MissingFileError(ReadError, FileNotFoundError):
    """A file does not exist."""

    __module__ = "poynting"


class NotConvergedError(Error):
    """The work ran out before the tolerance was met. `best` is the value reached, and `error` its estimated error."""

    __module__ = "poynting"

    def __init__(self, message: str, best: object, error: float) -> None:
        super().__init__(message, best, error)
        self.best = best
        self.error = error
