"""The error of both integrators against the length of a step."""

import math

import numpy as np

from hemilab._types import Real
from hemilab.grain import _preview
from hemilab.grain._preview import Run

from ..shell import layers, theme
from ..shell.downloads import Table
from ..shell.figures import Plot
from ..shell.layers import Dots, Line
from ..shell.numbers import pretty
from ..shell.page import View
from ..shell.plot import Frame
from .motion import WAITING

_LOOKS = {"thesis": ("RK4 + Rodrigues", theme.BAND), "splitting": ("splitting", theme.SKY)}
_ROUNDING = 1e-12


def _order(rows: Real) -> str:
    """Fit the slope where the error is neither rounding nor all of the motion."""
    _, step, error = rows[(rows[:, 2] > _ROUNDING) & (rows[:, 2] < 0.3)][-4:].T
    if len(np.unique(step)) < 2:
        return "no slope" if rows[:, 2].max() > _ROUNDING else "exact here"
    return f"slope {np.polyfit(np.log(step), np.log(error), 1)[0]:.1f}"


def _decades(values: Real) -> tuple[float, float]:
    return 10.0 ** (math.floor(2 * math.log10(values.min()) - 0.2) / 2), 10.0 ** (
        math.ceil(2 * math.log10(values.max()) + 0.2) / 2
    )


def errors(run: Run, dark: bool, quick: bool) -> Frame:
    """Draw each method's error in the attitude over the start of the run, and ring the present step."""
    if quick and not _preview.step_errors.holds(run):
        return WAITING
    time, found = _preview.step_errors(run)
    shown = {method: np.maximum(rows, [0, 0, 1e-16]) for method, rows in found.items()}
    curves, marks = [], []
    for method, (name, color) in _LOOKS.items():
        rows = shown[method][:-1]
        curves.append(Line(rows[:, 1], rows[:, 2], color, name, f"{name}: {_order(rows)}"))
        marks += [Dots(step, error, color, f"θmax = {angle:g} rad", size=6) for angle, step, error in rows]
    _, step, error = shown[run.method][-1]
    marks.append(Dots(step, error, theme.ink(dark), "this run", size=13, fill_alpha=0))
    every = np.vstack(list(shown.values()))
    return Frame(
        {"curves": layers.lines(curves), "marks": layers.dots(marks)},
        text=f"Over the first {pretty(time)} s. The slope is the order; the ring is this run.",
        x_home=_decades(every[:, 1]),
        y_home=_decades(every[:, 2]),
    )


def table(run: Run) -> Table:
    """Tabulate the errors."""
    time, found = _preview.step_errors(run)
    angle, step, error = np.vstack([rows[:-1] for rows in found.values()]).T
    methods = np.repeat(list(found), len(angle) // len(found))
    return {"method": methods, "angle_rad": angle, "mean_step_s": step, "error_rad": error, "time_s": time}


_PLOT = Plot(
    "mean step Δt (s)",
    "error (rad)",
    (("curves", layers.line_layer), ("marks", layers.dot_layer)),
    (1e-3, 1, 1e-12, 1),
    log_x=True,
    log_y=True,
    hover=("marks",),
    symbols=("Δt", "error"),
)
VIEW = View("grain-error", _PLOT, (errors,), table)
