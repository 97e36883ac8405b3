"""Python that reproduces the page's state."""

import textwrap
from collections.abc import Sequence

from hemilab.plate._setups import Contacts, Electrodes, Needles, Setup, Voltmeter

from ..shell import link
from .state import PlateState


def _listed(values: Sequence[object]) -> str:
    text = ", ".join(map(repr, values))
    if len(text) < 90:
        return f"[{text}]"
    return "[\n" + textwrap.fill(text, 100, initial_indent="    ", subsequent_indent="    ") + "\n]"


def _point(z: complex) -> str:
    return repr((z.real, z.imag))


def _reading(setup: Setup) -> str:
    match setup:
        case Voltmeter(_, a, b):
            return f"solution.voltage({_point(a)}, {_point(b)})"
        case Needles(centre, spacing, angle):
            return (
                f"plate.four_point(\n    radii, sigma, {spacing!r}, centre={_point(centre)}, "
                f"angle={angle!r}, thickness=thickness, edge=edge\n)"
            )
        case Contacts(_, angles):
            return f"plate.van_der_pauw(radii, sigma, {_listed(angles)}, thickness=thickness)"
        case Electrodes(_, count, drive, _):
            return f'plate.electrode_table(radii, sigma, {count}, drive="{drive}", thickness=thickness)'


def snippet(state: PlateState) -> str:
    """Return a script that solves the plate and prints the probe's reading."""
    rings = state.plate
    return f'''\
"""A state of hemilab's plate page, with R = 1 m. To see it, add this to the page's address:

?{link.query(state)}
"""

import numpy as np

from hemilab import plate

radii = {_listed(rings.radii)}
sigma = {_listed(rings.sigma)}
sources = {_listed(state.feeds)}
thickness, edge = {rings.thickness!r}, "{rings.edge}"

solution = plate.solve(radii, sigma, sources, thickness, edge)  # .potential, .field and .current_density
rim_charge = solution.rim_charge(np.arange(-179.5, 180), rim={state.interface})
reading = {_reading(state.setup)}
print(reading)
print("error of a voltage:", solution.error)
'''
