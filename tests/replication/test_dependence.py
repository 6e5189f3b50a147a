"""The copula under which the two works are rebuilt."""

from pathlib import Path

import numpy as np
import pytest
from scipy import integrate, stats

from stress_strength.copulas import Clayton, find_copula
from stress_strength.errors import InputError
from stress_strength.replication.alternatives.choice import alternatives
from stress_strength.replication.cai import designs, simulation
from stress_strength.replication.dependence import CLAYTON, Dependence

AMH = Path(__file__).parents[1] / "released/families/amh.py"


def test_claytons_designs_are_the_papers_own():
    assert Dependence.of("clayton") == CLAYTON
    assert (type(CLAYTON.member(6)), CLAYTON.member(6).theta) == (Clayton, 6)
    assert set(CLAYTON.wording().values()) == {""}


@pytest.mark.parametrize("theta", designs.TABLE5_THETAS)
def test_each_design_keeps_its_kendalls_tau(theta):
    tau = theta / (theta + 2)
    assert Dependence.of("gumbel").theta(theta) == pytest.approx(1 / (1 - tau))
    for elliptical in "gaussian", "student:df=4":
        assert Dependence.of(elliptical).theta(theta) == pytest.approx(np.sin(np.pi * tau / 2))
    own = Dependence.of("frank").theta(theta)
    debye = integrate.quad(lambda t: t / np.expm1(t), 0, own)[0] / own
    assert 1 - 4 * (1 - debye) / own == pytest.approx(tau)


@pytest.mark.parametrize(
    ("copula", "taus", "words"),
    [
        ("fgm", [2 / 27, 8 / 45], "0.222 times the original's"),
        ("clayton-90", [-1 / 3, -0.8], "-1 times the original's"),
        # With θ = 2, BB1's τ is 1 − 1/(2δ), which runs from 0.5 to 0.995.
        ("bb1:theta=2", [0.665, 0.896], "0.495 times the original's, plus 0.5"),
    ],
)
def test_tau_is_scaled_into_a_familys_range_and_the_caption_says_so(copula, taus, words):
    under = Dependence.of(copula)
    assert [under.member(theta).tau() for theta in (1, 8)] == pytest.approx(taus)
    assert under.wording()["matched"].endswith(f"scaled into its range: {words}")


def test_a_family_with_held_parameters_has_the_formulas_of_the_whole():
    under = Dependence.of("bb1-90:theta=2")
    held, whole = under.family(1.5), find_copula("bb1-90")(theta=2, delta=1.5)
    for ours, theirs in (held, whole), (held.transposed(), whole.transposed()):
        for formula in "cdf", "log_density", "conditional_cdf", "conditional_quantile":
            assert getattr(ours, formula)(0.3, 0.8) == getattr(theirs, formula)(0.3, 0.8)
    assert "parameter delta. Every fit holds theta at 2." in under.wording()["note"]


def test_the_true_reliability_is_that_of_systems_drawn_by_scipy():
    under, generator = Dependence.of("student:df=4"), np.random.default_rng(1)
    rho, count = np.sin(np.pi / 4), 40_000
    scores = stats.multivariate_t(shape=[[1, rho], [rho, 1]], df=4).rvs((count, 4), generator)
    cubes = (-np.log(stats.t(4).cdf(scores)) / [7, 4]).min(axis=2)
    holds = (cubes > generator.exponential(1 / 4, (count, 1))).sum(axis=1) >= 2
    truth = simulation.true_system((7, 4, 4, 3), 2, 2, 4, under).reliability().value
    assert truth == pytest.approx(holds.mean(), abs=4 * stats.sem(holds))


def test_gumbels_minima_determine_neither_the_rates_nor_theta():
    expected = ["lambda1", "lambda2", "theta", "reliability_ignored"]
    assert simulation.undetermined(Dependence.of("gumbel")) == expected
    assert simulation.undetermined(CLAYTON) == []


def test_each_copula_has_one_folder_and_claytons_is_first():
    entries = ["frank", str(AMH), "Frank", "student:df=4", "student:df=8", "clayton", "bb1:delta=2"]
    found = alternatives(entries, [str(AMH)])
    assert list(found) == ["clayton", "frank", "amh", "student-df-4", "student-df-8", "bb1"]
    assert [name for name, each in found.items() if each.families] == ["amh"]


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("gumble", "unknown copula 'gumble'"),
        ("student", "write student:df=NUMBER"),
        ("student:df=0", "df of student"),
        ("student:nu=4", "cannot read 'nu=4'"),
        ("frank:theta=3", "write frank$"),
        ("frank:tau=0.3", "write frank$"),
        ("independence", "no parameter"),
        ("absent.py", "cannot read the family file absent.py"),
        ("{a}.py", "braces"),
        (str(AMH.with_name("loglogistic.py")), "defines no copula"),
    ],
)
def test_a_copula_that_cannot_serve_is_refused_with_the_cause(entry, message):
    with pytest.raises(InputError, match=f"alternatives.copulas: .*{message}"):
        alternatives([entry], [])
