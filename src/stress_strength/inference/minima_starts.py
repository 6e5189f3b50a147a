"""Where to start the search of a likelihood of minima.

It has several maxima: weak or strong dependence, with like or unlike elements. A start is given as
(|τ|, the smaller hazard over the larger), which means the same for any family.
"""

from collections.abc import Sequence
from functools import cache
from itertools import product

import numpy as np

from stress_strength.models.margin_locals import is_linear
from stress_strength.models.model import COPULA, Model
from stress_strength.numerics.arrays import Array

Starts = Sequence[tuple[float, float]]
_WEAK, _STRONG = (0.4, 0.75), (0.93, 0.95)
STARTS: Starts = (_WEAK, (0.7, 0.95), (0.96, 0.5), _STRONG)
DENSE_STARTS: Starts = tuple(
    product((0.05, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.95, 0.975), (0.03, 0.1, 0.25, 0.5, 0.75, 0.98))
)
# Up to this many minima, the maxima differ enough in R that a bootstrap needs all the starts.
_FEW_COMPONENTS = 100


def starts_of_a_draw(components: int) -> Starts:
    """Beside its parent, which alone would keep the draws at its own kind of maximum."""
    return STARTS if components <= _FEW_COMPONENTS else (_WEAK, _STRONG)


def starting_points(
    model: Model, fitted: dict[str, Array], minima: Array, starts: Starts, symmetric: bool
) -> list[Array]:
    """Around the `fitted` margins, of which the first element has the minima's distribution."""
    copula, first = model.parts[COPULA], model.joined[0]
    lowest, highest = copula.family.tau_range()
    signs = [sign for sign, reach in ((1, highest), (-1, -lowest)) if reach > 0.01] or [1]
    of_minima = model.parts[first].member(fitted[first])

    @cache
    def with_share(element: str, share: float) -> Array:
        """An element whose hazard is about `share` times that of the minima."""
        own = model.parts[element]
        if is_linear(own):
            return own.point(of_minima) + np.log(share) * np.eye(len(own.estimated))[0]
        eta = of_minima.log_cumulative_hazard_at(minima)
        return own.start(of_minima.coordinate_at(eta - np.log(share)))

    points = []
    for sign, side, (tau, ratio) in product(signs, [1] if symmetric else [1, -1], starts):
        # The minimum's hazard is about the larger one, plus (1 − τ) times the smaller.
        larger = 1 / (1 + ratio * (1 - max(sign * tau, 0)))
        shares = zip(model.joined, (larger, larger * ratio)[::side], strict=True)
        blocks = {element: with_share(element, share) for element, share in shares}
        blocks[COPULA] = copula.point(copula.family.from_tau(sign * tau))
        points.append(np.clip(model.join(fitted | blocks), *model.bounds))
    return points
