"""Notice numbers that seem to be in different units. Nothing is converted."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from stress_strength.errors import Caveat, InputError
from stress_strength.io.cells.headings import is_unit, stated_unit, unit_key
from stress_strength.io.cells.values import is_missing
from stress_strength.io.layouts.variables import Draft
from stress_strength.numerics.arrays import Array
from stress_strength.text.escaping import quoted

# Units in common use differ by a factor of 100 or more. Less is asked, since the rows in the odd
# unit may also be low or high ones.
_LEAST_FACTOR = np.log(15)
_FEWEST_VALUES = 5


def with_unit(draft: Draft) -> Draft:
    """With the unit that a column of units gives to all of its rows."""
    table, position = draft.table, draft.source.unit
    if position is None:
        return draft
    cells = table.text(position)[draft.index].tolist()
    units = {unit_key(cell): cell for cell in dict.fromkeys(cells) if not is_missing(cell)}
    if len(units) > 1:
        first, other, *_ = units.values()
        raise InputError(
            f"{table.place(draft.index[cells.index(other)], position)}: {quoted(other)} is another "
            f"unit than the {quoted(first)} of row {draft.rows[cells.index(first)]}. Nothing is "
            f"converted, so write all of {draft.title} in one unit"
        )
    return replace(draft, unit=draft.unit or next(iter(units.values()), ""))


def common_unit(drafts: Sequence[Draft]) -> str | None:
    """The one unit that the cells or the headings state. A lone bracket may hold anything."""
    headed = [stated_unit(_heading(draft)) or "" for draft in drafts]
    if len(headed) == 1 or not all(headed):
        headed = [unit if is_unit(unit) else "" for unit in headed]
    units = [unit for d, own in zip(drafts, headed, strict=True) if (unit := d.unit or own)]
    return units[0] if len(set(map(unit_key, units))) == 1 else None


def is_duration(draft: Draft) -> bool:
    return draft.table.columns[draft.source.field.positions[0]].dtype.kind == "m"


def check_units(drafts: Sequence[Draft]) -> None:
    """Refuse variables whose cells state different units."""
    stated = {unit_key(draft.unit): draft for draft in drafts if draft.unit}
    if len(stated) > 1:
        is_long = len({(draft.table, draft.title) for draft in stated.values()}) == 1
        found = " and ".join(
            f"{f'the {d.variable.name}' if is_long else d.title} is in {quoted(d.unit)}"
            for d in stated.values()
        )
        raise InputError(f"{found}. Nothing is converted, so write both in one unit")
    durations = list(filter(is_duration, drafts))
    if durations and (bare := [draft for draft in drafts if not draft.unit]):
        raise InputError(
            f"{durations[0].title} holds durations, but {bare[0].title} holds bare numbers. "
            'Put both in one unit, for example by dividing by pandas.Timedelta("1h")'
        )


def unit_warnings(drafts: Sequence[Draft]) -> Iterator[Caveat]:
    """Warn of what only hints at different units: the sizes of the values, or the headings."""
    for draft in drafts:
        yield from _mixed_within(draft)
        if (entry := draft.source.entry) is not None:
            yield from _named_apart([draft.table.heading(entry), _heading(draft)], ["", draft.unit])
    named_apart = [*_named_apart(list(map(_heading, drafts)), [draft.unit for draft in drafts])]
    yield from named_apart
    sizes = [np.abs(draft.variable.typical) for draft in drafts]
    typical = [float(np.median(each)) if each.size else 0.0 for each in sizes]
    if not named_apart and max(typical) > 50 * min(typical) > 0:
        large, small = (drafts[typical.index(end(typical))] for end in (max, min))
        yield Caveat(
            "different-scales",
            f"The values in {large.title} are about {max(typical) / min(typical):,.0f} "
            f"times those in {small.title}. Check that both are in the same unit.",
        )


def _heading(draft: Draft) -> str:
    return draft.table.heading(draft.source.field.positions[0])


def _named_apart(headings: list[str], in_cells: list[str]) -> Iterator[Caveat]:
    units = [unit or stated_unit(name) for unit, name in zip(in_cells, headings, strict=True)]
    if all(units) and len({unit_key(str(unit)) for unit in units}) > 1:
        named = " and ".join(map(quoted, headings))
        yield Caveat(
            "different-units",
            f"The names {named} may state different units. Nothing was converted.",
        )


def _mixed_within(draft: Draft) -> Iterator[Caveat]:
    variable = draft.variable
    values, rows = variable.lower[variable.exact], draft.rows[variable.exact]
    odd = odd_unit(values)
    if not odd.any():
        return
    # Early failures stand far below the rest, but then the suspensions fill the gap.
    low, high = sorted([values[odd], values[~odd]], key=np.median)
    others = variable.typical[~variable.exact]
    if ((2 * low.max() < others) & (2 * others < high.min())).any():
        return
    yield Caveat(
        "mixed-units",
        f"The values in {draft.title} seem to mix units: about {np.median(values[odd]):.3g} in "
        f"{draft.table.in_rows(np.sort(rows[odd]))}, and about {np.median(values[~odd]):.3g} "
        "elsewhere. They were used as they stand.",
        variable.name,
    )


def odd_unit(values: Array) -> Array:
    """Marks the values that seem to be in another unit than most of their column."""
    odd = np.zeros(values.size, bool)
    positive = values > 0
    if positive.sum() >= _FEWEST_VALUES and (values >= 0).all():
        logs = np.log(values[positive])
        for find in _apart_in_size, _apart_in_sequence, _percentages:
            if (found := find(logs)) is not None:
                odd[positive] = found if 2 * found.sum() <= found.size else ~found
                break
    return odd


def _apart_in_size(logs: Array) -> Array | None:
    """Values above a gap that is wide beside the spread on either side of it."""
    ordered = np.sort(logs)
    gaps = np.diff(ordered)
    for cut in np.argsort(gaps)[::-1][:3]:
        low, high = ordered[: cut + 1], ordered[cut + 1 :]
        most = low if low.size > high.size else high
        # On the log scale a Weibull has a long lower tail, so a lone low value must be further off.
        if most is high and low.size < 3:
            needed = 2 * _spread(high)
        else:
            needed = 0.6 * max(_spread(low), _spread(high))
        needed *= 1 + 8 / most.size
        if gaps[cut] > max(needed, np.log(4)) and np.median(high) - np.median(low) > _LEAST_FACTOR:
            return logs > ordered[cut]
    return None


def _apart_in_sequence(logs: Array) -> Array | None:
    """Values that leap above the rest of a series which otherwise moves in small steps."""
    steps = np.abs(np.diff(logs))
    if steps.size < 20 or np.quantile(steps, 0.9) > 0.2:
        return None
    # A series that runs down to nothing leaps too, so a leap must end above all usual values.
    tops = np.maximum(logs[:-1], logs[1:])
    leaps = (steps > np.log(50)) & (tops > np.quantile(logs, 0.75) + np.log(2))
    if not leaps.any():
        return None
    stretch = np.r_[0, np.cumsum(leaps)]
    rises = np.diff(logs)[leaps] > 0
    return np.r_[not rises[0], rises][stretch]


def _percentages(logs: Array) -> Array | None:
    """Values above 1, if many lie just below 1 and just below 100, but few just above either."""
    edges = np.log([0.25, 1 + 1e-9, 4, 25, 110, np.inf])
    fractions, between, _, percentages, beyond = np.histogram(logs, edges)[0]
    fewer = min(fractions, percentages)
    return logs > edges[1] if fewer >= 3 and between < fewer / 5 and not beyond else None


def _spread(logs: Array) -> float:
    return float(np.ptp(np.quantile(logs, [0.1, 0.9])))
