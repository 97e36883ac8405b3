"""An image of the field for a twentieth of the work: exact near the surface, interpolated away from it.

Each level doubles the resolution of the last, and computes only the points that lie so near the surface
that interpolation would feel it.
"""

from dataclasses import dataclass

import numpy as np

from ..._pixels import Box
from ..._types import Array, Complex, Index, Real
from . import outline
from .field import influence, surface_charge
from .modes import Mesh, Modes, modes

_DOUBLINGS = 3
_MARGIN = 2 * (2**_DOUBLINGS - 1)  # pixels that the doublings use up on each side


@dataclass(frozen=True, slots=True)
class Picture:
    """All that an image needs but ε."""

    modes: Modes
    shape: tuple[int, int]
    coarsest: tuple[int, ...]
    computed: tuple[Index, ...]  # the points of each finer level that are not interpolated
    matrix: Real  # `influence` at the coarsest level's points, then at those

    def induced(self, eps: complex) -> Complex:
        """Return f, ∂f/∂ρ and ∂f/∂z of the induced potential, each as an image of (z, ρ)."""
        parts = surface_charge(self.modes, np.array([eps])).view(float).reshape(-1, 2)
        values = (self.matrix @ parts.astype(self.matrix.dtype)).astype(float).view(complex)[..., 0]
        ends = np.cumsum([np.prod(self.coarsest), *map(len, self.computed)])
        first, *others = np.split(values, ends[:-1], axis=1)
        image = first.reshape(3, *self.coarsest)
        for index, exact in zip(self.computed, others, strict=True):
            image = _doubled(image)
            image.reshape(3, -1)[:, index] = exact
        return image[:, : self.shape[0], : self.shape[1]]


def _doubled(image: Array) -> Array:
    """Put cubic midpoints into the last two axes, each of which loses a point at both ends."""
    for _ in range(2):
        image = image.swapaxes(-1, -2)
        finer = np.empty((*image.shape[:-1], 2 * image.shape[-1] - 5), image.dtype)
        finer[..., ::2] = image[..., 1:-1]
        finer[..., 1::2] = (image[..., 1:-2] + image[..., 2:-1]) * (9 / 16)
        finer[..., 1::2] -= (image[..., :-3] + image[..., 3:]) * (1 / 16)
        image = finer
    return image


def picture(radius: float, order: int, mesh: Mesh, box: Box, shape: tuple[int, int], reach: float) -> Picture:
    """Prepare an image whose levels compute the points within ``reach`` of their own steps of the surface."""
    pixel, stride = ((box[3] - box[2]) / shape[0], (box[1] - box[0]) / shape[1]), 2**_DOUBLINGS
    z, rho = (
        low + size * (np.arange(-_MARGIN, count + _MARGIN + stride - 1, stride) + 0.5)
        for low, size, count in zip((box[2], box[0]), pixel, shape, strict=True)
    )
    grid = rho + 1j * z[:, None]
    coarsest, chosen, computed = grid.shape, [grid.ravel()], []
    while stride := stride // 2:
        grid = _doubled(grid)
        near = abs(outline.height(radius, abs(grid.real) + 1j * grid.imag)[0]) < reach * stride * max(pixel)
        near[::2, ::2] = False  # the last level has these
        chosen.append(grid[near])
        computed.append(np.flatnonzero(near))

    points, found = np.concatenate(chosen), modes(radius, order, mesh)
    matrix = influence(radius, found, order, abs(points.real) + 1j * points.imag, exact=False)
    # The margin reaches across the axis, where some of the three change sign.
    matrix[:, points.real < 0] *= np.array([-1, 1, -1] if order else [1, -1, 1])[:, None, None]
    return Picture(found, shape, coarsest, tuple(computed), matrix)
