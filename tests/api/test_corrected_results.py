"""Results that the first release got wrong, and that tests/released/ therefore cannot hold."""

import runpy
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import stress_strength as ss

RELEASED = Path(__file__).parents[1] / "released"


def test_the_comparison_has_the_copula_for_which_the_release_found_no_fit():
    amh = runpy.run_path(str(RELEASED / "families/amh.py"))["AliMikhailHaq"]
    pairs = pd.read_csv(RELEASED / "stored/pair.csv")
    ranked = ss.compare(ss.PairModel("weibull", "weibull"), pairs, copulas=[amh, "clayton"])

    columns = pairs.strength, pairs.stress
    laws = [stats.weibull_min(*stats.weibull_min.fit(x, floc=0)) for x in columns]
    u, v = (law.cdf(x) for law, x in zip(laws, columns, strict=True))

    def minus_loglik(theta):
        top = 1 + theta * ((1 + u) * (1 + v) - 3) + theta**2 * (1 - u) * (1 - v)
        return -np.log(top / (1 - theta * (1 - u) * (1 - v)) ** 3).sum()

    best = optimize.minimize_scalar(minus_loglik, bounds=(-1, 1), options={"xatol": 1e-10})
    margins = sum(law.logpdf(x).sum() for law, x in zip(laws, columns, strict=True))
    fit = ranked[ranked.names.index("amh")]
    assert fit.parameters["theta"] == pytest.approx(best.x, abs=1e-5)
    assert fit.loglik == pytest.approx(margins - best.fun, abs=1e-3)
