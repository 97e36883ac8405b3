"""Bad arguments are refused with their name and the cause."""

import numpy as np
import pytest

from hemilab import hemisphere as h


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: h.polarizability(np.nan), "eps1 contains NaN"),
        (lambda: h.polarizability(2, [1, complex(1, np.nan)]), "eps2 contains NaN"),
        (lambda: h.polarizability(2 - 1j), r"eps1 = 2-1j .* gain.* exp\(-iωt\)"),
        (lambda: h.potential(0, 0, 2, [3 - 1e-9j]), "eps2 .* gain"),
        (lambda: h.resonances(1, -1j), "eps2 .* gain"),
        (lambda: h.polarizability("10"), "eps1 must be a number"),
        (lambda: h.polarizability(None), "eps1 must be a number"),
        (lambda: h.polarizability([[1, 2], [3]]), "eps1 must be a number"),
        (lambda: h.polarizability([1, 2], [1, 2, 3]), r"eps1 \(2,\), eps2 \(3,\)"),
        *(
            (
                lambda terms=terms: h.polarizability(2, terms=terms),
                "terms must be a whole number from 1 to 10,000",
            )
            for terms in (0, -1, 10_001, 2.5, np.nan, True, "5", 10**400)
        ),
        (lambda: h.potential(0, 0, 2, terms=0), "terms must be"),
        (lambda: h.resonances(5, terms=4), "terms must be a whole number from 5"),
        (lambda: h.resonances(-1), "order must be"),
        (lambda: h.resonances(1, [1, 2]), "eps2 must be a single number"),
        (lambda: h.potential(np.nan, 0, 2), "x contains NaN"),
        (lambda: h.electric_field(0, np.inf, 2), "z must be finite"),
        (lambda: h.potential(1j, 0, 2), "x must be real"),
        (lambda: h.potential(0, 0, 2, field="x"), 'field must be "axial" or "transverse"'),
        (lambda: h.coefficients(-0.5, terms=1), "exactly a resonance"),
        (lambda: h.critical_band(2 + 1j), "eps2 must be real"),
        (lambda: h.fitted_polarizability(-1), "eps must be at least 0"),
        (lambda: h.spheroid_polarizability(2, 0), "aspect must be at least"),
        (lambda: h.spheroid_polarizability(2, [1, 2]), "aspect must be a single number"),
    ],
)
def test_refusal(call, message):
    with pytest.raises(ValueError, match=message):
        call()
