"""A result as JSON. docs/command-line.md lists the keys."""

from collections.abc import Sequence
from math import isfinite
from typing import Any

from stress_strength.errors import Caveat
from stress_strength.report.findings import AnswerFindings, Findings, FitFindings


def document(findings: Findings) -> dict[str, Any]:
    """Only of what JSON has: dictionaries, lists, text, finite numbers and None."""
    problem, answers = findings.problem, findings.answers
    data, read = problem.data, problem.read
    found: dict[str, Any] = {"n": data.n, "sizes": data.sizes, "layout": data.layout}
    if problem.s_of_k:
        s, k = problem.s_of_k
        found |= {"s": s, "k": k, "minima_only": problem.minima_only}
        found["elements"] = 2 if problem.has_copula else 1
    fits = [_fit(fit, data.warnings) for fit in findings.fits]
    if findings.basis:
        found |= _answer(answers[findings.basis]) | {"basis": findings.basis}
    if problem.has_reliability:
        found["requirement"] = (
            None if findings.requirement is None else findings.requirement.to_dict()
        )
        found["model_free"] = _answer(answers["data"]) if "data" in answers else None
    if findings.basis:
        found["averaged"] = _averaged(findings) if "models" in answers else None
        found |= {"conflict": bool(findings.conflict), **_warnings(findings.warnings)}
        weights = (model.weight for model in findings.models)
        fits = [{"weight": weight} | fit for weight, fit in zip(weights, fits, strict=True)]
    else:
        found |= _warnings(findings.all_warnings())
    found |= {
        "columns": read.names | read.auxiliary,
        "unused_columns": read.unused_columns,
        "censored": data.censored,
        "notes": read.notes,
        "level": findings.asked.level,
        "seed": findings.asked.seed,
        "fits": fits,
        "failures": findings.failures,
    }
    return _plain(found)


def _answer(answer: AnswerFindings) -> dict[str, Any]:
    return {
        "reliability": answer.reliability,
        "failure_probability": answer.failure_probability,
        "interval": answer.interval,
        "lower_bound": answer.lower_bound,
    }


def _averaged(findings: Findings) -> dict[str, Any]:
    failures = [model.failure_probability for model in findings.models]
    return _answer(findings.answers["models"]) | {"failure_range": [min(failures), max(failures)]}


def _warnings(caveats: Sequence[Caveat]) -> dict[str, Any]:
    return {"warnings": list(map(str, caveats)), "warning_codes": [each.code for each in caveats]}


def _fit(fit: FitFindings, of_the_data: Sequence[Caveat]) -> dict[str, Any]:
    parameters = dict(fit.estimates)
    reliability = parameters.pop("reliability") if fit.copula else None
    entry: dict[str, Any] = {
        "method": fit.method,
        "copula": fit.copula,
        "margins": fit.margins,
        "parameters": parameters,
        "derived": fit.derived,
        "fixed": fit.fixed,
        **fit.scores,
        **fit.basis_values,
    }
    bounds = fit.bounds
    if posterior := fit.posterior:
        bounds = bounds | posterior.bounds
        entry["posterior"] = {
            "mean": posterior.mean,
            "sd": posterior.sd,
            "effective_size": posterior.effective_size,
            "prior": posterior.prior,
        }
    if reliability is not None:
        entry |= {
            "reliability": reliability,
            "failure_probability": fit.failure_probability,
            "lower_bounds": {key: found.lower_bound for key, found in bounds.items()},
        }
    return entry | {
        "intervals": {key: found.intervals for key, found in bounds.items()},
        "interval_kinds": {key: found.kind for key, found in bounds.items()},
        "recommended_interval": fit.recommended,
        "bootstrap_failures": fit.failed_draws,
        "tests": {name: test._asdict() for name, test in fit.tests.items()},
        **_warnings([*of_the_data, *fit.warnings, *fit.about_what_was_asked()]),
    }


def _plain(value: Any) -> Any:
    """JSON has no NaN or infinity, so they become null."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return float(value) if isfinite(value) else None
    return value
