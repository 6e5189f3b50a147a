"""The figures of the extended analyses, drawn from their tables."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.special import ndtri

from stress_strength.numerics.arrays import Array
from stress_strength.plots.style import (
    COLOURS,
    DATA,
    FILL,
    FITTED,
    GUIDE,
    journal_style,
    letter_panels,
    literal,
    new_figure,
    save_figure,
)
from stress_strength.replication.audit import printed_intervals
from stress_strength.replication.audit.printed_intervals import PrintedInterval
from stress_strength.replication.audit.published import read_published
from stress_strength.replication.datasets import Dams, read_dams
from stress_strength.replication.reanalysis.fits import (
    DAM_NAMES,
    fit_dams,
    fit_warnings_held_back,
    percent,
)
from stress_strength.report.tables import Table

Rows = Sequence[dict[str, str]]

_INCHES_PER_ROW = 0.2
_PRINTED = COLOURS[4]
_PRINTED_KEY = "Printed estimate and 95% interval"
_DAM_UNIT = "share of capacity"
_LEGEND: dict[str, Any] = {"loc": "outside upper center", "ncols": 3}


def draw_shasta(
    *,
    copulas: list[Path],
    reanalysis: list[Path],
    analysed: list[Path],
    published: list[Path],
    level: float,
    shasta_copulas: list[Path],
    shasta_reanalysis: list[Path],
) -> None:
    label = "Reliability $R_{2,5}$"
    _save(copula_figure(Table.read(copulas).rows(), label, level), shasta_copulas)
    printed = printed_intervals.for_shasta(read_published(published))
    _save(reanalysis_figure(_ours(reanalysis, analysed), printed, label, level), shasta_reanalysis)


@fit_warnings_held_back()
def draw_dams(
    *,
    dams: Path,
    copulas: list[Path],
    reanalysis: list[Path],
    analysed: list[Path],
    published: list[Path],
    level: float,
    dams_fit: list[Path],
    dams_copulas: list[Path],
    dams_reanalysis: list[Path],
) -> None:
    label = "$R$ = P(Terkos > Omerli)"
    _save(dams_figure(read_dams(dams)), dams_fit)
    _save(copula_figure(Table.read(copulas).rows(), label, level), dams_copulas)
    printed = printed_intervals.for_dams(read_published(published))
    _save(reanalysis_figure(_ours(reanalysis, analysed), printed, label, level), dams_reanalysis)


def _ours(reanalysis: list[Path], analysed: list[Path]) -> Rows:
    """The rows of a reanalysis, and the two answers of `analyse` in the same form."""
    answers = [
        row | {"analysis": "no model named", "interval": row["answer"], "default": row["headline"]}
        for row in Table.read(analysed).rows()
        if not row["weight"]
    ]
    return [*Table.read(reanalysis).rows(), *answers]


def draw_studies(*, table: list[Path], level: float, studies: list[Path]) -> None:
    _save(study_figure(Table.read(table).rows(), level), studies)


@journal_style()
def dams_figure(dams: Dams) -> Figure:
    """The library's picture of the fit, with the unit that the library cannot know."""
    figure = fit_dams(dams).plot(DAM_NAMES)
    for axes in figure.axes:
        for axis in (axes.xaxis, axes.yaxis):
            label = axis.get_label_text()
            if label in DAM_NAMES:
                axis.set_label_text(f"{label} ({_DAM_UNIT})")
            elif label.startswith("Value"):
                axis.set_label_text(f"Occupancy ({_DAM_UNIT})")
    return figure


@journal_style()
def copula_figure(rows: Rows, label: str, level: float) -> Figure:
    """How far R depends on the copula, beside how well each fits."""
    figure, (left, right) = _forest_figure(len(rows), 2, width_ratios=[2, 1])
    places = _name_rows(left, {"": [row["copula"] for row in rows]})
    estimates = _numbers(rows, "R")
    extent = np.nanmin(estimates), np.nanmax(estimates)
    left.axvspan(*extent, color=FILL, linewidth=0, label="Range of the estimates")
    ends = _numbers(rows, "lower"), _numbers(rows, "upper")
    _draw_intervals(left, places, estimates, ends, f"Estimate and {percent(level)} interval")
    left.set_xlabel(label)
    excess = _numbers(rows, "aic") - np.nanmin(_numbers(rows, "aic"))
    bars = right.barh(places, np.nan_to_num(excess), 0.6, color=GUIDE)
    texts = ["no fit" if np.isnan(value) else f"{value:.1f}" for value in excess]
    right.bar_label(bars, texts, padding=2, fontsize=8)
    right.set_xlabel("AIC above the best")
    right.margins(x=0.25)
    letter_panels([left, right])
    figure.legend(**_LEGEND)
    return figure


@journal_style()
def reanalysis_figure(
    rows: Rows, printed: Sequence[PrintedInterval], label: str, level: float
) -> Figure:
    """The printed intervals, then ours. The first printed one runs behind all as a band."""
    blocks = {"Printed": [each.name for each in printed]} | {
        analysis[0].upper() + analysis[1:]: [row["interval"] for row in block]
        for analysis, block in groupby(rows, lambda row: row["analysis"])
    }
    figure, [axes] = _forest_figure(len(printed) + len(rows) + len(blocks) + 1, 1)
    theirs, places = np.split(_name_rows(axes, blocks), [len(printed)])
    _, centres, lowers, uppers = zip(*printed, strict=True)
    band = f"Printed: {printed[0].name}"
    axes.axvspan(lowers[0], uppers[0], color=_PRINTED, alpha=0.15, linewidth=0, label=band)
    axes.hlines(theirs, lowers, uppers, color=_PRINTED, linewidth=1.8)
    axes.plot(centres, theirs, "s", color=_PRINTED, markersize=4.5, label=_PRINTED_KEY)
    estimates, *ends = (_numbers(rows, column) for column in ("estimate", "lower", "upper"))
    names = f"Our estimate and default {percent(level)} interval", "Our other intervals"
    _draw_marked(axes, places, estimates, ends, [row["default"] == "true" for row in rows], names)
    bounds = _numbers(rows, "lower_bound")
    axes.plot(bounds, places, "|", color=DATA, markersize=7, label="One-sided lower bound")
    axes.set_xlabel(label)
    figure.legend(**_LEGEND | {"ncols": 2})
    return figure


@journal_style()
def study_figure(rows: Rows, level: float) -> Figure:
    blocks = {
        f"{study}, n = {n}": [row["fitted"] for row in block]
        for (study, n), block in groupby(rows, lambda row: (row["study"], row["n"]))
    }
    figure, panels = _forest_figure(len(rows) + len(blocks), 3)
    places = _name_rows(panels[0], blocks)
    is_true = [row["fitted"] == row["true"] for row in rows]
    columns = {
        "bias": r"Bias of $\hat R$",
        "rmse": r"RMSE of $\hat R$",
        "coverage": f"Coverage of the {percent(level)} interval",
    }
    for axes, (column, label), aim in zip(panels, columns.items(), (0, 0, level), strict=True):
        values, reach = _numbers(rows, column), ndtri(0.975) * _numbers(rows, f"{column}_se")
        axes.axvline(aim, color=GUIDE, linestyle="--", linewidth=0.9, label="Ideal value")
        ends = values - reach, values + reach
        _draw_marked(axes, places, values, ends, is_true, ("True copula fitted", "Another copula"))
        axes.set_xlabel(label)
        axes.locator_params("x", nbins=4)
    letter_panels(panels)
    title = "Bars, where wider than the dots, span 1.96 Monte Carlo errors each way"
    figure.legend(*panels[0].get_legend_handles_labels(), title=title, title_fontsize=8, **_LEGEND)
    return figure


def _forest_figure(lines: int, columns: int, **subplots: Any) -> tuple[Figure, list[Axes]]:
    height = 1.1 + _INCHES_PER_ROW * lines
    width = 5.6 if columns == 1 else None
    figure, panels = new_figure(1, columns, width=width, height=height, sharey=True, **subplots)
    for axes in panels:
        axes.grid(axis="x")
        axes.tick_params(axis="y", length=0)
    return figure, panels


def _name_rows(axes: Axes, blocks: dict[str, list[str]]) -> Array:
    """Label the lines from the top, each block under its heading; return the rows' heights."""
    lines: list[tuple[str, bool]] = []
    for heading, names in blocks.items():
        if heading:
            lines.append((heading, True))
        lines += [(name, False) for name in names]
    axes.set_yticks(range(len(lines)), [literal(text) for text, _ in lines])
    axes.set_ylim(len(lines) - 0.4, -0.6)
    for tick, (_, is_heading) in zip(axes.get_yticklabels(), lines, strict=True):
        tick.set_fontweight("bold" if is_heading else "normal")
    return np.flatnonzero([not is_heading for _, is_heading in lines])


def _draw_marked(
    axes: Axes,
    places: Array,
    values: Array,
    ends: Sequence[Array],
    marked: Sequence[bool],
    labels: tuple[str, str],
) -> None:
    """The marked rows with filled dots, and the others with open ones."""
    for filled, label in zip((True, False), labels, strict=True):
        if (chosen := np.equal(marked, filled)).any():
            own_ends = [end[chosen] for end in ends]
            _draw_intervals(axes, places[chosen], values[chosen], own_ends, label, filled)


def _draw_intervals(
    axes: Axes, places: Array, values: Array, ends: Sequence[Array], label: str, filled: bool = True
) -> None:
    # Not `errorbar`, since a bootstrap interval need not contain its estimate.
    colour, face, width = (FITTED, FITTED, 1.8) if filled else (GUIDE, "white", 1.1)
    axes.hlines(places, ends[0], ends[1], color=colour, linewidth=width)
    axes.plot(values, places, "o", color=colour, markerfacecolor=face, markersize=4.5, label=label)


def _numbers(rows: Rows, column: str) -> Array:
    return np.array([float(row[column] or "nan") for row in rows])


def _save(figure: Figure, paths: list[Path]) -> None:
    for path in paths:
        save_figure(figure, path)
