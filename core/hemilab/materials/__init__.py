"""Permittivity against wavelength. Time goes as exp(-iωt), so loss is Im ε > 0."""

from ._drude import Drude
from ._units import convert

__all__ = ["Drude", "convert"]
