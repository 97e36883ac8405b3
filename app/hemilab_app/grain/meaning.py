"""A sentence on what a run shows."""

import numpy as np

from hemilab.grain import Path
from hemilab.grain._preview import Grain, Run, Top

from ..shell.numbers import pretty, rounded

_ALIKE = 1e-6  # moments this close are equal


def _rate(value: float) -> str:
    return f"{pretty(rounded(value, 3))} rad/s"


def _free(path: Path) -> str:
    moments, omega = path.moments, path.omega
    least, middle, most = np.argsort(moments)
    low, high = (moments[b] / moments[a] - 1 < _ALIKE for a, b in ((least, middle), (middle, most)))
    if low and high:
        return "With three equal moments, any spin is steady."
    if np.count_nonzero(omega[0]) == 1:
        balanced = omega[0, middle] and not (low or high)
        return "A spin exactly about a principal axis is steady" + (
            ", but about the middle one the least nudge overturns it." if balanced else "."
        )
    if low or high:
        odd = most if low else least
        rate = abs(omega[0, odd] * (moments[odd] / moments[middle] - 1))
        return f"The body is symmetric: ω circles axis {odd + 1} at {_rate(rate)}, while that axis circles L."
    if (
        flips := int(np.count_nonzero(np.diff(np.sign(omega[1:, middle]))))
        if _starts_near(path, middle)
        else 0
    ):
        times = {1: "once", 2: "twice"}.get(flips, f"{flips} times")
        return (
            f"Spin about axis {middle + 1}, of the middle moment, is unstable: the body flips over {times}."
        )
    if _starts_near(path, middle):
        return (
            f"Spin about axis {middle + 1}, of the middle moment, is unstable. Run for longer to see it flip."
        )
    is_major = np.sum(path.momentum[0] ** 2) > 2 * path.energy[0] * moments[middle]
    axis, kind = (most, "greatest") if is_major else (least, "least")
    return f"ω circles axis {axis + 1}, of the {kind} moment, and never leaves it: that spin is stable."


def _starts_near(path: Path, axis: np.intp) -> bool:
    momentum = path.moments * path.omega[0]
    return bool(abs(momentum[axis]) > 0.9 * np.linalg.norm(momentum))


def _lit(run: Run, path: Path) -> str:
    sizes = np.linalg.norm(path.momentum, axis=1)
    change = np.linalg.norm(path.momentum - path.momentum[0], axis=1).max()
    if run.drag and sizes[-1] < 0.5 * sizes[0]:
        return "Drag slows the spin faster than the light can drive it."
    if not run.drag and change < 0.1 * sizes[0]:
        share = pretty(rounded(100 * change / sizes[0], 2))
        return f"The light moves L by only {share} %, so the grain turns almost freely. {_free(path)}"
    angle = np.degrees(np.arccos(np.clip(path.momentum[-1, 2] / (sizes[-1] or 1), -1, 1)))
    if run.drag * path.time[-1] > 2 and np.ptp(late := sizes[-len(sizes) // 4 :]) < 0.3 * late.max():
        return f"Drag balances the light’s torque, so the spin settles, with L at {angle:.0f}° from the beam."
    if sizes[-1] > 1.3 * sizes[0] and sizes[-len(sizes) // 4 :].min() > 0.4 * sizes.max():
        return f"The light spins the grain up, and leaves L at {angle:.0f}° from the beam."
    if sizes.min() < 0.4 * sizes.max():
        return "The torque changes sign as the grain turns, so it swings and tumbles, with no steady spin-up."
    return f"The light steers the spin more than it speeds it, and leaves L at {angle:.0f}° from the beam."


def meaning(run: Run, path: Path) -> str:
    """Say what happens."""
    if isinstance(body := run.body, Grain) and body.is_lit and body.is_round:
        if not (body.eps.imag and body.polarization in ("plus", "minus")):
            return (
                "Only circular light that it absorbs can turn a sphere. Any torque here is the mesh’s error."
            )
        if not (run.drag or any(run.omega)):
            return "Each photon that the sphere absorbs hands it ħ, so it spins up steadily about the beam."
    if not path.omega.any():
        return "The body does not turn: give it a spin, or a torque."
    if not path.torque.any():
        return "Drag takes the spin away, at the same rate about every axis." if run.drag else _free(path)
    if isinstance(run.body, Top):
        fate = "decays by drag alone" if run.drag else "never changes"
        return f"The torque is always level, so it moves L sideways, and L’s part along z {fate}."
    return _lit(run, path)
