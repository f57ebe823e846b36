"""An antenna over its frequencies."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _columns, _diagnostics, _extras, _files, _native
from ._arrays import Phasors, Reals, kept, real
from ._diagnostics import Diagnostic
from ._errors import Error

if TYPE_CHECKING:
    import skrf as _skrf
    import xarray


class Sweep(_columns.Columns):
    """What `Antenna.sweep` gives. Each array has a value for each `frequency`, and NaN where there is none.

    `impedance` is that of the first port in Ω, while all the ports are driven. `swr` is on a line of `reference` ohms,
    and `gain_dbi` is at the peak.
    """

    _FURTHER = ("front_to_back_db", "front_to_rear_db", "realized_gain_dbi", "impedance_error_ohm")

    reference: float
    frequency: Reals
    impedance: Phasors
    swr: Reals
    gain_dbi: Reals
    efficiency: Reals
    front_to_back_db: Reals
    front_to_rear_db: Reals
    realized_gain_dbi: Reals
    impedance_error_ohm: Reals
    diagnostics: tuple[Diagnostic, ...]

    def __init__(self, subject: Callable[[], _native.Antenna], reference: float, columns: Sequence[str]) -> None:
        self._subject, self.reference, self._further = subject, real("reference", reference), _columns.names(columns)
        found = dict(self._twin.columns())
        self.frequency, self.diagnostics = kept(self._twin.frequencies()), _diagnostics.parse(self._twin.diagnostics())
        self._keep({"impedance": _columns.joined(found.pop("resistance_ohm"), found.pop("reactance_ohm"))} | found)

    @cached_property
    def _twin(self) -> _native.Sweep:
        return _native.sweep(self._subject(), self.reference, self._further)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_twin"}

    def _ports(self, reference: float | None) -> tuple[Phasors, bytes]:
        values, content, diagnostics = _native.port_sweep(self._subject(), reference)
        _diagnostics.warn(_diagnostics.parse(diagnostics), self.diagnostics)
        ports = math.isqrt(values.size // self.frequency.size)
        return values.reshape(self.frequency.size, ports, ports), content

    def impedance_matrix(self) -> Phasors:
        """The open-circuit impedances between all the ports in Ω, of the shape (frequencies, ports, ports)."""
        return self._ports(None)[0]

    def resonances(self) -> Reals:
        """The frequencies at which the reactance rises through zero, interpolated between those of the sweep."""
        return np.array(self._twin.resonances())

    def matched_bands(self, limit: float = 2.0) -> list[tuple[float, float]]:
        """The lowest and the highest frequency of each band in which the SWR is at most a limit."""
        if not real("limit", limit) >= 1:
            raise Error(f"an SWR is never under 1, as {limit} is")
        return self._twin.matched_bands(limit)

    def to_network(self) -> _skrf.Network:
        """All the ports as a network of scikit-rf, on the `reference` impedance."""
        _extras.require("skrf", "rf", "a network")
        import skrf

        frequency = skrf.Frequency.from_f(self.frequency, unit="Hz")
        return skrf.Network(frequency=frequency, z=self.impedance_matrix(), z0=self.reference)

    def to_xarray(self) -> xarray.Dataset:
        """The arrays as a dataset over `frequency`."""
        _extras.require("xarray", "xarray", "a dataset")
        import xarray

        arrays = {name: ("frequency", getattr(self, name).copy()) for name in self._names}
        coordinates = {"frequency": ("frequency", self.frequency, {"units": "Hz"})}
        return xarray.Dataset(arrays, coordinates, {"reference_ohm": self.reference})

    def write(self, path: _files.PathLike) -> None:
        """Writes the file that `poynting sweep -o` does: a table (.csv), a picture (.svg, .png) or Touchstone (.s1p,
        …).
        """
        if touchstone := re.fullmatch(r"\.s(\d+)p", Path(path).suffix.lower()):
            matrices, content = self._ports(self.reference)
            if (ports := matrices.shape[1]) != int(touchstone[1]):
                raise Error(f"{path}: there are {ports} port(s); end the name in .s{ports}p")
        else:
            content = self._twin.file(_files.format_of(path, ["csv", "svg", "png", "s1p"]))
        _files.write_whole(path, content)

    def __repr__(self) -> str:
        low, high = self.frequency.min(), self.frequency.max()
        return f"<Sweep of {self.frequency.size} frequencies from {low:.9g} to {high:.9g} Hz: {', '.join(self._names)}>"

    def _repr_png_(self) -> bytes | None:
        try:
            return self._twin.file("png")
        except Error:
            # One frequency makes no picture. Jupyter then shows the text.
            return None
