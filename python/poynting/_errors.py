"""The exceptions. Their messages are those of the Rust library."""

import errno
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


class MissingFileError(FileNotFoundError, ReadError):
    """A file does not exist."""

    __module__ = "poynting"

    # Those of OSError would take the message for an error's number.
    def __init__(self, message: str, path: Path, line: int | None = None) -> None:
        ReadError.__init__(self, message, path, line)
        self.errno = errno.ENOENT

    def __str__(self) -> str:
        return ReadError.__str__(self)


class NotConvergedError(Error):
    """The work ran out before the tolerance was met. `best` is the value reached, and `error` its estimated error."""

    __module__ = "poynting"

    def __init__(self, message: str, best: object, error: float) -> None:
        super().__init__(message, best, error)
        self.best = best
        self.error = error
