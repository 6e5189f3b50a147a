"""Whole figures: what a fitted model says about R, and how well it follows its sample."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from math import inf
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from stress_strength.numerics.arrays import Array
from stress_strength.plots import panels
from stress_strength.plots.fitted import MarginPanel, short
from stress_strength.plots.probability import draw_probability
from stress_strength.plots.style import (
    PAGE_WIDTH,
    journal_style,
    letter_panels,
    literal,
    new_figure,
)

_PANEL_HEIGHT = 2.7


class Drawing(NamedTuple):
    """One panel, which can be drawn alone or in a grid. `height` is in inches."""

    caption: str
    draw: Callable[[Axes], None]
    height: float = _PANEL_HEIGHT

    @journal_style()
    def figure(self) -> Figure:
        """The panel as a figure of its own."""
        figure, [axes] = new_figure(height=self.height)
        self.draw(axes)
        return figure


@dataclass(frozen=True)
class DependencePanel:
    """Pseudo-observations in (0, 1), and the log density of the copula that was fitted."""

    labels: tuple[str, str]
    u: Array
    v: Array
    log_density: Callable[[Array, Array], Array]


@journal_style()
def grid_figure(drawings: Sequence[Drawing], columns: int = 3) -> Figure:
    """The panels row by row in one figure, each with its letter."""
    rows = -(-len(drawings) // columns)
    figure, grid = new_figure(rows, columns, width=1.15 * PAGE_WIDTH, height=2.7 * rows)
    for drawing, axes in zip(drawings, grid, strict=False):
        drawing.draw(axes)
    for spare in grid[len(drawings) :]:
        spare.remove()
    letter_panels(figure.axes)
    return figure


def bootstrap_drawing(
    draws: Array, estimate: float, interval: tuple[float, float], label: str
) -> Drawing:
    """The bootstrap distribution of one quantity. Failed draws (NaN) are counted in the legend."""

    def draw(axes: Axes) -> None:
        panels.draw_bootstrap(axes, draws, estimate, interval, literal(label))

    return Drawing(f"Bootstrap distribution of {label}", draw)


def probability_drawing(margin: MarginPanel) -> Drawing:
    """A margin's probability plot."""
    caption = f"Probability plot of {margin.label}, on {margin.fitted.family} paper"
    if margin.values.entry is not None and margin.values.entry.min() > -inf:
        caption += ". The share below the first entry is the fitted one"
    return Drawing(caption, partial(draw_probability, panel=margin))


def density_drawings(margin: MarginPanel) -> Iterator[Drawing]:
    """A margin's density and distribution function, each over its sample."""
    values, fitted, label = margin.values, margin.fitted, short(margin.label)
    density = partial(
        panels.draw_density, values=values, pdf=fitted.pdf, label=label, cdf=fitted.cdf
    )
    ecdf = partial(panels.draw_ecdf, values=values, cdf=fitted.cdf, label=label)
    yield Drawing(f"Histogram and fitted density of {margin.label}", density)
    yield Drawing(f"Empirical and fitted distribution functions of {margin.label}", ecdf)


def dependence_drawing(dependence: DependencePanel) -> Drawing:
    """The pairs over the contours of the copula."""
    first, second = dependence.labels
    draw = partial(
        panels.draw_dependence,
        u=dependence.u,
        v=dependence.v,
        log_density=dependence.log_density,
        labels=(short(first), short(second)),
    )
    return Drawing(f"Dependence of {first} and {second}, each on a scale from 0 to 1", draw)
