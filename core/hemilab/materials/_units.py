"""The ways of naming a colour of light."""

import math

from numpy.typing import ArrayLike

from .. import _checks
from .._constants import LIGHT_SPEED
from .._types import Real

_PLANCK_EV = 6.626_070_15e-34 / 1.602_176_634e-19

# The vacuum wavelength in metres is factor × value**power.
_UNITS = {
    "m": (1.0, 1),
    "um": (1e-6, 1),
    "nm": (1e-9, 1),
    "eV": (_PLANCK_EV * LIGHT_SPEED, -1),
    "Hz": (LIGHT_SPEED, -1),
    "rad/s": (math.tau * LIGHT_SPEED, -1),
}
# Files use more units than ``convert`` takes.
FILE_UNITS = _UNITS | {
    "Å": (1e-10, 1),
    "mm": (1e-3, 1),
    "cm": (1e-2, 1),
    "meV": (_PLANCK_EV * LIGHT_SPEED * 1e3, -1),
    "keV": (_PLANCK_EV * LIGHT_SPEED * 1e-3, -1),
    "1/cm": (1e-2, -1),
    "kHz": (LIGHT_SPEED * 1e-3, -1),
    "MHz": (LIGHT_SPEED * 1e-6, -1),
    "GHz": (LIGHT_SPEED * 1e-9, -1),
    "THz": (LIGHT_SPEED * 1e-12, -1),
}


def to_metres(values: Real, unit: str) -> Real:
    """Return the vacuum wavelengths of positive values in one of ``FILE_UNITS``."""
    factor, power = FILE_UNITS[unit]
    return factor * values if power > 0 else factor / values


def angular_frequency(wavelength: Real) -> Real:
    """Return ω in rad/s for checked wavelengths in metres."""
    return math.tau * LIGHT_SPEED / wavelength


def convert(value: ArrayLike, unit: str, to: str) -> Real:
    """Convert between vacuum wavelength ("m", "um", "nm"), photon energy ("eV"), "Hz" and "rad/s".

    >>> print(convert(2, "eV", "nm").round(3))
    619.921
    """
    for name, given in (("unit", unit), ("to", to)):
        if given not in _UNITS:
            raise ValueError(f"{name} must be one of {', '.join(_UNITS)}, got {given!r:.60}")
    (factor, power), (to_factor, to_power) = _UNITS[unit], _UNITS[to]
    return _checks.positive("value", value) ** (power * to_power) * (factor / to_factor) ** to_power
