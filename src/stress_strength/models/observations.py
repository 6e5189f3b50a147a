"""Build one sample from what a test recorded, and recognise the test's plan where that shows."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from stress_strength.models.plan import Gauge, Plan, Series, with_withdrawn
from stress_strength.models.sample import MINIMUM, Block, Sample, Values
from stress_strength.numerics.arrays import Array

# Repeating a plan draws every unit. Larger counts are resampled, at a cost that follows the rows.
_MOST_COUNTED_UNITS = 1_000


@dataclass(frozen=True)
class Rows:
    """Variables that were seen together, each as plain values or as (lower, upper) ends.

    A row stands for `count` units, and at its failure `removed` more were withdrawn. It is a unit
    of its own, unless `unit` names the row of the *last* table that it belongs to, as a component
    does its system's stress. `group` numbers the rows' groups from 0, across all tables.
    """

    values: Mapping[str, Array | tuple[Array, Array]]
    count: Array | None = None
    removed: Array | None = None
    unit: Array | None = None
    group: Array | None = None


def observed(*tables: Rows) -> Sample:
    """A batch of one sample. Counts must be positive."""
    blocks, groups, units = [], [], 0
    for rows in tables:
        values = {name: _values(given) for name, given in rows.values.items()}
        weight, group = None if rows.count is None else rows.count[None] * 1.0, rows.group
        if rows.removed is not None and rows.removed.any():
            [(name, failures)] = values.items()
            counts = np.ones_like(failures.lower) if weight is None else weight
            values[name], weight = with_withdrawn(failures, counts, rows.removed)
            group = None if group is None else np.r_[group, group[rows.removed > 0]]
        unit = rows.unit
        if unit is None:
            unit = units + np.arange(next(iter(values.values())).lower.shape[1])
            units += len(unit)
            groups += [] if group is None else [group]
        elif tables[-1].count is not None:
            weight = tables[-1].count[None, unit] * (1.0 if weight is None else weight)
        blocks.append(Block(values, unit, weight))
    return Sample(tuple(blocks), np.concatenate(groups) if groups else None, _plan(tables, blocks))


def _values(given: Array | tuple[Array, Array]) -> Values:
    lower, upper = given if isinstance(given, tuple) else (given, given)
    ends = (lower,) if np.array_equal(lower, upper) else (lower, upper)
    return Values(*(np.array(end, float).reshape(1, -1) for end in ends))  # type: ignore[arg-type]


def _plan(tables: tuple[Rows, ...], blocks: list[Block]) -> Plan | None:
    nested = any(rows.unit is not None for rows in tables)
    series, units = [], 0
    for rows, block in zip(tables, blocks, strict=True):
        variables, total = tuple(block.values), int(block.weights.sum())
        if not nested and (removed := _withdrawals(block)) is not None:
            unit = units + np.arange(len(removed) + np.count_nonzero(removed))
            series.append(Series(variables, unit, removed=removed))
        else:
            censored = {n: v for n, v in block.values.items() if v.upper is not None}
            gauges = {name: gauge for name, v in censored.items() if (gauge := _gauge(v))}
            too_many = block.weight is not None and (nested or _too_many(total, block))
            if too_many or len(gauges) < len(censored):
                return None
            unit = units + np.arange(total) if rows.unit is None else rows.unit
            series.append(Series(variables, unit, gauges))
        units += len(unit) * (rows.unit is None)
    return Plan(tuple(series))


def _too_many(units: int, block: Block) -> bool:
    return units > max(_MOST_COUNTED_UNITS, 2 * len(block.unit))


def _withdrawals(block: Block) -> Array | None:
    """The number withdrawn at each failure in turn, if all were withdrawn at failures."""
    [values, *others] = block.values.values()
    if others or values.upper is None or MINIMUM in block.values:
        return None
    lower, upper, counts = values.lower[0], values.upper[0], block.weights[0].astype(int)
    failed = lower == upper
    at_failures = (upper[~failed] == np.inf).all() and np.isin(lower[~failed], lower[failed]).all()
    if not at_failures or _too_many(counts[failed].sum(), block):
        return None
    times = np.sort(np.repeat(lower[failed], counts[failed]))
    last_tied = np.searchsorted(times, lower[~failed], side="right") - 1
    return np.bincount(last_tied, counts[~failed], len(times)).astype(int)


def _gauge(values: Values) -> Gauge | None:
    """The fixed limits or the bins that would record just these values, if there are any."""
    lower, upper = (end[0] for end in values.ends)
    if not (lower == upper).any():
        edges = np.setdiff1d([lower, upper], [-np.inf, np.inf])
        spanned = np.searchsorted(edges, upper) - np.searchsorted(edges, lower, side="right")
        return None if spanned.any() else Gauge(edges=edges)
    gauge = Gauge(
        upper[lower == -np.inf].max(initial=-np.inf), lower[upper == np.inf].min(initial=np.inf)
    )
    again = gauge.read(Values(np.where(lower == -np.inf, lower, upper)))
    return gauge if np.array_equal(again.ends, (lower, upper)) else None
