"""A file's unit and quantity: what the file says, what the caller says, and what must be asked."""

import re
import unicodedata
from collections.abc import Iterable

from ._units import FILE_UNITS

QUANTITIES = ("nk", "eps")


class NotStatedError(ValueError):
    """A file does not say what its columns hold. ``missing`` has "unit", "quantity" or both."""

    def __init__(self, message: str, missing: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.missing = missing


def squeeze(text: str) -> str:
    """Return a header's text without case, subscripts, spaces, brackets or TeX."""
    text = unicodedata.normalize("NFKC", text).casefold().replace("−", "-").replace("’", "'")
    return re.sub(r"[\s_,.:()\[\]{}$\\^]", "", text.replace("′", "'").replace('"', "''"))


# "âμm" and "æm" are "µm" after a wrong guess of the code page.
_OTHER_SPELLINGS = {
    "um": "μm âμm æm mum micron microns micrometer micrometers micrometre micrometres",
    "nm": "nanometer nanometers nanometre nanometres",
    "m": "meter meters metre metres",
    "Å": "a ang angstrom angstroms ångström",
    "eV": "electronvolt electronvolts",
    "1/cm": "cm-1",
}
SPELLINGS = {squeeze(unit): unit for unit in FILE_UNITS} | {
    spelling: unit for unit, spellings in _OTHER_SPELLINGS.items() for spelling in spellings.split()
}


def check_arguments(unit: str | None, quantity: str | None) -> str | None:
    """Check a caller's unit and quantity, and return the unit as ``FILE_UNITS`` spells it."""
    if quantity is not None and quantity not in QUANTITIES:
        raise ValueError(f"quantity must be 'nk' or 'eps', got {quantity!r:.60}")
    if unit is None:
        return None
    if not isinstance(unit, str) or squeeze(unit) not in SPELLINGS:
        raise ValueError(f"unit must be one of {', '.join(FILE_UNITS)}, got {unit!r:.60}")
    return SPELLINGS[squeeze(unit)]


def agreed(name: str, stated: Iterable[str], given: str | None) -> str | None:
    """Return the unit or quantity on which a file and a caller agree, or None if neither names one."""
    found = list(dict.fromkeys(stated))
    if len(found) > 1:
        raise ValueError(f"the file gives its {name} both as {found[0]} and as {found[1]}")
    if found and given not in (None, found[0]):
        raise ValueError(f"{name} is {given!r}, but the file says {found[0]!r}")
    return found[0] if found else given


def ask(*, unit: bool, quantity: bool) -> NotStatedError:
    """Return the error that asks for what is missing."""
    questions = {
        "unit": "its unit (such as nm, um or eV)" * unit,
        "quantity": "its quantity (nk for n and k, or eps for ε₁ and ε₂)" * quantity,
    }
    missing = tuple(name for name, question in questions.items() if question)
    asked = " or ".join(questions[name] for name in missing)
    return NotStatedError(f"the file does not state {asked}: give {' and '.join(missing)}", missing)
