"""The harmonic n = 0: the potential's mean on each circle, which the current inside that circle sets."""

from dataclasses import dataclass

import numpy as np

from .._types import Real
from ._sources import Sources
from ._stack import EPSILON, Stack, log_ratio


@dataclass(frozen=True, slots=True, eq=False)
class Mean:
    """Up to each of ``ends``, and past the last, the mean is level + fine + slope ln(end / r)."""

    ends: Real
    slope: Real
    level: Real
    fine: Real  # what rounding took from the level

    def parts(self, r: Real) -> tuple[Real, Real]:
        """Return the mean as a level and a rest, so that a voltage can cancel a large level exactly."""
        piece = np.searchsorted(self.ends, r)
        end = np.minimum(piece, len(self.ends) - 1)
        rise = self.slope[piece] * np.log(self.ends[end] / np.where(r > 0, r, 1))
        return self.level[end], self.fine[end] + rise

    def field(self, r: Real) -> Real:
        """Return the mean of E_r / r."""
        return np.asarray(self.slope[np.searchsorted(self.ends, r)] / np.where(r > 0, r, 1) ** 2)


def mean(plate: Stack, sources: Sources) -> Mean:
    """Integrate Ohm's law inward. Outside all sources the mean is −slope ln(r / last radius)."""
    gauge = plate.radii[-1] if plate.radii.size else 1.0
    ends = np.unique(np.concatenate([plate.radii, sources.r[sources.r > 0], [gauge]]))
    # Summing the currents first lets a source and a sink cancel before a poor conductor magnifies them.
    enclosed, sizes = (np.cumsum(np.r_[0, each]) for each in (sources.current, abs(sources.current)))
    enclosed[abs(enclosed) < 64 * EPSILON * sizes] = 0
    inside = np.searchsorted(sources.r, np.r_[0, ends], side="right")
    sigma = np.append(plate.sigma[plate.ring(ends)], plate.sigma[-1])
    slope = enclosed[inside] / (2 * np.pi * plate.thickness * sigma)

    steps = (slope[1:] * np.append(log_ratio(ends[1:], ends[:-1]), np.log(gauge / ends[-1])))[::-1]
    level = np.cumsum(steps)
    # Knuth's two-sum gives the rounding error of each addition.
    before = np.r_[0, level[:-1]]
    added = level - before
    fine = np.cumsum((before - (level - added)) + (steps - added))
    return Mean(ends, slope, level[::-1], fine[::-1])
