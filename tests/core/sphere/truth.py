"""The layered sphere by the textbook's route, in hundreds of digits. It shares no formula with the solver.

Each layer holds Aψ + Bχ, and the two constants come from matching the tangential fields.
"""

from types import SimpleNamespace

import mpmath as mp
import numpy as np

UNIT_K = 299_792_458 / (2 * np.pi)  # the frequency at which radii are size parameters
ADMITTANCE = 1 / (1.25663706127e-6 * 299_792_458)


def _riccati(z, terms):
    """Return (ψ, ψ′, χ, χ′) for each order from 1."""
    psi, chi = [mp.cos(z), mp.sin(z)], [-mp.sin(z), mp.cos(z)]
    for n in range(terms):
        for each in (psi, chi):
            each.append((2 * n + 1) / z * each[-1] - each[-2])
    return [
        (psi[n + 1], psi[n] - n * psi[n + 1] / z, chi[n + 1], chi[n] - n * chi[n + 1] / z)
        for n in range(1, terms + 1)
    ]


def exact(radii, eps, mu=1, digits=400, extra_loss=0):
    """Solve at k = 1 in vacuum. ``extra_loss`` is a layer, "eps" or "mu", and an imaginary part to add."""
    with mp.workdps(digits):
        media = {
            name: [*map(mp.mpc, np.broadcast_to(values, len(radii)).astype(complex)), mp.mpc(1)]
            for name, values in (("mu", mu), ("eps", eps))
        }
        if extra_loss:
            media[extra_loss[1]][extra_loss[0]] += mp.mpc(0, extra_loss[2])
        k, r = [mp.sqrt(m * e) for m, e in zip(*media.values(), strict=True)], [*map(mp.mpf, radii)]
        terms = int(radii[-1] + 10 * radii[-1] ** (1 / 3) + 8)
        ends = [(_riccati(k[i] * at, terms), _riccati(k[i + 1] * at, terms)) for i, at in enumerate(r)]
        flows, found = [0] * len(r), {"mu": [], "eps": []}
        for name, medium in media.items():
            for n in range(terms):
                a, b, inward = 1, 0, []
                for i, (inside, outside) in enumerate(ends):
                    psi, dpsi, chi, dchi = inside[n]
                    value, slope = a * psi + b * chi, (a * dpsi + b * dchi) * k[i] / medium[i]
                    inward.append(-mp.im(slope * mp.conj(value)))
                    slope *= medium[i + 1] / k[i + 1]
                    psi, dpsi, chi, dchi = outside[n]
                    a, b = chi * slope - dchi * value, dpsi * value - psi * slope
                incident = a - 1j * b  # since Aψ + Bχ = (A − iB) ψ + iB ξ
                found[name].append(-1j * b / incident)
                flows = [
                    f + (2 * n + 3) * new / abs(incident) ** 2 for f, new in zip(flows, inward, strict=True)
                ]
        a, b, weight = np.array(found["eps"]), np.array(found["mu"]), 2 * np.arange(terms) + 3
        return SimpleNamespace(
            a=a.astype(complex),
            b=b.astype(complex),
            qext=float(2 * mp.re(weight @ (a + b)) / r[-1] ** 2),
            qsca=float(2 * weight @ (abs(a) ** 2 + abs(b) ** 2) / r[-1] ** 2),
            qback=float(abs(weight * (-1) ** np.arange(terms) @ (a - b)) ** 2 / r[-1] ** 2),
            absorbed_power=np.pi * ADMITTANCE * np.diff([0, *flows]).astype(float),
        )
