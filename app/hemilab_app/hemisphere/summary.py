"""The read-outs, and one sentence on the regime."""

import cmath
import math

from hemilab import hemisphere
from hemilab.hemisphere import _preview

from ..shell.numbers import pretty, pretty_complex, trusted_digits
from ..shell.plot import Frame
from . import symbols


def regime(eps: complex, eps2: float, alpha: hemisphere.Polarizability | None) -> str:
    """Say what the present permittivities mean."""
    t = complex(hemisphere.rim_exponent(eps, eps2))
    in_band = any(low <= eps.real <= high for low, high in hemisphere.critical_band(eps2))
    size = max(abs(alpha.axial), abs(alpha.transverse)) if alpha else 0
    if eps == eps2:
        pole = "On the sphere’s resonance: without loss α is infinite." if eps == -2 else ""
        return (
            "No body is left, so the field is uniform and α = 0."
            if eps == 1
            else pole or ("Equal halves make a sphere: it has no rim, and one term of the series is exact.")
        )
    if eps == -eps2:
        return (
            "Opposite halves: α is exactly 6 and −3, and the field focuses on a singular point at the centre."
        )
    if alpha and alpha.error > 0.01 * size:
        return "Not converged: here the body has more sharp resonances than any mesh resolves. Add a little loss."
    if in_band and abs(t) < 1e-4:
        return "On an edge of the critical band: the rim’s wave has come to a halt, and α has a cusp."
    if in_band and not eps.imag:
        return "Inside the critical band: a wave runs into the rim for ever, so the body absorbs without loss and the series never settles."
    if in_band and t.real < 0.25:
        return "Inside the critical band: a wave runs into the rim and fades only slowly, so the series needs far more than 400 terms."
    if in_band:
        return "Inside the critical band, but loss damps the wave on its way into the rim, so the series converges, if slowly."
    if size > 25:
        return "Near an isolated resonance: a plasmon of the whole body, outside the band, which only loss keeps finite."
    if math.isinf(eps.real):
        return "A perfect conductor: no field enters the upper half, and charge crowds at the rim."
    if min(eps.real, eps2) < 0:
        return "A negative permittivity outside the critical band: the rim’s field is singular but tame, and the series converges."
    if eps == 0:
        return "With ε = 0 no flux enters the upper half: the outer field slides along its faces, and the series converges."
    return "An ordinary dielectric: the field is only mildly singular at the rim, and the series’ error falls about as 1/N²."


def _figure(name: str, value: str, note: str, color: str = "inherit") -> str:
    return f'<div><b><span style="color: {color}">{name}</span> = {value}</b><small>{note}</small></div>'


def _with_error(value: complex, error: float, most: int = 7) -> str:
    return pretty_complex(value, trusted_digits(value, error, most))


def summary(eps: complex, eps2: float, terms: int, quick: bool) -> Frame:
    """Write α with its error, the series' values, the rim exponent and the regime."""
    alpha, final = _preview.point(eps, eps2, quick)
    values = [complex(v) for v in (alpha.axial, alpha.transverse, alpha.mean)] if alpha else []
    error = float(alpha.error) if alpha else math.nan
    shown = [_with_error(value, error) for value in values] or ["…"] * 3
    figures = [
        _figure(
            symbols.HTML[order],
            shown[order],
            f"series: {pretty_complex(_preview.series_point(eps, eps2, order, terms), 6)}",
            symbols.COLORS[order],
        )
        for order in (0, 1)
    ]
    accuracy = "computing" if not alpha else "exact" if error == 0 else f"each α ± {pretty(error, 1)}"
    figures.append(_figure("mean", shown[2], accuracy + ("" if final or not alpha else ", draft")))
    t = complex(hemisphere.rim_exponent(eps, eps2))
    figures.append(
        _figure(
            "t", "i∞" if cmath.isinf(t) else pretty_complex(t, 4), "rim exponent: φ varies as d<sup>t</sup>"
        )
    )
    return Frame(
        text=f'<div class="figures">{"".join(figures)}</div><p class="sentence">{regime(eps, eps2, alpha)}</p>',
        final=final,
    )
