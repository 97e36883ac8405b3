"""Files in the form of the refractiveindex.info database. Every number is made up."""

import pytest

from hemilab import materials


def table(kind, *rows):
    return f"  - type: tabulated {kind}\n    data: |\n" + "".join(f"        {row}\n" for row in rows)


def formula(number, coefficients, key="wavelength_range"):
    return f"  - type: formula {number}\n    {key}: 0.5 3\n    coefficients: {coefficients}\n"


def parse(*blocks, rest=""):
    return materials.parse(f"DATA:\n{''.join(blocks)}{rest}".encode())


@pytest.mark.parametrize(
    ("number", "coefficients", "eps_at_2_microns"),
    [
        (1, "0.5 1.5 0.5 2 3", 1.5 + 1.5 * 4 / 3.75 + 2 * 4 / -5),
        (2, "0.5 1.5 0.5 2 3", 1.5 + 1.5 * 4 / 3.5 + 2 * 4 / 1),
        (3, "2 0.5 2 3 -1", 2 + 2 + 1.5),
        (4, "2 3 1 0.5 2 5 3 3 1 0.25 3", 2 + 6 / 3.75 + 40 / 1 + 2),
        (5, "1.5 0.4 -2 0.1 1", 1.8**2),
        (6, "0.1 0.3 1.75", 1.3**2),
        (7, "1 0.5 0.25 0.1 0.01 0.001", (1 + 0.5 / 3.972 + 0.25 / 3.972**2 + 0.4 + 0.16 + 0.064) ** 2),
        (7, "1.5", 2.25),
        (8, "0.1 0.15 2 0.025", 4),
        (9, "2 3 1 5 0.5 0.25", 2 + 1 + 3),
    ],
)
def test_formulas(number, coefficients, eps_at_2_microns):
    assert parse(formula(number, coefficients)).permittivity(2e-6) == pytest.approx(eps_at_2_microns)


def test_rows_are_sorted_and_repeats_averaged_and_blank_lines_skipped():
    material = parse(table("nk", "3 4 0", "", "1 1 1", "1 3 3"))
    assert material.permittivity([1e-6, 2e-6]) == pytest.approx([8j, (3 + 1j) ** 2])
    assert "averaged" in material.notes[0]


def test_one_row_holds_at_one_wavelength():
    material = parse(table("n", "0.5893 1.5"))
    assert material.permittivity(589.3e-9) == 2.25
    assert "lossless" in material.notes[0]
    with pytest.raises(ValueError, match=r"589\.3 nm"):
        material.permittivity(590e-9)


def test_n_given_twice_is_the_formula_with_the_k_of_the_table():
    blocks = formula(5, "2", key="range"), table("nk", "1 9 1", "2 9 1")
    assert [parse(*each).permittivity(1e-6) for each in (blocks, blocks[::-1])] == [3 + 4j] * 2


def test_n_and_k_keep_their_grids_and_the_range_is_their_overlap():
    material = parse(table("k", "2 0", "2.5 1", "9 1"), table("n", "1 1", "3 3"))
    assert material.wavelength_range == pytest.approx((2e-6, 3e-6))
    assert material.permittivity(2.25e-6) == pytest.approx((2.25 + 0.5j) ** 2)
    for wavelength in (1.99999e-6, [2.5e-6, 3.00001e-6]):
        with pytest.raises(ValueError, match="2000–3000 nm"):
            material.permittivity(wavelength)


def test_an_unused_term_is_not_zero_over_zero():
    assert parse(formula(4, "2 0 0 0 0 0 0 0 0 1 2")).permittivity(1e-6) == pytest.approx(3)


def test_a_negative_square_is_a_negative_permittivity():
    assert parse(formula(3, "-4")).permittivity(1e-6) == -4
    assert parse(formula(3, "-4"), table("k", "1 1")).permittivity(1e-6) == pytest.approx(-9)


def test_a_pole_is_an_error():
    with pytest.raises(ValueError, match="no finite permittivity at wavelength 1000 nm"):
        parse(formula(2, "0 1 1")).permittivity([2e-6, 1e-6])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("block", "eps", "message"),
    [
        (formula(2, "0 1"), 2, "incomplete"),
        (table("nk", "1 2 -1"), 3 - 4j, "k is negative"),
        (table("nk", "1 -2 1"), 3 - 4j, "n is negative"),
    ],
)
def test_doubtful_data_are_kept_and_only_load_warns(block, eps, message, tmp_path):
    material = parse(block)
    assert material.permittivity(1e-6) == pytest.approx(eps)
    assert message in material.notes[0]
    (tmp_path / "file").write_text(f"DATA:\n{block}")
    with pytest.warns(UserWarning, match=message):
        materials.load(tmp_path / "file")


def test_only_data_counts_and_the_citation_is_plain_text():
    rest = (
        "PROPERTIES:\n  - type: formula A\n    coefficients: 9 9\n"
        'REFERENCES: |\n  A &amp; B.<br><a href="https://doi.org/10.1/x"><i>J.</i> 10<sup>3</sup></a>'
    )
    material = parse(formula(5, "2"), rest=rest)
    assert material.permittivity(1e-6) == 4
    assert material.citation == "A & B. J. 10³, doi:10.1/x"


LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(60))


@pytest.mark.parametrize(
    ("blocks", "message"),
    [
        (table("k", "1 2"), "no n"),
        (table("n", "1 2") + table("k", "2 2"), "do not overlap"),
        (table("n", "1 2") * 2, "n is given a second time"),
        (table("nk", "1 2 3", "2 x 3"), "line 5: 'x'"),
        (table("nk", "1 2 3", "2 3"), "line 5: '2 3' has 2 cells"),
        (table("n2", "1 2"), "type must be"),
        (formula(10, "1"), "type must be"),
        (formula(8, "1 2 3 4 5"), "1 to 4 coefficients"),
        (formula(1, "1", key="span"), "needs a wavelength_range"),
        ("  - [", "not valid YAML"),
        pytest.param(formula(5, "2") + LAUGHS, "aliases expanded", id="laughs"),
        (" &a [*a]", "aliases expanded"),
        pytest.param("  " + "[" * 100_000, "nest", id="very deep"),
        (" " + "[" * 30 + "]" * 30, "nested too deeply"),
    ],
)
def test_refusal(blocks, message):
    with pytest.raises(ValueError, match=message):
        parse(blocks)
