"""An independent solver: each harmonic's Green's function, by shooting with plain powers in 80 digits.

It has no images, so it converges only for points away from the sources' circles.
"""

import decimal
import math
from bisect import bisect_left
from decimal import Decimal

import numpy as np


def _shoot(powers, sigma, start, step):
    """Return (A, B) of A rⁿ + B r⁻ⁿ in each ring, from the first (step 1) or the last (step −1)."""
    found = [start]
    for power, here, there in zip(powers[::step], sigma[::step], sigma[::step][1:], strict=False):
        up, down = found[-1][0] * power, found[-1][1] / power
        value, flux = up + down, (up - down) * here / there
        found.append(((value + flux) / 2 / power, (value - flux) / 2 * power))
    return found[::step]


def _resistance(radii, sigma, r):
    """Return the integral of dr / σr from r to the last radius."""
    total = sum(
        (outer / max(inner, r)).ln() / value
        for inner, outer, value in zip([0, *radii], radii, sigma, strict=False)
        if outer > r
    )
    return total if r <= radii[-1] else (radii[-1] / r).ln() / sigma[-1]


def exact_polar(x, y):
    """Return the radius of a point to 80 digits, and its angle."""
    with decimal.localcontext(prec=80):
        return (Decimal(x) ** 2 + Decimal(y) ** 2).sqrt(), math.atan2(y, x)


def differences(radii, sigma, sources, edge, points, terms=130):
    """Return the potential at each point less that at the first. Places are (r, angle), and h = 1."""
    with decimal.localcontext(prec=80):
        radii, sigma = list(map(Decimal, radii)), list(map(Decimal, sigma))
        rims = radii[: len(sigma) - 1]
        pairs = [
            (index, *sorted([Decimal(r), Decimal(r0)]), angle - angle0, Decimal(current))
            for index, (r, angle) in enumerate(points)
            for r0, angle0, current in sources
        ]
        values = [Decimal(0)] * len(points)
        for index, _, far, _, current in pairs:
            values[index] += current * _resistance(radii, sigma, far)
        power = dict.fromkeys([*radii, *(r for pair in pairs for r in pair[1:3])], Decimal(1))
        for n in range(1, terms):
            power = {r: r * before for r, before in power.items()}
            reflected = {"open": 0, "grounded": -1, "insulated": 1}[edge] / power[radii[-1]] ** 2
            regular = _shoot([power[r] for r in rims], sigma, (Decimal(1), Decimal(0)), 1)
            outer = _shoot([power[r] for r in rims], sigma, (reflected, Decimal(1)), -1)
            wronskian = n * sigma[0] * outer[0][1]
            for index, near, far, angle, current in pairs:
                (a, b), (c, d) = regular[bisect_left(rims, near)], outer[bisect_left(rims, far)]
                green = (a * power[near] + b / power[near]) * (c * power[far] + d / power[far]) / wronskian
                values[index] += current * green * Decimal(math.cos(n * angle))
        return np.array([float(value - values[0]) for value in values]) / (2 * np.pi)
