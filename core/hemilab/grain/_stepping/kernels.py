"""The time loop compiled, from the very code that Python runs."""

from types import FunctionType
from typing import Any

from ..._jit import compiled, inner
from . import flows, steps
from .flows import Flat, Setup


def _nothing(source: Any, s: Setup, y: Flat, kick_time: float) -> None:
    pass


def _compile_together(**replaced: Any) -> dict[str, Any]:
    """Copy the plain functions into a scope of their own, where each calls the others' compiled forms."""
    scope = vars(flows) | vars(steps)
    for name, value in scope.items():
        if isinstance(value, FunctionType) and value.__module__ in (flows.__name__, steps.__name__):
            scope[name] = inner(FunctionType(value.__code__, scope))
    scope.update(replaced)
    return scope


_march = _compile_together(add_loads=inner(_nothing))["march"]


@compiled
def march(
    s: Setup, source: Any, y: Flat, start: Flat, work: Flat, step: float, until: float, most: int
) -> int:
    """Run `steps.march` on arrays."""
    return int(_march(s, source, y, start, work, step, until, most))
