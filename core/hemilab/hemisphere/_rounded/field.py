"""The potential of the surface charge and its gradient, at any distance from the surface."""

import numpy as np

from ..._interrupt import checkpoint
from ..._types import Complex, Index, Real
from . import outline, rules
from .modes import Modes
from .outline import Panels
from .rings import ring
from .spectrum import off_the_limit

_OFF_AXIS, _OFF_SURFACE = 1e-8, 1e-9  # the rings' formulas are singular on both
_ROUNDING = 1e-15
_CHUNK = 128  # points at a time: small enough to stay in the processor's cache


def _clear_of_faces(radius: float, points: Complex) -> Complex:
    """Move points just off the surface and the axis. One on the surface belongs to the body."""
    above, normal = outline.height(radius, points)
    wanted = np.where(above > _ROUNDING, _OFF_SURFACE, -_OFF_SURFACE)
    moved = points + np.where(abs(above) < _OFF_SURFACE, wanted - above, 0) * normal
    return np.asarray(np.maximum(moved.real, _OFF_AXIS) + 1j * moved.imag)


def _kernels(order: int, points: Complex, sources: Complex, lengths: Real) -> Real:
    value, slope, _ = ring(order, points.real, sources.real, points - sources)
    return np.array([value, slope.real, slope.imag]) * (sources.real * lengths)


def _crowded(nearest: Real, distance: Real, count: int) -> rules.Rule:
    """Return a rule for each point, whose places crowd towards it as a hyperbolic sine does."""
    (x, w), centre, scale = rules.gauss(count), nearest[:, None, None], distance[:, None, None]
    ends = np.arcsinh((np.array([[0], [1]]) - centre) / scale)
    places, weights = centre + scale * np.sinh(ends * x), scale * np.cosh(ends * x) * abs(ends) * w
    return places.reshape(-1, 2 * count), weights.reshape(-1, 2 * count)


def _near(panels: Panels, points: Complex, reach: float) -> tuple[Index, Index, Real, Real]:
    """Return the pairs of a point and a panel within ``reach`` of its lengths, where, and how near."""
    middles = panels.point(np.arange(len(panels)), np.array(0.5))
    i, j = np.nonzero(abs(points[:, None] - middles) < (0.5 + reach) * panels.length)
    nearest = panels.nearest(j, points[i])
    distance = abs(points[i] - panels.point(j, nearest)) / panels.length[j]
    close = distance < reach
    return i[close], j[close], nearest[close], distance[close]


def surface_charge(found: Modes, eps: Complex) -> Complex:
    """Return the charge that a unit field induces, as (ε, panel × polynomial)."""
    column = off_the_limit(eps)[:, None]
    if (resonant := (column == found.resonances).any(axis=1)).any():
        raise ValueError(
            f"eps = {eps[resonant][0].real:g} is exactly a resonance, where the field is infinite: "
            "add a loss, or move off it"
        )
    amplitudes = found.moments * (column - 1) / (column - found.resonances)
    charges = found.charges.reshape(-1, len(found.moments)).T
    return np.asarray(amplitudes.real @ charges + 1j * (amplitudes.imag @ charges))


def influence(radius: float, found: Modes, order: int, points: Complex, *, exact: bool) -> Real:
    """Return f, ∂f/∂ρ and ∂f/∂z of each polynomial of each panel, as (3, point, panel × polynomial).

    The potential is f cos(order × azimuth). Unless ``exact``, it is good enough for a picture.
    """
    panels, terms = found.panels, found.charges.shape[1]
    reach, crowded = (0.8, 40) if exact else (0.3, terms + 2)
    places, weights = rules.gauss(terms)
    sources, lengths = panels.point(np.arange(len(panels))[:, None], places), np.outer(panels.length, weights)
    values, moved = rules.polynomials(places, terms), _clear_of_faces(radius, points)
    result = np.empty((3, len(points), len(panels), terms), float if exact else np.float32)
    for start in range(0, len(points), _CHUNK):
        checkpoint()
        part = slice(start, start + _CHUNK)
        far = _kernels(order, moved[part, None, None], sources, lengths)
        result[:, part] = (far.reshape(-1, terms) @ values).reshape(3, -1, len(panels), terms)

    point, panel, nearest, distance = _near(panels, moved, reach)
    for start in range(0, len(point), 4 * _CHUNK):
        part = slice(start, start + 4 * _CHUNK)
        i, j = point[part], panel[part]
        places, weights = _crowded(nearest[part], distance[part], crowded)
        lengths = weights * panels.length[j, None]
        near = _kernels(order, moved[i, None], panels.point(j[:, None], places), lengths)
        result[:, i, j] = (near.swapaxes(0, 1) @ rules.polynomials(places, terms)).swapaxes(0, 1)
    if order:
        result[0] *= (points.real / moved.real)[:, None, None]  # f is linear in ρ where that was moved
    return result.reshape(3, len(points), -1)
