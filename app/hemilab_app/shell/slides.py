"""Export for slides: the plots on show, at each stop of one slider, in one self-contained HTML file."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import jinja2
import numpy as np
from bokeh.embed import file_html
from bokeh.models import CustomJS
from bokeh.resources import Resources

from hemilab._interrupt import checkpoint, heavy

from . import link, numbers
from .figures import Window
from .live import Job
from .page import Card, Page, View
from .plot import Frame, LivePlot, Ranges
from .state import State, read
from .theme import asset

MOST_STOPS = 41
MOST_BYTES = 60_000_000  # of numbers, before they are packed


@dataclass(frozen=True)
class Order:
    """All that an export needs, copied so that the visitor can carry on meanwhile."""

    page: Page
    values: Mapping[str, Any]
    cards: Sequence[tuple[Card, Ranges]]
    key: str  # of the slider
    stops: Sequence[str]
    dark: bool
    projector: bool


def thinned(stops: Sequence[str], present: float) -> list[str]:
    """Return evenly spread stops, with the present value among them if it lies between the ends."""
    picks = np.unique(np.linspace(0, len(stops) - 1, MOST_STOPS - 1).round().astype(int))
    chosen = {numbers.parse(stops[pick]) for pick in picks}
    if min(chosen) <= present <= max(chosen):
        chosen.add(present)
    return [numbers.exact(value) for value in sorted(chosen)]


def _roomy(window: Window) -> Window:
    """A slide's shape is not known, so a map must reach beyond what the visitor sees."""
    x0, x1, y0, y1 = window
    dx, dy = 0.25 * (x1 - x0), 0.1 * (y1 - y0)
    return x0 - dx, x1 + dx, y0 - dy, y1 + dy


class _Still:
    """A view that is drawn with no browser."""

    def __init__(self, view: View, ranges: Ranges, state: State, order: Order) -> None:
        self._view, self._state, self._dark = view, state, order.dark
        self.plot = LivePlot(view.plot, lambda: None)
        self.plot.ranges, self.plot.bold = ranges, order.projector
        self._texts = dict.fromkeys(view.parts, "")
        self._jobs = [Job(part, self._lookup, functools.partial(self._show, part)) for part in view.parts]

    def _lookup(self, name: str) -> Any:
        if name == "window" and self._view.plot.equal_aspect:
            return _roomy(self.plot.window)
        source = self.plot if name in ("window", "zoom") else self._state
        return self._dark if name == "dark" else getattr(source, name)

    def _show(self, part: Any, frame: Frame) -> None:
        self.plot.show(frame)
        self._texts[part] = frame.text or ""

    def draw(self) -> str:
        """Bring the plot up to the state, and return its caption."""
        for job in self._jobs * 2:  # a frame may move the window
            if (inputs := job.inputs()) != job.drawn:
                job.accept(inputs, job.compute(inputs, quick=False))
        return " ".join(dict.fromkeys(filter(None, self._texts.values())))


class _Track:
    """The values that one property of a model takes. Each is kept once for a run of stops."""

    def __init__(self, model: Any, name: str) -> None:
        self.model, self.name = model, name
        self.values: list[Any] = []
        self.picks: list[int] = []

    def record(self) -> int:
        """Note the present value, and return the bytes that this adds."""
        value = getattr(self.model, self.name)
        last = self.values[-1] if self.values else self
        is_new = value is not last and (self.name == "data" or value != last)
        if is_new:
            self.values.append(value)
        self.picks.append(len(self.values) - 1)
        return _bytes(value) if is_new else 0


def _bytes(value: object) -> int:
    if isinstance(value, dict | list):
        return sum(map(_bytes, value.values() if isinstance(value, dict) else value))
    return value.nbytes if isinstance(value, np.ndarray) else 8


@functools.cache
def _template() -> jinja2.Template:
    return jinja2.Template("{% from macros import embed %}" + asset("slides.html"))


def export(order: Order) -> str:
    """Return the file."""
    state = order.page.state()
    state.load(order.values)
    query, present = link.query(state), getattr(state, order.key)
    stills = [
        _Still(card.views[getattr(state, card.switch)], ranges, state, order) for card, ranges in order.cards
    ]
    summary = Job(order.page.summary, lambda name: order.dark if name == "dark" else getattr(state, name), id)
    tracks = [_Track(*each) for still in stills for each in still.plot.changeable()]
    stops = [read(state.param[order.key], text) for text in order.stops]
    texts, size = [], 0
    with heavy():
        for index, value in enumerate(stops):
            checkpoint(index / len(stops))
            state.load(order.values)
            if value != present:
                setattr(state, order.key, value)
            readouts = summary.compute(summary.inputs(), quick=False).text or ""
            texts.append([numbers.pretty(value), readouts, *(still.draw() for still in stills)])
            if (size := size + sum(track.record() for track in tracks)) > MOST_BYTES:
                raise ValueError(f"the plots would take more than {MOST_BYTES / 1e6:g} MB, so show fewer")

    moving = [[each.model, each.name, each.values, each.picks] for each in tracks if len(each.values) > 1]
    figures = [still.plot.figure for still in stills]
    figures[0].js_on_change(
        "tags", CustomJS(args={"tracks": moving, "texts": texts}, code=asset("slides.js"))
    )
    variables = {
        "style": asset("page.css") + asset("components.css"),
        "order": order,
        "label": state.param[order.key].label,
        "start": stops.index(present) if present in stops else 0,
        "query": query,
    }
    resources = Resources(mode="inline")
    title = f"hemilab: {order.page.title}"
    return file_html(figures, resources, title, template=_template(), template_variables=variables)
