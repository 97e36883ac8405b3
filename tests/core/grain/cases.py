"""The reference values, and small meshes that the tests of scattering share."""

import json

import numpy as np
import pytest

from hemilab import grain
from tests.reference import DATA

REFERENCE = json.loads((DATA / "grain.json").read_text())
MESHES = DATA / "meshes"

DIRECTION = np.array([2, 3, 6]) / 7
LINEAR = np.array([3, -6, 2]) / 7
CIRCULAR = (LINEAR + 1j * np.cross(DIRECTION, LINEAR)) / 2**0.5
ELLIPTIC = 0.8 * LINEAR + 0.6j * np.cross(DIRECTION, LINEAR)

LUMP = grain.gaussian_sphere(1, level=1)
PEBBLE = grain.gaussian_sphere(2, level=0)


def cases(*groups):
    chosen = [case for group in groups for case in REFERENCE[group]]
    return pytest.mark.parametrize("case", chosen, ids=lambda case: case.get("name") or case["mesh"])


def flat(result):
    return np.hstack([result.qext, result.qsca, result.qabs, result.force, result.torque])


def response(mesh, eps, ka, direction=DIRECTION, polarization=ELLIPTIC):
    return grain.solve(mesh, eps, ka).efficiencies(direction, polarization)


def joined(*meshes):
    """Return one (vertices, faces) for several."""
    offsets = np.cumsum([0] + [len(vertices) for vertices, _ in meshes])
    faces = [faces + offset for (_, faces), offset in zip(meshes, offsets, strict=False)]
    return np.vstack([vertices for vertices, _ in meshes]), np.vstack(faces)
