import numpy as np
import pytest
from scipy import stats

import stress_strength as ss
from stress_strength.models.plan import Plan, Series
from stress_strength.studies import planning
from stress_strength.studies.procedures import DEFAULT, Fitting

STRENGTHS = ss.Normal(500, 20).sample(20, seed=1)


def test_a_normal_strength_four_sigmas_above_its_load():
    assert planning.by_noncentral_t(stats.norm.sf(4), 0.999, 0.95).units == 59
    assert planning.by_noncentral_t(0.002, 0.999, 0.95).units is None
    assert planning.by_noncentral_t(0.0, 0.999, 0.95).units < 6


@pytest.mark.parametrize(("share", "required"), [(1, 0.999), (0.98, 0.9), (0.9, 0.85), (0.6, 0.2)])
def test_the_binomial_size_is_the_first_that_has_the_chance(share, required):
    sizes = np.arange(1, 4000)
    fewest_held = stats.binom.isf(0.05, sizes, required) + 1
    chances = stats.binom.sf(fewest_held - 1, sizes, share)
    assert planning.by_the_binomial(share, required, 0.95).units == sizes[chances >= 0.8][0]


def test_a_type_two_test_keeps_its_share_of_failures():
    plan = Plan((Series(("strength",), np.arange(6), removed=np.array([2, 0, 0, 4])),))
    [larger] = planning.resized(plan, 3, of_systems=False).series
    assert (len(larger.removed), larger.removed.sum(), larger.removed[-1]) == (12, 18, 12)


def test_a_larger_test_holds_the_pairs_of_a_smaller_one():
    fit = ss.PairModel("normal", "normal").fit(STRENGTHS, STRENGTHS[::-1] - 60, rivals=False)
    seen = []

    def procedure(design):
        seen.append(design.samples(range(3))["stress"].lower)
        return Fitting(design, fit._model, "mle", ["logit"])

    planning.by_simulation(fit.distribution, fit._sample, procedure, 0.9, 10)
    first, second = sorted(seen[:2], key=np.size)
    assert first.size < second.size
    assert second[:, : first.shape[1]] == pytest.approx(first)


@pytest.mark.slow
@pytest.mark.parametrize("sigmas", [3.7, 4.5])
def test_the_simulation_agrees_with_the_exact_size(sigmas):
    load = STRENGTHS.mean() - sigmas * STRENGTHS.std()
    fit = ss.PairModel("normal").fit(STRENGTHS, known_stress=load, rivals=False)

    def procedure(design):
        return Fitting(design, fit._model, "mle", [DEFAULT])

    simulated = planning.by_simulation(fit.distribution, fit._sample, procedure, 0.999, 400)
    assert simulated.units == pytest.approx(fit.require(0.999).units_needed, rel=0.2)
