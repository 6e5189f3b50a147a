"""Fit one variable's distribution."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from stress_strength.api import caveats, inputs
from stress_strength.api.fit import Fit
from stress_strength.api.solution import Solution, solve
from stress_strength.inference.criteria import MARGIN_METHODS
from stress_strength.inference.joint_fit import estimator_for
from stress_strength.margins import Margin, ModifiedWeibull, find_margin
from stress_strength.models.model import margin_model
from stress_strength.models.observations import Rows, observed
from stress_strength.numerics.arrays import Array

if TYPE_CHECKING:
    from stress_strength.plots.fits import DependencePanel, MarginPanel


class MarginFit(Fit):
    """Made by `MarginModel.fit`. It has no reliability: ask `interval` for a parameter."""

    def __init__(self, solution: Solution, method: str, values: Array) -> None:
        super().__init__(solution, method, {"x": values})
        self.distribution: Margin = self._model.at(solution.point).margins["x"].take(0)
        self._warn(caveats.about_units(self._variables, self.n, solution.sample.groups))

    def _description(self, digits: int) -> list[str]:
        return [f"A {self.distribution.name} distribution.", self._scores(digits)]

    def _panels(self, labels: Sequence[str]) -> "tuple[list[MarginPanel], DependencePanel | None]":
        from stress_strength.plots.fits import MarginPanel

        margin = self.distribution
        return [MarginPanel(labels[0], self._variables["x"], margin.pdf, margin.cdf)], None


@dataclass(frozen=True)
class MarginModel:
    """One margin, as a class or a name."""

    margin: type[Margin] | str = ModifiedWeibull

    def __post_init__(self) -> None:
        find_margin(self.margin)

    def fit(
        self,
        x: Any,
        method: str = "mle",
        *,
        data: Any = None,
        group: Any = None,
        start: Mapping[str, float] | None = None,
        bounds: Mapping[str, tuple[float | None, float | None]] | None = None,
    ) -> MarginFit:
        """Fit an array, or a column of `data`, by "mle", "lse", "wlse" or "mps"."""
        inputs.choice("method", method, MARGIN_METHODS)
        family = find_margin(self.margin)
        x, group = inputs.column("x", x, data), inputs.column("group", group, data)
        inputs.check_aligned(x=x, group=group)
        values = inputs.numbers("x", x)
        inputs.check_fittable("x", values, family)
        groups = None if group is None else inputs.group_numbers(group, len(values))
        sample = observed(Rows({"x": values}, group=groups))
        model = margin_model(family, sample)
        model = model.constrained(inputs.limits(bounds, model.names), {})
        return MarginFit(solve(estimator_for(model, sample, method), sample, start), method, values)
