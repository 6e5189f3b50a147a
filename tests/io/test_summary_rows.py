"""Rows that sum up a table are not observations."""

from functools import partial

import numpy as np
import pandas as pd
import pytest

from stress_strength.io.memory import margin_data
from stress_strength.io.read import read_file

pytestmark = pytest.mark.usefixtures("as_a_command")

read_pair = partial(read_file, expected="pair", positive=(True, True))


def read(tmp_path, labels):
    rows = [f"{label},{i + 2.5},{i % 3 + 1.5}" for i, label in enumerate(labels)]
    (tmp_path / "a.csv").write_text("\n".join(["id,strength,stress", *rows]), encoding="utf-8")
    return read_pair(tmp_path / "a.csv")


@pytest.mark.parametrize(
    ("labels", "kept", "warning"),
    [
        ([*range(20), "Mean", "SD", "COV"], 20, "'Mean', were not taken for data: rows 22-24"),
        ([*range(20), "Mean", "Std. Dev.", "Min", "N"], 20, "rows 22-25"),
        ([*range(10), "Subtotal", *range(10)], 20, "'Subtotal', were not taken for data: row 12"),
        ([*range(20), "Mean", "Skew"], 20, "not taken for data: rows 22 and 23"),
        ([*range(20), "spare", "Mean"], 21, "'spare' stands out in row 22"),
        ([*"abcdefgh", "Mean", "Skew"], 10, "'Mean' stands out in row 10"),
    ],
)
def test_a_summary_row_is_left_out_or_questioned(tmp_path, labels, kept, warning):
    sample = read(tmp_path, labels)
    assert len(sample.variables["strength"].lower) == kept
    assert warning in " ".join(sample.warnings)


@pytest.mark.parametrize("labels", [[*range(20), "20a"], [*"NSEW" * 5, "N"], [*"ABCDEFGHIJKLMN"]])
def test_ordinary_labels_pass(tmp_path, labels):
    sample = read(tmp_path, labels)
    assert (len(sample.variables["strength"].lower), sample.warnings) == (len(labels), [])


X = np.array([640.2, 624.4, 629.4, 613.0, 647.1, 615.3, 614.4, 641.0, 657.1, 626.9])
MEAN, SD, NAMES = X.mean(), X.std(ddof=1), [f"T{i}" for i in range(1, 11)]


@pytest.mark.parametrize(
    ("labels", "foot"),
    [
        (range(1, 11), {"x": round(MEAN, 1), "s": round(SD, 2), "ν": round(100 * SD / MEAN, 2)}),
        (NAMES, {"平均": round(MEAN, 1)}),
        (NAMES, {"Lowest": X.min(), "Highest": X.max()}),
        (NAMES, {"Statistics": None, "n": 10, "x bar": round(MEAN, 1), "Q1": 615, "Q3": 641}),
        (NAMES, {"Mean": 631, "Mean - 3 SD": 586, "B-basis": 595}),
        (list("abcdefghij"), {"Lowest": X.min(), "Typical": round(MEAN, 1), "Scatter": SD}),
        (range(1, 11), {11: round(MEAN, 2), 12: round(SD, 2)}),
    ],
)
def test_statistics_are_known_whatever_their_labels(read_both, labels, foot):
    data = read_both({"id": [*labels, *foot], "strength": [*X, *foot.values()]})
    assert data.variables["column"].lower.tolist() == X.tolist()
    assert [warning.code for warning in data.warnings] == ["summary-rows"]


def test_statistics_under_each_series_and_in_a_frames_index(read_both):
    rows = [*zip(NAMES[:5], X[:5], strict=True), ("Ø", X[:5].mean()), ("s", X[:5].std(ddof=1))]
    rows += [*zip(NAMES[5:], X[5:], strict=True), ("Ø", X[5:].mean())]
    frame = pd.DataFrame({"strength": X})
    frame.loc["Mean"] = round(MEAN)
    for data in read_both(pd.DataFrame(rows, columns=["id", "strength"])), margin_data(frame):
        assert data.variables["column"].lower.tolist() == X.tolist()


@pytest.mark.parametrize("step", [0.25, 5, 250, 10_000])
def test_bins_and_levels_on_a_grid_are_not_statistics(step):
    for size in range(4, 13):
        edges = step * np.arange(size + 1)
        bins = {"lower": edges[:-1], "upper": edges[1:], "count": 3}
        for columns in bins, {"x": edges[1:] + 1}, {"x": step * 2.0 ** np.arange(size)}:
            assert len(margin_data(pd.DataFrame(columns)).variables["column"].lower) == size


def test_a_formula_over_the_column_is_no_observation(workbook):
    path = workbook(data=[["strength"], *([x] for x in X), ["=AVERAGE(A2:A11)-2*STDEV(A2:A11)"]])
    assert read_file(path, "single").n == 10


@pytest.mark.slow
@pytest.mark.parametrize("mark", ["x", "grip slip"])
def test_marked_specimens_at_a_tests_limit_are_not_taken_for_its_maximum(mark):
    rng = np.random.default_rng(2)
    for trial in range(100):
        values = rng.normal(500, 20, 15).round(2).clip(max=515.25)
        values = np.sort(values) if trial % 2 else values
        marked = (values == values.max()) | (rng.random(15) < 0.1)
        columns = {"x": values, "note": np.where(marked, mark, "")}
        assert margin_data(pd.DataFrame(columns).iloc[:, :: rng.choice([1, -1])]).n == 15


@pytest.mark.slow
def test_observations_are_not_taken_for_statistics():
    rng = np.random.default_rng(1)
    for _ in range(300):
        values = (5 + rng.gamma(rng.choice([1, 50]), 10, rng.integers(5, 40))).round(
            rng.integers(4)
        )
        assert margin_data(pd.DataFrame({"x": values})).n == len(values)
