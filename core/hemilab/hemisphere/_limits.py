"""Permittivities at which no path works, and the nearby ones that stand in for them.

A stand-in has a little more loss. Three of them give the limit by a parabola, and its distance from the
straight line through two gives the error.
"""

import math
from dataclasses import dataclass

import numpy as np

from .._types import Array, Complex
from .._wedge.body import Body, Shape
from .._wedge.converge import MOST_MODES, is_affordable
from .._wedge.path import LONGEST, dome_degrees
from ._rim import one_exponent

SHAPE = Shape(faces=(-math.pi / 2, math.pi / 2, math.pi), inside=(False, True, True))
UPPER = 1  # the wedge of ε₁
VOLUME = 2 * math.pi / 3

_LEAST_EXPONENT = 40 / LONGEST  # a slower wave outlives the longest path
_LOSS_AT_MINUS_ONE = 2e-4


@dataclass(frozen=True, slots=True)
class StandIns:
    """Bodies whose weighted results give another body's."""

    bodies: tuple[Body, ...]
    weights: Complex
    error_weights: Complex
    ripple: float = 0.0  # how far unresolved resonances may move α, in units of Im α


def body(eps1: complex, eps2: complex) -> Body:
    """Return the double hemisphere as wedges."""
    return Body(SHAPE, (1, eps1, eps2))


def roots(of: Body) -> tuple[complex, complex]:
    """Return the two least rim exponents. The others are these plus 2, 4, …"""
    t = one_exponent(of.eps[1], of.eps[2])
    return t, 2 - t


def opposition(eps1: complex, eps2: complex) -> float | None:
    """If ε₁ = −ε₂ as far as α can tell, return the error of saying so."""
    distance = abs(eps1 + eps2) / min(abs(eps1) + abs(eps2), 1)
    if distance > 1e-10:
        return None
    return 20 * distance * math.log(distance) ** 2 if distance else 0.0


def with_loss(of: Body, loss: float) -> Body:
    """Add a loss to each half in proportion to its permittivity."""
    return body(*(eps + 1j * loss * abs(eps) for eps in of.eps[1:]))


def is_resolved(of: Body, most_modes: int = MOST_MODES) -> bool:
    """Tell whether a path of a bearable size holds all of a body's waves."""
    t = roots(of)
    return _LEAST_EXPONENT <= abs(t[0]) < math.inf and is_affordable(of, t, most_modes)


def _extrapolation(bodies: list[Body], nodes: Array, target: complex, ripple: float = 0.0) -> StandIns:
    x = (nodes - target) / (nodes[0] - target)
    parabola = np.linalg.inv(np.vander(x, increasing=True))[0]
    line = np.append(np.linalg.inv(np.vander(x[:2], increasing=True))[0], 0)
    return StandIns(tuple(bodies), parabola.astype(complex), (parabola - line).astype(complex), ripple)


def _ripple(of: Body) -> float:
    """Bound the resonances of a wave that runs between rim and pole, as in a Fabry–Pérot cavity."""
    if -1 in of.eps[1:]:
        return 0.0
    losses = [math.pi * abs(degree.imag) for degree in dome_degrees(of) if degree.real > 2]
    # With no loss the peaks are unbounded, but 100 covers all but a hundredth of the permittivities.
    return max((2 / math.expm1(min(max(loss, 0.02), 50)) for loss in losses), default=0.0)


def stand_ins(eps1: complex, eps2: complex) -> StandIns:
    """Return what to solve for a body that is neither a sphere nor one of opposite halves."""
    wanted = body(eps1, eps2)
    t = roots(wanted)[0]
    if abs(t) < _LEAST_EXPONENT:
        # At a band edge α has a branch point in ε, but is smooth in t.
        loss = 1e-16
        while abs(roots(with_loss(wanted, loss))[0]) < 2 * _LEAST_EXPONENT:
            loss *= 2
        bodies = [with_loss(wanted, loss * factor) for factor in (1, 4, 9)]
        return _extrapolation(bodies, np.array([roots(other)[0] for other in bodies]), t)

    nearer, farther = sorted([abs(eps1 + 1), abs(eps2 + 1)])
    # α is smooth at ε = −1 out to the next singular point: the other half at −1, or opposite to this one.
    smooth_loss = _LOSS_AT_MINUS_ONE * min(1, farther, abs(eps1 + eps2))
    if nearer > 0.1 * smooth_loss and is_resolved(wanted):
        return StandIns((wanted,), np.ones(1, complex), np.zeros(1, complex))
    loss = max(smooth_loss, min(nearer, 0.01), 1e-12)
    while not is_resolved(with_loss(wanted, loss)):
        loss *= 2
    factors = np.array([1, 1.5, 2])
    return _extrapolation(
        [with_loss(wanted, loss * factor) for factor in factors], factors, 0, _ripple(wanted)
    )
