"""What to say of a posterior: of its sampler, and of parameters that are still at their prior."""

from collections.abc import Iterator

import numpy as np

from stress_strength.errors import Caveat
from stress_strength.inference.posterior.target import Target
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.importance import Resampled
from stress_strength.text.options import option

# With this many, a 95% bound is exceeded with a posterior probability of 95% ± 1.1%.
FEWEST_EFFECTIVE = 400
# In nats. The data give this much if they move the posterior by 0.55 of the prior's standard
# deviation, or narrow it to 0.65 of that.
_LEAST_LEARNT = 0.15


def about_a_posterior(target: Target, sampled: Resampled, values: Array) -> Iterator[Caveat]:
    """`values` are the draws of the model's quantities, as (draws, quantities)."""
    if not sampled.converged:
        yield Caveat(
            "not-converged",
            "The sampler has not converged: a few of its points carry much of the weight, so part "
            "of the posterior may be missing. Do not rely on these results. Try narrower priors or "
            "a simpler model, and compare two seeds.",
        )
    if sampled.effective_size < FEWEST_EFFECTIVE:
        advice = f"; use {option('draws', 4000)}" if sampled.converged else ""
        yield Caveat(
            "low-effective-size",
            f"The posterior's {len(values):,} draws are worth only {sampled.effective_size:.0f} "
            f"independent ones, which is too few for a stable interval{advice}.",
        )
    if target.model.rules and (lost := np.isnan(values[:, -1]).sum()):
        yield Caveat(
            "no-reliability",
            f"R cannot be computed at {lost:,} of the {len(values):,} draws, since a family's "
            "formulas give no number there. Narrower priors may keep the draws away from them.",
        )
    with np.errstate(all="ignore"):
        scores = target.normal_scores(sampled.points)[sampled.order]
        # The Kullback–Leibler divergence from the prior, if the posterior's scores are normal too.
        learnt = ((scores**2).mean(axis=0) - 1) / 2 - np.log(scores.std(axis=0))
    for name in np.compress(learnt < _LEAST_LEARNT, target.model.estimated).tolist():
        yield Caveat(
            "prior-dominates",
            f"The posterior of {name} is little more than its prior, since the data add little to "
            "it. Try another prior, to see whether the answer depends on it.",
            name,
        )
