"""What every answer for R offers, whether it comes from the data alone or from many models."""

from abc import ABC, abstractmethod

from stress_strength.api.bounds import LEVEL, Interval
from stress_strength.api.summary import probability_text, range_text


class Answer(ABC):
    """An estimate of R with its confidence bounds."""

    reliability: float | None
    failure_probability: float | None

    @abstractmethod
    def _bound(self, tail: float) -> float:
        """The bound for R that has the probability `tail` below it."""

    def interval(self, level: float = 0.95) -> Interval:
        """A two-sided interval for R.

        Parameters
        ----------
        level : float
            The confidence, from 0.5 up to 1.

        Returns
        -------
        Interval
            Its `lower` and `upper` ends.
        """
        level = float(LEVEL.check("level", level))
        return Interval(self._bound((1 - level) / 2), self._bound((1 + level) / 2))

    def lower_bound(self, level: float = 0.95) -> float:
        """The value that R exceeds with the given confidence.

        Parameters
        ----------
        level : float
            The confidence, from 0.5 up to 1.

        Returns
        -------
        float
            The one-sided bound.
        """
        return self._bound(min(1 - float(LEVEL.check("level", level)), 0.5 - 1e-12))

    def _in_words(self, level: float = 0.95, digits: int = 4) -> str:
        interval = f"{100 * level:.10g}% interval {range_text(self.interval(level), digits)}"
        if self.reliability is None:
            return f"only bounds on R, {interval}"
        return f"R = {probability_text(self.reliability, digits)}, {interval}"

    def __repr__(self) -> str:
        return self._in_words()
