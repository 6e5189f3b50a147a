import numpy as np
import pytest
from scipy import optimize, stats

from stress_strength import InputError, LogLogistic, Margin, MarginModel, Range
from stress_strength.copulas import find_copula
from stress_strength.margins import find_margin, margin_families
from stress_strength.margins.consistency import contradiction, require_consistent
from stress_strength.testing import MARGIN_CHECKS, check_margin

NEAR_500 = stats.norm(500, 30).rvs(40, random_state=2)


@pytest.mark.parametrize("unit", [1e-8, 1, 1e6])
def test_a_margin_is_fitted_from_the_datas_own_scale(own, unit):
    def profile(rate):
        alpha = -1 / np.log1p(-np.exp(-rate * NEAR_500)).mean()
        return -stats.exponweib.logpdf(NEAR_500, alpha, 1, scale=1 / rate).sum()

    best = optimize.minimize_scalar(profile, bounds=(0.01, 0.1), options={"xatol": 1e-10})
    fitted = MarginModel(own.GenExp).fit(NEAR_500 * unit).parameters
    assert fitted["rate"] * unit == pytest.approx(best.x, rel=1e-4)


@pytest.mark.parametrize(("mean", "sd"), [(1e6, 1), (0, 1e-7), (-300, 20), (0, 1e5)])
def test_a_location_is_found_wherever_it_lies(own, mean, sd):
    x = stats.norm(mean, sd).rvs(30, random_state=3)
    fitted = MarginModel(own.Bell).fit(x).distribution
    assert (fitted.mean, fitted.sd) == pytest.approx((x.mean(), x.std()), abs=1e-4 * sd)
    assert fitted.derived()["sd"] == pytest.approx(x.std(), rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_burr_and_a_threshold_reach_scipys_maximum(own, seed):
    for family, truth, fixed in [
        (own.Burr, stats.burr12(6, 0.7, scale=900), {"floc": 0}),
        (own.Shifted, stats.lognorm(0.5, loc=400, scale=50), {"loc": 400}),
    ]:
        x = truth.rvs(150, random_state=seed)
        best = truth.dist.fit(x, *truth.args, scale=truth.kwds["scale"], **fixed)
        assert MarginModel(family).fit(x).loglik >= -truth.dist.nnlf(best, x) - 1e-6


def test_a_start_does_not_depend_on_the_other_rows(own):
    t = np.log([NEAR_500, NEAR_500**2 / 1e9])
    np.testing.assert_allclose(own.Burr.start(t)[1], own.Burr.start(t[1:])[0], rtol=1e-6)


def test_a_family_may_state_its_starting_values(own):
    def stating(**values):
        return type("Stating", (own.Bell,), {"starting_values": classmethod(lambda _, x: values)})

    t = NEAR_500[None]
    assert own.Bell.from_search(stating(mean=7, sd=3).start(t)).take(0).values == pytest.approx(
        (7, 3)
    )
    for partial in stating(sd=25), stating(mean=480, sd=-1):
        assert MarginModel(partial).fit(NEAR_500).parameters["sd"] == pytest.approx(NEAR_500.std())
    with pytest.raises(InputError, match=r"gives 'mu', which is not among .* mean, sd"):
        stating(mu=1).start(t)


def test_outside_a_stated_support_nothing_is_nan(own):
    margin, t = own.Shifted(0, 1, 5), np.array([-1e9, 4.0, 5.0])
    with np.errstate(all="ignore"):
        assert (margin.log_density_at(t) == -np.inf).all()
        assert (margin.log_cumulative_hazard_at(t) == -np.inf).all()
    assert margin.quantile([0, 0.5, 1]) == pytest.approx([5, 6, np.inf])


@pytest.mark.parametrize("name", [*margin_families(), "scipy:burr12"])
def test_every_built_in_margin_passes_its_checks(name):
    assert check_margin(name) == list(MARGIN_CHECKS)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["GenExp", "Bell", "Shifted"])
def test_a_sound_margin_passes(own, name):
    assert check_margin(getattr(own, name)) == list(MARGIN_CHECKS)
    require_consistent(getattr(own, name), getattr(own, name).coordinate(NEAR_500[None]))


@pytest.mark.parametrize(
    ("check", "method", "fault"),
    [
        ("density", "log_density", lambda right: lambda self, x: right(self, x) + 0.01),
        ("limits", "cdf", lambda right: lambda self, x: 1 - right(self, x)),
        ("quantiles", "coordinate_at", lambda right: lambda self, h: right(self, h) + 0.01),
        ("batch", "cdf", lambda right: lambda self, x: right(self, x) + 0 * float(self.rate)),
        ("moments", "moments", lambda right: lambda self: (1 / self.rate, 1 / self.rate)),
        ("fit", "log_density", lambda right: lambda self, x: right(self, x) + self.rate / 2),
    ],
)
def test_each_check_finds_its_fault(own, check, method, fault):
    family = type("Faulty", (own.GenExp,), {method: fault(getattr(own.GenExp, method))})
    with pytest.raises(AssertionError, match=f"- {check}: "):
        check_margin(family, [family(alpha=3, rate=2)])


def test_a_cdf_that_contradicts_its_density_is_refused(own):
    with pytest.raises(InputError, match=r"slipped are wrong.*: the density must be the slope"):
        require_consistent(own.Slipped, np.log(NEAR_500[None]))


def test_a_jump_in_the_density_is_no_contradiction():
    class Steps(Margin):
        name, parameters = "steps", {"scale": Range(0)}

        def cdf(self, x):
            return np.interp(x / self.scale, [0, 1, 4], [0, 0.5, 1])

        def log_density(self, x):
            return np.log(np.where(x < self.scale, 1 / 2, 1 / 6) / self.scale)

    assert contradiction(Steps(2)) is None


def test_a_margin_without_its_formulas_is_told_so():
    bare = type("Bare", (Margin,), {"name": "bare", "parameters": {}})
    with pytest.raises(InputError, match=r"must define cdf\(self, x\)"):
        bare().quantile(0.5)
    with pytest.raises(InputError, match=r"must define log_density\(self, x\)"):
        bare().pdf(1)
    with pytest.raises(InputError, match="Nameless must state its name"):
        find_margin(type("Nameless", (Margin,), {"parameters": {}}))


def test_a_users_family_keeps_a_name_that_is_built_in(tmp_path):
    first, second = tmp_path / "first.py", tmp_path / "second.py"
    first.write_text(
        "from stress_strength import Frank, Gamma\n"
        "class Mine(Gamma):\n    name = 'log-logistic'\n"
        "class AlsoMine(Frank):\n    name = 'joe'\n"
    )
    assert find_margin("log-logistic", [first]).__name__ == "Mine"
    assert find_copula("joe", [first]).__name__ == "AlsoMine"
    assert find_margin("log-logistic") is LogLogistic
    second.write_text(first.read_text().replace("Mine", "Yours"))
    with pytest.raises(InputError, match=r"second\.py: .* already taken by Mine in .*first\.py"):
        find_margin("weibull", [first, second])


@pytest.mark.slow
@pytest.mark.long_double
@pytest.mark.parametrize(("sd", "sound"), [(20, False), (28, True)])
def test_a_huge_exponent_does_not_drown_a_plain_formula_in_rounding(own, sd, sound):
    class Careful(own.GenExp):
        def cdf(self, x):
            return np.exp(self.alpha * np.log1p(-np.exp(-self.rate * x)))

        def log_density(self, x):
            power = (self.alpha - 1) * np.log1p(-np.exp(-self.rate * x))
            return np.log(self.alpha * self.rate) - self.rate * x + power

    x = stats.norm(500, sd).rvs(40, random_state=1)
    plain, careful = (MarginModel(family).fit(x) for family in (own.GenExp, Careful))
    assert careful.parameters["alpha"] > 1e8
    assert plain.loglik == pytest.approx(careful.loglik, abs=1e-5)
    assert (plain.interval("rate") == pytest.approx(careful.interval("rate"), rel=0.01)) == sound
    assert any("loses its digits" in text for text in plain.warnings) != sound
    assert not careful.warnings
