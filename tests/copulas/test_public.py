"""The validated methods, rotation and lookup."""

import re

import numpy as np
import pytest
from scipy.stats import kstest
from statsmodels.distributions.copula import api as statsmodels

from stress_strength.copulas import (
    Clayton,
    Frank,
    Gaussian,
    Gumbel,
    Independence,
    Joe,
    copula_families,
    distinct_copulas,
    find_copula,
    sign_advice,
)
from stress_strength.errors import InputError

U, V = np.array([0.2, 0.5, 0.8]), np.array([0.3, 0.6, 0.9])


def test_clayton_reference_values():
    cdf, pdf = [0.1687631851, 0.4160251472, 0.7459638067], [1.901323739, 1.384699085, 1.856575213]
    assert Clayton(theta=2).cdf(U, V) == pytest.approx(cdf, abs=1e-10)
    assert Clayton(theta=2).pdf(U, V) == pytest.approx(pdf, abs=1e-9)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        *((Clayton(theta), statsmodels.ClaytonCopula(theta)) for theta in (0.1, 2, 15)),
        *((Gumbel(theta), statsmodels.GumbelCopula(theta)) for theta in (1.1, 2, 15)),
        *((Frank(theta), statsmodels.FrankCopula(theta)) for theta in (-6, 0.29, 0.31, 12)),
        *((Gaussian(theta), statsmodels.GaussianCopula(theta)) for theta in (-0.8, 0.2, 0.95)),
    ],
    ids=lambda copula: repr(copula) if hasattr(copula, "values") else "",
)
def test_agrees_with_statsmodels(ours, theirs):
    points = np.random.default_rng(1).uniform(0.02, 0.98, (20, 2))
    assert ours.cdf(*points.T) == pytest.approx(theirs.cdf(points), abs=1e-7)
    assert ours.pdf(*points.T) == pytest.approx(theirs.pdf(points), rel=1e-7)
    # statsmodels has Frank's τ only for positive θ.
    tau = np.sign(ours.theta) * theirs.tau(abs(ours.theta))
    assert ours.tau() == pytest.approx(tau, abs=1e-8)


@pytest.mark.parametrize("theta", [1, 1.3, 2 - 1e-5, 2, 2 + 1e-4, 7, 100])
def test_joe_tau_is_its_series(theta):
    k = np.arange(1.0, 200_000)
    series = 1 - 4 * np.sum(1 / (k * (theta * k + 2) * (theta * (k - 1) + 2)))
    assert Joe(theta).tau() == pytest.approx(series, abs=1e-9)


@pytest.mark.parametrize("family", [Clayton, Frank, Gaussian, Gumbel, Joe, Joe.rotated(90)])
def test_from_tau_inverts_a_batch_and_stays_in_the_box(family):
    taus = np.linspace(-1, 1, 41)[:, None]
    reach = family.tau_range()
    assert max(np.abs(reach)) >= 0.98
    np.testing.assert_allclose(family.from_tau(taus).tau(), np.clip(taus, *reach), atol=1e-10)
    assert family.from_tau(0).theta == family.independence()
    assert np.isfinite(family.search_bounds()).all()


def test_scalars_give_scalars_and_edges_are_exact(user_families):
    for copula in Independence(), Gumbel(3), Gaussian(-0.5), user_families["plain-clayton"](0):
        for method in "cdf", "pdf", "log_density", "conditional_cdf", "conditional_quantile":
            assert isinstance(getattr(copula, method)(0.3, 0.4), float)
        assert copula.cdf([0, 0, 1, 1, 0.5], [0, 1, 1, 0.5, 0]).tolist() == [0, 0, 1, 0.5, 0]
        assert copula.conditional_cdf([0, 1, 0, 1], given=[0, 0, 1, 1]).tolist() == [0, 1, 0, 1]
        assert not np.isnan(copula.pdf([0, 0, 1, 1], [0, 1, 0, 1])).any()
        assert copula.cdf([], []).shape == (0,)


def test_samples_are_seeded_and_uniform():
    u, v = Joe(4).sample(2000, seed=1)
    np.testing.assert_array_equal((u, v), Joe(4).sample(2000, seed=1))
    assert not np.array_equal(v, Joe(4).sample(2000, seed=2)[1])
    assert min(kstest(side, "uniform").pvalue for side in (u, v)) > 0.001


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Clayton(-1), r"theta of clayton must be in \[0, inf\); got -1"),
        (lambda: Gumbel.rotated(90)(0.5), r"theta of gumbel-90 must be in \[1, inf\)"),
        (lambda: Gaussian(1), r"must be in \(-1, 1\)"),
        (lambda: Frank(np.nan), "theta of frank"),
        (lambda: Independence(1), "takes no parameter"),
        (lambda: Clayton(1).cdf(1.1, 0.5), r"u must be in \[0, 1\]; got 1.1"),
        (lambda: Clayton(1).pdf(0.5, np.nan), r"v must be in \[0, 1\]"),
        (lambda: Clayton(1).conditional_quantile(-1, 0.5), r"probability must be in \[0, 1\]"),
        (lambda: Clayton(1).cdf(U, V[:2]), r"u \(3,\), v \(2,\)"),
        (lambda: Clayton(1).sample(0), "n must be"),
        (lambda: Clayton(1).sample(2.5), "n must be"),
        (lambda: Clayton(1).sample(5, seed=-1), "seed must be"),
        (lambda: Clayton.from_tau(1.5), r"tau must be in \[-1, 1\]"),
        (lambda: Clayton.rotated(45), "degrees must be 0, 90, 180 or 270"),
        (lambda: find_copula("claytn"), "clayton.*frank.*gaussian.*gumbel.*independence.*joe"),
        (lambda: find_copula("clayton-45"), "-90, -180 or -270"),
        (lambda: find_copula(Clayton(1)), "a name or a subclass"),
    ],
)
def test_errors_name_the_argument_and_what_is_valid(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_rotations_reflect_the_stated_variable(user_families):
    family = user_families["lopsided"]
    for degrees, (u, v) in {90: (1 - U, V), 180: (1 - U, 1 - V), 270: (U, 1 - V)}.items():
        assert family.rotated(degrees)(0.8).pdf(U, V) == pytest.approx(family(0.8).pdf(u, v))


def test_rotations_are_cached_and_add_up():
    assert Clayton.rotated(0) is Clayton
    assert Clayton.rotated(90).rotated(180) is Clayton.rotated(270) is find_copula("Clayton-270")
    assert Clayton.rotated(90).rotated(270) is Clayton


def test_a_family_in_a_users_file_is_found(tmp_path):
    file = tmp_path / "mine.py"
    file.write_text(
        "from stress_strength.copulas import Clayton\nclass Mine(Clayton):\n    name = 'my-own'\n"
    )
    assert set(copula_families([file])) == {*copula_families(), "my-own"}
    assert find_copula("my-own-90", [file])(2).tau() == -0.5


def test_no_model_is_listed_twice(user_families):
    families = [Independence, Frank, Gaussian, Clayton]
    families += [user_families[name] for name in ("plain-clayton", "amh", "plain-plackett")]
    kept = distinct_copulas(f.rotated(d) for f in families for d in (0, 90, 180, 270))
    rotated = [f"{name}{end}" for name in ("clayton", "amh") for end in ("", "-90", "-180", "-270")]
    assert [f.name for f in kept] == [
        "independence",
        "frank",
        "gaussian",
        *rotated,
        "plain-plackett",
    ]


def test_sign_advice_names_families_that_can(user_families):
    advice = sign_advice(Clayton, -0.3)
    assert "cannot express negative" in advice
    named = set(re.split(r", | and ", advice.partition("; ")[2].removesuffix(" can.")))
    assert named >= {"clayton-90", "clayton-270", "frank", "gaussian"}
    assert not named & {"clayton", "gumbel", "joe", "independence"}
    assert "joe-180, joe," in sign_advice(Joe.rotated(90), 0.3)
    assert "plain-gumbel-90" in sign_advice(user_families["plain-gumbel"], -0.1)
    for family, tau in (Clayton, 0.3), (Clayton, 0), (Frank, -0.9), (Independence, 0.4):
        assert sign_advice(family, tau) is None
