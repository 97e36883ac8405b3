"""The light's torque and force on a turned grain, from their Fourier series in its orientation."""

import math
from typing import NamedTuple

import numpy as np

from ..._types import Real
from .flows import FORCE, TORQUE, Flat, Triple

# The torque and the force in the body's frame, three times: the mean over the angle ψ of the polarization,
# and the factors of cos 2ψ and sin 2ψ.
COLUMNS = 18


class Light(NamedTuple):
    """A beam on one grain, in the units of the state. It holds room to work in, so a run needs its own.

    The light travels along (θ, φ) in the body's frame, and ψ is the angle of its polarization from θ's unit
    vector. The rows of ``series`` go with 1, cos φ, sin φ, cos 2φ and so on, and its columns with cos kθ
    where the multiple of φ is even, or sin kθ where it is odd.
    """

    series: Real
    frame: Real  # in the lab, by rows: the polarization's long axis, its short axis, the direction
    waves: Real
    sums: Real


def light_of(series: Real, frame: Real) -> Light:
    return Light(
        np.array(series, order="C"), np.array(frame), np.zeros((2, series.shape[1])), np.zeros(COLUMNS)
    )


def darkness() -> Light:
    """Return a light with no terms, so that one kernel serves with light and without."""
    return light_of(np.zeros((0, 0, COLUMNS)), np.eye(3))


def in_body(y: Flat, x: float, u: float, z: float) -> Triple:
    """Return a vector of the lab in the body's frame."""
    return y[0] * x + y[3] * u + y[6] * z, y[1] * x + y[4] * u + y[7] * z, y[2] * x + y[5] * u + y[8] * z


def shine(light: Light, y: Flat) -> None:
    """Add the light's torque and force to those that a state holds."""
    series, frame, waves, sums = light
    if not series.shape[0]:
        return
    dx, dy, cos_theta = in_body(y, frame[2, 0], frame[2, 1], frame[2, 2])
    ex, ey, ez = in_body(y, frame[0, 0], frame[0, 1], frame[0, 2])
    sin_theta = math.sqrt(dx * dx + dy * dy)
    # At a pole any φ will do, since ψ is measured from the same one.
    cos_phi, sin_phi = (dx / sin_theta, dy / sin_theta) if sin_theta > 1e-100 else (1.0, 0.0)
    cos_psi = cos_theta * (ex * cos_phi + ey * sin_phi) - ez * sin_theta
    sin_psi = ey * cos_phi - ex * sin_phi

    cos, sin = 1.0, 0.0
    for k in range(series.shape[1]):
        waves[0, k], waves[1, k] = cos, sin
        cos, sin = cos * cos_theta - sin * sin_theta, sin * cos_theta + cos * sin_theta
    for i in range(COLUMNS):
        sums[i] = 0.0
    cos, sin = 1.0, 0.0
    for row in range(series.shape[0]):
        if row % 2:
            cos, sin = cos * cos_phi - sin * sin_phi, sin * cos_phi + cos * sin_phi
        factor, parity = cos if row % 2 or not row else sin, (row + 1) // 2 % 2
        for k in range(series.shape[1]):
            term = factor * waves[parity, k]
            for i in range(COLUMNS):
                sums[i] += term * series[row, k, i]

    cos, sin = cos_psi * cos_psi - sin_psi * sin_psi, 2 * sin_psi * cos_psi
    for i in range(6):
        sums[i] += cos * sums[6 + i] + sin * sums[12 + i]
    for i in range(3):
        y[TORQUE + i] += sums[i]
        y[FORCE + i] += y[3 * i] * sums[3] + y[3 * i + 1] * sums[4] + y[3 * i + 2] * sums[5]
