"""Let a caller follow a long computation in another thread, and stop it between two of its steps."""

import contextlib
import threading
from collections.abc import Callable, Iterator
from contextvars import ContextVar

_caller: ContextVar[tuple[threading.Event, Callable[[float], None] | None] | None]
_caller = ContextVar("caller", default=None)


class Interrupted(Exception):
    """The caller no longer wants the result."""


@contextlib.contextmanager
def interruptible(stop: threading.Event, progress: Callable[[float], None] | None = None) -> Iterator[None]:
    """Within this block, solvers raise `Interrupted` at their next step once ``stop`` is set.

    Those that know how far they are tell ``progress``, from 0 to 1.
    """
    token = _caller.set((stop, progress))
    try:
        yield
    finally:
        _caller.reset(token)


def checkpoint(done: float | None = None) -> None:
    """Mark a place where stopping loses nothing, with the share of the work that is done, if known."""
    if caller := _caller.get():
        stop, progress = caller
        if stop.is_set():
            raise Interrupted
        if progress and done is not None:
            progress(done)
