"""A meshed grain in a plane wave: its scattering, the force and torque on it, and its motion."""

from ._built_in import ellipsoid, gaussian_sphere, hemisphere, sphere
from ._drift import drift
from ._files import load
from ._folder import Member, read_run
from ._motion import tumble
from ._path import Path
from ._scatterer import Efficiencies, Scatterer
from ._shape import Shape
from ._solve import solve
from ._spectrum import Spectrum, spectrum
from ._user_loads import State

__all__ = [
    "Efficiencies",
    "Member",
    "Path",
    "Scatterer",
    "Shape",
    "Spectrum",
    "State",
    "drift",
    "ellipsoid",
    "gaussian_sphere",
    "hemisphere",
    "load",
    "read_run",
    "solve",
    "spectrum",
    "sphere",
    "tumble",
]
