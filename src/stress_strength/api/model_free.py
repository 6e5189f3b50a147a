"""R from the data alone."""

from typing import Self

from stress_strength.api.requirement import Prospects, from_the_data
from stress_strength.api.results import Answer, Interval
from stress_strength.inference.model_free import Outcomes, describe
from stress_strength.inference.problem import Problem
from stress_strength.report.findings import Asked, Findings


class ModelFree(Answer):
    """The answer that assumes no distribution.

    It is the share of the pairs or systems that held or, for unpaired samples, the share of all
    pairings (the Mann–Whitney estimate). A tie counts as half.

    Attributes
    ----------
    reliability, failure_probability : float or None
        The shares that held and that failed. They are None if censoring leaves some outcomes open.
    bounds : Interval
        The shares if every open outcome failed, and if every one held.
    description : str
        What was counted, in sentences.
    """

    def __init__(self, counted: Outcomes, problem: Problem) -> None:
        self._outcomes, self._problem = counted, problem
        self.bounds = Interval(counted.least.value, counted.most.value)
        self.reliability = self.bounds.lower if counted.decided else None
        self.failure_probability = 1 - self.bounds.lower if counted.decided else None
        self.description = describe(counted, problem.data)
        self.warnings = tuple(problem.data.warnings)

    @classmethod
    def _of(cls, problem: Problem) -> Self | None:
        return None if problem.outcomes is None else cls(problem.outcomes, problem)

    def _bound(self, tail: float) -> float:
        return self._outcomes.bound(tail)

    def _prospects(self) -> Prospects:
        return from_the_data(self._problem)

    def _findings(self, asked: Asked) -> Findings:
        asked.refuse_resampling()
        return Findings(
            self._problem,
            asked,
            answers={"data": self._answer(asked.level)},
            basis="data",
            reasons=[self.description],
            warnings=self.warnings,
        )
