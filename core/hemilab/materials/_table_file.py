"""Optical constants from a table: the site's CSV and TXT, ellipsometers' exports, Draine's and .lnk."""

import dataclasses
import re
from collections.abc import Iterator, Sequence

import numpy as np

from .. import _tables
from .._tables import Table
from . import _header
from ._header import Column
from ._measured import Curve, Measured, index_curves, measured
from ._stated import agreed, ask, squeeze
from ._units import to_metres

_PAIRS = {"eps": ("eps1", "eps2"), "nk": ("n", "k")}  # of a table that has both, ε is used
_SYMBOLS = {"n": "n", "k": "k", "eps1": "ε₁", "eps2": "ε₂"}


def curve(table: Table, axis: int, column: int, unit: str, offset: float = 0.0) -> Curve:
    """Return one column of an aligned table against another, without its empty cells."""
    x, values = table.values([axis, column])
    given = ~np.isnan(values)
    with np.errstate(all="ignore"):
        metres = to_metres(x, unit)
    if (bad := np.flatnonzero(given & ~((metres > 0) & np.isfinite(metres)))).size:
        row = table.rows[bad[0]]
        raise ValueError(f"line {row.line}: {row.cells[axis]!r:.40} is not a positive wavelength or energy")
    if (bad := np.flatnonzero(abs(values) > 1e100)).size:
        row = table.rows[bad[0]]
        raise ValueError(f"line {row.line}: {row.cells[column]!r:.40} is too large")
    return Curve.through(metres[given], values[given] + offset)


def _only_array(text: str) -> str:
    """Turn the settings around SpectraRay's array into comments, since some of them are lists of numbers."""
    before, begin, rest = text.partition("Begin of array")
    rows, end, after = rest.partition("End of array")
    if not begin or begin in rest:
        return text
    if not end:
        raise ValueError("the array has no 'End of array': the file is cut short")
    return f"{re.sub('(?m)^', '# ', before + begin)}{rows}{re.sub('(?m)^', '# ', end + after)}"


def _without_count(table: Table) -> Table:
    """Turn a .lnk table, whose first row is "row count, density", into one with a header."""
    first, *rows = table.rows
    if len(first.filled) != 2 or not first.filled[0].isdecimal() or {len(row.filled) for row in rows} != {3}:
        return table
    if first.filled[0].lstrip("0") == str(len(rows)):
        return Table(("wavelength (um)", "n", "k"), [], rows)
    if table.names:
        return table
    raise ValueError(
        f"line {first.line}: {' '.join(first.filled)!r:.40} has two cells, and the rows below it have three. "
        f"If it is the row count and density of a .lnk file, the count should be {len(rows)}"
    )


def _columns(table: Table) -> list[Column]:
    """Return what each column holds. Unless one is named as the axis, the first is."""
    columns = [
        _header.column(name) if any(row.cells[index] for row in table.rows) else Column("empty")
        for index, name in enumerate(table.names)
    ]
    kinds = {column.kind for column in columns}
    if not kinds & set(_SYMBOLS) and (
        "angle" in kinds or _header.mentions_angles([*table.text, *table.names])
    ):
        raise ValueError(
            "the file holds Ψ and Δ, which are not optical constants: fit a model, and export n and k"
        )
    if "axis" not in kinds:
        if columns[0].kind:
            raise ValueError(f"line {table.rows[0].line}: no column is a wavelength or an energy")
        columns[0] = Column("axis", _header.bracketed_unit(table.names[0]))
    return columns


def _quantity(columns: Sequence[Column], titles: Sequence[str], given: str | None) -> str | None:
    kinds = {column.kind for column in columns}
    counts = {quantity: len(kinds.intersection(pair)) for quantity, pair in _PAIRS.items()}
    named = [quantity for quantity, count in counts.items() if count == max(counts.values()) > 0]
    if given in named:
        return given
    return agreed("quantity", named[:1] or _header.quantities_in(titles), given)


def _by_position(table: Table, columns: list[Column], quantity: str | None) -> list[Column]:
    """Take columns that the header does not explain as the real and the imaginary part."""
    if any(column.kind in _SYMBOLS for column in columns):
        return columns
    unknown = [index for index, column in enumerate(columns) if not column.kind]
    if not 1 <= len(unknown) <= 2:
        raise ValueError(
            f"line {table.rows[0].line}: with {len(columns)} columns, it is not clear which to read. "
            "Head them like 'Wavelength (nm), n, k' or 'Energy (eV), e1, e2'"
        )
    kinds = dict(zip(unknown, _PAIRS[quantity or "nk"], strict=False))
    return [Column(kinds[index]) if index in kinds else column for index, column in enumerate(columns)]


def _axis(columns: Sequence[Column], index: int) -> int:
    """Return the axis of a column: the nearest on its left, since tables may stand side by side."""
    axes = [place for place, column in enumerate(columns) if column.kind == "axis"]
    return max((place for place in axes if place < index), default=axes[0])


def _unit(name: str, column: Column, titles: Sequence[str], given: str | None) -> str | None:
    unit = agreed("unit", [column.unit] if column.unit else _header.units_in(titles), given)
    if not column.unit and unit and "energy" in squeeze(name) and not unit.endswith(("eV", "/cm")):
        raise ValueError(f"unit is {unit!r}, but the file's column is {name!r:.40}")
    return unit


@dataclasses.dataclass
class _Reading:
    """What the tables of a file have given so far."""

    curves: dict[str, Curve] = dataclasses.field(default_factory=dict)
    notes: list[str] = dataclasses.field(default_factory=list)
    doubts: list[str] = dataclasses.field(default_factory=list)

    def add(self, table: Table, titles: Sequence[str], unit: str | None, quantity: str | None) -> None:
        columns = _columns(table)
        quantity = _quantity(columns, titles, quantity)
        columns = _by_position(table, columns, quantity)
        wanted = _PAIRS[quantity or "nk"]
        axes = {index: _axis(columns, index) for index, each in enumerate(columns) if each.kind in wanted}
        units = {axis: _unit(table.names[axis], columns[axis], titles, unit) for axis in axes.values()}
        for axis, stated in units.items():
            if stated is None and squeeze(table.names[axis]) == "wl":
                units[axis] = "um"
                self.notes.append("The column wl is taken to be in µm, as refractiveindex.info writes it.")
        if quantity is None or None in units.values():
            raise ask(unit=None in units.values(), quantity=quantity is None)
        for index, axis in axes.items():
            kind = columns[index].kind
            if kind in self.curves:
                raise ValueError(
                    f"line {table.rows[0].line}: {_SYMBOLS[kind]} is given a second time. "
                    "Keep one sample and one direction in a file"
                )
            self.curves[kind] = curve(table, axis, index, str(units[axis]), columns[index].offset)
            self.notes += _gaps(table, axis, index, _SYMBOLS[kind])
        if unknown := [name for name, each in zip(table.names, columns, strict=True) if not each.kind]:
            # Beside a lone n, such a column may be the loss under another name.
            remarks = self.notes if len(axes) == 2 else self.doubts
            remarks.append(
                f"These columns are not used: {', '.join(f'{name!r:.30}' for name in unknown[:6])}."
            )


def _gaps(table: Table, axis: int, column: int, symbol: str) -> Iterator[str]:
    if lines := [row.line for row in table.rows if row.cells[axis] and not row.cells[column]]:
        yield f"{symbol} is empty in {len(lines)} of the rows, first on line {lines[0]}; the others are used."


def read_table(text: str, name: str, unit: str | None, quantity: str | None) -> Measured:
    """Return the material in the text of a table."""
    tables = _tables.tables(_only_array(text), _header.read_header)
    reading = _Reading()
    for table in map(_without_count, tables):
        reading.add(table.aligned(), [*tables[0].text, *table.text], unit, quantity)
    curves = reading.curves
    n, k = curves.get("n"), curves.get("k")
    if "eps1" in curves:
        n, k = index_curves(curves["eps1"], curves.get("eps2"))
    elif "eps2" in curves and not k:
        raise ValueError("there is ε₂ but no ε₁ to go with it, so the permittivity is unknown")
    if "eps1" in curves and "eps2" not in curves and "k" in curves:
        raise ValueError("the file mixes ε₁ with k: give n and k, or ε₁ and ε₂")
    return measured(name, n, k, notes=list(dict.fromkeys(reading.notes)), doubts=reading.doubts)
