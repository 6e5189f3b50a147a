"""Each way in which a file can say that a value is censored, or that a row counts for many."""

from math import inf

import pytest

from stress_strength.errors import InputError
from stress_strength.io.options import Choices
from stress_strength.io.read import read_file

pytestmark = pytest.mark.usefixtures("as_a_command")


@pytest.fixture
def read(saved):
    """Read rows that are written with bars between them."""

    def read(rows, expected="single", **choices):
        return read_file(saved(rows.replace("|", "\n")), expected, choices=Choices(**choices))

    return read


def ends(data, part="column"):
    return list(zip(data.variables[part].lower, data.variables[part].upper, strict=True))


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ([">500", "≥500", "500+", ">= 500", "[500; inf)"], (500, inf)),
        (["<0.1", "≤0.1", "<= 0.1", "<1e-1"], (-inf, 0.1)),
        (["400..500", "400-500", "400 – 500", "400 to 500", "(400; 500]"], (400, 500)),
        (["-5..-3", "-5--3"], (-5, -3)),
        (["1e-3"], (0.001, 0.001)),
    ],
)
def test_spellings_in_any_row(read, cells, expected):
    for cell in cells:
        assert ends(read(f"x|{cell}|1.5|2.5"))[0] == expected
        assert ends(read(f"strength,stress|1.5,2|2.5,{cell}", "pair"), "stress")[1] == expected


@pytest.mark.parametrize(
    ("name", "exact", "right"),
    [
        *(("status", word, "censored") for word in ("failed", "failure", "observed", "exact")),
        *(("state", "Failed", word) for word in ("suspended", "Survived", "runout", "RUN-OUT")),
        ("status", "F", "S"),
        ("hours_status", "F", "C"),
        *((name, "0", "1") for name in ("censored", "suspended")),
        *((name, "1.0", "0.0") for name in ("failed", "event", "observed")),
        ("censored", "FALSE", "TRUE"),
        ("event", "true", "false"),
        ("status", "", "runout"),
        ("censored", "", "1"),
    ],
)
def test_statuses_are_recognised_and_named(read, name, exact, right):
    data = read(f"hours,{name}|10,{exact}|25,{right}|30,{exact}")
    assert ends(data) == [(10, 10), (25, inf), (30, 30)]
    assert (data.auxiliary, data.warnings) == ({"status": name}, [])
    assert f"'{right}' is right-censored" in data.notes[0]


def test_left_censoring_and_columns_of_ends(read):
    expected = [(-inf, 3), (4, inf), (5, 5)]
    assert ends(read("x,status|3,left|4,censored|5,failed")) == expected
    assert ends(read("lower,upper|,3|4,|5,5|6,7")) == [*expected, (6, 7)]
    assert ends(read("a,b|,3|4,inf|5,5", column="a..b")) == expected
    data = read("strength_lower,strength_upper,stress|,3,1|4,,2|5,5,1", "pair")
    assert ends(data, "strength") == expected


def test_0_and_1_under_status_are_never_guessed(read):
    rows = "hours,status|10,0|25,1|30,0"
    with pytest.raises(InputError, match=r"programs disagree.*--censored-value"):
        read(rows)
    assert [read(rows, censored_value=v).censored["column"] for v in "01"] == [2, 1]
    assert (read(rows, status="none").is_plain, read(rows, status="none").warnings) == (True, [])


def test_a_pairs_status_is_the_strengths_unless_it_says_otherwise(read):
    rows = "strength,stress,a,b|10,5,F,F|25,6,S,F|30,4,S,S"
    assert read(rows, "pair", status="a").censored == {"strength": 2, "stress": 0}
    both = read(rows, "pair", strength_status="b", stress_status="a")
    assert both.censored == {"strength": 1, "stress": 2}
    named = read(rows.replace("a,b", "stress_status,strength_status"), "pair")
    assert named.censored == both.censored


@pytest.mark.parametrize(
    ("rows", "choices", "size"),
    [
        ("x,count|10,2|25,0|30,5", {}, 7),
        ("Qty,x|2,10|4,25|5,30", {}, 11),
        ("x,n|10,2|25,1|30,5", {"count": "n"}, 8),
        ("x,count|10,2|25,1|30,5", {"count": "none", "column": "x"}, 3),
        ("x,removed|10,2|25,|30,5", {}, 10),
        ("x,r|10,2|25,0|30,5", {"removed": "r"}, 10),
    ],
)
def test_counts_and_removals(read, rows, choices, size):
    data = read(rows, **choices)
    assert (data.n, data.warnings) == (size, [])


@pytest.mark.parametrize(
    ("name", "cells", "option"),
    [
        ("frequency", "50 60 50", "--count frequency"),
        ("withdrawn", "2 0 1", "--removed withdrawn"),
        ("failed", "0 1 0", "--status failed"),
        ("event", "0 1 0", "--status event"),
        ("status", "0 1 0", "--status status"),
        ("status", "ok failed ok", "--status status"),
        ("status", "survived failed survived", "--status status"),
        ("result", "slipped runout broke", "--status result"),
        ("note", "scratched unbroken -", "--status note"),
        ("delta", "1 1 0", "--status delta"),
    ],
)
def test_a_doubtful_column_keeps_its_meaning_and_is_named(read, name, cells, option):
    rows = map(",".join, zip(["9,5", "4,6", "7,3"], cells.split(), strict=True))
    data = read("|".join([f"strength,stress,{name}", *rows]), "pair")
    [warning] = data.warnings
    assert (data.is_plain, option in warning) == (True, True)


@pytest.mark.parametrize(
    ("rows", "expected", "choices", "warning"),
    [
        ("upper,lower|9,5|8,6|7,3", "pair", {}, "ends of one variable's intervals"),
        ("season,a,b|1900-1901,9,5|1901-1902,4,6|1902-1903,7,3", "pair", {}, "taken for labels"),
        ("lower,upper|1,5|2,6|3,9", "single", {"column": "upper"}, "--column 'lower..upper'"),
        ("size,lower,upper|5 mm,1,5|5 mm,2,6|8 mm,3,4", "pair", {}, "one variable's intervals"),
        ("load,force|9,5|4,6|7,3", "pair", {}, "The stress is column 'load', by its name"),
        ("kind,a,b,c|load,9,5,1|capacity,4,6,2", "single", {"column": "a"}, "--column stress"),
        ("hours,delta|9,1|4,0|7,1", "pair", {}, "give --status delta"),
        ("hours,failed|9,1|4,|7,1", "single", {}, "gives no status in row 3"),
        ("bin,strength,stress|0-5,1,7|5-10,6,4|>10,3,0", "pair", {}, "give --column bin"),
    ],
)
def test_other_doubts_name_their_option(read, rows, expected, choices, warning):
    data = read(rows, expected, **choices)
    assert (data.is_plain, warning in " ".join(data.warnings)) == (True, True)


@pytest.mark.parametrize(
    ("rows", "choices", "message"),
    [
        ("x,status|1,failed|2,suspended|3,lost", {}, "row 4, column 'status': 'lost' is not"),
        ("x,status|1,failed|>2,failed|3,runout", {}, "contradicts that row's value"),
        ("x,note|1,bent|2,torn", {"censored_value": "S"}, "is 'S', but"),
        ("lower,upper|1,2|4,3", {}, "row 3, column 'lower': '4' is above"),
        ("x|1|5..3|2", {}, "row 3, .* is not a number"),
        ("x,n|1,2|2,1.5", {"count": "n"}, "'1.5' is not a number of units"),
        ("x,n|1,2|2,few", {"count": "n"}, "'few' is not a number of units"),
        ("x,count|1,0|2,0", {}, "every count is 0"),
        ("x|5 MPa|6 kPa|7 MPa", {"column": "x"}, "'6 kPa' is in another unit"),
        ("x|5 MPa|6 kPa|7 MPa", {}, "'x' is in several units: 'MPa', 'kPa'"),
        ("t,delta|9,1|4,0|7,1", {}, "'delta' says which values are censored"),
        ("from,to,count|0,5,2|5,10,7|10,15,1", {}, r"give --column 'from\.\.to'"),
    ],
)
def test_faults_are_refused_with_their_cause(read, rows, choices, message):
    with pytest.raises(InputError, match=message):
        read(rows, **choices)


@pytest.mark.parametrize(
    ("rows", "expected", "choices"),
    [
        ("strength,stress|>9,|8,6|7,3", "pair", {}),
        ("strength,stress,status|,5,runout|8,6,failed|7,3,failed", "pair", {}),
        ("strength,stress|9,5|8,|7,", "pair", {}),
        ("lower,upper|1,2|3,|2,4", "single", {"column": "upper"}),
        ("system,x1,x2,stress|A,1,,3|A,,2,3|B,1,4,2", "system", {}),
        ("X1_1,X1_2,X2_1,X2_2,T|1,,,2,3|4,5,,,2", "system", {}),
    ],
)
def test_no_message_advises_dropping_a_censored_or_unpaired_value(read, rows, expected, choices):
    with pytest.raises(InputError, match="missing") as refusal:
        read(rows, expected, **choices)
    assert "--drop-missing" not in str(refusal.value)


@pytest.mark.parametrize(
    ("rows", "layout", "stresses"),
    [
        ("kind,value|strength,9|strength,8|stress,5|stress,6|stress,4", "unpaired", [5, 6, 4]),
        ("id,kind,x|a,capacity,9|b,capacity,8|b,load,5|a,load,6", "paired", [6, 5]),
        ("id,kind,x|a,strength,9|b,strength,8|c,stress,5|d,stress,6", "unpaired", [5, 6]),
        ("demand,resistance|5,9|6,8", "paired", [5, 6]),
    ],
)
def test_long_format_is_paired_only_by_labels(read, rows, layout, stresses):
    data = read(rows, "pair")
    assert (data.layout, ends(data, "strength")) == (layout, [(9, 9), (8, 8)])
    assert data.variables["stress"].lower.tolist() == stresses


def test_one_table_of_classes_can_count_both_samples(read):
    data = read("bin,strength,stress|0-5,1,7|5-10,6,4|>10,3,0", "pair", column="bin")
    assert (data.layout, data.sizes) == ("unpaired", {"strength": 10, "stress": 11})
    assert (ends(data, "strength")[2], ends(data, "stress")) == ((10, inf), [(0, 5), (5, 10)])


def test_systems_take_a_status_for_each_element_and_minima_by_the_row(read):
    data = read("system,x1,x2,x1_status,x2_status,stress|A,1,1,F,S,3|A,2,2,S,F,3", "system")
    assert (ends(data, "x1"), ends(data, "x2")) == ([(1, 1), (2, inf)], [(1, inf), (2, 2)])
    data = read("Z_1,Z_2,T|1,>4,3|2,3,5", "system")
    assert ends(data, "z") == [(1, 1), (4, inf), (2, 2), (3, 3)]
