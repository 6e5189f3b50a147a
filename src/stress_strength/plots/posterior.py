"""One quantity's posterior, with its prior and an interval."""

import numpy as np
from matplotlib.axes import Axes

from stress_strength.numerics.arrays import Array
from stress_strength.plots.fits import Drawing
from stress_strength.plots.panels import draw_bars, draw_interval, legend_above, plain_ticks
from stress_strength.plots.style import FITTED, literal

_BINS = 36
# The axis leaves out this share of the draws at each end, and then reaches a little further.
_TAIL, _REACH = 0.005, 0.15
# It is logarithmic if the draws run to this many times their median.
_LONG_TAIL = 6


def posterior_drawing(
    name: str, draws: Array, of_prior: Array, power: float | None, interval: tuple[float, float]
) -> Drawing:
    """A proper prior comes as draws. A flat one is proportional to the value to this `power`."""
    label = "R" if name == "reliability" else name
    has_prior = bool(np.isfinite(of_prior).any())

    def draw(axes: Axes) -> None:
        edges, on_logs = _edges(draws[np.isfinite(draws)], of_prior[np.isfinite(of_prior)])

        def density(values: Array, own: Array) -> Array:
            widths = np.diff(np.log10(own) if on_logs else own)
            return np.histogram(values, own)[0] / values.size / widths

        heights, coarse = density(draws, edges), edges[::2]
        draw_bars(axes, heights, edges, "Posterior")
        if has_prior:
            axes.stairs(
                density(of_prior, coarse), coarse, baseline=None, color=FITTED, label="Prior"
            )
        elif power is not None:
            curve = edges ** (power + on_logs)
            curve *= 0.25 * heights.max() / np.median(curve)
            axes.plot(edges, curve, color=FITTED, label="Prior")
        draw_interval(axes, interval)
        axes.set(xlabel=literal(label), ylabel="Density per decade" if on_logs else "Density")
        axes.set(xlim=edges[[0, -1]], ylim=(0, 1.25 * heights.max() or 1))
        legend_above(axes, 2)
        if on_logs:
            axes.set_xscale("log")
        else:
            plain_ticks(axes)

    if has_prior:
        return Drawing(f"Prior and posterior of {label}", draw)
    if power is not None:
        return Drawing(
            f"Prior and posterior of {label}. The prior is improper, so its height is arbitrary",
            draw,
        )
    return Drawing(f"Posterior of {label}, whose prior is improper and is not drawn", draw)


def _edges(draws: Array, of_prior: Array) -> tuple[Array, bool]:
    """The bins, and whether they are even on the log scale. They stay where some value lies."""
    low, middle, high = np.quantile(draws, [_TAIL, 0.5, 1 - _TAIL]) if draws.size else np.zeros(3)
    values = np.r_[draws, of_prior]
    if low > 0 and high > _LONG_TAIL * middle:
        reach = (high / low) ** (_REACH / 2)
        return np.geomspace(
            max(low / reach, values.min()), min(high * reach, values.max()), _BINS + 1
        ), True
    if not high - low > 1e-12 * abs(high):  # A fixed parameter, or an R that rounds to 1.
        return middle + 0.05 * (abs(middle) or 1) * np.linspace(-1, 1, _BINS + 1), False
    reach = _REACH * (high - low)
    return np.linspace(
        max(low - reach, values.min()), min(high + reach, values.max()), _BINS + 1
    ), False
