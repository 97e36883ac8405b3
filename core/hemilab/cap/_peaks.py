"""The peaks of a sampled spectrum, and how far they move when the host changes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._revolved import FIELDS
from .._types import Real

INDEX_STEP = 0.02  # of the host, each way
_LEAST_PROMINENCE = 0.02  # of the greatest extinction; a twentieth of that if the peak stands alone
_CROWN = 0.3  # the share of a peak's prominence whose centroid is followed


@dataclass(frozen=True, slots=True)
class Peak:
    """A maximum of the extinction, in m² at a vacuum wavelength in metres.

    ``field`` is the direction that gives most of it, "axial" or "transverse". ``sensitivity`` is its shift
    in metres for each unit of the host's refractive index, or None if it fades or leaves the range.
    """

    wavelength: float
    extinction: float
    field: str
    sensitivity: float | None = None


def _prominences(values: Real) -> dict[int, float]:
    """Return how far each inner maximum rises above the higher of its two saddles.

    SciPy's signal module does this, but takes a second to import.
    """
    found = {}
    for top in np.flatnonzero((values[1:-1] > values[:-2]) & (values[1:-1] >= values[2:])) + 1:
        sides = values[top::-1], values[top:]
        saddle = max(side[: np.append(side > values[top], True).argmax()].min() for side in sides)
        found[int(top)] = float(values[top] - saddle)
    return found


def _vertex(x: Real, values: Real, top: int) -> tuple[float, float]:
    """Return the place and height of a maximum between samples. 1 / height is a parabola for a resonance."""
    near = slice(top - 1, top + 2)
    step = x[top + 1] - x[top]
    if values[near].min() < 0.3 * values[top]:  # too narrow for these samples to say more
        return float(x[top]), float(values[top])
    a, b, c = np.polyfit((x[near] - x[top]) / step, values[top] / values[near], 2)
    return float(x[top] - step * b / (2 * a)), float(values[top] / (c - b * b / (4 * a)))


def _centroid(x: Real, values: Real, top: int, depth: float) -> float:
    """Return the centre of the part of a peak that is within ``depth`` of its top."""
    fine = np.interp(np.arange(8 * len(x) - 7) / 8, np.arange(len(x)), x)
    above = np.interp(fine, x, values) - (values[top] - depth)
    before, after = (np.append(side <= 0, True).argmax() for side in (above[8 * top :: -1], above[8 * top :]))
    crown = slice(8 * top - before + 1, 8 * top + after)
    return float(np.average(fine[crown], weights=(above * np.gradient(fine))[crown]))


def _follow(x: Real, values: Real, top: int, share: float) -> float | None:
    """Climb from where a peak was, and return the centroid of its crown, which is ``share`` of its height."""
    while 0 < top < len(x) - 1 and (higher := top - 1 + int(values[top - 1 : top + 2].argmax())) != top:
        top = higher
    depth = share * values[top]
    return _centroid(x, values, top, depth) if _prominences(values).get(top, 0) > depth else None


def find(wavelength: Real, extinction: Real, shifted: Sequence[Real] = ()) -> tuple[Peak, ...]:
    """Return the peaks of an extinction given as (direction, ascending wavelength).

    ``shifted`` is the same with the host's index `INDEX_STEP` lower and higher. The shift is that of the
    centroid, since the maximum itself sticks to the kinks of a measured table.
    """
    total, *others = (np.nan_to_num(each.sum(axis=0), posinf=1e100) for each in (extinction, *shifted))
    peaks = []
    for top, prominence in _prominences(total).items():
        if prominence < _LEAST_PROMINENCE * total.max() * (0.05 if prominence > total[top] / 2 else 1):
            continue
        ends = [_follow(wavelength, other, top, _CROWN * prominence / total[top]) for other in others]
        known = [end for end in ends if end is not None]
        slope = (known[1] - known[0]) / (2 * INDEX_STEP) if len(known) == 2 else None
        peaks.append(Peak(*_vertex(wavelength, total, top), FIELDS[extinction[:, top].argmax()], slope))
    return tuple(peaks)
