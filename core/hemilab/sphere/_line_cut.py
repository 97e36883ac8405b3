"""Another solver's |E| along an axis, read from a table."""

import re
from dataclasses import dataclass

import numpy as np

from .. import _tables
from .._types import Real

MOST_POINTS = 20_000
_LENGTHS = {"m": 1.0, "cm": 1e-2, "mm": 1e-3, "um": 1e-6, "nm": 1e-9}
# What a value is multiplied by to give V/m. Decibels are undone first.
_FIELDS = {"v/m": 1.0, "mv/m": 1e-3, "kv/m": 1e3, "db": 1.0, "dbv/m": 1.0, "v/mdb": 1.0, "dbuv/m": 1e-6}
# Both match a heading with no spaces, brackets or other punctuation.
_POSITION = re.compile(
    rf"(?P<axis>[xyz]|position)(?:coordinate|position)?(?:/|in)?(?P<unit>{'|'.join(_LENGTHS)})?"
)
_FIELD = re.compile(
    r"(?:emw|ewfd)?(?:abs|mag|norm|complexmag)?(?:e|efield|electricfield)(?:abs|mag|magnitude|norm)?"
    rf"(?:/|in)?(?P<unit>{'|'.join(_FIELDS)})?"
)
_EXAMPLE = 'such as "z (mm), |E| (V/m)" or "z (mm), |E| (dB(V/m))"'


@dataclass(frozen=True)
class LineCut:
    """Peak |E| in V/m, at ascending positions in metres on a line through the centre."""

    axis: str  # "x", "y" or "z"; or nothing, if the file does not say
    position: Real
    field: Real


def _plain(heading: str) -> str:
    text = re.sub("[µμ]", "u", heading.lower()).replace("_per_", "/")
    return re.sub(r"[^\w/]|_", "", text)


def _header(cells: list[str]) -> list[str]:
    plain = [_plain(cell) for cell in cells]
    if any(name.startswith("rms") for name in plain):  # "E rms" must not pass for a peak value
        return []
    return cells if all(any(map(kind.fullmatch, plain)) for kind in (_POSITION, _FIELD)) else []


def _column(table: _tables.Table, place: int, unit: str | None) -> Real:
    if not unit:
        raise ValueError(f"the column {table.names[place]!r:.40} has no unit: use a header {_EXAMPLE}")
    values: Real = table.values([place])[0]
    if (empty := np.flatnonzero(np.isnan(values))).size:
        raise ValueError(f"line {table.rows[empty[0]].line} has no value for {table.names[place]!r:.40}")
    return values


def _matches(table: _tables.Table, kind: re.Pattern[str]) -> list[tuple[int, re.Match[str]]]:
    return [
        (place, found) for place, name in enumerate(table.names) if (found := kind.fullmatch(_plain(name)))
    ]


def _position(table: _tables.Table) -> tuple[str, Real]:
    columns = [
        (found["axis"], _column(table, place, found["unit"]) * _LENGTHS[found["unit"]])
        for place, found in _matches(table, _POSITION)
    ]
    reach = max(abs(values).max() for _, values in columns)
    moving = [(axis, values) for axis, values in columns if abs(values).max() > 1e-9 * reach]
    if len(moving) != 1 or reach > 1e30:
        raise ValueError("the points must lie along the x, y or z axis, through the sphere's centre")
    axis, values = moving[0]
    return "" if axis == "position" else axis, values


def _field(table: _tables.Table) -> Real:
    found = [(place, match["unit"] or "") for place, match in _matches(table, _FIELD)]
    found = [each for each in found if "db" not in each[1]] or found
    if len(found) > 1:
        raise ValueError("the file has several columns of |E|: keep one")
    place, unit = found[0]
    values, in_decibels = _column(table, place, unit), "db" in unit
    if (wrong := np.flatnonzero((values > 600) if in_decibels else (values < 0) | (values > 1e30))).size:
        hint = ". If the values are decibels, say so in the header" * bool(values[wrong[0]] < 0)
        raise ValueError(f"line {table.rows[wrong[0]].line}: {values[wrong[0]]:g} cannot be |E|{hint}")
    return _FIELDS[unit] * (10 ** (values / 20) if in_decibels else values)


def read(data: bytes) -> LineCut:
    """Read a table whose header names a position and |E|, each with its unit."""
    table, *others = _tables.tables(_tables.decode(data), _header)
    if not table.names:
        raise ValueError(f"the file needs a header that names a position and the peak |E|, {_EXAMPLE}")
    if others:
        raise ValueError(f"line {others[0].rows[0].line} starts a second table: keep one")
    if not 2 <= len(table.rows) <= MOST_POINTS:
        raise ValueError(f"the file must have from 2 to {MOST_POINTS:,} rows, but has {len(table.rows):,}")
    table = table.aligned()
    (axis, position), field = _position(table), _field(table)
    order = np.argsort(position, kind="stable")
    return LineCut(axis, position[order], field[order])


def difference(theirs: Real, ours: Real) -> tuple[float, float]:
    """Return the RMS difference of two lists of |E| in V/m, and as a share of the RMS of ours."""
    gap, size = (float(np.sqrt(np.mean(each**2))) for each in (theirs - ours, ours))
    return gap, gap / size if size else np.inf
