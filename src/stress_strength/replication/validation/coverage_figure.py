"""The coverage study in one picture: every kind above, and the default by design below."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from stress_strength.plots.style import (
    DATA,
    FITTED,
    GUIDE,
    journal_style,
    letter_panels,
    new_figure,
    save_figure,
    series,
)
from stress_strength.replication.cai import records
from stress_strength.replication.cai.records import Record, select
from stress_strength.replication.validation.coverage import STANDARD_SETS
from stress_strength.replication.validation.outcomes import TOLERANCE

# With fewer replications, a single design's coverage is too noisy to be worth a mark.
_FEWEST_SHOWN = 400
_BAND = "#ECECEC"
_SYSTEM_SETS = {
    "paper": "Minima",
    "both elements": "Both elements",
    "Shasta": "Shasta",
    "hard": "Boundary",
}


def draw(*, summary: Path, figure: list[Path]) -> None:
    """The step."""
    drawn = coverage_figure(records.read(summary))
    for path in figure:
        save_figure(drawn, path)


@journal_style()
def coverage_figure(found: Record) -> Figure:
    figure, panels = new_figure(2, 2, height=6.2)
    level = found["settings"]["level"]
    for model, above, below in zip(("system", "pair"), panels, panels[2:], strict=False):
        rows = select(found["coverage"], model=model)
        _draw_kinds(above, select(found["overview"], model=model), rows, level)
        above.set_title(f"{model.title()}: every kind")
        defaults = select(rows, recommended=True)
        _draw_designs(below, defaults, level)
        below.set_title(f"{model.title()}: {defaults[0]['interval']}, ± 2 SE")
    entries = {
        label: handle
        for axes in panels[:2]
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(entries.values(), entries, loc="outside upper center", ncols=2)
    letter_panels(figure.axes)
    return figure


def _draw_kinds(axes: Axes, overview: list[Record], rows: list[Record], level: float) -> None:
    band = f"Target, {100 * level:g} ± {100 * TOLERANCE:g}%"
    axes.axvspan(level - TOLERANCE, level + TOLERANCE, color=_BAND, linestyle="-", label=band)
    axes.axvline(level, color=GUIDE, linestyle="-", linewidth=0.7, label="Nominal level")
    for place, kind in enumerate(overview):
        shown = [
            row["coverage"]
            for row in select(rows, interval=kind["interval"])
            if row["set"] in STANDARD_SETS and row["replications"] >= _FEWEST_SHOWN
        ]
        if shown:
            label = f"One design (≥ {_FEWEST_SHOWN} replications)"
            heights = np.full(len(shown), place - 0.27)
            axes.plot(shown, heights, "|", color=FITTED, markersize=5, label=label)
        pooled = {"xerr": 2 * kind["coverage_se"], "label": "All designs, ± 2 SE"}
        axes.errorbar(kind["coverage"], place, fmt="D", color=DATA, linewidth=0.9, **pooled)
    axes.set_yticks(range(len(overview)), [kind["interval"] for kind in overview])
    for tick, kind in zip(axes.get_yticklabels(), overview, strict=True):
        tick.set_fontweight("bold" if kind["recommended"] else "normal")
    axes.set(xlabel="Coverage", ylim=(len(overview) - 0.5, -0.7))
    axes.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.locator_params(axis="x", nbins=6, steps=[1, 2, 5, 10])


def _draw_designs(axes: Axes, rows: list[Record], level: float) -> None:
    """The designs of one size stand side by side above its tick."""
    axes.axhspan(level - TOLERANCE, level + TOLERANCE, color=_BAND, linestyle="-")
    axes.axhline(level, color=GUIDE, linestyle="-", linewidth=0.7)
    ordered = sorted(rows, key=lambda row: row["n"])
    sizes = np.array([row["n"] for row in ordered])
    places = np.arange(len(ordered)) + 2 * np.searchsorted(np.unique(sizes), sizes)
    names = np.array([_series_name(row) for row in ordered])
    values, errors = np.array([(row["coverage"], row["coverage_se"]) for row in ordered]).T
    for index, name in enumerate(dict.fromkeys(map(_series_name, rows))):
        own, look = names == name, series(index, line=False)
        axes.errorbar(places[own], values[own], 2 * errors[own], linewidth=0.8, label=name, **look)
    ticks = {str(n): places[sizes == n].mean() for n in np.unique(sizes)}
    axes.set_xticks(list(ticks.values()), list(ticks))
    axes.set(xlabel="Sample size $n$", ylabel="Coverage")
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.locator_params(axis="y", nbins=7, steps=[1, 2, 5, 10])
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.2), ncols=2)


def _series_name(row: Record) -> str:
    return row["design"].capitalize() if row["model"] == "pair" else _SYSTEM_SETS[row["set"]]
