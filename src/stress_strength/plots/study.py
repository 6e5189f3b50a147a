"""A study's error and coverage against the sample size."""

from collections.abc import Mapping, Sequence
from textwrap import fill
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from stress_strength.plots.style import GUIDE, journal_style, literal, new_figure, series

# A row of the summary, with labels for its `panel`, its `estimator` and its `bounds`.
Point = Mapping[str, Any]

# In inches, and in characters.
_ROW_HEIGHT, _LINE_HEIGHT, _TITLE_WIDTH = 1.9, 0.17, 44


@journal_style()
def study_figure(points: Sequence[Point], quantity: str) -> Figure:
    """A row of panels for each setting: the root mean square error, and any coverage."""
    panels = list(dict.fromkeys(point["panel"] for point in points))
    covered = [point for point in points if np.isfinite(point.get("coverage", np.nan))]
    columns = [(points, "estimator", "rmse")]
    if covered:
        columns.append((covered, "bounds", "coverage"))
    looks, titles = _looks(points, covered), [fill(literal(each), _TITLE_WIDTH) for each in panels]
    keys = [list(dict.fromkeys(point[key] for point in shown)) for shown, key, _ in columns]
    lines = sum(title.count("\n") for title in titles) + max(map(len, keys)) + 2
    height = _ROW_HEIGHT * len(panels) + _LINE_HEIGHT * lines
    figure, axes = new_figure(len(panels), len(columns), height=height, sharey="col")
    for column, (shown, key, measure) in enumerate(columns):
        marks: dict[str, Any] = {}
        for panel, title, own in zip(panels, titles, axes[column :: len(columns)], strict=True):
            here = [point for point in shown if point["panel"] == panel]
            marks |= _draw(own, here, key, {label: looks[label] for label in keys[column]}, measure)
            if measure == "coverage":
                own.set_ylabel(f"Coverage of {literal(quantity)}")
                own.yaxis.set_major_formatter(PercentFormatter(1))
                for level in sorted({point["level"] for point in here}):
                    marks[f"Nominal {100 * level:g}%"] = own.axhline(level, color=GUIDE, lw=0.7)
            else:
                own.set(ylabel=f"RMSE of {literal(quantity)}", title=title)
        corner: Any = "outside lower right" if column else "outside lower left"
        figure.legend(marks.values(), map(literal, marks), loc=corner)
    axes[0].set_ylim(bottom=0)
    return figure


def _looks(points: Sequence[Point], covered: Sequence[Point]) -> dict[str, int]:
    """The number of each series' style. An estimator's first interval looks like the estimator."""
    estimators = dict.fromkeys(point["estimator"] for point in points)
    looks = {label: number for number, label in enumerate(estimators)}
    unused = dict(looks)
    for bounds, estimator in {point["bounds"]: point["estimator"] for point in covered}.items():
        looks[bounds] = unused.pop(estimator, max(looks.values()) + 1)
    return looks


def _draw(
    axes: Axes, points: Sequence[Point], key: str, labels: Mapping[str, int], measure: str
) -> dict[str, Any]:
    """Each series with bars of two Monte Carlo errors. The sizes are spaced by their logarithms."""
    sizes = {point["n"]: point["units"] for point in points}
    by_rank = len(set(sizes.values())) < len(sizes)  # Such as 10 and 30 beside 30 and 10.
    places = {n: rank if by_rank else np.log(sizes[n]) for rank, n in enumerate(sizes)}
    step, marks = 0.012 * (np.ptp([*places.values()]) if len(places) > 1 else 1), {}
    for index, label in enumerate(labels):
        own = {places[point["n"]]: point for point in points if point[key] == label}
        if x := sorted(own):
            y, se = ([own[each][name] for each in x] for name in (measure, f"{measure}_se"))
            shifted = np.add(x, step * (index - (len(labels) - 1) / 2))
            marks[label] = axes.errorbar(
                shifted, y, 2 * np.array(se), lw=1, **series(labels[label])
            )
    axes.set_xticks([*places.values()], [*map(str, places)])
    axes.margins(x=0.08 if len(places) > 1 else 3)
    axes.set_xlabel("Sample size $n$")
    return marks
