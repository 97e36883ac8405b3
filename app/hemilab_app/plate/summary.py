"""The read-outs above the plots."""

from hemilab.plate import _preview
from hemilab.plate._preview import Rings
from hemilab.plate._setups import Contacts, Electrodes, Needles, Setup, Voltmeter

from ..shell.numbers import pretty, rounded, trusted_digits
from ..shell.plot import Frame
from ..shell.readouts import figure, readouts
from .handles import PROBE
from .rim_plot import RIM, VOLTAGE

_Said = tuple[list[str], str]  # figures, and a sentence


def _measured(name: str, value: float, error: float, unit: str, note: str) -> str:
    shown = pretty(value if abs(value) > error else 0, trusted_digits(value, error, 6))
    return figure(name, f"{shown} {unit}", f"± {pretty(error, 1)}; {note}", PROBE)


def _percent(ratio: float) -> str:
    if ratio > 3:
        return f"{pretty(rounded(ratio, 3))} times"
    return f"{pretty(rounded(abs(100 * (ratio - 1)), 3))} % {'above' if ratio > 1 else 'below'}"


def _is_uniform(plate: Rings) -> bool:
    return len(set(plate.sigma)) == 1


def _meaning(plate: Rings, layout: str) -> str:
    if _is_uniform(plate):
        return "A uniform plate: the current spreads as if there were no rims, and no charge gathers on them."
    if layout != "disc":
        return "The current runs along the better rings, and crosses the poorer ones by the shortest way."
    if (contrast := plate.contrast(0)) < 0.01:
        return "Nearly a hole: the current has to go round it, which raises the voltages on its rim."
    if contrast > 100:
        return "Nearly a perfect conductor: it is at one potential, and the current meets it at right angles."
    if contrast > 1:
        return "A better conductor draws the current in, and the charge on its rim weakens the field inside."
    return (
        "A poorer conductor turns the current aside, and the charge on its rim strengthens the field inside."
    )


def _meter(plate: Rings, meter: Voltmeter, interface: int, layout: str, quick: bool) -> _Said:
    (value, error), (plain, noise) = meter.read(plate, quick), meter.read(plate.uniform())
    rim = _preview.rim_voltage(plate, meter.sources, interface, quick)
    formula = float(_preview.voltage_factor(plate.contrast(interface)))
    charge = _preview.total_charge(plate, meter.sources, interface)
    return [
        _measured(
            "φ(A) − φ(B)", value, error, "V", f"uniform plate: {pretty(plain * (abs(plain) > noise))} V"
        ),
        figure(
            "Rim voltage / uniform",
            "none" if rim.factor is None else pretty(rim.factor),
            f"2σ₂ / (σ₁ + σ₂) = {pretty(formula)}",
            VOLTAGE,
        ),
        figure(
            "Net rim charge", f"{pretty(charge * 1e12, 5)} pC", "set by the current fed inside the rim", RIM
        ),
    ], _meaning(plate, layout)


def _needles(plate: Rings, needles: Needles, quick: bool) -> _Said:
    found = needles.read(plate, quick)
    if abs(found.resistance) <= found.error:
        figures = [_measured("V / I", found.resistance, found.error, "Ω", "between needles A and B")]
        return figures, "The voltage is lost in rounding, so there is no correction factor."
    error = abs(found.correction * found.error / found.resistance)
    sentence = f"Uncorrected, (π / ln 2) V / I is {_percent(1 / found.correction)} the sheet resistance."
    if abs(found.correction - 1) < 1e-9:
        sentence = "The probe reads as on an endless uniform sheet, and needs no correction."
    return [
        _measured("V / I", found.resistance, found.error, "Ω", "between needles A and B"),
        _measured("Correction F", found.correction, error, "", "1 / σh = F (π / ln 2) V / I"),
        figure("1 / σh", f"{pretty(needles.sheet_resistance(plate))} Ω", "under the probe’s centre"),
    ], f"{sentence} Drag A or B to move it, + or − to turn it."


def _contacts(plate: Rings, contacts: Contacts, quick: bool) -> _Said:
    found, outer = contacts.read(plate, quick), plate.sheet_resistance(-1)
    error = found.error * found.sheet_resistance / min(found.r_a, found.r_b)
    sentence = (
        "Van der Pauw’s formula assumes a uniform plate. "
        f"Here it comes out {_percent(found.sheet_resistance / outer)} the outer ring’s sheet resistance."
    )
    if _is_uniform(plate):
        sentence = "A uniform plate: exp(−πσhR<sub>A</sub>) + exp(−πσhR<sub>B</sub>) = 1 for any contacts."
    return [
        _measured("R<sub>A</sub>", found.r_a, found.error, "Ω", "V₄ − V₃, for 1 A from 1 to 2"),
        _measured("R<sub>B</sub>", found.r_b, found.error, "Ω", "V₁ − V₄, for 1 A from 2 to 3"),
        _measured("Sheet resistance", found.sheet_resistance, error, "Ω", f"outer ring: {pretty(outer)} Ω"),
    ], sentence


def _electrodes(plate: Rings, electrodes: Electrodes, quick: bool) -> _Said:
    table = electrodes.read(plate, quick)
    sizes, plain = abs(table.voltage), abs(electrodes.read(plate.uniform()).voltage)
    change = pretty(rounded(100 * abs(sizes / plain - 1).max(), 3))
    sentence = f"Tomography sees only these voltages, which the inner rings change by up to {change} %."
    if _is_uniform(plate):
        sentence = "A uniform plate: the voltages that tomography compares others with."
    return [
        _measured(
            "Largest reading", sizes.max(), table.error, "V", f"uniform plate: {pretty(plain.max())} V"
        ),
        _measured("Smallest", sizes.min(), table.error, "V", f"uniform plate: {pretty(plain.min())} V"),
        figure("Readings", str(len(sizes)), f"{electrodes.count} drives of 1 A"),
    ], sentence


def summary(plate: Rings, setup: Setup, interface: int, layout: str, quick: bool) -> Frame:
    """Write what the probe reads, and what that means."""
    solution, final = _preview.solution(plate, setup.sources, quick)
    match setup:
        case Voltmeter():
            figures, sentence = _meter(plate, setup, interface, layout, quick)
        case Needles():
            figures, sentence = _needles(plate, setup, quick)
        case Contacts():
            figures, sentence = _contacts(plate, setup, quick)
        case Electrodes():
            figures, sentence = _electrodes(plate, setup, quick)
    if final and not _preview.is_whole(solution):
        sentence = (
            '<span class="problem">A ring is too thin for a source this near it. '
            "The error is that beside the source, and is far smaller elsewhere.</span>"
        )
    return Frame(text=readouts(figures, sentence), final=final)
