"""Sources that are made from arrays: currents, fields and patterns."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

from numpy.typing import ArrayLike, NDArray

from . import _files, _native
from ._arrays import Phasors, Reals, common_shape, kept, line, optional_real, phasors, reals, vectors
from ._built import Built
from ._errors import Error
from ._medium import FREE_SPACE, Medium, wave
from ._theorems import Wrapper


def _rows(**arrays: NDArray[Any]) -> dict[str, NDArray[Any]]:
    """Arrays of vectors, broadcast together, each as a copy of the shape (n, 3)."""
    shape = common_shape(**{name: vectors(name, array).shape for name, array in arrays.items()})
    return {name: kept(array, shape).reshape(-1, 3) for name, array in arrays.items()}


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Currents(Built):
    """Point currents at some `positions`, in metres. Their fields and patterns are summed by fast methods.

    `electric` has the moments I·dl in A·m, and `magnetic` any moments M·dl in V·m. All three have the shape (..., 3),
    and broadcast together. The attributes of the same names have the shape (n, 3).
    """

    frequency: float
    positions: Reals
    electric: Phasors
    magnetic: Phasors | None = None
    medium: Medium = FREE_SPACE

    def __init__(
        self,
        frequency: float,
        positions: ArrayLike,
        electric: ArrayLike,
        magnetic: ArrayLike | None = None,
        *,
        medium: Medium = FREE_SPACE,
    ) -> None:
        moments = {"electric": electric} | ({} if magnetic is None else {"magnetic": magnetic})
        rows = _rows(
            positions=reals("positions", positions), **{key: phasors(key, own) for key, own in moments.items()}
        )
        vars(self).update(rows, frequency=frequency, medium=medium)
        self._adopt(self._build())

    def _build(self) -> _native.Source:
        return _native.currents(wave(self.frequency, self.medium), self.positions, self.electric, self.magnetic)

    def write(self, path: _files.PathLike) -> None:
        """Writes a table of currents (.csv), which `load` and the command read."""
        _files.format_of(path, ["csv"])
        content, diagnostics = _native.currents_file(self._open(None))
        self._warn(diagnostics)
        _files.write_whole(path, content)


@dataclass(frozen=True, eq=False, repr=False, init=False)
class HuygensSurface(Built):
    """The source inside a closed surface, from E and H at some `points` on it. All three have the shape (..., 3).

    The points lie on the faces of a box along the axes, in any order. With the outward `normals`, and the `areas` in m²
    that the points stand for, the surface may have any shape. The report's `data_error` says how good the samples are.
    """

    frequency: float
    points: Reals
    e: Phasors
    h: Phasors
    normals: Reals | None = None
    areas: Reals | None = None
    medium: Medium = FREE_SPACE

    def __init__(
        self,
        frequency: float,
        points: ArrayLike,
        e: ArrayLike,
        h: ArrayLike,
        *,
        normals: ArrayLike | None = None,
        areas: ArrayLike | None = None,
        medium: Medium = FREE_SPACE,
    ) -> None:
        if (normals is None) != (areas is None):
            raise Error("a surface of any shape needs both `normals` and `areas`, and a box neither")
        arrays = {"points": reals("points", points), "e": phasors("e", e), "h": phasors("h", h)}
        if normals is not None:
            arrays |= {"normals": reals("normals", normals), "areas": reals("areas", areas)[..., None].repeat(3, -1)}
        rows = _rows(**arrays)
        if normals is not None:
            rows["areas"] = kept(rows["areas"][:, 0])
        vars(self).update(rows, frequency=frequency, medium=medium)
        self._adopt(self._build())

    def _build(self) -> _native.Source:
        patches = None if self.normals is None or self.areas is None else (self.normals, self.areas)
        return _native.surface(wave(self.frequency, self.medium), self.points, self.e, self.h, patches)


@dataclass(frozen=True, eq=False, repr=False, init=False)
class PlanarScan(Built):
    """The source behind a plane, from E at the `points` of an even grid on it. Both have the shape (..., 3).

    The plane is normal to x, y or z, and the antenna radiates towards its positive side. The part of E along the normal
    is not used. A warning states the cone within which the pattern holds.
    """

    frequency: float
    points: Reals
    e: Phasors
    medium: Medium = FREE_SPACE

    def __init__(self, frequency: float, points: ArrayLike, e: ArrayLike, *, medium: Medium = FREE_SPACE) -> None:
        vars(self).update(_rows(points=reals("points", points), e=phasors("e", e)), frequency=frequency, medium=medium)
        self._adopt(self._build())

    def _build(self) -> _native.Source:
        return _native.planar_scan(wave(self.frequency, self.medium), self.points, self.e)


@dataclass(frozen=True, eq=False, repr=False, init=False)
class SampledPattern(Built):
    """The source of a pattern that covers the whole sphere, as a sum of spherical waves. It has a near field too.

    `theta` and `phi` are lists of rising angles. `e_theta` and `e_phi` are the far field in volts, with a row for each
    θ.
    """

    frequency: float
    theta: Reals
    phi: Reals
    e_theta: Phasors
    e_phi: Phasors
    medium: Medium = FREE_SPACE

    def __init__(
        self,
        frequency: float,
        theta: ArrayLike,
        phi: ArrayLike,
        e_theta: ArrayLike,
        e_phi: ArrayLike,
        *,
        medium: Medium = FREE_SPACE,
    ) -> None:
        thetas, phis = kept(line("theta", theta)), kept(line("phi", phi))
        for name, values in (("e_theta", phasors("e_theta", e_theta)), ("e_phi", phasors("e_phi", e_phi))):
            if common_shape(grid=(len(thetas), len(phis)), **{name: values.shape}) != (len(thetas), len(phis)):
                raise Error(
                    f"`{name}` needs a row for each θ and a column for each φ, but has the shape {values.shape}"
                )
            vars(self)[name] = kept(values, (len(thetas), len(phis)))
        vars(self).update(frequency=frequency, theta=thetas, phi=phis, medium=medium)
        self._adopt(self._build())

    def _build(self) -> _native.Source:
        angles = self.theta.tolist(), self.phi.tolist()
        return _native.sampled_pattern(wave(self.frequency, self.medium), angles, self.e_theta, self.e_phi)


@dataclass(frozen=True, eq=False, repr=False)
class SphericalWaves(Wrapper):
    """A source as a sum of spherical waves, which give its fields to a `tolerance` outside a sphere round it."""

    _: KW_ONLY
    tolerance: float | None = None

    def _build(self) -> _native.Source:
        return _native.expansion(self.source._compiled(), optional_real("tolerance", self.tolerance))
