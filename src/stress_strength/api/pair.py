"""Fit R = P(X > Y) to paired strengths and stresses."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from stress_strength.api import caveats, inputs
from stress_strength.api.dependent import DependentFit, simulation_frame
from stress_strength.api.solution import Solution, solve
from stress_strength.copulas import Clayton, Copula, find_copula
from stress_strength.errors import InputError
from stress_strength.inference.joint_fit import METHODS, estimator_for
from stress_strength.inference.study import pair_study
from stress_strength.io.names import matching
from stress_strength.margins import Margin, ModifiedWeibull, find_margin
from stress_strength.models.known import check_member
from stress_strength.models.observations import Rows, observed
from stress_strength.models.pair import Pair, pair_model, pair_of
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.streams import Seed, Stream, whole_number

if TYPE_CHECKING:
    import pandas as pd

    from stress_strength.plots.fits import DependencePanel, MarginPanel


class PairFit(DependentFit):
    """Made by `PairModel.fit`."""

    distribution: Pair
    _orientation = 1

    def __init__(self, solution: Solution, method: str, variables: dict[str, Array]) -> None:
        super().__init__(solution, method, variables)
        self.distribution = pair_of(self._model.at(solution.point).take(0))
        x, y = self._tied()
        self._warn(
            caveats.about_sign(self.distribution.copula, x, y),
            caveats.about_outcomes(
                (x > y)[0], self.reliability, solution.sample.groups is not None, "pair"
            ),
            caveats.about_units(variables, self.n, solution.sample.groups),
        )

    def _description(self, digits: int) -> list[str]:
        pair = self.distribution
        return [
            f"Reliability is P(strength > stress), with a {pair.strength.name} strength, a "
            f"{pair.stress.name} stress and the {self.copula} copula on their CDFs.",
            self._scores(digits),
        ]

    def _panels(self, labels: Sequence[str]) -> "tuple[list[MarginPanel], DependencePanel | None]":
        from stress_strength.plots.fits import MarginPanel

        margins = self.distribution.strength, self.distribution.stress
        parts = zip(labels, self._variables.values(), margins, strict=True)
        panels = [MarginPanel(label, values, m.pdf, m.cdf) for label, values, m in parts]
        return panels, self._dependence_panel(*labels)


@dataclass(frozen=True)
class PairModel:
    """Two margins, and a copula on their distribution functions. Each is a class or a name."""

    strength: type[Margin] | str = ModifiedWeibull
    stress: type[Margin] | str = ModifiedWeibull
    copula: type[Copula] | str = Clayton

    def __post_init__(self) -> None:
        self._families()

    def _families(self) -> tuple[type[Margin], type[Margin], type[Copula]]:
        return find_margin(self.strength), find_margin(self.stress), find_copula(self.copula)

    def fit(
        self,
        strength: Any = None,
        stress: Any = None,
        method: str = "mle",
        *,
        data: Any = None,
        group: Any = None,
        one_step: bool = False,
        start: Mapping[str, float] | None = None,
        bounds: Mapping[str, tuple[float | None, float | None]] | None = None,
    ) -> PairFit:
        """Fit two arrays, two columns of `data`, or a table's columns "strength" and "stress".

        "mle", "lse", "wlse" and "mps" fit the margins and then θ; "joint" maximises the whole
        likelihood. Under "lse" and "wlse", `one_step` takes one Newton step from Kendall's θ.
        `group` labels rows that are not independent. `start` and `bounds` go by parameter name.
        """
        inputs.choice("method", method, METHODS)
        inputs.check_one_step(one_step, method)
        variables, group = _variables(strength, stress, data, group)
        families = self._families()
        for (name, values), family in zip(variables.items(), families[:2], strict=True):
            inputs.check_fittable(name, values, family)
        groups = None if group is None else inputs.group_numbers(group, len(variables["stress"]))
        sample = observed(Rows(variables, group=groups))
        model = pair_model(families, sample)
        model = model.constrained(inputs.limits(bounds, model.names), {})
        estimator = estimator_for(model, sample, method, one_step)
        return PairFit(solve(estimator, sample, start), method, variables)

    def simulate(
        self,
        truth: Pair,
        n: int,
        replications: int = 1000,
        seed: Seed = None,
        *,
        method: str = "mle",
        level: float = 0.95,
    ) -> "pd.DataFrame":
        """Fit this model to many samples of n pairs from `truth`, whose families may differ."""
        check_member("truth", truth, Pair, "Pair(Weibull(1, 2), Weibull(3, 2), Clayton(2))")
        inputs.choice("method", method, METHODS)
        n, families = whole_number("n", n, inputs.FEWEST_ROWS), self._families()
        study = pair_study(truth, n, Stream.seeded(seed), families, method)
        return simulation_frame(study, replications, level)


def _variables(strength: Any, stress: Any, data: Any, group: Any) -> tuple[dict[str, Array], Any]:
    if data is None and stress is None and inputs.is_table(strength):
        data, strength = strength, None
    if strength is None and stress is None and data is not None:
        strength, stress = _default_columns(data, group)
    if strength is None or stress is None:
        raise InputError("give both strength and stress, or a table that holds them")
    given = {"strength": strength, "stress": stress, "group": group}
    columns = {name: inputs.column(name, value, data) for name, value in given.items()}
    inputs.check_aligned(**columns)
    variables = {name: inputs.numbers(name, columns[name]) for name in ("strength", "stress")}
    inputs.check_length("stress", variables["stress"], "strength", len(variables["strength"]))
    return variables, columns["group"]


def _default_columns(data: Any, group: Any) -> list[Any]:
    """Columns named for their parts, as in "Yield strength (MPa)"; else the two numeric ones."""
    names = [n for n in inputs.column_names(data) if not (isinstance(group, str) and n == group)]
    titles = list(map(str, names))
    numeric = [i for i, name in enumerate(names) if np.asarray(data[name]).dtype.kind in "fiu"]
    named = [
        matching(part, titles) or [i for i in matching(part, titles, loosely=True) if i in numeric]
        for part in ("strength", "stress")
    ]
    spare = [i for i in numeric if i not in named[0] + named[1]]
    if len(spare) == named.count([]):
        named = [found or [spare.pop(0)] for found in named]
    if any(len(found) != 1 for found in named) or named[0] == named[1]:
        raise InputError(
            f"cannot tell strength and stress among the columns {', '.join(map(repr, names))}; "
            'name them, as in fit("limit", "load", data=table)'
        )
    return [data[names[position]] for [position] in named]
