"""Let a caller stop a long computation in another thread, between two of its steps."""

import contextlib
import threading
from collections.abc import Iterator
from contextvars import ContextVar

_stop: ContextVar[threading.Event | None] = ContextVar("stop", default=None)


class Interrupted(Exception):
    """The caller no longer wants the result."""


@contextlib.contextmanager
def interruptible(stop: threading.Event) -> Iterator[None]:
    """Within this block, solvers raise `Interrupted` at their next step once ``stop`` is set."""
    token = _stop.set(stop)
    try:
        yield
    finally:
        _stop.reset(token)


def checkpoint() -> None:
    """Mark a place where stopping loses nothing."""
    stop = _stop.get()
    if stop is not None and stop.is_set():
        raise Interrupted
