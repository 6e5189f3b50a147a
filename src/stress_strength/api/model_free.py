"""R from the data alone."""

from stress_strength.api.results import Answer, Interval
from stress_strength.data.dataset import Dataset
from stress_strength.inference.model_free import Outcomes, count_outcomes
from stress_strength.margins import Margin
from stress_strength.models.sample import Sample
from stress_strength.text.numbers import probability_text


class ModelFree(Answer):
    """The answer that assumes no distribution.

    It is the share of the pairs or systems that held or, for unpaired samples, the share of all
    pairings (the Mann–Whitney estimate). A tie counts as half.

    Attributes
    ----------
    reliability, failure_probability : float or None
        The shares that held and that failed. They are None if censoring leaves some outcomes open.
    bounds : Interval
        The shares if every open outcome failed, and if every one held.
    description : str
        What was counted, in sentences.
    """

    def __init__(self, counted: Outcomes, data: Dataset) -> None:
        self._outcomes = counted
        self.bounds = Interval(counted.least.value, counted.most.value)
        self.reliability = self.bounds.lower if counted.decided else None
        self.failure_probability = 1 - self.bounds.lower if counted.decided else None
        self.description = " ".join(_describe(counted, data))

    def _bound(self, tail: float) -> float:
        return self._outcomes.bound(tail)


def model_free_answer(
    data: Dataset, sample: Sample, known_stress: Margin | None, s_of_k: tuple[int, int] | None
) -> ModelFree | None:
    """The answer from the data alone, or None where they show no outcome."""
    counted = count_outcomes(sample, known_stress, s_of_k)
    return None if counted is None else ModelFree(counted, data)


def _describe(counted: Outcomes, data: Dataset) -> list[str]:
    least, most, units = counted.least.value, counted.most.value, counted.least.units
    if data.layout == "unpaired":
        units = data.sizes["strength"] * data.sizes["stress"]
    noun = {
        "paired": "pairs",
        "unpaired": "pairings of a strength with a stress",
        "known-stress": "strengths",
        "system": "systems",
    }[data.layout]

    def number(share: float) -> str:
        return f"{share * units:,.1f}".removesuffix(".0")

    whole = all(abs(2 * end * units - round(2 * end * units)) < 1e-6 for end in (least, most))
    held = f"{number(least)} of {units:,.0f} {noun}"
    if not counted.decided:
        sentences = [
            f"Censoring leaves some outcomes open, so the share of the {units:,.0f} {noun} that "
            f"held lies between {probability_text(least, 4)} and {probability_text(most, 4)}."
        ]
    elif whole and data.layout == "unpaired":
        sentences = [f"The strength is the greater in {held} (Mann-Whitney)."]
    else:
        sentences = [f"{held} held." if whole else f"On average, {held} would hold."]
    if counted.tied:
        sentences.append(f"Ties count as half, and decide {number(counted.tied)} of these.")
    if data.layout == "system" and units < data.n:
        sentences.append(f"The other {data.n - units:,.0f} have too few components to count.")
    if data.grouped:
        sentences.append("The interval allows for the groups.")
    return sentences
