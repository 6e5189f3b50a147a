"""A printed conclusion as a set of single comparisons, and the verdict that they add up to."""

import math
from collections import Counter
from typing import NamedTuple

from scipy.special import ndtri

TEST_LEVEL = 0.05


class Case(NamedTuple):
    """`margin` is positive where the conclusion is right. `figure` is what a reader is shown.

    `quantity` is a symbol, such as "θ". `measure` tells like cases apart, as "ER" and "ACI" do.
    """

    quantity: str
    margin: float
    se: float
    figure: float
    measure: str = ""


class Conclusion(NamedTuple):
    """A claim about all of its comparisons, unless it is `about_most_cases`."""

    comparisons: list[Case]
    about_most_cases: bool = False

    @property
    def _limit(self) -> float:
        """In standard errors, by Bonferroni's rule."""
        return float(ndtri(1 - TEST_LEVEL / 2 / len(self.comparisons)))

    def vote(self, comparison: Case) -> str:
        """It is "open" if Monte Carlo error could account for it, else "for" or "against"."""
        if not abs(comparison.margin) > self._limit * comparison.se:
            return "open"
        return "for" if comparison.margin > 0 else "against"

    def where(self, **labels: str) -> list[Case]:
        """The comparisons with this `quantity` or `measure`."""
        return [
            each
            for each in self.comparisons
            if all(getattr(each, name) == label for name, label in labels.items())
        ]

    def votes(self, **labels: str) -> Counter[str]:
        return Counter(map(self.vote, self.where(**labels)))

    @property
    def supported(self) -> list[bool]:
        """For each comparison, whether it speaks for the claim beyond Monte Carlo error."""
        return [self.vote(each) == "for" for each in self.comparisons]

    def figures(self, **labels: str) -> list[float]:
        return [each.figure for each in self.where(**labels)]

    def quantities(self, vote: str, *, always: bool = False, **labels: str) -> list[str]:
        """Those that have this vote in some comparison, or `always`."""
        among = dict.fromkeys(each.quantity for each in self.where(**labels))
        votes = {quantity: self.votes(quantity=quantity, **labels) for quantity in among}
        return [q for q, own in votes.items() if own[vote] >= (own.total() if always else 1)]

    @property
    def groups(self) -> list[dict[str, str]]:
        """The labels of each set of like comparisons."""
        pairs = dict.fromkeys((each.measure, each.quantity) for each in self.comparisons)
        return [{"measure": measure, "quantity": quantity} for measure, quantity in pairs]

    @property
    def fails_on_average(self) -> bool:
        """Whether some like comparisons contradict the claim together, even if none does alone.

        If it held in every design, the sum of their margins could not be negative.
        """
        groups = (self.where(**labels) for labels in self.groups)
        return any(
            sum(each.margin for each in group) < -self._limit * math.hypot(*(c.se for c in group))
            for group in groups
        )

    @property
    def outcome(self) -> str:
        votes, half = self.votes(), len(self.comparisons) / 2
        if self.about_most_cases:
            if votes["for"] > half:
                return "holds"
            return "does not hold" if votes["against"] >= half else "undecided"
        if votes["against"] or self.fails_on_average:
            return "does not hold" if votes["against"] >= votes["for"] else "holds in part"
        return "undecided" if votes["open"] else "holds"
