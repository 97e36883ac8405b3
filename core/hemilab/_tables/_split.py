"""Find the tables in a text: which lines are titles, headers and rows."""

import functools
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from .._types import Real
from ._cells import header_splits, separator_of, split
from ._numbers import decimal_mark, is_number, numbers

# Given a line's cells, it returns the names of the columns, or nothing if the line is no header.
HeaderReader = Callable[[list[str]], Sequence[str]]

_LONGEST_LINE = 20_000
_MOST_LINES = 500_000
_LONGEST_HEADER = 1000
_MOST_TEXT_LINES = 1000
_MOST_NAMES = 64
# A spreadsheet's errors, such as #DIV/0! and #N/A, start like comments.
_COMMENT = re.compile(r'\s*"?(?!#(?:[^\W\d]+(?:/0)?[!?]|N/?[ADV]|##+)"?[,;\s]+"?[-+.\d#])(?:[#%!]+|//)')
_REMARK = re.compile(r"\s#\s.*")
_BLANK = re.compile(r'[\s,;|"]*|[-=_*\s,;|]{3,}')


class Row(NamedTuple):
    """The cells of a line, and the line's number."""

    line: int
    cells: Sequence[str]

    @property
    def filled(self) -> list[str]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if cell]


@dataclass(frozen=True)
class Table:
    """Rows, with the names of their columns if they have a header, and the other text above them."""

    names: Sequence[str] = ()
    text: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)

    def aligned(self) -> "Table":
        """Return the table with one name, perhaps empty, and one cell in each row for every column."""
        names = [name for name in self.names if name]
        widths = {len(row.cells) - row.cells.count("") for row in self.rows}
        if len(widths) == 1 and (widths == {len(names)} or (not names and len(self._used()) in widths)):
            # Empty cells are then only padding.
            rows = [Row(row.line, row.filled) if "" in row.cells else row for row in self.rows]
            return Table(names or [""] * min(widths), self.text, rows)
        used = sorted(self._used() | {index for index, name in enumerate(self.names) if name})
        width = len(self.names) if names else len(self.rows[0].cells)
        for row in self.rows:
            if len(row.cells) <= min(used[-1], width - 1) or any(row.cells[width:]):
                raise ValueError(
                    f"line {row.line}: {' '.join(row.filled)!r:.60} has {len(row.filled)} cells, but "
                    f"{'the header' if names else f'line {self.rows[0].line}'} has "
                    f"{sum(index < width for index in used)}"
                )
        rows = [Row(row.line, [row.cells[index] for index in used]) for row in self.rows]
        return Table([self.names[index] if names else "" for index in used], self.text, rows)

    def values(self, columns: Sequence[int]) -> Real:
        """Return the numbers in some columns of an aligned table, a row for each. An empty cell is NaN."""
        cells = [(row.line, row.cells[column]) for row in self.rows for column in columns]
        return numbers(cells, self._mark).reshape(-1, len(columns)).T

    @functools.cached_property
    def _mark(self) -> str:
        return decimal_mark((row.line, cell) for row in self.rows for cell in row.cells)

    def _used(self) -> set[int]:
        return {index for row in self.rows for index, cell in enumerate(row.cells) if cell}


def _lines(text: str) -> Iterator[tuple[int, str, bool]]:
    """Yield each line that is not blank, with its number and whether it is a comment."""
    if text.count("\n") > _MOST_LINES:
        raise ValueError(f"the file is too large: the limit is {_MOST_LINES:,} lines")
    for number, line in enumerate(text.split("\n"), 1):
        if len(line) > _LONGEST_LINE:
            raise ValueError(f"line {number} is too long for a row of a table")
        comment = _COMMENT.match(line)
        content = line[comment.end() :] if comment else _REMARK.sub("", line) if "#" in line else line
        if not _BLANK.fullmatch(content):
            yield number, content, bool(comment)


def _is_row(cells: list[str], table: Table) -> bool:
    """Tell a row, even a damaged one, from text. Once a table has begun, less evidence is enough."""
    if table.rows and is_number(cells[0]):  # the common case
        return True
    width = len(table.rows[-1].cells if table.rows else table.names)
    filled = [cell for cell in cells if cell]
    starts = bool(filled) and is_number(filled[0])
    if starts and width:
        return True
    count = sum(map(is_number, filled))
    if width:
        return count > 1 or (count == 1 and len(filled) in (1, 2, width))
    return 2 * count > len(filled) > 1 or (starts and 2 * count == len(filled))


def _is_numeric(line: str) -> bool:
    """Tell whether a line would be a row with another separator."""
    words = re.findall(r'[^\s,;|"]+', line)
    return len(words) > 1 and all(map(is_number, words))


def _names(line: str, separator: str, read_header: HeaderReader) -> Sequence[str]:
    splits = header_splits(line, separator) if len(line) <= _LONGEST_HEADER else ()
    return next(filter(None, (read_header(cells) for cells in splits if len(cells) <= _MOST_NAMES)), ())


def _is_preamble(table: Table) -> bool:
    """Tell whether what looked like rows, before the first header, were titles with numbers in them."""
    return not table.names and sum(all(map(is_number, row.filled)) for row in table.rows[:50]) < 2


def tables(text: str, read_header: HeaderReader) -> list[Table]:
    """Return the tables of a text. Each header starts one, and any other text between rows is an error."""
    lines = list(_lines(text))
    separator = separator_of([line for _, line, comment in lines if not comment])
    found = [Table()]
    below: list[tuple[int, str]] = []  # the text since the last row
    stray: tuple[int, str] | None = None
    text_lines = 0
    for number, line, comment in lines:
        table, cells = found[-1], split(line, separator)
        if not comment and _is_row(cells, table):
            stray = stray or next(iter(below), None)
            table.rows.append(Row(number, cells))
            continue
        if (text_lines := text_lines + 1) > _MOST_TEXT_LINES:
            raise ValueError(f"the file is not a table: more than {_MOST_TEXT_LINES:,} lines are text")
        if names := _names(line, separator, read_header):
            above = [each[:_LONGEST_HEADER] for _, each in below]
            if not table.rows or _is_preamble(table):
                above = found.pop().text + above
                stray = stray if found else None
            found.append(Table(names, above))
            below = []
        elif not comment and _is_numeric(line):
            stray = stray or (number, line)
        elif not table.rows:
            table.text.append(line[:_LONGEST_HEADER])
        elif not comment:
            below.append((number, line))
    if stray:
        raise ValueError(f"line {stray[0]}: {stray[1].strip()!r:.60} is not a row of numbers")
    if not found[0].rows:
        raise ValueError("the file has no rows of numbers")
    return [table for table in found if table.rows]
