"""What the fit of an s-out-of-k system offers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Unpack

from stress_strength.api.defaults import UNNAMED, fill_in_defaults, is_named, names_in
from stress_strength.api.fit import DependentFit, simulation_frame
from stress_strength.api.requirement import Prospects, of_a_fit
from stress_strength.copulas import Clayton, Copula, find_copula
from stress_strength.data import arguments
from stress_strength.data.requirements import check_data, check_failures
from stress_strength.errors import Caveat, FitError, InputError
from stress_strength.inference.caveats.model import about_rivals, about_unused_copulas
from stress_strength.inference.constraints import constrain
from stress_strength.inference.estimators.choose import estimator_for
from stress_strength.inference.goodness import Significance, common_shape_test
from stress_strength.inference.problem import Problem
from stress_strength.inference.solution import Solution, solve
from stress_strength.io.memory import DataOptions, system_data
from stress_strength.margins import Margin, Weibull, find_margin
from stress_strength.models.known import check_member
from stress_strength.models.sample import MINIMUM
from stress_strength.models.system import (
    MOST_COMPONENTS,
    System,
    check_sizes,
    system_model,
    system_plan,
)
from stress_strength.numerics.streams import Seed, Stream, whole_number
from stress_strength.report.findings import Asked, FitFindings
from stress_strength.studies.design import Design
from stress_strength.text.sentences import with_article

if TYPE_CHECKING:
    import pandas as pd


class SystemFit(DependentFit):
    """The reliability of an s-out-of-k system, as `SystemModel.fit` returns it.

    Attributes
    ----------
    distribution : System
        The fitted margins and copula.
    s, k : int
        R is the probability that at least s of k components hold.
    elements : int
        How many each component has: 1 or 2.
    minima_only : bool
        Whether the fit used only each component's weaker element.

    Examples
    --------
    >>> import pandas as pd
    >>> from stress_strength import SystemModel
    >>> from stress_strength.examples import example_path
    >>> fit = SystemModel(s=2).fit(pd.read_csv(example_path("outlasted")))
    >>> fit.n, fit.k, round(fit.reliability, 2)
    (30, 4, 0.93)
    """

    distribution: System

    def __init__(self, solution: Solution, problem: Problem) -> None:
        super().__init__(solution, "mle", problem)
        self.s, self.k = self.distribution.s, self.distribution.k
        self.minima_only, self.elements = problem.minima_only, 2 if problem.has_copula else 1

    @property
    def reliability_ignoring_dependence(self) -> float:
        """R with the fitted margins and independent elements: the paper's R̃.

        To see what someone who ignores dependence would get, fit with `copula=Independence`.
        """
        return self.distribution.ignoring_dependence().reliability().value

    def common_shape_test(self) -> Significance:
        """The likelihood-ratio test that the stress has the strengths' Weibull shape.

        Returns
        -------
        Significance
            Twice the gain in log L from a separate shape, and its p-value.
        """
        return common_shape_test(self._model, self._solution.sample)

    def _examined(self, name: str, asked: Asked, in_full: bool = True) -> FitFindings:
        found = super()._examined(name, asked, in_full)
        if in_full and self._model.has_separate_shape:
            try:
                found.tests["common_shape"] = self.common_shape_test()
            except (InputError, FitError) as error:
                text = f"The shapes were not compared: {error}."
                found.further.append(Caveat("not-tested", text))
        return found

    def _prospects(self) -> Prospects | None:
        return of_a_fit(self, SystemFit)

    def _description(self, digits: int) -> list[str]:
        strength, stress = self.distribution.first.name, with_article(self.distribution.stress.name)
        model = f"plain {strength} components and {stress} stress"
        if self.elements == 2:
            model = (
                f"{strength} elements, {stress} stress and the {self.copula} copula on the "
                "elements' survival functions"
            )
        return [
            f"Reliability is the chance that at least {self.s} of {self.k} components exceed the "
            f"stress, with {model}.",
            *self._problem.data.account,
            self._scores(digits),
        ]


@dataclass(frozen=True)
class SystemModel:
    """At least s of k components must exceed one stress.

    A component is plain, with one strength, or is the weaker of two elements.

    Parameters
    ----------
    s : int
        How many components must hold.
    k : int, optional
        The size of the system that R is for. By default it is the systems' common size.
    strength, stress : Margin subclass or str, default Weibull
        The family of both elements, and that of the stress.
    copula : Copula subclass or str, default Clayton
        It joins the elements' survival functions.
    separate_shape : bool, default False
        Give a Weibull stress its own shape. Otherwise all Weibull margins share one.
    elements : {1, 2}, optional
        How many elements a component has. By default it is 1 if the data have a `strength`, and 2
        if they have x1 and x2, or z. Plain components have no copula.
    share : str or list of str, optional
        Parameters that all the margins have in common, for any family.

    Examples
    --------
    >>> import pandas as pd
    >>> from stress_strength import SystemModel
    >>> from stress_strength.examples import example_path
    >>> round(SystemModel(s=2).fit(pd.read_csv(example_path("shasta"))).reliability, 3)
    0.544
    """

    s: int
    k: int | None = None
    strength: type[Margin] | str = Weibull
    stress: type[Margin] | str = Weibull
    copula: type[Copula] | str = UNNAMED
    separate_shape: bool = False
    elements: int | None = None
    share: str | Sequence[str] = ()

    def __post_init__(self) -> None:
        fill_in_defaults(self, copula=Clayton)
        if self.elements is not None:
            whole_number("elements", self.elements, 1, 2)
        self._families()
        whole_number("s", self.s, 1, MOST_COMPONENTS)
        if self.k is not None:
            check_sizes(self.s, self.k)

    def _families(self) -> tuple[type[Margin], type[Margin], type[Copula]]:
        return find_margin(self.strength), find_margin(self.stress), find_copula(self.copula)

    def fit(
        self,
        data: Any = None,
        *,
        x1: Any = None,
        x2: Any = None,
        z: Any = None,
        strength: Any = None,
        stress: Any = None,
        system: Any = None,
        minima_only: bool = False,
        fix: Mapping[str, float] | None = None,
        rivals: bool = True,
        **options: Unpack[DataOptions],
    ) -> SystemFit:
        """Maximum likelihood, from both elements or from their minima.

        Parameters
        ----------
        data : table, optional
            A data frame or a mapping of columns, which is read as a file is.
        x1, x2, z, strength : array_like, Censored or str, optional
            The two elements, their minima, or plain components' strengths: as (n, k) arrays, with
            one entry for each component, or as the names of columns in `data`.
        stress : array_like, Censored or str, optional
            One for each system, or with `system`, for each component.
        system : array_like or str, optional
            Each component's system.
        minima_only : bool, default False
            Use only each component's weaker element.
        fix : mapping, optional
            Values at which to hold parameters, by name, as in ``{"shape": 3, "theta": 2}``.
        rivals : bool, default True
            As for `PairModel.fit`.
        **options
            `group`, `status`, `strength_status`, `stress_status`, `censored_value`, `count`,
            `removed` and `drop_missing`, as on the command line. Each column is an array or a name
            in `data`. A count is of components, or of systems where each has one row.

        Returns
        -------
        SystemFit
        """
        given = {
            "x1": x1,
            "x2": x2,
            "z": z,
            "strength": strength,
            "stress": stress,
            "system": system,
        }
        dataset, families = system_data(data, given, **options), self._families()
        problem = Problem.of_systems(dataset, self.s, self.k, minima_only, self.elements)
        check_data(problem.data, *families[:2], "mle")
        assert problem.s_of_k is not None
        sample, (_, k) = problem.sample, problem.s_of_k
        share = names_in(self.share)
        model = system_model(families, sample, self.s, k, self.separate_shape, share=share)
        model = constrain(model, fix)
        check_failures(problem.data, model)
        solution = solve(estimator_for(model, sample), sample)
        said = list(about_unused_copulas(problem, families[2:] if is_named(self, "copula") else ()))
        if rivals:
            said += about_rivals(problem, solution)
        return SystemFit(solution, problem)._warn(said)

    def simulate(
        self,
        truth: System,
        n: int,
        replications: int = 1000,
        seed: Seed = None,
        *,
        minima_only: bool = False,
        level: float = 0.95,
    ) -> "pd.DataFrame":
        """Fit this model to many samples of systems from a known one.

        Parameters
        ----------
        truth : System
            What the samples are drawn from. Its families may differ from the model's.
        n : int
            The number of systems in each sample.
        replications : int, default 1000
            The number of samples.
        seed : int or numpy.random.Generator, optional
            The source of the random numbers.
        minima_only : bool, default False
            Record only each component's weaker element.
        level : float, default 0.95
            The confidence of R's interval.

        Returns
        -------
        pandas.DataFrame
            A row for each sample: its estimates, R's default interval, and whether the fit failed.
        """
        check_member("truth", truth, System, "the `distribution` of a fit")
        check_sizes(self.s, k := self.k or truth.k)
        joined, n = truth.joint.joined, whole_number("n", n, arguments.FEWEST_ROWS)
        seen = (MINIMUM,) if minima_only and joined else joined or ("strength",)
        design = Design(truth, system_plan(n, truth.k, seen), Stream.seeded(seed))
        model = design.model(
            *self._families(),
            s=self.s,
            k=k,
            separate_shape=self.separate_shape,
            share=names_in(self.share),
        )
        return simulation_frame(design, model, "joint", replications, level)
