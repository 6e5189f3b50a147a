"""The exact derivative of a NumPy formula in one argument, by carrying a slope through it.

A difference would cost two evaluations and a third of the digits. This costs little more than one.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from stress_strength.numerics.arrays import Array

# For each argument of a function: (its slope, the result, the arguments) -> the result's slope.
_CHAIN_RULES: dict[Any, tuple[Callable[..., Any], ...]] = {
    np.add: (lambda d, y, a, b: d, lambda d, y, a, b: d),
    np.subtract: (lambda d, y, a, b: d, lambda d, y, a, b: -d),
    np.multiply: (lambda d, y, a, b: d * b, lambda d, y, a, b: d * a),
    np.divide: (lambda d, y, a, b: d / b, lambda d, y, a, b: -d / b * y),
    np.power: (lambda d, y, a, b: d / a * b * y, lambda d, y, a, b: d * np.log(a) * y),
    np.minimum: (lambda d, y, a, b: d * (a <= b), lambda d, y, a, b: d * (a > b)),
    np.maximum: (lambda d, y, a, b: d * (a > b), lambda d, y, a, b: d * (a <= b)),
    np.logaddexp: (lambda d, y, a, b: d * np.exp(a - y), lambda d, y, a, b: d * np.exp(b - y)),
    np.negative: (lambda d, y, a: -d,),
    np.square: (lambda d, y, a: 2 * d * a,),
    np.sqrt: (lambda d, y, a: d / (2 * y),),
    np.exp: (lambda d, y, a: d * y,),
    np.expm1: (lambda d, y, a: d * np.exp(a),),
    np.log: (lambda d, y, a: d / a,),
    np.log1p: (lambda d, y, a: d / (1 + a),),
}


class Dual(NDArrayOperatorsMixin):
    """An array with its slope. A function that has no rule above raises a `TypeError`.

    `summed` says that slopes were added on the way, and so may have cancelled.
    """

    def __init__(self, value: Array, slope: Array, summed: bool = False) -> None:
        self.value, self.slope, self.summed = value, slope, summed

    def __array__(self, *_: Any, **__: Any) -> Array:
        raise TypeError("a plain array would lose the slope")

    def __array_ufunc__(self, function: Any, method: str, *arguments: Any, **options: Any) -> Any:
        if method != "__call__" or options or function not in _CHAIN_RULES:
            return NotImplemented
        values = [a.value if isinstance(a, Dual) else a for a in arguments]
        result = function(*values)
        rules = zip(_CHAIN_RULES[function], arguments, strict=True)
        first, *others = (f(a.slope, result, *values) for f, a in rules if isinstance(a, Dual))
        return Dual(result, sum(others, first), self.summed or bool(others))
