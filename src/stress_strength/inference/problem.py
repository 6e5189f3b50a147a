"""What is to be estimated, whatever the model: the data, and the event whose probability is R."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from stress_strength.data.dataset import Dataset
from stress_strength.data.requirements import refuse_a_constant
from stress_strength.data.samples import minima_of, owners, sample_of, with_midpoints
from stress_strength.errors import InputError
from stress_strength.inference.model_free import Outcomes, count_outcomes
from stress_strength.margins import Margin
from stress_strength.models.pair import FixedLoad
from stress_strength.models.sample import MINIMUM, Sample
from stress_strength.models.system import check_sizes
from stress_strength.text.options import option


@dataclass(frozen=True)
class Problem:
    """`data` is the part of what was `read` that is used. `known` margins are not estimated."""

    read: Dataset
    data: Dataset
    known: Mapping[str, Margin] = field(default_factory=dict)
    s_of_k: tuple[int, int] | None = None

    @classmethod
    def of(cls, data: Dataset, known: Mapping[str, Margin] | None = None) -> Self:
        """One variable, or a strength and a stress."""
        if data.layout in ("paired", "unpaired"):
            refuse_a_constant(data)
        if data.test_load is not None:
            return cls._of_passes(data, data.test_load, (known or {}).get("stress"))
        return cls(data, data, known or {})

    @classmethod
    def _of_passes(cls, data: Dataset, test_load: float, stress: Margin | None) -> Self:
        """The load of the test and the stress are the same, unless both are stated."""
        if not np.isnan(test_load):
            return cls(data, data, {"stress": stress or FixedLoad(test_load)})
        if stress is None:
            return cls(data, data, {"stress": FixedLoad(1.0)})
        if not isinstance(stress, FixedLoad):
            raise InputError(
                "passes and fails say nothing of another stress unless the load of their test is "
                "known. Add a column named load, or write the values like >450 and <450"
            )
        rows, load = data.variables["strength"], float(stress.load)
        lower, upper = (np.where(np.isinf(end), end, load) for end in (rows.lower, rows.upper))
        variables = {"strength": replace(rows, lower=lower, upper=upper)}
        return cls.of(replace(data, variables=variables, test_load=load), {"stress": stress})

    @classmethod
    def of_systems(
        cls, read: Dataset, s: int, k: int | None, minima_only: bool, elements: int | None = None
    ) -> Self:
        """By default `k` is the systems' common size, and the data show how many `elements`."""
        sizes = np.bincount(owners(read))
        if k is None and np.ptp(sizes):
            raise InputError(
                f"the systems have from {sizes.min()} to {sizes.max()} components. All are used in "
                f"the fit, but say for which size R is wanted ({option('k')})"
            )
        k = int(sizes[0]) if k is None else k
        check_sizes(s, k)
        data = minima_of(read) if minima_only or elements == 1 else read
        *components, stress = data.variables.values()
        if elements is not None and len(components) == 1:
            part = "strength" if elements == 1 else MINIMUM
            data = replace(data, variables={part: components[0], "stress": stress})
        if elements == 1 and len(read.variables) == 3:
            note = "Each component's strength is taken to be that of its weaker element."
            read, data = (replace(each, notes=[*read.notes, note]) for each in (read, data))
        return cls(read, data, s_of_k=(s, k))

    @cached_property
    def sample(self) -> Sample:
        return sample_of(self._narrowed[0])

    @property
    def log_widths(self) -> float:
        """What log L gains from the narrow intervals that `sample` holds as exact values."""
        return self._narrowed[1]

    @cached_property
    def _narrowed(self) -> tuple[Dataset, float]:
        return with_midpoints(self.data)

    @property
    def has_copula(self) -> bool:
        return self.sample.is_paired or self.minima_only

    @property
    def has_reliability(self) -> bool:
        return self.data.layout != "single"

    @property
    def load_is_stated(self) -> bool:
        """False for passes and fails at some load, whose values are then multiples of it."""
        return self.data.test_load is None or not np.isnan(self.data.test_load)

    @property
    def minima_only(self) -> bool:
        return MINIMUM in self.data.variables

    @property
    def fitted_parts(self) -> list[str]:
        """Those of the strength, the stress and the copula whose family a model must choose."""
        parts = [part for part in ("strength", "stress") if part not in self.known]
        return [*parts, "copula"] if self.has_copula else parts

    @cached_property
    def outcomes(self) -> Outcomes | None:
        """Who held, or None if the data show no outcome."""
        if not self.has_reliability:
            return None
        return count_outcomes(self.sample, self.known, self.s_of_k)

    def known_in_words(self, part: str) -> str:
        """Such as "a fixed load of 420"."""
        margin = self.known[part]
        if not self.load_is_stated:
            return "the load of the test"
        if isinstance(margin, FixedLoad):
            return (
                f"a fixed {'load' if part == 'stress' else 'capacity'} of {float(margin.load):.10g}"
            )
        values = dict(zip(margin.parameters, margin.values, strict=True))
        values = {name: getattr(margin, name) for name in margin.readable_parameters} or values
        listed = ", ".join(f"{name} = {float(value):g}" for name, value in values.items())
        return f"a known {margin.name} {part} ({listed})"
