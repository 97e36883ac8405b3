"""Reading another solver's line cut."""

import pytest
from numpy.testing import assert_allclose

from hemilab.sphere import _line_cut


@pytest.mark.parametrize(
    ("text", "axis"),
    [
        ("z (mm),|E| (V/m)\n-50,0.1\n20,10", "z"),
        ("My run\n\nx [cm];Mag_E [V/m]\n2,0;10\n-5;0,1", "x"),
        ("Z / µm\tabs(E) / dB(V/m)\n-50000\t-20\n20000\t20", "z"),
        ('"Position [m]","E-field [mV/m]"\n-0.05,100\n0.02,1e4', ""),
        ("% x (m),y (m),z (m),emw.normE (V/m)\n0,-0.05,0,0.1\n0,0.02,0,10", "y"),
        ("z_m,e_V_per_m,e_dB,h_A_per_m,homogeneous_e_V_per_m\n-0.05,0.1,-20,1,2\n0.02,10,20,1,2", "z"),
        ("z(nm) E(dBµV/m)\n-5e7 100\n2e7 140", "z"),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_forms_of_one_cut(text, axis, encoding):
    cut = _line_cut.read(text.encode(encoding))
    assert cut.axis == axis
    assert_allclose([cut.position, cut.field], [[-0.05, 0.02], [0.1, 10]])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1,2\n3,4", "needs a header"),
        ("z (mm),Ex (V/m)\n1,2\n3,4", "needs a header"),
        ("z (mm),E rms (V/m)\n1,2\n3,4", "needs a header"),
        ("z,|E| (V/m)\n1,2\n3,4", "'z' has no unit"),
        ("z (mm),|E|\n1,2\n3,4", "has no unit"),
        ("z (mm),|E| (V/m)\n1,2\n3,-4", "line 3.*decibels"),
        ("z (mm),|E| (dB)\n1,2\n3,1e9", "line 3.*cannot be"),
        ("z (mm),|E| (V/m)\n1,2\n2,\n3,4", "line 3 has no value"),
        ("z (mm),|E| (V/m)\n1,2", "from 2 to"),
        ("x (mm),z (mm),|E| (V/m)\n5,1,2\n5,3,4", "through the sphere's centre"),
        ("z (mm),|E| (V/m),E (V/m)\n5,1,2\n6,3,4", "several columns"),
        ("z (mm),|E| (V/m)\n1,2\n2,3\nz (mm),|E| (V/m)\n1,2\n2,3", "second table"),
    ],
)
def test_what_cannot_be_read_says_why(text, words):
    with pytest.raises(ValueError, match=words):
        _line_cut.read(text.encode())
