"""The step that computes the evidence for findings C1–C7, beyond the rebuilt tables."""

import json
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from stress_strength.api import SystemFit, SystemModel
from stress_strength.copulas import Clayton, Independence
from stress_strength.errors import FitWarning
from stress_strength.numerics.streams import Stream
from stress_strength.replication.audit import paper_model
from stress_strength.replication.audit.paper_model import paper_system
from stress_strength.replication.audit.places import CAPTIONS, true_parameters
from stress_strength.replication.audit.published import (
    SYSTEM_PARAMETERS,
    printed_row,
    read_published,
)
from stress_strength.replication.datasets import Shasta, read_shasta

SYSTEMS = {"R13": (1, 3), "R24": (2, 4)}
SHASTA_SYSTEM = (2, 5)
_COUNTED_SYSTEMS = 100_000
_SEARCHED_SIZE = 50


def compute(*, shasta: Path, published: list[Path], seed: int, samples: int, checks: Path) -> None:
    data = read_shasta(shasta)
    printed = printed_row(read_published(published), "table6", "MLE")
    found = {
        "true_reliability": true_reliabilities(seed),
        "table6": table6(data, printed),
        "expected_lengths": expected_lengths(),
        "maxima": maxima(samples, seed),
        "equation_10": {
            table: paper_model.mass_of_equation_10(true_parameters(table)) for table in CAPTIONS
        },
    }
    checks.write_text(json.dumps(found, indent=1), encoding="utf-8")


def true_reliabilities(seed: int) -> list[dict[str, Any]]:
    """C1: each R by its integral, by counting, and with independent elements."""
    systems = {
        (table, column): paper_system(true_parameters(table), *size)
        for table in CAPTIONS
        for column, size in SYSTEMS.items()
    }
    return [
        {
            "table": table,
            "column": column,
            "integral": system.reliability().value,
            "counted": paper_model.share_that_held(system, _COUNTED_SYSTEMS, seed),
            "systems": _COUNTED_SYSTEMS,
            "independent": system.ignoring_dependence().reliability().value,
        }
        for (table, column), system in systems.items()
    ]


def table6(data: Shasta, printed: dict[str, float]) -> dict[str, Any]:
    """C2, C3 and C5: the printed estimates under the likelihood, beside our own fits."""
    at_printed = paper_system(printed, *SHASTA_SYSTEM)
    strengths = np.log(at_printed.component_pdf(np.minimum(data.x1, data.x2))).sum()
    best = _fit(data, Clayton, minima_only=True)
    return {
        "printed": {name: printed[name] for name in SYSTEM_PARAMETERS}
        | {
            "loglik": float(strengths + np.log(at_printed.stress.pdf(data.stress)).sum()),
            "reliability": at_printed.reliability().value,
            "ignored": at_printed.ignoring_dependence().reliability().value,
        },
        "lambda3_by_equation_18": float(1 / np.mean(data.stress ** printed["alpha"])),
        "maximum": _summary(best),
        "standard_errors": best.standard_errors(),
        "profile": best.interval(kind="profile"),
        "independent": _summary(_fit(data, Independence, minima_only=True)),
        "both_elements": _summary(_fit(data, Clayton, minima_only=False)),
    }


def expected_lengths() -> dict[str, dict[str, float]]:
    """C4: √n times each interval's length, by table and column. The parameters' are for k = 4."""
    found = {}
    for table in CAPTIONS:
        three, four = (
            paper_model.expected_lengths(paper_system(true_parameters(table), *size))
            for size in SYSTEMS.values()
        )
        found[table] = dict(zip((*SYSTEM_PARAMETERS, "R24"), four, strict=True), R13=three[-1])
    return found


def maxima(samples: int, seed: int) -> list[dict[str, Any]]:
    """C5, for the design of each of Tables 1–4."""
    return [
        {"table": table, "n": _SEARCHED_SIZE}
        | paper_model.several_maxima(
            paper_system(true_parameters(table), *SYSTEMS["R24"]),
            _SEARCHED_SIZE,
            samples,
            Stream(seed, f"maxima/{table}"),
        )
        for table in CAPTIONS
    ]


def _fit(data: Shasta, copula: type[Clayton | Independence], *, minima_only: bool) -> SystemFit:
    model = SystemModel(*SHASTA_SYSTEM, copula=copula)
    with warnings.catch_warnings(action="ignore", category=FitWarning):
        return model.fit(x1=data.x1, x2=data.x2, stress=data.stress, minima_only=minima_only)


def _summary(fit: SystemFit) -> dict[str, float]:
    return fit.parameters | {
        "loglik": fit.loglik,
        "reliability": fit.reliability,
        "ignored": fit.reliability_ignoring_dependence,
    }
