"""Python that reproduces the page's state."""

import math

from ..shell import link
from .state import HemisphereState


def _sharp(state: HemisphereState) -> str:
    return f"""\
alpha = hemisphere.polarizability(eps1, eps2)
series = hemisphere.polarizability(eps1, eps2, terms=terms)
print("converged:", alpha.axial, alpha.transverse, "+-", alpha.error)
print("series:   ", series.axial, series.transverse)
print("rim exponent:", hemisphere.rim_exponent(eps1, eps2))

# The data of the four plots.
against_eps = hemisphere.polarizability(eps_sweep, eps2)
against_frequency = hemisphere.polarizability(material_sweep, eps2)
eigenvalues = hemisphere.resonances(order, eps2, terms=terms)
potential = hemisphere.potential(x, z, eps1, eps2, field=field, terms={"terms" if state.map_terms else None})
"""


def _rounded(state: HemisphereState) -> str:
    series = "hemisphere.potential(x, z, eps1, field=field, terms=terms)"
    return f"""\
body = hemisphere.rounded({state.rim!r})
alpha, sharp = body.polarizability(eps1), hemisphere.polarizability(eps1)
print("rounded rim:", alpha.axial, alpha.transverse, "+-", alpha.error)
print("sharp rim:  ", sharp.axial, sharp.transverse)
print("radius of the rim:", body.fillet_radius)

# The data of the four plots. The series is that of the sharp rim.
against_eps = body.polarizability(eps_sweep)
against_frequency = body.polarizability(material_sweep)
eigenvalues, weights = body.resonances(order), body.weights(order)
potential = {series if state.map_terms else "body.potential(x, z, eps1, field=field)"}
"""


def snippet(state: HemisphereState) -> str:
    """Return a script that prints the read-outs and computes the data of each plot."""
    eps1 = 'float("inf")' if math.isinf(state.eps1) else f"complex({state.eps1!r}, {state.loss!r})"
    (low, high), (least, most) = state.eps_range, state.medium.worth_seeing
    drude = f"materials.Drude.from_ev({state.plasma!r}, {state.damping!r})"
    return f'''\
"""A state of hemilab's hemisphere page. To see it, add this to the page's address:

?{link.query(state)}
"""

import numpy as np

from hemilab import hemisphere, materials

eps1, eps2 = {eps1}, {state.eps2!r}
terms, field, order = {state.terms}, "{state.field}", {state.order}
material = {state.material.source if state.material else drude}

eps_sweep = np.linspace({low}, {high}, 400) + {state.loss!r}j
wavelength = materials.convert(np.geomspace({least:g}, {most:g}, 400), "eV", "m")
material_sweep = material.permittivity(wavelength.clip(*material.wavelength_range))
material_sweep.imag = material_sweep.imag.clip(0)  # noise in measured data can look like gain
x, z = np.meshgrid(np.linspace(-2, 2, 80), np.linspace(-1.5, 1.5, 60))

{_rounded(state) if state.is_rounded else _sharp(state)}\
by_terms = hemisphere.convergence(eps1, eps2, terms={state.last_term}, field=field)
'''
