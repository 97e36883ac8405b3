"""What goes on a colour map: its scale, contour lines and field lines."""

import contourpy
import numpy as np
from numpy.typing import NDArray

from hemilab._types import Complex, Real

from .numbers import round_up
from .plot import Scale

_STEPS = 110  # along a field line, each way from its seed
_LINE_GAP = 1 / 13  # between field lines, as a share of the image's longer side


def _palette(*anchors: str) -> tuple[str, ...]:
    channels = np.array([list(bytes.fromhex(anchor[1:])) for anchor in anchors]).T
    blend = [
        np.interp(np.linspace(0, 1, 127), np.linspace(0, 1, len(anchors)), channel) for channel in channels
    ]
    return tuple("#" + bytes(color).hex() for color in np.array(blend).T.round().astype(np.uint8))


# Zero takes the page's own colour, so that lines in ink read everywhere. Keyed by "is it dark?".
_SIGNED = {
    False: _palette("#3d74b8", "#9dc1e3", "#f8f8f6", "#f2ae8b", "#cc4b3c"),
    True: _palette("#4f9be6", "#2a527d", "#20252b", "#85392c", "#e8694a"),
}
_SIZE = {
    False: _palette("#fffdf0", "#fde39a", "#f9a65a", "#e4605e", "#a3408c"),
    True: _palette("#14121f", "#45216b", "#94306e", "#d9573f", "#f0a030"),
}


def colour_scale(values: Real, title: str, *, signed: bool, dark: bool, floor: float = 1e-9) -> Scale:
    """Return a scale that all but the hottest hundredth of the pixels fit, so that a hot spot saturates alone."""
    sample = values[::3, ::3]
    low, high = np.percentile(sample, [0.5, 99.5] if signed else [0, 99])
    if signed and low * high > 0 and high - low < 0.5 * abs(high + low):
        return Scale(
            _SIGNED[dark], float(low), float(high + floor), title
        )  # zoomed far in, where zero is out of sight
    # A singular point can hold more than that, so nine pixels in ten also get a fair share of the colours.
    limit = round_up(max(min(max(abs(low), abs(high)), 3.5 * np.percentile(abs(sample), 90)), floor))
    return Scale((_SIGNED if signed else _SIZE)[dark], -limit if signed else 0, limit, title)


def contours(x: Real, y: Real, values: Real, scale: Scale, count: int = 16) -> tuple[Real, Real]:
    """Return evenly spaced contours as one broken line."""
    generator = contourpy.contour_generator(x, y, values, line_type="ChunkCombinedNan")
    # Between the round values, since a level that a conductor sits on would trace its rounding errors.
    levels = scale.low + (np.arange(count) + 0.5) * (scale.high - scale.low) / count
    pieces = [np.full((1, 2), np.nan)]
    for (chunks,) in generator.multi_lines(levels):
        if chunks[0] is not None:
            pieces += [chunks[0], pieces[0]]
    points = np.concatenate(pieces)
    return points[:, 0], points[:, 1]


def _trace(direction: Complex, seeds: Complex, step: float) -> Complex:
    """Follow an image of unit vectors both ways from seeds, in pixels, as (seed, point). NaN once it ends."""
    rows, columns = direction.shape
    padded = np.pad(np.pad(direction, 1, "edge"), (2, 3)).ravel()  # lines stop in the blank border
    width = columns + 7

    def heading(at: Complex) -> Complex:
        x, y = np.clip(at.real + 3, 0, columns + 5), np.clip(at.imag + 3, 0, rows + 5)
        i, j = x.astype(int), y.astype(int)
        corner, s, t = j * width + i, x - i, y - j
        low, high = (padded[k] + s * (padded[k + 1] - padded[k]) for k in (corner, corner + width))
        return np.asarray(low + t * (high - low))

    at, stride = np.tile(seeds, 2), np.repeat([step, -step], len(seeds))
    track = np.full((_STEPS, len(at)), np.nan, complex)
    for row in track:
        first = heading(at)
        middle = heading(at + stride / 2 * first)
        # A line ends where the field turns round, which is on a charge, or where there is none.
        stride = stride * ((first * middle.conj()).real > 0.4)
        if not stride.any():
            break
        at = at + stride * middle
        row[stride != 0] = at[stride != 0]
    return np.concatenate([track[::-1, len(seeds) :], seeds[None], track[:, : len(seeds)]]).T


def _thin(tracks: Complex, gap: float) -> list[Complex]:
    """Keep each track as far from its seed as it stays clear of those kept before."""
    cells = np.nan_to_num(tracks, nan=-8) / (gap / 3) + 8 + 8j
    column, row = cells.real.astype(int), cells.imag.astype(int)
    taken = np.zeros((row.max() + 3, column.max() + 3), bool)
    kept = []
    for track, j, i in zip(tracks, row, column, strict=True):
        if taken[j[_STEPS] - 1 : j[_STEPS] + 2, i[_STEPS] - 1 : i[_STEPS] + 2].any():
            continue
        blocked: NDArray[np.intp] = np.flatnonzero(taken[j, i] | np.isnan(track))
        part = slice(
            blocked[blocked < _STEPS].max(initial=-1) + 1, blocked[blocked > _STEPS].min(initial=len(track))
        )
        if part.stop - part.start > 8:
            taken[j[part], i[part]] = True
            kept.append(track[part])
    return kept


def field_lines(x: Real, y: Real, field: Complex) -> tuple[Complex, Complex, Complex]:
    """Trace an image of vectors, written as x + iy on square pixels.

    Return the lines as one broken line of x + iy, and a place and a heading for an arrow on each.
    """
    size = abs(field)
    direction = np.divide(
        field, size, out=np.zeros_like(field), where=size > 1e-4 * np.percentile(size[::4, ::4], 90)
    )
    gap = _LINE_GAP * max(field.shape)
    seeds = (
        np.arange(gap / 2, len(x) - 1, gap / 2) + 1j * np.arange(gap / 2, len(y) - 1, gap / 2)[:, None]
    ).ravel()
    # The strongest field first, so that the lines that matter are the whole ones.
    seeds = seeds[np.argsort(-size[seeds.imag.astype(int), seeds.real.astype(int)].round(6), kind="stable")]
    pixel = x[1] - x[0]
    tracks = [x[0] + 1j * y[0] + pixel * track for track in _thin(_trace(direction, seeds, gap / 7), gap)]
    arrows = np.array([track[len(track) // 2 : len(track) // 2 + 2] for track in tracks], complex).reshape(
        -1, 2
    )
    broken = np.concatenate([np.append(track, complex(np.nan, np.nan)) for track in [np.empty(0), *tracks]])
    return broken, arrows[:, 0], arrows[:, 1] - arrows[:, 0]
