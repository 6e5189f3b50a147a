"""What a fit, a method or a test requires of the data, and the message when that is lacking."""

from dataclasses import replace

import numpy as np

from stress_strength.data.arguments import FEWEST_ROWS, check_varies, refuse
from stress_strength.data.dataset import Dataset, Variable
from stress_strength.data.samples import called, named_variables
from stress_strength.errors import InputError, NoSoundForm
from stress_strength.families import Range
from stress_strength.margins import Margin
from stress_strength.models.model import Model
from stress_strength.models.sample import MINIMUM
from stress_strength.models.system import ELEMENTS
from stress_strength.numerics.arrays import Array
from stress_strength.text.options import either, option
from stress_strength.text.sentences import counted

# What works on ranks or spacings repeats each row by its count, and so has a limit.
_MOST_REPEATED = 1_000_000
MOST_REDRAWN = 10_000
TESTS_OF_FIT = "the probability plot, and the AIC of other margins, which allow for both"
_TESTS_OF_DEPENDENCE = (
    "the likelihood: compare ranks copulas, independence among them, by AIC, and a fit under the "
    "gaussian copula has an interval for the correlation theta"
)


class TooLittleToFit(InputError):
    """The data are sound, but do not determine a model. They may still show who held."""


def require_exact(data: Dataset, what: str, instead: str, most: int = _MOST_REPEATED) -> None:
    """Refuse `what` on censored values, or on counts that add up to over `most`."""
    for part, variable in named_variables(data).items():
        name = called(part, variable)
        if variable.entry is not None:
            raise NoSoundForm(f"{what} does not allow for the entries of {name}. Use {instead}")
        if variable.censored:
            raise NoSoundForm(
                f"{what} has no sound form for censored values, and {name} has "
                f"{variable.censored:,}. Use {instead}"
            )
        if variable.size > most and not variable.is_plain:
            raise NoSoundForm(
                f"{what} takes each unit singly, and the counts of {name} add up to over "
                f"{most:,}. Use {instead}"
            )


def check_data(data: Dataset, strength: type[Margin], stress: type[Margin], method: str) -> None:
    """Refuse data to which these families cannot be fitted, whatever their parameters."""
    for part, variable in named_variables(data).items():
        family, name = stress if part == "stress" else strength, called(part, variable)
        support = family.fixed_support()
        for where, faulty in beyond_support(variable, support).items():
            fault = f"must be in {support} under a {family.name} margin, but is {where}"
            refuse(name, faulty, fault, "correct it, or use the normal margin")
        fewest = max(FEWEST_ROWS, len(family.parameters))
        if variable.size < fewest:
            raise TooLittleToFit(
                f"{name} has {variable.size} value(s); a fit needs at least {fewest}"
            )
        if variable.censored:
            _check_bounded(name, _opened(variable.unfolded(), support), family, part in ELEMENTS)
        else:
            check_varies(name, variable.lower, 1)
    groups = [v.group for v in data.variables.values() if v.group is not None]
    if (fewest := min((len(np.unique(g)) for g in groups), default=FEWEST_ROWS)) < FEWEST_ROWS:
        raise InputError(f"group has {fewest} different label(s); it needs {FEWEST_ROWS}")
    if method not in ("mle", "joint"):
        require_exact(data, f"the method {method}", "the method mle")


def beyond_support(variable: Variable, support: Range) -> dict[str, Array]:
    """The rows that cannot occur within `support`, under the words for where they lie.

    A censored row can occur if any part of its interval is inside.
    """
    possible = variable.exact & support.contains(variable.lower)
    below = (variable.upper <= support.lower) & ~possible
    above = (variable.lower >= support.upper) & ~possible
    above |= (variable.removed > 0) & (variable.last_seen >= support.upper)
    low, high = f"{support.lower:g} or less", f"{support.upper:g} or more"
    if support.includes_lower:
        low = f"below {support.lower:g}"
    if support.includes_upper:
        high = f"above {support.upper:g}"
    found = {
        "zero or negative" if low == "0 or less" else f"outside the support ({low})": below,
        f"outside the support ({high})": above,
    }
    return {where: rows for where, rows in found.items() if rows.any()}


def _opened(variable: Variable, support: Range) -> Variable:
    """An interval that reaches an end of the support says no more than one that is open there."""
    lower = np.where(~variable.exact & (variable.lower <= support.lower), -np.inf, variable.lower)
    upper = np.where(~variable.exact & (variable.upper >= support.upper), np.inf, variable.upper)
    return replace(variable, lower=lower, upper=upper)


def _check_bounded(name: str, variable: Variable, family: type[Margin], element: bool) -> None:
    if np.isinf(variable.upper).all():
        fault = (
            f"{name} has no failure: all {variable.size:,} values are right-censored, so they show "
            "only that the distribution lies higher, and none can be fitted. If they are not "
            f"censored, check the status that was read ({option('status', 'none')})"
        )
        if element:
            fault += f". R needs only the weaker element: add {option('minima_only', True)}"
        else:
            fault += (
                f". A Weibull of known shape ({either(command='--fix shape=', python='fix=')}) has "
                "lower bounds, alone or against a known stress"
            )
        raise TooLittleToFit(fault)
    if (variable.lower <= (0 if family.positive else -np.inf)).all():
        raise TooLittleToFit(
            f"all {variable.size:,} values of {name} are left-censored, so they show only that the "
            "distribution lies lower, and none can be fitted"
        )


def check_failures(data: Dataset, model: Model) -> None:
    """Refuse censored data that say too little for the parameters that `model` estimates."""
    for part, variable in named_variables(data).items():
        if not variable.censored:
            continue
        name, rows = called(part, variable), variable.unfolded()
        margins = model.joined if part == MINIMUM else (part,)
        others = {
            i for other in model.margins if other not in margins for i in model.columns[other]
        }
        needed = len({i for margin in margins for i in model.columns[margin]} - others)
        advice = (
            f"too few to fit {needed} parameters. Hold one with {option('fix')}, or take a margin "
            "with fewer"
        )
        if (failures := int(rows.count[np.isfinite(rows.upper)].sum())) < needed:
            raise TooLittleToFit(f"{name} has {counted(failures, 'failure')}, {advice}")
        if needed > 1 and rows.lower.max() <= rows.upper.min():
            raise TooLittleToFit(
                f"the values of {name} could all be {rows.lower.max():g}, so they show no spread, "
                f"and are {advice}"
            )
        if not rows.exact.any():
            edges = len(np.setdiff1d([rows.lower, rows.upper], [-np.inf, 0, np.inf]))
            if edges < needed:
                raise TooLittleToFit(
                    f"the intervals of {name} have {edges} different ends, {advice}"
                )
        if needed > 1 and not _shows_a_rise(rows, model.parts[margins[0]].family):
            raise TooLittleToFit(
                f"the values of {name} are known only to lie below or above a limit, and no more "
                "of them lie below the higher limits than below the lower ones. So their spread "
                f"has no estimate: test over a wider range, or hold it with {option('fix')}"
            )


def _shows_a_rise(rows: Variable, family: type[Margin]) -> bool:
    """Each unit tested once is a binary regression on the limit, whose slope must be positive."""
    support = family.fixed_support()
    below, closed = rows.lower <= support.lower, rows.upper < support.upper
    above = ~closed & ~below
    below &= closed
    if (closed & ~below).any() or not above.any():
        return True
    failed = np.average(family.coordinate(rows.upper[below]), weights=rows.count[below])
    return bool(
        failed > np.average(family.coordinate(rows.lower[above]), weights=rows.count[above])
    )


def exact_pairs(data: Dataset, what: str = "this") -> tuple[Array, Array]:
    """The values of the two variables that the copula ties, each as a batch of one."""
    if MINIMUM in data.variables:
        raise InputError("this needs both elements, x1 and x2; minima do not show their tie")
    if not shows_dependence(data):
        form = "systems of plain components" if data.layout == "system" else data.layout
        raise NoSoundForm(f"{what} needs pairs, and these data are {form}")
    first, second, *_ = data.weighted.values()
    tied = Dataset("paired", {"strength": first, "stress": second})
    require_exact(tied, what, _TESTS_OF_DEPENDENCE)
    x, y = (np.repeat(v.lower, v.count)[None] for v in (first, second))
    return x, y


def shows_dependence(data: Dataset) -> bool:
    return data.layout == "paired" or ELEMENTS[1] in data.variables


def refuse_a_constant(data: Dataset) -> None:
    """A strength or a stress that never varies is known, and there is an option that takes it."""
    for part, variable in data.variables.items():
        if variable.size > 1 and variable.exact.all() and not np.ptp(variable.lower):
            value = float(variable.lower[0])
            known = option(f"known_{part}", int(value) if value.is_integer() else value)
            raise InputError(
                f"{called(part, variable)} is constant ({value:g}), so it has no distribution to "
                f"fit. If it is known to be so, give {known} in its place"
            )
