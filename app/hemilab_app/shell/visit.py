"""One visitor's copy of a page: ties its state to its plots, its address and its buttons."""

import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any
from urllib.parse import urlencode

import panel as pn
from bokeh.core.property.validation import validate
from bokeh.document import Document
from panel.io.state import set_curdoc

from . import files, link, slides
from .card import LiveCard
from .components import Browser, Text, column, visible_sliders
from .guide import Guide
from .live import Job, Status, Updater
from .page import Page
from .plot import Frame
from .qr import qr_code
from .saving import FORMATS, Saver


def root_names(page: Page) -> list[str]:
    """Return the names of a visit's roots, in the order in which its document and its frame hold them."""
    cards = [f"{card.switch}-{part}" for card in page.cards for part in ("options", "stage", "caption")]
    return ["browser", "controls", "summary", *cards]


class Visit:
    """Made from a link's arguments. That is quick, and is all that the page's frame needs."""

    def __init__(self, page: Page, pages: Sequence[Page], arguments: Mapping[str, str]) -> None:
        self._page = page
        self._open = False  # true from when the page has loaded until it is closed
        self._cards: dict[str, LiveCard] = {}
        self.state = page.state()
        self.browser = Browser(
            dark=arguments.get("theme") == "dark",
            projector=arguments.get("display") == "projector",
            sizing_mode=None,
        )
        self._guide = Guide(page, pages, self.browser, self._apply)
        self.notices = self._apply(arguments) + self._guide.restore(arguments)

    def build(self, document: Document) -> None:
        """Make the controls and the plots, as ``roots``: the parts that the frame embeds."""
        page, self._document = self._page, document
        self._updater = Updater(self._jobs, self._together, self._show_status)
        self._saver = Saver(self.state, self.browser, self._updater)
        self._cards = {
            card.switch: LiveCard(card, self.state, self._lookup, self._redraw) for card in page.cards
        }
        self._summary = Text()
        self._summary_job = Job(page.summary, self._lookup, self._show_summary)
        self._updater.draw_now()

        self.roots = {
            "browser": self.browser,
            "controls": column("controls", *page.controls(self.state)),
            "summary": self._summary,
        } | {name: root for card in self._cards.values() for name, root in card.roots.items()}
        self.state.param.watch(lambda *_: self._refresh(), self.state.keys())
        self.browser.param.watch(lambda *_: self._refresh(), ["dark", "projector", "cards", "lesson"])
        self.browser.param.watch(self._suit_display, "projector")
        self.browser.on_msg(lambda event: self._act(event.data["action"], event.data["value"]))

    def open(self) -> None:
        """Start following the state."""
        self._open = True
        self._refresh()

    def close(self) -> None:
        """Stop all work, since the visitor has left."""
        self._open = False
        self._updater.close()

    def _act(self, action: str, value: Any) -> None:
        match action:
            case "preset" | "reset":
                with pn.io.hold():
                    self._go_home()
                    self.state.load(self._page.presets.get(value, {}))
            case "snippet":
                self.browser.save_text("hemilab_state.py", self._page.snippet(self.state))
            case "cancel":
                self._updater.cancel()
            case "resume":
                self._refresh()
            case "qr":
                self._hand_over(str(value))
            case "sliders":
                names = ("link_key", "caption", "stops")
                sliders = visible_sliders(self.roots["controls"])
                self.browser.reply(
                    sliders=[{name: getattr(each, name) for name in names} for each in sliders]
                )
            case "slides":
                self._export(*value)
            case _ if action in self._cards and value in FORMATS:
                self._saver.view(self._cards[action].current, value)
            case _:
                self._guide.act(action, value)

    def _apply(self, arguments: Mapping[str, str]) -> list[str]:
        """Show what a link holds, and return its notices."""
        with pn.io.hold():
            self._go_home()
            self.browser.cards, notices = link.cards(self._page, arguments)
            return link.restore(self.state, arguments) + notices

    def _go_home(self) -> None:
        for card in self._cards.values():
            card.go_home()

    def _suit_display(self, _: object) -> None:
        with pn.io.hold():
            for card in self._cards.values():
                card.suit_display()

    def _hand_over(self, base: str) -> None:
        """Send the QR code of this state. A phone keeps its own look, and has none of this tab's files."""
        keys = {"cards": ",".join(self.browser.cards)} | self._guide.place
        if keys.get("lesson", "").startswith(files.PREFIX):
            del keys["lesson"], keys["lesson_step"]
        address = f"{base}?{_joined(link.short_query(self.state), keys)}"
        has_file = any(files.PREFIX in text for text in self.state.texts().values())
        try:
            self.browser.reply(qr=qr_code(address), address=address, has_file=has_file)
        except ValueError as error:
            self.browser.tell(f"No QR code: {error}. Copy the address instead.")

    def _export(self, key: str, first: int, last: int) -> None:
        stops = {each.link_key: each.stops for each in visible_sliders(self.roots["controls"])}.get(key, [])
        if len(stops := stops[min(first, last) : max(first, last) + 1]) < 2:
            self.browser.tell("Nothing was saved: the slider's two ends must differ.")
            return
        order = slides.Order(
            page=self._page,
            values=self.state.values(),
            cards=[(card.card, card.current.plot.ranges) for card in self._on_show()],
            key=key,
            stops=stops,
            dark=self.browser.dark,
            projector=self.browser.projector,
        )
        self._saver.text(f"hemilab-{self._page.title.lower()}.html", functools.partial(slides.export, order))

    def _lookup(self, name: str) -> Any:
        return getattr(self.browser if name in ("dark", "projector") else self.state, name)

    def _on_show(self) -> list[LiveCard]:
        chosen = [card for name, card in self._cards.items() if name in self.browser.cards]
        return chosen or list(self._cards.values())

    def _jobs(self) -> list[Job]:
        return [self._summary_job, *(job for card in self._on_show() for job in card.current.jobs)]

    def _refresh(self) -> None:
        if self._open:
            browser = self.browser
            keys = {
                "cards": ",".join(browser.cards),
                "theme": "dark" if browser.dark else "",
                "display": "projector" if browser.projector else "",
            }
            browser.query = _joined(link.query(self.state), keys | self._guide.place)
            self._redraw()

    def _redraw(self) -> None:
        if self._open:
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


def _joined(query: str, keys: Mapping[str, str]) -> str:
    more = urlencode({key: text for key, text in keys.items() if text}, safe=",")
    return f"{query}&{more}" if more else query
