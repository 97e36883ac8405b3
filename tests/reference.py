"""Values from independent solvers, and Hypothesis strategies for permittivities."""

import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st

DATA = Path(__file__).parent / "data"
REFERENCE = json.loads((DATA / "hemisphere.json").read_text()) | json.loads((DATA / "caps.json").read_text())


def cases(group):
    """Parametrize a test over a group of reference cases, with each [re, im] made complex."""

    def decode(key, value):
        return np.array(value) @ [1, 1j] if isinstance(value, list) and key != "points_xz" else value

    decoded = [{key: decode(key, value) for key, value in case.items()} for case in REFERENCE[group]]
    keys = ("eps", "eps1", "eps2", "terms", "field", "contact_angle")
    return pytest.mark.parametrize(
        "case", decoded, ids=lambda case: " ".join(str(case[k]) for k in keys if k in case)
    )


def both(alpha):
    return np.array([alpha.axial, alpha.transverse])


dielectrics = st.floats(-2, 2).map(lambda power: 10**power)
lossy = st.builds(complex, st.floats(-8, 8), st.floats(0.05, 3))
