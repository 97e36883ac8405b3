"""What goes on a colour map: its scale, contour lines and field lines."""

import math
from itertools import pairwise

import contourpy
import numpy as np

from hemilab._types import Complex, Real

from .numbers import round_up
from .plot import Scale

_STEPS = 60  # along a field line, each way from its seed
_LINE_GAP = 1 / 10  # between field lines, as a share of the image's longer side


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
    """Return a scale that leaves out the hottest hundredth of the pixels, so a hot spot saturates alone."""
    sample = values[::3, ::3]
    low, high = np.percentile(sample, [0.5, 99.5] if signed else [0, 99])
    if signed and low * high > 0 and high - low < 0.5 * abs(high + low):
        return Scale(
            _SIGNED[dark], float(low), float(high + floor), title
        )  # zoomed far in, where zero is out of sight
    # A singular point can hold more than that, so nine pixels in ten also get a fair share of the colours.
    limit = round_up(max(min(max(abs(low), abs(high)), 3.5 * np.percentile(abs(sample), 90)), floor))
    return Scale((_SIGNED if signed else _SIZE)[dark], -limit if signed else 0, limit, title)


def fitted_scale(values: Real, title: str, *, dark: bool, widest: float = math.inf) -> Scale:
    """Return a scale that need not start at zero: for logarithms, or for sizes that vary little."""
    low, high = np.percentile(values[::3, ::3], [0.5, 99.8])
    low = max(low, high - widest)
    step = round_up(max(high - low, 1e-4) / 8)
    return Scale(_SIZE[dark], step * math.floor(low / step), step * math.floor(high / step + 1), title)


def contours(x: Real, y: Real, values: Real, scale: Scale, count: int = 16) -> tuple[Real, Real]:
    """Return evenly spaced contours as one broken line."""
    generator = contourpy.contour_generator(x, y, values, line_type="ChunkCombinedNan")
    # Between the round values, since a level that a conductor sits on would trace its rounding errors.
    levels = scale.low + (np.arange(count) + 0.5) * (scale.high - scale.low) / count
    pieces = [np.full((1, 2), np.nan)]
    for level in generator.multi_lines(levels):
        if (line := level[0][0]) is not None:
            pieces += [np.asarray(line), pieces[0]]
    points = np.concatenate(pieces)
    return points[:, 0], points[:, 1]


def _trace(direction: Complex, seeds: Complex, step: float) -> Complex:
    """Follow an image of unit vectors both ways from seeds, in pixels, as (seed, point). NaN once it ends."""
    border = math.ceil(2 * step) + 2  # blank, so that a line stops there
    padded = np.pad(np.pad(direction, 1, "edge"), border - 1).astype(np.complex64)
    strides = np.array([1, padded.shape[1]], np.float32)

    def heading(at: Complex) -> Complex:
        found: Complex = padded.take(np.floor(at.view(np.float32)).reshape(-1, 2).dot(strides).astype(int))
        return found

    corner = (border + 0.5) * (1 + 1j)
    track = np.zeros((_STEPS + 1, 2 * len(seeds)), np.complex64)
    track[0] = np.tile(seeds, 2) + corner
    half = np.repeat(np.array([step, -step], np.complex64) / 2, len(seeds))
    last = heading(track[0])
    move = half * last
    for before, after in pairwise(track):
        middle = heading(before + move)  # a midpoint step, aimed by the step before
        # A line ends where the field turns round, which is on a charge, or where there is none.
        last = middle * ((middle * last.conj()).real > 0.1)
        move = half * last
        np.add(before, move + move, out=after)
    track[1:][track[1:] == track[:-1]] = np.nan
    return np.asarray(np.concatenate([track[:0:-1, len(seeds) :], track[:, : len(seeds)]]).T - corner)


def _thin(tracks: Complex, gap: float) -> list[Complex]:
    """Keep each track as far from its seed as it stays clear of those kept before."""
    ended = np.isnan(tracks)
    cells = np.where(ended, 0, tracks * (3 / gap) + (4 + 4j))
    width = int(cells.real.max()) + 2
    index = cells.imag.astype(int) * width + cells.real.astype(int)
    taken, near = np.zeros((2, index.max() + 2 * width), bool)
    taken[0] = True  # the cell of every point past a track's end
    around = np.add.outer([-width, 0, width], [-1, 0, 1]).ravel()
    kept = []
    for row, seed in enumerate(index[:, _STEPS].tolist()):
        if near[seed]:
            continue
        blocked = taken[index[row]].tobytes() + b"\1"
        part = slice(blocked.rfind(1, 0, _STEPS) + 1, blocked.find(1, _STEPS))
        if part.stop - part.start > 5:
            cell = index[row, part]
            taken[cell] = near[cell[:, None] + around] = True
            kept.append(tracks[row, part].astype(complex))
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
    columns, rows = (np.arange(min(gap, count) / 2, count - 1, gap / 2) for count in (len(x), len(y)))
    seeds = (columns + 1j * rows[:, None]).ravel()
    # The strongest field first, so that the lines that matter are the whole ones.
    seeds = seeds[np.argsort(-size[seeds.imag.astype(int), seeds.real.astype(int)].round(6), kind="stable")]
    pixel = x[1] - x[0]
    tracks = [x[0] + 1j * y[0] + pixel * track for track in _thin(_trace(direction, seeds, gap / 5), gap)]
    arrows = np.array([track[len(track) // 2 : len(track) // 2 + 2] for track in tracks], complex).reshape(
        -1, 2
    )
    broken = np.concatenate([np.append(track, complex(np.nan, np.nan)) for track in [np.empty(0), *tracks]])
    return broken, arrows.mean(axis=1), arrows[:, 1] - arrows[:, 0]
