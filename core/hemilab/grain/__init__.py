"""A meshed grain in a plane wave: its scattering, the force and torque on it, and its motion."""

from ._built_in import ellipsoid, gaussian_sphere, hemisphere, sphere
from ._shape import Shape

__all__ = ["Shape", "ellipsoid", "gaussian_sphere", "hemisphere", "sphere"]
