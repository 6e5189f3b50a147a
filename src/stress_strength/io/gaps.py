"""Refuse rows with missing values, or leave them out and say so."""

from collections.abc import Mapping, Sequence

import numpy as np

from stress_strength.errors import InputError
from stress_strength.io.drafts import Draft, stand_for_units
from stress_strength.io.fields import interval_fields
from stress_strength.io.rows import listed_rows
from stress_strength.numerics.arrays import Array

_UNPAIRED = "If the two columns are separate samples, add --unpaired"


def complete_rows(drafts: Mapping[str, Draft], drop_missing: bool) -> dict[str, Draft]:
    """The rows in which all of these variables, which share their rows, are complete."""
    counted = stand_for_units(list(drafts.values()))
    if not counted.all():
        drafts = {part: draft.take(counted) for part, draft in drafts.items()}
    together = list(drafts.values())
    table = together[0].table
    if not counted.any() and counted.size:
        raise InputError("every count is 0, so there are no data")
    complete = ~np.any([gap for draft in together for gap in draft.gaps.values()], axis=0)
    if complete.all():
        return dict(drafts)
    where = _where(together)
    if _may_have_outlasted(drafts) and (not drop_missing or not complete.any()):
        raise InputError(
            f"values are missing in {where}. Fill them in. An element that is known only to have "
            "outlasted the other is written with the other's value, as in >0.5"
        )
    if not complete.any() and not length_difference(drafts):
        raise InputError(f"every row has a missing value: {where}")
    if not drop_missing or not complete.any():
        raise InputError(f"values are missing in {where}. {_advice(drafts, ~complete)}")
    table.warnings.append(
        f"Left out {np.sum(~complete):,} of {complete.size:,} rows for missing values: {where}."
        + f" {_UNPAIRED} to use every value." * (length_difference(drafts) > 1)
    )
    return {part: draft.take(complete) for part, draft in drafts.items()}


def own_rows(draft: Draft, drop_missing: bool) -> Draft:
    """A sample that shares a table with another, where an empty cell may be only padding."""
    present = np.flatnonzero(~draft.absent)
    if not present.size:
        raise InputError(f"there are no values in {draft.title}")
    if (holes := np.flatnonzero(draft.absent[present[0] : present[-1]]) + present[0]).size:
        draft.table.warnings.append(
            f"There is no value in {draft.title}, {listed_rows(draft.rows[holes])}."
        )
    return complete_rows({"": draft.take(present)}, drop_missing)[""]


def length_difference(drafts: Mapping[str, Draft]) -> int:
    """By how many rows a strength and a stress differ, if each is one unbroken run of values."""
    if set(drafts) != {"strength", "stress"}:
        return 0
    strength, stress = drafts.values()
    if strength.source.field == stress.source.field:
        return 0
    for draft in strength, stress:
        present = np.flatnonzero(~draft.absent)
        if not present.size or np.ptp(present) >= present.size:
            return 0
    # One column stops early, or the one sample stands below the other.
    level, stacked = strength.absent[0] == stress.absent[0], (strength.absent | stress.absent).all()
    return int(np.sum(strength.absent != stress.absent)) if level or stacked else 0


def _where(drafts: Sequence[Draft]) -> str:
    rows: dict[str, Array] = {}
    for draft in drafts:
        for title, gap in draft.gaps.items():
            rows[title] = np.union1d(rows.get(title, draft.rows[:0]), draft.rows[gap])
    return "; ".join(
        f"{title}, {listed_rows(found)}" for title, found in rows.items() if found.size
    )


def _advice(drafts: Mapping[str, Draft], incomplete: Array) -> str:
    """Leaving out values that are censored or unpaired would bias the fit, so is never advised."""
    missing = length_difference(drafts)
    if missing > 1:
        sizes = " and ".join(f"{np.sum(~draft.absent):,}" for draft in drafts.values())
        return f"The columns have {sizes} values. {_UNPAIRED}; if they are pairs, fill them in"
    valueless = any(draft.absent.any() for draft in drafts.values())
    advice = "Fill them in" + ", as >500 where only a bound is known" * valueless
    if not any(_may_be_censored(draft, incomplete) for draft in drafts.values()):
        advice += ", or add --drop-missing to leave out rows whose values were lost"
    return advice + f". {_UNPAIRED}" * (valueless and set(drafts) == {"strength", "stress"})


def _may_have_outlasted(drafts: Mapping[str, Draft]) -> bool:
    """Whether several components have a value for only one of their two elements."""
    firsts = (part for part in drafts if part.startswith("x1"))
    return sum(int(np.sum(drafts[p].absent ^ drafts[f"x2{p[2:]}"].absent)) for p in firsts) > 1


def _may_be_censored(draft: Draft, rows: Array) -> bool:
    variable, status, field = draft.variable, draft.source.status, draft.source.field
    ends = {position for each in interval_fields(draft.table) for position in each.positions}
    if not field.is_interval and field.positions[0] in ends:
        return True
    if status and status.censors(draft.index[rows]):
        return True
    return bool(((variable.lower < variable.upper) | (variable.removed > 0))[rows].any())
