"""The wedge solver on cycles other than the hemisphere's."""

import math

import numpy as np
import pytest

from hemilab._wedge.body import Body, Shape
from hemilab._wedge.converge import moments
from hemilab._wedge.field import chart, meridian
from hemilab._wedge.path import lay_path, waves
from hemilab._wedge.solve import solve
from tests.reference import cases

# Between dielectrics every rim exponent is real and above these, which is all that a path needs to know.
SLOWEST = (0.25 + 0j, 1 + 0j)


def cap(eps, substrate, degrees):
    angle = math.radians(degrees)
    height = math.tan(angle / 2)
    shape = Shape((0, math.pi - angle, math.pi), (False, True, False))
    return Body(shape, (1, eps, substrate)), math.pi * height * (3 + height**2) / 6


@cases("caps")
def test_a_cap_on_a_substrate(case):
    body, volume = cap(case["eps"], case["substrate"], case["contact_angle"])
    assert moments(body, waves(body, SLOWEST))[0] / volume == pytest.approx(
        [case["alpha_z"], case["alpha_t"]], rel=1e-7
    )


@pytest.mark.parametrize("theta", [0.8, math.pi / 2, 2.0])
@pytest.mark.parametrize("eps", [4, -5 + 1j, 1e12])
def test_any_half_turn_is_a_whole_sphere_however_it_is_cut(theta, eps):
    body = Body(
        Shape((theta - math.pi, theta, theta + 1, theta + 2), (False, True, True, True)), (1, eps, eps, eps)
    )
    volume = 4 * math.pi / 3 / math.sin(theta) ** 3
    assert moments(body, waves(body, SLOWEST))[0] / volume == pytest.approx(
        [3 * (eps - 1) / (eps + 2)] * 2, rel=1e-8
    )


@pytest.mark.parametrize(("order", "substrate"), [(0, 1e30), (1, 0)])
def test_a_mirror_completes_the_hemisphere_to_a_sphere(order, substrate):
    body, volume = cap(5, substrate, 90)
    solution = solve(body, lay_path(waves(body, SLOWEST), 16, 1e-5, 6), order)
    assert solution.moment / volume == pytest.approx(3 * 4 / 7)
    rho, z = np.array([0.3, 0.8]), np.array([0.4, 0.1])
    inside = meridian(solution, chart(body.shape, rho, z, exact=True))[0]
    assert inside == pytest.approx(-3 / 7 * (rho if order else z))
