"""R's random numbers, and the samples that the R package makes of them."""

import numpy as np

from stress_strength.models.joint import Joint
from stress_strength.models.sample import Sample, complete_sample
from stress_strength.numerics.arrays import Array

_STATE_WORDS = 624
_DISCARDED_WORDS = 51
_PROBABILITY_MARGIN = 1e-7
# What the R package's root finder returns for a quantile that underflows (K5).
UNDERFLOW_VALUE = 7e-9


def r_uniforms(seed: int, count: int) -> Array:
    """What `set.seed(seed); runif(count)` gives in R, from the Mersenne Twister."""
    words = []
    for _ in range(_DISCARDED_WORDS + _STATE_WORDS):
        seed = (69069 * seed + 1) % 2**32
        words.append(seed)
    key = np.array(words[_DISCARDED_WORDS:], dtype=np.uint32)
    twister = np.random.MT19937()
    twister.state = {"bit_generator": "MT19937", "state": {"key": key, "pos": _STATE_WORDS}}
    return twister.random_raw(count) / 2**32


def clipped_draw(pair: Joint, uniforms: Array) -> Sample:
    """`Joint.draw`, with u and v kept 1e-7 from the ends and no value left to underflow."""
    log_u, log_w = np.split(np.log(uniforms), 2, axis=1)
    log_v = pair.copula.log_conditional_quantile_at(log_u, log_w)
    ends = np.log([_PROBABILITY_MARGIN, 1 - _PROBABILITY_MARGIN])
    drawn = {
        name: np.maximum(margin.quantile_at(np.clip(log_p, *ends)), np.log(UNDERFLOW_VALUE))
        for (name, margin), log_p in zip(pair.margins.items(), (log_u, log_v), strict=True)
    }
    return complete_sample(**drawn)


def bootstrap_uniforms(seed: int, n: int, draws: int) -> Array:
    """The 2n uniforms of each draw. The R package takes two more, which no result uses."""
    return r_uniforms(seed, draws * (2 * n + 2)).reshape(draws, -1)[:, : 2 * n]
