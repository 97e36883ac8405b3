"""The rings: the charge and the voltage round one rim, and σ(r)."""

import numpy as np

from hemilab._types import Real
from hemilab.plate import _preview
from hemilab.plate._preview import RIM_DEGREES, Feeds, Rings

from ..shell import layers, theme
from ..shell.downloads import Table
from ..shell.figures import Plot, Window
from ..shell.layers import Line
from ..shell.numbers import pretty
from ..shell.page import Card, Part, View
from ..shell.plot import Frame, LivePlot
from .axes import from_zero
from .state import PlateState

RIM = theme.BAND
VOLTAGE = theme.AXIAL
_PICO = 1e-12
_WIDE = 200  # a greater ratio of conductivities is drawn on a logarithmic scale
_OUTSIDE = 1.2  # how far out σ of an open plate is drawn


def _place(plate: Rings, interface: int) -> str:
    return f"the orange rim, r = {pretty(plate.radii[interface], 4)} R"


def _charge(plate: Rings, feeds: Feeds, interface: int, quick: bool) -> tuple[Real, bool]:
    solution, final = _preview.solution(plate, feeds, quick)
    return solution.rim_charge(RIM_DEGREES, interface), final


def charge(plate: Rings, feeds: Feeds, interface: int, quick: bool) -> Frame:
    """Draw the charge on each radian."""
    coulombs, final = _charge(plate, feeds, interface, quick)
    values, contrast = coulombs / _PICO, plate.contrast(interface)
    text = f"On {_place(plate, interface)}: positive where current flows {'out' if contrast > 1 else 'in'}."
    if contrast == 1:
        text = f"No charge on {_place(plate, interface)}: σ is the same on both sides."
    drawn = {
        "fill": layers.ribbons(RIM_DEGREES, [(np.zeros_like(values), values)]),
        "curves": layers.lines([Line(RIM_DEGREES, values, RIM, "dQ/dθ")]),
    }
    return Frame(drawn, final, text, y_home=from_zero(values))


def compared(x: Real, values: Real, uniform: Real, color: str = VOLTAGE) -> list[Line]:
    """Return a curve of this plate, over the same of a uniform one."""
    return [
        Line(x, uniform, theme.GREY, "uniform plate", "uniform plate", 2, "5 3"),
        Line(x, values, color, "this plate", "this plate"),
    ]


def voltage(plate: Rings, feeds: Feeds, interface: int, quick: bool) -> Frame:
    """Draw the potential less its mean."""
    rim = _preview.rim_voltage(plate, feeds, interface, quick)
    return Frame(
        {"curves": layers.lines(compared(RIM_DEGREES, rim.voltage, rim.uniform))},
        rim.final,
        f"On {_place(plate, interface)}. Uniform: all at the σ outside it.",
        y_home=from_zero(rim.voltage, rim.uniform, floor=rim.error),
    )


def rim_table(plate: Rings, feeds: Feeds, interface: int) -> Table:
    """Tabulate the rim's voltage and charge."""
    rim = _preview.rim_voltage(plate, feeds, interface, False)
    return {
        "angle_degrees": RIM_DEGREES,
        "radius": plate.radii[interface],
        "voltage": rim.voltage,
        "uniform_voltage": rim.uniform,
        "error": rim.error,
        "charge_per_radian": _charge(plate, feeds, interface, False)[0],
    }


def conductivity(plate: Rings, interface: int, layout: str) -> Frame:
    """Draw σ in each ring, and mark the plotted rim."""
    bounds = np.minimum(plate.stack.bounds, _OUTSIDE)
    logarithmic = max(plate.sigma) > _WIDE * min(plate.sigma)
    values = np.log10(plate.sigma) if logarithmic else np.array(plate.sigma)
    y_home = from_zero(values)
    lines = [
        Line([plate.radii[interface]] * 2, y_home, RIM, "plotted rim", line_width=2),
        Line(np.repeat(bounds, 2)[1:-1], np.repeat(values, 2), theme.PURPLE, "rings"),
    ]
    text = {
        "disc": "The disc has σ₁, and the rest σ₂. Click to set its radius.",
        "rings": "Click to choose the rim whose charge and voltage are plotted.",
        "profile": "Each ring has the mean of σ(r) on its rims. Click to choose a rim.",
    }[layout]
    label = "log₁₀ σ (S/m)" if logarithmic else "σ (S/m)"
    return Frame({"curves": layers.lines(lines)}, True, text, (0, bounds[-1]), y_home, y_label=label)


def conductivity_table(plate: Rings) -> Table:
    """Tabulate the rings."""
    bounds = plate.stack.bounds
    return {"inner_radius": bounds[:-1], "outer_radius": bounds[1:], "sigma": plate.sigma}


def choose_rim(state: PlateState, plot: LivePlot, x: float, y: float) -> None:
    """Set the disc's radius, or which rim of several is plotted."""
    key = "radius" if state.layout == "disc" else "rim"
    setattr(state, key, float(np.clip(round(x, 3), *state.param[key].bounds)))


_LAYERS = (("fill", layers.area_layer), ("curves", layers.line_layer))
_ROUND: Window = (-180, 180, -1, 1)


def _round_rim(part: Part, label: str) -> View:
    plot = Plot("θ (°)", label, _LAYERS, _ROUND, hover=("curves",), symbols=("θ", "value"))
    return View("plate-rim", plot, (part,), rim_table)


_SIGMA = Plot("r / R", "σ (S/m)", _LAYERS[1:], (0, 1, 0, 10), hover=("curves",), symbols=("r", "σ"))

CARD = Card(
    "Rings",
    "rim_view",
    {
        "charge": _round_rim(charge, "dQ/dθ (pC/rad)"),
        "voltage": _round_rim(voltage, "φ − mean (V)"),
        "sigma": View("plate-rings", _SIGMA, (conductivity,), conductivity_table, on_click=choose_rim),
    },
)
