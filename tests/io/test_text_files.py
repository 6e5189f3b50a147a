"""Files as people save them give the clean file's numbers, or a message that names the cause."""

from functools import partial

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from stress_strength.errors import InputError
from stress_strength.io.options import Choices, ReadOptions
from stress_strength.io.read import read_file

pytestmark = pytest.mark.usefixtures("as_a_command")

read_pair = partial(read_file, expected="pair", positive=(True, True))
read_column = partial(read_file, expected="single", positive=(True, True))

CLEAN = "strength,stress\n1250.5,0.25\n980,0.5\n21400.25,0.125\n"
NUMBERS = [[1250.5, 980, 21400.25], [0.25, 0.5, 0.125]]
BODY = CLEAN.partition("\n")[2]
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
PROPERTY = settings(
    derandomize=True, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture]
)

SAME = {
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": CLEAN.replace(",", ";"),
    "bars": CLEAN.replace(",", " | "),
    "spaces": CLEAN.replace(",", "   "),
    "declared separator": "sep=;\n" + EUROPEAN,
    "decimal commas": EUROPEAN,
    "decimal commas and tabs": EUROPEAN.replace(";", "\t"),
    "quoted decimal commas": 'strength,stress\n"1250,5","0,25"\n980,"0,5"\n"21400,25","0,125"\n',
    "thousands commas": CLEAN.replace("1250.5", '"1,250.5"').replace("21400.25", '"21,400.25"'),
    "thousands points": EUROPEAN.replace("1250", "1.250").replace("21400", "21.400"),
    "thousands spaces": EUROPEAN.replace("1250", "1\u00a0250").replace("21400", "21 400"),
    "thousands apostrophes": CLEAN.replace("21400", "21'400"),
    "percent signs": "strength,stress\n1250.5,25%\n980,50 %\n21400.25,%12.5\n",
    "some percent signs": CLEAN.replace("0.25\n980", "25%\n980"),
    "exponents": CLEAN.replace("980", "9.8E+02"),
    "full-width digits": CLEAN.replace("980", "９８０"),
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "dos end of file": CLEAN + "\x1a",
    "header in capitals": ' STRENGTH , "Stress" \n' + BODY,
    "other order": "Stress (MPa),Yield strength\n0.25,1250.5\n0.5,980\n0.125,21400.25\n",
    "one name known": "load,strength\n0.25,1250.5\n0.5,980\n0.125,21400.25\n",
    "other names": "capacity,demand\n" + BODY,
    "no header": BODY,
    "no header, with dates": "".join(f"2020-01-01,{line}\n" for line in BODY.split()),
    "title": "Tests of 2024, bay 3\n\n" + CLEAN,
    "title and no header": "Tests\n" + BODY,
    "title and other names": "Tests,\n,\nx,y\n" + BODY,
    "export details": "By,Lab\nRows,3\n\nx,y\n" + BODY,
    "year above other names": "2024\nx,y\n" + BODY,
    "units row": "strength,stress\nMPa,MPa\n" + BODY,
    "empty rows": CLEAN.replace("\n", "\n\n,\n  \n"),
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "trailing separators on data": "strength,stress\n" + BODY.replace("\n", ",\n"),
    "row labels": '"",x,y\n1,1250.5,0.25\n2,980,0.5\n3,21400.25,0.125\n'.replace('""', "id"),
    "dates and text": 'day,x,note,y\n1.2.2020,1250.5,"a; b,\nc",0.25\n2.2.2020,980,,0.5\n'
    "3.2.2020,21400.25,d,0.125\n",
    "code fence": f"```csv\n{CLEAN}```\n",
    "footnote": CLEAN + "\nSource: bay 3\n",
    "numpy's header": "# " + CLEAN.replace(",", " "),
    "total": "site,x,y\na,1250.5,0.25\nb,980,0.5\nc,21400.25,0.125\nTotal,23630.75,0.875\n",
}

REFUSED = {
    "": "the file is empty",
    "strength,stress\n": "no rows of data",
    CLEAN.replace("980", "broken"): "row 3, column 'strength': 'broken' is not a number",
    CLEAN.replace("1250.5,0.25", "low,high"): "row 2, column 'strength': 'low'",
    "x,y\nlow,high\n" + BODY: "row 2, column 'x': 'low'",
    "1.5,2.5\nlow,high\n" + BODY: "row 2, column 1: 'low'",
    BODY.replace("1250.5", "low"): "row 1, column 1: 'low'",
    CLEAN.replace("980", "inf"): "row 3, column 'strength': 'inf'",
    CLEAN.replace("980", "1e999"): "'1e999' is not a number",
    CLEAN.replace("980", "9_80"): "'9_80' is not a number",
    CLEAN.replace("980", "10²"): "'10²' is not a number",
    CLEAN.replace("980", "\x1b[2J"): r"'\\x1b\[2J' is not a number",
    CLEAN.replace("980", "0"): "row 3, column 'strength': '0' is not positive",
    CLEAN.replace("0.125", "−2"): "row 4, column 'stress': '−2' is not positive",
    "Title\n\n" + CLEAN.replace("980", ""): "missing in column 'strength', row 5. .*--drop-missing",
    CLEAN.replace("980,0.5", "NA,#N/A"): "'strength', row 3; column 'stress', row 3",
    CLEAN.replace("980,0.5", "980"): "missing in column 'stress', row 3",
    CLEAN.replace("21400", "21,400"): "row 4 has 3 cells",
    CLEAN.replace("21400", "21,400").replace("\n", ",\n"): "row 4 has 3 cells",
    EUROPEAN.replace("980", "980.5"): "row 3, .* does not fit the decimal comma",
    "x\ty\n1,250\t2,500\n3,100\t950\n": "may mean 1250 or 1.25. .*--decimal",
    "x;y\n1.250;820\n3.100;950\n": "may mean 1.25 or 1250",
    "x,y\n45%,1\n47,2\n": "row 3, column 'x': '47' has no percent sign",
    'x,y,note\n1,2,"\n3,4,"\n5,6,\n': "row 2 opens a quotation mark",
    "a,b,c\n1,2,3\n4,5,6\n": "3 columns hold numbers: 'a', 'b', 'c'. Choose with --strength and",
    "yield strength stress\n1.5 2.5\n3.5 4.5\n": "row 2 has 2 cells between its spaces",
    "a,b\n1,x\n4,y\n": "only column 'a' holds measurements",
    "strength,Strength ,stress\n1,2,3\n".title(): "columns 1 and 2 all go by 'strength'",
}


def numbers(sample):
    return [variable.lower.tolist() for variable in sample.variables.values()]


@pytest.mark.parametrize("form", SAME)
def test_the_same_numbers_as_the_clean_file(saved, form):
    assert numbers(read_pair(saved(SAME[form]))) == NUMBERS


@pytest.mark.parametrize("content", REFUSED, ids=REFUSED.values())
def test_a_fault_is_refused_with_its_cause(saved, content):
    with pytest.raises(InputError, match=REFUSED[content]):
        read_pair(saved(content))


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *[("Ömerli", e) for e in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")],
        ("Ömerli", "cp1252"),
        ("Darlık Barajı", "cp1254"),
        ("Wytrzymałość", "cp1250"),
        ("Прочность", "cp1251"),
        ("強度", "cp932"),
    ],
)
def test_a_column_is_found_by_its_name_in_any_encoding(saved, name, encoding):
    sample = read_pair(
        saved(CLEAN.replace("strength", name), encoding), choices=Choices(strength=name)
    )
    assert (sample.names["strength"], numbers(sample)) == (name, NUMBERS)


@pytest.mark.parametrize(
    ("content", "options", "first", "warning"),
    [
        ('x,y\n"1,250",950\n"2,500",980\n', {}, 1250, "'1,250' was read as 1250"),
        ("x;y\n1,250;2\n2,500;3\n", {}, 1.25, "'1,250' was read as 1.25"),
        ("x;y\n1.250;950,5\n2.500;980\n", {}, 1250, None),
        ("x;y;z\n1.250;950;a\n2.500;980;b\n", {"decimal": ","}, 1250, None),
        ("x\ty\n1,250\t950\n2,500\t980\n", {"decimal": "."}, 1250, None),
        ("x\ty\n1.250\t2.125\n2.500\t3\n", {}, 1.25, None),
        ("2023,2024\n5,6\n7,8\n", {"header_row": 1}, 5, None),
        ("x y\n100 200\n300 400\n", {"separator": " "}, 100, None),
    ],
)
def test_what_could_be_read_two_ways_is_settled_or_said(saved, content, options, first, warning):
    sample = read_pair(saved(content), options=ReadOptions(**options))
    assert sample.variables["strength"].lower[0] == first
    assert [warning in line for line in sample.warnings] == ([True] if warning else [])


@pytest.mark.parametrize(
    "content",
    [
        "x\n1,5\n2\n3,25\n",
        "1.5\n2\n3.25",
        "# Exported: today\n# By: lab\nlife\n1.5\n2\n3.25",
        "Title\nStrength\n1.5\n2\n3.25",
        "Title\n\nx\n1.5\n2\n3.25",
        ",x\n0,1.5\n1,2\n2,3.25\n3,\n",
    ],
)
def test_one_column(saved, content):
    sample = read_column(saved(content), options=ReadOptions(drop_missing=True))
    assert numbers(sample) == [[1.5, 2, 3.25]]


def test_decimal_commas_without_a_header_need_a_word_from_the_user(saved):
    path = saved("1,5\n2,25\n")
    with pytest.raises(InputError, match="--decimal comma"):
        read_column(path)
    assert numbers(read_column(path, options=ReadOptions(decimal=","))) == [[1.5, 2.25]]


def test_an_empty_line_in_a_single_column_is_reported(saved):
    assert read_column(saved("x\n1\n\n3\n")).warnings == ["Empty, and so left out: row 3."]


def test_dropped_rows_are_reported_and_take_their_groups_along(saved):
    path = saved("year,x,y\n2020,1,2\n2021,,3\n,4,5\n2022,6,7\n2020,8,9\n")
    sample = read_pair(path, choices=Choices(group="YEAR"), options=ReadOptions(drop_missing=True))
    assert numbers(sample) == [[1, 6, 8], [2, 7, 9]]
    assert sample.variables["stress"].group.tolist() == [0, 1, 0]
    assert sample.warnings == [
        "Left out 2 of 5 rows for missing values: column 'x', row 3; column 'year', row 4."
    ]


def test_columns_by_number_and_negative_values_under_a_margin_that_allows_them(saved):
    sample = read_pair(
        saved("1,-2,3\n4,0,6\n"), choices=Choices(strength="3", stress="2"), positive=(True, False)
    )
    assert numbers(sample) == [[3, 6], [-2, 0]]


def test_one_column_cannot_play_both_parts(saved):
    with pytest.raises(InputError, match="two parts"):
        read_pair(saved(CLEAN), choices=Choices(strength="stress", stress="stress"))


def test_a_total_with_no_label_is_pointed_out(saved):
    [warning] = read_pair(saved("x,y\n2,3\n4,1\n5,2\n3,3\n14,9\n")).warnings
    assert warning.startswith("Row 6 is the sum")


@pytest.mark.slow
def test_row_numbers_hold_far_down_a_long_file(saved):
    with pytest.raises(InputError, match="row 60003, column 'y': 'x'"):
        read_pair(saved("x,y\n\n" + "1.5,2.5\n" * 60_000 + "1,x\n"))


@pytest.mark.slow
@PROPERTY
@given(
    st.lists(st.tuples(*[st.floats(1e-9, 1e12)] * 2), min_size=2, max_size=8),
    st.sampled_from([",.", ";.", ";,", "\t.", "\t,"]),
    st.sampled_from(["", "strength|stress\n", "A title\n\nx|y\n"]),
)
def test_numbers_survive_any_notation(saved, rows, notation, header):
    text = header + "".join(f"{x:.17e}|{y:.17e}\n" for x, y in rows)
    text = text.replace(".", notation[1]).replace("|", notation[0])
    assert numbers(read_pair(saved(text))) == np.transpose(rows).tolist()


@pytest.mark.slow
@settings(PROPERTY, max_examples=400)
@given(st.binary(max_size=40) | st.text('0123,.;\t\n\n\r"% xe-\0', max_size=60))
def test_any_content_gives_positive_numbers_or_an_input_error(saved, content):
    try:
        sample = read_pair(saved(content))
    except InputError:
        return
    assert all(
        np.isfinite(v).all() and (v > 0).all()
        for v in (v.last_seen for v in sample.variables.values())
    )


def test_a_faulty_first_row_in_long_format_is_not_taken_for_the_header(saved):
    rows = "type,value\nstrength,about 9\nstrength,8\nstrength,7\nstress,5\nstress,6\n"
    with pytest.raises(InputError, match="row 2, column 'value': 'about 9' is not a number"):
        read_pair(saved(rows))
