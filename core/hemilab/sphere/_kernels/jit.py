"""How the kernels are compiled."""

import zlib
from collections.abc import Callable
from importlib import resources
from typing import Any, TypeVar, cast

import numba

F = TypeVar("F", bound=Callable[..., Any])

# The kernels allocate nothing, so they need no reference counts, which are slow to compile and to run.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
# These drop a real factor's zero imaginary part. Fusing products with sums would spoil k r2 − k r1.
_OPTIONS["fastmath"] = {"nsz", "nnan"}
_INNER: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True}
_SOURCES = sorted((each for each in resources.files(__package__).iterdir() if each.is_file()), key=str)
_VERSION = zlib.crc32(b"".join(each.read_bytes() for each in _SOURCES))


def compiled(function: F) -> F:
    """Compile a kernel that Python calls, and keep the result on disk if there is a place to write."""
    # numba watches only a kernel's own file, and would miss a change to one that it calls.
    function.__qualname__ += f"_{_VERSION:08x}"
    try:
        return cast(F, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # neither the package nor the user's cache folder can be written to
        return cast(F, numba.njit(**_OPTIONS)(function))


def inner(function: F) -> F:
    """Compile a function that only kernels call."""
    return cast(F, numba.njit(**_INNER)(function))
