"""Controls, each tied both ways to one parameter of the state."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import panel as pn
import param

from . import numbers
from .components import Choice, Slider
from .state import State, read, write


def stops(*plan: float) -> tuple[float, ...]:
    """Expand start, step, end, step, end, … into round values."""
    ends, steps = plan[::2], plan[1::2]
    runs = [np.arange(a, b - step / 2, step) for (a, b), step in zip(pairwise(ends), steps, strict=True)]
    return (*(float(value) + 0.0 for value in np.concatenate(runs).round(9)), ends[-1])


def slider(state: State, key: str, values: Sequence[float] = (), marks: Sequence[float] = ()) -> Slider:
    """Return a slider over ``values`` with a box for typing, or the box alone if there are none."""
    control = Slider(
        caption=state.param[key].label,
        stops=[numbers.pretty(value) for value in values],
        marks=[values.index(mark) for mark in marks],
    )
    finite = np.minimum(values, 1e300)

    def show(*_: object) -> None:
        value = getattr(state, key)
        position = int(np.searchsorted((finite[1:] + finite[:-1]) / 2, value))
        control.param.update(text=numbers.pretty(value, 10), position=position, message="")

    @pn.io.hold()  # one message for the slider and for all that follow it
    def accept(event: Any) -> None:
        try:
            setattr(state, key, read(state.param[key], str(event.data)[:100]))
        except ValueError as error:
            control.message = f"{error}. Still showing {control.text}."
        else:
            show()

    state.param.watch(show, key, onlychanged=False)
    control.on_msg(accept)
    show()
    return control


def choice(state: State, key: str, *, heading: bool = False) -> Choice:
    """Return a row of buttons for a selector: one is on, or any of them for a list."""
    parameter = state.param[key]
    control = Choice(
        caption=parameter.label,
        heading=heading,
        sizing_mode="stretch_width" if heading else None,
        options=list(parameter.names.items()),
        several=isinstance(parameter, param.ListSelector),
        text=write(getattr(state, key)),
    )
    control.on_msg(lambda event: setattr(state, key, read(parameter, str(event.data))))
    state.param.watch(lambda event: setattr(control, "text", write(event.new)), key)
    return control
