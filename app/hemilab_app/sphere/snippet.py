"""Python that reproduces the page's state."""

from hemilab import materials

from ..shell import link
from .limits import allowed
from .spectrum_plot import POINTS
from .state import Layer, SphereState


def _number(value: complex) -> str:
    return repr(value if value.imag else value.real).strip("()")


def _row(radius: float, layer: Layer) -> str:
    material = layer.material.material
    eps = _number(material.eps) if isinstance(material, materials.Constant) else layer.material.source
    return f"    ({radius!r}, {eps}, {layer.sigma!r}, {_number(layer.mu)}, {layer.density!r}),\n"


def snippet(state: SphereState) -> str:
    """Return a script that prints the read-outs, and computes the spectrum and the line cut."""
    try:
        low, high = allowed(state.body, state.wanted, state.axis)
    except ValueError:  # the script then fails for the same reason as the page, or goes past its limits
        low, high = state.wanted
    return f'''\
"""A state of hemilab's sphere page. To see it, add this to the page's address:

?{link.query(state)}
"""

import numpy as np

from hemilab import materials, sphere

layers = [  # outer radius in m, eps, sigma in S/m, mu, density in kg/m^3
{"".join(map(_row, state.body.radii, state.rows))}]
radii, eps, sigma, mu, density = zip(*layers)
media = dict(mu=mu, sigma=sigma, host={state.host!r})

here = sphere.solve(radii, eps, {state.frequency!r}, **media)
print("qext, qsca, qabs:", here.qext, here.qsca, here.qabs, "relative error", here.error)
print("radar cross-section, in m^2:", here.rcs)
print("absorbed power, in W:", here.absorbed_power)
print("SAR, in W/kg:", here.sar(density))

frequencies = np.geomspace({low!r}, {high!r}, {POINTS})
spectrum = sphere.solve(radii, eps, frequencies, **media)  # .qext, .qsca, .qabs and .qback

position = np.linspace(-1.5, 1.5, 601) * radii[-1]
e, h = here.fields(np.outer(position, {[int(name == state.line) for name in "xyz"]}))
'''
