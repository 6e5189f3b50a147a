"""The pictures of R itself: how far strength and stress overlap, and R under several models."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullFormatter

from stress_strength.data.dataset import Variable
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.quadrature import RESOLUTION
from stress_strength.plots.fitted import Distribution, evaluate, short
from stress_strength.plots.panels import MOST_POINTS, is_long_tailed, legend_above, plain_ticks
from stress_strength.plots.style import COLOURS, DATA, FILL, FITTED, GUIDE, journal_style, literal

_STRESS, _FAILED = COLOURS[1], COLOURS[4]
_LEGEND_WIDTH = 34  # In characters.
_SHOWN_RANGE = np.array([0.0005, 0.5, 0.9995])


class Estimate(NamedTuple):
    """A probability of failure and its interval. `overall` sets it apart from single models."""

    label: str
    value: float
    lower: float
    upper: float
    overall: bool = False


@journal_style()
def draw_interference(
    axes: Axes,
    strength: Distribution | float,
    stress: Distribution | float,
    labels: tuple[str, str],
    unit: str | None = None,
) -> None:
    """Both densities on one axis, in the data's unit. A number is a fixed load or capacity."""
    spans = [
        np.array([each]) if isinstance(each, float) else each.quantile(_SHOWN_RANGE)
        for each in (strength, stress)
    ]
    on_logs = np.min(np.concatenate(spans)) > 0 and any(map(is_long_tailed, spans))
    space = np.geomspace if on_logs else np.linspace
    whole = np.concatenate(spans)
    # Each density has points of its own, since one may be far narrower than the other.
    grid = np.unique([space(np.min(span), np.max(span), 200) for span in (*spans, whole)])

    def draw(of: Distribution | float, look: tuple[str, str], label: str, side: int) -> Array:
        """The heights under which the other may overlap it. A fixed value bars one `side`."""
        if not isinstance(of, Distribution):
            axes.axvline(of, color=look[0], linestyle=look[1], label=short(label))
            return np.where(side * grid >= side * of, np.inf, 0)

        def curve(x: Array) -> Array:
            return evaluate(of.pdf, x) * (x * np.log(10) if on_logs else 1)

        heights = curve(grid)
        axes.plot(grid, heights, color=look[0], linestyle=look[1], label=short(label))
        axes.fill_between(grid, heights, color=look[0], alpha=0.12, linewidth=0)
        # A density may be infinite at zero, which must not flatten the rest.
        peaks.append(np.nanmax(curve(of.quantile(np.linspace(0.05, 0.95, 19)))))
        return heights

    peaks: list[float] = []
    overlap = np.minimum(
        draw(strength, (FITTED, "-"), labels[0], 1), draw(stress, (_STRESS, "--"), labels[1], -1)
    )
    top = max(peaks)
    hatched = axes.fill_between(
        grid, overlap, facecolor="none", edgecolor=GUIDE, hatch="////", linewidth=0
    )
    xlabel = f"Strength and stress ({short(unit)})" if unit else "Strength and stress"
    axes.set(xlabel=xlabel, ylim=(0, 1.1 * top), yticks=[])
    axes.set(
        xscale="log" if on_logs else "linear", ylabel="Density per decade" if on_logs else "Density"
    )
    # Handles are named, since Matplotlib leaves out a label that starts with an underscore.
    place: dict[str, Any] = {"loc": "lower center", "bbox_to_anchor": (0.5, 1), "borderaxespad": 0}
    columns = 2 if len("".join(labels)) < _LEGEND_WIDTH else 1
    axes.legend(
        [*axes.lines[-2:], hatched], [*map(short, labels), "Overlap"], ncols=columns, **place
    )
    plain_ticks(axes)


@journal_style()
def draw_strength_against_stress(
    axes: Axes, strength: Variable, stress: Variable, labels: tuple[str, str]
) -> None:
    """Each pair, with the line on which strength equals stress. Failures lie below it."""
    failed, censored = strength.upper <= stress.lower, ~(strength.exact & stress.exact)
    x, y = _place(stress), _place(strength)
    kinds = {
        "Held": (~failed & ~censored, "o", DATA),
        "Failed or tied" if (failed & (x == y)).any() else "Failed": (failed, "X", _FAILED),
        "Strength censored": (~failed & (strength.upper == np.inf), "^", FITTED),
        "Otherwise censored": (~failed & censored & (strength.upper < np.inf), "s", FITTED),
    }
    size = 4 if x.size <= 200 else 2.5
    for name, (rows, marker, colour) in kinds.items():
        # At random, since rows that are evenly spaced could follow a cycle in the data.
        shown = np.random.default_rng(0).permutation(np.flatnonzero(rows))[:MOST_POINTS]
        if shown.size:
            drawn = f" ({shown.size:,} drawn)" if shown.size < rows.sum() else ""
            label = f"{name}: {strength.count[rows].sum():,.0f}{drawn}"
            look = {"color": colour, "markersize": size, "markeredgewidth": 0, "alpha": 0.8}
            axes.plot(x[shown], y[shown], marker, label=label, **look)  # type: ignore[arg-type]
    both = np.concatenate([x, y])
    if is_long_tailed(both):
        axes.set(xscale="log", yscale="log")
    ends = both.min(), both.max()
    axes.plot(ends, ends, color=GUIDE, linestyle="--", linewidth=0.9, label="Equality")
    axes.set(xlabel=short(labels[1]), ylabel=short(labels[0]))
    legend_above(axes, 2)
    plain_ticks(axes)


@journal_style()
def draw_estimates(axes: Axes, estimates: Sequence[Estimate], allowed: float | None = None) -> None:
    """1 − R with its interval, one row for each estimate, and the most that is `allowed`."""
    numbers = np.array([estimate[1:4] for estimate in estimates], float)
    if allowed is not None:
        numbers = np.vstack([numbers, np.full(3, allowed)])
        axes.axvline(allowed, color=_FAILED, linestyle="--", label="The most that is allowed")
        legend_above(axes, 1)
    seen = numbers[numbers > 0].clip(min=RESOLUTION) if (numbers > 0).any() else np.ones(1)
    on_logs = seen.max() > 30 * seen.min()
    edge = seen.min() / 2 if on_logs else 0
    for row, estimate in enumerate(estimates):
        value, lower, upper = np.maximum(numbers[row], edge)
        colour, marker = (DATA, "D") if estimate.overall else (FITTED, "o")
        axes.plot([lower, upper], [row, row], color=colour, linestyle="-")
        if numbers[row, 0] > 0 or not on_logs:
            axes.plot(value, row, marker, color=colour, clip_on=False)
        # Above the row, since at its side a model's name would leave a phone no room for the plot.
        place: dict[str, Any] = {"transform": axes.get_yaxis_transform(), "in_layout": False}
        place["bbox"] = {"facecolor": "white", "linewidth": 0, "pad": 0.5}
        axes.text(0, row - 0.2, literal(estimate.label), fontsize=7, **place)
    if on_logs:
        axes.set_xscale("log")
        axes.xaxis.set(major_locator=LogLocator(numticks=6), minor_formatter=NullFormatter())
        axes.set_xlim(edge, min(1, 2 * seen.max()))
    else:
        plain_ticks(axes)
    axes.set(yticks=[], ylim=(len(estimates) - 0.6, -0.8), xlabel="Probability of failure, 1 − R")
    axes.spines["left"].set_visible(False)
    axes.grid(axis="x", color=FILL, linestyle="-")


def _place(values: Variable) -> Array:
    """An exact value, the middle of an interval, or the one limit of an open one."""
    lower = np.where(np.isfinite(values.lower), values.lower, values.upper)
    return (lower + np.where(np.isfinite(values.upper), values.upper, lower)) / 2
