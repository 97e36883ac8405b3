"""Solve every leading block of a symmetric Cauchy-like system, in O(N²) for them all.

Off its diagonal such a matrix is (uᵢvⱼ − vᵢuⱼ) / (xᵢ − xⱼ). Eliminating an unknown keeps that form, so only
u, v and the diagonal are updated (Gohberg, Kailath and Olshevsky, Math. Comp. 64, 1557, 1995).
"""

import numpy as np

from .._types import Array, Complex, Real

_CANCELLED = 0.25  # of a determinant's first term: if less is left, it would cost digits as a pivot


def leading_solutions(diagonal: Array, x: Real, generators: Array, *, probe: Array, load: Array) -> Complex:
    """Return probe · matrix⁻¹ load for the first 1, 2, … unknowns. ``generators`` has the rows u and v.

    Unknowns go two at a time, or one if the pair is near a pole, which would spoil all later values.
    """
    rows = np.array([*generators, probe, load])
    diagonal, values, total = diagonal.astype(rows.dtype), list[complex](), 0j
    while len(x) > 1:
        (u0, u1), (v0, v1), (p0, p1), (l0, l1) = rows[:, :2].tolist()
        (a, d), b = diagonal[:2].tolist(), (u1 * v0 - v1 * u0) / (x.item(1) - x.item(0))
        values.append(total + p0 * l0 / a if a else np.inf)
        if abs(determinant := a * d - b * b) > _CANCELLED * abs(a * d):
            total += (p0 * (d * l0 - b * l1) + p1 * (a * l1 - b * l0)) / determinant
            values.append(total)
            inverse = [[d / determinant, -b / determinant], [-b / determinant, a / determinant]]
            size, mix = 2, [[v0, -u0], [v1, -u1]]
        else:
            size, mix, inverse, total = 1, [[v0, -u0]], [[1 / a]], values[-1]
        used, rows, diagonal = rows[:, :size], rows[:, size:], diagonal[size:]
        below = np.dot(mix, rows[:2]) * np.reciprocal(x[size:] - x[:size, None])
        factors, x = np.dot(inverse, below), x[size:]
        rows = rows - np.dot(used, factors)
        for change in factors * below:
            diagonal -= change
    if len(x):
        values.append(total + rows[2, 0] * rows[3, 0] / diagonal[0] if diagonal[0] else np.inf)
    return np.array(values, complex)
