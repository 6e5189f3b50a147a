"""A printed conclusion as a set of single comparisons, and the verdict that they add up to."""

from collections import Counter
from typing import NamedTuple

from scipy.special import ndtri

TEST_LEVEL = 0.05

RULE = (
    "Each conclusion is cut into comparisons. One counts for or against it only if Monte Carlo "
    f"error cannot account for it, at {TEST_LEVEL:.0%} over all that conclusion’s comparisons "
    "(Bonferroni). A conclusion holds if most are for it and none against; it does not hold if "
    "more are against it than for; it holds in part if some are against, but no more than for. A "
    "claim about most cases needs only the majority."
)


class Comparison(NamedTuple):
    """`margin` is positive where the conclusion is right. `figure` is what a reader is shown."""

    group: str
    margin: float
    se: float
    figure: float


class Conclusion(NamedTuple):
    """`short` is the claim in a few words, and `test` says how its comparisons are made."""

    name: str
    short: str
    claim: str
    test: str
    comparisons: list[Comparison]
    about_most_cases: bool = False

    def votes(self, group: str | None = None) -> Counter[str]:
        """How many comparisons are "for", "against" and "open"."""
        limit = ndtri(1 - TEST_LEVEL / 2 / len(self.comparisons))
        return Counter(
            ("for" if each.margin > 0 else "against")
            if abs(each.margin) > limit * each.se
            else "open"
            for each in self.comparisons
            if group in (None, each.group)
        )

    @property
    def groups(self) -> list[str]:
        return list(dict.fromkeys(each.group for each in self.comparisons))

    @property
    def outcome(self) -> str:
        votes, half = self.votes(), len(self.comparisons) / 2
        if votes["for"] > half and (self.about_most_cases or not votes["against"]):
            return "holds"
        if self.about_most_cases:
            return "does not hold" if votes["against"] >= half else "undecided"
        if votes["against"]:
            return "does not hold" if votes["against"] > votes["for"] else "holds in part"
        return "undecided"
