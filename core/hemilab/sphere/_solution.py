"""The public function and its result."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._cache import freeze
from .._constants import EPSILON_0
from .._types import Complex, Index, Real
from ..materials import Material
from . import _angles
from ._problem import ADMITTANCE, PerLayer, Problem, pose, term_count
from ._sums import Sums, layer_power, relative_error, summed
from ._waves import Waves

T = TypeVar("T")

_FARTHEST = 1e60  # m


class _lazy(cached_property[T]):
    """Before Python 3.12 a cached property has one lock for all objects, so threads would wait in line."""

    if not TYPE_CHECKING:  # the base class has the better types

        def __get__(self, instance, owner=None):
            if instance is None:
                return self
            return vars(instance).setdefault(self.attrname, self.func(instance))


@dataclass(frozen=True, eq=False)
class Solution:
    """A sphere lit by E = x̂ exp(ikz) V/m. Values have the shape of the frequencies, and are read-only.

    The efficiencies are cross-sections over πR². Values for each layer or order have one more axis, last.
    Whatever is not listed here is computed when it is first asked for.
    """

    qext: Real
    qsca: Real
    qabs: Real
    qback: Real
    g: Real
    terms: Index
    _problem: Problem = field(repr=False)
    _sums: Sums = field(repr=False)

    @_lazy
    def error(self) -> Real:
        """An estimate of the relative error of the worst efficiency, and of the absolute error of g."""
        return freeze(self._problem.shaped(relative_error(self._problem, self._sums)))

    @property
    def rcs(self) -> Real:
        """The monostatic radar cross-section in m²."""
        return self.qback * (math.pi * float(self._problem.radii[-1]) ** 2)

    @_lazy
    def absorbed_power(self) -> Real:
        """The power that each layer absorbs, in W."""
        return freeze(self._problem.shaped(layer_power(self._problem, self._sums)))

    def sar(self, density: ArrayLike) -> Real:
        """Return each layer's mean SAR in W/kg. Give one density in kg/m³, or one for each layer."""
        given, volumes = _checks.positive("density", density), self._problem.volumes
        if given.shape not in ((), volumes.shape):
            raise ValueError(f"density must be one number, or one for each of the {len(volumes)} radii")
        return self.absorbed_power / (given * volumes)

    @property
    def stored_energy(self) -> Real:
        """Each layer's ¼∫(ε₀ Re ε |E|² + μ₀ Re μ |H|²) dV in J. It leaves dispersion out."""
        energy = EPSILON_0 / 4 * (self._problem.media[:, :-1].real * self._integrals).sum(axis=-1)
        return self._problem.shaped(energy)

    @property
    def rms_e(self) -> Real:
        """The root of the mean of E² over each layer and over time, in V/m."""
        return self._problem.shaped(np.sqrt(self._integrals[..., 1] / (2 * self._problem.volumes)))

    @property
    def rms_h(self) -> Real:
        """The same for H, in A/m."""
        return self._problem.shaped(
            ADMITTANCE * np.sqrt(self._integrals[..., 0] / (2 * self._problem.volumes))
        )

    @property
    def a(self) -> Complex:
        """The electric multipole coefficients a_n, from n = 1. They are 0 past a frequency's ``terms``."""
        return self._problem.shaped(self._scattered[:, 1])

    @property
    def b(self) -> Complex:
        """The magnetic multipole coefficients b_n."""
        return self._problem.shaped(self._scattered[:, 0])

    @property
    def c(self) -> Complex:
        """The TE waves at each layer's outer radius, as (layer, order). In the core, c_n ψ_n(kr)."""
        return self._problem.shaped(self._internal[:, :, 0])

    @property
    def d(self) -> Complex:
        """The TM waves likewise. In the core, d_n ψ_n(kr)."""
        return self._problem.shaped(self._internal[:, :, 1])

    def amplitudes(self, angle: ArrayLike) -> tuple[Complex, Complex]:
        """Return S₁ (E across the scattering plane) and S₂ (E in it), at degrees from straight ahead."""
        degrees = _checks.real("angle", angle)
        _checks.broadcast(frequency=np.asarray(self.qext), angle=degrees)
        return _angles.amplitudes(self.a, self.b, np.radians(degrees))

    def fields(self, points: ArrayLike) -> tuple[Complex, Complex]:
        """Return the total E in V/m and H in A/m at points whose last axis is x, y and z in metres.

        The other axes broadcast with the frequencies. A point on an interface belongs to the inner layer.
        """
        places, problem = _checks.real("points", points, -_FARTHEST, _FARTHEST), self._problem
        if places.shape[-1:] != (3,):
            raise ValueError(f"points must have a last axis of x, y and z, got shape {places.shape}")
        cases = np.arange(len(problem.k0)).reshape(problem.shape)
        cases, _ = _checks.broadcast(frequency=cases, points=places[..., 0])
        flat = np.broadcast_to(places, (*cases.shape, 3)).reshape(-1, 3)
        fields = np.empty((2, len(flat), 3), complex)
        if len(flat):
            for case, chosen in enumerate(
                np.argsort(cases.ravel(), kind="stable").reshape(len(problem.k0), -1)
            ):
                fields[:, chosen] = Waves.of(problem, case).fields(flat[chosen])
        e, h = fields.reshape(2, *cases.shape, 3)
        return e, h

    @_lazy
    def _integrals(self) -> Real:
        problem, layers = self._problem, np.arange(len(self._problem.radii))
        found = [Waves.of(problem, case).integrals(layers) for case in range(len(problem.k0))]
        return np.maximum(np.reshape(found, (-1, len(layers), 2)), 0)

    @_lazy
    def _scattered(self) -> Complex:
        terms = np.ravel(self.terms)
        found = np.zeros((len(terms), 2, terms.max(initial=0)), complex)
        for case, top in enumerate(terms):
            found[case, :, :top] = Waves.of(self._problem, case).coefficients[:, 1 : top + 1]
        return freeze(found)

    @_lazy
    def _internal(self) -> Complex:
        terms = np.ravel(self.terms)
        found = np.zeros((len(terms), len(self._problem.radii), 2, terms.max(initial=0)), complex)
        for case, top in enumerate(terms):
            found[case, ..., :top] = Waves.of(self._problem, case).internal[..., :top]
        return freeze(found)


def solve(
    radii: ArrayLike,
    eps: PerLayer,
    frequency: ArrayLike,
    mu: PerLayer = 1,
    sigma: PerLayer = 0,
    host: ArrayLike | Material = 1,
) -> Solution:
    """Solve the scattering of a plane wave by concentric layers, listed from the core outward.

    ``radii`` are the layers' outer radii in metres, and ``frequency`` is in hertz. ``eps``, ``mu`` and
    ``sigma`` (S/m) hold one value for all layers, or one for each. A layer's value may be an array that
    broadcasts with the frequencies, and its ε may be a material. ``host`` is a real relative permittivity.

    >>> head = solve([0.075, 0.1], [45, 10], 3e9, sigma=[2, 0.5])
    >>> print(f"{head.absorbed_power.sum() * 1e6:.3f} µW")
    46.889 µW
    """
    problem = pose(radii, eps, frequency, mu, sigma, host)
    terms = term_count(problem.size)
    sums = summed(problem, terms)
    values = (sums.qsca + sums.qabs, sums.qsca, sums.qabs, sums.qback, sums.g, terms)
    qext, qsca, qabs, qback, g, terms = map(problem.shaped, values)
    return freeze(Solution(qext, qsca, qabs, qback, g, terms, problem, sums))
