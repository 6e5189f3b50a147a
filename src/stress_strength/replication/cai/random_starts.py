"""Test the paper's claim that its estimates do not depend on where its search starts (C5).

The paper draws its starting values "randomly around" the true ones, and calls the results stable.
It says neither how far around nor how stable, so the yardsticks here are ours. Each sample of
Tables 1–4 with k = 4 is fitted from several such starts, and the estimates are compared.
"""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from stress_strength.numerics.arrays import Array, spans
from stress_strength.numerics.streams import Stream
from stress_strength.replication.cai import designs, local_search
from stress_strength.replication.cai.designs import Design
from stress_strength.replication.cai.records import Record
from stress_strength.replication.digits import to_error
from stress_strength.report.tables import Table
from stress_strength.studies.summary import average, share

STARTS = 4
# Each starting value is uniform within this share of the true value, on either side.
DISTANCES = (0.1, 0.5)
# A sample's estimates are stable if they span at most this share of the true value.
SAME_SHARE = 0.1
_SAMPLES_AT_ONCE = 125


def render(*, seed: int, samples: int, table: list[Path]) -> None:
    """The step."""
    rows = [
        row
        for distance in DISTANCES
        for design in designs.TABLE_DESIGNS
        if (design["s"], design["k"]) == designs.PRINTED_SYSTEM
        for row in _rows(design, distance, estimates(design, distance, samples, seed))
    ]
    Table.of(
        rows,
        caption="How far the estimates of Tables 1–4 depend on a random start near the true values",
        headers={"share_se": "SE", "rmse": "RMSE"},
        digits={"distance": 1, "share": 3, "share_se": 3},
        note=(
            f"Each of the first {samples:,} samples with k = 4 is fitted by Newton's method from "
            f"{STARTS} starts. Each starting value is uniform around the true one, within the "
            "share of it that the column distance gives. Stable counts the samples in which every "
            f"search converges and the {STARTS} estimates span at most {SAME_SHARE:.0%} of the "
            "true value. Failed counts those in which some search does not converge. The mean and "
            "the root mean square error (RMSE) are those of the first start. The parameters are "
            "λ₁,λ₂,λ₃,α,θ, and the limits are those of the free search in cai_local_search (C5)."
        ),
    ).write(table)


def estimates(design: Design, distance: float, samples: int, seed: int) -> Array:
    """The parameters and R, by sample and start. They are NaN where a search failed."""
    truth = local_search.true_parameters(design)
    stream = Stream(seed, f"random starts/{designs.labels(design)}")
    parts = []
    for block in spans(samples, _SAMPLES_AT_ONCE):
        numbers = range(samples)[block]
        logs = local_search.log_samples(design, numbers, seed)
        log_z, log_t = (np.repeat(each, STARTS, axis=0) for each in logs)
        uniforms = stream.uniforms(numbers.start, numbers.stop, STARTS * truth.size)
        starts = truth * (1 + distance * (2 * uniforms.reshape(-1, truth.size) - 1))
        box = local_search.limits(truth)["free"]
        ends, converged = local_search.nearest_maximum(log_z, log_t, truth, box, starts)
        parts.append(np.where(converged[:, None], _with_reliability(ends, design), np.nan))
    return np.concatenate(parts).reshape(samples, STARTS, -1)


def is_stable(found: Array, truth: Array) -> Array:
    """For each sample and quantity, whether every start gave about the same estimate."""
    return np.ptp(found, axis=1) <= SAME_SHARE * truth


def _with_reliability(parameters: Array, design: Design) -> Array:
    system = local_search.systems(parameters, design)
    return np.column_stack([parameters, local_search.reliabilities(system, len(parameters))])


def _rows(design: Design, distance: float, found: Array) -> Iterator[Record]:
    [truth] = _with_reliability(local_search.true_parameters(design)[None], design)
    stable, labels = is_stable(found, truth), designs.labels(design)
    names = designs.quantity_names(design["s"], design["k"])
    for column, true_value in enumerate(truth):
        first, steady = found[:, 0, column], share(stable[:, column])
        mean, risk = average(first), average((first - true_value) ** 2)
        yield {
            "distance": distance,
            "parameters": labels["parameters"],
            "n": labels["n"],
            "quantity": names[column],
            "samples": len(found),
            "failed": np.isnan(found[..., column]).any(axis=1).sum(),
            "stable": stable[:, column].sum(),
            "share": steady.value,
            "share_se": steady.se,
            "mean": to_error(mean.value, mean.se),
            "rmse": to_error(*risk.root()),
        }
