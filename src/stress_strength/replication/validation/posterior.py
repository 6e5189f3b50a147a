"""The posterior's two validations: its calibration, and its coverage under the default prior.

If the truth is drawn from the prior and the sample from the truth, then the truth is a draw from
that sample's posterior. So its rank among the sampler's draws is uniform (Talts, Betancourt,
Simpson, Vehtari and Gelman, 2018).
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from stress_strength.inference.posterior.priors import by_label
from stress_strength.io.study.cases import Case, Families, procedure_of, sizes_of
from stress_strength.margins import Weibull
from stress_strength.models.joint import Joint
from stress_strength.models.model import COPULA
from stress_strength.numerics.arrays import Array
from stress_strength.replication.pipeline import studies
from stress_strength.replication.validation.stored import stored_table
from stress_strength.report.tables import Table
from stress_strength.studies.procedures import Results, Sampling, by_name, joined
from stress_strength.studies.summary import summarise

# The chance that a sampler with no fault fails anywhere in the table.
_FALSE_ALARM = 0.01
# With fewer replications the test could hardly fail, so it gives no verdict.
_FEWEST = 200


def truths(procedure: Sampling, numbers: range) -> Joint:
    """A batch from the priors. It is built from the families alone, with none of the sampler."""
    model, stream = procedure.model, procedure.design.stream.child("truth")
    drawn = {
        label: prior.quantile(stream.child(label).uniforms(numbers.start, numbers.stop, 1))
        for label, prior in by_label(model, procedure.prior).items()
    }
    members: dict[str, Any] = {}
    for part, own in model.parts.items():
        by_scale = own.family is Weibull and model.shared_label(part, "scale") in drawn
        keys = (
            {"shape": "b", "scale": "scale"} if by_scale else {n: n for n in own.family.parameters}
        )
        members[part] = own.family(
            **{k: drawn[model.shared_label(part, n)] for k, n in keys.items()}
        )
    copula = members.pop(COPULA)
    return replace(procedure.design.truth.joint, margins={**members, **model.known}, copula=copula)


def ranks(case: Case, replications: range, *, families: Sequence[Path] = ()) -> Results:
    """The simulator: the share of each posterior's draws that lie below the truth."""
    procedure = procedure_of(case, Families(families))
    assert isinstance(procedure, Sampling)
    model, design = procedure.model, procedure.design

    def of_batch(numbers: range) -> Results:
        truth = truths(procedure, numbers)
        true = model.quantities(model.point(truth))
        draws, sizes = procedure.posteriors(design.samples(numbers, truth), numbers)
        below = np.where(np.isnan(draws), np.nan, draws < true[:, None]).mean(axis=1)
        return {"rank": by_name(list(model.ranges), below), "failed": np.isnan(sizes)}

    return joined([of_batch(numbers) for numbers in procedure.batches(replications)])


def uniformity(shares: Array, draws: int) -> float:
    """The p-value of Anderson and Darling's kind, which weighs the tails, for uniform ranks.

    Its null distribution is simulated, since ranks among a few hundred draws are discrete.
    """

    def statistic(rank: Array) -> Array:
        u, n = (np.sort(rank, axis=-1) + 0.5) / (draws + 1), rank.shape[-1]
        weights = 2 * np.arange(n) + 1
        return -n - (weights * (np.log(u) + np.log1p(-u[..., ::-1]))).mean(axis=-1)

    generator, seen = np.random.default_rng(0), statistic(shares * draws)
    null = [statistic(generator.integers(0, draws + 1, (500, len(shares)))) for _ in range(20)]
    return float((1 + np.sum(np.array(null) >= seen)) / (1 + np.size(null)))


def render_calibration(*, simulated: list[Path], families: list[Path], table: list[Path]) -> None:
    """The step for config/studies/calibration.yaml."""
    rows = [row for each in studies.load(simulated, families) for row in _calibration(each)]
    for row in rows:
        verdict = "uniform" if row["p"] > _FALSE_ALARM / len(rows) else "not uniform"
        row["verdict"] = verdict if row["replications"] - row["failed"] >= _FEWEST else None
    Table.of(
        rows,
        caption="Simulation-based calibration: the rank of the truth among the posterior's draws",
        headers={"lowest": "lowest 5%", "highest": "highest 5%", "replications": "N"},
        digits=3,
        note=(
            "Each replication draws its truth from the prior. The ranks should be uniform, with a "
            "mean of 0.5 and a share of 0.05 in each tail. The p-value is that of an "
            f"Anderson–Darling test, and the verdicts together have a level of {_FALSE_ALARM:.0%}. "
            "A replication fails if it has no fit or if its sampler does not converge. That "
            "depends on the sample alone, so it leaves the other ranks uniform."
        ),
    ).write(table)


def _calibration(finished: studies.Finished) -> Iterator[dict[str, Any]]:
    case, procedure, results = finished
    for quantity in sorted(procedure.truths, key=lambda name: name != "reliability"):
        shares = results["rank"][quantity][~results["failed"]]
        yield {
            "design": case["study"],
            "quantity": "R" if quantity == "reliability" else quantity,
            "mean_rank": shares.mean(),
            "lowest": (shares < 0.05).mean(),
            "highest": (shares > 0.95).mean(),
            "p": uniformity(shares, case["draws"]),
            "replications": len(results["failed"]),
            "failed": int(results["failed"].sum()),
        }


def render_coverage(
    *, simulated: list[Path], level: float, table: list[Path], stored: Path
) -> None:
    """The step for config/studies/default_prior.yaml."""
    finished = studies.load(simulated)
    measures = ("truth", "bias", "coverage", "coverage_se", "mean_length", "lower_coverage")
    Table.of(
        (
            {"design": case["study"], "n": sizes_of(case)["strength"], "kind": row["kind"]}
            | {name: row[name] for name in (*measures, "replications", "failed")}
            for case, procedure, results in finished
            for row in summarise(procedure, results)
            if row["quantity"] == "reliability"
        ),
        caption=f"How often {100 * level:g}% credible intervals hold R, under the default prior",
        headers={
            "truth": "R",
            "coverage_se": "SE",
            "lower_coverage": "one-sided",
            "replications": "N",
        },
        note=(
            "The bias is that of the posterior mean, and SE is the coverage's Monte Carlo error. "
            "A replication that failed is a miss."
        ),
    ).write(table)
    stored_table(finished).write([stored])
