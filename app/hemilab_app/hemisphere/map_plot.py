"""The potential in the xz plane."""

import math

import numpy as np

from hemilab import hemisphere
from hemilab._types import Complex, Real
from hemilab.hemisphere import _preview

from ..shell import layers, maps, theme
from ..shell.figures import Plot, Window
from ..shell.layers import Dots, Line
from ..shell.page import Table, View
from ..shell.plot import Frame

_PIXELS = 260  # along the longer side of the window
_FARTHEST, _SMALLEST = 1e6, 1e-9
_TITLES = {"re": "Re φ / E₀a", "im": "Im φ / E₀a", "field": "|E| / E₀"}


def half_plane(window: Window) -> tuple[_preview.Box, tuple[int, int]]:
    """Return the box of (ρ, z) that covers a window once mirrored, and its rows and columns of square pixels.

    The box snaps outwards to a coarse grid, so that nearby windows share their cached geometry.
    """
    x0, x1, z0, z1 = np.clip(window, -_FARTHEST, _FARTHEST).tolist()
    side = max(x1 - x0, z1 - z0, _SMALLEST)
    tile = 8 * 2.0 ** (math.ceil(4 * math.log2(side / _PIXELS)) / 4)  # eight pixels
    near, far = max(x0, -x1, 0), max(-x0, x1)
    ends = [(math.floor(low / tile), math.floor(high / tile) + 1) for low, high in ((near, far), (z0, z1))]
    (i0, i1), (j0, j1) = ends
    return (i0 * tile, i1 * tile, j0 * tile, j1 * tile), (8 * (j1 - j0), 8 * (i1 - i0))


def _both_sides(x: Real, z: Real) -> tuple[Real, Real]:
    return np.concatenate([x, [np.nan], -x]), np.concatenate([z, [np.nan], z])


def outline(eps2: float, dark: bool, window: Window) -> Frame:
    """Draw the body. The lower half is faint when it is the same as the host."""
    # Zoomed in, a few more points keep the arc in view round.
    x0, x1, z0, z1 = window
    seen = math.atan2(abs(z0 + z1), x0 + x1) + min(x1 - x0, 1) * np.linspace(-1, 1, 60)
    angle = np.unique(np.clip(np.append(np.linspace(0, math.pi, 120), seen), 0, math.pi))
    x, z, ink = np.cos(angle), np.sin(angle), theme.ink(dark)
    body = [Line(np.append(x, 1), np.append(z, 0), ink, line_width=2.2)]
    return Frame({"body": layers.lines(body + ([Line(x, -z, ink, line_width=2.2)] if eps2 != 1 else []))})


def _image(values: Real, box: _preview.Box, window: Window, mirror_sign: int) -> layers.Columns:
    mirrored = mirror_sign * values[:, ::-1]
    if box[0] == 0:
        return layers.image(np.hstack([mirrored, values]), (-box[1], box[1], box[2], box[3]))
    return (
        layers.image(values, box)
        if window[0] > 0
        else layers.image(mirrored, (-box[1], -box[0], box[2], box[3]))
    )


def _field_lines(rho: Real, z: Real, field: Complex, order: int, ink: str) -> tuple[Line, Dots]:
    broken, places, headings = maps.field_lines(rho, z, field)
    # In the mirror an axial field keeps its E_z, and a transverse one its E_x.
    headings = np.append(headings, headings.conj() * (1 if order else -1))
    places = np.append(places, -places.conj())
    return (
        Line(*_both_sides(broken.real, broken.imag), ink, line_width=1, alpha=0.6),
        Dots(
            places.real, places.imag, ink, size=4.5, marker="triangle", angle=np.angle(headings) - math.pi / 2
        ),
    )


def picture(
    window: Window,
    eps: complex,
    eps2: float,
    order: int,
    map_terms: int | None,
    part: str,
    quantity: str,
    dark: bool,
    quick: bool,
) -> Frame:
    """Draw the colours, equipotentials and field lines."""
    box, shape = half_plane(window)
    rho, z = _preview.pixel_centres(box, shape)
    fields = _preview.field_map(box, shape, eps, eps2, order, map_terms, part == "induced", quick)
    take = np.imag if quantity == "im" else np.real
    potential = take(fields.potential)
    sign = -1 if order else 1  # of the potential in the mirror
    whole = (
        np.hstack([potential, sign * potential])
        if box[0] == 0
        else potential * (sign if window[0] < 0 else 1)
    )
    scale = levels = maps.colour_scale(whole, _TITLES[quantity], signed=True, dark=dark)
    image = _image(potential, box, window, sign)
    if quantity == "field":
        strength = np.hypot(abs(fields.e_x), abs(fields.e_z))
        image, scale = (
            _image(strength, box, window, 1),
            maps.colour_scale(strength, _TITLES[quantity], signed=False, dark=dark),
        )

    # Rounding leaves a trace of an imaginary part where there is none.
    blank = abs(potential).max() <= 1e-4 * abs(fields.potential).max() or abs(potential).max() < 1e-9
    if blank and quantity != "field":
        image, scale = (
            _image(0 * potential, box, window, 1),
            maps.colour_scale(0 * whole, scale.title, signed=True, dark=dark, floor=1),
        )
    lines, arrows, ink = [], [], theme.ink(dark)
    if not blank:
        side = whole[:, : len(rho)]
        field_line, arrow = _field_lines(rho, z, take(fields.e_x) + 1j * take(fields.e_z), order, ink)
        lines = [
            Line(
                *_both_sides(*maps.contours(rho, z, side, levels)),
                ink,
                line_width=1,
                line_dash="2 2",
                alpha=0.4,
            ),
            field_line,
        ]
        arrows = [arrow]
    if blank:
        text = (
            "Nothing absorbs, so there is no imaginary part."
            if quantity == "im"
            else "There is no induced field."
        )
    else:
        text = f"Arrows: {'Im' if quantity == 'im' else 'Re'} E. Dotted: equipotentials. Scroll to zoom."
    return Frame(
        {"colours": image, "lines": layers.lines(lines), "arrows": layers.dots(arrows)},
        fields.final,
        text,
        scale=scale,
    )


def table(window: Window, eps: complex, eps2: float, field: str, map_terms: int | None) -> Table:
    """Tabulate the total potential and field, at full accuracy, on a grid over the window."""
    x0, x1, z0, z1 = np.clip(window, -_FARTHEST, _FARTHEST).tolist()
    x, z = np.meshgrid(*_preview.pixel_centres((x0, x1, z0, z1), (60, 100)))
    e = hemisphere.electric_field(x, z, eps, eps2, field=field, terms=map_terms)
    potential = hemisphere.potential(x, z, eps, eps2, field=field, terms=map_terms)
    return {"x": x, "z": z, "total_potential": potential, "total_e_x": e[..., 0], "total_e_z": e[..., 2]}


_LAYERS = (
    ("colours", layers.image_layer),
    ("lines", layers.line_layer),
    ("arrows", layers.dot_layer),
    ("body", layers.line_layer),
)

VIEW = View(
    "map",
    Plot(
        "x / a",
        "z / a",
        _LAYERS,
        (-2.8, 2.8, -1.15, 1.45),
        equal_aspect=True,
        hover=("colours",),
        symbols=("x", "z"),
    ),
    (picture, outline),
    table,
    options=("part", "quantity", "solver"),
)
