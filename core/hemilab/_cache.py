"""Bounded caches, shared by all solvers and threads, that hand out read-only arrays."""

import dataclasses
import functools
import threading
from collections.abc import Callable, Hashable, Iterator
from typing import Any, Generic, ParamSpec, TypeVar

import cachetools
import numpy as np
from cachetools.keys import hashkey

from ._interrupt import checkpoint
from ._types import Array

P = ParamSpec("P")
T = TypeVar("T")

BUDGET_BYTES = 88 * 2**20
_KEPT_BYTES = 48 * 2**20
_ENTRY_BYTES = 4096  # charged for the key and the Python objects, so that small entries are bounded too


def _arrays(value: object) -> Iterator[Array]:
    if isinstance(value, np.ndarray):
        yield value
    elif isinstance(value, tuple | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _arrays(item)
    elif dataclasses.is_dataclass(value):
        for field in dataclasses.fields(value):
            yield from _arrays(getattr(value, field.name))


def freeze(value: T) -> T:
    """Make every array in a value, a tuple, a dict or a dataclass read-only."""
    for array in _arrays(value):
        array.flags.writeable = False
    return value


def _size(value: object) -> int:
    return _ENTRY_BYTES + sum(array.nbytes for array in _arrays(value))


class _Patience(threading.Condition):
    """Lets a thread be stopped while it waits for another's result."""

    def wait(self, timeout: float | None = None) -> bool:
        woken = super().wait(0.1)
        checkpoint()
        return woken


_condition = _Patience()


class cached(Generic[P, T]):
    """Remember a pure function's results. Threads that ask for the same one share a single call."""

    _store: cachetools.LRUCache[Hashable, Any] = cachetools.LRUCache(BUDGET_BYTES, getsizeof=_size)

    def __init__(self, function: Callable[P, T]) -> None:
        def frozen(*args: P.args, **kwargs: P.kwargs) -> T:
            checkpoint()
            return freeze(function(*args, **kwargs))

        self._key: Callable[..., Hashable] = functools.partial(hashkey, function)
        remember = cachetools.cached(self._store, self._key, condition=_condition)
        self._call: Callable[..., T] = remember(frozen)
        functools.update_wrapper(self, function)

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> T:
        return self._call(*args, **kwargs)

    def holds(self, *args: P.args, **kwargs: P.kwargs) -> bool:
        """Tell whether this call would return at once."""
        with _condition:
            return self._key(*args, **kwargs) in self._store


class kept(cached[P, T]):
    """For small results that take long. They lie apart, so that cheap ones cannot push them out."""

    _store = cachetools.LRUCache(_KEPT_BYTES, getsizeof=_size)


def clear(*, all_but_kept: bool = False) -> None:
    """Forget results, to free their memory or to measure a cold start."""
    with _condition:
        cached._store.clear()
        if not all_but_kept:
            kept._store.clear()
