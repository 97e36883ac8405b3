"""Prepare what a visitor downloads."""

import asyncio
from collections.abc import Callable

from hemilab._interrupt import Interrupted

from .card import Shown
from .components import Browser
from .downloads import csv_heading, csv_rows
from .live import Updater, call, gather
from .state import State

FORMATS = {"csv": "Data as CSV", "png": "Figure as PNG", "svg": "Figure as SVG"}


class Saver:
    """Makes one file at a time for one visitor, with progress and a way to cancel."""

    def __init__(self, state: State, browser: Browser, updater: Updater) -> None:
        self._state, self._browser, self._updater = state, browser, updater
        self._saving: asyncio.Task[None] | None = None

    def view(self, shown: Shown, suffix: str) -> None:
        """Save a view in one of ``FORMATS``."""
        name, table = f"hemilab-{shown.view.name}.{suffix}", shown.view.table
        if suffix == "csv":
            heading, inputs = csv_heading(shown.view.name, self._state), gather(table, shown.lookup)
            self.text(name, lambda: heading + csv_rows(call(table, inputs, quick=False)))
        else:
            self._browser.save_figure(name, shown.plot.figure.id)

    def text(self, name: str, write: Callable[[], str]) -> None:
        """Save what a slow function writes."""
        if self._saving and not self._saving.done():
            self._browser.tell("Another file is still being prepared.")
        else:
            self._saving = asyncio.create_task(self._save(name, write))

    async def _save(self, name: str, write: Callable[[], str]) -> None:
        try:
            self._browser.save_text(name, await self._updater.run(write))
        except ValueError as error:
            self._browser.tell(f"Nothing was saved: {error}.")
        except Interrupted:
            pass
