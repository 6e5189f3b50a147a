"""Fit R = P(X > Y) to pairs, to two samples, or to strengths under a known stress."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Unpack, cast

from stress_strength.api.defaults import UNNAMED, fill_in_defaults, is_named, names_in, table_first
from stress_strength.api.fit import DependentFit, simulation_frame
from stress_strength.api.known_shape import KnownShapeFit
from stress_strength.api.requirement import Prospects, of_a_fit
from stress_strength.copulas import Clayton, Copula, Independence, find_copula
from stress_strength.data import arguments
from stress_strength.data.censored import is_scipys
from stress_strength.data.requirements import check_data, check_failures
from stress_strength.data.samples import known_margins
from stress_strength.inference.caveats.model import about_rivals, about_unused_copulas
from stress_strength.inference.constraints import (
    check_common_shape,
    constrain,
    default_margin,
    shared_in_words,
)
from stress_strength.inference.estimators.choose import METHODS, estimator_for
from stress_strength.inference.known_shape import ProofTest
from stress_strength.inference.problem import Problem
from stress_strength.inference.solution import solve
from stress_strength.io.memory import DataOptions, pair_data
from stress_strength.margins import Margin, find_margin
from stress_strength.models.known import check_member
from stress_strength.models.pair import Pair, pair_model, pair_plan
from stress_strength.numerics.streams import Seed, Stream, whole_number
from stress_strength.studies.design import Design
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

    def _prospects(self) -> Prospects | None:
        return of_a_fit(self, lambda solution, problem: PairFit(solution, self.method, problem))

    def _description(self, digits: int) -> list[str]:
        problem = self._problem
        strength, stress = (
            problem.known_in_words(part)
            if part in problem.known
            else f"{with_article(name)} {part}"
            for part, name in list(self._families.items())[:2]
        )
        if self.layout == "paired":
            model = f"{strength}, {stress} and the {self.copula} copula on their CDFs"
        elif self.layout == "unpaired":
            name = self.distribution.stress.name
            model = f"{strength} and an independent {name} stress, from unpaired samples"
        else:
            model = f"{strength} and {stress}"
        lines = [f"Reliability is P(strength > stress), with {model}."]
        if self._model.tied:
            lines.append(f"The two margins share their {shared_in_words(self._model)}.")
        return [*lines, *problem.data.account, self._scores(digits)]


@dataclass(frozen=True)
class PairModel:
    """Two margins, and a copula on their distribution functions.

    Parameters
    ----------
    strength, stress : Margin subclass or str, default ModifiedWeibull
        Each variable's family, as a class or a name. If neither is named, and a shape or a scale
        is fixed or shared, both are the plain Weibull.
    copula : Copula subclass or str, default Clayton
        Unpaired samples and a known stress cannot show it, and are fitted as independent.
    common_shape : bool, default False
        Whether two Weibull margins share their shape.
    share : str or list of str, optional
        Parameters that the two margins have in common, for any family.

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

    strength: type[Margin] | str = UNNAMED
    stress: type[Margin] | str = UNNAMED
    copula: type[Copula] | str = UNNAMED
    common_shape: bool = False
    share: str | Sequence[str] = ()

    def __post_init__(self) -> None:
        margin = default_margin(None, self.common_shape, names_in(self.share))
        fill_in_defaults(self, strength=margin, stress=margin, copula=Clayton)
        self._families()

    def _families(self) -> tuple[type[Margin], type[Margin], type[Copula]]:
        return find_margin(self.strength), find_margin(self.stress), find_copula(self.copula)

    def _fixing(self, fix: Mapping[str, float] | None) -> "PairModel":
        """With the margins that `fix` implies, if neither was named."""
        if is_named(self, "strength") or is_named(self, "stress"):
            return self
        margin = default_margin(fix, self.common_shape, names_in(self.share))
        return PairModel(margin, margin, self.copula, self.common_shape, self.share)

    @table_first
    def fit(
        self,
        strength: Any = None,
        stress: Any = None,
        method: str = "mle",
        *,
        data: Any = None,
        unpaired: bool = False,
        known_stress: Any = None,
        known_strength: Any = None,
        column: str | None = None,
        one_step: bool = False,
        fix: Mapping[str, float] | None = None,
        start: Mapping[str, float] | None = None,
        bounds: Mapping[str, tuple[float | None, float | None]] | None = None,
        rivals: bool = True,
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
        known_strength : float, Margin or frozen SciPy distribution, optional
            The same for a capacity. The one sample is then of the stresses.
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
        rivals : bool, default True
            Warn if one of the candidates of `analyse` fits clearly better. This check takes
            several times as long as the fit, so turn it off in a loop.
        **options
            `group`, `status`, `strength_status`, `stress_status`, `censored_value`, `count`,
            `removed` and `drop_missing`, as on the command line. Each column is an array or a name
            in `data`. For unpaired arrays, `{"strength": ..., "stress": ...}` gives each its own.

        Returns
        -------
        PairFit
            A test with no failure or only passes and fails, under a known stress and a Weibull
            whose shape is fixed, gives exact bounds but none of what needs a likelihood.
        """
        arguments.choice("method", method, METHODS)
        arguments.check_one_step(one_step, method)
        first, second, copula = self._fixing(fix)._families()
        known = known_margins(strength=known_strength, stress=known_stress)
        if copula is Independence and not known:  # The order of the rows does not matter then.
            unpaired |= any(is_scipys(x) and x.num_censored() > 0 for x in (strength, stress))
        dataset = pair_data(
            strength,
            stress,
            data=data,
            column=column,
            unpaired=unpaired,
            known_stress="stress" in known,
            known_strength="strength" in known,
            **options,
        )
        problem = Problem.of(dataset, known)
        said = list(about_unused_copulas(problem, [copula] if is_named(self, "copula") else []))
        if dataset.layout != "paired":
            copula = Independence
        if method in ("mle", "joint") and (test := ProofTest.of(problem, first, fix)):
            return cast(PairFit, KnownShapeFit(test, problem))
        check_data(problem.data, first, second, method)
        sample = problem.sample
        families = known.get("strength", first), known.get("stress", second), copula
        if self.common_shape:
            check_common_shape(*families[:2])
        model = pair_model(families, sample, self.common_shape, names_in(self.share))
        model = constrain(model, fix, bounds)
        check_failures(problem.data, model)
        solution = solve(estimator_for(model, sample, method, one_step), sample, start)
        if rivals:
            said += about_rivals(problem, solution)
        return PairFit(solution, method, problem)._warn(said)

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
        design = Design(truth, pair_plan(n), Stream.seeded(seed))
        model = design.model(*families, common_shape=self.common_shape, share=names_in(self.share))
        return simulation_frame(design, model, method, replications, level)
