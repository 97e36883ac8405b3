"""Put a visitor's page into its frame of HTML."""

import functools
from collections.abc import Callable, Sequence
from typing import Any
from urllib.parse import quote

import jinja2
import panel as pn
from panel.io.resources import DIST_DIR

from . import lesson
from .figures import new_figure
from .live import call, gather
from .page import Page
from .saving import FORMATS
from .theme import asset
from .visit import Visit

pn.config.browser_info = False  # it would add a root that the template has no place for

_TEMPLATE = jinja2.Template("{% from macros import embed %}" + asset("page.html"))
_KATEX = next((DIST_DIR / "bundled" / "katex").glob("katex@*/dist")).relative_to(DIST_DIR).as_posix()
_CONSTANTS = {
    "style": asset("page.css"),
    "logo": f"data:image/svg+xml,{quote(asset('logo.svg'))}",
    "formats": FORMATS,
    "most_lesson_bytes": lesson.MOST_BYTES,
}


def builder(page: Page, pages: Sequence[Page], prefix: str) -> Callable[[], Any]:
    """Return the function that fills each visitor's document."""

    def build() -> None:
        document = pn.state.curdoc
        assert document is not None
        arguments = {
            key: values[-1].decode(errors="replace") for key, values in pn.state.session_args.items()
        }
        visit = Visit(page, pages, document, arguments)
        with document.models.freeze():
            for name, root in visit.roots.items():
                root.server_doc(document, location=False)
                document.roots[-1].name = name
        document.config.reconnect_session = (
            False  # the page reloads instead, since its address holds the state
        )
        document.title = f"hemilab: {page.title}"
        document.template = _TEMPLATE
        document.template_variables.update(
            _CONSTANTS,
            page=page,
            pages=pages,
            prefix=prefix,
            notices=visit.notices,
            browser=visit.browser,
            lessons=lesson.built_in(pages),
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
