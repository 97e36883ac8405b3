"""A conductivity that varies with radius, and the rings that stand for it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._types import Real
from ._spread import sampled
from ._stack import one_size, size


@dataclass(frozen=True, slots=True, eq=False)
class Profile:
    """A table of σ in S/m against r in metres. Call it for σ(r): linear between rows, level beyond them."""

    r: Real
    sigma: Real

    def __call__(self, r: ArrayLike) -> Real:
        return np.asarray(np.interp(_checks.real("r", r, 0), self.r, self.sigma))


def profile_rings(profile: Callable[[Real], ArrayLike], radius: float, count: int) -> tuple[Real, Real]:
    """Cut σ = ``profile(r)`` into ``count`` rings of equal width, and return their radii and their σ.

    Each ring takes the mean of the values at its two rims.

    >>> profile_rings(lambda r: 1 + r, 2, 2)
    (array([1., 2.]), array([1.5, 2.5]))
    """
    count = _checks.whole("count", count, 1, 100_000)
    bounds = one_size("radius", radius) * (np.arange(count + 1) / count)
    ends = size("profile", sampled("profile", profile, bounds.copy()))
    return bounds[1:], (ends[1:] + ends[:-1]) / 2
