"""Tables of numbers in text files, as instruments, spreadsheets and people write them."""

from ._numbers import numbers
from ._split import Row, Table, tables
from ._text import MAX_BYTES, check_size, decode, read_file

__all__ = ["MAX_BYTES", "Row", "Table", "check_size", "decode", "numbers", "read_file", "tables"]
