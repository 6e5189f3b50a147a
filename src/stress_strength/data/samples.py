"""Turn a data set into the sample that the likelihood takes, and recognise the test's plan."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

import numpy as np

from stress_strength.data.dataset import Dataset, Variable
from stress_strength.errors import InputError
from stress_strength.families import REAL
from stress_strength.margins import Margin, as_margin
from stress_strength.models.known import check_member
from stress_strength.models.pair import FixedLoad
from stress_strength.models.plan import Gauge, Plan, Series, with_withdrawn
from stress_strength.models.sample import MINIMUM, Block, Sample, Values
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.observed import Observed
from stress_strength.text.escaping import quoted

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


def named_variables(data: Dataset) -> dict[str, Variable]:
    """The variables by the names that the models give them."""
    return {"x" if part == "column" else part: v for part, v in data.weighted.items()}


def called(part: str, variable: Variable) -> str:
    """A variable as a message names it: by its column's own name."""
    return part if variable.name == part else quoted(variable.name)


def sample_of(data: Dataset) -> Sample:
    """A batch of one sample, with the test's plan where the data show it."""
    variables = named_variables(data)
    if data.layout == "system":
        stress = variables.pop("stress")
        ends = {name: (v.lower, v.upper) for name, v in variables.items()}
        return observed(Rows(ends, unit=owners(data)), _rows(stress=stress))
    unfolded = {name: v.unfolded() for name, v in variables.items()}
    if data.layout == "paired":
        # Nothing is known of the stress on a unit that was withdrawn.
        strength, stress = unfolded.values()
        unseen = np.full(len(strength.lower) - len(stress.lower), np.inf)
        stress = replace(
            stress, lower=np.r_[stress.lower, -unseen], upper=np.r_[stress.upper, unseen]
        )
        return observed(_rows(strength=strength, stress=stress))
    return observed(*(_rows(**{name: v}) for name, v in _all_grouped(unfolded).items()))


def _rows(**variables: Variable) -> Rows:
    first = next(iter(variables.values()))
    ends = {name: (v.lower, v.upper) for name, v in variables.items()}
    return Rows(ends, None if (first.count == 1).all() else first.count, group=first.group)


def _all_grouped(samples: dict[str, Variable]) -> dict[str, Variable]:
    """Beside a sample in groups, each unit of one that has none is a group of its own."""
    labels = [v.group for v in samples.values() if v.group is not None]
    for name, variable in samples.items():
        if labels and variable.group is None:
            if (variable.count > 1).any():
                raise InputError(
                    f"{called(name, variable)} has counts but no groups, while the other sample "
                    "has groups. Give both samples groups, or neither"
                )
            own = labels[0].max() + 1 + np.arange(len(variable.lower))
            return samples | {name: replace(variable, group=own)}
    return samples


def owners(data: Dataset) -> Array:
    """The number of each component's system."""
    assert data.components is not None
    return np.repeat(np.arange(len(data.components)), data.components)


def unit_by_unit(data: Dataset) -> Dataset:
    """With each row repeated by its count, for what must draw or rank every unit."""

    def repeated(variable: Variable) -> Variable:
        rows = variable.take(np.repeat(np.arange(len(variable.count)), variable.count))
        return replace(rows, count=np.ones_like(rows.count))

    variables = {part: repeated(variable) for part, variable in data.variables.items()}
    if data.components is None:
        return replace(data, variables=variables)
    counts = data.variables["stress"].count
    own = np.split(np.arange(data.components.sum()), np.cumsum(data.components)[:-1])
    rows = np.concatenate(list(map(np.tile, own, counts)))
    variables |= {part: v.take(rows) for part, v in data.variables.items() if part != "stress"}
    return replace(data, variables=variables, components=np.repeat(data.components, counts))


def minima_of(data: Dataset) -> Dataset:
    """Systems with only what is known of each component's weaker element."""
    if "z" in data.variables:
        return data
    x1, x2, stress = data.variables.values()
    z = Variable.between("z", np.minimum(x1.lower, x2.lower), np.minimum(x1.upper, x2.upper))
    return replace(data, variables={"z": z, "stress": stress})


def known_margin(stress: Any) -> Margin:
    """A known stress as a margin: a number is a fixed load."""
    if isinstance(stress, np.ndarray) and not stress.ndim:
        stress = stress.item()
    if isinstance(stress, Real) and not isinstance(stress, bool):
        return FixedLoad(float(REAL.check("known_stress", stress)))
    margin = as_margin(stress)
    check_member("known_stress", margin, Margin, "Normal(mu=400, sigma=30), or a number")
    return margin


def rows_of(sample: Sample, number: int = 0) -> dict[str, Observed]:
    """The variables of one sample of the batch, as plain values."""
    rows = {}
    for block in sample.take(slice(number, number + 1)).blocks:
        groups = None if sample.groups is None else sample.groups[block.unit]
        for name, values in block.values.items():
            lower, upper = values.on_scale(logarithmic=False).ends
            rows[name] = Observed(lower[0], upper[0], block.weights[0], groups)
    return rows
