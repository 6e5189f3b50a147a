"""Which finding a printed number belongs to.

Two questions are kept apart. `cause_of_difference` says why a number is not rebuilt, and names a
finding only if that finding's evidence covers the number. `doubt_about_method` says what is amiss
with the method behind it, however well it is rebuilt.
"""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from stress_strength.replication.audit import places, printed_patterns
from stress_strength.replication.audit.published import CAI, PAIR_COLUMNS, Key, Published
from stress_strength.replication.audit.tolerances import Rebuilt

UNEXPLAINED = "unexplained"

_HIDDEN_BY_MINIMA = ("lambda1", "lambda2", "theta")
_THETA_BY_METHOD = {"lse": "K1", "wlse": "K2", "mps": "K3"}
# A margin's fit reaches its own parameters, and θ and R, which are estimated after it.
_REACHED_BY_MARGIN = (PAIR_COLUMNS[:3] + PAIR_COLUMNS[6:], PAIR_COLUMNS[3:])


class Evidence(NamedTuple):
    """What the findings computed, where it decides which numbers they cover.

    `expected_lengths` has those of the paper's Wald intervals (C4). `short_fits` has the method and
    parameter of each bootstrap of the dams in which a fit must have missed its minimum (K5).
    """

    expected_lengths: Mapping[Key, float]
    short_fits: Collection[tuple[str, str]]


def cause_of_difference(
    key: Key, published: Published, rebuilt: Mapping[Key, Rebuilt], evidence: Evidence
) -> str:
    if key.document != CAI:
        return _cause_in_vignette(key, evidence)
    if key.item == "true_reliability":
        return "C1"
    if key.column.endswith("_ignored"):
        return "C3"
    if key.item == "diagnostics":
        return "C6" if (key.row, key.column) == ("T", "alpha") else UNEXPLAINED
    if places.is_asymptotic(key):
        return _cause_in_wald_interval(key, published, rebuilt, evidence)
    if places.part_of_interval(key):  # No finding has evidence on the paper's bootstrap.
        return UNEXPLAINED
    return _cause_in_estimate(key, published, rebuilt)


def doubt_about_method(key: Key) -> str:
    """A finding's label, or an empty string. Where several apply, the most specific one."""
    if key.document == CAI:
        if key.column == "p" and key.row != "Pearson":
            return "C6"
        return "C3" if key.column.endswith("_ignored") else ""
    if flaw := _flaw_in_theta(key):
        return flaw
    if places.is_asymptotic(key) and key.column in ("theta", "R"):
        return "K4"
    if places.is_about_dams(key) and places.part_of_interval(key):
        return "K5" if _has_replaced_draws(key) else "K6"
    return ""


def _cause_in_estimate(key: Key, published: Published, rebuilt: Mapping[Key, Rebuilt]) -> str:
    """For an estimate of Table 6, or a mean or risk of Tables 1–5."""
    if key.item == "table6":
        return "C2"
    twice = printed_patterns.theta_in_two_tables(published)
    twice += printed_patterns.stress_rate_across_tables(published)
    if any(key in (pair.first, pair.second) for pair in twice if pair.disagree):
        return "C8"
    if key.item == "table5" or key.column in _HIDDEN_BY_MINIMA:
        return "C5"
    is_too_high = key.row == "MLE" and published[key].value > rebuilt[key].value
    if is_too_high and printed_patterns.exceeds_easier_system(key, published):
        return "C1"
    return UNEXPLAINED


def _cause_in_wald_interval(
    key: Key, published: Published, rebuilt: Mapping[Key, Rebuilt], evidence: Evidence
) -> str:
    """A bound is its estimate plus or minus half the length, so either may account for its gap."""

    def gap(place: Key) -> float:
        return published[place].value - rebuilt[place].value

    length = places.same_interval(key, "length")
    is_short = gap(length) < 0 and published[length].value < evidence.expected_lengths[length]
    if key == length:
        return "C4" if is_short else UNEXPLAINED
    estimate = places.likelihood_estimate_of(key)
    side = 1 if places.part_of_interval(key) == "upper" else -1
    parts = {_cause_in_estimate(estimate, published, rebuilt): gap(estimate)}
    if is_short:
        parts["C4"] = side * gap(length) / 2
    cause = min(parts, key=lambda each: abs(gap(key) - parts[each]))
    accounts_for_most = abs(gap(key) - parts[cause]) < abs(gap(key)) / 2
    return cause if accounts_for_most else UNEXPLAINED


def _cause_in_vignette(key: Key, evidence: Evidence) -> str:
    if _flaw_in_theta(key) == "K3":
        return "K3"
    is_reached = any(
        method == _method(key) and parameter in reached and key.column in reached
        for method, parameter in evidence.short_fits
        for reached in _REACHED_BY_MARGIN
    )
    return "K5" if is_reached and _has_replaced_draws(key) else UNEXPLAINED


def _method(key: Key) -> str:
    return key.row if key.item.endswith("_estimates") else key.item.rpartition("_")[2]


def _has_replaced_draws(key: Key) -> bool:
    """The bootstraps in which the R package's fits were hard enough to fail, or to stop short."""
    return key.item.startswith("dams_bootstrap") and _method(key) != "mle"


def _flaw_in_theta(key: Key) -> str:
    """θ is estimated after the margins, so a flaw in it reaches R and nothing else."""
    return _THETA_BY_METHOD.get(_method(key), "") if key.column in ("theta", "R") else ""
