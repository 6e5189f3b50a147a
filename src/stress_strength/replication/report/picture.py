"""The one picture of the audit: each printed number against ours."""

from collections.abc import Callable, Sequence
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import NullLocator, StrMethodFormatter

from stress_strength.plots.style import (
    COLOURS,
    GUIDE,
    journal_style,
    letter_panels,
    new_figure,
    save_figure,
)
from stress_strength.replication.audit import places
from stress_strength.replication.audit.published import CAI, KIZILASLAN, Key
from stress_strength.replication.audit.table import read_entries
from stress_strength.replication.audit.verdicts import Entry

# A series: its label, colour and marker, and the columns that it shows.
Series = tuple[str, str, str, tuple[str, ...]]

_R13: Series = "$R_{1,3}$", COLOURS[0], "o", ("R13",)
_R24: Series = "$R_{2,4}$", COLOURS[4], "s", ("R24",)
_SHASTA: Series = "$R_{2,5}$, Shasta", COLOURS[2], "*", ("R25",)
_ANY_R: Series = "$R$", COLOURS[0], "o", ("R", "R13", "R24", "R25", "R_monte_carlo")
_THETA: Series = r"$\theta$", COLOURS[2], "x", ("theta", "kendall_theta")
_PARAMETERS: list[Series] = [
    (r"$\lambda_3, \alpha$", COLOURS[5], "D", ("lambda3", "alpha")),
    (r"$\lambda_1, \lambda_2$", COLOURS[1], "^", ("lambda1", "lambda2")),
    _THETA,
]
_MARGINS: Series = (
    r"$a, b, \lambda$",
    COLOURS[1],
    "^",
    ("a1", "b1", "lambda1", "a2", "b2", "lambda2"),
)
# The vignette's bounds reach 0, which a log scale cannot show. They are drawn at this value.
_FLOOR = 0.001


def draw(*, entries: Path, figure: list[Path]) -> None:
    picture = printed_against_rebuilt(read_entries(entries))
    for path in figure:
        save_figure(picture, path)


@journal_style()
def printed_against_rebuilt(entries: list[Entry]) -> Figure:
    """Four panels, in each of which a number that reproduces lies on the diagonal."""

    def where(document: str, wanted: Callable[[Key], bool]) -> list[Entry]:
        return [entry for entry in entries if entry.key.document == document and wanted(entry.key)]

    figure, (vignette, reliabilities, parameters, lengths) = new_figure(2, 2, width=5.8, height=6)
    replayed = where(KIZILASLAN, lambda key: not places.is_length(key))
    _panel(vignette, "Kızılaslan: estimates and bounds", replayed, [_MARGINS, _THETA, _ANY_R])
    estimates = where(CAI, lambda key: key.row == "MLE" or key.item == "true_reliability")
    _panel(reliabilities, "Cai et al.: true and estimated $R$", estimates, [_R13, _R24, _SHASTA])
    _panel(parameters, "Cai et al.: estimated parameters", estimates, _PARAMETERS)
    intervals = where(CAI, places.is_length)
    _panel(lengths, "Cai et al.: lengths of intervals", intervals, [*_PARAMETERS, _ANY_R])
    for axes in (vignette, parameters, lengths):
        axes.set(xscale="log", yscale="log")
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(StrMethodFormatter("{x:g}"))
            axis.set_minor_locator(NullLocator())
    parameters.set(xticks=[1, 2, 5, 10, 20], yticks=[1, 2, 5, 10, 20])
    for axes in figure.axes:
        diagonal = _draw_diagonal(axes)
    figure.legend([diagonal], ["The printed number equals ours"], loc="outside lower center")
    letter_panels(figure.axes)
    return figure


def _panel(axes: Axes, title: str, entries: list[Entry], series: Sequence[Series]) -> None:
    for label, colour, marker, columns in series:
        shown = [entry for entry in entries if entry.rebuilt and _quantity(entry.key) in columns]
        axes.plot(
            [max(entry.ours, _FLOOR) for entry in shown],
            [max(entry.printed.value, _FLOOR) for entry in shown],
            label=label,
            color=colour,
            linestyle="none",
            marker=marker,
            markersize=8 if marker == "*" else 3.8,
            markerfacecolor="none",
            markeredgewidth=0.8,
        )
    axes.set(title=title, xlabel="Rebuilt", ylabel="Printed")
    axes.legend(
        loc="lower right" if series[0] is _R13 else "upper left",
        handlelength=0.8,
        handletextpad=0.4,
        borderaxespad=0.2,
        labelspacing=0.3,
    )


def _quantity(key: Key) -> str:
    """Table 5 has a column for each true θ, such as theta_4."""
    return "theta" if key.item == "table5" else key.column


def _draw_diagonal(axes: Axes) -> Line2D:
    ends = [*axes.get_xlim(), *axes.get_ylim()]
    span = min(ends), max(ends)
    [line] = axes.plot(span, span, color=GUIDE, linestyle="-", linewidth=0.7, zorder=1)
    axes.set(xlim=span, ylim=span)
    return line
