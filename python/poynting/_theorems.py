"""Sources that are made from others: duality, images, soil, placement, sums and arrays."""

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _medium, _native
from ._arrays import (
    common_shape,
    kept,
    optional_direction,
    optional_real,
    phasor,
    phasors,
    reals,
    triple,
    vectors,
    whole,
)
from ._built import Built
from ._errors import Error
from ._medium import Medium
from ._source import Source, checked


@dataclass(frozen=True, eq=False, repr=False)
class Wrapper(Built):
    """A source that is made from one other."""

    source: Source

    def __post_init__(self) -> None:
        vars(self).update(frequency=checked("source", self.source).frequency)
        super().__post_init__()

    def _parts(self) -> Iterable[Source]:
        return (self.source,)


@dataclass(frozen=True, eq=False, repr=False)
class Dual(Wrapper):
    """The dual of a source, in the same medium: E′ = −ηH and H′ = E/η."""

    def _build(self) -> _native.Source:
        return _native.dual(self.source._compiled())


@dataclass(frozen=True, eq=False, repr=False)
class Scaled(Wrapper):
    """A source whose currents are multiplied by a complex `factor`."""

    factor: complex

    def _build(self) -> _native.Source:
        return _native.scaled(self.source._compiled(), phasor("factor", self.factor))


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Placed(Wrapper):
    """A source that is turned and then moved.

    Its +z goes to `axis`, its +x to `x_axis`, and its origin to `position`. A source with a ground can only slide and
    turn on that, so place it first.
    """

    position: ArrayLike = (0, 0, 0)
    axis: ArrayLike = (0, 0, 1)
    x_axis: ArrayLike | None = None

    def _build(self) -> _native.Source:
        x_axis = None if self.x_axis is None else triple("x_axis", self.x_axis)
        position, axis = triple("position", self.position), triple("axis", self.axis)
        return _native.placed(self.source._compiled(), position, axis, x_axis)


@dataclass(frozen=True, eq=False, repr=False)
class Image(Wrapper):
    """A source in front of a perfect conductor: the ground z = 0, unless a `point` and a `normal` give another."""

    wall: Literal["electric", "magnetic"] = "electric"
    _: KW_ONLY
    point: ArrayLike = (0, 0, 0)
    normal: ArrayLike = (0, 0, 1)

    def _build(self) -> _native.Source:
        point, normal = triple("point", self.point), triple("normal", self.normal)
        return _native.image(self.source._compiled(), self.wall, point, normal)


@dataclass(frozen=True, eq=False, repr=False)
class OverSoil(Wrapper):
    """A source above a `soil` that fills z < 0, by Sommerfeld's exact solution. Its currents stay as they are."""

    soil: Medium

    def _build(self) -> _native.Source:
        return _native.soil(self.source._compiled(), _medium.checked("soil", self.soil), False)


@dataclass(frozen=True, eq=False, repr=False)
class InSoil(Wrapper):
    """The same for a source that lies in the soil, wholly or in part. It has fields on both sides of the surface."""

    soil: Medium

    def _build(self) -> _native.Source:
        return _native.soil(self.source._compiled(), _medium.checked("soil", self.soil), True)


@dataclass(frozen=True, eq=False, repr=False)
class Superposition(Built):
    """Some `sources` of one frequency and medium, radiating together. Their currents stay as they are."""

    sources: Sequence[Source]

    def __post_init__(self) -> None:
        if isinstance(self.sources, Source):
            raise TypeError("`sources` must be a list of sources")
        sources = tuple(checked("sources", source) for source in self.sources)
        if not sources:
            raise Error("there are no sources; give at least one")
        vars(self).update(sources=sources, frequency=sources[0].frequency)
        super().__post_init__()

    def _parts(self) -> Iterable[Source]:
        return self.sources

    def _build(self) -> _native.Source:
        return _native.superposition([source._compiled() for source in self.sources])


@dataclass(frozen=True, eq=False, repr=False)
class Array(Wrapper):
    """Copies of a source at any `offsets`, of the shape (..., 3), with complex `weights` that broadcast to them.

    `steer` is the θ and the φ of a direction in which the copies are then put in phase.
    """

    offsets: ArrayLike
    weights: ArrayLike = 1
    _: KW_ONLY
    steer: ArrayLike | None = None

    def _build(self) -> _native.Source:
        offsets, weights = vectors("offsets", reals("offsets", self.offsets)), phasors("weights", self.weights)
        shape = offsets.shape[:-1]
        if not shape or common_shape(offsets=shape, weights=weights.shape) != shape:
            needs = "`offsets` needs a row of x, y and z for each copy, and `weights` at most a value for each"
            raise Error(f"{needs}; they have the shapes {offsets.shape} and {weights.shape}")
        steer = optional_direction("steer", self.steer)
        return _native.array(self.source._compiled(), offsets, kept(weights, shape), steer)


@dataclass(frozen=True, eq=False, repr=False)
class GridArray(Wrapper):
    """Copies of a source on a grid that is centred on it, with a `count` and a `spacing` along each of x, y and z.

    The `taper` lowers the currents towards the edges. Chebyshev's and Taylor's need the negative `sidelobe_db`, and
    Taylor's takes `n_bar`, 4 by default. `steer` is the θ and the φ of the beam. A grating lobe gives a warning.
    """

    count: Sequence[int]
    spacing: ArrayLike
    _: KW_ONLY
    taper: Literal["uniform", "binomial", "chebyshev", "taylor"] = "uniform"
    sidelobe_db: float | None = None
    n_bar: int | None = None
    steer: ArrayLike | None = None

    def _build(self) -> _native.Source:
        if np.shape(self.count) != (3,):
            raise Error(f"`count` must be three numbers, for x, y and z, such as (8, 1, 1); not {self.count!r:.60}")
        counts, spacing = [whole("count", count, 1) for count in self.count], triple("spacing", self.spacing)
        n_bar = None if self.n_bar is None else whole("n_bar", self.n_bar)
        taper = self.taper, optional_real("sidelobe_db", self.sidelobe_db), n_bar
        steer = optional_direction("steer", self.steer)
        return _native.grid_array(self.source._compiled(), counts, spacing, taper, steer)
