"""Notice numbers that seem to be in different units. Nothing is converted."""

from collections.abc import Iterator, Sequence

import numpy as np

from stress_strength.errors import InputError
from stress_strength.io.cells.headings import unit_of
from stress_strength.io.layouts.variables import Draft
from stress_strength.io.table import listed_rows
from stress_strength.numerics.arrays import Array
from stress_strength.text.escaping import quoted

# Units in common use differ by a factor of 100 or more. Less is asked, since the rows in the odd
# unit may also be low or high ones.
_LEAST_FACTOR = np.log(15)
_FEWEST_VALUES = 5


def unit_warnings(drafts: Sequence[Draft]) -> Iterator[str]:
    """Cells that state different units are refused; what only hints at that gets a warning."""
    stated = {draft.unit: draft for draft in drafts if draft.unit}
    if len(stated) > 1:
        found = " and ".join(f"{d.title} is in {quoted(unit)}" for unit, d in stated.items())
        raise InputError(f"{found}. Nothing is converted, so write both in one unit")
    for draft in drafts:
        values, rows = draft.variable.lower[draft.variable.exact], draft.rows[draft.variable.exact]
        odd = odd_unit(values)
        if odd.any():
            usual, unusual = np.median(values[~odd]), np.median(values[odd])
            yield (
                f"The values in {draft.title} seem to mix units: about {unusual:.3g} in "
                f"{listed_rows(np.sort(rows[odd]))}, and about {usual:.3g} elsewhere. "
                "They were used as they stand."
            )
    names = [draft.table.names[draft.source.field.positions[0]] for draft in drafts]
    units = [draft.unit or unit_of(name) for draft, name in zip(drafts, names, strict=True)]
    typical = [float(np.median(np.abs(draft.variable.typical))) for draft in drafts]
    if all(units) and len({str(unit).casefold() for unit in units}) > 1:
        named = " and ".join(map(quoted, names))
        yield f"The names {named} may state different units. Nothing was converted."
    elif max(typical) > 50 * min(typical) > 0:
        large, small = (drafts[typical.index(end(typical))] for end in (max, min))
        yield (
            f"The values in {large.title} are about {max(typical) / min(typical):,.0f} "
            f"times those in {small.title}. Check that both are in the same unit."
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
