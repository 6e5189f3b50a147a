"""A design: a true model, the plan of its test, and the random numbers of its replications."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from stress_strength.copulas import Copula
from stress_strength.margins import Margin
from stress_strength.models.joint import Joint
from stress_strength.models.model import COPULA, Model
from stress_strength.models.pair import Pair, pair_model
from stress_strength.models.plan import Plan
from stress_strength.models.sample import Sample
from stress_strength.models.system import System, system_model
from stress_strength.numerics.streams import Stream


@dataclass(frozen=True)
class Design:
    """Replication i is the same sample for every procedure, in any chunk and on any core."""

    truth: Pair | System
    plan: Plan
    stream: Stream

    def samples(self, numbers: range, truths: Joint | None = None) -> Sample:
        """A batch with the sample of each of these replications, perhaps from its own truth."""
        stream = self.stream.child("samples")
        uniforms = stream.uniforms(numbers.start, numbers.stop, self.plan.uniforms)
        return self.plan.draw(truths or self.truth.joint, uniforms)

    @cached_property
    def example(self) -> Sample:
        """The first sample, which shows the form and the scale of them all."""
        return self.samples(range(1))

    @cached_property
    def reliability(self) -> float:
        return self.truth.reliability().value

    @property
    def known_stress(self) -> Margin | None:
        """The true stress, if the test measures none."""
        return None if "stress" in self.example.variables else self.truth.stress

    @property
    def s_of_k(self) -> tuple[int, int] | None:
        return (self.truth.s, self.truth.k) if isinstance(self.truth, System) else None

    def model(
        self,
        strength: type[Margin] | None = None,
        stress: type[Margin] | None = None,
        copula: type[Copula] | None = None,
        **options: Any,
    ) -> Model:
        """A model to fit, with the true family for each part that is not named.

        `options` are those of `pair_model` or of `system_model`.
        """
        joint = self.truth.joint
        strength = strength or type(next(iter(joint.margins.values())))
        stress, copula = stress or type(self.truth.stress), copula or type(joint.copula)
        if isinstance(self.truth, Pair):
            families = strength, self.known_stress or stress, copula
            return pair_model(families, self.example, **options)
        options = {"s": self.truth.s, "k": self.truth.k} | options
        return system_model((strength, stress, copula), self.example, **options)

    def truths(self, model: Model) -> dict[str, float]:
        """The true value of each of the model's quantities.

        A parameter has none, and gets NaN, if its family is not the true one, or if it stands for
        several true values, as a common shape may. Every estimate of R is held to the true R.
        """
        joint = self.truth.joint
        members = {**joint.margins, COPULA: joint.copula}
        stands_for: dict[str, set[float]] = {}
        for part, coordinates in model.parts.items():
            family, member = coordinates.family, members[part]
            values = member.values if type(member) is family else [np.nan] * len(family.parameters)
            for name, value in zip(family.parameters, values, strict=True):
                stands_for.setdefault(model.label(part, name), set()).add(float(value))
        truths = {
            name: stands_for[name].pop() if len(stands_for[name]) == 1 else np.nan
            for name in model.names
        }
        for name, derived in model.derived.items():
            try:
                truths[name] = float(np.ravel(derived.function(joint))[0])
            except KeyError:  # The true family has no such quantity, as a normal has no shape.
                truths[name] = np.nan
        return truths | dict.fromkeys(model.rules, self.reliability)
