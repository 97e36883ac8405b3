"""The sphere's results in the forms that the dashboard draws, and what they cost.

Costs count orders in a layer, each about a fifth of a microsecond.
"""

import functools
import math
import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .._cache import cached
from .._constants import EPSILON_0, LIGHT_SPEED, MU_0
from .._types import Complex, Mask, Real, Span
from ..materials import Material
from ._problem import pose, term_count
from ._solution import Solution, solve
from ._static import static_limit
from ._waves import Waves, layer_of

_QUICK = 500_000
_LAYER_CHECKS = 600  # what checking one layer's arguments costs
_SIZES = (1e-9, 2000.0)  # a map of a larger sphere would take minutes
_MOST_VALUES = 400_000  # layers × size parameter, which bounds one visitor's memory
MULTIPOLES = 3
_warm = threading.Event()


@dataclass(frozen=True)
class Body:
    """The layers, from the core outward, and the host."""

    radii: tuple[float, ...]
    eps: tuple[Material, ...]
    mu: tuple[complex, ...]
    sigma: tuple[float, ...]
    host: float

    @property
    def homogeneous(self) -> "Body":
        """The same sphere, filled with its core."""
        return replace(self, radii=self.radii[-1:], eps=self.eps[:1], mu=self.mu[:1], sigma=self.sigma[:1])

    def size(self, frequency: float) -> float:
        """Return the size parameter."""
        return math.tau * frequency / LIGHT_SPEED * math.sqrt(self.host) * self.radii[-1]

    @functools.cached_property
    def span(self) -> Span:
        """The frequencies at which every material has data, and the sphere is of a size to draw."""
        low, high = _SIZES[0] / self.size(1), min(_SIZES[1], _MOST_VALUES / len(self.radii)) / self.size(1)
        for shortest, longest in (material.wavelength_range for material in self.eps):
            low, high = max(low, LIGHT_SPEED / longest), min(high, LIGHT_SPEED / (shortest or 1e-200))
        return low, high

    def cost(self, frequency: float, cases: int = 1, points: int = 0) -> int:
        """Return the cost of some solves up to a frequency, and of the fields at some points."""
        terms = int(term_count(self.size(frequency), near=True))
        return len(self.radii) * (cases * terms + _LAYER_CHECKS) + points * terms

    def permittivities(self, layers: Sequence[int], frequency: float) -> Complex:
        """Return the ε of some layers, with their conductivity."""
        eps, sigma = [self.eps[i] for i in layers], [self.sigma[i] for i in layers]
        return pose(sorted(self.radii[i] for i in layers), eps, frequency, 1, sigma, self.host).media[
            0, :-1, 1
        ]

    def solve(self, frequency: Real | float) -> Solution:
        """Solve it."""
        return solve(self.radii, self.eps, frequency, self.mu, self.sigma, self.host)


def warm() -> None:
    """Load or compile every kernel."""
    if not _warm.is_set():
        solution = solve(1, 2, 1e8)
        solution.fields([0, 0, 0]), solution.rms_e
        _warm.set()


def is_affordable(cost: int, quick: bool) -> bool:
    """Tell whether work may be done now. Quick work must be small, and must never wait for numba."""
    if not quick:
        warm()
    return not quick or (_warm.is_set() and cost <= _QUICK)


@cached
def solved(body: Body, frequency: float) -> Solution:
    """Return the solution at one frequency."""
    return body.solve(frequency)


def _extinction_terms(coefficients: Complex, size: Real | float) -> Real:
    """Return each order's share of qext. In a small lossless sphere, Re a_n is below its rounding error."""
    orders = np.arange(1, coefficients.shape[-1] + 1)
    return np.asarray((4 * orders + 2) * np.maximum(coefficients.real, abs(coefficients) ** 2) / size**2)


def multipoles(solution: Solution) -> Real:
    """Return the parts of qext, as (electric or magnetic, ..., order)."""
    size = solution._problem.shaped(solution._problem.size)
    return _extinction_terms(np.array([solution.a, solution.b]), np.asarray(size)[..., None])


def static(solution: Solution) -> tuple[Real, Real]:
    """Return qext and qback in the static limit."""
    qext, qback = map(solution._problem.shaped, static_limit(solution._problem))
    return qext, qback


def static_holds(static: Real, exact: Real, size: Real | float) -> Mask:
    """Tell where the static limit is within 10 %, and not by the chance crossing of two curves."""
    return np.asarray((abs(static - exact) <= 0.1 * exact) & (size <= 0.5))


@dataclass(frozen=True)
class Spectrum:
    """Efficiencies against frequency. ``parts`` holds the first multipoles, if they were asked for."""

    frequency: Real
    qext: Real
    qsca: Real
    qabs: Real
    qback: Real
    static_qext: Real
    static_qback: Real
    parts: Real


@cached
def spectrum(body: Body, span: Span, count: int, with_parts: bool = False) -> Spectrum:
    """Return the spectrum at frequencies with even ratios."""
    frequency = np.geomspace(*span, count)
    found = body.solve(frequency)
    parts = multipoles(found)[..., :MULTIPOLES].copy() if with_parts else np.empty(0)
    return Spectrum(frequency, found.qext, found.qsca, found.qabs, found.qback, *static(found), parts)


def finest(body: Body, frequency: float) -> float:
    """Return the shortest wavelength among the host and the layers that a wave can cross."""
    problem = solved(body, frequency)._problem
    k = problem.k0[0] * problem.index[0]
    is_clear = k.imag * np.diff(body.radii, prepend=0, append=body.radii[-1]) < 5
    return float(math.tau / abs(k.real[is_clear]).max())


def in_core(body: Body, frequency: float) -> tuple[Complex, Complex]:
    """Return the core's d_n and c_n. Unlike the solution's own, this keeps no other layer's in the cache."""
    solution = solved(body, frequency)
    te, tm = Waves.of(solution._problem, 0).internal[0, :, : solution.terms]
    return tm, te


def strengths(body: Body, frequency: float, points: Real) -> Real:
    """Return |E|, |H| and the absorbed power in W/m³ at a list of points."""
    waves = Waves.of(solved(body, frequency)._problem, 0)
    size = abs(waves.fields(points))
    e, h = np.hypot(np.hypot(size[..., 0], size[..., 1]), size[..., 2])  # squares would underflow sooner
    mu, eps = waves.media.imag[layer_of(waves.radii, np.linalg.norm(points, axis=1))].T
    return np.array([e, h, math.pi * frequency * (EPSILON_0 * eps * e**2 + MU_0 * mu * h**2)])


def on_axis(body: Body, frequency: float, axis: str, position: Real) -> Real:
    """Return the `strengths` along x, y or z."""
    return strengths(body, frequency, np.outer(position, [name == axis for name in "xyz"]))


def on_plane(body: Body, frequency: float, plane: str, across: Real, up: Real) -> Real:
    """Return the `strengths` as (quantity, up, across), on a plane such as "zx", which has z across."""
    # They are even in x and in y, which halves the work.
    (u, columns), (v, rows) = (
        np.unique(values if name == "z" else abs(values), return_inverse=True)
        for name, values in zip(plane, (across, up), strict=True)
    )
    points = np.zeros((len(v), len(u), 3))
    points[..., "xyz".index(plane[0])], points[..., "xyz".index(plane[1])] = u, v[:, None]
    found = strengths(body, frequency, points.reshape(-1, 3)).reshape(3, len(v), len(u))
    return found[:, rows[:, None], columns]


def pattern(body: Body, frequency: float, degrees: Real) -> Real:
    """Return the bistatic cross-section over πR², in the plane of E and in that of H."""
    s1, s2 = solved(body, frequency).amplitudes(degrees)
    return np.asarray(4 * abs(np.array([s2, s1])) ** 2 / body.size(frequency) ** 2)


def truncation(body: Body, frequency: float) -> Real:
    """Return the error of stopping at N = 1, 2, …: relative in qext and qback, and in V/m for a field.

    The field is E just inside the surface, where the wave arrives.
    """
    waves, size = Waves.of(solved(body, frequency)._problem, 0), body.size(frequency)
    n, (b, a) = np.arange(1, waves.terms + 1), waves.coefficients[:, 1:]
    (te, tm), k0r = waves.us[-2, :, 1:], waves.k0 * body.radii[-1]
    slope = tm * (n + 1 - waves.qs[-2, 1, 1:]) / (waves.media[-2, 1] * k0r)
    series = [
        _extinction_terms(np.array([a, b]), size).sum(axis=0),
        (2 * n + 1) * (-1) ** n * (a - b),
        (n + 0.5) * (-1j) ** (n % 4) * (te + 1j * slope) / k0r,
    ]
    tails = np.cumsum(np.array(series)[:, ::-1], axis=1)[:, ::-1]
    (qext, back, _), left = tails[:, 0], tails[:, 1:]
    amplitude = left[1] / (back or 1)
    return np.array([abs(left[0] / (qext or 1)), abs(abs(amplitude) ** 2 - 2 * amplitude.real), abs(left[2])])
