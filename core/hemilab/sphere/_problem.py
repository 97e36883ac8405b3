"""A caller's arguments, checked and laid out as cases: one for each frequency."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._constants import EPSILON_0, LIGHT_SPEED, MU_0
from .._types import Array, Complex, Index, Real
from ..materials import Material

ADMITTANCE = 1 / (MU_0 * LIGHT_SPEED)  # Y₀, of the vacuum

SIZES = (1e-12, 1e5)  # the least and greatest size parameter
MOST_LAYERS = 10_000
MOST_VALUES = 12_000_000  # layers × terms, and layers × frequencies: about 800 MB
_SMALLEST_CORE = 1e-20  # of the outer radius
_VANISHING = 1e-30  # stands for an ε or μ of zero, by which the fields are divided

PerLayer = ArrayLike | Material | Sequence[ArrayLike | Material]


@dataclass(frozen=True)
class Problem:
    """Cases in a row. The host follows the layers in ``media`` and ``index``."""

    radii: Real
    k0: Real  # (case,)
    media: Complex  # (case, layer, μ or ε)
    index: Complex  # (case, layer), with Im ≥ 0
    shape: tuple[int, ...]  # in which the caller gave the cases

    @property
    def size(self) -> Real:
        """The size parameter x = k_host R of each case."""
        return np.asarray(self.k0 * self.index[:, -1].real * self.radii[-1])

    @property
    def volumes(self) -> Real:
        """Each layer's volume."""
        outer, inner = self.radii, np.append(0, self.radii[:-1])
        return np.asarray(4 / 3 * math.pi * (outer - inner) * (outer**2 + outer * inner + inner**2))

    def shaped(self, values: Array) -> Array:
        """Give the first axis the caller's shape. A single value becomes a scalar."""
        return values.reshape(self.shape + values.shape[1:])[()]


def term_count(size: Real | float, *, near: bool = False) -> Index:
    """Return the orders that the efficiencies need, or the fields on the surface, which need more."""
    slope, least = (12, 6) if near else (7, 3)
    return np.asarray(np.ceil(size + slope * np.cbrt(size) + least), np.intp)


def refractive_index(media: Complex) -> Complex:
    """Return √(εμ) with Im ≥ 0."""
    index = np.sqrt(media[..., 0] * media[..., 1])
    return np.where(index.imag < 0, -index, index)


def _radii(value: ArrayLike) -> Real:
    radii = np.atleast_1d(_checks.positive("radii", value))
    if radii.ndim > 1 or not 0 < len(radii) <= MOST_LAYERS:
        raise ValueError(f"radii must be a list of 1 to {MOST_LAYERS:,} numbers, got shape {radii.shape}")
    if (wrong := np.flatnonzero(radii[1:] <= radii[:-1])).size:
        at = wrong[0] + 1
        raise ValueError(
            f"radii must increase from the core outward, but radii[{at}] = {radii[at]:g} "
            f"follows {radii[at - 1]:g}"
        )
    if not (radii[0] >= _SMALLEST_CORE * radii[-1] and 1e-30 <= radii[-1] <= 1e30):
        raise ValueError(
            f"radii must end between 1e-30 and 1e30 m, and start at {_SMALLEST_CORE:g} of that or more"
        )
    return radii


def _listed(name: str, value: PerLayer, count: int) -> list[tuple[str, object]]:
    """Return each layer's value with its name, or just one if all layers share it."""
    if isinstance(value, str) or not (isinstance(value, Sequence) or np.ndim(value)):  # type: ignore[arg-type]
        return [(name, value)]
    values = list(value)  # type: ignore[arg-type]
    if len(values) != count:
        raise ValueError(f"{name} must have one value for each of the {count} radii, got {len(values)}")
    return [(f"{name}[{layer}]", each) for layer, each in enumerate(values)]


def _relative(name: str, value: object, frequency: Real) -> Complex:
    """Check an ε or a μ, which may be a material's."""
    if hasattr(value, "permittivity"):
        try:
            value = value.permittivity(LIGHT_SPEED / frequency)
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from error
    try:
        return _checks.permittivity(name, value)  # type: ignore[arg-type]
    except ValueError as error:
        raise ValueError(str(error).replace("ε", "μ") if name.startswith("mu") else str(error)) from None


def _host(value: object, frequency: Real) -> Complex:
    host = _relative("host", value, frequency)
    if np.any(wrong := (host.imag != 0) | (host.real <= 0) | (host.real >= _checks.CONDUCTOR)):
        raise ValueError(f"host must be lossless, with a real, positive and finite ε, got {host[wrong][0]:g}")
    return host


def _check_size(problem: Problem) -> None:
    size, layers = problem.size, len(problem.radii)
    if (outside := size[(size < SIZES[0]) | (size > SIZES[1] * (1 + 1e-9))]).size:
        raise ValueError(
            f"radii and frequency give a size parameter of {outside[0]:.3g}, outside the limits "
            f"{SIZES[0]:g} to {SIZES[1]:g}. Radii are in metres and frequencies in hertz"
        )
    if (terms := int(term_count(size.max(initial=0), near=True))) * layers > MOST_VALUES:
        raise ValueError(
            f"radii and frequency need {terms:,} terms in {layers:,} layers, and the limit of their "
            f"product is {MOST_VALUES:,}"
        )


def pose(
    radii: ArrayLike, eps: PerLayer, frequency: ArrayLike, mu: PerLayer, sigma: PerLayer, host: object
) -> Problem:
    """Check the arguments of `solve`."""
    r, hertz = _radii(radii), _checks.positive("frequency", frequency)
    given = {"eps": eps, "mu": mu, "sigma": sigma}
    listed = {name: _listed(name, value, len(r)) for name, value in given.items()}
    if hertz.size * len(r) > MOST_VALUES:
        raise ValueError(
            f"frequency has too many values: the limit is {MOST_VALUES:,} over the count of radii"
        )
    mus, epss = ([_relative(*each, hertz) for each in listed[name]] for name in ("mu", "eps"))
    sigmas = [_checks.real(name, each, 0, _checks.CONDUCTOR) for name, each in listed["sigma"]]  # type: ignore[arg-type]
    outside = _host(host, hertz)

    arrays = {"frequency": hertz, "host": outside}
    for name, values in (("eps", epss), ("mu", mus), ("sigma", sigmas)):
        arrays |= {label: each for (label, _), each in zip(listed[name], values, strict=True) if each.ndim}
    shape = _checks.broadcast(**arrays)[0].shape

    def stacked(values: Sequence[Array]) -> Array:
        is_plain = not any(each.ndim for each in values)
        return (
            np.array(values) if is_plain else np.stack([np.broadcast_to(each, shape) for each in values], -1)
        )

    media = np.ones((*shape, len(r) + 1, 2), complex)
    layers = media[..., :-1, :]
    layers[..., 0], layers[..., 1], media[..., -1, 1] = stacked(mus), stacked(epss), outside
    # A wave must die out in a perfect conductor, which a huge real ε would not do.
    layers[layers == _checks.CONDUCTOR] = 1j * _checks.CONDUCTOR
    with np.errstate(all="ignore"):  # a frequency that overflows here is refused for its size
        omega = math.tau * hertz
        layers[..., 1].imag += np.fmin(stacked(sigmas) / (omega[..., None] * EPSILON_0), _checks.CONDUCTOR)
        layers[abs(layers) < _VANISHING] = _VANISHING
        media = media.reshape(-1, len(r) + 1, 2)
        k0 = np.array(np.broadcast_to(omega / LIGHT_SPEED, shape)).ravel()
        problem = Problem(r, k0, media, refractive_index(media), shape)
        _check_size(problem)
    return problem
