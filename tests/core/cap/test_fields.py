"""The potential and the field of a cap, against the conditions that define them."""

import math

import numpy as np
import pytest

from hemilab import cap, hemisphere

CASES = [(6, 2.25, 30, 1), (-4 + 0.5j, 3 + 0.2j, 140, 1.77)]
each_case = pytest.mark.parametrize(("eps", "substrate", "angle", "host"), CASES)
each_field = pytest.mark.parametrize("field", ["axial", "transverse"])


@each_field
@each_case
def test_the_conditions_at_each_face(eps, substrate, angle, host, field):
    beta, options = math.radians(angle), {"contact_angle": angle, "host": host, "field": field}
    outward = 1j * np.exp(-1j * beta * np.array([0.2, 0.9]))
    dome = (outward - 1j * math.cos(beta)) / math.sin(beta)
    faces = [
        (dome, outward, eps, host),
        (np.array([0.2, 0.9]), 1j, substrate, eps),
        (np.array([1.1, 3]), 1j, substrate, host),
    ]
    for points, normal, inner, outer in faces:
        sides = points + 1e-10 * normal * np.array([[-1], [1]])
        potential = cap.potential(sides.real, sides.imag, eps, substrate, **options)
        e = cap.electric_field(sides.real, sides.imag, eps, substrate, **options)
        flux = e[..., 0] * np.real(normal) + e[..., 2] * np.imag(normal)
        assert potential[0] == pytest.approx(potential[1], abs=1e-7)
        assert inner * flux[0] == pytest.approx(outer * flux[1], rel=1e-5, abs=1e-6)


@each_case
def test_the_far_field_is_the_dipole_and_its_image(eps, substrate, angle, host):
    height, far = math.tan(math.radians(angle) / 2), 1e3
    alpha, options = (
        cap.polarizability(eps, substrate, contact_angle=angle, host=host),
        {"contact_angle": angle, "host": host},
    )
    dipole = height * (3 + height**2) / 24 / far**2 * 2 / (substrate + host)
    axial = cap.potential(0, far, eps, substrate, **options) + far
    transverse = cap.potential(far, 0, eps, substrate, field="transverse", **options) + far
    assert axial == pytest.approx(dipole * substrate * alpha.axial, rel=1e-2)
    assert transverse == pytest.approx(dipole * host * alpha.transverse, rel=1e-4)


@each_field
def test_the_hemispheres_field(field):
    x, y, z = np.random.default_rng(0).uniform(-1.5, 1.5, (3, 20))
    expected = hemisphere.electric_field(x, z, -2 + 0.1j, field=field, y=y)
    assert cap.electric_field(x, z, -2 + 0.1j, field=field, y=y) == pytest.approx(expected, abs=1e-6)


def test_without_contrast_the_substrate_alone_bends_the_field():
    assert cap.electric_field(0.5, [0.2, -1], 2, 8, host=2)[:, 2] == pytest.approx([1, 0.25])
    assert cap.potential([[0.5]], 0.2, [1, 1], 8, field="transverse") == pytest.approx(np.full((1, 2), -0.5))


def test_where_the_field_has_no_value():
    assert np.isinf(cap.electric_field(1, 0, 4, 2)).all()
    with pytest.raises(ValueError, match="infinite in a substrate of permittivity 0"):
        cap.potential(0, -1, 4, 0)
    assert np.isfinite(cap.potential(0, 1, 4, 0))
