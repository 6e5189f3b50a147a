"""The committed tables and figures keep their names and columns."""

import os
from pathlib import Path

import pandas as pd
import pytest

TREE = Path(os.environ.get("RECORD_FROM", Path(__file__).parents[2]))


def test_names_and_columns(held):
    files = [*TREE.glob("tables/**/*.*"), *TREE.glob("figures/**/*.*")]
    held(
        files={
            file.relative_to(TREE).as_posix(): dict.fromkeys(columns(file), True) for file in files
        }
    )


def columns(file):
    return pd.read_csv(file, nrows=0).columns if file.suffix == ".csv" else []


@pytest.mark.parametrize(
    "name",
    [
        "cai2023/true_reliability",
        "kizilaslan2026/simulated_estimates",
        "kizilaslan2026/dams_estimates",
        "extended/simulated_estimates",
        "extended/dams_estimates",
    ],
)
def test_rows_that_no_simulation_moves(held, name):
    table = pd.read_csv(TREE / f"tables/{name}.csv")
    labels = [label for label in ["design", "row"] if label in table]
    held(rows=table.set_index(labels).to_dict("index"), rel_tol=2e-3, abs_tol=2e-4)
