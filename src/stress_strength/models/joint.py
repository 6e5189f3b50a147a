"""Named margins and a copula with known parameters: the distribution of all that can be seen."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from stress_strength.copulas import Copula
from stress_strength.margins import Margin
from stress_strength.models.sample import MINIMUM, Values
from stress_strength.numerics.arrays import Array, in_blocks


@dataclass(frozen=True)
class Joint:
    """The copula ties the `joined` margins' survival functions if `on_survival`, else CDFs."""

    margins: Mapping[str, Margin]
    copula: Copula
    joined: tuple[str, ...] = ()
    on_survival: bool = False

    def take(self, rows: Any) -> "Joint":
        margins = {name: margin.take(rows) for name, margin in self.margins.items()}
        return replace(self, margins=margins, copula=self.copula.take(rows))

    def log_survival(self, variable: str, values: Values) -> Array:
        """log P(variable > value). For the minimum that is Cai et al.'s equation 11, C(S₁, S₂)."""
        if variable == MINIMUM:
            return self.copula.log_cdf_at(*(self.log_survival(n, values) for n in self.joined))
        margin = self.margins[variable]
        return margin.log_survival_at(values.on_scale(margin.positive).lower)

    def first_is_stronger(self) -> Array:
        """Whether the first joined margin's median is at least the second's."""
        with np.errstate(all="ignore"):
            first, second = (self.margins[name].quantile_at(np.log([0.5])) for name in self.joined)
        return first >= second

    def draw(self, variables: Sequence[str], uniforms: Array) -> dict[str, Values]:
        """One margin, the joined two or their minimum.

        For two, each row's second half is inverted in the conditional copula given its first.
        """
        names = self.joined if MINIMUM in variables else variables

        def block(rows: slice) -> tuple[Array, ...]:
            own, logs = self.take(rows), np.split(np.log(uniforms[rows]), len(names), axis=1)
            if len(names) == 2:
                logs[1] = own.copula.log_conditional_quantile_at(*logs)
            drawn = tuple(
                own.margins[name].coordinate_at(np.log(-log_p))
                if self.on_survival
                else own.margins[name].quantile_at(log_p)
                for name, log_p in zip(names, logs, strict=True)
            )
            return (np.minimum(*drawn),) if MINIMUM in variables else drawn

        with np.errstate(all="ignore"):
            drawn = in_blocks(block, len(uniforms), uniforms.shape[1] // len(names))
        return {
            variable: Values(t, logarithmic=self.margins[name].positive)
            for variable, name, t in zip(variables, names, drawn, strict=False)
        }
