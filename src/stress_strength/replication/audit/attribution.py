"""Which finding a printed number belongs to.

Two questions are kept apart. `cause_of_difference` says why a number is not rebuilt.
`doubt_about_method` says what is amiss with the method behind it, however well it is rebuilt.
"""

from collections.abc import Mapping

from stress_strength.replication.audit import places
from stress_strength.replication.audit.published import CAI, Key, Published
from stress_strength.replication.audit.tolerances import Rebuilt

# For a difference in the vignette that no finding accounts for. The paper's are C7's gaps.
UNEXPLAINED = "unexplained"

_HIDDEN_BY_MINIMA = ("lambda1", "lambda2", "theta")
_THETA_BY_METHOD = {"lse": "K1", "wlse": "K2", "mps": "K3"}


def cause_of_difference(key: Key, published: Published, rebuilt: Mapping[Key, Rebuilt]) -> str:
    if key.document == CAI:
        return _cause_in_paper(key, published, rebuilt)
    if _flaw_in_theta(key) == "K3":
        return "K3"
    return "K5" if _has_replaced_draws(key) else UNEXPLAINED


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


def _cause_in_paper(key: Key, published: Published, rebuilt: Mapping[Key, Rebuilt]) -> str:
    if key.item == "true_reliability":
        return "C1"
    if key.column.endswith("_ignored"):
        return "C3"
    if key.item == "table6" and not places.is_length(key):
        return "C2"
    locates_r24 = key.column == "R24" and key.row != "ER" and not places.is_length(key)
    if locates_r24 and published[key].value > rebuilt[key].value:
        return "C1"  # It errs on the side of the printed true value.
    if places.part_of_interval(key):
        length = places.same_interval(key, "length")
        return "C4" if published[length].value < rebuilt[length].value else "C7"
    if key.item == "table5" or key.column in _HIDDEN_BY_MINIMA:
        return "C5"
    return "C7"


def _method(key: Key) -> str:
    return key.row if key.item.endswith("_estimates") else key.item.rpartition("_")[2]


def _has_replaced_draws(key: Key) -> bool:
    """The bootstraps in which the R package's fits were hard enough to fail, or to stop short."""
    return key.item.startswith("dams_bootstrap") and _method(key) != "mle"


def _flaw_in_theta(key: Key) -> str:
    """θ is estimated after the margins, so a flaw in it reaches R and nothing else."""
    return _THETA_BY_METHOD.get(_method(key), "") if key.column in ("theta", "R") else ""
