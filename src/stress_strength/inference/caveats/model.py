"""Say when the data speak against the model: by the sign of their dependence, or by a rival."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from stress_strength.copulas import Copula, Independence, sign_advice
from stress_strength.data.requirements import exact_pairs
from stress_strength.errors import Caveat, InputError
from stress_strength.inference.averaging.candidates import COPULAS, MARGINS, Candidates
from stress_strength.inference.averaging.screening import in_words, screen
from stress_strength.inference.estimators.minima import MinimaSearch
from stress_strength.inference.intervals.identifiability import undetermined
from stress_strength.inference.problem import Problem
from stress_strength.inference.solution import Solution
from stress_strength.models.likelihood import Likelihood
from stress_strength.models.model import COPULA, Model
from stress_strength.models.pair import PAIR
from stress_strength.numerics.ranks import kendall_tau
from stress_strength.text.options import either, option
from stress_strength.text.progress import working

# In AIC. A model this far behind has under a hundredth of the other's weight.
_CLEARLY = 10
# A misfit that matters shows in this many units, and more would cost more than the fit itself.
_MOST_UNITS = 2000


def about_the_copula(problem: Problem, solution: Solution) -> Iterator[Caveat]:
    """Advice is due only if the family has one sign, and so only then is τ computed."""
    estimator = solution.estimator
    if isinstance(estimator, MinimaSearch):
        text = "Minima say enough about R, but little about the copula and the separate elements."
        if estimator.is_symmetric:
            text += " The stronger one is listed first."
        yield Caveat("minima-only", text)
        return
    family = estimator.model.parts[COPULA].family
    if not family.parameters or min(family.tau_range()[1], -family.tau_range()[0]) >= 0.01:
        return
    try:
        tau = float(kendall_tau(*exact_pairs(problem.data))[0])
    except InputError:
        return
    if advice := sign_advice(family, tau):
        yield Caveat("wrong-sign", advice)


def about_unused_copulas(problem: Problem, chosen: Iterable[type[Copula]]) -> Iterator[Caveat]:
    """A copula that the user chose is not dropped in silence."""
    names = [family.name for family in chosen if family is not Independence]
    if names and not problem.has_copula:
        which = f"the {names[0]} copula was" if len(names) == 1 else "the copulas were"
        why = "Plain components have no" if problem.s_of_k else "Only pairs can show"
        yield Caveat("copula-not-used", f"{why} dependence, so {which} not used.")


def about_rivals(problem: Problem, solution: Solution) -> Iterator[Caveat]:
    """Whether one of the candidates of `analyse` fits clearly better than a fit by likelihood.

    Minima say so little of the copula that only margins are tried for them.
    """
    estimator, sample, point = solution
    if not estimator.by_likelihood:
        return
    model, part = estimator.model, ""
    if (units := len(sample.counts)) > 2 * _MOST_UNITS:
        # At random, since rows that are evenly spaced could follow a cycle in the data.
        chosen = np.random.default_rng(0).permutation(units) < _MOST_UNITS
        sample, part = sample.reweighted(chosen[None] * 1.0), f" on {_MOST_UNITS:,} of the rows"
    with np.errstate(all="ignore"), working("Trying other models"):
        own = 2 * len(model.estimated) - 2 * Likelihood(model, sample).of_the_values(point)[0]
        strengths, stresses = ([model.known[p]] if p in model.known else MARGINS for p in PAIR)
        copulas = COPULAS[:1] if problem.minima_only else COPULAS
        candidates = Candidates.of(sample, strengths, stresses, copulas, problem.s_of_k)
        screened, _ = screen(candidates, sample)
    best = min(screened, key=lambda each: each.aic[0], default=None)
    if best is not None and (gain := own - best.aic[0]) > _CLEARLY:
        analyse = either(command="'stress-strength analyse'", python="analyse()")
        yield Caveat(
            "better-model",
            f"Another model fits clearly better: {in_words(best.model)} (its AIC is lower by "
            f"{gain:,.0f}{part}). An interval holds only under its own model, so use {analyse}, "
            "which does not need the model to be known.",
        )


def about_undetermined(solution: Solution) -> Iterator[Caveat]:
    model = solution.estimator.model
    flat = undetermined(model, solution.sample)[: len(model.names)]
    if names := np.compress(flat, model.names).tolist():
        which = ", ".join(names)
        rest = (
            "R and the other estimates stand" if model.rules else "The fitted distribution stands"
        )
        yield Caveat(
            "undetermined",
            f"Data of this form cannot determine {which} under this model: other values give "
            f"exactly the same likelihood. So those shown are arbitrary, and have no intervals. "
            f"{rest}.",
            which,
        )


def about_shared_shapes(models: Sequence[Model]) -> Iterator[Caveat]:
    """In a ranking of systems, only the Weibull margins have a shape in common."""
    if len({model.stress_shares for model in models if model.is_system}) > 1:
        own = option("separate_shape", True)
        yield Caveat(
            "some-share-a-shape",
            "In the model whose margins are all Weibull, the strength and the stress share their "
            f"shape, and in the other models they do not. To compare like with like, use {own}.",
        )
