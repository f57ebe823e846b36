"""Files that appear whole or not at all."""

import os
import shutil
import uuid
from collections.abc import Sequence
from pathlib import Path
from typing import TypeAlias

from ._errors import Error

PathLike: TypeAlias = str | os.PathLike[str]

# What the name of an unfinished file ends in.
DRAFT = ".part"


def format_of(path: PathLike, formats: Sequence[str]) -> str:
    """A path's extension in lower case, if it is one of the formats."""
    extension = Path(path).suffix[1:].lower()
    if extension not in formats:
        raise Error(f"{path}: this cannot be written in that format; end the name in .{', .'.join(formats)}")
    return extension


def write_whole(path: PathLike, content: bytes) -> None:
    """Writes a draft beside the file, and then gives it the file's name. A link stays a link, and a mode is kept."""
    destination = Path(os.path.realpath(path))
    if destination.exists() and not (destination.is_file() and os.access(destination, os.W_OK)):
        raise PermissionError(f"{path}: cannot write here: it is read-only, or not a plain file")
    if not destination.parent.is_dir():
        raise FileNotFoundError(f"{path}: cannot write in its folder: there is none")
    draft = destination.with_name(f".poynting-{uuid.uuid4().hex}{DRAFT}")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if destination.exists():
            shutil.copymode(destination, draft)
        draft.replace(destination)
    finally:
        draft.unlink(missing_ok=True)
