"""The rounded body's results in the forms that the dashboard draws, as `_preview` has the sharp one's."""

import numpy as np

from ... import _checks
from ..._cache import cached
from ..._pixels import Box, Fields, pixel_centres
from ..._results import Polarizability
from ..._types import Complex
from .._preview import Resonances
from . import spectrum
from .body import rounded
from .modes import COARSE, DRAFT, FINE, modes
from .picture import picture

_DRAFT_REACH, _FINAL_REACH = 4.3, 5  # the cubic's stencil reaches 4.24
_FAINTEST = 1e-3  # weaker resonances are too intricate for the draft's mesh

_final_picture = cached(picture)


def _is_final(radius: float, quick: bool) -> bool:
    return not quick or all(modes.holds(radius, order, mesh) for order in (0, 1) for mesh in (COARSE, FINE))


def curve(eps: Complex, fraction: float, quick: bool) -> tuple[Polarizability, bool]:
    """Return α, and whether it is final. A draft has no estimate of its error, and gives zero."""
    body = rounded(fraction)
    if _is_final(body.fillet_radius, quick):
        return body.polarizability(eps), True
    checked = _checks.permittivity("eps", eps)
    alpha = spectrum.on_mesh(body.fillet_radius, checked.ravel(), DRAFT)
    return Polarizability._of(alpha.reshape(2, *checked.shape), np.zeros(checked.shape)), False


def strong_resonances(fraction: float, order: int) -> Resonances:
    """Return a draft of the resonances that have some weight."""
    found = modes(rounded(fraction).fillet_radius, order, DRAFT)
    strong = found.alpha.weights.real > _FAINTEST
    return Resonances(found.resonances[strong], found.alpha.weights.real[strong])


def resonances(fraction: float, order: int, quick: bool) -> tuple[Resonances, bool]:
    """Return the resonances, and whether they are final."""
    radius = rounded(fraction).fillet_radius
    if _is_final(radius, quick):
        return Resonances(*spectrum.converged(radius, order)), True
    return strong_resonances(fraction, order), False


def field_map(
    box: Box, shape: tuple[int, int], eps: complex, fraction: float, order: int, induced: bool, quick: bool
) -> Fields:
    """Return images of (z, ρ), good to half a percent of their range."""
    radius = rounded(fraction).fillet_radius
    wanted = radius, order, COARSE, box, shape, _FINAL_REACH
    final = not quick or _final_picture.holds(*wanted)
    prepared = _final_picture(*wanted) if final else picture(radius, order, DRAFT, box, shape, _DRAFT_REACH)
    f, f_rho, f_z = prepared.induced(_checks.one_permittivity("eps", eps))
    if not induced:
        rho, z = pixel_centres(box, shape)
        f, f_rho, f_z = f - (rho if order else z[:, None]), f_rho - order, f_z - (1 - order)
    return Fields(f, -f_rho, -f_z, final)


def half_outline(fraction: float, near: complex, width: float) -> Complex:
    """Return the surface as ρ + iz, from the base's centre to the top, with more points around ``near``."""
    panels = modes(rounded(fraction).fillet_radius, 0, DRAFT).panels
    index = np.arange(len(panels))
    seen = panels.nearest(index, np.full(len(panels), near))[:, None] + np.outer(
        np.minimum(width / panels.length, 1), np.linspace(-1, 1, 21)
    )
    places = np.hstack([np.clip(seen, 0, 1), np.tile(np.linspace(0, 1, 12), (len(panels), 1))])
    return panels.point(index[:, None], np.sort(places)).ravel()
