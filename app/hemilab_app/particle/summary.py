"""The drawing, the list of peaks and the read-outs above the plots."""

from html import escape

from hemilab._revolved import FIELDS
from hemilab.cap import Peak, Spectrum, _preview
from hemilab.cap._spectrum import Response

from ..shell import symbols
from ..shell.chosen import Chosen
from ..shell.numbers import pretty, pretty_complex, pretty_length, rounded, trusted_digits
from ..shell.plot import Frame
from ..shell.readouts import figure, figure_row, readouts
from .drawing import drawing
from .scene import NM, Scene

_MOST_PEAKS = 3


def _peak(peak: Peak, final: bool) -> str:
    shift = "no shift: it fades, or is at the range’s end" if final else "shift: …"
    if peak.sensitivity is not None:
        shift = f"shifts {pretty(rounded(peak.sensitivity / NM, 2))} nm per unit of host index"
    color = symbols.COLORS[FIELDS.index(peak.field)]
    return figure(
        f"{peak.field.title()} peak", pretty_length(peak.wavelength, 4 if final else 3), shift, color
    )


def _peak_list(peaks: tuple[Peak, ...], final: bool) -> list[str]:
    strongest = sorted(peaks, key=lambda peak: peak.extinction)[-_MOST_PEAKS:]
    listed = [_peak(peak, final) for peak in peaks if peak in strongest]
    return listed or ["<div><b>No peak</b><small>in this range of wavelengths</small></div>"]


def _here(spectrum: Spectrum, wavelength: float, final: bool) -> list[str]:
    extinction, error = float(spectrum.extinction) / NM**2, float(spectrum.alpha.error)
    digits = trusted_digits(extinction, float(spectrum.error) / NM**2, 4) if final else 3
    share = float(spectrum.scattering) / NM**2 / extinction if 0 < extinction < float("inf") else 0
    note = f"at {pretty(wavelength, 5)} nm; {pretty(rounded(100 * share, 2))} % is scattered"
    figures = [figure("σ<sub>ext</sub>", f"{pretty(rounded(extinction, digits), 7)} nm²", note)]
    accuracy = "draft" if not final else f"± {pretty(error, 1)}" if error else "exact"
    for order, value in enumerate(map(complex, (spectrum.alpha.axial, spectrum.alpha.transverse))):
        shown = pretty_complex(value, trusted_digits(value, error, 6) if final else 3)
        figures.append(
            figure(symbols.HTML[order], shown, f"{FIELDS[order]}, {accuracy}", symbols.COLORS[order])
        )
    return figures


def _meaning(scene: Scene, here: Response, peaks: tuple[Peak, ...], final: bool) -> str:
    limit, size = float(here.largest_diameter[0]), float(abs(here.alpha).max())
    if scene.diameter > limit:
        return (
            f'<span class="problem">Too large for a static answer here: '
            f"the limit is D = {pretty_length(limit, 2)}. A real peak is redder, lower and wider.</span>"
        )
    if final and here.error[0] > 0.01 * size:
        return (
            '<span class="problem">Not converged: these resonances are too sharp. Add a little loss.</span>'
        )
    if with_gain := scene.sample.with_gain(here.wavelength):
        return f"{escape(with_gain[0].name)} has Im ε < 0 here, which is taken as no loss."
    near = min(peaks, key=lambda peak: abs(peak.wavelength - here.wavelength[0]), default=None)
    extinction = float(here.extinction(scene.diameter, scene.light).sum())
    if here.eps[0].real >= 0:
        return "A dielectric here: it has no plasmon, and absorbs only where the material itself does."
    if near and abs(near.wavelength / here.wavelength[0] - 1) < 0.1 and extinction > 0.75 * near.extinction:
        way = "up and down" if near.field == "axial" else "along the surface"
        return (
            f"On the {near.field} resonance: the cap’s electrons swing {way}, and charge crowds at the rim."
        )
    if scene.sample.is_critical(here.wavelength)[0]:
        return (
            "In the critical band: a wave runs into the sharp rim, so the cap absorbs across the whole band."
        )
    return "A metal off its resonances: the cap screens the field, which crowds at the rim."


def summary(
    scene: Scene, wavelength: float, material: Chosen, substrate: Chosen, host: Chosen, quick: bool
) -> Frame:
    """Write the strongest peaks, the values at the chosen wavelength, and what they mean."""
    peaks, peaks_are_final = _preview.peaks(scene.sample, scene.span, scene.diameter, scene.light, quick)
    here, final = _preview.point(scene.sample, wavelength * NM, quick)
    figures = _here(here.spectrum(scene.diameter, scene.light, ()), wavelength, final)
    text = figure_row(_peak_list(peaks, peaks_are_final)) + readouts(
        figures, _meaning(scene, here, peaks, final)
    )
    picture = drawing(scene, [chosen.label for chosen in (material, substrate, host)])
    return Frame(text=f'<div class="scene">{picture}<div>{text}</div></div>', final=final and peaks_are_final)
