"""A body's state as one flat sequence, and the motions of it that are known exactly."""

import math
from typing import Any, NamedTuple, TypeAlias

# A list in Python, where that is quicker, and an array in a kernel.
Flat: TypeAlias = Any

# The rotation from body to lab comes first, by rows. Spin is the angular momentum over the least moment,
# and torque is over that moment too: both are in the body's frame. Force is per mass, in the lab's.
SPIN, POSITION, VELOCITY, TIME, TORQUE, FORCE, STEP, SIZE = 9, 12, 15, 18, 19, 22, 25, 26

Triple: TypeAlias = tuple[float, float, float]


class Setup(NamedTuple):
    """What stays the same through a run, in the units of the state."""

    ease: Triple  # the least moment over each moment, so that ω = ease × spin
    force: Triple  # constant, in the lab
    torque: Triple
    weight: float
    drag: float
    spin_drag: float
    thesis: bool
    angle: float
    slowest: float  # a rate that the step always resolves
    twist: float  # the largest torque that any orientation is known to give


def length(y: Flat, at: int) -> float:
    """Return the length of the vector that starts at an index."""
    return math.sqrt(y[at] * y[at] + y[at + 1] * y[at + 1] + y[at + 2] * y[at + 2])


def copy(y: Flat, into: Flat) -> None:
    for i in range(SIZE):
        into[i] = y[i]


def in_lab(y: Flat, at: int, i: int) -> float:
    """Return lab component i of the body vector that starts at an index."""
    return float(y[3 * i] * y[at] + y[3 * i + 1] * y[at + 1] + y[3 * i + 2] * y[at + 2])


def phi(order: int, z: float) -> float:
    """Return Σ (−z)^j / (j + order)!, which is exp(−z) integrated that many times, over z^order."""
    value, factorial = math.exp(-z), 1.0
    if z > 0.5:
        for k in range(order):
            value = (1 / factorial - value) / z
            factorial *= k + 1
        return value
    value = 1.0
    for j in range(16, 0, -1):
        value = 1 - z * value / (j + order)
    for k in range(order):
        value /= k + 1
    return value


def kick(s: Setup, y: Flat, time: float) -> None:
    """Apply the stored force and torque, and the drag, with the body held still."""
    push = -math.expm1(-s.drag * time) / s.drag if s.drag else time
    twist = -math.expm1(-s.spin_drag * time) / s.spin_drag if s.spin_drag else time
    for i in range(3):
        y[VELOCITY + i] += push * (y[FORCE + i] - s.drag * y[VELOCITY + i])
        y[SPIN + i] += twist * (y[TORQUE + i] - s.spin_drag * y[SPIN + i])


def coast(s: Setup, y: Flat, time: float) -> None:
    """Move freely, to second order: turn about axes 1, 2, 3, 2 and 1, and go straight."""
    for axis in (0, 1, 2, 1, 0):
        half = (0.5 if axis == 2 else 0.25) * time * s.ease[axis] * y[SPIN + axis]
        # With 1 − cos in place of cos, rounding does not stretch the axes a little at every turn.
        sine = math.sin(half)
        versine, sine = 2 * sine * sine, 2 * sine * math.cos(half)
        j, k = (axis + 1) % 3, (axis + 2) % 3
        for row in (0, 3, 6, SPIN):
            a, b = y[row + j], y[row + k]
            y[row + j] = a + (sine * b - versine * a)
            y[row + k] = b - (sine * a + versine * b)
    for i in range(3):
        y[POSITION + i] += time * y[VELOCITY + i]
    y[TIME] += time


def rodrigues(s: Setup, start: Flat, y: Flat, time: float) -> None:
    """Give y the rotation of ``start``, turned for a time at the mean of their two ω."""
    u = 0.5 * time * s.ease[0] * (start[SPIN] + y[SPIN])
    v = 0.5 * time * s.ease[1] * (start[SPIN + 1] + y[SPIN + 1])
    w = 0.5 * time * s.ease[2] * (start[SPIN + 2] + y[SPIN + 2])
    angle = min(max(math.sqrt(u * u + v * v + w * w), 1e-100), 1e100)
    sine, half = math.sin(angle) / angle, math.sin(angle / 2) / angle
    versine = 2 * half * half
    for row in (0, 3, 6):
        a, b, c = start[row], start[row + 1], start[row + 2]
        p, q, r = b * w - c * v, c * u - a * w, a * v - b * u
        y[row] = a + sine * p + versine * (q * w - r * v)
        y[row + 1] = b + sine * q + versine * (r * u - p * w)
        y[row + 2] = c + sine * r + versine * (p * v - q * u)


def steady_loads(s: Setup, y: Flat) -> None:
    """Store the constant force and torque, with the top's torque weight · z × (body axis 3)."""
    for i in range(3):
        y[FORCE + i] = s.force[i]
        y[TORQUE + i] = y[i] * s.torque[0] + y[3 + i] * s.torque[1] + y[6 + i] * s.torque[2]
    y[TORQUE] += s.weight * y[7]
    y[TORQUE + 1] -= s.weight * y[6]
