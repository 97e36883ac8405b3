"""Python that reproduces the page's state."""

from hemilab.cap import _preview

from ..shell import link
from .scene import NM, Scene
from .state import ParticleState


def _particle(state: ParticleState, prefix: str) -> str:
    material, substrate, host, angle, diameter = (
        getattr(state, prefix + key) for key in ("material", "substrate", "host", "contact_angle", "diameter")
    )
    return f"""cap.Particle(
    {material.source},
    {substrate.source},
    host={host.source},
    contact_angle={angle!r},
    diameter={diameter!r} * nm,
)"""


def _light(state: ParticleState, prefix: str) -> str:
    incidence, polarization = (getattr(state, prefix + key) for key in ("incidence", "polarization"))
    return f'incidence={incidence!r}, polarization="{polarization}"'


def _wavelengths(scene: Scene) -> str:
    try:
        low, high = scene.span
    except ValueError:  # the script then fails for the same reason as the page
        low, high = scene.wanted
    spread = _preview.spacing((low, high)).__name__
    return f"np.{spread}({low / NM:.12g} * nm, {high / NM:.12g} * nm, {_preview.POINTS})"


def snippet(state: ParticleState) -> str:
    """Return a script that prints the read-outs and computes the spectrum."""
    pinned = ""
    if state.pinned:
        pinned = (
            f"\npinned = {_particle(state, 'pin_')}\n"
            f"pinned_spectrum = pinned.spectrum({_wavelengths(state.pinned)}, {_light(state, 'pin_')})\n"
        )
    return f'''\
"""A state of hemilab's particle page. To see it, add this to the page's address:

?{link.query(state)}
"""

import numpy as np

from hemilab import cap, materials

nm = 1e-9
particle = {_particle(state, "")}
light = dict({_light(state, "")})
wavelengths = {_wavelengths(state.scene)}

spectrum = particle.spectrum(wavelengths, **light)  # .extinction, .absorption and .scattering, in m^2
for peak in particle.peaks(wavelengths, **light):
    print(peak)
here = particle.spectrum({state.wavelength!r} * nm, **light)
print("extinction, in nm^2:", here.extinction / nm**2)
print("alpha:", here.alpha.axial, here.alpha.transverse, "+-", here.alpha.error)
{pinned}'''
