"""The replications behind Tables 1–5 and Figure 1, by the procedures of every other study.

A design's samples depend on the seed and the design alone. So every function here, and the
coverage study, sees the same replication i. Under another `copula`, which a user's `families` may
define, it comes from the same uniforms.
"""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

import numpy as np

from stress_strength.inference.estimators.clayton_minima import ClaytonMinima
from stress_strength.inference.estimators.minima import MinimaSearch
from stress_strength.inference.intervals import identifiability
from stress_strength.inference.intervals.kinds import kinds_from
from stress_strength.margins import Weibull
from stress_strength.models.sample import MINIMUM
from stress_strength.models.system import System, system_plan
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.quadrature import QUICK
from stress_strength.numerics.streams import Stream
from stress_strength.replication.cai import designs
from stress_strength.replication.dependence import CLAYTON, Dependence
from stress_strength.studies.design import Design
from stress_strength.studies.procedures import Fitting, Results

# The paper's tables need only "wald" and "bias-corrected". The others come from the same
# information and the same draws, and spare the coverage study fitting these samples again.
ASYMPTOTIC = ("wald", "log", "logit", "logit-t")
WITH_THE_BOOTSTRAP = ("logit-jackknife", *kinds_from("bootstrap"))


def true_system(
    margins: Sequence[float], theta: float, s: int, k: int, under: Dependence = CLAYTON
) -> System:
    """`theta` is always Clayton's. Another copula has the same Kendall's τ."""
    *rates, alpha = margins
    first, second, stress = (Weibull(rate, alpha) for rate in rates)
    return System(first, second, stress, under.member(theta), s, k)


def truth_of(design: designs.Design, under: Dependence = CLAYTON) -> System:
    return true_system(design["margins"], design["theta"], design["s"], design["k"], under)


def design_of(design: designs.Design, seed: int, under: Dependence = CLAYTON) -> Design:
    """One of the paper's designs as that of a study, which records the components' minima."""
    name = "system ({parameters}), n={n}, {s} of {k}".format(**designs.labels(design))
    plan = system_plan(design["n"], design["k"], (MINIMUM,))
    return Design(truth_of(design, under), plan, Stream(seed, name))


def fitting_of(
    design: designs.Design,
    seed: int,
    intervals: Sequence[str] = (),
    level: float = 0.95,
    resamples: int = 0,
    also_ignored: bool = False,
    under: Dependence = CLAYTON,
) -> Fitting:
    """The paper's fit, which does not cut a bound to its parameter's range."""
    drawn = design_of(design, seed, under)
    model = drawn.model(also_ignored=also_ignored)
    return Fitting(drawn, model, "mle", intervals, level, resamples, cut=False)


def estimate(
    design: designs.Design,
    replications: range,
    *,
    seed: int,
    copula: str = "clayton",
    families: Sequence[Path] = (),
) -> Results:
    """The parameters and R alone, for Table 5 and Figure 1."""
    return fitting_of(design, seed, under=Dependence.of(copula, families)).run(replications)


def estimate_with_intervals(
    design: designs.Design,
    replications: range,
    *,
    seed: int,
    level: float,
    copula: str = "clayton",
    families: Sequence[Path] = (),
) -> Results:
    """The parameters, R and R̃ with their asymptotic intervals, and R `refitted` at θ = 0."""
    under = Dependence.of(copula, families)
    fitting = fitting_of(design, seed, ASYMPTOTIC, level, also_ignored=True, under=under)
    refitted = [refit_as_independent(fitting, batch) for batch in fitting.batches(replications)]
    return fitting.run(replications) | {"refitted": np.concatenate(refitted)}


def resample(
    design: designs.Design,
    replications: range,
    *,
    seed: int,
    level: float,
    resamples: int,
    kinds: Sequence[str] = WITH_THE_BOOTSTRAP,
    copula: str = "clayton",
    families: Sequence[Path] = (),
) -> Results:
    """The bootstrap intervals of section 5.2."""
    under = Dependence.of(copula, families)
    fitting = fitting_of(design, seed, kinds, level, resamples, also_ignored=True, under=under)
    return fitting.run(replications)


@cache
def undetermined(under: Dependence) -> list[str]:
    """The quantities that no number of minima determines, as under Gumbel's copula."""
    fitting = fitting_of(designs.TABLE_DESIGNS[-1], 0, also_ignored=True, under=under)
    return with_ignored(identifiability.undetermined(fitting.model, fitting.design.example))


def with_ignored(flags: Array) -> list[str]:
    """The flagged `QUANTITIES`. R̃ is made from the rates alone, so it is undetermined with them."""
    names = [name for name, flag in zip(designs.QUANTITIES, flags, strict=True) if flag]
    return [*names, "reliability_ignored"] if {"lambda1", "lambda2"} & set(names) else names


def refit_as_independent(fitting: Fitting, replications: range) -> Array:
    """R as someone who takes the elements as independent would estimate it (C3)."""
    sample, model = fitting.design.samples(replications), fitting.model
    found = MinimaSearch(model).as_one_element(sample, sample)
    ignored = model.rules["reliability_ignored"](
        model.at(ClaytonMinima.at_independence(found).point)
    )
    return np.where(found.converged, ignored.integrate(len(sample), QUICK).value, np.nan)
