"""An analysis as JSON. docs/command-line.md lists the keys."""

import json
from math import isfinite
from typing import Any

from stress_strength.api import SystemFit
from stress_strength.api.fit import DependentFit
from stress_strength.api.results import Answer
from stress_strength.cli.results import Analysis, Result


def json_text(analysis: Analysis) -> str:
    first = analysis.results[0].fit
    document: dict[str, Any] = {"n": first.n, "sizes": first.sizes, "layout": first.layout}
    if isinstance(first, SystemFit):
        document |= {"s": first.s, "k": first.k, "minima_only": first.minima_only}
    level, assessment = analysis.uncertainty.level, analysis.assessment
    fits = [_fit(result, analysis.sample.warnings) for result in analysis.results]
    if assessment:
        document |= _answer(assessment, level) | {"basis": assessment.basis}
    if isinstance(first, DependentFit):
        document["model_free"] = first.model_free and _answer(first.model_free, level)
    if assessment:
        spread = {"failure_range": assessment.averaged.failure_range}
        document["averaged"] = _answer(assessment.averaged, level) | spread
        document |= {"conflict": bool(assessment.conflict), "warnings": assessment.warnings}
        fits = [{"weight": w} | fit for w, fit in zip(assessment.weights, fits, strict=True)]
    document |= {
        "columns": analysis.sample.names | analysis.sample.auxiliary,
        "censored": first.censored,
        "notes": analysis.sample.notes,
        "level": level,
        "seed": analysis.uncertainty.seed,
        "fits": fits,
        "failures": analysis.failures,
    }
    return json.dumps(_finite(document), indent=2, allow_nan=False)


def _answer(answer: Answer, level: float) -> dict[str, Any]:
    return {
        "reliability": answer.reliability,
        "failure_probability": answer.failure_probability,
        "interval": answer.interval(level),
        "lower_bound": answer.lower_bound(level),
    }


def _fit(result: Result, file_warnings: list[str]) -> dict[str, Any]:
    fit, bounds = result.fit, result.bounds
    entry: dict[str, Any] = {
        "method": fit.method,
        "copula": result.copula,
        "margins": result.margins,
        "parameters": fit.parameters,
        "derived": fit.derived,
        "fixed": fit.fixed,
        "loglik": fit.loglik,
        "aic": fit.aic,
        "bic": fit.bic,
    }
    if "reliability" in result.estimates:
        entry |= {
            "reliability": result.estimates["reliability"],
            "failure_probability": result.failure_probability,
            "lower_bounds": {source: found.lower_bound for source, found in bounds.items()},
        }
    return entry | {
        "intervals": {source: found.intervals for source, found in bounds.items()},
        "interval_kinds": {source: found.kind for source, found in bounds.items()},
        "recommended_interval": result.recommended,
        "bootstrap_failures": result.bootstrap.failures if result.bootstrap else 0,
        "tests": {name: test._asdict() for name, test in result.tests.items()},
        "warnings": [*file_warnings, *result.warnings],
    }


def _finite(value: Any) -> Any:
    """JSON has no NaN or infinity, so they become null."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not isfinite(value) else value
