"""The replications behind Tables 1–5 and Figure 1.

A design's samples depend on the seed and the design alone. So every function here, and the
coverage study, sees the same replication i.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from stress_strength.copulas import Clayton
from stress_strength.inference.estimators.clayton_minima import ClaytonMinima
from stress_strength.inference.estimators.minima import MinimaSearch
from stress_strength.inference.intervals import bootstrap
from stress_strength.inference.intervals.kinds import kinds_from, recommended
from stress_strength.margins import Weibull
from stress_strength.models.system import System
from stress_strength.numerics.arrays import Array, spans
from stress_strength.numerics.quadrature import QUICK
from stress_strength.numerics.streams import Stream
from stress_strength.replication.cai.designs import Design, labels
from stress_strength.studies.run import Study, system_study

FAMILIES = (Weibull, Weibull, Clayton)
# The paper's tables need only "wald" and "bias-corrected". The others come from the same
# information and the same draws, and spare the coverage study fitting these samples again.
ASYMPTOTIC = ("wald", "log", "logit", "logit-t")
WITH_THE_BOOTSTRAP = ("logit-jackknife", *kinds_from("bootstrap"))


def true_system(margins: Sequence[float], theta: float, s: int, k: int) -> System:
    *rates, alpha = margins
    first, second, stress = (Weibull(rate, alpha) for rate in rates)
    return System(first, second, stress, Clayton(theta), s, k)


def truth_of(design: Design) -> System:
    return true_system(design["margins"], design["theta"], design["s"], design["k"])


def study_of(design: Design, seed: int, **options: Any) -> Study:
    name = "system ({parameters}), n={n}, {s} of {k}".format(**labels(design))
    return system_study(truth_of(design), design["n"], Stream(seed, name), FAMILIES, **options)


def default_kind(study: Study) -> str:
    kind = recommended(study.estimator, study.example)
    assert kind is not None, "only a likelihood fit has a default interval"
    return kind


def estimate(design: Design, replications: range, *, seed: int) -> dict[str, Array]:
    """The parameters and R alone, for Table 5 and Figure 1."""
    return study_of(design, seed).run(replications.start, replications.stop)


def estimate_with_intervals(
    design: Design, replications: range, *, seed: int, level: float
) -> dict[str, Array]:
    """The parameters, R and R̃ with their asymptotic intervals, and R `refitted` at θ = 0."""
    study = study_of(design, seed, also_ignored=True)
    first, last, one_sided = replications.start, replications.stop, [default_kind(study)]
    found = study.run(first, last, ASYMPTOTIC, level=level, lower_bounds=one_sided)
    blocks = spans(len(replications), bootstrap.batch_rows(study.example))
    refitted = [refit_as_independent(study, replications[block]) for block in blocks]
    return found | {"refitted": np.concatenate(refitted)}


def resample(
    design: Design, replications: range, *, seed: int, level: float, resamples: int
) -> dict[str, Array]:
    """The bootstrap intervals of section 5.2."""
    study = study_of(design, seed, also_ignored=True)
    return study.run(replications.start, replications.stop, WITH_THE_BOOTSTRAP, resamples, level)


def refit_as_independent(study: Study, replications: range) -> Array:
    """R as someone who takes the elements as independent would estimate it (C3)."""
    sample = study.samples(replications.start, replications.stop)
    found = MinimaSearch(study.model).as_one_element(sample, sample)
    ignored = study.model.rules["reliability_ignored"]
    joint = study.model.at(ClaytonMinima.at_independence(found).point)
    return np.where(found.converged, ignored(joint).integrate(len(sample), QUICK).value, np.nan)
