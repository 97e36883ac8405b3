"""Point sources, checked and sorted from the centre outward."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._types import Complex, Index, Real
from ._stack import Stack, coordinates

_IMBALANCE = 1e-10  # of the currents' sizes: more than this is no rounding error


@dataclass(frozen=True, slots=True, eq=False)
class Sources:
    """Each source's place x + iy, radius, current and ring."""

    z: Complex
    r: Real
    current: Real
    ring: Index

    def strengths(self, plate: Stack) -> Real:
        """Return I / (2π h σ): the factor of −ln(distance) in the potential beside each source."""
        return np.asarray(self.current / (2 * np.pi * plate.thickness * plate.sigma[self.ring]))

    def by_ring(self, plate: Stack) -> list[slice]:
        """Return each ring's sources, but for one at the centre, which has only the harmonic n = 0."""
        ends = np.searchsorted(self.r, plate.bounds, side="right").tolist()
        return list(map(slice, ends[:-1], ends[1:]))


def checked(plate: Stack, sources: ArrayLike) -> Sources:
    """Check rows of (x, y, current). Sources in one place become one, and idle ones are dropped."""
    rows = coordinates("sources", sources)
    if rows.size and (rows.ndim > 2 or rows.shape[-1:] != (3,)):
        raise ValueError(f"sources must be a list of (x, y, current), got an array of shape {rows.shape}")
    x, y, currents = rows.reshape(-1, 3).T
    # On the poorer side of an interface, a source and its image would cancel to all but a few digits.
    places, radii = plate.place("sources", x + 1j * y, plate.better_outside)
    total = math.fsum(currents)
    if plate.edge == "insulated" and abs(total) > _IMBALANCE * abs(currents).sum():
        raise ValueError(
            f"the currents of the sources must sum to zero under an insulated edge, but sum to {total:g} A"
        )
    z, first, same = np.unique(places, return_index=True, return_inverse=True)
    r, current = radii[first], np.bincount(same, currents, len(z)).astype(float)
    active = current != 0
    if plate.edge == "grounded":
        active &= r < plate.radii[-1]  # what is fed to the ground never enters the plate
    order = np.flatnonzero(active)[np.argsort(r[active], kind="stable")]
    return Sources(z[order], r[order], current[order], plate.ring(r[order]))
