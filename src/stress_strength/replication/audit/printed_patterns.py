"""How the paper's printed numbers relate to each other. Nothing here uses a result of ours."""

import math
from itertools import product
from statistics import median
from typing import NamedTuple

from stress_strength.replication.audit import places
from stress_strength.replication.audit.published import (
    CAI,
    SIMULATION_TABLES,
    SYSTEM_PARAMETERS,
    Key,
    Published,
)
from stress_strength.replication.audit.tolerances import PAPER_REPLICATIONS, STANDARD_ERRORS
from stress_strength.replication.cai.designs import SIZES, TABLE5_SIZE


class TwoMeans(NamedTuple):
    """Two printed means that should estimate nearly the same thing."""

    first: Key
    second: Key
    standard_errors_apart: float

    @property
    def disagree(self) -> bool:
        return self.standard_errors_apart > STANDARD_ERRORS


def theta_in_two_tables(published: Published) -> list[TwoMeans]:
    """C8: the mean of θ̂ in Table 5, and in the one of Tables 1–4 that has the same design."""
    return [
        _two_means(
            published,
            Key(CAI, "table5", design, "MLE", f"theta_{theta}"),
            Key(CAI, table, f"n={TABLE5_SIZE}", "MLE", "theta"),
        )
        for table, (design, theta) in places.CAPTIONS.items()
    ]


def stress_rate_across_tables(published: Published) -> list[TwoMeans]:
    """C8: for each n, the lowest and highest mean of λ̂₃ in Tables 1–4, which share λ₃ and α."""
    found = []
    for n in SIZES:
        keys = [Key(CAI, table, f"n={n}", "MLE", "lambda3") for table in SIMULATION_TABLES]
        lowest, *_, highest = sorted(keys, key=lambda key: published[key].value)
        found.append(_two_means(published, lowest, highest))
    return found


def shrinkage(published: Published) -> float:
    """C4: the median ratio of a parameter's asymptotic length at the largest n and the smallest."""
    return median(
        published[Key(CAI, table, f"n={SIZES[-1]}", "ACI_Length", name)].value
        / published[Key(CAI, table, f"n={SIZES[0]}", "ACI_Length", name)].value
        for table, name in product(SIMULATION_TABLES, SYSTEM_PARAMETERS)
    )


def exceeds_easier_system(key: Key, published: Published) -> bool:
    """C1: whether this is a value of R(2,4) that is printed above its R(1,3)."""
    easier = key._replace(column="R13")
    return key.column == "R24" and published[key].value > published[easier].value


def centring(estimate: Key, published: Published) -> str:
    """C7: "wald" if an estimate is the mean of its asymptotic bounds, "log" if the geometric mean.

    It is "low" if their midpoint lies below it, as with neither kind, and otherwise "other".
    """
    bounds = places.bounds_of(estimate._replace(row="ACI_Length"))
    lower, upper = (published[bound].value for bound in bounds)
    value, slack = published[estimate].value, 2 * published[estimate].unit
    if abs((lower + upper) / 2 - value) <= slack:
        return "wald"
    if abs(math.sqrt(abs(lower * upper)) - value) <= slack:
        return "log"
    return "low" if (lower + upper) / 2 < value else "other"


def _two_means(published: Published, first: Key, second: Key) -> TwoMeans:
    # A risk is at least the variance, so this errs on the side of agreement.
    risks = sum(published[key._replace(row="ER")].value for key in (first, second))
    gap = abs(published[first].value - published[second].value)
    return TwoMeans(first, second, gap / math.sqrt(risks / PAPER_REPLICATIONS))
