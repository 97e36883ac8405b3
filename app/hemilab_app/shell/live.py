"""Keep what is on screen in step with the state, without ever making the server wait.

Each page has two lanes. The quick one redraws whatever changed, at the newest state. A part that gave
only a draft goes on to the slow one, which starts once the controls rest and stops if they move again.
"""

import asyncio
import inspect
import logging
import threading
from collections.abc import Callable, Coroutine, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from html import escape
from typing import Any, TypeVar

from hemilab._interrupt import Interrupted, interruptible

from .page import Part
from .plot import Frame

T = TypeVar("T")
Inputs = dict[str, Any]

_REST_SECONDS = 0.15
_PATIENCE_SECONDS = 0.5
# Two pools, so that slow work never takes the threads that answer sliders.
_QUICK_POOL = ThreadPoolExecutor(4, "quick")
_SLOW_POOL = ThreadPoolExecutor(16, "slow")
_log = logging.getLogger(__name__)


def gather(function: Callable[..., Any], lookup: Callable[[str], Any]) -> Inputs:
    """Return the present value of each argument that a function names."""
    return {name: lookup(name) for name in inspect.signature(function).parameters if name != "quick"}


def call(function: Callable[..., T], inputs: Mapping[str, Any], *, quick: bool) -> T:
    """Call a part, telling it whether to be quick if it asks."""
    return function(
        **inputs, **({"quick": quick} if "quick" in inspect.signature(function).parameters else {})
    )


async def in_background(function: Callable[[], T]) -> T:
    """Run slow work off the server's own thread."""
    return await asyncio.get_running_loop().run_in_executor(_SLOW_POOL, function)


@dataclass(eq=False)
class Job:
    """A part, where its inputs come from, and where its frames go."""

    part: Part
    lookup: Callable[[str], Any]
    show: Callable[[Frame], None]
    drawn: Inputs | None = None
    final: bool = True

    def inputs(self) -> Inputs:
        """Return the part's inputs as they are now."""
        return gather(self.part, self.lookup)

    def compute(self, inputs: Inputs, *, quick: bool) -> Frame:
        """Run the part. If it fails, its last good data stay up, with the reason."""
        try:
            return call(self.part, inputs, quick=quick)
        except Interrupted:
            raise
        except ValueError as error:
            reason = f"Not updated: {error}."
        except Exception:
            _log.exception("%s failed for %s", self.part.__name__, inputs)
            reason = "Not updated: the computation failed. The server's log has the details."
        return Frame(text=f'<span class="problem">{escape(reason)}</span>')

    def accept(self, inputs: Inputs, frame: Frame) -> None:
        """Show a frame, and remember what it was drawn for."""
        self.drawn, self.final = inputs, frame.final
        self.show(frame)


class Updater:
    """Runs one visitor's jobs.

    ``jobs`` gives those that are in view, ``together`` runs changes to the page as one message, and
    ``report`` hears "working" when work has gone on for long, then "cancelled" or "".
    """

    def __init__(
        self,
        jobs: Callable[[], Sequence[Job]],
        together: Callable[[Callable[[], None]], None],
        report: Callable[[str], None],
    ) -> None:
        self._jobs, self._together, self._report = jobs, together, report
        self._lanes: dict[str, asyncio.Task[None]] = {}
        self._slow: tuple[Job, threading.Event] | None = None
        self._changed_at = 0.0
        self._paused = False

    def draw_now(self) -> None:
        """Draw the first frames, before the page is sent."""
        for job in self._jobs():
            inputs = job.inputs()
            job.accept(inputs, job.compute(inputs, quick=True))

    def refresh(self) -> None:
        """Note that something may have changed."""
        if self._paused:
            self._report("")
        self._paused, self._changed_at = False, asyncio.get_running_loop().time()
        if self._slow and (
            self._slow[0] not in self._jobs() or self._slow[0].drawn != self._slow[0].inputs()
        ):
            self._slow[1].set()
        self._start("quick", self._draft)

    def cancel(self) -> None:
        """Stop the slow work until the next change."""
        self._paused = True
        self._report("cancelled")
        if self._slow:
            self._slow[1].set()

    def close(self) -> None:
        """Stop both lanes for good."""
        self.cancel()
        for lane in self._lanes.values():
            lane.cancel()

    def _start(self, lane: str, work: Callable[[], Coroutine[Any, Any, None]]) -> None:
        if lane not in self._lanes or self._lanes[lane].done():
            self._lanes[lane] = asyncio.create_task(work())

    async def _draft(self) -> None:
        loop = asyncio.get_running_loop()
        while stale := [(job, inputs) for job in self._jobs() if (inputs := job.inputs()) != job.drawn]:
            frames = await loop.run_in_executor(
                _QUICK_POOL, lambda todo: [job.compute(inputs, quick=True) for job, inputs in todo], stale
            )
            self._accept(stale, frames)
        self._start("slow", self._sharpen)

    async def _sharpen(self) -> None:
        loop = asyncio.get_running_loop()
        notice: asyncio.TimerHandle | None = None
        while not self._paused and (drafts := [job for job in self._jobs() if not job.final]):
            if loop.time() < self._changed_at + _REST_SECONDS or not self._lanes["quick"].done():
                await asyncio.sleep(_REST_SECONDS / 3)
                continue
            notice = notice or loop.call_later(_PATIENCE_SECONDS - _REST_SECONDS, self._report, "working")
            await self._finish(drafts[0])
        if notice:
            notice.cancel()
            self._report("cancelled" if self._paused else "")

    async def _finish(self, job: Job) -> None:
        inputs, stop = job.inputs(), threading.Event()

        def compute() -> Frame:
            with interruptible(stop):
                return job.compute(inputs, quick=False)

        self._slow = job, stop
        try:
            frame = await in_background(compute)
        except Interrupted:
            return
        finally:
            self._slow = None
        if not stop.is_set():
            self._accept([(job, inputs)], [frame])

    def _accept(self, done: Sequence[tuple[Job, Inputs]], frames: Sequence[Frame]) -> None:
        def accept_all() -> None:
            for (job, inputs), frame in zip(done, frames, strict=True):
                job.accept(inputs, frame)

        self._together(accept_all)
