"""Reduce the replications to every simulated figure, with its Monte Carlo error."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from stress_strength.copulas import Clayton
from stress_strength.numerics.arrays import Array
from stress_strength.replication.cai import designs, records
from stress_strength.replication.cai.designs import PARAMETERS, PRINTED_SYSTEM, QUANTITIES, Design
from stress_strength.replication.cai.records import Record
from stress_strength.replication.cai.simulation import true_system, truth_of, undetermined
from stress_strength.replication.dependence import CLAYTON, Dependence
from stress_strength.replication.pipeline import chunks
from stress_strength.studies.summary import Average, average, contains, lengths, share

Arrays = dict[str, Array]

LARGEST_THETA = Clayton.search_range("theta")[1]
# Two rates count as equal within this share of the larger, and one as zero below that share.
EQUAL_RATES, ZERO_RATE = 0.01, 0.001
_CURVE = np.linspace(0, 8.5, 35)


def summarise(
    *,
    estimates: list[Path],
    dependence: list[Path],
    bootstrap: list[Path],
    level: float,
    resamples: int,
    summary: Path,
    copula: str = "clayton",
    families: Sequence[Path] = (),
) -> None:
    """The step. Each of its `cells` is one figure; `printed` marks those in the paper's tables."""
    under = Dependence.of(copula, families)
    main, resampled = chunks.load(estimates), chunks.load(bootstrap)
    simulated = [*main, *chunks.load(dependence)]
    cells: list[Record] = []
    fits = []
    for (design, arrays), (_, drawn) in zip(main, resampled, strict=True):
        cells += table_cells(design, arrays, drawn, under)
        fits.append(fit_counts(design, arrays, under) | _bootstrap_counts(drawn, resamples))
    fits += [fit_counts(design, arrays, under) for design, arrays in simulated[len(main) :]]
    for design in designs.TABLE5_DESIGNS:
        [arrays] = [arrays for other, arrays in simulated if other == design]
        cells += _dependence_cells(design, arrays["estimate"], under)
    settings = {
        "level": level,
        "replications": len(main[0].arrays["failed"]),
        "bootstrapped": len(resampled[0].arrays["failed"]),
        "resamples": resamples,
        "least_theta": under.family.search_range("theta")[0],
        "largest_theta": under.family.search_range("theta")[1],
        "equal_rates": EQUAL_RATES,
        "zero_rate": ZERO_RATE,
    }
    content = {
        "settings": settings,
        "copula": under.wording()
        | {"name": under.name, "undetermined": undetermined(under)}
        | {"thetas": {theta: under.theta(theta) for theta in designs.TABLE5_THETAS}}
        | {"taus": {theta: under.tau(theta) for theta in designs.TABLE5_THETAS}},
        "true_reliability": list(true_reliabilities(under)),
        "cells": cells,
        "fits": fits,
        "ignoring": [row for each in main for row in ways_of_ignoring(*each, under)],
        "curves": [_true_curve(margins, under) for margins in designs.TABLE5_MARGINS],
    }
    records.write(summary, content)


def true_reliabilities(under: Dependence = CLAYTON) -> Iterator[Record]:
    for margins, theta in designs.TABLES.values():
        systems = {f"R{s}{k}": true_system(margins, theta, s, k, under) for s, k in designs.SYSTEMS}
        systems |= {f"{name}_ignored": each.ignoring_dependence() for name, each in systems.items()}
        values = {name: each.reliability().value for name, each in systems.items()}
        place = {"design": designs.listed(margins), "row": f"theta={theta}"}
        yield place | {"theta": under.theta(theta)} | values


def table_cells(
    design: Design, arrays: Arrays, drawn: Arrays, under: Dependence = CLAYTON
) -> Iterator[Record]:
    """One design's part of Tables 1–4."""
    for name, (column, truth) in zip(QUANTITIES, _truths(design, under).items(), strict=True):
        figures = _mean_and_risk(arrays["estimate"][name], truth)
        figures |= _interval_figures("ACI", arrays["wald"][name], truth)
        figures |= _interval_figures("BCI", drawn["bias-corrected"][name], truth)
        for row, figure in _if_determined(name, figures, under).items():
            tried = len((drawn if row.startswith("BCI") else arrays)["failed"])
            yield _cell(_table_place(design, row, column), design, truth, figure, tried)


def bootstrap_cells(design: Design, drawn: Arrays) -> Iterator[Record]:
    """The bootstrap rows alone."""
    for name, (column, truth) in zip(QUANTITIES, _truths(design).items(), strict=True):
        bounds = drawn["bias-corrected"][name]
        for row, figure in _interval_figures("BCI", bounds, truth).items():
            yield _cell(_table_place(design, row, column), design, truth, figure, len(bounds))


def _if_determined(name: str, figures: dict[str, Average], under: Dependence) -> dict[str, Average]:
    """Where the likelihood is flat, an estimate would show only where its search began."""
    return dict.fromkeys(figures, average(np.empty(0))) if name in undetermined(under) else figures


def estimate_cells(design: Design, estimate: Array) -> Iterator[Record]:
    """The means and risks that one design's estimates give to Tables 1–5."""
    if design in designs.TABLE_DESIGNS:
        for name, (column, truth) in zip(QUANTITIES, _truths(design).items(), strict=True):
            for row, figure in _mean_and_risk(estimate[name], truth).items():
                yield _cell(_table_place(design, row, column), design, truth, figure, len(estimate))
    if design in designs.TABLE5_DESIGNS:
        yield from (cell for cell in _dependence_cells(design, estimate) if cell["printed"])


def _truths(design: Design, under: Dependence = CLAYTON) -> dict[str, float]:
    """By column. R̃ estimates R, so its risk and coverage are about R."""
    reliability = truth_of(design, under).reliability().value
    truths = [*design["margins"], under.theta(design["theta"]), reliability, reliability]
    return dict(zip(designs.quantity_names(design["s"], design["k"]), truths, strict=True))


def _table_place(design: Design, row: str, column: str) -> Record:
    shown = column not in PARAMETERS or (design["s"], design["k"]) == PRINTED_SYSTEM
    place = {"item": designs.table_of(design), "design": f"n={design['n']}"}
    return place | {"row": row, "column": column, "printed": shown and "Coverage" not in row}


def _dependence_cells(
    design: Design, estimate: Array, under: Dependence = CLAYTON
) -> Iterator[Record]:
    """One design's part of Table 5, and its point in Figure 1."""
    place = {"design": designs.listed(design["margins"]), "column": f"theta_{design['theta']}"}
    truths = {
        "theta": under.theta(design["theta"]),
        "reliability": truth_of(design, under).reliability().value,
    }
    for item, (name, truth) in zip(("table5", "figure1"), truths.items(), strict=True):
        figures = _mean_and_risk(estimate[name], truth)
        for row, figure in _if_determined(name, figures, under).items():
            key = {"item": item, "row": row, "printed": item == "table5"} | place
            yield _cell(key, design, truth, figure, len(estimate))


def _cell(key: Record, design: Design, truth: float, figure: Average, tried: int) -> Record:
    root, root_se = figure.root() if key["row"] == "ER" else (None, None)
    further = {"root": root, "root_se": root_se, "replications": tried, "truth": float(truth)}
    return key | designs.labels(design) | figure._asdict() | further


def _mean_and_risk(estimates: Array, truth: float) -> dict[str, Average]:
    return {"MLE": average(estimates), "ER": average((estimates - truth) ** 2)}


def _interval_figures(name: str, bounds: Array, truth: float) -> dict[str, Average]:
    """Means over the replications that have an interval; for coverage the others are misses."""
    whole = bounds[np.isfinite(lengths(bounds))]
    lower, upper = whole["lower"], whole["upper"]
    return {
        f"{name}_Lower": average(lower),
        f"{name}_Upper": average(upper),
        f"{name}_Length": average(upper - lower),
        f"{name}_Coverage": share(contains(bounds, truth)),
    }


def fit_counts(design: Design, arrays: Arrays, under: Dependence = CLAYTON) -> Record:
    """How many fits failed, ended on each boundary, or left a quantity without an interval."""
    *rates, theta = (arrays["estimate"][name] for name in ("lambda1", "lambda2", "theta"))
    ratio = np.minimum(*rates) / np.maximum(*rates)
    at_independence = under.family.independence()
    independent = np.isclose(theta, np.nan if at_independence is None else at_independence)
    flags = {
        "failed": arrays["failed"],
        "theta_zero": independent,
        "theta_limit": np.isclose(theta, under.family.search_range("theta")[1]),
        # At θ = 0 only the sum of the rates is determined, and the fit halves it.
        "equal_rates": (ratio > 1 - EQUAL_RATES) & ~independent,
        "zero_rate": ratio < ZERO_RATE,
    }
    if "wald" in arrays:
        missing = {name: ~np.isfinite(lengths(arrays["wald"][name])) for name in QUANTITIES}
        flags["singular"] = arrays["singular"]
        flags["no_interval"] = np.any([missing[name] for name in PARAMETERS], axis=0)
        flags["no_interval_R"] = missing["reliability"]
    counts: Record = {name: int(flag.sum()) for name, flag in flags.items()}
    if undetermined(under):
        counts |= dict.fromkeys(["theta_zero", "theta_limit", "equal_rates", "zero_rate"])
    return designs.labels(design) | {"replications": len(theta)} | counts


def _bootstrap_counts(drawn: Arrays, resamples: int) -> Record:
    draws = int((~drawn["failed"]).sum()) * resamples
    return {"draws": draws, "failed_draws": int(drawn["failed_draws"].sum())}


def ways_of_ignoring(
    design: Design, arrays: Arrays, under: Dependence = CLAYTON
) -> Iterator[Record]:
    """R̂ beside both readings of "dependence ignored" (C3), paired on the same samples."""
    truth = truth_of(design, under).reliability().value
    readings = {
        "modelled": arrays["estimate"]["reliability"],
        "rates kept": arrays["estimate"]["reliability_ignored"],
        "refitted": arrays["refitted"],
    }
    if "reliability_ignored" in undetermined(under):
        readings["rates kept"] = np.full(len(arrays["failed"]), np.nan)
    for reading, estimates in readings.items():
        errors = estimates - truth
        figures = {
            "bias": average(errors),
            "risk": average(errors**2),
            "excess_risk": average(errors**2 - (readings["modelled"] - truth) ** 2),
        }
        row = designs.labels(design) | {"dependence": reading, "truth": truth}
        for name, figure in figures.items():
            row |= {name: figure.value, f"{name}_se": figure.se}
        yield row | {"root_risk": figures["risk"].root()[0], "used": figures["bias"].used}


def _true_curve(margins: tuple[int, ...], under: Dependence) -> Record:
    systems = (true_system(margins, theta, *PRINTED_SYSTEM, under) for theta in _CURVE)
    return {
        "design": designs.listed(margins),
        "theta": [under.theta(theta) for theta in _CURVE],
        "reliability": [system.reliability().value for system in systems],
    }
