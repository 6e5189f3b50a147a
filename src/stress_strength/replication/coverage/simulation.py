"""The replications of the coverage study. All kinds and estimators share a design's samples."""

from typing import Any

import numpy as np

from stress_strength.copulas import Clayton
from stress_strength.inference.estimators.choose import METHODS
from stress_strength.inference.intervals import bootstrap
from stress_strength.inference.intervals.kinds import kinds_from
from stress_strength.margins import ModifiedWeibull
from stress_strength.models.pair import Pair
from stress_strength.numerics.arrays import Array, spans
from stress_strength.numerics.streams import Stream
from stress_strength.replication.cai import simulation as cai
from stress_strength.replication.cai.designs import Design
from stress_strength.replication.coverage.designs import model_of
from stress_strength.replication.kizilaslan.block_diagonal import block_diagonal_bounds
from stress_strength.studies.run import Study, pair_study

# The logit kinds that need no resampling or refitting: the rule of choice picks one of them.
CANDIDATES = ("logit", "logit-t", "logit-jackknife")


def study_of(design: Design, seed: int, **options: Any) -> Study:
    if model_of(design) == "system":
        return cai.study_of(design, seed, minima_only=not design.get("both_elements"), **options)
    strength, stress = (ModifiedWeibull(*design[part]) for part in ("strength", "stress"))
    truth, n = Pair(strength, stress, Clayton(design["theta"])), design["n"]
    stream = Stream(seed, f"pair ({design['name']}), n={n}")
    return pair_study(truth, n, stream, (ModifiedWeibull, ModifiedWeibull, Clayton), **options)


def instant(design: Design, replications: range, *, seed: int, level: float) -> dict[str, Array]:
    """Every kind that follows from one fit, and the recommended kind's one-sided bound."""
    study = study_of(design, seed)
    kinds, one_sided = ["wald", "log", *CANDIDATES], [cai.default_kind(study)]
    return study.run(replications.start, replications.stop, kinds, 0, level, one_sided)


def resampled(
    design: Design, replications: range, *, seed: int, level: float, resamples: int
) -> dict[str, Array]:
    study = study_of(design, seed)
    return study.run(
        replications.start, replications.stop, kinds_from("bootstrap"), resamples, level
    )


def profile(design: Design, replications: range, *, seed: int, level: float) -> dict[str, Array]:
    """A pair's default fit is not a maximum of the likelihood, so its joint fit is profiled."""
    options = {"method": "joint"} if model_of(design) == "pair" else {}
    study = study_of(design, seed, **options)
    return study.run(replications.start, replications.stop, ["profile"], level=level)


def block_diagonal(
    design: Design, replications: range, *, seed: int, level: float
) -> dict[str, Array]:
    """The vignette's asymptotic interval (K4)."""
    study = study_of(design, seed)
    ends = np.full((len(replications), len(study.model.ranges), 2), np.nan)
    failed = np.empty(len(replications), bool)
    for block in spans(len(replications), bootstrap.batch_rows(study.example)):
        sample = study.samples(replications[block].start, replications[block].stop)
        found = study.estimator.fit(sample)
        failed[block], fitted = ~found.converged, np.flatnonzero(found.converged)
        if fitted.size:
            ends[block.start + fitted] = block_diagonal_bounds(
                study.estimator, sample.take(fitted), found.point[fitted], level
            )
    return {"block-diagonal": ends, "failed": failed}


def estimators(design: Design, replications: range, *, seed: int) -> dict[str, Array]:
    """A pair's R̂ by each method; NaN where the fit failed."""
    studies = {method: study_of(design, seed, method=method) for method in METHODS}
    return {
        method: study.run(replications.start, replications.stop)["estimate"][:, -1]
        for method, study in studies.items()
    }
