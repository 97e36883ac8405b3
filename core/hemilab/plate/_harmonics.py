"""The part of the potential that the images leave: whatever has crossed a whole ring, as a series in each.

Harmonic n is a pair of waves, rⁿ and r⁻ⁿ, that the rims reflect. Two sweeps find the reflections, and two
more carry all the sources' waves outward and inward. Only ratios of radii below 1 are raised to a power, and
a reflection R is kept as 1 + R and 1 − R, so nothing overflows or cancels at any contrast.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._interrupt import checkpoint
from .._types import Array, Complex, Index, Real
from ._powers import moments, power_series
from ._sources import Sources
from ._stack import EDGES, EPSILON, Stack, log_ratio

MOST_TERMS = 2**17  # in one ring
_MOST_IN_ALL = 2**21
_FADED = 34.0  # a wave that has fallen by exp(−34) is dropped


def _tolerance(inner: float, outer: float) -> float:
    """Return what a sum at many points may leave out. In a thin ring the two halves nearly cancel."""
    return 2e-13 * min(20 * (1 - inner / outer), 1)


@dataclass(frozen=True, slots=True, eq=False)
class Series:
    """Re Σ (rising[n−1] (z / outer)ⁿ + falling[n−1] (inner / z)ⁿ) / n, in one ring."""

    inner: float
    outer: float
    rising: Complex
    falling: Complex
    decay: float  # the coefficients fall at least as exp(−n decay)
    error: float  # a bound on the terms that are missing, and on rounding

    @property
    def is_whole(self) -> bool:
        """Whether the series has every term that matters."""
        return self.decay == np.inf or max(len(self.rising), len(self.falling)) >= _FADED / self.decay

    def value(self, z: Complex, r: Real) -> Complex:
        """Return the analytic function whose real part is the potential."""
        total = np.zeros_like(z)
        for terms, t, size in self._halves(z, r):
            total += t * power_series(
                terms / np.arange(1, len(terms) + 1), t, size, _tolerance(self.inner, self.outer)
            )
        return total

    def derivative(self, z: Complex, r: Real) -> Complex:
        """Return that function's derivative."""
        total = np.zeros_like(z)
        for terms, t, size in self._halves(z, r):
            slope = 1 / self.outer if terms is self.rising else t * t * (-1 / self.inner)
            total += slope * power_series(terms, t, size, _tolerance(self.inner, self.outer))
        return total

    def _halves(self, z: Complex, r: Real) -> Iterator[tuple[Complex, Complex, Real]]:
        if self.rising.size:
            yield self.rising, z * (1 / self.outer), r * (1 / self.outer)
        if self.falling.size:
            yield self.falling, self.inner / z, self.inner / r


class _Ring(NamedTuple):
    sigma: float
    across: Real  # (inner / outer)ⁿ
    rest: Real  # 1 − across²


class _Rim(NamedTuple):
    plus: Real  # 1 + R
    minus: Real  # 1 − R
    facing: Real  # 1 + R across²: the potential on the ring's other rim, for a unit wave that leaves it


def _decays(plate: Stack, sources: Sources) -> Real:
    """Return, for each ring, the shortest way in ln r from a source to it that crosses some whole ring."""
    bounds, widths = plate.bounds, np.r_[np.inf, plate.widths, np.inf]
    with np.errstate(divide="ignore"):
        log_bounds = np.log(bounds)
    decays = np.full(len(plate.sigma), np.inf)
    for ring, own in enumerate(sources.by_ring(plate)):
        if (r := sources.r[own]).size:
            gaps = log_ratio(np.r_[r[0], bounds[ring + 1]], np.r_[bounds[ring], r[-1]])
            crossing = min(gaps + np.minimum(widths[[ring, ring + 2]], widths[ring + 1]))
            direct = np.maximum(np.log(r[0]) - log_bounds[1:], log_bounds[:-1] - np.log(r[-1]))
            decays = np.minimum(decays, np.maximum(crossing, direct))
    return decays


def _counts(decays: Real, most: int) -> Index:
    needed = np.ceil(_FADED / decays)
    while np.minimum(needed, most).sum() > _MOST_IN_ALL:
        most = most * 7 // 8
    return np.asarray(np.minimum(needed, most), np.intp)


def _fit(values: Array, count: int, fill: float) -> Array:
    """Give one ring's harmonics to another, which may have more or fewer."""
    if len(values) >= count:
        return values[:count]
    return np.concatenate([values, np.full(count - len(values), fill)])


def _reflections(rings: Sequence[_Ring], first: float) -> list[_Rim]:
    """Return how each ring is reflected by all those before it, given the first one's reflection."""
    rims: list[_Rim] = []
    potential = current = np.empty(0)
    for index, (sigma, across, rest) in enumerate(rings):
        checkpoint()
        if index:
            own = sigma * _fit(potential, len(rest), 1)
            other = rings[index - 1].sigma * _fit(current, len(rest), 1)
            half_sum = (own + other) / 2
            plus, minus = own / half_sum, other / half_sum
        else:
            plus, minus = np.full(len(rest), 1 + first), np.full(len(rest), 1 - first)
        square = across * across
        potential, current = plus * square + rest, minus * square + rest
        rims.append(_Rim(plus, minus, potential))
    return rims


def _carry(
    rings: Sequence[_Ring],
    behind: Sequence[_Rim],
    ahead: Sequence[_Rim],
    backward: Sequence[Complex],
    forward: Sequence[Complex],
    through: Real,
) -> Iterator[tuple[Complex, Complex]]:
    """Carry waves one way, and yield what enters each ring and what its far rim returns, less the images.

    ``forward`` and ``backward`` are the waves of a ring's own sources, on the rims ahead and behind.
    """
    passed = imaged = np.empty(0, complex)
    for (_, across, rest), back, front, away, own, limit in zip(
        rings, behind, ahead, backward, forward, through, strict=True
    ):
        checkpoint()
        entering = _fit(passed, len(rest), 0) / front.facing
        arriving, returned = entering * across, np.zeros(len(rest), complex)
        entering -= _fit(imaged, len(rest), 0)
        if own.size:
            echoes = rest + across**2 * (back.plus * front.minus + back.minus * front.plus) / 2
            arriving += (own + (back.plus - 1) * across * away) / echoes
            returned -= (limit - 1) * own
        yield entering, returned + (front.plus - 1) * arriving
        passed, imaged = front.plus * arriving, limit * own


def _finish(inner: float, outer: float, rising: Complex, falling: Complex, decay: float) -> Series:
    """Estimate a series' error, and taper one that was cut short."""
    count, error = len(rising), 0.0
    if count:
        n = np.arange(1, count + 1)
        sizes = abs(rising) + abs(falling)
        error = 16 * EPSILON * (sizes / n).sum() + _tolerance(inner, outer) * (sizes / n).max()
        if count < _FADED / decay:
            # A smooth end confines the error to the sources' surroundings; a sharp one would ring all round.
            taper = np.exp(-_FADED * (n / count) ** 8)
            tail = sizes[count // 2 :].max() * np.log1p(1 / (count * decay))
            error += tail + (sizes * (1 - taper) / n).sum()
            rising, falling = rising * taper, falling * taper
    none = np.empty(0, complex)
    return Series(
        inner, outer, rising if outer < np.inf else none, falling.conj() if inner else none, decay, error
    )


def series(plate: Stack, sources: Sources, most: int) -> tuple[Series, ...]:
    """Return each ring's series, with as many terms as that ring needs, up to ``most``."""
    decays, bounds, strengths = _decays(plate, sources), plate.bounds.tolist(), sources.strengths(plate)
    rings, ingoing, outgoing = [], [], []
    for index, (count, width, own) in enumerate(
        zip(_counts(decays, most).tolist(), plate.widths, sources.by_ring(plate), strict=True)
    ):
        exponent = -width * np.arange(1, count + 1)
        rings.append(_Ring(plate.sigma[index], np.exp(exponent), -np.expm1(2 * exponent)))
        z, none = sources.z[own], np.empty(0, complex)
        ingoing.append(moments(strengths[own], bounds[index] / z, count) if z.size else none)
        outgoing.append(
            moments(strengths[own], z.conj() * (1 / bounds[index + 1]), count) if z.size else none
        )

    inner, outer = _reflections(rings, 0), _reflections(rings[::-1], EDGES[plate.edge])[::-1]
    through_inner, through_outer = plate.transmissions()
    outward = _carry(rings, inner, outer, ingoing, outgoing, through_outer)
    inward = list(
        _carry(rings[::-1], outer[::-1], inner[::-1], outgoing[::-1], ingoing[::-1], through_inner[::-1])
    )
    found = []
    for index, (from_inside, off_outer) in enumerate(outward):
        from_outside, off_inner = inward.pop()
        rising, falling = from_outside + off_outer, from_inside + off_inner
        found.append(_finish(bounds[index], bounds[index + 1], rising, falling, float(decays[index])))
    return tuple(found)
