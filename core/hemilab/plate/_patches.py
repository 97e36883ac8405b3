"""A long series at many points, as a short Taylor series in each patch of a polar grid.

A patch is about a tenth as wide as its distance from the series' nearest singularity, so that a dozen terms
do for hundreds. One FFT gives one Taylor coefficient for a whole band of patches.
"""

import math
from typing import NamedTuple

import numpy as np

from .._types import Complex, Index, Real
from ._powers import FADED, blocks

_BAND = 0.25  # a band's width, over its distance from the singularities
_MOST_ORDERS = 26  # which brings the worst series that can be, one that does not fall at all, to rounding
_MOST_PATCHES = 2**16
_FEWEST_TERMS = 32
_TERMS_A_PATCH = 150  # a patch costs as much as summing this many terms at one point
_SLACK = 1 - 1e-6  # keeps the last radius and the last angle inside the grid


class _Grid(NamedTuple):
    """Equal sectors, and bands that are equal in u = ln((r − low) / (high − r)).

    That narrows them towards ``low`` and ``high``, where the series stops converging.
    """

    low: float
    high: float
    start: float  # u of the first band's inner side
    step: float
    bands: int
    sectors: int

    def radius(self, band: Real) -> Real:
        """Return the radius at a distance from the start, in bands."""
        return self.high - (self.high - self.low) / (1 + np.exp(self.start + self.step * band))

    def patch(self, t: Complex, size: Real) -> Index:
        """Return the patch of each point. Sectors are counted from the negative real axis."""
        band = (np.log((size - self.low) / (self.high - size)) - self.start) * (1 / self.step)
        angle = np.arctan2(t.imag, t.real, dtype=np.float32)
        sector = angle * (_SLACK * self.sectors / math.tau) + self.sectors // 2
        return np.asarray(band.astype(np.intp) * self.sectors + sector.astype(np.intp))


def _grid(rising: int, falling: int, inner: float, size: Real) -> _Grid:
    """Lay a grid over the points' radii, for halves of a series that have these numbers of terms."""
    high = 1 + FADED / max(rising, _FEWEST_TERMS)
    low = inner / (1 + FADED / max(falling, _FEWEST_TERMS)) if falling else -4 * high
    start, end = (math.log((r - low) / (high - r)) for r in (size.min(), size.max()))
    span = (end - start) / _SLACK + 1e-6
    bands = math.ceil(span / _BAND)
    unit = 2 ** ((rising + falling).bit_length() - 3)  # gives a length that suits the FFT
    return _Grid(low, high, start, span / bands, bands, math.ceil((rising + falling) / unit) * unit)


def _taylor(
    rising: Complex, falling: Complex, inner: float, grid: _Grid, tolerance: float
) -> tuple[Complex, Complex]:
    """Return 1 / each patch's middle, and its coefficient of each power of t / middle − 1 that matters."""
    edges = grid.radius(np.arange(grid.bands + 1.0))
    middles, first = (edges[1:] + edges[:-1]) / 2, math.pi / grid.sectors
    reach = np.abs(edges[1:] / middles * np.exp(1j * first) - 1)

    # In the FFT's order: the powers from 0 upward, and then the negative ones up to −1.
    powers, coefficients = np.arange(grid.sectors), np.zeros(grid.sectors, complex)
    powers[len(rising) :] -= grid.sectors
    coefficients[: len(rising)] = rising
    exponents = np.outer(np.log(middles), powers)
    if falling.size:
        coefficients[-np.arange(len(falling))] += falling
        exponents[:, len(rising) :] = np.outer(np.log(middles / inner), powers[len(rising) :])
    scales = np.exp(np.maximum(exponents, -3 * FADED))  # since subnormal numbers are slow

    orders = np.arange(_MOST_ORDERS, dtype=float)[:, None]
    binomials = (powers + 1 - orders) / np.maximum(orders, 1)
    binomials[0] = 1
    for before, row in zip(binomials, binomials[1:], strict=False):
        row *= before
    bounds = (abs(binomials) @ (scales * abs(coefficients)).T * reach**orders).max(axis=1)
    kept = 1 + np.flatnonzero(bounds > tolerance).max(initial=0)

    coefficients *= np.exp(1j * first * powers) * (1 - 2 * (powers & 1))  # turned to the first sector
    table = binomials[:kept, None] * (scales * coefficients)
    inverse = np.outer(-1 / middles, np.exp(-1j * first * np.arange(1, 2 * grid.sectors, 2)))
    return inverse.ravel(), np.fft.ifft(table, norm="forward", out=table).reshape(kept, -1)


def patched(
    rising: Complex, falling: Complex, inner: float, t: Complex, size: Real, tolerance: float
) -> Complex | None:
    """Return Σ rising[n] tⁿ + falling[n] (inner / t)ⁿ, or None if summing it directly is quicker.

    ``size`` = |t| lies between ``inner`` and 1.
    """
    count = len(rising) + len(falling)
    if count < _FEWEST_TERMS or len(t) < 4 * _TERMS_A_PATCH:
        return None
    grid = _grid(len(rising), len(falling), inner, size)
    if grid.bands * grid.sectors > min(len(t) * count / _TERMS_A_PATCH, _MOST_PATCHES):
        return None
    inverse, table = _taylor(rising, falling, inner, grid, tolerance)
    values = np.empty_like(t)
    for block in blocks(len(t), 4):
        patch = grid.patch(t[block], size[block])
        offset = inverse.take(patch) * t[block] - 1
        # With "clip", take writes straight to its output.
        total, term = table[-1].take(patch, out=values[block], mode="clip"), np.empty_like(offset)
        for row in table[-2::-1]:
            total *= offset
            total += row.take(patch, out=term, mode="clip")
    return values
