"""The drawing, the read-outs, and a sentence on what they mean."""

import math
from html import escape

import numpy as np

from hemilab.sphere import Solution, _preview
from hemilab.sphere._preview import Body

from ..shell import theme
from ..shell.numbers import pretty, rounded, trusted_digits
from ..shell.plot import Frame
from ..shell.readouts import figure, readouts
from .drawing import drawing
from .layer_plot import INTEGRAL_COST
from .limits import may_solve
from .state import Layer
from .units import Axis, quantity

_ORDERS = ("dipole", "quadrupole", "octupole")
_WAITING = (
    "<p>Solving… The first time after installation, compiling the solver takes up to half a minute.</p>"
)


def _percent(share: float) -> str:
    return f"{pretty(rounded(100 * share, 2 if share < 0.99 else 4))} %"


def _figures(body: Body, frequency: float, found: Solution, rows: tuple[Layer, ...]) -> list[str]:
    error = float(found.error)
    digits = trusted_digits(1, error, 6)
    qext, qsca, qabs, qback, rcs = (
        pretty(float(value), digits) for value in (found.qext, found.qsca, found.qabs, found.qback, found.rcs)
    )
    power = float(found.absorbed_power.sum())
    sar = found.sar([row.density for row in rows])
    in_db = f"{pretty(rounded(10 * math.log10(found.rcs), 4))} dBsm; " if found.rcs else ""
    hottest = (
        f"highest SAR {quantity(sar.max(), 'W/kg', 3)}, in layer {sar.argmax() + 1}" if power else "no loss"
    )
    return [
        figure(
            "Q<sub>ext</sub>", qext, f"± {pretty(error, 1)} relative, with {found.terms} terms", theme.GREEN
        ),
        figure("Q<sub>sca</sub>", qsca, f"mean cosine g = {pretty(round(float(found.g), 9), 4)}", theme.SKY),
        figure("Q<sub>abs</sub>", qabs, "each Q is a cross-section over πR²", theme.PURPLE),
        figure("kR", pretty(body.size(frequency), 4), "the size parameter, in the host"),
        figure("RCS", f"{rcs} m²", f"{in_db}Q<sub>back</sub> = {qback}"),
        figure("Absorbed", quantity(power, "W", digits), hottest),
    ]


def _regime(found: Solution, size: float) -> str:
    parts, qext = _preview.multipoles(found), float(found.qext)
    kind, order = np.unravel_index(parts.argmax(), parts.shape)
    limit = _preview.static(found)[0]
    ratio = float(limit) / qext
    if _preview.static_holds(limit, found.qext, size):
        static = f"the static limit holds to {_percent(max(abs(ratio - 1), 1e-8))}"
    else:
        static = f"the static limit is {pretty(rounded(ratio, 2))} times the true value"
    if order < len(_ORDERS) and (share := min(parts.max() / qext, 1)) > 0.4:
        name = f"{('electric', 'magnetic')[kind]} {_ORDERS[order]}"
        return f"The {name} gives {_percent(share)} of the extinction; {static}."
    needed = np.searchsorted(np.cumsum(parts.sum(axis=0)), 0.99 * qext) + 1
    return f"{needed} orders give 99 % of the extinction, where the static limit has one."


def _meaning(found: Solution, size: float, rows: tuple[Layer, ...]) -> str:
    if not found.qext:
        return "The sphere matches its host, so the wave passes as if it were not there."
    if found.error > 1e-4:
        return (
            '<span class="problem">Few digits hold: the result hangs on the last digits of the input.</span>'
        )
    power = found.absorbed_power
    if len(rows) == 1 or power.max() <= 0.2 * power.sum():
        return _regime(found, size)
    layer = int(power.argmax())
    name = f"Layer {layer + 1}, {escape(rows[layer].material.label)},"
    return (
        f"{_regime(found, size)} {name} takes {_percent(power[layer] / power.sum())} of the absorbed power."
    )


def summary(body: Body, frequency: float, axis: Axis, rows: tuple[Layer, ...], quick: bool) -> Frame:
    """Write the values at the chosen frequency."""
    text, final = _WAITING, may_solve(body, frequency, axis, quick, INTEGRAL_COST // 5)
    if final:
        found = _preview.solved(body, frequency)
        text = readouts(_figures(body, frequency, found, rows), _meaning(found, body.size(frequency), rows))
    return Frame(
        text=f'<div class="scene">{drawing(body, rows, frequency)}<div>{text}</div></div>', final=final
    )
