"""A plane wave on a sphere of concentric, lossy layers, at any size: the full-wave (Mie) solution."""

from ._solution import Solution, solve

__all__ = ["Solution", "solve"]
