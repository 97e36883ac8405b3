"""Permittivities at which no path works, and the nearby ones that stand in for them.

A stand-in has a little more loss. Three of them give the limit by a parabola, and its distance from the
straight line through two gives the error. The bodies here have three wedges.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from .._types import Array, Complex
from .body import Body
from .converge import MOST_MODES, RUNGS
from .path import LONGEST, dome_degrees, lay_path, waves

# Gives a body's least rim exponents, with Re t ≥ 0 and the smallest first.
Roots = Callable[[Body], Sequence[complex]]

_LEAST_EXPONENT = 40 / LONGEST  # a slower wave outlives the longest path
_LOSS_AT_MINUS_ONE = 2e-4


@dataclass(frozen=True, slots=True)
class StandIns:
    """Bodies whose weighted results give another body's."""

    bodies: tuple[Body, ...]
    weights: Complex
    error_weights: Complex
    ripple: float = 0.0  # how far unresolved resonances may move α, in units of Im α

    def combine(self, results: Sequence[tuple[Complex, float]]) -> tuple[Complex, float]:
        """Return the two moments and their error, from those of each stand-in."""
        if len(results) == 1:
            return results[0]
        values = np.array([value for value, _ in results])
        limit = self.weights @ values
        error = abs(self.weights) @ [error for _, error in results]
        return limit, error + (3 * abs(self.error_weights @ values) + self.ripple * abs(limit.imag)).max()


def is_resolved(body: Body, roots: Roots, most_modes: int = MOST_MODES) -> bool:
    """Tell whether a path of a bearable size holds all of a body's waves."""
    t = roots(body)
    return _LEAST_EXPONENT <= abs(t[0]) < math.inf and lay_path(waves(body, t), *RUNGS[1]).size <= most_modes


def damped(body: Body, roots: Roots, most_modes: int) -> Body:
    """Return the body with what loss it takes to damp the waves that a short path cannot hold."""
    lossy, loss = body, 5e-4
    while not is_resolved(lossy, roots, most_modes) and loss < 1:
        loss *= 2
        lossy = body.with_loss(loss)
    return lossy


def _extrapolation(bodies: list[Body], nodes: Array, target: complex, ripple: float = 0.0) -> StandIns:
    x = (nodes - target) / (nodes[0] - target)
    parabola = np.linalg.inv(np.vander(x, increasing=True))[0]
    line = np.append(np.linalg.inv(np.vander(x[:2], increasing=True))[0], 0)
    return StandIns(tuple(bodies), parabola.astype(complex), (parabola - line).astype(complex), ripple)


def _ripple(body: Body) -> float:
    """Bound the resonances of a wave that runs between rim and pole, as in a Fabry–Pérot cavity."""
    if -1 in body.eps[1:]:
        return 0.0
    losses = [math.pi * abs(degree.imag) for degree in dome_degrees(body) if degree.real > 2]
    # With no loss the peaks are unbounded, but 100 covers all but a hundredth of the permittivities.
    return max((2 / math.expm1(min(max(loss, 0.02), 50)) for loss in losses), default=0.0)


def stand_ins(wanted: Body, roots: Roots) -> StandIns:
    """Return what to solve for a body that has a rim."""
    t = roots(wanted)[0]
    if abs(t) < _LEAST_EXPONENT:
        # At a band edge α has a branch point in ε, but is smooth in t.
        loss = 1e-16
        while abs(roots(wanted.with_loss(loss))[0]) < 2 * _LEAST_EXPONENT:
            loss *= 2
        bodies = [wanted.with_loss(loss * factor) for factor in (1, 4, 9)]
        if is_resolved(bodies[0], roots, 2 * MOST_MODES):
            return _extrapolation(bodies, np.array([roots(other)[0] for other in bodies]), t)

    _, first, second = wanted.eps
    nearer, farther = sorted([abs(first + 1), abs(second + 1)])
    # α is smooth at ε = −1 out to the next singular point: the other medium at −1, or opposite to this one.
    smooth_loss = _LOSS_AT_MINUS_ONE * min(1, farther, abs(first + second))
    if nearer > 0.1 * smooth_loss and is_resolved(wanted, roots):
        return StandIns((wanted,), np.ones(1, complex), np.zeros(1, complex))
    loss = max(smooth_loss, min(nearer, 0.01), 1e-12)
    while not is_resolved(wanted.with_loss(loss), roots):
        loss *= 2
    factors = np.array([1, 1.5, 2])
    return _extrapolation(
        [wanted.with_loss(loss * factor) for factor in factors], factors, 0, _ripple(wanted)
    )
