"""Diagnostic plots, each on one set of axes. `label` is drawn as given: see `style.literal`.

A large sample is thinned for drawing, so a figure's size does not grow with it.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, StrMethodFormatter

from stress_strength.data.dataset import Variable
from stress_strength.data.samples import variable
from stress_strength.numerics.arrays import Array
from stress_strength.plots.empirical import Empirical
from stress_strength.plots.fitted import Curve, evaluate, finite_ends
from stress_strength.plots.style import COLOURS, DATA, FILL, FITTED, GUIDE, journal_style, set_title

Surface = Callable[[Array, Array], Array]

MOST_POINTS = 1000
MOST_BINS = 50
_CURVE_POINTS = 300
_CONTOUR_POINTS = 100
# Contours crowd where a density is steep, so their dashes name them, and not labels on the lines.
_DENSITY_LEVELS: dict[float, Any] = {0.1: (0, (1, 3)), 0.5: ":", 1: "--", 2: "-.", 4: "-"}


@journal_style()
def draw_density(
    axes: Axes, values: Variable, pdf: Curve, label: str = "Value", cdf: Curve | None = None
) -> None:
    """The fitted density over a histogram, which allows for censoring and, given `cdf`, entries."""
    ends = finite_ends(values)
    on_logs = is_long_tailed(ends)
    grid = _grid(ends, on_logs)
    edges = _edges(np.log10(ends) if on_logs else ends, values.count.sum())
    widths, density = np.diff(edges), evaluate(pdf, grid)
    if on_logs:
        edges, density = 10**edges, density * grid * np.log(10)
        axes.set_xscale("log")
    # The outer edges move out a little, so that rounding loses no value.
    limits = np.r_[np.nextafter(ends.min(), -np.inf), edges[1:-1], ends.max()]
    heights = np.diff(Empirical.of(values, cdf).cdf(limits)) / widths
    draw_bars(axes, heights, edges, "Data")
    axes.plot(grid, density, color=FITTED, linestyle="-", label="Fitted")
    # A density may be infinite at zero, which must not flatten the histogram.
    top = np.clip(np.nanmax(density, initial=0), heights.max(), 2 * heights.max())
    axes.set(xlabel=label, ylabel="Density per decade" if on_logs else "Density")
    axes.set_ylim(0, 1.2 * top or None)
    axes.legend(loc="upper center", ncols=2, borderaxespad=0, columnspacing=1, handlelength=1.5)
    plain_ticks(axes)


@journal_style()
def draw_ecdf(axes: Axes, values: Variable | Array, cdf: Curve, label: str = "Value") -> None:
    """The empirical distribution function, allowing for any censoring, and the fitted one."""
    values = values if isinstance(values, Variable) else variable(values)
    ends, empirical = finite_ends(values), Empirical.of(values, cdf)
    on_logs = is_long_tailed(ends)
    grid, closed = _grid(ends, on_logs), np.flatnonzero(np.isfinite(empirical.right))
    shown = closed[thinned(closed.size)]
    heights = np.r_[0, np.cumsum(empirical.mass)[shown]]
    # Beyond its last limit a censored sample says nothing.
    last = grid[-1] if heights[-1] > 1 - 1e-9 else ends.max()
    steps = np.r_[grid[0], empirical.right[shown], last], np.r_[heights, heights[-1]]
    axes.step(*steps, where="post", color=DATA, linestyle="-", linewidth=0.9, label="Empirical")
    axes.plot(grid, evaluate(cdf, grid), color=FITTED, linestyle="--", label="Fitted")
    axes.set(xlabel=label, ylabel="Cumulative probability", ylim=(-0.02, 1.02))
    if on_logs:
        axes.set_xscale("log")
    axes.legend(loc="best", handlelength=1.5)
    plain_ticks(axes)


@journal_style()
def draw_pp(axes: Axes, values: Array, cdf: Curve, label: str = "") -> None:
    """The P-P plot: the fitted probability of the i-th smallest value against (i − ½)/n."""
    ordered = np.sort(values, axis=None)
    ranks = thinned(ordered.size)
    axes.plot([0, 1], [0, 1], color=GUIDE, linestyle="--", linewidth=0.9, label="Perfect fit")
    fitted = evaluate(cdf, ordered[ranks])
    draw_points(axes, (ranks + 0.5) / ordered.size, fitted, label or "Data")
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
        _draw_contours(axes, grid, density)
        title = "Contours of the fitted density"
    else:
        title = "The fitted density is flat"
    # At random, since rows that are evenly spaced could follow a cycle in the data.
    shown = np.random.default_rng(0).permutation(u.size)[:MOST_POINTS]
    if shown.size < u.size:
        title += f"\n{shown.size:,} of {u.size:,} rows, drawn at random"
    draw_points(axes, u[shown], v[shown], "Data")
    xlabel, ylabel = (f"Cumulative probability of\n{label}" for label in labels)
    axes.set(xlabel=xlabel, ylabel=ylabel, xlim=(0, 1), ylim=(0, 1))
    legend_above(axes, 3)
    set_title(axes, title)


def _draw_contours(axes: Axes, grid: Array, density: Array) -> None:
    for level, dashes in _DENSITY_LEVELS.items():
        if density.min() < level < density.max():
            look: dict[str, Any] = {"colors": FITTED, "linewidths": 0.9, "linestyles": [dashes]}
            axes.contour(grid, grid, density, [level], **look)
            axes.plot([], [], color=FITTED, linewidth=0.9, linestyle=dashes, label=f"{level:g}")


@journal_style()
def draw_bootstrap(
    axes: Axes, draws: Array, estimate: float, interval: tuple[float, float], label: str
) -> None:
    """The bootstrap distribution, with the estimate and the interval's ends."""
    draws = np.ravel(draws)
    usable = draws[np.isfinite(draws)]
    if usable.size:
        counted = f"{usable.size:,}" + (f" of {draws.size:,}" if usable.size < draws.size else "")
        heights, edges = np.histogram(usable, _edges(usable, usable.size), density=True)
        draw_bars(axes, heights, edges, f"{counted} resamples")
    axes.axvline(estimate, color=FITTED, linestyle="-", label="Estimate")
    draw_interval(axes, interval)
    axes.set(xlabel=label, ylabel="Density")
    legend_above(axes, 3)
    plain_ticks(axes)


def draw_interval(axes: Axes, interval: tuple[float, float]) -> None:
    for index, end in enumerate(end for end in interval if np.isfinite(end)):
        axes.axvline(end, color=COLOURS[4], linestyle="--", label=None if index else "Interval")


def thinned(count: int) -> Array:
    """Evenly spaced ranks from 0, the first and the last among them."""
    return np.linspace(0, count - 1, min(count, MOST_POINTS)).round().astype(int)


def is_long_tailed(values: Array) -> bool:
    """Whether a linear axis would put nearly all of the sample into one bar."""
    return bool(values.min() > 0 and values.max() > 50 * np.median(values))


def _grid(values: Array, on_logs: bool) -> Array:
    low, high = float(values.min()), float(values.max())
    if on_logs:
        return np.geomspace(low / 1.5, high * 1.5, _CURVE_POINTS)
    room = 0.08 * ((high - low) or abs(high) or 1)
    start = max(low - room, low / 2) if low > 0 else low - room
    return np.linspace(start, high + room, _CURVE_POINTS)


def _edges(values: Array, units: float) -> Array:
    low, high = float(values.min()), float(values.max())
    # Values that differ only by rounding, such as draws of R = 1, cannot be cut into bins.
    room = 1e-9 * (max(abs(low), abs(high)) or 1)
    if high - low < room:
        low, high = low - room, high + room
    by_rices_rule = round(2 * units ** (1 / 3))
    bins = max(3, min(MOST_BINS, by_rices_rule, len(np.unique(values)) - 1))
    return np.linspace(low, high, bins + 1)


def draw_bars(axes: Axes, heights: Array, edges: Array, label: str) -> None:
    look = {"color": FILL, "edgecolor": GUIDE, "linewidth": 0.4, "linestyle": "-"}
    axes.bar(edges[:-1], heights, np.diff(edges), align="edge", label=label, **look)  # type: ignore[arg-type]


def draw_points(axes: Axes, x: Array, y: Array, label: str) -> None:
    """Points whose size falls as their number grows."""
    size = 3.5 if x.size <= 50 else 2.5 if x.size <= 300 else 1.5
    axes.plot(x, y, "o", color=DATA, markersize=size, markeredgewidth=0, label=label)


def legend_above(axes: Axes, columns: int) -> None:
    """A legend that hides no point, and whose markers cannot be taken for points."""
    spacing = {"columnspacing": 0.8, "handlelength": 1.6, "labelspacing": 0.2, "borderaxespad": 0}
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=columns, **spacing)


def plain_ticks(axes: Axes) -> None:
    """Few and plain numbers along x: Matplotlib's own, such as 4.2 × 10², run into each other."""
    low, high = axes.get_xlim()
    if axes.get_xscale() == "log":
        axes.xaxis.set_minor_formatter(NullFormatter())
        if high > 100 * low:
            return
        axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
        if high > 8 * low:
            axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            return
        axes.minorticks_off()
    axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]))
