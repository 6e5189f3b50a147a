"""The log probability of each way of being seen.

A variable reaches a term as the copula's argument: log u for a value, or the `Span` of u for an
interval, where u is F(x), or S(x) if the copula joins survival functions. The margins' densities
are left out of these functions, and each `Term` says which of them multiply it.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from stress_strength.copulas import Copula
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.logspace import log_complement


class Span(NamedTuple):
    """log u at the ends of an interval. `low` is None at u = 0, and `high` is 0 at u = 1."""

    low: Array | None
    high: Any

    def log_rise(self, log_cdf: Callable[[Any], Array]) -> Array:
        """log(K(high) − K(low)), for a distribution function K given as its logarithm."""
        top = log_cdf(self.high)
        if self.low is None:
            return top
        return top + log_complement(np.fmin(log_cdf(self.low) - top, 0.0))


def one_interval(copula: Copula, u: Span) -> Array:
    """F(b) − F(a)."""
    return u.log_rise(np.asarray)


def both_values(copula: Copula, log_u: Array, log_v: Array) -> Array:
    """c(u, v) f g."""
    return copula.log_density_at(log_u, log_v)


def value_and_interval(copula: Copula, log_u: Array, v: Span) -> Array:
    """f times the rise of ∂C/∂u over the interval."""
    return v.log_rise(lambda log_v: copula.log_conditional_at(log_u, log_v))


def interval_and_value(copula: Copula, u: Span, log_v: Array) -> Array:
    return value_and_interval(copula.transposed(), log_v, u)


def two_intervals(copula: Copula, u: Span, v: Span) -> Array:
    """The copula's mass on the rectangle."""
    return u.log_rise(lambda log_u: v.log_rise(lambda log_v: copula.log_cdf_at(log_u, log_v)))


def first_fails(copula: Copula, log_u: Array, log_v: Array) -> Array:
    """f₁ ∂C/∂u: the first element fails at z while the second outlasts it."""
    return copula.log_conditional_at(log_u, log_v)


def second_fails(copula: Copula, log_u: Array, log_v: Array) -> Array:
    """f₂ ∂C/∂v. With `first_fails` it adds up to Cai et al.'s equation 12, for any copula."""
    return first_fails(copula.transposed(), log_v, log_u)


def minimum_in_interval(copula: Copula, u: Span, v: Span) -> Array:
    """The fall of C(S₁, S₂) over the interval: Cai et al.'s equation 11 at its two ends."""
    both: Any = None if u.low is None else (u.low, v.low)
    return Span(both, (u.high, v.high)).log_rise(lambda logs: copula.log_cdf_at(*logs))


class Term(NamedTuple):
    """The densities of the margins at these positions, times a factor if there is one."""

    densities: tuple[int, ...]
    log_factor: Callable[..., Array] | None = None


# By whether each variable was seen exactly. An observation's probability is the sum of its terms.
TERMS: dict[tuple[bool, ...], list[Term]] = {
    (True,): [Term((0,))],
    (False,): [Term((), one_interval)],
    (True, True): [Term((0, 1), both_values)],
    (True, False): [Term((0,), value_and_interval)],
    (False, True): [Term((1,), interval_and_value)],
    (False, False): [Term((), two_intervals)],
}
TERMS_OF_A_MINIMUM: dict[tuple[bool, ...], list[Term]] = {
    (True,): [Term((0,), first_fails), Term((1,), second_fails)],
    (False,): [Term((), minimum_in_interval)],
}
