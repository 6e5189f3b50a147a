"""The rule that chooses between the answer from the data alone and that from the models."""

from collections.abc import Iterator, Sequence

from stress_strength.errors import Caveat
from stress_strength.inference.model_free import Outcomes, describe
from stress_strength.inference.problem import Problem
from stress_strength.text.numbers import DOWN, failure_text, probability_text, range_text
from stress_strength.text.sentences import percent

# A wrong model does most harm where failures are few, so the switch comes early.
ENOUGH_FAILURES = 3
# Open outcomes count as failures in the headline, so they may add only this share to the sure ones.
_MOST_OPEN = 0.25


def speak_for_themselves(counted: Outcomes, modelled: float) -> bool:
    """Whether the data show enough failures, or more than the models' R can account for.

    Where most units fail, it is those that held which count. Outcomes that censoring leaves open
    must be few beside those, unless the data refute the models however the open ones ended.
    """
    least, most = counted.least.value, counted.most.value
    more_than_modelled = modelled > most if least + most > 1 else modelled < least
    few_are_open = (most - least) * counted.least.units <= counted.rarer * _MOST_OPEN + 1e-9
    enough = counted.rarer > ENOUGH_FAILURES - 1e-9 and few_are_open
    return enough or (more_than_modelled and counted.conflicts_with(modelled))


def about_conflict(counted: Outcomes | None, modelled: float) -> Caveat | None:
    if counted is None or not counted.conflicts_with(modelled):
        return None
    interval = range_text([counted.bound(0.025), counted.bound(0.975)], 4)
    return Caveat(
        "conflict",
        f"The two answers conflict: the models' R of {probability_text(modelled, 4)} lies outside "
        f"the 95% interval from the data alone, {interval}. Probably no candidate model describes "
        "the tails; look for outliers or a mixed population.",
    )


def disagreement(failures: Sequence[float]) -> str:
    """How far apart the plausible models' probabilities of failure are."""
    least, most = failure_text(min(failures), 2), failure_text(max(failures), 2)
    if len(failures) == 1:
        return f"Only one candidate model is plausible, and its 1 - R is {least}."
    return f"Under the {len(failures)} plausible models, 1 - R runs from {least} to {most}."


def why_this_headline(
    problem: Problem, basis: str, failures: Sequence[float], level: float
) -> Iterator[str]:
    """What each answer rests on, and why the headline is the one that it is."""
    counted, why = problem.outcomes, "the data alone give no estimate"
    if problem.data.truncated:
        yield "The units below their entries were not seen, so the data alone give no answer."
    elif counted is None:
        yield "Censoring hides every outcome, so there is no answer from the data alone."
    else:
        yield describe(counted, problem.data)
        rare = "failures" if counted.least.value >= 0.5 else "successes"
        if basis == "data":
            shown = f"enough {rare} to speak for themselves (at least {ENOUGH_FAILURES})"
            if counted.rarer <= ENOUGH_FAILURES - 1e-9:
                shown = f"more {rare} than the models can account for"
            yield f"The headline is from the data alone, because they show {shown}."
            if not counted.decided:
                yield "It counts each open outcome as a failure."
            return
        if counted.decided:
            how = ", counted on the smaller sample" if problem.data.layout == "unpaired" else ""
            why = (
                f"the data show too few {rare} to speak for themselves "
                f"(fewer than {ENOUGH_FAILURES}{how})"
            )
    yield (
        f"The headline is from the models, because {why}. So R rests on tails that the sample "
        "has not seen, and can be wrong beyond its interval if no candidate has the true ones."
    )
    yield disagreement(failures)
    if counted is not None:
        bound = probability_text(counted.bound(min(1 - level, 0.5 - 1e-12)), 4, DOWN)
        yield f"With no model at all, R is at least {bound}, with {percent(level)} confidence."
