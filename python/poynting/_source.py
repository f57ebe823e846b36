"""What every source can do."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from . import _diagnostics, _display, _native
from ._arrays import MOST_ROWS, Phasors, Reals, common_shape, doubt_degrees, optional_real, reals, vectors
from ._cluster import shared_fields
from ._diagnostics import Diagnostic
from ._errors import Error
from ._medium import Medium
from ._pattern import Pattern
from ._report import Report

if TYPE_CHECKING:
    from distributed import Client

    from ._sampled import Currents


class Source(ABC):
    """Anything that radiates at one `frequency`, in hertz. It cannot be changed once it is made.

    Each method takes a `tolerance`: the relative error that its result may have, 1e-9 by default.
    """

    frequency: float

    # The diagnostics that were raised as warnings when it was made. Results do not raise those again.
    _told: tuple[Diagnostic, ...]

    @abstractmethod
    def _open(self, tolerance: float | None) -> _native.Antenna:
        """The compiled object that has its results."""

    @abstractmethod
    def _compiled(self) -> _native.Source:
        """The compiled source, for a theorem."""

    @abstractmethod
    def _arguments(self) -> Iterable[tuple[str, object]]:
        """What it was made from, for showing it."""

    def _subject(self, tolerance: float | None) -> _native.Antenna:
        return self._open(optional_real("tolerance", tolerance))

    def _warn(self, diagnostics: str) -> None:
        _diagnostics.warn(_diagnostics.parse(diagnostics), self._told)

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """Every reason not to trust its currents. A deck is solved for this, if it has not been yet."""
        return _diagnostics.parse(self._open(None).solve())

    def fields(
        self, points: ArrayLike, *, tolerance: float | None = None, client: Client | None = None
    ) -> tuple[Phasors, Phasors]:
        """E in V/m and H in A/m at some points, in metres. All three have the shape (..., 3).

        A point on a current, or in the soil under an antenna, has no field. That is an error if it is the only point.
        Among others it gets NaN, with a warning. With a Dask `client`, the cluster's workers share the points.
        """
        places, subject = vectors("points", reals("points", points)), self._subject(tolerance)
        if client is None:
            e, h, diagnostics = subject.fields(places)
            self._warn(diagnostics)
        else:
            e, h, found = shared_fields(client, partial(self._subject, tolerance), places.reshape(-1, 3))
            _diagnostics.warn(found, self._told)
        return e.reshape(places.shape), h.reshape(places.shape)

    def far_field(self, theta: ArrayLike, phi: ArrayLike, *, tolerance: float | None = None) -> tuple[Phasors, Phasors]:
        """The θ and φ components of r·exp(+jkr)·E, in volts, in the directions to which the angles broadcast.

        θ is measured from +z, and φ from +x towards +y. A grid, such as `theta[:, None], phi` or the result of
        `numpy.meshgrid`, is quicker than as many scattered directions.
        """
        if len({dimensions for own in (theta, phi) if (dimensions := getattr(own, "dims", ()))}) > 1:
            raise Error("angles broadcast by their shapes, not by their names; pass them through xarray.broadcast")
        angles, subject = (reals("theta", theta), reals("phi", phi)), self._subject(tolerance)
        shape = common_shape(theta=angles[0].shape, phi=angles[1].shape)
        if math.prod(shape) > MOST_ROWS:
            raise Error(f"the angles broadcast to {shape}, which is past the limit of {MOST_ROWS:,} directions")
        if 0 in shape:
            return np.empty(shape, complex), np.empty(shape, complex)
        thetas, phis = (_without_repeats(np.broadcast_to(own, shape)) for own in angles)
        doubt_degrees(thetas, phis)
        if all(1 in counts for counts in zip(thetas.shape, phis.shape, strict=True)):
            e_theta, e_phi, diagnostics = _native.far_field_grid(subject, thetas.ravel(), phis.ravel())
            rows, columns = (np.arange(own.size).reshape(own.shape) for own in (thetas, phis))
            order = rows * phis.size + columns
        else:
            thetas, phis = np.broadcast_arrays(thetas, phis)
            e_theta, e_phi, diagnostics = _native.far_field(subject, thetas.ravel(), phis.ravel())
            order = np.arange(thetas.size).reshape(thetas.shape)
        self._warn(diagnostics)
        order = np.broadcast_to(order, shape)
        return e_theta.take(order), e_phi.take(order)

    def pattern(
        self,
        theta: ArrayLike | None = None,
        phi: ArrayLike | None = None,
        *,
        columns: Sequence[str] = (),
        tolerance: float | None = None,
    ) -> Pattern:
        """The far field, the gain and the polarisation at each θ and every φ, by default in steps of a degree.

        `columns` names gains in one polarisation that are wanted too: "gain_theta_dbi" and "gain_phi_dbi",
        "gain_right_dbi" and "gain_left_dbi", or "gain_co_dbi" and "gain_cross_dbi".
        """
        pattern = Pattern(partial(self._subject, tolerance), theta, phi, columns)
        _diagnostics.warn(pattern.diagnostics, self._told)
        return pattern

    def report(self, *, tolerance: float | None = None) -> Report:
        """Every figure: power, gain, beamwidths, impedances and the rest."""
        report = Report(partial(self._subject, tolerance))
        _diagnostics.warn(report.diagnostics, self._told)
        return report

    def currents(self, *, tolerance: float | None = None) -> Currents:
        """Its currents as point elements, without any ground. They have the same far field."""
        # Currents are a kind of source, so their module needs this one first.
        from ._sampled import Currents

        (positions, electric, magnetic), constants, diagnostics = self._subject(tolerance).currents()
        self._warn(diagnostics)
        medium = Medium(
            relative_permittivity=constants[0], relative_permeability=constants[1], conductivity=constants[2]
        )
        return Currents(
            self.frequency,
            positions.reshape(-1, 3),
            electric.reshape(-1, 3),
            magnetic.reshape(-1, 3) if magnetic.any() else None,
            medium=medium,
        )

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a source cannot be changed; make a new one with another `{name}`")

    def __repr__(self) -> str:
        return _display.call(type(self).__name__, self._arguments())

    def _repr_html_(self) -> str:
        rows = [(name, _display.brief(value)) for name, value in self._arguments()]
        return _display.table(type(self).__name__, rows, self._told)


def _without_repeats(angles: Reals) -> Reals:
    """The array with a length of one along each axis along which it does not change."""
    for axis in range(angles.ndim):
        first = angles[(slice(None),) * axis + (slice(1),)]
        if angles.strides[axis] == 0 or (angles == first).all():
            angles = first
    return angles


def checked(name: str, source: Source) -> Source:
    if not isinstance(source, Source):
        advice = "; make a poynting.FunctionSource of a function" if callable(source) else ""
        raise TypeError(f"`{name}` must be a source, not {source!r:.60}{advice}")
    return source
