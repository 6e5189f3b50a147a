"""The replications of the study. Every kind of interval is found on the same samples."""

from functools import partial
from typing import Any

import numpy as np

from stress_strength.inference.intervals.kinds import recommended
from stress_strength.models.pair import Pair, pair_model
from stress_strength.models.system import system_model
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.streams import Stream
from stress_strength.replication.data_forms.designs import DESIGNS
from stress_strength.studies.run import Study

KINDS = ("logit", "logit-t", "logit-jackknife")


def study_of(world: str, seed: int) -> Study:
    """With the estimator that a user gets by default."""
    _, truth, plan, common_shape = DESIGNS[world]
    families: Any
    if isinstance(truth, Pair):
        is_measured = any("stress" in series.variables for series in plan.series)
        stress = type(truth.stress) if is_measured else truth.stress
        families = type(truth.strength), stress, type(truth.copula)
        model, method = partial(pair_model, families, common_shape=common_shape), "mle"
    else:
        families = type(truth.first), type(truth.stress), type(truth.copula)
        model, method = partial(system_model, families, s=truth.s, k=truth.k), "joint"
    return Study(truth, plan, Stream(seed, world), model, method)


def default_kind(study: Study) -> str:
    kind = recommended(study.estimator, study.example)
    assert kind, "every design is fitted by likelihood"
    return kind


def simulate(_: object, replications: range, *, seed: int, level: float) -> dict[str, Array]:
    """These replications of every design, with the designs along the second axis."""
    found = [_of_one(study_of(world, seed), replications, level) for world in DESIGNS]
    return {key: np.stack([each[key] for each in found], axis=1) for key in found[0]}


def _of_one(study: Study, replications: range, level: float) -> dict[str, Array]:
    """R's intervals, the default's one-sided bound, and which fits failed."""
    default = default_kind(study)
    kinds = list(dict.fromkeys([*KINDS, default]))
    found = study.run(replications.start, replications.stop, kinds, 0, level, [default])
    bounds = {kind: found[kind][:, -1] for kind in KINDS} | {"default": found[default][:, -1]}
    return bounds | {"lower": found[f"{default} lower"][:, -1], "failed": found["failed"]}
