"""The figures of a match and of a link in free space.

Their arguments broadcast, and gains are ratios, not decibels. NaN, which stands for a missing value, gives NaN.
"""

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Reals, common_shape, phasors, reals


def _figure(name: str, impedances: dict[str, ArrayLike], **others: ArrayLike) -> Reals:
    loads = {key: phasors(key, value) for key, value in impedances.items()}
    plain = {key: reals(key, value) for key, value in others.items()}
    shape = common_shape(**{key: value.shape for key, value in (*loads.items(), *plain.items())})
    columns = [*(part for load in loads.values() for part in (load.real, load.imag)), *plain.values()]
    rows = np.ascontiguousarray(np.stack([np.broadcast_to(column, shape) for column in columns], axis=-1))
    return _native.link_figure(name, rows, len(columns)).reshape(shape)[()]


def standing_wave_ratio(load: ArrayLike, reference: ArrayLike = 50.0) -> Reals:
    """The SWR of a load on a line, both in Ω."""
    return _figure("standing_wave_ratio", {"load": load}, reference=reference)


def mismatch_factor(load: ArrayLike, generator: ArrayLike = 50.0) -> Reals:
    """The share of a generator's available power that a load accepts. Both impedances are in Ω."""
    return _figure("mismatch_factor", {"load": load, "generator": generator})


def effective_area(frequency: ArrayLike, gain: ArrayLike) -> Reals:
    """The effective area Gλ²/4π, in m²."""
    return _figure("effective_area", {}, frequency=frequency, gain=gain)


def friis(frequency: ArrayLike, transmit_gain: ArrayLike, receive_gain: ArrayLike, distance: ArrayLike) -> Reals:
    """The received over the transmitted power, G₁G₂(λ/4πr)², of two matched antennas of one polarisation."""
    gains = {"transmit_gain": transmit_gain, "receive_gain": receive_gain}
    return _figure("friis", {}, frequency=frequency, **gains, distance=distance)


def field_strength(frequency: ArrayLike, power: ArrayLike, gain: ArrayLike, distance: ArrayLike) -> Reals:
    """The peak far field in V/m of an antenna that accepts a power, in watts."""
    return _figure("field_strength", {}, frequency=frequency, power=power, gain=gain, distance=distance)
