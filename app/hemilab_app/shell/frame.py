"""Assemble a page for one visitor, and tie its state to its plots, its address and its buttons."""

import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any
from urllib.parse import quote

import jinja2
import panel as pn
from bokeh.core.property.validation import validate
from bokeh.document import Document
from panel.io.resources import DIST_DIR
from panel.io.state import set_curdoc

from . import link
from .card import LiveCard
from .components import Browser, Text, column
from .figures import new_figure
from .live import Job, Status, Updater, call, gather
from .page import Page
from .plot import Frame
from .saving import FORMATS, Saver
from .theme import asset

pn.config.browser_info = False  # it would add a root that the template has no place for

_TEMPLATE = jinja2.Template("{% from macros import embed %}" + asset("page.html"))
_KATEX = next((DIST_DIR / "bundled" / "katex").glob("katex@*/dist")).relative_to(DIST_DIR).as_posix()
_CONSTANTS = {
    "style": asset("page.css"),
    "logo": f"data:image/svg+xml,{quote(asset('logo.svg'))}",
    "formats": FORMATS,
}


class Visit:
    """One visitor's copy of a page."""

    def __init__(self, page: Page, document: Document, arguments: Mapping[str, str]) -> None:
        self._page, self._document = page, document
        self._open = False  # true from when the page has loaded until it is closed
        self.state = page.state()
        self.notices = link.restore(self.state, arguments)
        self.browser = Browser(dark=arguments.get("theme") == "dark", sizing_mode=None)
        self._updater = Updater(self._jobs, self._together, self._show_status)
        self._cards = {
            card.switch: LiveCard(card, self.state, self._lookup, self._refresh) for card in page.cards
        }
        self._saver = Saver(self.state, self.browser, self._updater)
        self._summary = Text()
        self._summary_job = Job(page.summary, self._lookup, self._show_summary)
        self._updater.draw_now()

        self.roots = {
            "browser": self.browser,
            "controls": column("controls", *page.controls(self.state)),
            "summary": self._summary,
        } | {name: root for card in self._cards.values() for name, root in card.roots.items()}
        self.state.param.watch(lambda *_: self._refresh(), self.state.keys())
        self.browser.param.watch(lambda _: self._refresh(), "dark")
        self.browser.on_msg(lambda event: self._act(event.data["action"], event.data["value"]))

    def open(self) -> None:
        """Start following the state."""
        self._open = True
        self._refresh()

    def close(self) -> None:
        """Stop all work, since the visitor has left."""
        self._open = False
        self._updater.close()

    def _act(self, action: str, value: str) -> None:
        match action:
            case "preset" | "reset":
                with pn.io.hold():
                    for card in self._cards.values():
                        card.go_home()
                    self.state.load(self._page.presets.get(value, {}))
            case "snippet":
                self.browser.save_text("hemilab_state.py", self._page.snippet(self.state))
            case "cancel":
                self._updater.cancel()
            case "resume":
                self._refresh()
            case _ if action in self._cards and value in FORMATS:
                self._saver.view(self._cards[action].current, value)

    def _lookup(self, name: str) -> Any:
        return self.browser.dark if name == "dark" else getattr(self.state, name)

    def _jobs(self) -> list[Job]:
        return [self._summary_job, *(job for card in self._cards.values() for job in card.current.jobs)]

    def _refresh(self) -> None:
        if self._open:
            self.browser.query = link.query(self.state) + ("&theme=dark" if self.browser.dark else "")
            self._updater.refresh()

    def _together(self, change: Callable[[], None]) -> None:
        if self._open:
            # Checking each cell of our own columns would take as long as sending them.
            with set_curdoc(self._document), pn.io.hold(), validate(False):
                change()

    def _show_summary(self, frame: Frame) -> None:
        self._summary.html = frame.text or ""

    def _show_status(self, status: Status) -> None:
        self._together(lambda: setattr(self.browser, "status", status._asdict()))


def builder(page: Page, pages: Sequence[Page], prefix: str) -> Callable[[], Any]:
    """Return the function that fills each visitor's document."""

    def build() -> None:
        document = pn.state.curdoc
        assert document is not None
        arguments = {
            key: values[-1].decode(errors="replace") for key, values in pn.state.session_args.items()
        }
        visit = Visit(page, document, arguments)
        with document.models.freeze():
            for name, root in visit.roots.items():
                root.server_doc(document, location=False)
                document.roots[-1].name = name
        document.title = f"hemilab: {page.title}"
        document.template = _TEMPLATE
        document.template_variables.update(
            _CONSTANTS,
            page=page,
            pages=pages,
            prefix=prefix,
            notices=visit.notices,
            dark=visit.browser.dark,
            katex=f"{prefix}/static/extensions/panel/{_KATEX}",
        )
        pn.state.onload(visit.open)
        pn.state.on_session_destroyed(lambda _: visit.close())

    return build


def warm_up(page: Page) -> None:
    """Do once what a page's first visitor would otherwise wait for."""
    if page.warm:
        page.warm()
    state = page.state()

    def lookup(window: object, name: str) -> Any:
        return {"window": window, "zoom": None, "dark": False}.get(name, getattr(state, name, None))

    for card in page.cards:
        view = card.views[getattr(state, card.switch)]
        new_figure(view.plot)
        for part in view.parts:
            call(part, gather(part, functools.partial(lookup, view.plot.home)), quick=False)
