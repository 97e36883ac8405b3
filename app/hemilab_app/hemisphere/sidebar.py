"""The controls of the hemisphere page."""

import math
from typing import Any

from hemilab import materials

from ..shell.components import Text, row
from ..shell.controls import choice, slider, stops
from ..shell.numbers import pretty
from .state import HemisphereState

# A third of the ε₁ track is the critical band, and the rest reaches from a metal to a conductor.
_EPS1 = (
    *stops(-1000, 100, -200, 10, -20, 1, -10, 0.1, -5, 0.02, 0, 0.05, 2, 0.2, 10, 1, 20, 5, 100),
    200,
    500,
    1000,
    math.inf,
)
_LOSS = stops(0, 0.0005, 0.01, 0.002, 0.1, 0.01, 0.4, 0.02, 1, 0.1, 3, 0.5, 10, 5, 100)
_EPS2 = stops(-10, 1, -5, 0.2, 0, 0.05, 3, 0.25, 10, 1, 20, 10, 100)
_TERMS = stops(1, 1, 100, 5, 400)
_ENERGY = stops(1, 0.1, 5, 0.05, 15, 0.1, 20)


def _metal_hint(state: HemisphereState) -> str:
    nanometres, omega = (float(materials.convert(state.energy, "eV", unit)) for unit in ("nm", "rad/s"))
    name = "aluminium" if (state.plasma, state.damping) == (15, 0.6) else "this metal"
    role = f"ε follows {name} (Drude)" if state.follows_metal else f"Move it to take ε from {name}"
    limit = f"Static model: radius under about {pretty(nanometres / 30, 2)} nm"
    return f"{pretty(nanometres, 4)} nm, {pretty(omega, 3)} rad/s<br>{role}<br>{limit}"


def controls(state: HemisphereState) -> list[Any]:
    """Return the controls, from top to bottom."""
    hint = Text(html=_metal_hint(state), css_classes=["hint"])
    state.param.watch(
        lambda *_: setattr(hint, "html", _metal_hint(state)), ["energy", "plasma", "damping", "eps1", "loss"]
    )
    return [
        slider(state, "eps1", _EPS1, marks=(-100, -5, -4, -3, -2, -1, 0, 2, math.inf)),
        slider(state, "loss", _LOSS, marks=(0, 0.01, 0.1, 1, 10, 100)),
        slider(state, "eps2", _EPS2, marks=(-10, 0, 1, 2, 3, 10, 100)),
        slider(state, "terms", _TERMS, marks=(1, 25, 50, 75, 100, 250, 400)),
        slider(state, "energy", _ENERGY, marks=(1, 5, 7.5, 10, 12.5, 15, 20)),
        hint,
        row("pair", slider(state, "plasma"), slider(state, "damping")),
        choice(state, "field", heading=True),
        choice(state, "overlays", heading=True),
    ]
