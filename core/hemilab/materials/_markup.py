"""The database's HTML as plain text."""

import html
import re

_LONGEST = 3000
# Only known tags, since comments also hold things like "<111>" and "λ < 2 µm".
_TAG = re.compile(r"</?(?:a|b|i|u|em|strong|sub|sup|span|small|font|code)(?:\s[^<>]*)?>", re.I)
_BREAK = re.compile(r"</?(?:br|p|div|li|ul|ol)\s*/?>", re.I)
_DOI = re.compile(r'<a href="https?://(?:dx\.)?doi\.org/([^"<>]*)"[^<>]*>(.*?)</a>', re.S)
_SCRIPT_LINK = re.compile(r"\[<a [^\[\]]*</a>\]")
_POWER = re.compile(r"<sup>([-−+\d]+)</sup>")
_RAISED = str.maketrans("-−+0123456789", "⁻⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹")


def plain(markup: str) -> str:
    """Return HTML as one line of text, keeping the DOIs that it links to. It still needs escaping."""
    text = _DOI.sub(r"\2, doi:\1", _SCRIPT_LINK.sub("", markup[:_LONGEST]))
    text = _POWER.sub(lambda power: power[1].translate(_RAISED), text)  # or 10¹⁷ would read 1017
    return " ".join(html.unescape(_TAG.sub("", _BREAK.sub(" ", text))).split())
