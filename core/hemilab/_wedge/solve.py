"""One direct solve: a body, a path and a direction of the field."""

import math
from dataclasses import dataclass

import numpy as np

from .._types import Array
from .body import Body
from .operator import Operator, operator, spread
from .path import Path

# Past this, rounding in the terms that ε multiplies would start to swamp the others.
_HIGH_CONTRAST = 100.0


@dataclass(frozen=True, slots=True)
class Solution:
    """The total potential is ``offset`` plus ``faces``, and the dipole moment is ε₀ E ``moment``."""

    body: Body
    path: Path
    order: int
    faces: Array  # (face, mode); on a face that does not touch the body, the induced potential alone
    offset: complex
    moment: complex


def _solve_system(op: Operator, eps: Array, dense: dict[int, Array], load: Array) -> Array:
    """Solve for a load of (face, mode), given the dense blocks of the curved faces."""
    first, *others = kept = list(dense)  # the unknowns are relative to the first face
    system = np.concatenate([op.relative_networks[first] @ eps, load[:, None]], axis=1)
    system[first, -1] = load.sum(axis=0)
    for face in range(len(eps)):
        if face not in dense:  # it couples each mode only to itself, so Gauss–Jordan takes all at once
            row = system[face] / system[face, face]
            system -= system[:, face, None] * row
            system[face] = row

    rows = system.take(kept, axis=0)
    blocks = spread(rows.take(kept, axis=1))
    blocks[0, :, 0, :] += dense[first]
    for index, face in enumerate(others, 1):
        blocks[: index + 1 : index, :, : index + 1 : index, :] += dense[face][:, None]
    right = rows[:, -1].ravel()
    solved = np.linalg.solve(blocks.reshape(len(right), -1), right).reshape(len(kept), -1)

    result = system[:, -1] - (system.take(kept, axis=1) * solved).sum(axis=1)
    result[kept] = solved
    result[first] = 0
    return np.asarray(result + solved[0])


def _solve_floating(
    op: Operator, eps: Array, dense: dict[int, Array], source: Array
) -> tuple[Array, complex]:
    """Solve with the body's constant potential split off, so that no equation multiplies it by ε."""
    leak = op.constant_flux @ eps
    # The constant is now counted twice. A penalty on one face removes it from the other unknowns.
    face = next(iter(dense))
    gauge = op.constant[face] / np.linalg.norm(op.constant[face])
    pinned = dense | {face: dense[face] + max(eps[face - 1], eps[face], key=abs) * np.outer(gauge, gauge)}
    driven, lifted = (_solve_system(op, eps, pinned, load) for load in (source, leak))
    offset = np.sum(op.constant * source - leak * driven) / np.sum(leak * (op.constant - lifted))
    return driven - offset * lifted, complex(offset)


def solve(body: Body, path: Path, order: int) -> Solution:
    """Solve for a unit field along z (order 0) or x (order 1). Some curved face must have a contrast."""
    op, eps = operator(body.shape, path, order), body.permittivities
    dense = {face: jump * op.curvatures[face] for face, jump in body.curved_jumps.items()}
    source = op.applied_flux @ body.background
    contrast = max(map(abs, body.curved_jumps.values()))
    strongest = max(range(len(eps)), key=lambda wedge: abs(body.eps[wedge]))
    if not body.shape.inside[strongest] and abs(eps[strongest]) > _HIGH_CONTRAST * max(contrast, 1):
        # Against a conducting substrate, potentials must be measured from its own face.
        face = body.shape.ends(strongest)[0]
        dense = {face: 0 * next(iter(dense.values()))} | dense
        faces, offset = _solve_system(op, eps, dense, source), 0j
    elif order == 0 and contrast > _HIGH_CONTRAST:
        faces, offset = _solve_floating(op, eps, dense, source)
    else:
        faces, offset = _solve_system(op, eps, dense, source), 0j
    # The moment is (ε − 1) times the field summed over the body: no large terms cancel, at any ε.
    probe = op.applied_flux @ (eps - body.background)
    return Solution(
        body, path, order, faces, offset, (2 - order) * math.pi * complex(probe.ravel() @ faces.ravel())
    )
