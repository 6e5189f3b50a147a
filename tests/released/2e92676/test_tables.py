"""The committed tables and figures keep their names and columns, `tables/validation` included."""

import os
from pathlib import Path

import pandas as pd

TREE = Path(os.environ.get("RECORD_FROM", Path(__file__).parents[3]))


def test_names_and_columns(held):
    files = sorted([*TREE.glob("tables/**/*.*"), *TREE.glob("figures/**/*.*")])
    held(
        files={
            file.relative_to(TREE).as_posix(): dict.fromkeys(columns(file), True) for file in files
        }
    )


def columns(file):
    return pd.read_csv(file, nrows=0).columns if file.suffix == ".csv" else []
