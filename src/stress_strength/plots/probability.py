"""The probability plot, on the paper of the fitted family."""

import numpy as np
from matplotlib.axes import Axes
from scipy.special import expit, logit

from stress_strength.numerics.arrays import Array
from stress_strength.plots.empirical import Empirical, band
from stress_strength.plots.fitted import MarginPanel, finite_ends, short
from stress_strength.plots.panels import (
    MOST_POINTS,
    draw_points,
    is_long_tailed,
    legend_above,
    plain_ticks,
    thinned,
)
from stress_strength.plots.style import COLOURS, FILL, FITTED, journal_style

# In percent, and in the order in which they get a place on the axis.
_TICKS = (50, 10, 90, 1, 99, 0.1, 99.9, 0.01, 99.99, 0.001, 99.999, 1e-4, 5, 95, 25, 75, 2)
_BAND_LEVEL = 0.95
# A few points, such as the failures of a censored test, may well lie close together.
_FEWEST_TO_CROWD = 20


@journal_style()
def draw_probability(axes: Axes, panel: MarginPanel) -> None:
    """The sample against a scale of probability on which the fitted distribution is straight.

    The height of a probability is its fitted quantile, or the logarithm of that for a positive
    family. This is the usual paper of the Weibull, the normal and their like, and for a family
    such as the gamma it is the paper of the fitted shape. Where logarithms would give most of the
    plot to a fitted tail that holds no data, both scales are linear.
    """
    fitted, values = panel.fitted, panel.values

    x, probability = Empirical.of(values, fitted.cdf).positions()
    kept = _with_whole_tails(probability)
    x, probability = x[kept], probability[kept]
    odds = logit(probability) if x.size else np.zeros(1)
    bottom, top = ends = expit([odds.min() - 1, odds.max() + 1])
    on_logs = fitted.positive and not _crowded_on_logs(x, fitted.quantile(ends))

    def height(probability: Array) -> Array:
        quantile = fitted.quantile(probability)
        return np.log(quantile) if on_logs else quantile

    least, most = map(height, band(values, x, probability, _BAND_LEVEL))
    axes.fill_between(x, least, most, color=FILL, linewidth=0, label=f"{_BAND_LEVEL:.0%} band")
    axes.plot(fitted.quantile(ends), height(ends), color=FITTED, linestyle="-", label="Fitted")
    draw_points(axes, x, height(probability), "Data")
    _mark_censored(axes, panel)

    low, high = height(np.array([bottom, top]))
    places, ticks = height(np.array(_TICKS) / 100), dict[float, str]()
    for tick, place in zip(_TICKS, places, strict=True):
        if low <= place <= high and all(abs(place - p) > (high - low) / 14 for p in ticks):
            ticks[place] = f"{tick:g}"
    axes.set_yticks(list(ticks), list(ticks.values()))
    axes.set(xlabel=short(panel.label), ylabel="Percent at or below", ylim=(low, high))
    axes.set_xscale("log" if on_logs else "linear")
    axes.grid(linestyle="-")
    legend_above(axes, 3 if values.exact.all() else 2)
    plain_ticks(axes)


def _crowded_on_logs(x: Array, line: Array) -> bool:
    """Whether the data would take up less than half of a log axis that shows the fitted line."""
    if x.size < _FEWEST_TO_CROWD or x.min() <= 0 or is_long_tailed(x):
        return False
    return bool(np.ptp(np.log(line)) > 2 * np.ptp(np.log(x)))


def _with_whole_tails(probability: Array) -> Array:
    """The points to draw. Even steps in the log odds keep the tails, which decide R."""
    if probability.size <= MOST_POINTS:
        return np.arange(probability.size)
    odds = logit(probability)
    steps = np.linspace(odds[0], odds[-1], MOST_POINTS)
    return np.unique(np.searchsorted(odds, steps).clip(max=odds.size - 1))


def _mark_censored(axes: Axes, panel: MarginPanel) -> None:
    """A censored value has no probability of its own, so its limit is marked along the foot."""
    values = panel.values
    right, left = values.upper == np.inf, values.lower == -np.inf
    kinds = {
        "right-censored": (right, ">"),
        "left-censored": (left, "<"),
        "in intervals": (~(values.exact | right | left), "|"),
    }
    for name, (rows, marker) in kinds.items():
        if rows.any():
            limits = np.unique(finite_ends(values.take(rows)))
            limits = limits[limits > 0] if panel.fitted.positive else limits
            limits = limits[thinned(limits.size)]
            axes.plot(
                limits,
                np.full(limits.size, 0.025),
                transform=axes.get_xaxis_transform(),
                linestyle="none",
                marker=marker,
                color=COLOURS[4],
                fillstyle="none",
                markeredgewidth=0.7,
                label=f"{values.count[rows].sum():,.0f} {name}",
            )
