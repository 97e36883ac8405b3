"""The profiles that the page offers, on a plate of radius 1."""

from collections.abc import Callable

import numpy as np

from hemilab._types import Real
from hemilab.plate import Profile

Curve = Callable[[Real], Real]

_KNOTS = 41  # of a random profile, so that more rings resolve the same curve


def shaped(shape: str, first: float, second: float, radius: float, seed: int) -> Curve:
    """Return a σ(r) between two values. ``radius`` is where a step is, or a cosine's first turn."""

    def cosine(r: Real) -> Real:
        # As two squares it stays positive at any contrast.
        return np.asarray(
            first * np.cos(np.pi / 2 * r / radius) ** 2 + second * np.sin(np.pi / 2 * r / radius) ** 2
        )

    def random(r: Real) -> Real:
        shares = np.random.default_rng(seed).random(_KNOTS)
        return np.asarray(second * (first / second) ** np.interp(r, np.linspace(0, 1, _KNOTS), shares))

    def step(r: Real) -> Real:
        return np.where(r < radius, first, second)

    return {"cosine": cosine, "random": random, "step": step}.get(shape, lambda r: np.full_like(r, second))


def stretched(profile: Profile) -> Curve:
    """Return a table's σ(r), with its last radius as the unit."""
    return lambda r: profile(r * profile.r[-1])
