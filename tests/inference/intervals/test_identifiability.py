"""Parameters that data of a given form cannot determine."""

import numpy as np
import pandas as pd
import pytest

import stress_strength as ss
from stress_strength.copulas import find_copula
from stress_strength.data.samples import observed, variable
from stress_strength.examples import example_path
from stress_strength.inference.intervals.identifiability import undetermined
from stress_strength.models.system import system_model

SHASTA = pd.read_csv(example_path("shasta"))


def test_gumbels_theta_is_arbitrary_for_weibull_minima_and_r_keeps_its_interval():
    fit = ss.SystemModel(2, copula="gumbel").fit(SHASTA, minima_only=True, rivals=False)
    plain = ss.SystemModel(2, elements=1).fit(SHASTA, rivals=False)
    [said] = [each for each in fit.warnings if each.code == "undetermined"]
    assert said.subject == "lambda1, lambda2, theta"
    assert fit.information_is_singular
    assert fit.interval() == pytest.approx(plain.interval(kind="logit"), abs=2e-3)
    assert fit.interval("alpha") == pytest.approx(plain.interval("strength.b"), rel=1e-2)
    for result in fit, fit.bootstrap(5, 1):
        assert np.isnan([result.interval("theta"), result.interval("tau")]).all()


class GumbelByAnotherName(ss.Copula):
    name, parameters = "own", {"power": ss.Range(1, closed="lower", search=(1, 20))}

    def cdf(self, u, v):
        return np.exp(
            -(((-np.log(u)) ** self.power + (-np.log(v)) ** self.power) ** (1 / self.power))
        )

    def log_density(self, u, v):
        return ss.Gumbel.unchecked(self.power).log_density_at(np.log(u), np.log(v))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("margin", "copula", "flat"),
    [
        (ss.Weibull, "gumbel", 3),
        (ss.Weibull, GumbelByAnotherName, 3),
        (ss.Exponential, "gumbel", 3),
        (ss.Weibull, "independence", 2),
        *((ss.Weibull, name, 0) for name in ("clayton", "frank", "gaussian", "gumbel-180", "joe")),
        (ss.Lognormal, "gumbel", 0),
    ],
)
def test_only_models_that_are_flat_are_called_so(margin, copula, flat, seed):
    truth = ss.System(ss.Weibull(7, 3), ss.Weibull(4, 3), ss.Weibull(4, 3), ss.Clayton(2), 2, 4)
    x1, x2, stress = truth.sample(n := 10 * 3**seed, seed)
    minima, owners = {"z": variable(np.minimum(x1, x2))}, np.repeat(np.arange(n), 4)
    sample = observed(minima, {"stress": variable(stress)}, owners=owners)
    model = system_model((margin, margin, find_copula(copula)), sample, 2, 4)
    assert undetermined(model, sample).sum() == flat
