"""How far a printed number may lie from the rebuilt one, and still agree with it.

Each tolerance follows from how the number was computed. None is fitted to the outcome.
report/templates/text/rules.md puts them into words.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

from stress_strength.replication.audit.places import bounds_of, is_length, is_probability
from stress_strength.replication.audit.published import Key, Printed

# A search that stops 1e-5 short in log L leaves a parameter √2e-5 ≈ 0.5% of its standard error
# away, and here standard errors reach the size of the estimates.
SEARCH_SHARE = 0.005
# Half the step of the difference gradient in R's `optim`, which blurs a value near zero.
SEARCH_FLOOR = 0.0005
# Among 900 sound simulated numbers, one would lie this far out in about one audit of twenty.
STANDARD_ERRORS = 4

PAPER_REPLICATIONS = 5000
HELP_PAGE_DRAWS = 50_000
# The paper does not say how many resamples its bootstrap has. This is the customary number.
ASSUMED_RESAMPLES = 1000

# Integrals, closed forms, and two-parameter fits by Newton's method, which the paper uses.
_EXACT_ITEMS = ("true_reliability", "diagnostics", "reference_values")


class Rebuilt(NamedTuple):
    """Our value. A simulated one has a standard error, from this many replications or draws."""

    value: float
    se: float | None = None
    replications: int | None = None


def tolerance(key: Key, printed: Printed, rebuilt: Mapping[Key, Rebuilt]) -> float:
    ours = rebuilt[key]
    if ours.se is not None:
        assert ours.replications is not None
        both = ours.se * math.sqrt(1 + ours.replications / _their_replications(key))
        return STANDARD_ERRORS * both + printed.unit / 2
    if key.item in _EXACT_ITEMS:
        return printed.unit
    parts = bounds_of(key) if is_length(key) else (key,)
    return sum(_of_search(part, rebuilt[part].value) for part in parts)


def _of_search(key: Key, value: float) -> float:
    size = min(abs(value), abs(1 - value)) if is_probability(key) else abs(value)
    return SEARCH_SHARE * size + SEARCH_FLOOR


def _their_replications(key: Key) -> int:
    other = {"reference_values": HELP_PAGE_DRAWS, "table6": ASSUMED_RESAMPLES}
    return other.get(key.item, PAPER_REPLICATIONS)
