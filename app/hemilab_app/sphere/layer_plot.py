"""Each layer's power, SAR, stored energy or RMS field, as a bar from its inner radius to its outer."""

import numpy as np

from hemilab._types import Real
from hemilab.sphere import _preview
from hemilab.sphere._preview import Body
from hemilab.sphere._problem import ADMITTANCE

from ..shell import layers, theme
from ..shell.downloads import Table
from ..shell.figures import Plot
from ..shell.layers import Dots, Line
from ..shell.numbers import round_up
from ..shell.page import Card, View
from ..shell.plot import Frame
from . import line_plot
from .limits import WAITING, may_solve
from .state import Layer
from .units import METRES, Axis, length_label, prefixed, quantity

INTEGRAL_COST = 150  # solves
_MOST_LISTED = 3
_QUANTITIES = {
    "power": ("absorbed power", "W"),
    "sar": ("SAR", "W/kg"),
    "energy": ("stored energy", "J"),
    "rms": ("RMS field", "V/m"),
}


def _values(body: Body, frequency: float, rows: tuple[Layer, ...], view: str) -> Real:
    solution = _preview.solved(body, frequency)
    if view == "sar":
        return solution.sar([row.density for row in rows])
    name = {"power": "absorbed_power", "energy": "stored_energy", "rms": "rms_e"}[view]
    return np.asarray(getattr(solution, name))


def _caption(values: Real, view: str) -> str:
    unit = _QUANTITIES[view][1]
    if not values.any():
        return "No layer absorbs."
    if values.min() < 0:
        return "Negative where Re ε or Re μ is: this energy leaves dispersion out."
    if len(values) <= _MOST_LISTED:
        return f"From the core: {', '.join(quantity(value, unit) for value in values)}. For a wave of 1 V/m."
    return f"Most in layer {values.argmax() + 1}: {quantity(values.max(), unit)}. For a wave of 1 V/m."


def bars(
    body: Body,
    frequency: float,
    axis: Axis,
    rows: tuple[Layer, ...],
    length_unit: str,
    inside_view: str,
    quick: bool,
) -> Frame:
    """Draw the bars."""
    if not may_solve(body, frequency, axis, quick, INTEGRAL_COST):
        return WAITING
    values, (name, unit) = _values(body, frequency, rows, inside_view), _QUANTITIES[inside_view]
    edges = np.append(0, body.radii) / METRES[length_unit]
    series = [(values, "RMS E" if inside_view == "rms" else name, theme.BAND)]
    if inside_view == "rms":
        series.append((_preview.solved(body, frequency).rms_h / ADMITTANCE, "377 Ω × RMS H", theme.AXIAL))
    every = np.concatenate([each for each, _, _ in series])
    size, unit = prefixed(float(abs(every).max()), unit)
    x = np.repeat(edges, 3)[1:-1]
    heights = [np.append(np.outer(each / size, [0, 1, 1]), 0) for each, _, _ in series]
    middles, names = (
        (edges[1:] + edges[:-1]) / 2,
        [f"layer {i + 1}: {row.material.label}" for i, row in enumerate(rows)],
    )
    marks = layers.dots([Dots(middles, values / size, theme.BAND, size=7 if len(rows) < 30 else 2)])
    outlines = [
        Line(x, y, color, label, label, 1.6) for y, (_, label, color) in zip(heights, series, strict=True)
    ]
    low, high = (round_up(1.1 * end / size) if end > 0 else 0 for end in (-every.min(), every.max()))
    return Frame(
        {
            "bars": {"x": x, "y": heights[0]},
            "outlines": layers.lines(outlines),
            "marks": marks | {"label": names},
        },
        text=_caption(values, inside_view),
        x_home=(0, 1.03 * edges[-1]),
        y_home=(-low, high or low / 10 or 1),
        x_label=f"r ({length_label(length_unit)})",
        y_label=f"{name} ({unit})",
    )


def table(body: Body, frequency: float, axis: Axis, rows: tuple[Layer, ...]) -> Table:
    """Tabulate all that is known of each layer."""
    may_solve(body, frequency, axis, quick=False)
    names = ("absorbed_power_W", "sar_W_per_kg", "stored_energy_J", "rms_e_V_per_m")
    return {
        "layer": np.arange(len(rows)) + 1,
        "outer_radius_m": body.radii,
        **{name: _values(body, frequency, rows, view) for name, view in zip(names, _QUANTITIES, strict=True)},
        "rms_h_A_per_m": _preview.solved(body, frequency).rms_h,
    }


_LAYERS = (("bars", layers.area_layer), ("outlines", layers.line_layer), ("marks", layers.dot_layer))
_PLOT = Plot("r (mm)", "absorbed power", _LAYERS, (0, 100, 0, 1), hover=("marks",), symbols=("r", "value"))
_VIEW = View("sphere-layers", _PLOT, (bars,), table)

CARD = Card("Inside", "inside_view", {"line": line_plot.VIEW} | dict.fromkeys(_QUANTITIES, _VIEW))
