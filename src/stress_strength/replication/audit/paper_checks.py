"""The step that computes the evidence for findings C1–C7, beyond the rebuilt tables."""

import json
import math
import warnings
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import brentq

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
from stress_strength.replication.cai.designs import SIZES
from stress_strength.replication.datasets import Shasta, read_shasta

SYSTEMS = {"R13": (1, 3), "R24": (2, 4)}
SHASTA_SYSTEM = (2, 5)
_COUNTED_SYSTEMS = 100_000
_SEARCHED_SIZE = 50


def compute(*, shasta: Path, published: list[Path], seed: int, samples: int, checks: Path) -> None:
    data, numbers = read_shasta(shasta), read_published(published)
    printed = printed_row(numbers, "table6", "MLE")
    stress_shape = printed_row(numbers, "diagnostics", "T")["alpha"]
    found = {
        "true_reliability": true_reliabilities(seed),
        "table6": table6(data, printed),
        "equation_18": equation_18(data, printed),
        "stress_rate_at_printed_shape": stress_rate(data, stress_shape),
        "expected_lengths": expected_lengths(printed, len(data.stress)),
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
        "maximum": _summary(best),
        "standard_errors": best.standard_errors(),
        "profile": best.interval(kind="profile"),
        "independent": _summary(_fit(data, Independence, minima_only=True)),
        "both_elements": _summary(_fit(data, Clayton, minima_only=False)),
    }


def stress_rate(data: Shasta, alpha: float) -> float:
    """Equation 18: the estimate n / Σtᵅ of the stress's rate, at a given shape."""
    return float(1 / np.mean(data.stress**alpha))


def equation_18(data: Shasta, printed: dict[str, float]) -> dict[str, Any]:
    """C2: λ₃ at Table 6's α and at the simulations', and the range of α that gives Table 6's λ₃."""
    shape, half_unit = true_parameters("table1")["alpha"], 0.00005

    def shape_for(rate: float) -> float:
        return float(brentq(lambda alpha: stress_rate(data, alpha) - rate, 0, 100))

    return {
        "at_printed_shape": stress_rate(data, printed["alpha"]),
        "simulated_shape": shape,
        "at_simulated_shape": stress_rate(data, shape),
        "shapes": [shape_for(printed["lambda3"] + side * half_unit) for side in (-1, 1)],
    }


def expected_lengths(table6: dict[str, float], systems: int) -> list[dict[str, Any]]:
    """C4: the lengths of 95% Wald intervals that the expected information implies.

    For Tables 1–4 it is that of the true values, with k = 4 for the parameters. For Table 6 it is
    that of its own estimates, `table6`, and its number of `systems`.
    """

    def of_one_system(parameters: dict[str, float], s: int, k: int) -> dict[str, float]:
        lengths = paper_model.expected_lengths(paper_system(parameters, s, k))
        return dict(zip((*SYSTEM_PARAMETERS, f"R{s}{k}"), lengths, strict=True))

    def row(item: str, design: str, n: int, lengths: dict[str, float]) -> dict[str, Any]:
        scaled = {column: length / math.sqrt(n) for column, length in lengths.items()}
        return {"item": item, "design": design, "n": n, "lengths": scaled}

    rows = []
    for table in CAPTIONS:
        three, four = (of_one_system(true_parameters(table), *size) for size in SYSTEMS.values())
        rows += [row(table, f"n={n}", n, three | four) for n in SIZES]
    return [*rows, row("table6", "", systems, of_one_system(table6, *SHASTA_SYSTEM))]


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
