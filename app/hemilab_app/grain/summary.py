"""The read-outs. A value that is still being computed shows as dots."""

from typing import NamedTuple

import numpy as np

from hemilab.grain import Path, _preview
from hemilab.grain._preview import Grain, Run

from ..shell.numbers import pretty, pretty_complex, rounded, trusted_digits
from ..shell.plot import Frame
from ..shell.readouts import figure, readouts
from .meaning import meaning
from .motion import path_of
from .style import MOMENTUM

_PENDING = "…"
_WAITING = "Solving… The first time after installation, compiling the solver takes up to a minute."
_NAMES = ("Q<sub>ext</sub>", "Force", "Torque")


class _Light(NamedTuple):
    figures: tuple[str, ...] = ()
    is_final: bool = True
    doubts: tuple[str, ...] = ()


def _short(value: float, digits: int = 3) -> str:
    return pretty(rounded(value, digits), max(digits, 4))


def _light(grain: Grain, run: Run, quick: bool) -> _Light:
    """Return what the light does at the start."""
    if not grain.is_lit:
        return _Light(tuple(figure(name, "–", "the light is off") for name in _NAMES))
    doubts = ("The triangles are too large for this wavelength.",) * grain.is_too_coarse
    if quick and not grain.is_solved:
        return _Light(tuple(figure(name, _PENDING, "solving") for name in _NAMES), False, doubts)
    found = _preview.efficiencies(grain, run.tilt, run.roll)
    sizes = [float(np.linalg.norm(each)) for each in (found.qext, found.force, found.torque)]
    is_final = not (quick and grain.twin and not grain.twin.is_solved)
    errors = _preview.mesh_errors(grain.for_loads, run.tilt, run.roll) if is_final else None
    if is_final and not errors:
        can_refine = 4 * len(grain.form.shape.faces) <= _preview.MOST_TRIANGLES
        doubts += ("For a ±, choose more triangles." if can_refine else "This mesh is too large for a ±.",)
    remarks = f"Q<sub>abs</sub> = {_short(float(found.qabs))}", "at the start", "at the start"
    scales, units, figures = (1, *grain.units), ("", " N", " N m"), []
    for i, name in enumerate(_NAMES):
        digits = trusted_digits(sizes[i], errors[i], 4) if errors else 3
        error = _short(errors[i] * scales[i], 1) if errors else "unknown" if is_final else _PENDING
        figures.append(
            figure(name, _short(sizes[i] * scales[i], digits) + units[i], f"± {error}; {remarks[i]}")
        )
    return _Light(tuple(figures), is_final, doubts)


def _figures(run: Run, light: _Light, path: Path | None, error: float | None) -> list[str]:
    body = run.body
    ratios = " : ".join(_short(each) for each in body.moments / body.moments.min())
    spin = f"{_short(float(np.linalg.norm(path.omega[-1])), 4)} rad/s" if path else _PENDING
    time = f"after {_short(path.time[-1], 6)} s" if path else "waiting"
    doubt = _PENDING if error is None else f"{_short(error, 1)} rad"
    if isinstance(body, Grain):
        eps = f"ε = {pretty_complex(body.eps, 3)}; " if body.is_lit else ""
        return [
            *light.figures,
            figure("ka", _short(body.ka, 4), f"{eps}{len(body.form.shape.faces)} triangles"),
            figure("I", ratios, f"the moments; mass {_short(body.mass)} kg"),
            figure("Final |ω|", spin, f"{time}; attitude ± {doubt}"),
        ]
    momentum = float(np.linalg.norm(body.moments * run.omega))
    return [
        figure("I", ratios, "the principal moments"),
        figure("|L|", f"{_short(momentum, 4)} J s", "at the start", MOMENTUM),
        figure("Final |ω|", spin, time),
        figure("Error", doubt, "of the attitude" + (f", in {path.steps:,} steps" if path else "")),
    ]


def summary(run: Run, lacks_mesh: bool, quick: bool) -> Frame:
    """Write the light's figures at the start, the body's, and the motion's."""
    light = _light(run.body, run, quick) if isinstance(run.body, Grain) else _Light()
    path, is_final = path_of(run, quick)
    error = _preview.path_error(run) if is_final and (not quick or _preview.path_error.holds(run)) else None
    doubts = ["Until you upload a mesh, the rough grain stands in."] * lacks_mesh + list(light.doubts)
    if error is not None and error > 0.1:
        doubts.append("Do not trust the late motion: shorten the step or the run.")
    marked = (f'<span class="problem">{doubt}</span>' for doubt in doubts)
    sentence = " ".join([meaning(run, path) if path else _WAITING, *marked])
    text = readouts(_figures(run, light, path, error), sentence)
    if light.figures:
        text = f'<div class="scene"><div>{text}</div></div>'  # in rows of three
    return Frame(text=text, final=light.is_final and error is not None)
