"""An antenna's figures."""

import json
from collections.abc import Callable
from typing import Any

import numpy as np

from . import _display, _files, _native
from ._arrays import Phasors
from ._diagnostics import Diagnostic


class Report:
    """What `Source.report` gives.

    Its attributes are the keys of `poynting report --json`, each with its unit in its name.

    A figure that does not exist is None. `impedances` has the active impedance of each port in Ω, with NaN for a part
    that the model does not give. It prints as the command's text.
    """

    frequency_hz: float
    wavelength_m: float | None
    radiated_power_w: float | None
    input_power_w: float | None
    loss_power_w: float | None
    ground_loss_w: float | None
    power_balance: float | None
    efficiency: float | None
    directivity: float | None
    directivity_dbi: float | None
    gain_dbi: float | None
    effective_length_m: float | None
    effective_area_m2: float | None
    peak: dict[str, float] | None
    back: dict[str, float] | None
    beamwidth_deg: dict[str, float | None]
    sidelobe_db: float | None
    front_to_back_db: float | None
    front_to_rear_db: float | None
    scattering: dict[str, float | None] | None
    radiation_resistance_ohm: float | None
    loss_resistance_ohm: float | None
    radiation_resistance_at_maximum_ohm: float | None
    diameter_m: float | None
    fresnel_distance_m: float | None
    fraunhofer_distance_m: float | None
    far_field_distance_m: float | None
    data_error: float | None
    ports: list[dict[str, Any]]
    method: str | None
    unknowns: int | None
    gain_error_db: float | None
    second_opinion: dict[str, Any] | None
    warnings: list[str]
    diagnostics: tuple[Diagnostic, ...]
    impedances: Phasors

    def __init__(self, subject: Callable[[], _native.Antenna]) -> None:
        self._subject = subject
        self._json, self._figures = subject().report()
        keys = self.to_dict()
        vars(self).update(keys)
        self.diagnostics = tuple(Diagnostic(**own) for own in keys["diagnostics"])
        self.impedances = np.array([port["impedance_ohm"] for port in self.ports], float).ravel().view(np.complex128)

    def to_dict(self) -> dict[str, Any]:
        """The object that `poynting report --json` prints."""
        keys: dict[str, Any] = json.loads(self._json)
        return keys

    def write(self, path: _files.PathLike) -> None:
        """Writes the file that `poynting report -o` does: text (.txt), JSON (.json) or a web page (.html)."""
        extension = _files.format_of(path, ["txt", "json", "html"])
        if extension == "html":
            text = _native.report_file(self._subject())
        else:
            text = f"{self._json if extension == 'json' else self}\n"
        _files.write_whole(path, text.encode())

    def __repr__(self) -> str:
        return "\n".join(f"{label:<26}{value}" for label, value in self._figures)

    def _repr_html_(self) -> str:
        return _display.table("Report", self._figures, self.diagnostics)
