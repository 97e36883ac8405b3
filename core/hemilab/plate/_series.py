"""One ring's series, and its value at points."""

from dataclasses import dataclass

import numpy as np

from .._types import Complex, Real
from ._patches import patched
from ._powers import FADED, power_series

_MANY = 200  # points, which repay dropping the last terms


def tolerance(inner: float, outer: float) -> float:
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
        return self.decay == np.inf or max(len(self.rising), len(self.falling)) >= FADED / self.decay

    def value(self, z: Complex, r: Real) -> Complex:
        """Return the analytic function whose real part is the potential."""
        rising, falling = (
            _raised(terms / np.arange(1, len(terms) + 1), 1) for terms in (self.rising, self.falling)
        )
        return self._sum(rising, falling, z, r)

    def derivative(self, z: Complex, r: Real) -> Complex:
        """Return that function's derivative."""
        return self._sum(self.rising / self.outer, _raised(self.falling / -self.inner, 2), z, r)

    def _sum(self, rising: Complex, falling: Complex, z: Complex, r: Real) -> Complex:
        """Return Σ rising[n] (z / outer)ⁿ + falling[n] (inner / z)ⁿ, from n = 0."""
        if not (rising.size or falling.size):
            return np.zeros_like(z)
        ratio, dropped = self.inner / self.outer, tolerance(self.inner, self.outer)
        if rising.size:
            t, size = z * (1 / self.outer), r * (1 / self.outer)
        else:  # the outside of an open plate is a disc in 1 / z
            t, size, rising, falling = self.inner / z, self.inner / r, falling, rising
        least = dropped * max(abs(rising).max(), abs(falling).max(initial=0))
        if len(z) > _MANY:
            rising, falling = _trimmed(rising, least / 4), _trimmed(falling, least / 4)
        if (total := patched(rising, falling, ratio, t, size, least / 2)) is None:
            total = power_series(rising, t, size, dropped)
            if falling.size:
                total += power_series(falling, self.inner / z, self.inner / r, dropped)
        return total


def _trimmed(terms: Complex, least: float) -> Complex:
    """Drop the last terms, as long as their sizes add up to less than ``least``. One stays."""
    return terms[: len(terms) - np.searchsorted(abs(terms[:0:-1]).cumsum(), least)]


def _raised(terms: Complex, power: int) -> Complex:
    """Multiply a series by a power of its variable."""
    return np.concatenate([np.zeros(power), terms]) if terms.size else terms
