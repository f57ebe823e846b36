"""Antenna fields, patterns and figures, proved against Maxwell's equations.

All units are SI, and angles are in radians. Phasors hold peak values, and vary as exp(+jωt).

>>> import poynting
>>> round(poynting.Dipole(frequency=299_792_458, length=0.5).report().gain_dbi, 2)
2.15

`load` opens a deck, a scene, a table or a pattern. It and every class of antenna give a `Source`, which has fields, a
pattern and a report. `audit` checks a source, and `study` runs a deck over many values of its symbols.
"""

from . import _native, openems
from ._antenna import Antenna, Segments, Sensitivities, load
from ._audit import Audit, Check, audit, audit_grid, audit_staggered
from ._canonical import (
    CircularAperture,
    Dipole,
    HertzianDipole,
    Loop,
    MagneticDipole,
    Monopole,
    Polyline,
    RectangularAperture,
    ShortDipole,
    SmallLoop,
)
from ._diagnostics import Diagnostic, PoyntingWarning
from ._errors import Error, MissingFileError, NotConvergedError, ReadError
from ._figures import effective_area, field_strength, friis, mismatch_factor, standing_wave_ratio
from ._function import FunctionSource
from ._medium import Medium
from ._optimum import Optimum, SearchInterrupted
from ._parts import Ground, Load, Network, WireCurve
from ._pattern import Pattern
from ._report import Report
from ._sampled import Currents, HuygensSurface, PlanarScan, SampledPattern, SphericalWaves
from ._source import Source
from ._study import Sample, study
from ._sweep import Sweep
from ._theorems import Array, Dual, GridArray, Image, InSoil, OverSoil, Placed, Scaled, Superposition
from ._threads import threads
from ._wires import Model, Span, WireLayout

__version__: str = _native.VERSION

__all__ = [
    "Antenna",
    "Array",
    "Audit",
    "Check",
    "CircularAperture",
    "Currents",
    "Diagnostic",
    "Dipole",
    "Dual",
    "Error",
    "FunctionSource",
    "GridArray",
    "Ground",
    "HertzianDipole",
    "HuygensSurface",
    "Image",
    "InSoil",
    "Load",
    "Loop",
    "MagneticDipole",
    "Medium",
    "MissingFileError",
    "Model",
    "Monopole",
    "Network",
    "NotConvergedError",
    "Optimum",
    "OverSoil",
    "Pattern",
    "Placed",
    "PlanarScan",
    "Polyline",
    "PoyntingWarning",
    "ReadError",
    "RectangularAperture",
    "Report",
    "Sample",
    "SampledPattern",
    "Scaled",
    "SearchInterrupted",
    "Segments",
    "Sensitivities",
    "ShortDipole",
    "SmallLoop",
    "Source",
    "Span",
    "SphericalWaves",
    "Superposition",
    "Sweep",
    "WireCurve",
    "WireLayout",
    "audit",
    "audit_grid",
    "audit_staggered",
    "effective_area",
    "field_strength",
    "friis",
    "load",
    "mismatch_factor",
    "openems",
    "standing_wave_ratio",
    "study",
    "threads",
]
