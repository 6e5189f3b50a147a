"""The files of commit 2e92676, and what is held of its results. See ../README.md."""

import json
import runpy
import shutil
import tarfile
from pathlib import Path

import pandas as pd
import pytest

HERE = Path(__file__).parent
KEYS = ["n", "sizes", "censored", "layout", "columns", "level", "s", "k", "minima_only"]
KEYS_OF_A_FIT = ["method", "copula", "margins", "parameters", "derived", "fixed", "loglik"]
KEYS_OF_A_FIT += ["aic", "bic", "reliability", "failure_probability", "bootstrap_failures", "tests"]


@pytest.fixture
def folder(folder):
    """The working folder, with this release's examples and family files too."""
    for file in [*HERE.glob("stored/*.csv"), *HERE.glob("families/*.py")]:
        shutil.copy(file, folder)
    return folder


@pytest.fixture
def unpack(folder):
    """Put the folders of stored/NAME.tar.xz in the working folder."""

    def extract(name):
        with tarfile.open(HERE / f"stored/{name}.tar.xz") as archive:
            archive.extraction_filter = getattr(tarfile, "data_filter", None)  # Python 3.11.4
            archive.extractall(folder)

    return extract


@pytest.fixture(scope="session")
def example():
    """`example(name)` is one of the examples that this release added, as a data frame."""
    return lambda name: pd.read_csv(HERE / f"stored/{name}.csv")


@pytest.fixture(scope="session")
def defined():
    """What this release's family files define, by the name of the class."""
    files = sorted(HERE.glob("families/*.py"))
    return {name: value for file in files for name, value in runpy.run_path(str(file)).items()}


@pytest.fixture(scope="session")
def lasting():
    """`lasting(document)` is the part of a command's JSON that no later release may change.

    Sentences may be reworded and the default kind of interval may change, so of those it checks
    the form and keeps only the names. Intervals of a named kind keep their values.
    """

    def of_a_fit(fit):
        assert all(isinstance(sentence, str) for sentence in fit["warnings"])
        assert fit["recommended_interval"] in [None, *fit["intervals"]]
        assert set(fit["interval_kinds"]) == set(fit["intervals"])
        # The release gave an independent model's tau, which is 0, the interval of R.
        unheld = {"tau"} if fit["copula"] == "independence" else set()
        intervals = {
            kind: {name: ends for name, ends in found.items() if name not in unheld}
            for kind, found in fit["intervals"].items()
        }
        bounds = dict(fit.get("lower_bounds", {}))
        if "asymptotic" in intervals:
            default = intervals["asymptotic"]
            intervals["asymptotic"] = {name: len(ends or ()) for name, ends in default.items()}
            if "reliability" in fit:
                lower, upper = default["reliability"]
                assert 0 <= lower <= bounds.pop("asymptotic") <= fit["reliability"] <= upper <= 1
        kept = {key: fit[key] for key in KEYS_OF_A_FIT if key in fit}
        return kept | {"intervals": intervals, "lower_bounds": bounds}

    def of_a_document(document):
        json.dumps(document, allow_nan=False)
        assert all(isinstance(sentence, str) for sentence in document["notes"])
        kept = {key: document[key] for key in KEYS if key in document}
        if answer := document.get("model_free"):
            assert answer["interval"][0] <= answer["lower_bound"] <= answer["interval"][1]
            kept["model_free"] = [answer["reliability"], answer["failure_probability"]]
        return kept | {
            "keys": dict.fromkeys(document, True),
            "fits": [of_a_fit(fit) for fit in document["fits"]],
        }

    return of_a_document
