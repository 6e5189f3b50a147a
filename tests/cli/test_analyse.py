"""The command `analyse`, and what `pair` and `system` borrow from it."""

import csv
from pathlib import Path

import numpy as np
import pytest

import stress_strength as ss

FEW = "--margin weibull,lognormal"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "layout"),
    [
        ("pair.csv --copula clayton,frank", "paired"),
        ("censored.csv --copula gaussian", "paired"),
        ("unpaired.csv", "unpaired"),
        ("long.csv --copula frank", "paired"),
        ("strengths.csv --known-stress 420", "known-stress"),
        ("binned.csv --known-stress normal:mu=400,sigma=20", "known-stress"),
        ("shasta.csv --s 2 --copula clayton", "system"),
        ("censored-minima.csv --s 2 --copula independence", "system"),
    ],
)
def test_every_layout_has_both_answers_and_a_headline(run, line, layout):
    found = run(f"analyse {line} {FEW} --json --level 0.9").json
    chosen = found["model_free" if found["basis"] == "data" else "averaged"]
    assert found["layout"] == layout
    assert all(found[key] == chosen[key] for key in ("reliability", "interval", "lower_bound"))
    assert found["interval"][0] < found["lower_bound"] < found["reliability"]
    assert found["failure_probability"] == pytest.approx(1 - found["reliability"])
    assert sum(fit["weight"] for fit in found["fits"]) == pytest.approx(1)


@pytest.mark.slow
def test_the_text_and_the_report_label_both_answers(run):
    found = run(f"analyze pair.csv {FEW} --copula clayton --report out")
    assert found.out.startswith("R = 0.91, 95% interval 0.836 to 0.9581, from the data alone\n")
    page = Path("out/index.html").read_text("utf-8")
    for text in "From the data alone", "From the models", "91 of 100 pairs held":
        assert text in found.out
        assert text in page
    order = "<h1>", "Interference of", "stress-strength analyze pair.csv", "line of equality"
    places = [page.index(text) for text in (*order, "weibull paper", "each plausible model")]
    assert places == sorted(places)
    assert page.count('<th scope="row">R</th>') == 0  # The best model's R is in one table only.
    with Path("out/answers.csv").open(encoding="utf-8") as file:
        assert [row["answer"] for row in csv.DictReader(file)] == ["data", "models"]


def test_a_conflict_opens_the_text(run, save):
    save(strength=np.r_[ss.Normal(500, 5).sample(2000, seed=1), 300, 310])
    found = run("analyse data.csv --known-stress 350 --margin normal")
    assert found.out.startswith("The two answers conflict")


def test_a_users_family_joins_the_candidates(run, save):
    Path("own.py").write_text(
        "import numpy as np\n"
        "from stress_strength import Margin, Range\n\n"
        "class Rayleigh(Margin):\n"
        "    name = 'own-rayleigh'\n"
        "    parameters = {'scale': Range(0)}\n\n"
        "    def cdf(self, x):\n"
        "        return -np.expm1(-((x / self.scale) ** 2))\n\n"
        "    def log_density(self, x):\n"
        "        return np.log(2 * x / self.scale**2) - (x / self.scale) ** 2\n"
    )
    save(strength=ss.Weibull(shape=2, scale=5).sample(80, seed=1))
    fits = run("analyse data.csv --known-stress 1 --family-file own.py --json").json["fits"]
    assert {"own-rayleigh", "weibull"} <= {fit["margins"]["strength"] for fit in fits}


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("shasta.csv", "--s"),
        ("pair.csv --k 3", "need --s"),
        ("pair.csv --level 95", "--level"),
    ],
)
def test_refusals(run, line, message):
    found = run(f"analyse {line}")
    assert (found.status, found.out) == (2, "")
    assert message in found.err


@pytest.mark.slow
def test_pair_and_system_give_the_model_free_answer(run):
    assert "From the data alone: R = 0.91, 95% interval 0.836 to 0.958" in run("pair pair.csv").out
    assert run("system shasta.csv --s 2 --json").json["model_free"]["reliability"] == 0.5


@pytest.mark.parametrize("n", [300, 5000])
@pytest.mark.slow
def test_pair_suggests_analyse_only_when_its_model_is_clearly_worse(run, save, n):
    x, y = ss.Pair(ss.Normal(500, 20), ss.Normal(440, 30), ss.Gaussian(0.6)).sample(n, seed=1)
    save(strength=x, stress=y)
    assert "stress-strength analyse" in run("pair data.csv --margin weibull").err
    assert "analyse" not in run("pair data.csv --margin normal --copula gaussian").err
