"""What a visitor can choose on the hemisphere page."""

import math

import numpy as np
import param

from hemilab import materials

from ..shell.state import State
from .sweeps import Axis, FrequencyAxis, LinearAxis, LogAxis, metal_permittivity

DIRECTIONS = ("axial", "transverse")  # by azimuthal order
_LARGEST = 1e12


def rounded(value: float, digits: int = 5) -> float:
    """Round a computed setting, so that its box and the link show all of it."""
    return float(f"{value:.{digits}g}")


class HemisphereState(State):
    """The body, the field, and what each plot shows."""

    plasma = param.Number(15.0, bounds=(0.1, 100), label="ħω<sub>p</sub> <small>eV</small>")
    damping = param.Number(0.6, bounds=(0, 100), label="ħν <small>eV</small>")
    energy = param.Number(8.6, bounds=(0.01, 100), label="Frequency ħω <small>eV</small>")
    eps1 = param.Number(-2.0, bounds=(-_LARGEST, math.inf), label="ε<sub>r1</sub> <small>upper half</small>")
    loss = param.Number(0.1, bounds=(0, _LARGEST), label="Loss ε″ <small>of the upper half</small>")
    eps2 = param.Number(1.0, bounds=(-1000, 1000), label="ε<sub>r2</sub> <small>lower half</small>")
    terms = param.Integer(40, bounds=(1, 400), label="N <small>terms of the series</small>")
    field: param.Selector[str] = param.Selector(
        default="transverse",
        objects={"Axial, along z": "axial", "Transverse, along x": "transverse"},
        label="Field direction",
    )

    alpha_view: param.Selector[str] = param.Selector(
        objects={"ε": "eps", "log ε": "log", "Frequency": "frequency"}, label="Plot α against"
    )
    unit: param.Selector[str] = param.Selector(
        objects={"eV": "eV", "nm": "nm", "rad/s": "rad/s"}, label="Unit of frequency"
    )
    overlays = param.ListSelector(
        default=[],
        objects={name.title(): name for name in ("mean", "sphere", "spheroid", "fit", "conductor")},
        label="Compare α with",
    )
    map_view: param.Selector[str] = param.Selector(
        objects={"Map": "map", "Rim": "rim"}, label="View of the potential"
    )
    part: param.Selector[str] = param.Selector(
        objects={"Total": "total", "Induced": "induced"}, label="Part of the potential"
    )
    quantity: param.Selector[str] = param.Selector(
        objects={"Re": "re", "Im": "im", "|E|": "field"}, label="Quantity shown"
    )
    solver: param.Selector[str] = param.Selector(
        objects={"Converged": "converged", "Series": "series"}, label="Solver of the map"
    )
    convergence_view: param.Selector[str] = param.Selector(
        objects={"α": "alpha", "Error": "error"}, label="View of the convergence"
    )
    spectrum_view: param.Selector[str] = param.Selector(
        objects={"At this N": "weights", "Against N": "wander"}, label="View of the spectrum"
    )

    def __init__(self) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        # Even the same frequency again takes ε back from the hand.
        self.param.watch(self._follow_metal, ["energy", "plasma", "damping"], onlychanged=False)

    @property
    def eps(self) -> complex:
        """The upper half's permittivity, with its loss."""
        return complex(self.eps1, self.loss if math.isfinite(self.eps1) else 0)

    @property
    def order(self) -> int:
        """The field's azimuthal order."""
        return DIRECTIONS.index(self.field)

    @property
    def metal(self) -> materials.Drude:
        """The metal that the frequency drives."""
        return materials.Drude.from_ev(self.plasma, self.damping)

    @property
    def follows_metal(self) -> bool:
        """Whether ε is still the metal's at this frequency."""
        return bool(np.isclose(self.eps, metal_permittivity(self.metal, self.energy), rtol=1e-4, atol=0))

    @property
    def eps_range(self) -> tuple[float, float]:
        """The stretch of real ε₁ worth plotting. It holds the resonances, and widens in steps to hold ε₁."""
        wanted = [-self.eps2 - 5.5, -self.eps2 + 1, self.eps1 if self.eps1 <= _LARGEST else 0]
        steps = (12, 25, 50, *(factor * 10.0**power for power in range(2, 13) for factor in (1.1, 2.5, 5)))
        low = next(end for end in (7, *steps) if -end < min(wanted))
        high = next(end for end in (2, 4, *steps) if end > max(wanted))
        return -max(low, high / 2), max(high, low / 4)

    @property
    def axis(self) -> Axis:
        """What α is plotted against."""
        if self.alpha_view == "frequency":
            # Every resonance lies below the plasma frequency.
            low, high = self.plasma / 5, 1.1 * self.plasma
            while low > self.energy:
                low /= 2
            while high < self.energy:
                high *= 1.25
            return FrequencyAxis(self.unit, self.metal, high, low)
        return (
            LogAxis((1e-3, 1e4), self.loss)
            if self.alpha_view == "log"
            else LinearAxis(self.eps_range, self.loss)
        )

    @property
    def last_term(self) -> int:
        """Where the convergence plot ends. The second half costs five times the first."""
        return 200 if self.terms <= 200 else 400

    @property
    def spectrum_range(self) -> tuple[float, float]:
        """The stretch of real ε₁ that holds the resonances."""
        return min(-self.eps2 - 4.2, -4), max(-self.eps2 + 0.6, 0.1)

    @property
    def map_terms(self) -> int | None:
        """The terms of the map's series, or None for the converged map."""
        return self.terms if self.solver == "series" else None

    def _follow_metal(self, *_: object) -> None:
        eps = complex(metal_permittivity(self.metal, self.energy))
        self.param.update(eps1=rounded(eps.real), loss=rounded(eps.imag))
