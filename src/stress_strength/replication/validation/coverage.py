"""Reduce the replications of config/studies/coverage.yaml to the rows of its tables."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np

from stress_strength.inference.intervals.kinds import kinds_from
from stress_strength.io.study.cases import Case, Families, design_of, procedure_of
from stress_strength.io.study.file import read
from stress_strength.numerics.arrays import Array
from stress_strength.replication.cai import designs as cai
from stress_strength.replication.cai import records
from stress_strength.replication.cai.records import Record
from stress_strength.replication.pipeline import chunks
from stress_strength.replication.validation.outcomes import Outcome
from stress_strength.studies.procedures import DEFAULT
from stress_strength.studies.summary import accuracy, average, contains, lengths, longest, share

KINDS = ("block-diagonal", *kinds_from("likelihood"), *kinds_from("bootstrap"))
# The sets that stand for the two documents.
STANDARD_SETS = ("paper", "both elements", "vignette")


def labels(case: Case) -> dict[str, Any]:
    """The columns that name a design in a table."""
    part, _, name = case["study"].partition(": ")
    if part == "Shasta":
        name = part
    elif case["model"] == "system":
        name = "{parameters}; {s} of {k}".format(**cai.labels(as_in_the_paper(case)))
        name += "" if case.get("minima_only") else "; both"
    return {"model": case["model"], "set": part, "design": name, "n": case["n"]}


def as_in_the_paper(case: Case) -> cai.Design:
    """A system's design as the paper's own simulations state it."""
    margins = [*(case[part]["a"] for part in ("first", "second", "stress")), case["first"]["b"]]
    return cai.system_design(margins, case["copula"]["theta"], case["n"], case["s"], case["k"])


def _is_of(case: Case, simulated: Mapping[str, Any]) -> bool:
    """The replications of the paper's Tables 1–4 serve for its own designs."""
    if "study" in simulated:
        return labels(simulated) == labels(case)  # type: ignore[arg-type]
    return labels(case)["set"] == "paper" and simulated == as_in_the_paper(case)


def gather(cases: Iterable[Case], studies: Iterable[list[Path]]) -> list[Outcome]:
    """Every interval that these chunks hold, by design and then by kind."""
    simulated = [each for files in studies for each in chunks.load(files)]
    outcomes = []
    for case in cases:
        procedure = procedure_of(case | {"intervals": [DEFAULT]}, Families())
        own = [results for other, results in simulated if _is_of(case, other)]
        for kind, results in ((kind, each) for kind in KINDS for each in own if kind in each):
            bounds = results[kind]["reliability"].copy()
            for end in ("lower", "upper"):  # The paper leaves its bounds uncut, and users do not.
                bounds[end] = bounds[end].clip(0, 1)
            draws = int(results["failed_draws"].sum()) if kind in kinds_from("bootstrap") else None
            failures = {"failed_fits": int(results["failed"].sum()), "failed_draws": draws}
            is_default, truth = kind == procedure.kinds[DEFAULT], procedure.design.reliability
            outcomes.append(Outcome(labels(case), kind, is_default, truth, bounds, failures))
    return outcomes


def summarise(
    *,
    file: Path,
    estimators: list[Path],
    level: float,
    resamples: dict[str, int],
    summary: Path,
    **studies: list[Path],
) -> None:
    """The step. Every further input is a study that holds intervals."""
    found, compared = gather(read(file).cases, studies.values()), list[Record]()
    for _, group in groupby(chunks.load(estimators), lambda each: labels(each.design)):
        by_method = list(group)
        estimates = {case["method"]: own["estimate"]["reliability"] for case, own in by_method}
        compared += against_mle(by_method[0].design, estimates)
    content = {
        "settings": {"level": level, "resamples": resamples},
        "coverage": [outcome.row() for outcome in found],
        "overview": overview(found, level),
        "estimators": compared,
    }
    records.write(summary, content)


def overview(outcomes: list[Outcome], level: float) -> list[Record]:
    """A row for each model and kind, over the designs that stand for the two documents."""
    standard = [each for each in outcomes if each.labels["set"] in STANDARD_SETS]
    rows = []
    for model in ("system", "pair"):
        own = [each for each in standard if each.labels["model"] == model]
        defaults = [each for each in own if each.recommended]
        for kind in KINDS:
            if group := [each for each in own if each.kind == kind]:
                rows.append({"model": model, "interval": kind} | _pooled(group, defaults, level))
    return rows


def _pooled(group: list[Outcome], defaults: list[Outcome], level: float) -> Record:
    covered = [contains(each.bounds, each.truth) for each in group]
    pooled, coverages = share(np.concatenate(covered)), np.array([each.mean() for each in covered])
    return {
        "recommended": group[0].recommended,
        "designs": len(group),
        "fewest_replications": min(map(len, covered)),
        "coverage": pooled.value,
        "coverage_se": pooled.se,
        "lowest": coverages.min(),
        "highest": coverages.max(),
        "worst_distance": np.abs(coverages - level).max(),
        "relative_length": np.mean(list(map(_relative_length, group, defaults))),
        "longest": longest(np.concatenate([lengths(each.bounds) for each in group])),
    }


def _relative_length(outcome: Outcome, default: Outcome) -> float:
    """The mean length over the recommended interval's, on the samples that have both."""
    count = min(len(outcome.bounds), len(default.bounds))
    both = np.column_stack([lengths(each.bounds[:count]) for each in (outcome, default)])
    own, recommended = both[~np.isnan(both).any(axis=1)].sum(axis=0)
    return own / recommended if recommended else np.nan


def against_mle(case: Case, estimates: dict[str, Array]) -> Iterator[Record]:
    """Each method's bias and root mean square error, and the latter against the default's."""
    truth = design_of(case, Families()).reliability
    place = {key: labels(case)[key] for key in ("design", "n")} | {"R": truth}
    default = (estimates["mle"] - truth) ** 2
    for method, values in estimates.items():
        found, squares = accuracy(values, truth), (values - truth) ** 2
        # The ratio of two means of the same samples, with the delta method's error. Adding
        # 0 × the other blanks a sample on both sides if either fit failed.
        own, other = average(squares + 0 * default).value, average(default + 0 * squares).value
        ratio = (own / other) ** 0.5
        yield place | {
            "method": method,
            **{name: found[name] for name in ("bias", "bias_se", "rmse", "rmse_se")},
            "relative_rmse": ratio,
            "relative_rmse_se": ratio / 2 * average(squares / own - default / other).se,
            "failed_fits": int(np.isnan(values).sum()),
            "replications": len(values),
        }
