"""A cap of a real size and of real materials, under light."""

import numbers
import os
import warnings
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks, materials
from .._cache import cached
from .._types import Complex, Mask, Real
from ..materials import Material
from . import _peaks
from ._body import body, checked_angle
from ._light import Light, radiation
from ._solve import Quality, solve_all
from ._spectrum import Response, Spectrum

MaterialLike = Material | str | os.PathLike[str] | complex

_CLEAR = 0.01  # the greatest Im ε / Re ε of a host


def _material(name: str, given: MaterialLike) -> Material:
    if isinstance(given, str | os.PathLike):
        return materials.load(given)
    if isinstance(given, Material):
        return given
    if not isinstance(given, numbers.Number):
        raise ValueError(
            f"{name} must be a material, its name, a file or one permittivity, got {given!r:.60}"
        )
    return materials.Constant(_checks.one_permittivity(name, given))


def is_clear(host: Complex) -> Mask:
    """Tell where light can travel through a host."""
    return np.asarray((abs(host.imag) < _CLEAR * host.real) & (host.real > 0.01) & (host.real < 1e6))


@dataclass(frozen=True)
class Sample:
    """What α depends on."""

    material: Material
    substrate: Material
    host: Material
    degrees: float

    def permittivities(self, wavelength: Real) -> tuple[Complex, Complex, Real]:
        """Return ε of the cap, of the substrate and of the host, whose slight loss is left out."""
        eps, below, host = (
            _checks.permittivity(f"the {role}, {medium.name},", medium.permittivity(wavelength))
            for role, medium in (
                ("particle", self.material),
                ("substrate", self.substrate),
                ("host", self.host),
            )
        )
        if not (clear := is_clear(host)).all():
            raise ValueError(
                f"the host must be transparent, but {self.host.name} has ε = {host[~clear][0]:.3g} "
                f"at {wavelength[~clear][0] * 1e9:.6g} nm"
            )
        return eps, below, host.real

    def response(self, wavelength: Real, quality: Quality, index_step: float = 0.0) -> Response:
        """Solve at each wavelength of a flat array, with a step added to the host's refractive index."""
        return _response(self, wavelength.tobytes(), quality, index_step)

    def is_solved(self, wavelength: Real, quality: Quality, index_step: float = 0.0) -> bool:
        """Tell whether `response` would return at once."""
        return _response.holds(self, wavelength.tobytes(), quality, index_step)

    def peaks(
        self, wavelength: Real, diameter: float, light: Light, quality: Quality, *, shifts: bool
    ) -> tuple[_peaks.Peak, ...]:
        """Return the peaks among ascending wavelengths, and with ``shifts`` their sensitivities."""

        def extinction(quality: Quality, index_step: float) -> Real:
            response = self.response(wavelength, quality, index_step)
            absorption, scattering, _ = response.cross_sections(diameter, light)
            return absorption + scattering

        steps = (-_peaks.INDEX_STEP, _peaks.INDEX_STEP) if shifts else ()
        return _peaks.find(
            wavelength, extinction(quality, 0.0), [extinction("rough", step) for step in steps]
        )


@cached
def _response(sample: Sample, wavelengths: bytes, quality: Quality, index_step: float) -> Response:
    wavelength = np.frombuffer(wavelengths)
    eps, below, host = sample.permittivities(wavelength)
    if index_step:
        host = (np.sqrt(host) + index_step) ** 2
    media = zip(eps.tolist(), below.tolist(), host.tolist(), strict=True)
    alpha, error = solve_all([body(a, b, sample.degrees, c) for a, b, c in media], quality)
    return Response(wavelength, sample.degrees, eps, below, host, alpha, error, radiation(below / host))


class Particle:
    """A cap on a substrate. ``diameter`` is its width in metres, as seen from above.

    Each of the three media is a material, a name or a file for `materials.load`, or a permittivity.

    >>> island = Particle("silver", "glass", diameter=20e-9)
    >>> (peak,) = island.peaks(np.linspace(380e-9, 550e-9, 86))
    >>> print(f"{peak.wavelength * 1e9:.0f} nm, {peak.field}")
    450 nm, transverse
    """

    def __init__(
        self,
        material: MaterialLike,
        substrate: MaterialLike = 1,
        *,
        diameter: float,
        contact_angle: float = 90,
        host: MaterialLike = 1,
    ) -> None:
        self._diameter = float(_checks.single("diameter", _checks.real("diameter", diameter, 1e-15, 1e9)))
        self._sample = Sample(
            _material("material", material),
            _material("substrate", substrate),
            _material("host", host),
            float(_checks.single("contact_angle", checked_angle(contact_angle))),
        )

    def _warn_if_large(self, wavelength: Real, largest: Real) -> None:
        if (too_large := self._diameter > largest).any():
            ends = dict.fromkeys(f"{end(wavelength[too_large]) * 1e9:.4g}" for end in (np.min, np.max))
            warnings.warn(
                f"a diameter of {self._diameter * 1e9:.4g} nm is too large for a static answer at "
                f"{' to '.join(ends)} nm, where the limit falls to {largest.min() * 1e9:.3g} nm",
                stacklevel=3,
            )

    def spectrum(
        self, wavelength: ArrayLike, *, incidence: float = 0, polarization: str = "unpolarized"
    ) -> Spectrum:
        """Return the cross-sections at vacuum wavelengths in metres.

        The light comes from the host, ``incidence`` degrees from the normal, as "s", "p" or "unpolarized".
        It warns if the particle is too large for the static model.
        """
        light, checked = Light(incidence, polarization), _checks.positive("wavelength", wavelength)
        response = self._sample.response(checked.ravel(), "checked")
        self._warn_if_large(response.wavelength, response.largest_diameter)
        return response.spectrum(self._diameter, light, checked.shape)

    def peaks(
        self, wavelength: ArrayLike, *, incidence: float = 0, polarization: str = "unpolarized"
    ) -> tuple[_peaks.Peak, ...]:
        """Return the extinction's peaks, shortest first. The wavelengths must be dense enough for them."""
        light, checked = Light(incidence, polarization), np.unique(_checks.positive("wavelength", wavelength))
        if len(checked) < 3:
            raise ValueError(f"wavelength must hold at least 3 different values, got {len(checked)}")
        found = self._sample.peaks(checked, self._diameter, light, "checked", shifts=True)
        at = np.array([peak.wavelength for peak in found])
        limits = self._sample.response(checked, "checked").largest_diameter
        self._warn_if_large(at, np.interp(at, checked, limits))
        return found
