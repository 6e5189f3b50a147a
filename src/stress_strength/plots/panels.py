"""Diagnostic plots, each on one set of axes. `label` is drawn as given: see `style.literal`.

A large sample is thinned for drawing, so a figure's size does not grow with it.
"""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from stress_strength.numerics.arrays import Array
from stress_strength.plots.style import COLOURS, DATA, FILL, FITTED, GUIDE, journal_style

Curve = Callable[[Array], Array]
Surface = Callable[[Array, Array], Array]

MOST_POINTS = 1000
MOST_BINS = 50
_CURVE_POINTS = 300
_CONTOUR_POINTS = 100
_DENSITY_LEVELS = (0.1, 0.5, 1, 1.5, 2, 4, 8)


@journal_style()
def draw_density(axes: Axes, values: Array, pdf: Curve, label: str = "Value") -> None:
    """The fitted density over a histogram."""
    values = np.ravel(values)
    on_logs = _is_long_tailed(values)
    grid = _grid(values, on_logs)
    heights, edges = _histogram(np.log10(values) if on_logs else values)
    density = _evaluate(pdf, grid)
    if on_logs:
        edges, density = 10**edges, density * grid * np.log(10)
        axes.set_xscale("log")
    _draw_bars(axes, heights, edges, "Data")
    axes.plot(grid, density, color=FITTED, linestyle="-", label="Fitted")
    # A density may be infinite at zero, which must not flatten the histogram.
    top = np.clip(np.nanmax(density, initial=0), heights.max(), 2 * heights.max())
    axes.set(xlabel=label, ylabel="Density per decade" if on_logs else "Density")
    axes.set_ylim(0, 1.2 * top)
    axes.legend(loc="upper center", ncols=2, borderaxespad=0, columnspacing=1, handlelength=1.5)
    _limit_ticks(axes)


@journal_style()
def draw_ecdf(axes: Axes, values: Array, cdf: Curve, label: str = "Value") -> None:
    """The empirical distribution function and the fitted one."""
    ordered = np.sort(values, axis=None)
    on_logs = _is_long_tailed(ordered)
    grid, ranks = _grid(ordered, on_logs), _thinned(ordered.size)
    steps = np.r_[grid[0], ordered[ranks], grid[-1]], np.r_[0, (ranks + 1) / ordered.size, 1]
    axes.step(*steps, where="post", color=DATA, linestyle="-", linewidth=0.9, label="Empirical")
    axes.plot(grid, _evaluate(cdf, grid), color=FITTED, linestyle="--", label="Fitted")
    axes.set(xlabel=label, ylabel="Cumulative probability", ylim=(-0.02, 1.02))
    if on_logs:
        axes.set_xscale("log")
    axes.legend(loc="best", handlelength=1.5)
    _limit_ticks(axes)


@journal_style()
def draw_pp(axes: Axes, values: Array, cdf: Curve, label: str = "") -> None:
    """The P-P plot: the fitted probability of the i-th smallest value against (i − ½)/n."""
    ordered = np.sort(values, axis=None)
    ranks = _thinned(ordered.size)
    axes.plot([0, 1], [0, 1], color=GUIDE, linestyle="--", linewidth=0.9, label="Perfect fit")
    fitted = _evaluate(cdf, ordered[ranks])
    _draw_points(axes, (ranks + 0.5) / ordered.size, fitted, label or "Data")
    axes.set(xlabel="Empirical probability", ylabel="Fitted probability")
    axes.set(xlim=(-0.02, 1.02), ylim=(-0.02, 1.02))
    # Handles are named, since Matplotlib leaves out a label that starts with an underscore.
    axes.legend(axes.lines[-2:], ["Perfect fit", label or "Data"], loc="best", handlelength=1.5)


@journal_style()
def draw_dependence(
    axes: Axes, u: Array, v: Array, log_density: Surface, labels: tuple[str, str] = ("u", "v")
) -> None:
    """Pseudo-observations over the contours of the copula's density."""
    u, v = np.ravel(u), np.ravel(v)
    grid = (np.arange(_CONTOUR_POINTS) + 0.5) / _CONTOUR_POINTS
    across, up = np.meshgrid(grid, grid)
    with np.errstate(all="ignore"):
        density = np.exp(np.reshape(log_density(across.ravel(), up.ravel()), across.shape))
    density = np.ma.masked_invalid(density)
    # Independence has a flat density, whose only contours would be rounding error.
    if density.count() and density.max() - density.min() > 0.01:
        lines = axes.contour(grid, grid, density, _DENSITY_LEVELS, colors=FITTED, linewidths=0.8)
        axes.clabel(lines, fmt="%g", fontsize=7)
        title = "Contours of the fitted density"
    else:
        title = "The fitted density is flat"
    # At random, since rows that are evenly spaced could follow a cycle in the data.
    shown = np.random.default_rng(0).permutation(u.size)[:MOST_POINTS]
    if shown.size < u.size:
        title += f"\n{shown.size:,} of {u.size:,} rows, drawn at random"
    _draw_points(axes, u[shown], v[shown], "Data")
    xlabel, ylabel = (f"Cumulative probability of\n{label}" for label in labels)
    axes.set(xlabel=xlabel, ylabel=ylabel, xlim=(0, 1), ylim=(0, 1), title=title)


@journal_style()
def draw_bootstrap(
    axes: Axes, draws: Array, estimate: float, interval: tuple[float, float], label: str
) -> None:
    """The bootstrap distribution, with the estimate and the interval's ends."""
    draws = np.ravel(draws)
    usable = draws[np.isfinite(draws)]
    if usable.size:
        counted = f"{usable.size:,}" + (f" of {draws.size:,}" if usable.size < draws.size else "")
        heights, edges = _histogram(usable)
        _draw_bars(axes, heights, edges, f"{counted} resamples")
    axes.axvline(estimate, color=FITTED, linestyle="-", label="Estimate")
    for index, end in enumerate(end for end in interval if np.isfinite(end)):
        axes.axvline(end, color=COLOURS[4], linestyle="--", label=None if index else "Interval")
    axes.set(xlabel=label, ylabel="Density")
    axes.legend(
        loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, columnspacing=0.8, handlelength=1.2
    )
    _limit_ticks(axes)


def _thinned(count: int) -> Array:
    """Evenly spaced ranks from 0, the first and the last among them."""
    return np.linspace(0, count - 1, min(count, MOST_POINTS)).round().astype(int)


def _is_long_tailed(values: Array) -> bool:
    """Whether a linear axis would put nearly all of the sample into one bar."""
    return bool(values.min() > 0 and values.max() > 50 * np.median(values))


def _grid(values: Array, on_logs: bool) -> Array:
    low, high = float(values.min()), float(values.max())
    if on_logs:
        return np.geomspace(low / 1.5, high * 1.5, _CURVE_POINTS)
    room = 0.08 * ((high - low) or abs(high) or 1)
    start = max(low - room, low / 2) if low > 0 else low - room
    return np.linspace(start, high + room, _CURVE_POINTS)


def _evaluate(function: Curve, points: Array) -> Array:
    with np.errstate(all="ignore"):
        values = np.ravel(function(points))
    return np.where(np.isfinite(values), values, np.nan)


def _histogram(values: Array) -> tuple[Array, Array]:
    low, high = float(values.min()), float(values.max())
    # Values that differ only by rounding, such as draws of R = 1, cannot be cut into bins.
    room = 1e-9 * (max(abs(low), abs(high)) or 1)
    if high - low < room:
        low, high = low - room, high + room
    bins = min(MOST_BINS, max(3, round(2 * values.size ** (1 / 3))))  # Rice's rule
    return np.histogram(values, bins, range=(low, high), density=True)


def _draw_bars(axes: Axes, heights: Array, edges: Array, label: str) -> None:
    look = {"color": FILL, "edgecolor": GUIDE, "linewidth": 0.4, "linestyle": "-"}
    axes.bar(edges[:-1], heights, np.diff(edges), align="edge", label=label, **look)  # type: ignore[arg-type]


def _draw_points(axes: Axes, x: Array, y: Array, label: str) -> None:
    size = 3.5 if x.size <= 50 else 2.5 if x.size <= 300 else 1.5
    axes.plot(x, y, "o", color=DATA, markersize=size, markeredgewidth=0, label=label)


def _limit_ticks(axes: Axes) -> None:
    """Values such as 21400 run into each other at Matplotlib's own number of ticks."""
    if axes.get_xscale() == "linear":
        axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]))
