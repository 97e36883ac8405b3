"""The Green functions of both media between pairs of triangles, by a rule on each."""

import math

from ..._jit import compiled, inner
from ..._types import Complex, Index, Real
from .vectors import corner, cross, dot, minus

# The kinds of integral: G outside, G inside, and the dynamic and static parts of the sum of both G′/R.
KINDS = 4


@inner
def _remainders(k: complex, distance: float) -> tuple[complex, complex]:
    """Return 4π G and 4π G′/R less their static parts, with no digits lost at small kR."""
    ik = complex(-k.imag, k.real)
    z = ik * distance
    if z.real**2 + z.imag**2 < 0.01:
        # w = (exp(z) − 1 − z)/z²
        w = 1 / 2 + z * (
            1 / 6 + z * (1 / 24 + z * (1 / 120 + z * (1 / 720 + z * (1 / 5040 + z * (1 / 40320)))))
        )
        return ik * (1 + z * w), ik * ik * (1 + (z - 1) * w) * (1 / max(distance, 1e-9))
    size, inverse = math.exp(z.real), 1 / distance
    wave = complex(size * math.cos(z.imag), size * math.sin(z.imag))
    return (wave - 1) * inverse, ((z - 1) * wave + 1) * (inverse * inverse * inverse)


@inner
def _moments(p: int, q: int, points: Real, rule: Real, k: Complex, static: float, work: Complex) -> None:
    """Put in ``work`` as (kind, a, b) the means of each kind times the barycentric coordinates a and b."""
    for kind in range(KINDS):
        for a in range(3):
            for b in range(3):
                work[kind, a, b] = 0
    for i in range(len(rule)):
        for kind in range(KINDS):
            for b in range(3):
                work[kind, 3, b] = 0
        for j in range(len(rule)):
            apart = minus(corner(points, p, i), corner(points, q, j))
            distance = math.sqrt(dot(apart, apart))
            outside, slope_outside = _remainders(k[0], distance)
            inside, slope_inside = _remainders(k[1], distance)
            inverse = static / max(distance, 1e-9)
            for b in range(3):
                weight = rule[j, 3] * rule[j, b]
                work[0, 3, b] += weight * (outside + inverse)
                work[1, 3, b] += weight * (inside + inverse)
                work[2, 3, b] += weight * (slope_outside + slope_inside)
                work[3, 3, b] -= weight * 2 * inverse * inverse * inverse
        for kind in range(KINDS):
            for a in range(3):
                for b in range(3):
                    work[kind, a, b] += rule[i, 3] * rule[i, a] * work[kind, 3, b]


@compiled
def integrate(
    corners: Real,
    edges: Index,
    signs: Real,
    pairs: Index,
    points: Real,
    rule: Real,
    k: Complex,
    static: float,
    work: Complex,
    currents: Complex,
    charges: Complex,
) -> None:
    """Add each pair's integrals, times 4π, to the rows of its first triangle. A triangle with itself counts half.

    ``currents`` is (2, edge, 2, edge), with a kind in each quarter, and ``charges`` is (medium, triangle,
    triangle). ``static`` is 1 to include the static part, and 0 to leave it out.
    """
    for pair in range(len(pairs)):
        p, q = pairs[pair, 0], pairs[pair, 1]
        _moments(p, q, points, rule, k, static, work)
        share = 0.5 if p == q else 1.0
        for u in range(3):
            for v in range(3):
                free, other = corner(corners, p, u), corner(corners, q, v)
                outside = inside = dynamic = steady = 0j
                # A current is linear, and zero at its free corner.
                for a in ((u + 1) % 3, (u + 2) % 3):
                    test = minus(corner(corners, p, a), free)
                    turned = cross(test, minus(free, other))
                    for b in ((v + 1) % 3, (v + 2) % 3):
                        source = minus(corner(corners, q, b), other)
                        along, across = dot(test, source), dot(turned, source)
                        outside += along * work[0, a, b]
                        inside += along * work[1, a, b]
                        dynamic += across * work[2, a, b]
                        steady += across * work[3, a, b]
                row, column, weight = edges[p, u], edges[q, v], share * signs[p, u] * signs[q, v] / 4
                currents[0, row, 0, column] += weight * outside
                currents[0, row, 1, column] += weight * inside
                if p != q:
                    currents[1, row, 0, column] += weight * dynamic
                    currents[1, row, 1, column] += weight * steady
                charges[0, p, q] += share * work[0, u, v]
                charges[1, p, q] += share * work[1, u, v]
