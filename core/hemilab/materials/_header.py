"""What a table's header and titles say about its columns."""

import functools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ._stated import SPELLINGS, squeeze

_UNIT = "|".join(sorted(map(re.escape, SPELLINGS), key=len, reverse=True))
_LONG_AXIS = "(?:vacuum|photon)?(?:wavelengths?|wavenumbers?|energy|frequency|lambda|λ)"
_AXIS = re.compile(
    rf"(?:{_LONG_AXIS}|wave|wavel|wl|wvl|lam|freq|omega|ω|hv|hν|ħω|[wefx])(?:in|/|-)?({_UNIT})?"
)
_EPS = "(?:eps|epsilon|varepsilon|ε|e|er|epsr|εr|permittivity)"
_INDEX = "(?:[nm]|index|refractiveindex)"
_RE, _IM = "(?:re|real)", "(?:im|imag|imaginary)"
_PARTS = {
    "n": rf"n'?|nr|(?:refractive|ref)?indexn?|indexofrefractionn?|{_RE}{_INDEX}|{_INDEX}{_RE}",
    "k": rf"[kκ]|kappa|n''|ni|extinction(?:coefficient|coeff?)[kκ]?|{_IM}{_INDEX}|{_INDEX}{_IM}",
    "eps1": rf"{_EPS}(?:1|'|{_RE})|{_RE}{_EPS}",
    "eps2": rf"{_EPS}(?:2|''|{_IM})|{_IM}{_EPS}",
    "angle": r"(?:tan|cos)?(?:psi|ψ|delta|δ)(?:deg|degrees?|°|rad)?",
}
_PART = re.compile("|".join(f"(?P<{name}>{pattern})" for name, pattern in _PARTS.items()))
# "n_Ag", "k (film)" and "e1 Gen-Osc", but not "k_err", "k (1/cm)" or "k (x1000)".
_LABELLED = re.compile(
    r"([nk]|e[12])(?:_|,? |\s*\()(?!.*(?:err|sig|std|unc|min|max|cm|log|10))[^\W\d_][-\w ]*\)?", re.I
)
_LONGEST_NAME = 4  # in words


class Column(NamedTuple):
    """What a column holds: "axis", one of ``_PARTS``, or "" if that is unknown."""

    kind: str = ""
    unit: str | None = None
    offset: float = 0.0  # Draine tabulates ε₁ − 1 and n − 1


@functools.lru_cache(maxsize=1024)
def _exactly(name: str) -> Column | None:
    text = squeeze(name)
    if part := _PART.fullmatch(text):
        return Column(str(part.lastgroup))
    if text.endswith("-1") and (part := _PART.fullmatch(text[:-2])) and part.lastgroup in ("n", "eps1"):
        return Column(str(part.lastgroup), offset=1.0)
    if text in SPELLINGS and len(text) > 1:
        return Column("axis", SPELLINGS[text])
    if axis := _AXIS.fullmatch(text):
        return Column("axis", SPELLINGS.get(axis[1]))
    return None


def bracketed_unit(name: str) -> str | None:
    """Return the unit in a name such as "Wellenlänge (nm)"."""
    found = re.search(r"[(\[]([^()\[\]]*)[)\]]\s*$", name)
    return SPELLINGS.get(squeeze(found[1])) if found else None


def column(name: str) -> Column:
    """Return what a column's name says."""
    if exact := _exactly(name):
        return exact
    if labelled := _LABELLED.fullmatch(name):
        return column(labelled[1])
    if re.fullmatch(rf"(?:{_LONG_AXIS}|wl)[a-z ]{{0,12}}[(\[][^()\[\]]*[)\]]", name.casefold()):
        return Column("axis", bracketed_unit(name))
    return Column()


def read_header(cells: list[str]) -> list[str]:
    """Return the columns' names if the cells are a header. Words that make one name are joined."""
    if any(map(_is_several, cells)):
        return []
    rest = [re.sub(r"(?i)^(?:columns?|format)\s*:\s*", "", cells[0]), *cells[1:]] if cells else []
    if rest and cells[0] and not rest[0]:
        del rest[0]
    names = []
    while rest:
        lengths = range(min(_LONGEST_NAME, len(rest)), 1, -1)
        # "n" and "m" would make "nm", and an empty cell keeps its place.
        length = next((n for n in lengths if len(rest[0]) > 1 and all(rest[:n]) and _is_name(rest[:n])), 1)
        names.append(" ".join(rest[:length]))
        del rest[:length]
    worded = [name for name in names if re.search(r"[^\W\d_]", name)]
    kinds = [column(name).kind for name in worded]
    known = sum(map(bool, kinds))
    # A title or a sentence can have such words too, but among many others.
    if len(kinds) > 1 and kinds[0] == "axis" and (known > 1 or len(kinds) <= 3):
        return names
    if known > 1 and 2 * known >= len(kinds) and ("axis" in kinds or not column(names[0]).kind):
        return names
    return []


def _is_several(cell: str) -> bool:
    """Tell whether a cell such as "n k" must be cut further."""
    words = cell.split()
    return len(words) > 1 and all(map(_exactly, words)) and not _exactly(cell)


def _is_name(cells: Sequence[str]) -> bool:
    return _exactly(" ".join(cells)) is not None


def units_in(titles: Sequence[str]) -> Iterator[str]:
    """Yield the units that titles give for the axis. The "nm" of "20 nm gold film" is not one."""
    for title in titles:
        lead = rf"\b(?:vs\.?|versus|units?\s*[=:]|{_LONG_AXIS}\s*(?:units?\s*)?(?:in\b|[(\[=:]))"
        phrases = re.findall(rf"{lead}\s*([^\s,;()\[\]\"]+)", title, re.I)
        cells = re.findall(r'[^\s,;"]+', title)
        if cells and not any(re.search(r"\w", cell) for cell in cells[1:]):  # a line of its own
            phrases.append(cells[0])
        yield from (SPELLINGS[text] for text in map(squeeze, phrases) if text in SPELLINGS and text != "a")


def quantities_in(titles: Sequence[str]) -> Iterator[str]:
    """Yield the quantities that titles give, as in "Units=eV,E1E2"."""
    for title in titles:
        if found := re.fullmatch(r'(?i)\W*(?:units?\s*=[^,;\t]*[,;\t]\s*)?(nk|e1e2)[\s,;"]*', title):
            yield "nk" if found[1].lower() == "nk" else "eps"


def mentions_angles(titles: Sequence[str]) -> bool:
    """Tell whether titles speak of an ellipsometer's Ψ and Δ."""
    return any(re.search(r"(?:psi|ψ).{0,20}(?:delta|δ)", title.casefold()) for title in titles)
