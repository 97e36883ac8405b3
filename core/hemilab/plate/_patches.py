"""A long series at many points, as a short Taylor series in each patch of a polar grid.

A patch is about a tenth as wide as its distance from the series' nearest singularity, so that a dozen terms
do for hundreds. One FFT gives one Taylor coefficient for a whole band of patches.
"""

import numpy as np

from .._types import Complex, Real
from ._powers import FADED, blocks, rank

_BAND = 0.16  # a band's width, over its distance from the nearest singularity
_MOST_ORDERS = 32
_MOST_PATCHES = 2**16
_FEWEST_TERMS = 32
_TERMS_A_PATCH = 150  # a patch costs as much as summing this many terms at one point


def _band_edges(low: float, high: float, inner: float, clearance: float) -> Real:
    """Cut the radii from ``low`` to ``high``, given how far beyond ``inner`` and 1 the series converges."""
    edges = [low]
    while len(edges) == 1 or edges[-1] < high:
        r = edges[-1]
        outward = (1 + clearance - r) / (1 + _BAND)
        edges.append(r + _BAND * (min(outward, r - inner / (1 + clearance)) if inner else outward))
    return np.array(edges)


def patched(
    rising: Complex, falling: Complex, inner: float, t: Complex, size: Real, tolerance: float
) -> Complex | None:
    """Return Σ rising[n] tⁿ + falling[n] (inner / t)ⁿ, or None if summing it directly is quicker.

    ``size`` = |t| lies between ``inner`` and 1, and the tolerance is relative to the largest coefficient.
    """
    count = max(len(rising), len(falling))
    if count < _FEWEST_TERMS or len(t) < 4 * _TERMS_A_PATCH:
        return None
    edges = _band_edges(size.min(), size.max(), inner if falling.size else 0, FADED / count)
    step = 2 ** (count.bit_length() - 4)
    sectors = -(-count // step) * step  # a length that suits the FFT
    if sectors * len(edges) > min(len(t) * count / _TERMS_A_PATCH, _MOST_PATCHES):
        return None
    middles = (edges[1:] + edges[:-1]) / 2
    reach = np.abs(edges[1:] / middles * np.exp(1j * np.pi / sectors) - 1)
    table = _taylor(rising, falling, inner, middles, reach, sectors, tolerance)
    turns = np.exp(-2j * np.pi / sectors * np.arange(sectors))
    inverse = np.outer(1 / middles, turns).ravel()

    values = np.empty_like(t)
    for block in blocks(len(t), 6):
        patch = np.rint(np.angle(t[block]) * (sectors / (2 * np.pi))).astype(np.intp)
        patch += sectors * (patch < 0)
        patch += sectors * rank(edges[1:-1], size[block]).astype(np.intp)
        offset = inverse.take(patch) * t[block] - 1
        total, term = table[-1].take(patch, out=values[block], mode="clip"), np.empty_like(offset)
        for row in table[-2::-1]:
            total *= offset
            total += row.take(patch, out=term, mode="clip")
    return values


def _taylor(
    rising: Complex,
    falling: Complex,
    inner: float,
    middles: Real,
    reach: Real,
    sectors: int,
    tolerance: float,
) -> Complex:
    """Return each patch's coefficient of each power of t / middle − 1 that matters within ``reach``."""
    up, down = np.arange(len(rising)), np.arange(len(falling))
    exponents = np.outer(np.log(middles), up)
    if falling.size:
        exponents = np.hstack([exponents, np.outer(np.log(inner / middles), down)])
    coefficients, powers = np.concatenate([rising, falling]), np.concatenate([up, -down])
    scales = np.exp(exponents, out=np.zeros_like(exponents), where=exponents > -3 * FADED)
    binomials = np.ones((_MOST_ORDERS, len(powers)))
    orders = np.arange(_MOST_ORDERS, dtype=float)[:, None]
    np.cumprod((powers - orders[:-1]) / orders[1:], axis=0, out=binomials[1:])
    bounds = (abs(binomials) @ (scales * abs(coefficients)).T * reach**orders).max(axis=1)
    kept = 1 + np.flatnonzero(bounds > tolerance * abs(coefficients).max()).max(initial=0)

    waves = scales * coefficients
    table = np.zeros((kept, len(middles), sectors), complex)
    np.multiply(binomials[:kept, None, : len(up)], waves[:, : len(up)], out=table[..., : len(up)])
    if falling.size:
        table[0, :, 0] += falling[0]
        table[..., : -len(down) : -1] += binomials[:kept, None, len(up) + 1 :] * waves[:, len(up) + 1 :]
    return np.fft.ifft(table, norm="forward", out=table).reshape(kept, -1)
