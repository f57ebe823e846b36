"""A pattern on a grid of directions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _columns, _diagnostics, _extras, _files, _native
from ._arrays import Phasors, Reals, doubt_degrees, kept, line
from ._diagnostics import Diagnostic
from ._errors import Error

if TYPE_CHECKING:
    import xarray


class Pattern(_columns.Columns):
    """What `Source.pattern` gives. Each array has a row for each `theta` and a column for each `phi`.

    `e_theta` and `e_phi` are the far field in volts. `sense` is "right", "left" or "linear", and `tilt` runs from θ̂
    towards φ̂. A null has −inf dB. What does not exist, such as the polarisation of a null, is NaN or an empty string.
    """

    _FURTHER = ("gain_theta_dbi", "gain_phi_dbi", "gain_right_dbi", "gain_left_dbi", "gain_co_dbi", "gain_cross_dbi")

    frequency: float
    theta: Reals
    phi: Reals
    e_theta: Phasors
    e_phi: Phasors
    directivity_dbi: Reals
    gain_dbi: Reals
    axial_ratio_db: Reals
    tilt: Reals
    sense: NDArray[np.str_]
    gain_theta_dbi: Reals
    gain_phi_dbi: Reals
    gain_right_dbi: Reals
    gain_left_dbi: Reals
    gain_co_dbi: Reals
    gain_cross_dbi: Reals
    diagnostics: tuple[Diagnostic, ...]

    def __init__(
        self,
        subject: Callable[[], _native.Antenna],
        theta: ArrayLike | None,
        phi: ArrayLike | None,
        columns: Sequence[str],
    ) -> None:
        self._subject, self._further, antenna = subject, _columns.names(columns), subject()
        self._angles = (
            None if theta is None else line("theta", theta).tolist(),
            None if phi is None else line("phi", phi).tolist(),
        )
        doubt_degrees(self._angles[0] or 0, self._angles[1] or 0)
        cells, width, diagnostics = _native.pattern(antenna, self._angles, self._further)
        found: dict[str, NDArray[Any]] = {name: own.reshape(-1, width) for name, own in cells}
        self.frequency, self.diagnostics = antenna.frequencies()[0], _diagnostics.parse(diagnostics)
        self.theta, self.phi = kept(found.pop("theta")[:, 0]), kept(found.pop("phi")[0])
        sense = found["sense"]
        found["sense"] = np.select([sense > 0, sense < 0, sense == 0], ["right", "left", "linear"], "")
        fields = {
            name: _columns.joined(found.pop(f"{name}_re"), found.pop(f"{name}_im")) for name in ("e_theta", "e_phi")
        }
        self._keep(fields | found)

    def to_xarray(self) -> xarray.Dataset:
        """The arrays as a dataset over `theta` and `phi`, in radians. `theta_deg` and `phi_deg` label them too."""
        _extras.require("xarray", "xarray", "a dataset")
        import xarray

        coordinates: dict[str, Any] = {"frequency": ((), self.frequency, {"units": "Hz"})}
        for name, angles in (("theta", self.theta), ("phi", self.phi)):
            coordinates[name] = (name, angles, {"units": "rad"})
            coordinates[f"{name}_deg"] = (name, np.degrees(angles).round(10), {"units": "degree"})
        dataset = xarray.Dataset(
            {name: (("theta", "phi"), getattr(self, name).copy()) for name in self._names}, coordinates
        )
        return dataset.set_xindex("theta_deg").set_xindex("phi_deg")

    def write(self, path: _files.PathLike) -> None:
        """Writes the file that `poynting pattern -o` does, in the format of the extension.

        That is a table (.csv), a picture (.svg, .png), or a file for another program (.ffd, .ffs, .cut, .sph, .msi).
        Only a table takes uneven angles, and .sph and .msi need the pattern with its default ones.
        """
        extension = _files.format_of(path, ["csv", "svg", "png", "msi", "ffd", "ffs", "cut", "sph"])
        content, diagnostics = _native.pattern_file(self._subject(), self._angles, self._further, extension)
        _diagnostics.warn(_diagnostics.parse(diagnostics))
        _files.write_whole(path, content)

    def __repr__(self) -> str:
        angles = f"{len(self.theta)} × {len(self.phi)} angles"
        return f"<Pattern at {self.frequency:.9g} Hz, on {angles}: {', '.join(self._names)}>"

    def _repr_png_(self) -> bytes | None:
        try:
            return _native.pattern_file(self._subject(), self._angles, [], "png")[0]
        except Error:
            # Such as for one direction, or for uneven angles. Jupyter then shows the text.
            return None
