"""One sentence on what the present permittivities mean."""

import math

from hemilab import hemisphere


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
        return "Not converged: the resonances here are too sharp for any mesh to resolve. Add a little loss."
    if any(low <= eps.real <= high for low, high in hemisphere.critical_band(eps2)):
        return _in_band(eps, complex(hemisphere.rim_exponent(eps, eps2)))
    if size > 25:
        return "Near an isolated resonance: a plasmon of the whole body, which only loss keeps finite."
    if math.isinf(eps.real):
        return "A perfect conductor: no field enters the upper half, and charge crowds at the rim."
    if min(eps.real, eps2) < 0:
        return "A negative ε outside the critical band: no wave reaches the rim, and the series converges."
    if eps == 0:
        return "With ε = 0 no flux enters the upper half: the outer field slides along its faces."
    return "A dielectric: the field is only mildly singular at the rim, and the series’ error falls as 1/N²."
