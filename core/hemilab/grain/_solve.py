"""Check a problem, and solve it once."""

import math
import os
import warnings
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks, _interrupt
from .._cache import cached
from . import _edges, _files, _waves
from ._scatterer import Scatterer
from ._shape import Shape

MIN_KA = 1e-8
MAX_ORDER = 30
_MAX_EPS = 1e8
_EDGES_A_WAVELENGTH = 6
_LARGEST_SHARE = 0.06


class _HasFaces(Protocol):
    @property
    def vertices(self) -> ArrayLike: ...

    @property
    def faces(self) -> ArrayLike: ...


Mesh = Shape | str | os.PathLike[str] | tuple[ArrayLike, ArrayLike] | _HasFaces


def as_shape(mesh: Mesh) -> Shape:
    """Return the shape of a path, of a pair of arrays, or of anything with vertices and faces."""
    if isinstance(mesh, Shape):
        return mesh
    if isinstance(mesh, str | os.PathLike):
        return _files.load(mesh)
    if isinstance(mesh, tuple | list) and len(mesh) == 2:
        return Shape(*mesh)
    if hasattr(mesh, "vertices") and hasattr(mesh, "faces"):
        return Shape(mesh.vertices, mesh.faces)
    raise ValueError(
        f"mesh must be a Shape, a path, a trimesh.Trimesh or (vertices, faces), got {mesh!r:.60}"
    )


def _size(shape: Shape, ka: float) -> float:
    """Return k r at the farthest point."""
    return float(ka * np.linalg.norm(shape.vertices - shape.centre, axis=1).max() / shape.radius)


def check(shape: Shape, eps: ArrayLike, ka: ArrayLike) -> tuple[complex, float]:
    """Return ε and ka, if they can be solved."""
    eps = _checks.one_permittivity("eps", eps)
    if not 1 / _MAX_EPS <= abs(eps) <= _MAX_EPS:
        raise ValueError(
            f"eps must be neither zero nor infinite: its size must be from {1 / _MAX_EPS:g} to {_MAX_EPS:g}, "
            f"got {abs(eps):g}"
        )
    ka = float(_checks.single("ka", _checks.real("ka", _checks.positive("ka", ka), MIN_KA, 1e30)))
    if _waves.order(_size(shape, ka)) > MAX_ORDER:
        raise ValueError(
            f"ka is too large: this shape can be solved up to {20.7 / _size(shape, 1):.3g}, got {ka:g}"
        )
    return eps, ka


def doubt(shape: Shape, eps: complex, ka: float) -> str | None:
    """Return a warning, if the mesh is too coarse for the shorter wavelength, or for any."""
    if eps == 1:
        return None
    corners = shape.vertices[shape.faces] / shape.radius
    longest = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max()
    wavelengths = ka * math.sqrt(max(abs(eps), 1)) * longest / math.tau
    areas = np.linalg.norm(_edges.normals(corners), axis=1)
    if wavelengths > 1 / _EDGES_A_WAVELENGTH:
        fault = (
            f"the wavelength: its longest edge is {wavelengths:.2g} wavelengths "
            f"{'inside' if abs(eps) > 1 else 'outside'} the grain, "
            f"and should be under 1/{_EDGES_A_WAVELENGTH}"
        )
    elif areas.max() > _LARGEST_SHARE * areas.sum():  # such as a box, as modelling programs save it
        fault = f"its shape: one triangle is {areas.max() / areas.sum():.0%} of the surface"
    else:
        return None
    return (
        f"the mesh is too coarse for {fault}. Use more triangles; solving shape.subdivided() shows the error"
    )


@cached
def solved(shape: Shape, eps: complex, ka: float) -> Scatterer:
    """Return the solution of a checked problem, with no warning."""
    order = _waves.order(_size(shape, ka))
    if eps == 1:
        return Scatterer(shape, eps, ka, order, np.zeros((2 * order * (order + 2),) * 2, complex))
    with _interrupt.heavy():
        from ._t_matrix import t_matrix  # imports numba

        return Scatterer(shape, eps, ka, order, t_matrix(shape, eps, ka, order))


def solve(mesh: Mesh, eps: complex, ka: float) -> Scatterer:
    """Solve a homogeneous grain in vacuum, for light from every direction at once.

    ``mesh`` is a Shape, a path, a trimesh.Trimesh or (vertices, faces), in any unit. a is the radius of the
    sphere with its volume. A mesh that is too coarse gives a warning.
    """
    shape = as_shape(mesh)
    eps, ka = check(shape, eps, ka)
    if message := doubt(shape, eps, ka):
        warnings.warn(message, stacklevel=2)
    return solved(shape, eps, ka)
