"""The verdict on a required reliability, as values and in sentences."""

from dataclasses import dataclass, field
from math import isnan
from typing import Any

from stress_strength.errors import InputError
from stress_strength.families import Range
from stress_strength.studies.planning import CHANCE
from stress_strength.text.numbers import DOWN, number_text, probability_text
from stress_strength.text.options import named
from stress_strength.text.sentences import percent


@dataclass(frozen=True, repr=False)
class Requirement:
    """Whether the data show a required reliability. A result's `require` makes it.

    Attributes
    ----------
    reliability : float
        The R that is required.
    met : bool
        Whether the one-sided `lower_bound`, at the confidence `level`, is at least that.
    load_factor : float or None
        The greatest factor on the stresses at which the requirement is still shown.
    allowable_load : float or None
        That factor times a fixed load.
    units_needed : int or None
        The size at which a test like this one has an 80% chance of showing the requirement, if the
        fit is true. It is counted as `n` is, so unpaired samples add up.
    level, lower_bound : float
        The confidence, and the bound for R.
    notes : list of str
        Sentences on the load and the size, which also say why either is None.

    Examples
    --------
    >>> from stress_strength import analyse
    >>> verdict = analyse([">450"] * 59, known_stress=450).require(0.999)
    >>> verdict.met, round(verdict.lower_bound, 4), verdict.units_needed
    (False, 0.9505, 2995)
    """

    reliability: float
    met: bool
    load_factor: float | None
    allowable_load: float | None
    units_needed: int | None
    level: float
    lower_bound: float
    _why_no_factor: str = field(compare=False)
    _about_the_size: str = field(compare=False)

    def __bool__(self) -> bool:
        return self.met

    @property
    def notes(self) -> list[str]:
        """Sentences on the load and the size."""
        return [self._about_the_load(), self._about_the_units()]

    def to_dict(self) -> dict[str, Any]:
        """The `requirement` of the command line's JSON.

        Returns
        -------
        dict
        """
        keys = "reliability", "met", "load_factor", "allowable_load", "units_needed", "notes"
        return {key: getattr(self, key) for key in keys}

    def __repr__(self) -> str:
        return "\n".join([verdict(self), at_least(self.lower_bound, self.level, self), *self.notes])

    def _about_the_load(self) -> str:
        if self.load_factor is None:
            return f"No allowable load is given: {self._why_no_factor}."
        shown = f"The requirement {'is' if self.met else 'would be'} shown"
        factor = number_text(self.load_factor, 4, DOWN)
        if self.allowable_load is None:
            return f"{shown} up to {factor} times these stresses."
        load = number_text(self.allowable_load, 6, DOWN)
        return f"{shown} up to a load of {load}, which is {factor} times this one."

    def _about_the_units(self) -> str:
        if self.units_needed is None:
            return f"No size of test is given: {self._about_the_size}."
        return (
            f"If the estimate is true, a test like this one needs {self.units_needed:,} units for "
            f"an {percent(CHANCE)} chance of showing it; {self._about_the_size}."
        )


def checked_requirement(reliability: Any) -> float:
    required = Range(0, 1).check(f"the required reliability ({named('require')})", reliability)
    if required.ndim:
        raise InputError(f"the required reliability must be one number; got {reliability!r}")
    return float(required)


def verdict(requirement: Requirement) -> str:
    outcome = "shown" if requirement.met else "NOT shown"
    return f"The requirement that R is at least {requirement.reliability!r} is {outcome}."


def at_least(bound: float | None, level: float, requirement: Requirement | None = None) -> str:
    """The bound, with enough digits to be seen to meet a requirement that it does meet."""
    if bound is None or isnan(bound):
        return "There is no lower bound for R: see the warnings."
    digits = max(4, len(repr(requirement.reliability)) - 2 if requirement else 0)
    text = probability_text(bound, min(digits, 15), DOWN)
    return f"With {percent(level)} confidence, R is at least {text}."
