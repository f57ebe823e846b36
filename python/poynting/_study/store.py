"""The finished batches of a study, in a folder.

`study.json` has the format's version and what the results depend on. Each `batch-*.npz` has the arrays `designs` and
`figures`, and `notes`, which is the bytes of a JSON object.
"""

import io
import json
import zipfile
from collections.abc import Iterator
from pathlib import Path
from uuid import uuid4

import numpy as np

from .. import _diagnostics, _files, _native
from .._diagnostics import Diagnostic
from .._errors import Error, ReadError
from .question import Batch

_FORMAT = "poynting-study"
_VERSION = 1
_MANIFEST = "study.json"

# No batch of ours comes near this, nor does a manifest near the second.
_LARGEST_BATCH = 2 << 30
_LARGEST_MANIFEST = 32 << 20


class Store:
    """A folder that is new, or that belongs to the same question."""

    def __init__(self, folder: _files.PathLike, identity: dict[str, object], shape: tuple[int, int, int]) -> None:
        """`shape` has the numbers of symbols, of frequencies and of figures."""
        self._folder, self._shape = Path(folder), shape
        manifest = self._folder / _MANIFEST
        if self._folder.exists() and not self._folder.is_dir():
            raise Error(f"{folder}: a store is a folder, and this is a file")
        self._folder.mkdir(parents=True, exist_ok=True)
        if manifest.exists():
            self._check(manifest, identity)
        elif any(not path.name.startswith(".") for path in self._folder.iterdir()):
            raise Error(f"{folder}: this folder is not empty, and has no {_MANIFEST}; choose a new one for the store")
        else:
            content = {"format": _FORMAT, "version": _VERSION, "study": identity}
            _files.write_whole(manifest, json.dumps(content, indent=1).encode())

    def _check(self, manifest: Path, identity: dict[str, object]) -> None:
        try:
            content = json.loads(manifest.read_bytes()) if manifest.stat().st_size <= _LARGEST_MANIFEST else None
        except (ValueError, RecursionError):
            content = None
        if not (isinstance(content, dict) and content.get("format") == _FORMAT):
            raise ReadError(f"{manifest}: it is damaged, or is not that of a study's store", manifest)
        if content.get("version") != _VERSION:
            reads = f"poynting {_native.VERSION} reads version {_VERSION}"
            raise ReadError(f"{manifest}: the store has version {content.get('version')}, and {reads}", manifest)
        stored = content["study"] if isinstance(content.get("study"), dict) else {}
        for name, value in identity.items():
            if name not in stored or stored[name] != value:
                cause = (
                    "another deck"
                    if name == "deck"
                    else f"a study with {name} = {stored.get(name)!r:.80}, not {value!r:.80}"
                )
                raise Error(f"{self._folder}: this store is from {cause}; choose another folder, or delete it")

    def write(self, batch: Batch) -> None:
        notes = {
            "poynting": _native.VERSION,
            "checked": batch.checked,
            "errors": batch.errors,
            "warnings": batch.warnings,
            "examples": batch.examples,
        }
        content, text = io.BytesIO(), np.frombuffer(json.dumps(notes).encode(), np.uint8)
        np.savez(content, designs=batch.designs, figures=batch.figures, notes=text)
        _files.write_whole(self._folder / f"batch-{uuid4().hex}.npz", content.getvalue())

    def batches(self) -> Iterator[Batch]:
        """Every batch that can be read. The designs of any other are missing, and a warning names its file."""
        for path in sorted(self._folder.glob("batch-*.npz")):
            try:
                yield self._read(path)
            except (OSError, ValueError, KeyError, TypeError, AttributeError, EOFError, zipfile.BadZipFile) as error:
                message = f"{path} is damaged ({error}), so its designs count as missing; delete it"
                _diagnostics.warn([Diagnostic("damaged-batch", message)])

    def _read(self, path: Path) -> Batch:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > _LARGEST_BATCH:
                raise ValueError(f"it is past the limit of {_LARGEST_BATCH >> 30} GiB")
            # Reading a member whole also checks its checksum.
            designs, figures, text = (
                np.load(io.BytesIO(archive.read(f"{name}.npy"))) for name in ("designs", "figures", "notes")
            )
        notes, count = json.loads(text.tobytes()), len(designs)
        batch = Batch(designs, figures, notes["checked"], notes["errors"], notes["warnings"], notes["examples"])
        shapes = (designs.shape, figures.shape, len(batch.errors), len(batch.warnings))
        if shapes != ((count, self._shape[0]), (count, *self._shape[1:]), count, count):
            raise ValueError("its arrays do not fit the study")
        if not all(0 <= row < count and Diagnostic(**keys) for row, keys in batch.examples.values()):
            raise ValueError("its warnings do not fit its designs")
        return batch
