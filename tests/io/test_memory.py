import doctest
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from stress_strength import Clayton, InputError, Pair, PairModel, System, SystemModel, Weibull

X, Y = Pair(Weibull(1, 2), Weibull(3, 2), Clayton(2)).sample(30, seed=1)
MODEL = PairModel(Weibull, Weibull)
X1, X2, STRESS = System(Weibull(7, 3), Weibull(4, 3), Weibull(4, 3), Clayton(2), 2, 3).sample(10, 1)
OWNER = np.repeat(np.arange(10), 3)
LONG = pd.DataFrame(
    {
        "system": [f"S{i}" for i in OWNER],
        "x1": X1.ravel(),
        "x2": X2.ravel(),
        "stress": STRESS[OWNER],
    }
)


def test_the_manuals_examples_run():
    page = Path(__file__).parents[2] / "docs/files.md"
    failed, tried = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert (failed, tried > 0) == (0, True)


def replaced(values, position, value):
    return [value if i == position else old for i, old in enumerate(values)]


@pytest.mark.parametrize(
    ("arguments", "options"),
    [
        ((list(X), tuple(Y)), {}),
        ((pd.Series(X), pd.Series(Y, dtype="Float64")), {}),
        ((pd.DataFrame({" Stress": Y, "other": 1.0, "STRENGTH": X}),), {}),
        ((pd.DataFrame({"site": "a", "limit": X, "load": Y}),), {}),
        (({"strength": X, "stress": Y},), {}),
        (({"Stress (MPa)": Y, "Strength (MPa)": X},), {}),
        (({"applied_stress": Y, "Yield strength": X, "id": OWNER},), {}),
        (({"stress": Y, "limit": X},), {}),
        (("b", "a"), {"data": pd.DataFrame({"a": Y, "b": X})}),
    ],
)
@pytest.mark.slow
def test_every_form_of_a_pair_gives_one_fit(arguments, options):
    assert MODEL.fit(*arguments, **options).parameters == MODEL.fit(X, Y).parameters


@pytest.mark.slow
def test_a_group_may_be_a_column_of_dates():
    table = pd.DataFrame({"limit": X, "load": Y, "day": pd.to_datetime(OWNER, unit="D")})
    assert MODEL.fit(table, group="day").interval() == MODEL.fit(X, Y, group=OWNER).interval()


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((X, Y[:-1]), {}, "stress has 29 rows, but strength has 30"),
        ((X[:2], Y[:2]), {}, "a fit needs at least 3"),
        (([], []), {}, "a fit needs at least 3"),
        ((X, np.full(30, 2.0)), {}, r"stress is constant \(2\)"),
        ((replaced(X, 4, np.nan), Y), {}, "strength is missing or infinite at position 4"),
        ((replaced(X, 4, None), Y), {}, "strength is missing or infinite at position 4"),
        ((np.ma.masked_greater(X, 1.5), Y), {}, "strength is missing"),
        ((X, replaced(Y, 7, 0)), {}, r"stress must be in \(0, inf\) .* at position 7"),
        ((replaced(X, 2, "n/a"), Y), {}, "strength must hold real numbers only"),
        ((X + 1j, Y), {}, "real numbers only"),
        ((X.reshape(5, 6), Y), {}, r"got the shape \(5, 6\)"),
        ((X,), {}, "give both strength and stress"),
        ((pd.Series(X), pd.Series(Y)[::-1]), {}, "different indexes"),
        ((pd.DataFrame({"a": X, "b": Y, "c": Y}),), {}, "Choose with strength= and stress="),
        (({"stress 1": Y, "stress 2": X},), {}, "columns 1 and 2 all go by 'stress'"),
        (("a", "z"), {"data": {"a": X}}, "there is no column 'z'; the columns are 'a'"),
        (("a", "b"), {}, "pass the table as data="),
        ((X, Y), {"group": OWNER[:-1]}, "group has 29 rows"),
        ((X, Y), {"group": OWNER // 5}, "group has 2 different"),
        ((X, Y), {"group": replaced(OWNER, 3, None)}, "missing in column 'group', row 3"),
        ((X, Y), {"method": "MLE"}, "method must be one of mle, lse, wlse, mps, joint"),
        ((X, Y), {"one_step": True}, "one_step applies to the methods lse and wlse"),
        ((X, Y), {"bounds": {"a": (0, 1)}}, "must be one of strength.a"),
    ],
)
def test_a_bad_pair_is_refused_with_its_cause(arguments, options, message):
    with pytest.raises(InputError, match=message):
        MODEL.fit(*arguments, **options)


@pytest.mark.slow
def test_every_form_of_a_system_gives_one_fit():
    model = SystemModel(2)
    expected = model.fit(x1=X1, x2=X2, stress=STRESS)
    renamed = LONG.rename(columns={"x1": "august", "system": "unit"})
    for fit in (
        model.fit(LONG.sample(frac=1, random_state=1)),
        model.fit(renamed, x1="august", system="unit"),
    ):
        assert fit.parameters == pytest.approx(expected.parameters, rel=1e-6)
        assert fit.interval(kind="logit-jackknife") == pytest.approx(
            expected.interval(kind="logit-jackknife")
        )
    minima = LONG.assign(z=np.minimum(X1, X2).ravel()).drop(columns=["x1", "x2"])
    assert model.fit(minima).parameters == model.fit(LONG, minima_only=True).parameters


@pytest.mark.slow
def test_systems_of_unequal_sizes_use_every_component():
    uneven = LONG.drop([0, 1, 7])
    with pytest.raises(InputError, match=r"from 1 to 3 components.*k="):
        SystemModel(2).fit(uneven)
    fit = SystemModel(2, k=3).fit(uneven)
    known = fit.distribution
    tie = known.copula.log_density(
        known.first.survival(uneven.x1), known.second.survival(uneven.x2)
    )
    elements = known.first.log_density(uneven.x1) + known.second.log_density(uneven.x2) + tie
    assert fit.loglik == pytest.approx(elements.sum() + known.stress.log_density(STRESS).sum())


@pytest.mark.parametrize(
    ("s", "options", "message"),
    [
        (4, {"data": LONG}, "k = 3 components that must survive, must be .* from 1 to 3; got 4"),
        (
            2,
            {"data": LONG.assign(stress=replaced(LONG.stress, 4, 9.0))},
            "'S1' has two different stresses",
        ),
        (2, {"data": LONG, "group": np.arange(30)}, "'S0' has two different groups"),
        (2, {"data": LONG.drop(columns="x2")}, "the columns system, x1, x2 and stress; or"),
        (2, {"data": LONG.drop(columns="system")}, "by name, as .* system="),
        (2, {"z": X1.T, "stress": STRESS}, r"must have the shape \(10, k\)"),
        (2, {"data": X1}, "data must be a table"),
    ],
)
def test_a_bad_system_is_refused_with_its_cause(s, options, message):
    with pytest.raises(InputError, match=message):
        SystemModel(s).fit(**options)
