"""One sentence on what the present permittivities mean."""

import math

import numpy as np

from hemilab import hemisphere
from hemilab.hemisphere._preview import Resonances

from ..shell.numbers import pretty
from .state import DIRECTIONS

_UNRESOLVED = "Not converged: the resonances here are too sharp for any mesh to resolve. Add a little loss."


def _in_band(eps: complex, t: complex) -> str:
    if abs(t) < 1e-4:
        return "On an edge of the critical band: the rim’s wave has come to a halt, and α has a cusp."
    if not eps.imag:
        return (
            "Inside the critical band: a wave runs into the rim for ever, "
            "so the body absorbs without loss and the series never settles."
        )
    if t.real < 0.25:
        return (
            "Inside the critical band: a wave runs into the rim and fades only slowly, "
            "so the series needs far more than 400 terms."
        )
    return "Inside the critical band, but loss damps the rim’s wave, so the series does converge."


def _sphere(eps: complex) -> str:
    if eps == 1:
        return "No body is left, so the field is uniform and α = 0."
    if eps == -2:
        return "On the sphere’s resonance: without loss α is infinite."
    return "Equal halves make a sphere: it has no rim, and one term of the series is exact."


def regime(eps: complex, eps2: float, alpha: hemisphere.Polarizability | None) -> str:
    """Return the sentence. ``alpha`` is None while it is being computed."""
    size = max(abs(complex(alpha.axial)), abs(complex(alpha.transverse))) if alpha else 0
    if eps == eps2:
        return _sphere(eps)
    if eps == -eps2:
        return "Opposite halves: α is exactly 6 and −3, and the field focuses on a point at the centre."
    if alpha and alpha.error > 0.01 * size:
        return _UNRESOLVED
    if any(low <= eps.real <= high for low, high in hemisphere.critical_band(eps2)):
        return _in_band(eps, complex(hemisphere.rim_exponent(eps, eps2)))
    if size > 25:
        return "Near an isolated resonance: a plasmon of the whole body, which only loss keeps finite."
    if math.isinf(eps.real):
        return "A perfect conductor: no field enters the upper half, and charge crowds at the rim."
    if abs(eps) > 200 * max(abs(eps2), 1):
        return "ε is so large that the upper half acts as a conductor, and α barely depends on it."
    if min(eps.real, eps2) < 0:
        return "A negative ε outside the critical band: no wave reaches the rim, and the series converges."
    if eps == 0:
        return "With ε = 0 no flux enters the upper half: the outer field slides along its faces."
    return "A dielectric: the field is only mildly singular at the rim, and the series’ error falls as 1/N²."


def _loudest(eps: complex, found: list[Resonances]) -> tuple[float, float, str]:
    """Return the most that one nearby resonance adds to α, where it lies, and its direction."""
    return max(
        (weight / max(abs(at - eps), 1e-15) if abs(at - eps.real) < 0.05 * abs(at) else 0, at, direction)
        for direction, each in zip(DIRECTIONS, found, strict=True)
        for at, weight in zip(each.eps.tolist(), each.weights.tolist(), strict=True)
    )


def rounded_regime(
    eps: complex,
    alpha: hemisphere.Polarizability,
    sharp: hemisphere.Polarizability | None,
    found: list[Resonances],
) -> str:
    """Return the sentence for a rounded rim, from its α, the sharp rim's, and its resonances by order."""
    both = np.array([alpha.axial, alpha.transverse])
    if eps == 1:
        return _sphere(eps)
    if alpha.error > 0.01 * abs(both).max():
        return _UNRESOLVED
    ((low, high),), (share, at, direction) = hemisphere.critical_band(), _loudest(eps, found)
    if share > 5:
        origin = "one piece of the sharp rim’s band" if low < at < high else "the plasmon of the whole body"
        return f"Near the rounded body’s {direction} resonance at ε = {pretty(at, 4)}: {origin}."
    if low <= eps.real <= high:
        return (
            "Inside the sharp rim’s band, but a rounded rim turns the wave back: "
            "the band breaks into separate resonances, and only loss absorbs."
        )
    if sharp is None:
        return "Outside the band no wave runs into the rim."
    change = 100 * abs(both / [sharp.axial, sharp.transverse] - 1).max()
    return (
        f"Outside the band no wave runs into the rim. Rounding it changes α by up to {pretty(change, 2)} %."
    )
