"""The part 1/R of the Green function between near triangles, with the inner integral in closed form.

The formulas are those of Wilton and others (1984) and Graglia (1993), with Van Oosterom and Strackee's
(1983) solid angle.
"""

import math

from ..._jit import compiled, inner
from ..._types import Index, Real
from .vectors import Vector, corner, cross, dot, minus, plus


@inner
def _potentials(r: Vector, corners: Real, frames: Real, q: int) -> tuple[float, Vector, Vector]:
    """Return the integrals of 1/R, (r′ − r)/R and ∇(1/R) over the triangle q."""
    normal = frames[q, 3, 0], frames[q, 3, 1], frames[q, 3, 2]
    a = b = c = r
    for which in range(3):  # a loop, since each literal index would compile `corner` again
        a, b, c = b, c, minus(corner(corners, q, which), r)
    ra, rb, rc = math.sqrt(dot(a, a)), math.sqrt(dot(b, b)), math.sqrt(dot(c, c))
    height = -dot(normal, a)
    below = ra * rb * rc + dot(a, b) * rc + dot(b, c) * ra + dot(c, a) * rb
    angle = -2 * math.atan2(dot(a, cross(b, c)), below)
    scalar, vector, gradient = -height * angle, (0.0, 0.0, 0.0), plus((0.0, 0.0, 0.0), -angle, normal)
    for side in range(3):  # from b to c
        tangent = corner(frames, q, side)
        outward = cross(tangent, normal)
        start, end, offset = dot(b, tangent), dot(c, tangent), dot(b, outward)
        logarithm = math.log((rb + rc + end - start) / max(rb + rc - end + start, 1e-16 * (end - start)))
        scalar += offset * logarithm
        vector = plus(vector, ((offset**2 + height**2) * logarithm + end * rc - start * rb) / 2, outward)
        gradient = plus(gradient, -logarithm, outward)
        a, b, c, ra, rb, rc = b, c, a, rb, rc, ra
    return scalar, plus(vector, -height * scalar, normal), gradient


@compiled
def integrate(corners: Real, frames: Real, pairs: Index, rule: Real, out: Real) -> None:
    """Add up the potential, the 3 × 3 of L and the 3 × 3 of K for each pair, in ``out`` as (pair, 3, u, v).

    ``frames`` has each triangle's three unit tangents and its normal. The results are means over the test
    triangle and integrals over the source, of 1/R with the currents r − u and r′ − v.
    """
    for pair in range(len(pairs)):
        p, q = pairs[pair, 0], pairs[pair, 1]
        for i in range(len(rule)):
            r = (0.0, 0.0, 0.0)
            for u in range(3):
                r = plus(r, rule[i, u], corner(corners, p, u))
            scalar, vector, gradient = _potentials(r, corners, frames, q)
            for v in range(3):
                arm = minus(r, corner(corners, q, v))
                potential, curl = plus(vector, scalar, arm), cross(gradient, arm)
                for u in range(3):
                    current = minus(r, corner(corners, p, u))
                    out[pair, 0, u, v] += rule[i, 3] * scalar
                    out[pair, 1, u, v] += rule[i, 3] * dot(current, potential)
                    out[pair, 2, u, v] += rule[i, 3] * dot(current, curl)
