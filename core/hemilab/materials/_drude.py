"""The free-electron metal."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._types import Complex, Real
from ._units import convert


@dataclass(frozen=True, slots=True)
class Drude:
    """A metal with ε = eps_inf − ωₚ² / (ω² + iων). ``plasma_frequency`` ωₚ and ``damping`` ν are in rad/s.

    >>> aluminium = Drude.from_ev(15, 0.6)
    >>> print(aluminium.permittivity(200e-9).round(3))
    (-4.8+0.561j)
    """

    plasma_frequency: float
    damping: float
    eps_inf: float = 1.0

    def __post_init__(self) -> None:
        _checks.positive("plasma_frequency", self.plasma_frequency)
        _checks.real("damping", self.damping, low=0)
        _checks.real("eps_inf", self.eps_inf)
        for field in fields(self):
            _checks.single(field.name, np.asarray(getattr(self, field.name)))

    @classmethod
    def from_ev(cls, plasma_energy: float, damping_energy: float, eps_inf: float = 1.0) -> Self:
        """Make a metal from ħωₚ and ħν in electronvolts."""
        _checks.positive("plasma_energy", plasma_energy)
        _checks.real("damping_energy", damping_energy, low=0)
        rate = float(convert(1, "eV", "rad/s"))
        return cls(plasma_energy * rate, damping_energy * rate, eps_inf)

    def permittivity(self, wavelength: ArrayLike) -> Complex:
        """Return ε at vacuum wavelengths in metres."""
        omega = convert(_checks.positive("wavelength", wavelength), "m", "rad/s")
        eps = self.eps_inf - self.plasma_frequency**2 / (omega * (omega + 1j * self.damping))
        return np.asarray(eps, complex)[()]

    def _frequency_at(self, real_part: Real) -> Real:
        """Return ω where Re ε has these values. For one that it never reaches, return the nearer extreme."""
        square = self.plasma_frequency**2 / np.maximum(self.eps_inf - real_part, 1e-12) - self.damping**2
        return np.sqrt(np.maximum(square, 1e-12 * self.plasma_frequency**2))
