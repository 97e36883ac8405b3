"""The read-outs above the plots."""

import cmath

from hemilab import hemisphere
from hemilab.hemisphere import _preview

from ..shell.numbers import pretty, pretty_complex, trusted_digits
from ..shell.plot import Frame
from ..shell.readouts import figure, readouts
from . import symbols
from .regime import regime


def summary(eps: complex, eps2: float, terms: int, quick: bool) -> Frame:
    """Write α with its error, the series' values, the rim exponent and the regime."""
    alpha, final = _preview.point(eps, eps2, quick)
    shown, accuracy = ["…"] * 3, "computing"
    if alpha:
        error, values = float(alpha.error), map(complex, (alpha.axial, alpha.transverse, alpha.mean))
        shown = [pretty_complex(value, trusted_digits(value, error)) for value in values]
        accuracy = f"each α ± {pretty(error, 1)}{'' if final else ', draft'}" if error else "exact"

    figures = []
    for order in (0, 1):
        series = pretty_complex(_preview.series_point(eps, eps2, order, terms))
        figures.append(figure(symbols.HTML[order], shown[order], f"series: {series}", symbols.COLORS[order]))
    t = complex(hemisphere.rim_exponent(eps, eps2))
    exponent = "i∞" if cmath.isinf(t) else pretty_complex(t, 4)
    figures.append(figure("mean", shown[2], accuracy))
    figures.append(figure("t", exponent, "rim exponent: φ varies as d<sup>t</sup>"))
    return Frame(text=readouts(figures, regime(eps, eps2, alpha)), final=final)
