"""Figures 1–3."""

from collections.abc import Callable
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from stress_strength.margins import Weibull
from stress_strength.plots.panels import draw_ecdf, draw_pp
from stress_strength.plots.style import (
    GUIDE,
    journal_style,
    letter_panels,
    new_figure,
    save_figure,
    series,
)
from stress_strength.replication.cai import records
from stress_strength.replication.cai.designs import PRINTED_SYSTEM, TABLE5_SIZE
from stress_strength.replication.cai.records import Record, select
from stress_strength.replication.datasets import Shasta, read_shasta

_VARIABLES = {"X1": "August, $X_1$", "X2": "September, $X_2$", "T": "December, $T$"}


def draw_simulation(*, summary: Path, figure1: list[Path]) -> None:
    """The step for Figure 1."""
    _save(reliability_against_theta(records.read(summary)), figure1)


def draw_shasta(*, shasta: Path, analysis: Path, figure2: list[Path], figure3: list[Path]) -> None:
    """The step for Figures 2 and 3."""
    data, fits = read_shasta(shasta), records.read(analysis)["margins"]
    _save(weibull_panels(data, fits, draw_ecdf, "Storage (share of capacity)"), figure2)
    _save(weibull_panels(data, fits, draw_pp, "Data"), figure3)


def _save(figure: Figure, paths: list[Path]) -> None:
    for path in paths:
        save_figure(figure, path)


@journal_style()
def reliability_against_theta(found: Record) -> Figure:
    figure, [axes] = new_figure(width=5.6, height=3.2)
    handles, copula = [], found["copula"]
    for index, curve in enumerate(found["curves"]):
        points = select(found["cells"], item="figure1", row="MLE", design=curve["design"])
        thetas = [copula["thetas"][point["column"].removeprefix("theta_")] for point in points]
        axes.plot(curve["theta"], curve["reliability"], **series(index, marker=False))
        axes.plot(thetas, [point["value"] for point in points], **series(index, line=False))
        label = f"({curve['design'].replace(',', ', ')})"
        handles.append((curve["reliability"][-1], Line2D([], [], label=label, **series(index))))
    s, k = PRINTED_SYSTEM
    first, *_, last = curve["theta"]
    # A bounded θ crowds the last points against the end of the axis.
    room = 0.03 * (last - first) if copula["under"] else 0
    own = copula["name"].replace("$", r"\$")
    axes.set(
        xlabel=rf"$\theta$ of the {own} copula" if copula["under"] else r"Clayton's $\theta$",
        ylabel=f"Reliability $R_{{{s},{k}}}$",
        xlim=(first, last + room),
    )
    axes.grid(axis="y")
    # In the order of the curves, from the top.
    ordered = [handle for _, handle in sorted(handles, key=lambda pair: -pair[0])]
    title = r"$(\lambda_1, \lambda_2, \lambda_3, \alpha)$"
    figure.legend(handles=ordered, title=title, loc="outside right upper", handlelength=3)
    count = found["settings"]["replications"]
    meanings = [
        Line2D([], [], color=GUIDE, linestyle="-", label="True $R$"),
        Line2D(
            [], [], color=GUIDE, linestyle="none", marker="o",
            label=f"Mean $\\hat R$ of\n{count:,} samples,\n$n$ = {TABLE5_SIZE}",
        ),
    ]  # fmt: skip
    figure.legend(handles=meanings, loc="outside right center", handlelength=3)
    return figure


@journal_style()
def weibull_panels(data: Shasta, fits: Record, draw: Callable[..., None], label: str) -> Figure:
    """One panel for each variable, against its own fitted Weibull."""
    figure, panels = new_figure(1, 3, height=2.5, sharey=True)
    for axes, values, (name, title) in zip(panels, data, _VARIABLES.items(), strict=True):
        draw(axes, values, Weibull(fits[name]["lambda"], fits[name]["alpha"]).cdf, label)
        axes.set_title(title)
        axes.label_outer()
    letter_panels(panels)
    return figure
