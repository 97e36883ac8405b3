"""Sums over many powers. Writing tⁿ as t^(km) t^j turns them into products of small matrices."""

import math
from collections.abc import Iterator

import numpy as np

from .._interrupt import checkpoint
from .._types import Complex, Real

_BLOCK = 2**15  # numbers in a temporary array, so that it stays in the processor's cache
_FEW = 8000  # products, which take less time than setting up the matrices


def blocks(count: int, width: int) -> Iterator[slice]:
    """Cut ``count`` items, which each need ``width`` numbers, into runs that bound the memory."""
    step = max(_BLOCK // max(width, 1), 16)
    for start in range(0, count if width else 0, step):
        checkpoint()
        yield slice(start, start + step)


def _powers(t: Complex, count: int) -> Complex:
    """Return rows of t⁰ to t^(count − 1)."""
    rows, known = np.empty((count, len(t)), complex), 1
    rows[0] = 1
    while known < count:
        np.multiply(rows[: min(known, count - known)], t, out=rows[known : 2 * known])
        t, known = t * t, 2 * known
    return rows


def _split_powers(t: Complex, side: int) -> tuple[Complex, Complex]:
    low = _powers(t, side)
    return low, _powers(low[-1] * t, side)


def polynomial(coefficients: Complex, t: Complex) -> Complex:
    """Return Σ cₙ tⁿ, from n = 0, at each t."""
    if len(t) * len(coefficients) < _FEW:
        return np.asarray(np.vander(t, len(coefficients), increasing=True) @ coefficients, complex)
    side = math.isqrt(len(coefficients) - 1) + 1
    square = np.zeros((side, side), complex)
    square.ravel()[: len(coefficients)] = coefficients
    values = np.empty_like(t)
    for block in blocks(len(t), side):
        low, high = _split_powers(t[block], side)
        high *= square @ low
        values[block] = high.sum(axis=0)
    return values


def moments(weights: Real, t: Complex, count: int) -> Complex:
    """Return Σ weight tⁿ, for each n from 1 to ``count``."""
    side = math.isqrt(count) + 1
    square = np.zeros((side, side), complex)
    for block in blocks(len(t), side):
        low, high = _split_powers(t[block], side)
        square += (high * weights[block]) @ low.T
    return square.ravel()[1 : count + 1]
