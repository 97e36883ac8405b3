"""The read-outs. A value that is still being computed shows as dots."""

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


def _short(value: float, digits: int = 3) -> str:
    return pretty(rounded(value, digits), max(digits, 4))


def _ratios(run: Run) -> str:
    return " : ".join(_short(each) for each in run.body.moments / run.body.moments.min())


def _light(grain: Grain, run: Run, quick: bool) -> tuple[list[str], bool, bool]:
    """Return the light's figures at the start, whether they are final, and whether the torque is noise."""
    names = ("Q<sub>ext</sub>", "Force", "Torque")
    if not grain.is_lit:
        return [figure(name, "0", "the light is off") for name in names], True, False
    if quick and not grain.is_solved:
        return [figure(name, _PENDING, "solving") for name in names], False, False
    found = _preview.efficiencies(grain, run.tilt, run.roll)
    sizes = [float(np.linalg.norm(each)) for each in (found.qext, found.force, found.torque)]
    final = not (quick and grain.twin and not grain.twin.is_solved)
    errors = _preview.mesh_errors(grain.for_loads, run.tilt, run.roll) if final else None
    values, notes = [], []
    for size, error, unit in zip(sizes, errors or (None,) * 3, (1, *grain.units), strict=True):
        values.append(_short(size * unit, 3 if error is None else trusted_digits(size, error, 4)))
        notes.append(
            ("± unknown" if final else f"± {_PENDING}") if error is None else f"± {_short(error * unit, 1)}"
        )
    figures = [
        figure(names[0], values[0], f"{notes[0]}; Q<sub>abs</sub> = {_short(float(found.qabs))}"),
        figure(names[1], f"{values[1]} N", f"{notes[1]}, at the start"),
        figure(names[2], f"{values[2]} N m", f"{notes[2]}, at the start"),
    ]
    return (
        figures,
        final,
        grain.form.kind == "sphere" and bool(errors) and sizes[2] < 3 * (errors or (0,))[-1],
    )


def _motion(run: Run, path: Path | None, error: float | None) -> list[str]:
    if not path:
        return [figure(name, _PENDING, "waiting") for name in ("Final |ω|", "Error")]
    first, last = np.linalg.norm(path.omega[[0, -1]], axis=1)
    return [
        figure(
            "Final |ω|",
            f"{_short(last, 4)} rad/s",
            f"from {_short(first, 4)}, in {_short(path.time[-1], 6)} s",
        ),
        figure(
            "Error",
            _PENDING if error is None else f"{_short(error, 1)} rad",
            f"of the attitude, in {path.steps:,} steps",
        ),
    ]


def summary(run: Run, lacks_mesh: bool, quick: bool) -> Frame:
    """Write the body's figures, the light's at the start, and the motion's."""
    body, problems = run.body, ["Until you upload a mesh, the rough grain stands in."] * lacks_mesh
    figures, is_lit_final, is_noise = (
        _light(body, run, quick) if isinstance(body, Grain) else ([], True, False)
    )
    path, is_final = path_of(run, quick)
    error = _preview.path_error(run) if is_final and (not quick or _preview.path_error.holds(run)) else None
    if isinstance(body, Grain):
        size = figure(
            "ka", _short(body.ka, 4), f"ε = {pretty_complex(body.eps, 3)}" if body.is_lit else "2πa/λ"
        )
        mass = figure("Mass", f"{_short(body.mass)} kg", f"{len(body.form.shape.faces)} triangles")
        moments = figure("I", _ratios(run), f"I₁ = {_short(body.moments[0])} kg m²")
        figures = [size, *figures, mass, moments]
        if body.is_lit and body.is_too_coarse:
            problems.append("The triangles are too large for this wavelength.")
    else:
        momentum = float(np.linalg.norm(body.moments * run.omega))
        figures = [
            figure("I", _ratios(run), "the principal moments"),
            figure("|L|", f"{_short(momentum, 4)} J s", "at the start", MOMENTUM),
        ]
    if error is not None and error > 0.1:
        problems.append("The late attitude is not to be trusted: shorten the step or the run.")
    sentence = meaning(run, path, is_noise) if path else _WAITING
    sentence += "".join(f' <span class="problem">{problem}</span>' for problem in problems)
    return Frame(
        text=readouts([*figures, *_motion(run, path, error)], sentence),
        final=is_lit_final and error is not None,
    )
