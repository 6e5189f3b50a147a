"""The chance that at least s of k independent components survive."""

from math import comb

import numpy as np
from scipy.special import betainc

from stress_strength.numerics.arrays import Array

# Up to here the sum of the terms, all positive, is quicker than the incomplete beta function.
_SUMMED_UP_TO = 24


def at_least(s: int, k: int, survives: Array, fails: Array) -> Array:
    """Σᵢ₌ₛᵏ C(k, i) pⁱ (1 − p)ᵏ⁻ⁱ, the integrand of Cai et al.'s equation 9."""
    if k > _SUMMED_UP_TO:
        return betainc(s, k - s + 1, survives)
    total, power = np.ones_like(survives), np.ones_like(fails)
    for survivors in range(k - 1, s - 1, -1):
        power *= fails
        total = total * survives + comb(k, survivors) * power
    return total * survives**s
