"""The posterior of both real data sets, under several priors for Clayton's θ."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from stress_strength.api import Gamma, Posterior
from stress_strength.api.fit import DependentFit
from stress_strength.plots.style import (
    COLOURS,
    journal_style,
    letter_panels,
    new_figure,
    save_figure,
)
from stress_strength.replication.datasets import read_dams, read_shasta
from stress_strength.replication.reanalysis.fits import (
    SHASTA_MODEL,
    fit_dams,
    fit_warnings_held_back,
    log_warnings,
    percent,
)
from stress_strength.report.tables import Table

# Their means of θ are 1, 4 and 20, where Kendall's τ is 0.33, 0.67 and 0.91.
PRIORS: dict[str, dict[str, Gamma]] = {
    "default": {},
    "weak dependence": {"theta": Gamma(2, 0.5)},
    "moderate dependence": {"theta": Gamma(2, 2)},
    "strong dependence": {"theta": Gamma(2, 10)},
}
_BINS, _LINES = 25, ("-", "--", "-.", ":")

Posteriors = Mapping[str, Mapping[str, Posterior]]


@fit_warnings_held_back()
def of_shasta(
    *, shasta: Path, level: float, seed: int, table: list[Path], figure: list[Path]
) -> None:
    """The step for Shasta."""
    data = read_shasta(shasta)._asdict()
    fits = {
        name: SHASTA_MODEL.fit(**data, minima_only=name == "minima", rivals=False)
        for name in ("minima", "both elements")
    }
    posteriors = _posteriors(fits, seed)
    _table(posteriors, "Shasta", "", level).write(table)
    drawn = _figure(posteriors)
    for path in figure:
        save_figure(drawn, path)


@fit_warnings_held_back()
def of_dams(*, dams: Path, level: float, seed: int, table: list[Path]) -> None:
    """The step for the dams."""
    posteriors = _posteriors({"months independent": fit_dams(read_dams(dams))}, seed)
    caution = " The likelihood takes the months as independent, so the intervals are too short."
    _table(posteriors, "the dams", caution, level).write(table)


def _posteriors(fits: Mapping[str, DependentFit], seed: int) -> Posteriors:
    found = {
        analysis: {name: fit.posterior(prior, seed=seed) for name, prior in PRIORS.items()}
        for analysis, fit in fits.items()
    }
    for analysis, own in found.items():
        log_warnings(analysis, *own.values())
    return found


def _row(posterior: Posterior, level: float) -> dict[str, Any]:
    of_theta = posterior.interval("theta", "equal-tailed", level)
    return {
        "R": posterior.estimate(),
        **posterior.interval(level)._asdict(),
        "lower_bound": posterior.lower_bound(level),
        "theta": posterior.estimate("theta", "absolute"),
        "theta_lower": of_theta.lower,
        "theta_upper": of_theta.upper,
        "effective_size": round(posterior.effective_size),
    }


def _table(posteriors: Posteriors, subject: str, caution: str, level: float) -> Table:
    stated = next(iter(posteriors.values()))
    return Table.of(
        (
            {"analysis": analysis, "prior": name} | _row(posterior, level)
            for analysis, own in posteriors.items()
            for name, posterior in own.items()
        ),
        caption=f"The posterior of R and of θ for {subject}, under four priors for θ",
        headers={"theta": "θ", "theta_lower": "θ lower", "theta_upper": "θ upper"},
        note=(
            f"R is the posterior mean, with its {percent(level)} HPD interval and its one-sided "
            "lower bound. θ is the posterior median, with its equal-tailed interval. The priors of "
            f"θ are, in order: {'; '.join(each.prior['theta'] for each in stated.values())}. The "
            f"other parameters have their default priors.{caution}"
        ),
        digits=3,
    )


@journal_style()
def _figure(posteriors: Posteriors) -> Figure:
    """A row for each analysis: Kendall's τ, which brings θ to a finite range, and R."""
    figure, grid = new_figure(len(posteriors), 2, height=2.3 * len(posteriors))
    edges = np.linspace(0, 1, _BINS + 1)
    for row, (analysis, own) in enumerate(posteriors.items()):
        pair = grid[2 * row : 2 * row + 2]
        for (name, posterior), colour, line in zip(own.items(), COLOURS, _LINES, strict=False):
            both = posterior.derived_draws["tau"], posterior.draws["reliability"]
            for axes, draws in zip(pair, both, strict=True):
                heights = np.histogram(draws, edges, density=True)[0]
                axes.plot(
                    edges[:-1] + 0.5 / _BINS, heights, line, color=colour, label=name.capitalize()
                )
        for axes, label in zip(
            pair, ("Kendall's τ = θ / (θ + 2)", "Reliability $R_{2,5}$"), strict=True
        ):
            axes.set(xlabel=label, ylabel=f"Posterior density\nfrom {analysis}", xlim=(0, 1))
            axes.set_ylim(bottom=0)
    figure.legend(
        *grid[0].get_legend_handles_labels(),
        title="Prior of θ",
        loc="outside upper center",
        ncols=4,
    )
    letter_panels(figure.axes)
    return figure
