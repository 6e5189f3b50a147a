"""Count the outcomes in a sample of any layout."""

from stress_strength.margins import Margin
from stress_strength.model_free import outcomes
from stress_strength.model_free.outcomes import Outcomes
from stress_strength.models.pair import FixedLoad
from stress_strength.models.sample import Sample
from stress_strength.numerics.observed import Observed


def rows_of(sample: Sample, number: int = 0) -> dict[str, Observed]:
    """The variables of one sample of the batch, as plain values."""
    rows = {}
    for block in sample.take(slice(number, number + 1)).blocks:
        groups = None if sample.groups is None else sample.groups[block.unit]
        for name, values in block.values.items():
            lower, upper = values.on_scale(logarithmic=False).ends
            rows[name] = Observed(lower[0], upper[0], block.weights[0], groups)
    return rows


def count_outcomes(
    sample: Sample,
    known_stress: Margin | None = None,
    s_of_k: tuple[int, int] | None = None,
    number: int = 0,
) -> Outcomes | None:
    """Who held in one sample of the batch, or None if it shows no outcome at all."""
    rows = rows_of(sample, number)
    found: Outcomes | None
    if s_of_k is not None:
        stress, owners = rows.pop("stress"), sample.blocks[0].unit
        found = outcomes.of_systems(list(rows.values()), stress, owners, *s_of_k)
    elif isinstance(known_stress, FixedLoad):
        found = outcomes.of_known_stress(rows["strength"], float(known_stress.load))
    elif known_stress is not None:
        found = outcomes.of_known_stress(rows["strength"], known_stress.cdf)
    else:
        count = outcomes.of_pairs if sample.is_paired else outcomes.of_two_samples
        found = count(rows["strength"], rows["stress"])
    return found if found is not None and found.informative else None
