"""One ring's series, and its value at points."""

from dataclasses import dataclass

import numpy as np

from .._types import Complex, Real
from ._patches import patched
from ._powers import FADED, power_series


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
        if (total := patched(rising, falling, ratio, t, size, dropped)) is None:
            total = power_series(rising, t, size, dropped)
            if falling.size:
                total += power_series(falling, self.inner / z, self.inner / r, dropped)
        return total


def _raised(terms: Complex, power: int) -> Complex:
    """Multiply a series by a power of its variable."""
    return np.concatenate([np.zeros(power), terms]) if terms.size else terms
