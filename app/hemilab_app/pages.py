"""The list of pages. A new page adds one line here."""

from .grain.page import PAGE as GRAIN
from .hemisphere.page import PAGE as HEMISPHERE
from .particle.page import PAGE as PARTICLE
from .plate.page import PAGE as PLATE
from .shell.page import Page
from .sphere.page import PAGE as SPHERE

PAGES: tuple[Page, ...] = (HEMISPHERE, PARTICLE, SPHERE, PLATE, GRAIN)
