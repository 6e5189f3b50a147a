"""Turn a data set into the sample that the likelihood takes, and recognise the test's plan."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from stress_strength.data.dataset import Dataset, Variable
from stress_strength.errors import InputError
from stress_strength.families import REAL
from stress_strength.margins import Margin, as_margin
from stress_strength.models.known import check_member
from stress_strength.models.pair import FixedLoad
from stress_strength.models.plan import Gauge, Plan, Series
from stress_strength.models.sample import MINIMUM, Block, Sample, Values
from stress_strength.models.system import ELEMENTS
from stress_strength.numerics.arrays import Array
from stress_strength.text.escaping import quoted
from stress_strength.text.options import either

# Repeating a plan draws every unit. Larger counts are resampled, at a cost that follows the rows.
_MOST_COUNTED_UNITS = 1_000
# An interval is its midpoint below this share of the sample's spread, which changes a variance by
# less than 1e-5 of itself. The copula's mass on a rectangle loses its digits the sooner.
_NARROW_ALONE, _NARROW_JOINED = 1e-4, 1e-2


def variable(
    lower: Array,
    upper: Array | None = None,
    count: Array | None = None,
    group: Array | None = None,
) -> Variable:
    """A nameless variable from arrays. Without `upper`, its values are exact."""
    lower = np.asarray(lower, float).ravel()
    rows = Variable.between("", lower, lower if upper is None else np.asarray(upper, float).ravel())
    return replace(rows, count=rows.count if count is None else count, group=group)


def weakest(elements: Sequence[Variable]) -> Variable:
    """The smallest of several values, row by row."""
    lower = np.minimum.reduce([element.lower for element in elements])
    upper = np.minimum.reduce([element.upper for element in elements])
    return replace(elements[0], name=MINIMUM, lower=lower, upper=upper)


def observed(*tables: Mapping[str, Variable], owners: Array | None = None) -> Sample:
    """A batch of one sample. Each table holds variables that were seen together.

    A table's counts and groups are those of its first variable, and no count may be 0. Each row
    is a unit of its own, unless `owners` names the row of the second table to which each row of
    the first belongs, as a component does to its system's stress.
    """
    blocks, groups, units = list[Block](), [], 0
    for table in tables:
        first = next(iter(table.values()))
        count = first.count
        if owners is not None and not blocks:
            unit, count = owners, next(iter(tables[1].values())).count[owners]
        else:
            unit = units + np.arange(len(count))
            units += len(unit)
            groups += [] if first.group is None else [first.group]
        values = {name: _values(each) for name, each in table.items()}
        entry = None if first.entry is None else Values(first.entry[None])
        blocks.append(Block(values, unit, None if (count == 1).all() else count[None] * 1.0, entry))
    plan = _plan(blocks, nested=owners is not None)
    return Sample(tuple(blocks), np.concatenate(groups) if groups else None, plan)


def _values(given: Variable) -> Values:
    ends = (given.lower,) if given.exact.all() else (given.lower, given.upper)
    return Values(*(np.array(end, float)[None] for end in ends))  # type: ignore[arg-type]


def _plan(blocks: list[Block], nested: bool) -> Plan | None:
    if any(block.entry is not None for block in blocks):
        return None
    series, units = list[Series](), 0
    for block in blocks:
        of_components = nested and not series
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
            unit = block.unit if of_components else units + np.arange(total)
            series.append(Series(variables, unit, gauges))
        units += 0 if of_components else len(unit)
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
    if data.truncated and data.layout in ("paired", "system"):
        raise InputError("left truncation is not supported for pairs or systems")
    if data.layout == "system":
        stress = variables.pop("stress")
        return observed(variables, {"stress": stress}, owners=owners(data))
    unfolded = {name: v.unfolded() for name, v in variables.items()}
    if data.layout == "paired":
        # Nothing is known of the stress on a unit that was withdrawn.
        strength, stress = unfolded.values()
        unseen = np.full(len(strength.lower) - len(stress.lower), np.inf)
        stress = replace(
            stress, lower=np.r_[stress.lower, -unseen], upper=np.r_[stress.upper, unseen]
        )
        return observed({"strength": strength, "stress": stress})
    return observed(*({name: v} for name, v in _all_grouped(unfolded).items()))


def _all_grouped(samples: dict[str, Variable]) -> dict[str, Variable]:
    """Beside a sample in groups, each unit of one that has none is a group of its own."""
    labels = [v.group for v in samples.values() if v.group is not None]
    for name, rows in samples.items():
        if labels and rows.group is None:
            if (rows.count > 1).any():
                raise InputError(
                    f"{called(name, rows)} has counts but no groups, while the other sample "
                    "has groups. Give both samples groups, or neither"
                )
            own = labels[0].max() + 1 + np.arange(len(rows.lower))
            return samples | {name: replace(rows, group=own)}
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
    if ELEMENTS[1] not in data.variables:
        return data
    *elements, stress = data.variables.values()
    return replace(data, variables={MINIMUM: weakest(elements), "stress": stress})


def with_midpoints(data: Dataset) -> tuple[Dataset, float]:
    """The data with each very narrow interval as its midpoint, and the sum of their log widths.

    Such an interval's probability is its width times the density, whereas the difference between
    two values of a distribution function would be mostly rounding error.
    """
    share = _NARROW_JOINED if data.layout in ("paired", "system") else _NARROW_ALONE
    variables, log_widths = dict(data.variables), 0.0
    for part, rows in data.variables.items():
        width, middle = rows.upper - rows.lower, rows.typical
        if not ((width > 0) & (width < np.inf)).any():
            continue
        spread = np.ptp(np.quantile(middle, [0.25, 0.75]))
        if middle.min() > 0:  # Near zero, a skewed density changes over a far shorter distance.
            spread = np.minimum(spread, middle * np.ptp(np.log(np.quantile(middle, [0.25, 0.75]))))
        narrow = (width > 0) & (width < share * spread)
        lower, upper = (np.where(narrow, middle, end) for end in (rows.lower, rows.upper))
        variables[part] = replace(rows, lower=lower, upper=upper)
        log_widths += float(data.weighted[part].count[narrow] @ np.log(width[narrow]))
    return replace(data, variables=variables), log_widths


def known_margins(**given: Any) -> dict[str, Margin]:
    """Whichever of the `strength` and the `stress` is known. A number is a fixed value."""
    known = {part: _known(f"known_{part}", v) for part, v in given.items() if v is not None}
    if len(known) > 1:
        how = either(command="the command reliability", python="Pair(strength, stress)")
        raise InputError(f"with both known there is nothing to estimate; use {how}")
    return known


def _known(argument: str, value: Any) -> Margin:
    if isinstance(value, np.ndarray) and not value.ndim:
        value = value.item()
    if isinstance(value, Real) and not isinstance(value, bool):
        return FixedLoad(float(REAL.check(argument, value)))
    margin = as_margin(value)
    check_member(argument, margin, Margin, "Normal(mu=400, sigma=30), or a number")
    return margin


def rows_of(sample: Sample, number: int = 0) -> dict[str, Variable]:
    """The variables of one sample of the batch, as plain values."""
    rows = {}
    for block in sample.take(slice(number, number + 1)).blocks:
        groups = None if sample.groups is None else sample.groups[block.unit]
        for name, values in block.values.items():
            lower, upper = values.on_scale(logarithmic=False).ends
            entry = None if block.entry is None else block.entry.on_scale(False).lower[0]
            rows[name] = replace(
                variable(lower[0], upper[0], block.weights[0], groups), entry=entry
            )
    return rows
