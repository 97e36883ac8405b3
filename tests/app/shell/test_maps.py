"""Colour scales, contours and field lines, on fields that are known."""

import numpy as np
import pytest

from hemilab_app.shell import maps

AXIS = np.linspace(-1, 1, 160)
PLANE = AXIS + 1j * AXIS[:, None]


def test_a_hot_spot_does_not_wash_out_the_scale():
    values = PLANE.real + 1e-3 / abs(PLANE - 0.3) ** 3
    assert values.max() > 1000
    assert maps.colour_scale(values, "", signed=True, dark=False).high <= 3


def test_contours_lie_on_their_levels():
    x, y = maps.contours(AXIS, AXIS, abs(PLANE), maps.Scale((), 0, 1, ""), count=2)
    assert np.unique(np.hypot(x, y)[np.isfinite(x)].round(2)).tolist() == [0.25, 0.75]


def test_field_lines_follow_the_field():
    lines, places, headings = maps.field_lines(AXIS, AXIS, PLANE.conj())  # hyperbolas, xy = constant
    pieces = [piece[np.isfinite(piece)] for piece in np.split(lines, np.flatnonzero(np.isnan(lines)))]
    assert len(places) > 12
    assert max(np.ptp(piece.real * piece.imag) for piece in pieces if len(piece)) < 0.01
    assert np.angle(headings / places.conj()) == pytest.approx(0, abs=0.25)


def test_no_field_has_no_lines():
    assert maps.field_lines(AXIS, AXIS, 0 * PLANE)[1].size == 0
