"""The grain's results in the forms that the dashboard draws, and whether each can be had at once."""

from .bodies import MOST_TRIANGLES, POLARIZATIONS, Form, Grain, Top, quaternions, warm
from .maps import ROLLS, TILTS, efficiencies, load_maps, loads, mesh_errors
from .runs import Run, drafted, followed, path_error, step_errors

__all__ = [
    "MOST_TRIANGLES",
    "POLARIZATIONS",
    "ROLLS",
    "TILTS",
    "Form",
    "Grain",
    "Run",
    "Top",
    "drafted",
    "efficiencies",
    "followed",
    "load_maps",
    "loads",
    "mesh_errors",
    "path_error",
    "quaternions",
    "step_errors",
    "warm",
]
