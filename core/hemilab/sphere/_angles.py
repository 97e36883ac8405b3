"""The scattered wave far away, against the angle."""

import numpy as np

from .._interrupt import checkpoint
from .._types import Complex, Real


def amplitudes(a: Complex, b: Complex, angle: Real) -> tuple[Complex, Complex]:
    """Return S₁ and S₂ from coefficients whose last axis is the order. The rest broadcasts with ``angle``."""
    cos = np.cos(angle)
    s1, s2 = np.zeros((2, *np.broadcast_shapes(a.shape[:-1], cos.shape)), complex)
    last, pi = np.zeros_like(cos), np.ones_like(cos)
    for n in range(1, a.shape[-1] + 1):
        checkpoint()
        tau, weight = n * cos * pi - (n + 1) * last, (2 * n + 1) / (n * (n + 1))
        electric, magnetic = weight * a[..., n - 1], weight * b[..., n - 1]
        s1 += electric * pi + magnetic * tau
        s2 += electric * tau + magnetic * pi
        last, pi = pi, ((2 * n + 1) * cos * pi - (n + 1) * last) / n
    return s1[()], s2[()]
