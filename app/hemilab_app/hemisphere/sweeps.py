"""Where the plot of α takes its samples, for each of its three axes."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from hemilab import hemisphere, materials
from hemilab._types import Complex, Real
from hemilab.hemisphere._preview import Resonances

from ..shell.spectral import Spectral

SAMPLES = 480
_MOST_POLES = 24  # that get samples of their own
_LEAP = 30  # about where α leaves the plot


def metal_permittivity(metal: materials.Drude, energy: ArrayLike) -> Complex:
    """Return a metal's ε at photon energies in eV."""
    return metal.permittivity(materials.convert(energy, "eV", "m"))


@dataclass(frozen=True)
class LinearAxis:
    """Real ε₁ at a fixed loss."""

    home: tuple[float, float]
    loss: float
    label = "εᵣ₁"
    column = "eps1_re"

    def samples(self, span: tuple[float, float]) -> Real:
        """Return evenly spread positions."""
        return np.linspace(*span, SAMPLES)

    def permittivity(self, x: Real) -> Complex:
        """Return ε₁ at positions."""
        return np.asarray(x + 1j * self.loss, complex)

    def position(self, eps: Real) -> tuple[Real, Real]:
        """Return where Re ε₁ has these values, and how wide the loss makes a resonance there."""
        return eps, np.full(len(eps), self.loss)


@dataclass(frozen=True)
class LogAxis(LinearAxis):
    """Positive ε₁ at a fixed loss."""

    def samples(self, span: tuple[float, float]) -> Real:
        """Return evenly spread positions."""
        low, high = np.clip(span, 1e-30, 1e30)
        return np.geomspace(float(low), float(high), SAMPLES)


@dataclass(frozen=True)
class FrequencyAxis(Spectral):
    """A metal's ε₁ against eV, nm or 10¹⁵ rad/s."""

    metal: materials.Drude
    highest: float  # eV
    lowest: float

    @property
    def home(self) -> tuple[float, float]:
        """The range shown at first."""
        low, high = sorted(self.place([self.lowest, self.highest], "eV").tolist())
        return low, high

    def samples(self, span: tuple[float, float]) -> Real:
        """Return evenly spread positions. A plot can be dragged past zero, where there are none."""
        least = 1e-3 * self.home[0]
        return np.linspace(max(span[0], least), max(span[1], 2 * least), SAMPLES)

    def permittivity(self, x: Real) -> Complex:
        """Return ε₁ at positions."""
        return self.metal.permittivity(self.read(x, "m"))

    def position(self, eps: Real) -> tuple[Real, Real]:
        """Return where Re ε₁ has these values, and how wide the loss makes a resonance there."""
        omega = self.metal._frequency_at(eps)
        x = self.place(omega, "rad/s")
        return x, x * self.metal.damping / (2 * omega)


Axis = LinearAxis | FrequencyAxis


def sample(axis: Axis, span: tuple[float, float], poles: Resonances, edges: Real) -> tuple[Real, Real]:
    """Return positions that resolve the strongest poles and the band's edges, and where to break the line.

    A pole with no loss, or with too little to see, is a break: its two branches must not be joined.
    """
    x = axis.samples(span)
    step = np.diff(x).min()
    strongest = np.argsort(-abs(poles.weights))[:_MOST_POLES]
    centres, widths = axis.position(poles.eps[strongest[abs(poles.weights[strongest]) > 1e-4]])
    sharp = widths < 1e-3 * step
    offsets = np.array([0.3, 0.6, 1, 1.7, 3, 6, 15, 40, 120])
    near_poles = centres[:, None] + np.where(sharp, 0.3 * step, widths)[:, None] * np.append(
        -offsets, offsets
    )
    near_edges = axis.position(edges)[0][:, None] + step * np.array([-0.3, -0.05, 0.05, 0.3])
    extra = np.concatenate(
        [near_poles[abs(near_poles - centres[:, None]) < 5 * step], near_edges.ravel(), centres[sharp]]
    )
    return np.unique(np.append(x, extra[(x[0] < extra) & (extra < x[-1])])), centres[sharp]


def without_joins(x: Real, values: Complex) -> Complex:
    """Cut the real part where it leaps across a narrow resonance, which would draw an upright line."""
    result = values.copy()
    high = np.flatnonzero(abs(values.real) > _LEAP)
    for before, after in pairwise(high):
        if values.real[before] * values.real[after] < 0 and x[after] - x[before] < 0.015 * (x[-1] - x[0]):
            # The leap runs from one extreme to the other.
            while before > 0 and abs(values.real[before - 1]) > abs(values.real[before]):
                before -= 1
            while after < len(x) - 1 and abs(values.real[after + 1]) > abs(values.real[after]):
                after += 1
            result.real[before + 1 : max(after, before + 2)] = np.nan
    return result


def band_edges(eps2: float) -> Real:
    """Return the finite ends of the critical band."""
    return np.array(
        [edge for interval in hemisphere.critical_band(eps2) for edge in interval if np.isfinite(edge)]
    )
