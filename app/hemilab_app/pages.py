"""The list of pages. A new page adds one line here."""

from .hemisphere.page import PAGE as HEMISPHERE
from .particle.page import PAGE as PARTICLE
from .shell.page import Page

PAGES: tuple[Page, ...] = (HEMISPHERE, PARTICLE)
