"""The rule that chooses between the answer from the data alone and that from the models."""

from stress_strength.inference.model_free import Outcomes

# A wrong model does most harm where failures are few, so the switch comes early (docs/analyse.md).
ENOUGH_FAILURES = 3
# Each tail of the test for a conflict. It is fixed, so that the level cannot change the estimate.
_TAIL = 0.025


def in_conflict(counted: Outcomes, modelled: float) -> bool:
    """Whether the models' R lies outside the 95% interval from the data alone."""
    return not counted.bound(_TAIL) <= modelled <= counted.bound(1 - _TAIL)


def speak_for_themselves(counted: Outcomes, modelled: float) -> bool:
    """Whether the data show enough failures, or more than the models' R can account for.

    Where most units fail, it is those that held which count.
    """
    if not counted.decided:
        return False
    share = counted.least.value
    more_than_modelled = modelled > share if share > 0.5 else modelled < share
    enough = counted.rarer > ENOUGH_FAILURES - 1e-9
    return enough or (more_than_modelled and in_conflict(counted, modelled))
