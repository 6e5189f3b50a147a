"""The one picture of the audit: each part of the documents as a bar of verdicts."""

from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from stress_strength.plots.style import journal_style, new_figure, save_figure
from stress_strength.replication.audit.table import read_entries
from stress_strength.replication.audit.verdicts import Entry, tally
from stress_strength.replication.report.sheets import DOCUMENTS, parts

# Hatches and lightness tell the verdicts apart without colour.
_LOOKS: dict[str, dict[str, Any]] = {
    "matches": {"facecolor": "#0072B2"},
    "consistent": {"facecolor": "#8CC8EE", "hatch": "...", "edgecolor": "#0072B2"},
    "differs": {"facecolor": "#F6D28B", "hatch": "////", "edgecolor": "#B87A00"},
    "impossible": {"facecolor": "#40140A"},
    "not-rebuilt": {"facecolor": "#E8E8E8", "hatch": "xx", "edgecolor": "#999999"},
}


def draw(*, entries: Path, figure: list[Path]) -> None:
    picture = verdict_bars(read_entries(entries))
    for path in figure:
        save_figure(picture, path)


@journal_style()
def verdict_bars(entries: list[Entry]) -> Figure:
    """Each label stands above its bar, so that the picture can be read on a phone."""
    figure, [axes] = new_figure(width=4.6, height=4.7)
    line = 0.0
    for document, groups in parts(entries).items():
        axes.text(0, line, DOCUMENTS[document], weight="bold", size=10.5, va="top")
        line += 1.1
        for name, own in groups.items():
            _bar(axes, line, name, own)
            line += 1
        line -= 0.3
    axes.set(xlim=(0, 1), ylim=(line - 0.1, 0))
    axes.set_axis_off()
    shown = [verdict for verdict, number in tally(entries).items() if number]
    figure.legend(
        handles=[Patch(label=verdict, linewidth=0, **_LOOKS[verdict]) for verdict in shown],
        loc="outside lower center",
        ncols=4 if len(shown) <= 4 else 3,
        fontsize=9,
        handlelength=1.4,
        handletextpad=0.5,
        columnspacing=1.2,
    )
    return figure


def _bar(axes: Axes, line: float, name: str, entries: list[Entry]) -> None:
    counts, start = tally(entries), 0.0
    agreeing = f"{sum(entry.agrees for entry in entries)} of {len(entries)} agree"
    axes.text(0, line - 0.08, name, size=9.5)
    outcome = "not rebuilt" if counts["not-rebuilt"] == len(entries) else agreeing
    axes.text(1, line - 0.08, outcome, size=9.5, ha="right")
    for verdict, number in counts.items():
        share = number / len(entries)
        axes.barh(line, share, 0.42, left=start, align="edge", linewidth=0, **_LOOKS[verdict])
        start += share
