"""Whole figures that show how well a fitted model follows its sample."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from stress_strength.numerics.arrays import Array
from stress_strength.plots import panels
from stress_strength.plots.style import PAGE_WIDTH, journal_style, literal, new_figure


@dataclass(frozen=True)
class MarginPanel:
    """A sample and the distribution that was fitted to it."""

    label: str
    values: Array
    pdf: Callable[[Array], Array]
    cdf: Callable[[Array], Array]


@dataclass(frozen=True)
class DependencePanel:
    """Pseudo-observations in (0, 1), and the log density of the copula that was fitted."""

    labels: tuple[str, str]
    u: Array
    v: Array
    log_density: Callable[[Array, Array], Array]


@journal_style()
def fit_figure(margins: Sequence[MarginPanel], dependence: DependencePanel | None = None) -> Figure:
    """A row for each margin (density, distribution function, P-P plot), then the dependence."""
    rows = len(margins) + (dependence is not None)
    figure, grid = new_figure(rows, 3, width=1.15 * PAGE_WIDTH, height=2.4 * rows)
    drawings = [draw for _, draw in _drawings(margins, dependence)]
    if dependence is not None:
        grid.pop().remove()
        grid.pop(-2).remove()
    for draw, axes in zip(drawings, grid, strict=True):
        draw(axes)
    return figure


@journal_style()
def separate_figures(
    margins: Sequence[MarginPanel], dependence: DependencePanel | None = None
) -> list[tuple[str, Figure]]:
    """The panels of `fit_figure` one by one, with captions, for a page that rearranges them."""
    figures = []
    for caption, draw in _drawings(margins, dependence):
        figure, [axes] = new_figure()
        draw(axes)
        figures.append((caption, figure))
    return figures


@journal_style()
def bootstrap_figure(
    draws: Array, estimate: float, interval: tuple[float, float], label: str
) -> Figure:
    """The bootstrap distribution of one quantity. Failed draws (NaN) are counted in the legend."""
    figure, [axes] = new_figure()
    panels.draw_bootstrap(axes, draws, estimate, interval, literal(label))
    return figure


def _drawings(
    margins: Sequence[MarginPanel], dependence: DependencePanel | None
) -> Iterator[tuple[str, Callable[[Axes], None]]]:
    for margin in margins:
        values, label = margin.values, _short(margin.label)
        density = partial(panels.draw_density, values=values, pdf=margin.pdf, label=label)
        ecdf = partial(panels.draw_ecdf, values=values, cdf=margin.cdf, label=label)
        pp = partial(panels.draw_pp, values=values, cdf=margin.cdf, label=label)
        yield f"Histogram and fitted density of {margin.label}", density
        yield f"Empirical and fitted distribution functions of {margin.label}", ecdf
        yield f"P-P plot of {margin.label}", pp
    if dependence is not None:
        first, second = dependence.labels
        draw = partial(
            panels.draw_dependence,
            u=dependence.u,
            v=dependence.v,
            log_density=dependence.log_density,
            labels=(_short(first), _short(second)),
        )
        yield f"Dependence of {first} and {second}, each on a scale from 0 to 1", draw


def _short(label: str, most: int = 32) -> str:
    """A user's label, cut to a length that leaves room for the plot."""
    return literal(label if len(label) <= most else label[: most - 1] + "…")
