"""A test that measured no strength, under a Weibull distribution whose shape is known.

Units that outlast the values tᵢ all do so with the probability exp(−Σ (tᵢ / η)^shape). If none
failed, the likelihood has no maximum, and the lower bound for the scale η is where that probability
equals the bound's tail area. If some failed and all were tried at one load, the share that held is
binomial, and Clopper and Pearson's bound for it gives the scale. Both bounds are exact.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import betaincinv

from stress_strength.data.dataset import Variable
from stress_strength.errors import InputError
from stress_strength.families import POSITIVE
from stress_strength.inference.problem import Problem
from stress_strength.margins import Margin, Weibull
from stress_strength.models.known import Reliability
from stress_strength.models.pair import Pair
from stress_strength.text.options import named

_NAMES_OF_THE_SHAPE = frozenset(["shape", "b", "strength.shape", "strength.b"])


@dataclass(frozen=True)
class ProofTest:
    """`held` are right-censored rows. Any `failures` lie below the one load that they held."""

    held: Variable
    failures: int
    shape: float

    @classmethod
    def of(
        cls, problem: Problem, family: type[Margin], fix: Mapping[str, float] | None
    ) -> Self | None:
        """The test, if it is of this kind and the shape alone is fixed."""
        if problem.data.layout not in ("single", "known-stress") or family is not Weibull:
            return None
        if not isinstance(fix, Mapping) or len(fix) != 1 or fix.keys() - _NAMES_OF_THE_SHAPE:
            return None
        [rows] = (each.unfolded() for each in problem.data.variables.values())
        failed = np.isfinite(rows.upper)
        if failed.all() or rows.lower[~failed].max() <= 0 or (rows.lower[failed] > 0).any():
            return None
        if failed.any() and (np.ptp(rows.last_seen) or rows.entry is not None):
            return None
        if problem.data.grouped:
            raise InputError(
                "the exact bounds for a test without measured values need independent "
                f"units. Leave out {named('group')}, or give one unit from "
                "each group"
            )
        [shape] = fix.values()
        return cls(
            rows.take(~failed),
            int(rows.count[failed].sum()),
            float(POSITIVE.check("the fixed shape", shape)),
        )

    @property
    def share(self) -> float:
        """The estimated share of the population that outlasts the test's greatest load."""
        return 1 - self.failures / (self.held.size + self.failures)

    def share_bound(self, tail: float, repeats: float = 1) -> float:
        """The bound for that share, had a test with no failure been made `repeats` times."""
        rows, top = self.held, self.held.lower.max()
        exposure = (rows.lower.clip(min=0) / top) ** self.shape
        if rows.entry is not None:
            exposure -= (rows.entry.clip(min=0) / top) ** self.shape
        # The number of units at the greatest load that the test is worth.
        if (units := repeats * float(rows.count @ exposure)) <= 0:
            raise InputError("no unit was tested beyond its entry, so the test shows nothing")
        if tail < 0.5:
            return float(betaincinv(units, self.failures + 1, tail))
        return float(betaincinv(units + 1, self.failures, tail)) if self.failures else 1.0

    def distribution(self, share: float) -> Weibull | None:
        """The one under which that share outlasts the greatest load. None stands for no limit."""
        if share >= 1:
            return None
        scale = self.held.lower.max() * (-np.log(max(share, 1e-300))) ** (-1 / self.shape)
        return Weibull(shape=self.shape, scale=scale)

    def reliability(self, stress: Margin, share: float) -> Reliability:
        """R rises with the share, so the share's bounds give those of R."""
        strength = self.distribution(share)
        return Pair(strength, stress).reliability() if strength else Reliability(1.0, 0.0, 0.0)
