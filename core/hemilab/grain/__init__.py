"""A meshed grain in a plane wave: its scattering, the force and torque on it, and its motion."""

from ._built_in import ellipsoid, gaussian_sphere, hemisphere, sphere
from ._motion import tumble
from ._path import Path
from ._shape import Shape
from ._user_loads import State

__all__ = ["Path", "Shape", "State", "ellipsoid", "gaussian_sphere", "hemisphere", "sphere", "tumble"]
