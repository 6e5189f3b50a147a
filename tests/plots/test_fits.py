from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from stress_strength import PairModel
from stress_strength.data.samples import variable
from stress_strength.plots import fits, panels
from stress_strength.plots.fits import DependencePanel, bootstrap_drawing
from stress_strength.plots.fitted import Distribution, MarginPanel
from stress_strength.plots.probability import draw_probability
from stress_strength.plots.reliability import (
    Estimate,
    draw_estimates,
    draw_interference,
    draw_strength_against_stress,
)
from stress_strength.plots.style import figure_bytes, new_figure

WEIBULL = stats.weibull_min(2)


def distribution(law):
    return Distribution(law.dist.name, law.pdf, law.cdf, law.support()[0] == 0)


def margin(count, label="strength", law=WEIBULL):
    return MarginPanel(label, variable(law.rvs(count, random_state=1)), distribution(law))


def fit_figure(panel, *more):
    return fits.grid_figure([*fits.density_drawings(panel), fits.probability_drawing(panel), *more])


def legend(axes):
    return [text.get_text() for text in axes.get_legend().get_texts()]


def dependence(count, theta=0.9):
    u, v = np.random.default_rng(1).random((2, count))
    return DependencePanel(
        ("a", "b"), u, v, lambda u, v: np.log1p(theta * (1 - 2 * u) * (1 - 2 * v))
    )


@pytest.fixture
def axes():
    return new_figure()[1][0]


def test_the_ecdf_rises_by_one_nth_at_each_value(axes):
    panels.draw_ecdf(axes, np.array([3.0, 1.0, 2.0, 2.0]), WEIBULL.cdf)
    steps, fitted = axes.lines
    assert steps.get_xydata()[1:-1].tolist() == [[1, 0.25], [2, 0.75], [3, 1]]
    assert fitted.get_ydata() == pytest.approx(WEIBULL.cdf(fitted.get_xdata()))


def test_a_perfect_sample_lies_on_the_diagonal_of_the_pp_plot(axes):
    panels.draw_pp(axes, WEIBULL.ppf((np.arange(5000)[::-1] + 0.5) / 5000), WEIBULL.cdf)
    empirical, fitted = axes.lines[-1].get_data()
    assert fitted == pytest.approx(empirical)
    assert (empirical[0], empirical[-1]) == (0.0001, 0.9999)


def test_a_long_tail_is_drawn_as_the_density_of_its_logarithm(axes):
    panel = margin(2000, law=stats.lognorm(3))
    panels.draw_density(axes, panel.values, panel.fitted.pdf)
    x, density = axes.lines[0].get_data()
    assert axes.get_xscale() == "log"
    assert density == pytest.approx(stats.norm(scale=3 / np.log(10)).pdf(np.log10(x)))


def test_a_censored_histogram_holds_only_the_mass_that_was_seen(axes):
    life = WEIBULL.rvs(500, random_state=1)
    values = variable(np.minimum(life, 1), np.where(life > 1, np.inf, life), np.ones(500))
    panels.draw_density(axes, values, WEIBULL.pdf)
    area = sum(bar.get_width() * bar.get_height() for bar in axes.patches)
    assert area == pytest.approx(np.mean(life <= 1))


@pytest.mark.parametrize(
    ("law", "paper", "scale"),
    [
        (stats.weibull_min(12, scale=5e8), lambda p: np.log(-np.log1p(-p)), "log"),
        (stats.lognorm(2), stats.norm.ppf, "log"),
        (stats.norm(-3, 1e-3), stats.norm.ppf, "linear"),
        (stats.gumbel_r(330, 40), lambda p: -np.log(-np.log(p)), "linear"),
    ],
)
def test_a_probability_plot_is_on_its_familys_own_paper(axes, law, paper, scale):
    draw_probability(axes, margin(50, law=law))
    heights = axes.lines[1].get_ydata()
    slope, level = np.polyfit(paper((np.arange(50) + 0.5) / 50), heights, 1)
    ticks = np.array([float(label.get_text()) / 100 for label in axes.get_yticklabels()])
    assert axes.get_yticks() == pytest.approx(level + slope * paper(ticks))
    assert (axes.get_xscale(), len(ticks) > 3) == (scale, True)


def test_a_probability_plot_marks_and_counts_what_was_censored(axes):
    lower, upper = np.array([[1, 2, 3, -np.inf, 1], [1, 2, np.inf, 0.5, 1.5]])
    values = variable(lower, upper, np.array([1, 1, 7, 2, 3]))
    draw_probability(axes, MarginPanel("life", values, distribution(WEIBULL)))
    assert legend(axes)[3:] == ["7 right-censored", "2 left-censored", "3 in intervals"]
    assert [line.get_xdata().tolist() for line in axes.lines[2:]] == [[3], [0.5], [1, 1.5]]


def test_the_interference_plot_has_both_densities_in_the_datas_unit(axes):
    laws = stats.norm(500, 2), stats.norm(400, 30)
    draw_interference(axes, *map(distribution, laws), ("_limit", "load"))
    for line, law in zip(axes.lines, laws, strict=True):
        x, density = line.get_data()
        assert density == pytest.approx(law.pdf(x))
        assert np.trapezoid(density, x) == pytest.approx(1, abs=0.01)
    assert legend(axes) == ["_limit", "load", "Overlap"]


def test_no_failure_is_thinned_away_among_many_pairs(axes):
    x, y = np.random.default_rng(1).normal([[5], [0]], 1, (2, 50_000))
    draw_strength_against_stress(axes, variable(x), variable(y), ("a", "b"))
    held, failed, equality = axes.lines
    assert (len(held.get_xdata()), sorted(failed.get_ydata())) == (1000, sorted(x[x < y]))
    assert np.array_equal(*equality.get_data())


def test_a_share_with_no_failure_has_an_interval_but_no_point_on_a_log_axis(axes):
    draw_estimates(axes, [Estimate("data", 0, 0, 0.03), Estimate("models", 1e-4, 1e-6, 1e-3)])
    assert axes.get_xscale() == "log"
    assert [line.get_xdata()[-1] for line in axes.lines] == [0.03, 1e-3, 1e-4]


def test_the_dependence_is_labelled_as_probabilities():
    [axes] = fits.dependence_drawing(dependence(30)).figure().axes
    assert axes.get_xlabel().split() == ["Cumulative", "probability", "of", "a"]


@pytest.mark.slow
def test_a_figure_does_not_grow_with_its_sample():
    small, large = (
        len(figure_bytes(fit_figure(margin(n), fits.dependence_drawing(dependence(n))), "svg"))
        for n in (5000, 300_000)
    )
    assert large < 1.2 * small


def test_each_contour_is_named_in_the_key_and_not_on_its_line(axes):
    pairs = dependence(10)  # Its density runs from about 0.12 to 1.88.
    panels.draw_dependence(axes, pairs.u, pairs.v, pairs.log_density)
    assert legend(axes) == ["0.5", "1", "Data"]
    assert [contour.levels.tolist() for contour in axes.collections] == [[0.5], [1]]
    assert not axes.texts


def test_a_fitted_tail_without_data_does_not_crowd_a_probability_plot(axes):
    values = variable(np.linspace(0.2, 0.9, 95))
    draw_probability(axes, MarginPanel("level", values, distribution(stats.uniform())))
    low, high = axes.transLimits.transform(axes.transScale.transform(axes.lines[1].get_xydata()))[
        [0, -1]
    ]
    assert (high - low > 0.6).all()


def test_the_panels_of_a_grid_are_lettered():
    assert [axes.get_title("left") for axes in fit_figure(margin(10)).axes] == ["(a)", "(b)", "(c)"]


def test_independence_has_no_contours(axes):
    flat = dependence(10, theta=1e-12)
    panels.draw_dependence(axes, flat.u, flat.v, flat.log_density)
    assert not axes.collections


@pytest.mark.slow
def test_a_name_that_looks_like_a_formula_is_drawn():
    assert fit_figure(margin(10, "_$\\nonsense{$"))._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("draws", "counted"),
    [([0.4, 0.5, np.nan], "2 of 3 resamples"), ([1.0, 1.0, 1 - 1e-16], "3 resamples")],
)
def test_the_bootstrap_drawing_counts_its_draws(draws, counted):
    [axes] = bootstrap_drawing(np.array(draws), 0.5, (0.4, 1.0), "R").figure().axes
    assert counted in legend(axes)


def test_the_interference_plot_has_the_headings_unit_and_knows_a_fixed_load():
    table = {"Strength (kN)": [512, 480, 531, 497, 526, 505]}
    fit = PairModel("normal").fit(table, known_stress=450, rivals=False)
    [drawing] = replace(fit._pictures(None), unit=fit._problem.data.unit).of_reliability()
    assert drawing.figure().axes[0].get_xlabel() == "Strength and stress (kN)"
    assert drawing.caption.endswith("is the probability of failure")
