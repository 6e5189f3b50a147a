from functools import partial

import numpy as np
import pytest

from stress_strength.errors import InputError
from stress_strength.io.layouts.units import odd_unit
from stress_strength.io.read import read_file
from stress_strength.io.table import listed_rows

pytestmark = pytest.mark.usefixtures("as_a_command")

read_pair = partial(read_file, expected="pair", positive=(True, True))
read_column = partial(read_file, expected="single", positive=(True, True))
read_systems = partial(read_file, expected="system", positive=(True, True))


@pytest.mark.parametrize("header", ["system,x1,x2,stress\n", "System,X_1,X 2,STRESS (MPa)\n", ""])
def test_systems_of_unequal_size_in_any_order(saved, header):
    sample = read_systems(saved(header + "B,1,2,3\nA,4,5,6\nB,7,8,3\n"))
    assert sample.components.tolist() == [2, 1]
    assert {part: values.lower.tolist() for part, values in sample.variables.items()} == {
        "x1": [1, 7, 4],
        "x2": [2, 8, 5],
        "stress": [3, 6],
    }


@pytest.mark.parametrize("content", ["stress,z,system\n3,1,1\n6,4,2\n", "1,1,3\n2,4,6\n"])
def test_minima(saved, content):
    assert read_systems(saved(content)).variables["z"].lower.tolist() == [1, 4]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            "system,z,stress\nA,1,3\nB,1,4\nA,2,3.5\n",
            "'A' has two .* '3' in row 2 and '3.5' in row 4",
        ),
        ("system,z,stress\nA,1,3\n,1,3\n", "missing in column 'system', row 3"),
        ("system,x1,stress\nA,1,3\n", "for plain components; the columns are 'system'"),
    ],
)
def test_faulty_systems_are_refused(saved, content, message):
    with pytest.raises(InputError, match=message):
        read_systems(saved(content))


def test_a_stretch_of_percentages_in_a_series_of_fractions_is_named_by_its_rows(saved):
    level = 0.5 + 0.495 * np.sin(np.arange(600) / 60)
    level[250:380] *= 100
    [warning] = read_column(saved("level\n" + "\n".join(map(str, level)))).warnings
    assert "column 'level' seem to mix units" in warning
    assert "rows 252-381" in warning


@pytest.mark.parametrize("factor", [100, 1000, 0.001])
@pytest.mark.parametrize("rows", [[7], [3, 11, 12, 25]])
def test_rows_in_another_unit_are_found(factor, rows):
    values = 400 * np.random.default_rng(1).weibull(5, 30)
    values[rows] *= factor
    assert np.flatnonzero(odd_unit(values)).tolist() == rows


@pytest.mark.parametrize("shape", [0.5, 1, 3])
def test_a_long_tail_is_seldom_taken_for_another_unit(shape):
    samples = np.random.default_rng(2).weibull(shape, (200, 40))
    assert np.mean([odd_unit(sample).any() for sample in samples]) < 0.03


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("strength,stress\n45,0.4\n52,0.5\n", "about 108 times"),
        ("strength (MPa),stress [ksi]\n45,4\n52,5\n", "different units"),
    ],
)
def test_columns_in_different_units(saved, content, message):
    [warning] = read_pair(saved(content)).warnings
    assert message in warning


def test_rows_are_listed_in_runs():
    assert listed_rows([2]) == "row 2"
    assert listed_rows([2, 3, 4]) == "rows 2-4"
    assert listed_rows([2, 3, 5, 6, 7, 9]) == "rows 2, 3, 5-7 and 9"
    assert listed_rows([1, 3, 5, 7, 8], most=2) == "rows 1, 3 and 3 more"
