"""Read a profile from a table of radius and conductivity, or resistivity."""

import os
import re
import unicodedata

import numpy as np

from .. import _tables
from .._cache import freeze
from .._types import Real
from ._profile import Profile
from ._stack import size

_LENGTHS = {"m": 1.0, "cm": 1e-2, "mm": 1e-3, "um": 1e-6, "nm": 1e-9, "in": 0.0254, "inch": 0.0254}
_PREFIXES = {"": 1.0, "M": 1e6, "k": 1e3, "d": 0.1, "m": 1e-3, "u": 1e-6, "n": 1e-9}
_NAME = re.compile(
    r"(?:(?P<radius>radius|radial[ _]position|r)|(?P<conductivity>conductivity|sigma|σ)"
    r"|(?P<resistivity>resistivity|rho|ρ))(?![^\W_])(?: (?:r|sigma|σ|rho|ρ)\b)?(?:\(r\))?(?P<unit>.*)",
    re.IGNORECASE,
)
_UNITS = {
    "conductivity": r"(?P<prefix>[Mkdmun]?)(?i:S(?:/|per)?(?P<length>[cmu]?m)(?:\^?-1)?)",
    "resistivity": r"(?P<prefix>[Mkmun]?)(?i:(?:ohms?|Ω)-?(?P<length>[cmu]?m))",
}
_EXAMPLES = {"radius": "m or mm", "conductivity": "S/m or mS/cm", "resistivity": "ohm m or ohm cm"}


def _parts(name: str) -> tuple[str, str]:
    """Return what a column holds, if its name tells, and its unit without any padding."""
    plain = " ".join(unicodedata.normalize("NFKC", name).replace("μ", "u").replace("−", "-").split())
    found = _NAME.fullmatch(plain)
    if not found:
        return "", ""
    unit = re.sub(r"^[ _,/]*(?:in[ _](?=.))?|[ _()\[\]·⋅*.]", "", found["unit"])
    return next(kind for kind in _EXAMPLES if found[kind]), unit


def _header(cells: list[str]) -> list[str]:
    kinds = {_parts(cell)[0] for cell in cells} - {""}
    return cells if "radius" in kinds and len(kinds) > 1 else []


def _to_si(name: str) -> float:
    kind, unit = _parts(name)
    if not unit or (kind, unit) == ("radius", "R"):
        return 1.0
    if kind == "radius" and unit.lower() in _LENGTHS:
        return _LENGTHS[unit.lower()]
    if kind != "radius" and (found := re.fullmatch(_UNITS[kind], unit)):
        length = _LENGTHS[found["length"].lower()]
        return _PREFIXES[found["prefix"]] * (length if kind == "resistivity" else 1 / length)
    raise ValueError(f"the column {name!r:.60} has an unknown unit: write one such as {_EXAMPLES[kind]}")


def _columns(table: _tables.Table) -> tuple[Real, Real]:
    """Return r in metres and σ in S/m, a value for each row."""
    kinds = [_parts(name)[0] for name in table.names]
    if not any(kinds):
        # Text above the rows may be a header that names other units, or resistivity.
        if len(kinds) != 2 or table.text:
            raise ValueError('the table needs a header that names its columns, such as "r (mm), sigma (S/m)"')
        kinds = ["radius", "conductivity"]
    quantity = "conductivity" if "conductivity" in kinds else "resistivity"
    for kind in ("radius", quantity):
        if kinds.count(kind) > 1:
            raise ValueError(f"the table has {kinds.count(kind)} columns of {kind}: keep one")
    columns = [kinds.index("radius"), kinds.index(quantity)]
    r, values = table.values(columns)
    for wrong, reason in (
        (np.isnan(r + values), f"it needs both a radius and a {quantity}"),
        (r < 0, "the radius must not be negative"),
        (values <= 0, f"the {quantity} must be positive"),
    ):
        if wrong.any():
            raise ValueError(f"line {table.rows[wrong.argmax()].line}: {reason}")
    length, unit = (_to_si(table.names[column]) for column in columns)
    values = size(f"the {quantity}", unit * size(f"the {quantity}", values))
    return r * length, values if quantity == "conductivity" else 1 / values


def read_profile(file: str | os.PathLike[str] | bytes) -> Profile:
    """Read σ(r) from a path, or from a file's bytes. A radius that is given twice makes a step.

    >>> read_profile(b"r (mm);rho (ohm cm)\\n0;50\\n10;25")(0.005)
    array(3.)
    """
    if not isinstance(file, str | os.PathLike | bytes):
        raise ValueError(f"file must be a path or a file's bytes, got {file!r:.60}")
    data = file if isinstance(file, bytes) else _tables.read_file(file)
    table, *others = _tables.tables(_tables.decode(data), _header)
    if others:
        raise ValueError(f"line {others[0].rows[0].line} starts a second table: keep one profile in a file")
    r, sigma = _columns(table.aligned())
    if r.min() == r.max():
        raise ValueError("a profile needs rows for at least two radii")
    size("the largest radius", r.max())
    if r[0] > r[-1]:  # so that the two sides of a step stay in order
        r, sigma = r[::-1], sigma[::-1]
    order = np.argsort(r, kind="stable")
    return freeze(Profile(r[order], sigma[order]))
