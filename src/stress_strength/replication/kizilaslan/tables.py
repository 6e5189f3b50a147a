"""The steps that write the vignette's twelve tables and the reference values."""

import json
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from stress_strength.copulas import Clayton
from stress_strength.replication.kizilaslan.estimators import kendall_theta
from stress_strength.replication.kizilaslan.examples import (
    DIGITS,
    METHODS,
    TRUTH,
    interval_rows,
    labelled,
    load_example,
)
from stress_strength.replication.kizilaslan.recorded import DRAWS, Recorded, read_recorded
from stress_strength.replication.kizilaslan.replay import BOOTSTRAP_SEED, LEVEL, Replay
from stress_strength.report.tables import Table

_HOW_THETA = {
    "lse": "θ is one step from Kendall's estimate, with the R package's second derivative (K1).",
    "wlse": "θ is that step with the R package's uncapped weights (K1, K2).",
    "mps": "θ is the local optimum, next to Kendall's estimate, of the spacings of the sorted "
    "C(u, v); another search may end at another of its many optima, and R follows it (K3).",
}
_ASYMPTOTIC = (
    "Wald intervals, cut to each quantity's range. As in the R package, the covariance treats the "
    "two margins' estimates as independent (K4), and their Hessians are differences with a step of "
    "0.001."
)
_REPLAY = "A replay of the R package's computation; tables/extended has the corrected analysis."
_RECORDED = "Recorded input:"


def render(
    *,
    mps_theta: Path,
    kept_draws: Path,
    cells: Path,
    dams: Path | None = None,
    **tables: list[Path],
) -> None:
    """One example's six tables, and in `cells` all their numbers at full precision."""
    example = load_example(dams)
    replay = Replay(example.sample, read_recorded(example.name, mps_theta, kept_draws))
    contents = {
        "estimates": (
            [labelled(method, replay.estimates(method)) for method in METHODS],
            "Parameter estimates",
            " ".join(f"{method.upper()}: {how}" for method, how in _HOW_THETA.items()),
        ),
        "aci": (
            interval_rows(*replay.asymptotic_bounds()),
            f"{LEVEL:.0%} asymptotic confidence intervals (MLE)",
            _ASYMPTOTIC,
        ),
    }
    for method in METHODS:
        contents[f"bootstrap_{method}"] = (
            interval_rows(*replay.bootstrap_bounds(method)),
            f"{LEVEL:.0%} bootstrap confidence intervals ({method.upper()})",
            _bootstrap_note(method, replay.recorded),
        )
    for name, (rows, subject, note) in contents.items():
        caption = f"{subject} for {example.title}"
        table = Table.of(rows, caption=caption, note=f"{_REPLAY} {note}", digits=DIGITS)
        table.write(tables[f"{example.name}_{name}"])
    _write_cells(cells, ((f"{example.name}_{name}", part[0]) for name, part in contents.items()))


def _bootstrap_note(method: str, recorded: Recorded) -> str:
    kept = recorded.kept(method)
    parts = [f"Percentiles of {DRAWS} resamples from R's random stream with seed {BOOTSTRAP_SEED}."]
    if method != "mle":
        parts.append("Each is fitted as in the table of estimates (K1 to K3).")
    if method == "mps":
        parts.append(
            f"{_RECORDED} the resamples are drawn with the printed θ = {recorded.mps_theta:.5f}"
            " (K3; data/recorded/mps_theta.csv)."
        )
    if kept[-1] > DRAWS:
        parts.append(
            f"{_RECORDED} the R package kept the draws {', '.join(map(str, kept))} and replaced"
            " the others (K5; data/recorded/kept_draws.csv)."
        )
    return " ".join(parts)


def takes_recorded_input(table: Table) -> bool:
    """Whether a replayed table rests on data/recorded/, as its note then says."""
    return _RECORDED in table.note


def render_reference_values(
    *, draws: int, seed: int, reference_values: list[Path], cells: Path, dams: Path | None = None
) -> None:
    """The numbers that the vignette and the help page print outside their tables."""
    rows: list[dict[str, Any]] = [
        {"row": "simulated", "theta": int(TRUTH.copula.theta), "R": TRUTH.reliability().value}
        | {"kendall_theta": kendall_theta(load_example(None).sample).item()}
    ]
    if dams is not None:
        rows.append(
            {"row": "dams", "kendall_theta": kendall_theta(load_example(dams).sample).item()}
        )
    for theta in range(1, 6):
        pair = replace(TRUTH, copula=Clayton(theta))
        sampled = pair.monte_carlo(draws, seed)
        rows.append(
            {"row": "help" if theta == 1 else f"help_theta_{theta}", "theta": theta}
            | {"R": pair.reliability().value}
            | {"R_monte_carlo": sampled.value, "R_monte_carlo_se": sampled.error}
        )
    Table.of(
        rows,
        caption="True reliabilities and Kendall's estimates of θ",
        note="R is that of the margins (0.75, 1.5, 0.6) and (1.2, 0.5, 0.9), by quadrature. The "
        "help page prints θ = 1 and suggests the others. The Monte Carlo value averages the "
        f"integrand over {draws:,} draws with seed {seed}; the help page gives no seed.",
        digits={"R": 7, "kendall_theta": DIGITS, "R_monte_carlo": 7, "R_monte_carlo_se": 7},
        headers={
            "kendall_theta": "Kendall's θ",
            "R_monte_carlo": "R by Monte Carlo",
            "R_monte_carlo_se": "its SE",
        },
    ).write(reference_values)
    _write_cells(cells, [("reference_values", rows)])


def _write_cells(path: Path, tables: Iterable[tuple[str, list[dict[str, Any]]]]) -> None:
    cells = [
        {"item": item, "row": row["row"], "column": column, "value": value}
        for item, rows in tables
        for row in rows
        for column, value in row.items()
        if column != "row"
    ]
    path.write_text(json.dumps(cells, indent=1), encoding="utf-8")
