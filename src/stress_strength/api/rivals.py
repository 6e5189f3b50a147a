"""Say when one of the candidates of `analyse` fits a sample clearly better than a given model."""

from collections.abc import Iterator

import numpy as np

from stress_strength.api.fit import DependentFit
from stress_strength.inference.averaging.candidates import COPULAS, MARGINS, Candidates
from stress_strength.inference.averaging.screening import in_words, screen
from stress_strength.models.likelihood import Likelihood
from stress_strength.models.sample import MINIMUM

# In AIC. A model this far behind has under a hundredth of the other's weight.
_CLEARLY = 10
# A misfit that matters shows in this many units, and more would cost more than the fit itself.
_MOST_UNITS = 2000


def about_rivals(fit: DependentFit) -> Iterator[str]:
    """For a fit by likelihood. Minima say so little of the copula that only margins are tried."""
    (_, sample, point), model, part = fit._solution, fit._model, ""
    if (units := len(sample.counts)) > 2 * _MOST_UNITS:
        # At random, since rows that are evenly spaced could follow a cycle in the data.
        chosen = np.random.default_rng(0).permutation(units) < _MOST_UNITS
        sample, part = sample.reweighted(chosen[None] * 1.0), f" on {_MOST_UNITS:,} of the rows"
    with np.errstate(all="ignore"):
        own = 2 * len(model.estimated) - 2 * Likelihood(model, sample).of_the_values(point)[0]
        stresses = list(model.known.values()) or MARGINS
        copulas = COPULAS[:1] if MINIMUM in sample.variables else COPULAS
        screened, _ = screen(Candidates.of(sample, MARGINS, stresses, copulas, fit._s_of_k), sample)
    best = min(screened, key=lambda each: each.aic[0], default=None)
    if best is not None and (gain := own - best.aic[0]) > _CLEARLY:
        yield (
            f"Another model fits clearly better: {in_words(best.model)} (its AIC is lower by "
            f"{gain:,.0f}{part}). An interval holds only under its own model, so use "
            "'stress-strength analyse', which does not need the model to be known."
        )
