"""The examples and links in the docs."""

import re
from pathlib import Path

import pytest

from hemilab import hemisphere, materials
from hemilab_app.hemisphere.state import HemisphereState

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run_and_links_lead_somewhere(page):
    text = page.read_text(encoding="utf-8")
    for example in re.findall(r"```python\n(.*?)```", text, re.S):
        exec(example, {})
    assert [link for link in re.findall(r"\]\(([^)#]+)", text) if not (page.parent / link).exists()] == []


def test_every_public_name_and_link_key_is_documented():
    library, formats = (
        (ROOT / "docs" / name).read_text(encoding="utf-8") for name in ("library.md", "formats.md")
    )
    assert [name for name in hemisphere.__all__ + materials.__all__ if f"`{name}" not in library] == []
    assert [key for key in HemisphereState.keys() if f"`{key}`" not in formats] == []  # noqa: SIM118
