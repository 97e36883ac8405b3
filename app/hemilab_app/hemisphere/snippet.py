"""Python that reproduces the page's state."""

import math

from ..shell import link
from .state import HemisphereState


def snippet(state: HemisphereState) -> str:
    """Return a script that prints the read-outs and computes the data of each plot."""
    eps1 = 'float("inf")' if math.isinf(state.eps1) else f"complex({state.eps1!r}, {state.loss!r})"
    low, high = state.eps_range
    return f'''\
"""A state of hemilab's hemisphere page. To see it, add this to the page's address:

?{link.query(state)}
"""

import numpy as np

from hemilab import hemisphere, materials

eps1, eps2 = {eps1}, {state.eps2!r}
terms, field, order = {state.terms}, "{state.field}", {state.order}

alpha = hemisphere.polarizability(eps1, eps2)
series = hemisphere.polarizability(eps1, eps2, terms=terms)
print("converged:", alpha.axial, alpha.transverse, "+-", alpha.error)
print("series:   ", series.axial, series.transverse)
print("rim exponent:", hemisphere.rim_exponent(eps1, eps2))

# The data of the four plots.
against_eps = hemisphere.polarizability(np.linspace({low}, {high}, 400) + {state.loss!r}j, eps2)
metal = materials.Drude.from_ev({state.plasma!r}, {state.damping!r})
wavelength = materials.convert(np.linspace(1, 20, 400), "eV", "m")
against_frequency = hemisphere.polarizability(metal.permittivity(wavelength), eps2)
by_terms = hemisphere.convergence(eps1, eps2, terms={state.last_term}, field=field)
eigenvalues = hemisphere.resonances(order, eps2, terms=terms)
x, z = np.meshgrid(np.linspace(-2, 2, 80), np.linspace(-1.5, 1.5, 60))
potential = hemisphere.potential(x, z, eps1, eps2, field=field, terms={"terms" if state.map_terms else None})
'''
