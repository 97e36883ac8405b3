"""A visitor's file: how it arrives, what it is called, and what a link says of it."""

import base64
import hashlib
import re
from collections.abc import Mapping
from typing import Any

from hemilab import _tables

PREFIX = "file:"
_LONGEST_NAME = 60


class UploadInLinkError(ValueError):
    """A link names an uploaded file, which only the tab that uploaded it has."""

    def __init__(self, key: str) -> None:
        name = key.split(":")[-1][:_LONGEST_NAME]
        super().__init__(
            f"the uploaded file {name} is not part of the link, so the default is shown. Upload it again"
        )


def received(message: Mapping[str, Any], most_bytes: int = _tables.MAX_BYTES) -> tuple[bytes, str]:
    """Return the contents and the name of the file in a script's message."""
    encoded = str(message.get("data", ""))
    if len(encoded) // 4 * 3 - 2 > most_bytes:  # base64, less its padding
        raise ValueError(f"the file is too large: the limit is {most_bytes / 1e6:g} MB")
    return base64.b64decode(encoded), str(message.get("name", ""))


def names(given: str) -> tuple[str, str]:
    """Return a file's name with no folder and nothing unprintable, and a short form of it."""
    name = "".join(filter(str.isprintable, re.split(r"[/\\]", given)[-1]))[-255:] or "file"
    return name, name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"


def link_key(identity: bytes, label: str) -> str:
    """Return the text that tells a file from any other, but cannot bring it back."""
    return f"{PREFIX}{hashlib.sha256(identity).hexdigest()[:16]}:{re.sub(r'[^A-Za-z0-9.-]+', '_', label)}"
