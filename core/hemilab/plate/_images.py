"""The part of the potential that has a closed form: each source, and its images in its own ring's rims.

A ring feels its own sources, their two images, and the sources of the next ring on either side. Each is a
term −weight ln(1 − w), where w = z / pole inside the pole's circle and pole / z outside it.
"""

from dataclasses import dataclass

import numpy as np

from .._types import Complex, Real
from ._powers import blocks
from ._sources import Sources
from ._stack import Stack

_FARTHEST = 1e30  # an image more radii away than this has no effect


@dataclass(frozen=True, slots=True, eq=False)
class Poles:
    """The logarithms of one ring. A point is outside a pole if its radius is above the pole's ``circle``."""

    z: Complex
    circle: Real
    weight: Real

    def potential(self, z: Complex, r: Real) -> Real:
        """Return the real part of the sum."""
        values, pole = np.zeros(len(z)), self.z[:, None]
        for block in blocks(len(z), len(pole)):
            square = (z[block].real - pole.real) ** 2 + (z[block].imag - pole.imag) ** 2
            square /= np.where(self.circle[:, None] < r[block], r[block] ** 2, abs(pole) ** 2)
            values[block] = -0.5 * self.weight @ np.log(square)
        return values

    def conjugate(self, z: Complex, r: Real) -> Real:
        """Return the imaginary part of the sum."""
        values, pole = np.zeros(len(z)), self.z[:, None]
        for block in blocks(len(z), len(pole)):
            back = np.where(self.circle[:, None] < r[block], z[block].conj(), -pole.conj())
            values[block] = -self.weight @ np.angle((z[block] - pole) * back)
        return values

    def derivative(self, z: Complex, r: Real) -> Complex:
        """Return the sum's derivative by z."""
        values, pole = np.zeros_like(z), self.z[:, None]
        for block in blocks(len(z), len(pole)):
            top = np.where(self.circle[:, None] < r[block], pole * (1 / z[block]), 1)
            values[block] = -self.weight @ (top / (z[block] - pole))
        return values


_NONE = Poles(np.empty(0, complex), np.empty(0), np.empty(0))


def poles(plate: Stack, sources: Sources) -> tuple[Poles, ...]:
    """Return the logarithms of each ring."""
    bounds, strengths = plate.bounds, sources.strengths(plate)
    inward, outward = plate.transmissions()
    found: list[list[tuple[Complex, Real, Real]]] = [[] for _ in plate.sigma]
    for ring, own in enumerate(sources.by_ring(plate)):
        z, r, strength = sources.z[own], sources.r[own], strengths[own]
        if not z.size:
            continue
        found[ring].append((z, r, strength))
        for side, through, rim, circle in (
            (ring - 1, inward[ring], bounds[ring], 0.0),
            (ring + 1, outward[ring], bounds[ring + 1], np.inf),
        ):
            if 0 <= side < len(found):
                found[side].append((z, r, through * strength))
            if through != 1:
                near = rim < _FARTHEST * r
                image = z[near] * (rim / r[near]) ** 2
                found[ring].append((image, np.full(len(image), circle), (through - 1) * strength[near]))
    return tuple(Poles(*map(np.concatenate, zip(*each, strict=True))) if each else _NONE for each in found)
