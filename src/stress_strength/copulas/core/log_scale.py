"""The base of the built-in families, whose formulas keep their digits in both tails."""

from typing import ClassVar, Self

from stress_strength.copulas.core.base import PLAIN_FORMULAS, Copula
from stress_strength.errors import InputError


class LogScaleCopula(Copula):
    """An exchangeable family that states its formulas on log u and log v.

    It defines `_log_cdf`, `_log_density`, `_log_conditional` and, if there is a closed form,
    `_log_quantile`. They are called with finite, strictly negative logarithms.
    """

    independent_at: ClassVar[float | tuple[float, ...] | None] = None
    _required = ("_log_cdf", "_log_density", "_log_conditional")
    _inversion_tolerance = 1e-8

    def __init_subclass__(cls) -> None:
        if stated := [method for method in PLAIN_FORMULAS if cls._states(method)]:
            raise InputError(
                f"the copula class {cls.__name__} defines {' and '.join(stated)}, which its parent"
                " would not use: derive it from Copula"
            )
        super().__init_subclass__()

    def transposed(self) -> Self:
        """Return the copula of (V, U), which is this one."""
        return self

    @classmethod
    def independence(cls) -> float | tuple[float, ...] | None:
        """Return `independent_at`: the parameter, or tuple of them, at which C = uv, or None."""
        return cls.independent_at
