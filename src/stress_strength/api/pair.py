"""Fit R = P(X > Y) to pairs, to two samples, or to strengths under a known stress."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Unpack

from stress_strength.api.fit import DependentFit, simulation_frame
from stress_strength.copulas import Clayton, Copula, Independence, find_copula
from stress_strength.data import arguments
from stress_strength.data.censored import is_scipys
from stress_strength.data.dataset import Dataset
from stress_strength.data.requirements import check_data, check_failures
from stress_strength.data.samples import known_margin, outcomes, sample_of
from stress_strength.inference.caveats.reliability import (
    about_outcomes,
    about_overlap,
    about_pair_reach,
    about_resolution,
)
from stress_strength.inference.constraints import check_common_shape, constrain
from stress_strength.inference.estimators.choose import METHODS, estimator_for
from stress_strength.inference.solution import Solution, solve
from stress_strength.io.memory import DataOptions, pair_data
from stress_strength.margins import Margin, ModifiedWeibull, find_margin
from stress_strength.models.known import check_member
from stress_strength.models.pair import FixedLoad, Pair, pair_model, pair_of
from stress_strength.numerics.streams import Seed, Stream, whole_number
from stress_strength.studies.run import pair_study
from stress_strength.text.sentences import with_article

if TYPE_CHECKING:
    import pandas as pd


class PairFit(DependentFit):
    """The estimate of R = P(strength > stress), as `PairModel.fit` returns it.

    Attributes
    ----------
    distribution : Pair
        The fitted margins and copula. A known stress is in it as it was given.

    Examples
    --------
    >>> from stress_strength import PairModel
    >>> fit = PairModel("normal").fit([512, 480, 531, 497, 526, 505], known_stress=450)
    >>> fit.layout, fit.interval_kind
    ('known-stress', 'noncentral-t')
    >>> round(fit.lower_bound(), 2)
    0.91
    """

    distribution: Pair
    _orientation = 1

    def __init__(self, solution: Solution, method: str, data: Dataset) -> None:
        super().__init__(solution, method, data)
        self.distribution = pair_of(self._model.at(solution.point).take(0))
        self._warn(self._about_sign(), about_resolution(self.reliability), self._about_outcomes())

    def _about_outcomes(self) -> Iterator[str]:
        data = self._data
        if self.layout == "paired":
            strength, stress = data.variables.values()
            held, failed = (int(stress.count @ found) for found in outcomes(strength, stress))
            yield from about_outcomes(held, failed, self.n, self.reliability, data.grouped, "pair")
        if self.layout == "unpaired" and (apart := list(about_overlap(data))):
            yield from apart
        elif self.layout != "paired" or any(data.censored.values()):
            yield from about_pair_reach(data, self.distribution)

    def _known_stress(self) -> str:
        stress = self.distribution.stress
        if isinstance(stress, FixedLoad):
            return f"a fixed load of {float(stress.load):.10g}"
        values = dict(zip(stress.parameters, stress.values, strict=True))
        values = {name: getattr(stress, name) for name in stress.readable_parameters} or values
        listed = ", ".join(f"{name} = {float(value):g}" for name, value in values.items())
        return f"a known {stress.name} stress ({listed})"

    def _description(self, digits: int) -> list[str]:
        pair = self.distribution
        strength, stress = with_article(pair.strength.name), with_article(pair.stress.name)
        rest = {
            "paired": f", {stress} stress and the {self.copula} copula on their CDFs",
            "unpaired": f" and an independent {pair.stress.name} stress, from unpaired samples",
        }.get(self.layout) or f" and {self._known_stress()}"
        return [
            f"Reliability is P(strength > stress), with {strength} strength{rest}.",
            *["The two margins share their shape."] * bool(self._model.tied),
            *self._data.account,
            self._scores(digits),
        ]


@dataclass(frozen=True)
class PairModel:
    """Two margins, and a copula on their distribution functions.

    Parameters
    ----------
    strength, stress : Margin subclass or str, default ModifiedWeibull
        Each variable's family, as a class or a name.
    copula : Copula subclass or str, default Clayton
        Unpaired samples and a known stress cannot show it, and are fitted as independent.
    common_shape : bool, default False
        Whether two Weibull margins share their shape.

    Examples
    --------
    >>> from stress_strength import PairModel
    >>> strength, stress = [512, 480, 531, 497, ">540", 505], [455, 470, 431, 489]
    >>> model = PairModel("normal", "normal")
    >>> round(model.fit(strength, stress, unpaired=True).reliability, 3)
    0.948
    >>> round(model.fit(strength, known_stress=470).reliability, 3)
    0.965
    """

    strength: type[Margin] | str = ModifiedWeibull
    stress: type[Margin] | str = ModifiedWeibull
    copula: type[Copula] | str = Clayton
    common_shape: bool = False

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
        unpaired: bool = False,
        known_stress: Any = None,
        column: str | None = None,
        one_step: bool = False,
        fix: Mapping[str, float] | None = None,
        start: Mapping[str, float] | None = None,
        bounds: Mapping[str, tuple[float | None, float | None]] | None = None,
        **options: Unpack[DataOptions],
    ) -> PairFit:
        """Estimate R = P(strength > stress).

        Parameters
        ----------
        strength, stress : array_like, Censored, scipy.stats.CensoredData, str or table
            The values, or the names of their columns in `data`. One table alone is read as a file
            is, and two tables are unpaired samples. A `CensoredData` forgets the order of its
            rows, so it cannot be half of a pair.
        method : {"mle", "joint", "lse", "wlse", "mps"}, default "mle"
            "joint" maximises the whole likelihood; the others fit the margins and then the copula.
            Censored values need "mle" or "joint".
        data : table, optional
            A data frame or a mapping of columns.
        unpaired : bool, default False
            The two are independent samples, of any sizes.
        known_stress : float, Margin or frozen SciPy distribution, optional
            A fixed load or the stress's distribution, in place of a sample of stresses.
        column : str, optional
            The column of values in a table in long format, where that is not plain.
        one_step : bool, default False
            Under "lse" and "wlse", take one Newton step from Kendall's θ.
        fix : mapping, optional
            Values at which to hold parameters, by name, as in ``{"strength.sigma": 20}``. A bare
            name, such as "shape", means that parameter of both margins.
        start : mapping, optional
            Starting values, by parameter name.
        bounds : mapping, optional
            A (lower, upper) pair by parameter name, with None for an open end.
        **options
            `group`, `status`, `strength_status`, `stress_status`, `censored_value`, `count`,
            `removed` and `drop_missing`, as on the command line. Each column is an array or a name
            in `data`. For unpaired arrays, `{"strength": ..., "stress": ...}` gives each its own.

        Returns
        -------
        PairFit
        """
        arguments.choice("method", method, METHODS)
        arguments.check_one_step(one_step, method)
        first, second, copula = self._families()
        known = None if known_stress is None else known_margin(known_stress)
        if copula is Independence and known is None:  # The order of the rows does not matter then.
            unpaired |= any(is_scipys(x) and x.num_censored() > 0 for x in (strength, stress))
        dataset = pair_data(
            strength,
            stress,
            data=data,
            column=column,
            unpaired=unpaired,
            known_stress=known is not None,
            **options,
        )
        if dataset.layout != "paired":
            dataset, copula = _without_copula(dataset, copula), Independence
        check_data(dataset, first, second, method)
        sample = sample_of(dataset)
        families = first, second if known is None else known, copula
        if self.common_shape:
            check_common_shape(*families[:2])
        model = constrain(pair_model(families, sample, self.common_shape), fix, bounds)
        check_failures(dataset, model)
        estimator = estimator_for(model, sample, method, one_step)
        return PairFit(solve(estimator, sample, start), method, dataset)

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
        """Fit this model to many samples of pairs from a known one.

        Parameters
        ----------
        truth : Pair
            What the samples are drawn from. Its families may differ from the model's.
        n : int
            The number of pairs in each sample.
        replications : int, default 1000
            The number of samples.
        seed : int or numpy.random.Generator, optional
            The source of the random numbers.
        method : str, default "mle"
            As for `fit`.
        level : float, default 0.95
            The confidence of R's interval.

        Returns
        -------
        pandas.DataFrame
            A row for each sample: its estimates, R's default interval, and whether the fit failed.
        """
        check_member("truth", truth, Pair, "Pair(Weibull(1, 2), Weibull(3, 2), Clayton(2))")
        arguments.choice("method", method, METHODS)
        n, families = whole_number("n", n, arguments.FEWEST_ROWS), self._families()
        if self.common_shape:
            check_common_shape(*families[:2])
        stream = Stream.seeded(seed)
        study = pair_study(truth, n, stream, families, method, common_shape=self.common_shape)
        return simulation_frame(study, replications, level)


def _without_copula(data: Dataset, copula: type[Copula]) -> Dataset:
    """A copula that the user surely chose is not dropped in silence."""
    if copula in (Clayton, Independence):
        return data
    text = f"Only pairs can show dependence, so the {copula.name} copula was not used."
    return replace(data, warnings=[*data.warnings, text])
