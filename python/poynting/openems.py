"""Reads the fields that openEMS has dumped as HDF5 files. It needs h5py."""

from pathlib import Path
from typing import Any, NamedTuple, overload

import numpy as np

from . import _extras
from ._arrays import Phasors, Reals, optional_real
from ._errors import Error, MissingFileError, ReadError
from ._files import PathLike
from ._medium import FREE_SPACE, Medium
from ._sampled import HuygensSurface

__all__ = ["Volume", "load"]

# The most nodes of one dump, as for the rows of a table.
_MOST_NODES = 20_000_000

# A frequency is one of a dump's if it is within this share of it, as for a pattern file.
_SAME_FREQUENCY = 1e-4


class Volume(NamedTuple):
    """E and H on a grid, in the order and the shapes that `poynting.audit_grid(*volume)` takes."""

    frequency: float
    x: Reals
    y: Reals
    z: Reals
    e: Phasors
    h: Phasors


@overload
def load(
    folder: PathLike,
    frequency: float | None = None,
    *,
    box: str = "nf2ff",
    medium: Medium = FREE_SPACE,
    volume: None = None,
) -> HuygensSurface: ...
@overload
def load(folder: PathLike, frequency: float | None = None, *, volume: tuple[str, str]) -> Volume: ...
def load(
    folder: PathLike,
    frequency: float | None = None,
    *,
    box: str = "nf2ff",
    medium: Medium = FREE_SPACE,
    volume: tuple[str, str] | None = None,
) -> HuygensSurface | Volume:
    """The box of a run as a source, or with `volume` the fields in one of its volumes.

    `box` is the name that the box was given in openEMS, and `medium` is what surrounds it. `volume` has the names of
    the dumps of E and of H, such as ("E", "H"), which must have been interpolated to the same nodes or cells.
    `frequency`, in hertz, picks one of a dump's. A dump over time needs it, and is transformed to it.
    """
    _extras.require("h5py", "openems", "a run of openEMS")
    run, hertz = Path(folder), optional_real("frequency", frequency)
    if not run.is_dir():
        raise MissingFileError(f"{run}: there is no such folder", run)
    if volume is not None:
        if isinstance(volume, str) or len(volume) != 2 or box != "nf2ff" or medium != FREE_SPACE:
            raise Error(
                '`volume` takes the names of two dumps, such as ("E", "H"), and goes without `box` and `medium`'
            )
        e_path, h_path = (run / f"{name.removesuffix('.h5')}.h5" for name in volume)
        return _volume(e_path, h_path, hertz)

    pairs = [(run / f"{box}_E_{face}.h5", run / f"{box}_H_{face}.h5") for face in range(6)]
    faces = [_volume(e, h, hertz) for e, h in pairs if e.exists() or h.exists()]
    if not faces:
        dumps = ", ".join(sorted(path.name for path in run.glob("*.h5"))[:20]) or "no HDF5 file"
        raise MissingFileError(
            f"{run}: there is no box `{box}`, whose first file would be {pairs[0][0].name}; it has {dumps}", run
        )
    if any(face.frequency != faces[0].frequency for face in faces):
        raise ReadError(f"{run}: the faces of the box `{box}` are for different frequencies", run)
    points = [np.stack(np.meshgrid(face.x, face.y, face.z, indexing="ij"), axis=-1) for face in faces]
    arrays = (points, [face.e for face in faces], [face.h for face in faces])
    rows = [np.concatenate([part.reshape(-1, 3) for part in parts]) for parts in arrays]
    return HuygensSurface(faces[0].frequency, rows[0], rows[1], rows[2], medium=medium)


def _volume(e_path: Path, h_path: Path, frequency: float | None) -> Volume:
    hertz, (x, y, z), e = _dump(e_path, frequency)
    _, axes, h = _dump(h_path, hertz)
    if not all(np.array_equal(own, other) for own, other in zip((x, y, z), axes, strict=True)):
        advice = "dump both over one box, with dump_mode=1 or 2"
        raise ReadError(f"{h_path}: its mesh is not that of {e_path.name}; {advice}", h_path)
    return Volume(hertz, x, y, z, e, h)


def _dump(path: Path, frequency: float | None) -> tuple[float, list[Reals], Phasors]:
    """A dump's frequency, its mesh, and its field over x, y, z and the components."""
    import h5py

    if not path.exists():
        raise MissingFileError(f"{path}: there is no such file", path)
    try:
        with h5py.File(path, "r") as file:
            if "Mesh/rho" in file or "Mesh/r" in file:
                raise Error("its mesh is not Cartesian")
            if (nodes := np.prod([float(file[f"Mesh/{axis}"].size) for axis in "xyz"])) > _MOST_NODES:
                raise Error(f"its {nodes:.0f} nodes are past the limit of {_MOST_NODES}")
            axes = [np.asarray(file[f"Mesh/{axis}"], np.float64) for axis in "xyz"]
            shape = (3, len(axes[0]), len(axes[1]), len(axes[2]))
            read = _at_frequency if "FieldData/FD" in file else _transformed
            hertz, field = read(file["FieldData"], shape, frequency)
    except Error as error:
        raise ReadError(f"{path}: {error}", path) from None
    except (OSError, KeyError, ValueError, TypeError) as error:
        raise ReadError(f"{path}: it is no dump of openEMS that can be read: {error}", path) from error
    if not np.isfinite(field).all():
        raise ReadError(f"{path}: some of its values are not finite, so the run may have been unstable", path)
    return hertz, axes, np.ascontiguousarray(np.moveaxis(field, 0, -1))


def _values(dataset: Any, shape: tuple[int, ...]) -> Phasors:  # noqa: ANN401
    """A dataset over the components, x, y and z. It is stored with z first, unless it says otherwise."""
    order = dataset.attrs.get("d_order", "NZYX")
    is_z_first = (order.decode() if isinstance(order, bytes) else str(order)) != "NXYZ"
    if dataset.shape != ((3, *shape[:0:-1]) if is_z_first else shape):
        raise Error(f"its data have the shape {dataset.shape}, and are no vectors on its mesh of {shape[1:]} nodes")
    values = np.asarray(dataset[()], np.complex128)
    return values.transpose(0, 3, 2, 1) if is_z_first else values


def _at_frequency(data: Any, shape: tuple[int, ...], frequency: float | None) -> tuple[float, Phasors]:  # noqa: ANN401
    spectrum = data["FD"]
    own = np.atleast_1d(spectrum.attrs["frequency"]).astype(np.float64)
    index = 0 if frequency is None else int(np.abs(own - frequency).argmin())
    if len(own) > 1 if frequency is None else not abs(own[index] - frequency) <= _SAME_FREQUENCY * own[index]:
        listed = ", ".join(f"{hertz:.9g}" for hertz in own[:20])
        raise Error(f"it has {len(own)} frequenc{'ies' if len(own) > 1 else 'y'}; give one of {listed} Hz")
    if f"f{index}" in spectrum:
        return float(own[index]), _values(spectrum[f"f{index}"], shape)
    return float(own[index]), _values(spectrum[f"f{index}_real"], shape) + 1j * _values(
        spectrum[f"f{index}_imag"], shape
    )


def _transformed(data: Any, shape: tuple[int, ...], frequency: float | None) -> tuple[float, Phasors]:  # noqa: ANN401
    """The one-sided spectrum 2 Σ f(t) exp(−jωt) Δt, on the scale of openEMS's own.

    E and H each have their own times.
    """
    steps = list(data["TD"].values())
    if frequency is None:
        raise Error("it is a dump over time, so a frequency must be given")
    if len(steps) < 2:
        raise Error("it has fewer than two steps in time")
    times = np.array([np.ravel(step.attrs["time"])[0] for step in steps], np.float64)
    interval = np.ptp(times) / (len(times) - 1)
    if not 0 < frequency < 0.5 / interval:
        raise Error(f"its steps in time hold only frequencies above 0 and under {0.5 / interval:.4g} Hz")
    field = np.zeros(shape, np.complex128)
    for step, time in zip(steps, times, strict=True):
        field += _values(step, shape) * (2 * interval * np.exp(-2j * np.pi * frequency * time))
    return frequency, field
