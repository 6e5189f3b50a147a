"""Printed numbers that no data could give. These tests read the documents alone.

Each contradiction is charged to one cell. A test is passed over if it would lean on a cell that an
earlier test has charged, so that one slip is not counted twice.
report/templates/text/rules.md puts the tests into words.
"""

from collections.abc import Callable
from typing import NamedTuple

from stress_strength.replication.audit import places
from stress_strength.replication.audit.published import Key, Published


class Fault(NamedTuple):
    """What is wrong with a cell, and the other cells that show it."""

    reason: str
    witnesses: tuple[Key, ...] = ()


class Check(NamedTuple):
    name: str
    finding: str
    test: Callable[[Key, Published], Fault | None]


class Contradiction(NamedTuple):
    check: Check
    reason: str


def _outside_unit_interval(key: Key, published: Published) -> Fault | None:
    is_bound = places.part_of_interval(key) in ("lower", "upper")
    is_value = not places.part_of_interval(key) and key.row != "ER"
    if not (places.is_probability(key) and (is_bound or is_value)):
        return None
    if 0 <= published[key].value <= 1:
        return None
    if places.is_asymptotic(key):
        lower, upper = (published[bound].value for bound in places.bounds_of(key))
        if lower <= 1 and upper >= 0:
            return None
    return Fault("a probability lies between 0 and 1")


def _more_demanding_yet_safer(key: Key, published: Published) -> Fault | None:
    # The means in Tables 1–4 are exempt: they may come from separate samples for k = 3 and k = 4.
    if (key.item, key.column) != ("true_reliability", "R24"):
        return None
    easier = key._replace(column="R13")
    if published[key].value <= published[easier].value:
        return None
    return Fault(f"R(2,4) cannot exceed R(1,3), printed as {published[easier].text}", (easier,))


def _length_is_not_the_difference(key: Key, published: Published) -> Fault | None:
    if not places.is_length(key):
        return None
    lower, upper = places.bounds_of(key)
    length, difference = published[key], published[upper].value - published[lower].value
    # Each of the three numbers is rounded by up to half a unit.
    if abs(length.value - difference) <= 1.5 * length.unit:
        return None
    return Fault(f"its bounds are {difference:.{length.decimals}f} apart", (lower, upper))


def _bound_beyond_its_estimate(key: Key, published: Published) -> Fault | None:
    side = {"lower": 1, "upper": -1}.get(places.part_of_interval(key) or "")
    if not (side and places.is_asymptotic(key)):
        return None
    estimate = places.likelihood_estimate_of(key)
    if side * (published[key].value - published[estimate].value) <= 0:
        return None
    return Fault(f"the interval must hold its estimate, {published[estimate].text}", (estimate,))


def _risk_out_of_reach(key: Key, published: Published) -> Fault | None:
    if key.row != "ER" or key.column.endswith("_ignored"):  # No true value is printed for R̃.
        return None
    estimate = places.likelihood_estimate_of(key)
    mean, risk, witnesses = published[estimate].value, published[key], [estimate]
    most = float("inf")
    if places.is_probability(key):
        witnesses.append(places.true_reliability_of(key.item, key.column))
        truth = published[witnesses[-1]].value
        most = mean * (1 - mean) + (mean - truth) ** 2  # if every estimate were 0 or 1
    elif key.item == "table5":
        truth = float(key.column.removeprefix("theta_"))
    else:
        truth = places.true_parameters(key.item)[key.column]
    least, slack = (mean - truth) ** 2, 2 * risk.unit
    if risk.value < least - slack:
        return Fault(f"the squared bias alone is {least:.4f}", tuple(witnesses))
    if risk.value > most + slack:
        reason = f"probabilities with this mean have a mean square error of at most {most:.4f}"
        return Fault(reason, tuple(witnesses))
    return None


CHECKS = (
    Check("Range", "C7", _outside_unit_interval),
    Check("Nesting", "C1", _more_demanding_yet_safer),
    Check("Length", "C7", _length_is_not_the_difference),
    Check("Centre", "C7", _bound_beyond_its_estimate),
    Check("Risk", "C7", _risk_out_of_reach),
)


def contradictions(published: Published) -> dict[Key, Contradiction]:
    charged: dict[Key, Contradiction] = {}
    for check in CHECKS:
        for key in published:
            fault = check.test(key, published)
            if fault and charged.keys().isdisjoint([key, *fault.witnesses]):
                charged[key] = Contradiction(check, fault.reason)
    return charged
