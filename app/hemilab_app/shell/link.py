"""The state as a URL's query. It is a stored format: see docs/formats.md before changing it."""

from collections.abc import Mapping
from urllib.parse import urlencode

from .files import UploadInLinkError
from .state import State, read

VERSION = 1
_LONGEST_VALUE = 200
_MOST_NOTICES = 4
# Panel, Bokeh and link trackers add these.
_FOREIGN = ("theme", "bokeh-", "utm_", "fbclid", "gclid")


def query(state: State) -> str:
    """Write every key, so that a link does not depend on the defaults of the release that opens it."""
    return urlencode({"v": VERSION} | state.texts(), safe=",")


def restore(state: State, arguments: Mapping[str, str]) -> list[str]:
    """Set what a link holds, key by key, and return a notice for each part that was ignored."""
    values, notices = {}, []
    for key, text in arguments.items():
        shown = f"{key[:24]} = {text[:24]}"
        if key == "v":
            if text != str(VERSION):
                notices.append(
                    f"{shown}: this release reads links of version {VERSION}, so some may be lost."
                )
        elif key in state.keys():  # noqa: SIM118
            try:
                if len(text) > getattr(state.param[key], "longest", _LONGEST_VALUE):
                    raise ValueError("Too long")
                values[key] = read(state.param[key], text)
            except UploadInLinkError as error:
                notices.append(f"{key}: {error}.")  # files.js takes this back if the tab has the file
            except ValueError as error:
                notices.append(f"{shown} was ignored. {error}.")
        elif not key.startswith(_FOREIGN):
            notices.append(f"{shown} was ignored. This page has no such setting.")
    state.load(values)
    notices += state.mend()
    if len(notices) > _MOST_NOTICES:
        notices[_MOST_NOTICES:] = [f"{len(notices) - _MOST_NOTICES} more were ignored."]
    return notices
