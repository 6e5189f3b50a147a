import numpy as np
import pytest
from scipy import stats

from stress_strength.plots import panels
from stress_strength.plots.fits import (
    DependencePanel,
    MarginPanel,
    bootstrap_figure,
    fit_figure,
    separate_figures,
)
from stress_strength.plots.style import figure_bytes, new_figure

WEIBULL = stats.weibull_min(2)


def margin(count, label="strength", law=WEIBULL):
    return MarginPanel(label, law.rvs(count, random_state=1), law.pdf, law.cdf)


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
    assert steps.get_xydata()[1:-1].tolist() == [[1, 0.25], [2, 0.5], [2, 0.75], [3, 1]]
    assert fitted.get_ydata() == pytest.approx(WEIBULL.cdf(fitted.get_xdata()))


def test_a_perfect_sample_lies_on_the_diagonal_of_the_pp_plot(axes):
    panels.draw_pp(axes, WEIBULL.ppf((np.arange(5000)[::-1] + 0.5) / 5000), WEIBULL.cdf)
    empirical, fitted = axes.lines[-1].get_data()
    assert fitted == pytest.approx(empirical)
    assert (empirical[0], empirical[-1]) == (0.0001, 0.9999)


def test_a_long_tail_is_drawn_as_the_density_of_its_logarithm(axes):
    panel = margin(2000, law=stats.lognorm(3))
    panels.draw_density(axes, panel.values, panel.pdf)
    x, density = axes.lines[0].get_data()
    assert axes.get_xscale() == "log"
    assert density == pytest.approx(stats.norm(scale=3 / np.log(10)).pdf(np.log10(x)))


def test_a_fit_has_three_panels_for_each_margin_and_one_for_the_dependence():
    margins = [margin(30), margin(30, "stress")]
    assert len(fit_figure(margins, dependence(30)).axes) == 7
    assert len(fit_figure(margins[:1]).axes) == 3
    assert separate_figures(margins, dependence(30))[5][0] == "P-P plot of stress"


def test_a_figure_does_not_grow_with_its_sample():
    small, large = (
        len(figure_bytes(fit_figure([margin(count)], dependence(count)), "svg"))
        for count in (2000, 300_000)
    )
    assert large < 1.2 * small


def test_independence_has_no_contours(axes):
    flat = dependence(10, theta=1e-12)
    panels.draw_dependence(axes, flat.u, flat.v, flat.log_density)
    assert not axes.collections


def test_a_name_that_looks_like_a_formula_is_drawn():
    assert fit_figure([margin(10, "_$\\nonsense{$")])._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("draws", "legend"),
    [([0.4, 0.5, np.nan], "2 of 3 resamples"), ([1.0, 1.0, 1 - 1e-16], "3 resamples")],
)
def test_the_bootstrap_figure_counts_its_draws(draws, legend):
    [axes] = bootstrap_figure(np.array(draws), 0.5, (0.4, 1.0), "R").axes
    assert legend in [text.get_text() for text in axes.get_legend().get_texts()]
