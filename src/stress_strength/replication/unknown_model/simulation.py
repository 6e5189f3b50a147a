"""The study's replications. Every interval of a replication comes from the same sample."""

from functools import partial

import numpy as np
from scipy.special import expit

from stress_strength.copulas import Clayton, Independence
from stress_strength.inference.averaging.average import Average, fit_plausible
from stress_strength.inference.averaging.candidates import MARGINS, Candidates
from stress_strength.inference.averaging.headline import speak_for_themselves
from stress_strength.inference.averaging.screening import screen
from stress_strength.inference.intervals.kinds import recommended
from stress_strength.inference.model_free import count_outcomes
from stress_strength.margins import ModifiedWeibull, Weibull
from stress_strength.models.pair import pair_model
from stress_strength.models.system import system_model
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.streams import Stream
from stress_strength.replication.unknown_model.designs import Design
from stress_strength.replication.unknown_model.worlds import plan_of, truth_of
from stress_strength.studies.run import Study


def run(design: Design, replications: range, *, seed: int, level: float) -> dict[str, Array]:
    """Each interval as (rows, 2), with NaN where there is none, and what the rule saw."""
    truth, layout, count = truth_of(design), design["layout"], len(replications)
    known = truth.stress if layout == "known-stress" else None
    s_of_k = (design["s"], design["k"]) if layout == "system" else None
    if s_of_k:
        default = partial(system_model, (Weibull, Weibull, Clayton), s=s_of_k[0], k=s_of_k[1])
    else:
        copula = Clayton if layout == "paired" else Independence
        default = partial(pair_model, (ModifiedWeibull, known or ModifiedWeibull, copula))
    stream = Stream(seed, f"{design['world']}, n={design['n']}")
    study = Study(truth, plan_of(design), stream, default, "mle")
    sample = study.samples(replications.start, replications.stop)

    candidates = Candidates.of(study.example, stresses=[known] if known else MARGINS, s_of_k=s_of_k)
    average = Average.of(fit_plausible(screen(candidates, sample)[0], sample), sample)
    tails = (1 - level) / 2, (1 + level) / 2
    models, data = np.column_stack([average.bound(t) for t in tails]), np.full((count, 2), np.nan)
    by_data, conflict = np.zeros((2, count), bool)
    for number, modelled in enumerate(expit(average.estimate)):
        if (
            counted := count_outcomes(sample, {"stress": known} if known else None, s_of_k, number)
        ) is not None:
            data[number] = [counted.bound(tail) for tail in tails]
            by_data[number] = speak_for_themselves(counted, modelled)
            conflict[number] = counted.conflicts_with(modelled)

    kind = recommended(study.estimator, study.example)
    assert kind is not None
    fitted = study.run(replications.start, replications.stop, [kind], level=level)
    return {
        "truth": np.full(count, truth.reliability().value),
        "data": data,
        "models": models,
        "headline": np.where(by_data[:, None], data, models),
        "default": fitted[kind][:, -1],
        "by_data": by_data,
        "conflict": conflict,
    }
