"""The three kinds of step, the choice of their length, and the loop over them.

Each step finds the loads on the body stored in its state, and leaves them there for the next.
"""

import math
from typing import Any

from .flows import (
    FORCE,
    POSITION,
    SIZE,
    SPIN,
    STEP,
    TIME,
    TORQUE,
    VELOCITY,
    Flat,
    Setup,
    coast,
    copy,
    in_lab,
    kick,
    length,
    phi,
    rodrigues,
    steady_loads,
)

AUTOMATIC = -1.0
_OUTER = 1 / (4 - 4 ** (1 / 3))
_STIFF = 0.5  # drag × step, past which a backward stage would undo too much of the drag


def add_loads(source: Any, s: Setup, y: Flat, kick_time: float) -> None:
    """Add a source's force and torque. If they depend on the speeds, it takes those after a kick."""
    if source is not None:
        source(s, y, kick_time)


def evaluate(s: Setup, source: Any, y: Flat, kick_time: float) -> None:
    steady_loads(s, y)
    add_loads(source, s, y, kick_time)


def splitting(s: Setup, source: Any, y: Flat, h: float) -> None:
    """Compose five symmetric steps of kick, coast and kick into one of fourth order."""
    for stage in range(5):
        time = h * (1 - 4 * _OUTER if stage == 2 else _OUTER)
        kick(s, y, time / 2)
        coast(s, y, time)
        evaluate(s, source, y, time / 2)
        kick(s, y, time / 2)


def thesis(s: Setup, source: Any, y: Flat, start: Flat, work: Flat, h: float) -> None:
    """Take RK4 for the position, velocity and Euler's equations, and turn by the step's mean ω."""
    copy(y, start)
    for i in range(9):
        work[i] = 0.0
    for stage in range(4):
        for i in range(3):
            j, k = (i + 1) % 3, (i + 2) % 3
            gyration = y[SPIN + j] * y[SPIN + k] * (s.ease[k] - s.ease[j])
            work[SPIN + i] = gyration + y[TORQUE + i] - s.spin_drag * y[SPIN + i]
            work[POSITION + i] = y[VELOCITY + i]
            work[VELOCITY + i] = y[FORCE + i] - s.drag * y[VELOCITY + i]
        time = h / 2 if stage < 2 else h
        for i in range(9):
            work[i] += work[SPIN + i] / (3 if 0 < stage < 3 else 6)
            y[SPIN + i] = start[SPIN + i] + time * (work[i] if stage == 3 else work[SPIN + i])
        rodrigues(s, start, y, time)
        y[TIME] = start[TIME] + time
        evaluate(s, source, y, 0.0)


def relax(s: Setup, start: Flat, slope: Flat, y: Flat, time: float, mean: int) -> None:
    """Give y the speeds after a time, or their means over it, under drag and loads that change linearly."""
    for i in range(3):
        y[VELOCITY + i], y[SPIN + i] = 0.0, 0.0
    for power in range(3):
        push = phi(mean + power, s.drag * time) * time**power
        twist = phi(mean + power, s.spin_drag * time) * time**power
        for i in range(3):
            if power == 2:
                linear, angular = slope[FORCE + i], slope[TORQUE + i]
            else:
                linear = start[(FORCE if power else VELOCITY) + i]
                angular = in_lab(start, TORQUE if power else SPIN, i)
            y[VELOCITY + i] += push * linear
            for j in range(3):
                y[SPIN + j] += twist * angular * y[3 * i + j]


def overdamped(s: Setup, source: Any, y: Flat, start: Flat, slope: Flat, h: float) -> None:
    """Take the exponential midpoint rule, which is of second order however strong the drag is."""
    copy(y, start)
    for i in range(SIZE):
        slope[i] = 0.0
    for time in (h / 2, h):
        copy(start, y)
        for mean in range(1, -1, -1):
            relax(s, start, slope, y, time, mean)
            if mean:
                coast(s, y, time)
        evaluate(s, source, y, 0.0)
        for i in range(3):
            slope[FORCE + i] = (y[FORCE + i] - start[FORCE + i]) / time
            slope[TORQUE + i] = (in_lab(y, TORQUE, i) - in_lab(start, TORQUE, i)) / time
    for mean in range(1):  # a constant argument would be compiled as a second signature
        relax(s, start, slope, y, h, mean)


def swing_rate(s: Setup, y: Flat) -> float:
    """Return how fast the torque could swing the body: as a pendulum, or creeping against drag."""
    twist = max(s.twist, length(y, TORQUE))
    return twist / (math.sqrt(twist) + s.spin_drag) if twist else 0.0


def choose(s: Setup, y: Flat) -> float:
    """Return the length of the next step, which is infinite if nothing sets one."""
    if s.thesis:
        square = 0.0
        for i in range(3):
            square += s.ease[i] * y[SPIN + i] * s.ease[i] * y[SPIN + i]
        rate = max(math.sqrt(square), swing_rate(s, y) * math.sqrt(s.angle / 2))
    else:
        rate = max(length(y, SPIN), swing_rate(s, y))
    rate, drag = max(rate, s.slowest), max(s.drag, s.spin_drag)
    # Resolve the drag too, unless that takes over ten times the steps.
    rate = max(rate, min(drag, 10 * rate)) if rate else drag
    if not rate:
        return math.inf
    # The splitting's errors cancel over long times only while the step stays the same.
    if s.thesis or not 0.7 < y[STEP] * rate / s.angle < 1.1:
        y[STEP] = s.angle / rate
    return float(y[STEP])


def march(
    s: Setup, source: Any, y: Flat, start: Flat, work: Flat, step: float, until: float, most: int
) -> int:
    """Take at most so many steps, none of which passes a time, and return their number."""
    for taken in range(most):
        h = choose(s, y) if step == AUTOMATIC else step
        end = y[TIME] + h
        if end > until:
            return taken
        if h * max(s.drag, s.spin_drag) > _STIFF:
            overdamped(s, source, y, start, work, h)
        elif s.thesis:
            thesis(s, source, y, start, work, h)
        else:
            splitting(s, source, y, h)
        y[TIME] = end
    return most
