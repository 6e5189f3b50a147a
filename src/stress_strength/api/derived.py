"""The quantities that people read, beside the parameters that the documents use."""

from collections.abc import Collection
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from stress_strength.families import Range
from stress_strength.margins import Margin, ModifiedWeibull, Weibull
from stress_strength.models.joint import Joint
from stress_strength.models.model import COPULA, Derived, Model
from stress_strength.numerics.arrays import Array


def describing(model: Model) -> Model:
    """`model` with each margin's derived quantities and the copula's τ, in place of R.

    A quantity whose name a parameter already has is left out.
    """
    derived = {
        model.label(part, name): Derived(valid, partial(_of_margin, part, name))
        for part in model.margins
        for name, valid in model.parts[part].family.derived_ranges().items()
    }
    if model.joined:
        copula = model.parts[COPULA].family
        lowest, highest = copula.tau_range() if copula.parameters else (-1.0, 1.0)
        derived["tau"] = Derived(Range(lowest, highest, closed="both"), _tau)
    free = {name: each for name, each in derived.items() if name not in model.names}
    return replace(model, rules={}, derived=free)


def derived_values(model: Model, point: Array) -> dict[str, float]:
    """The derived quantities of one fit. One that shares a parameter's name must be equal to it."""
    joint, parameters = model.at(point), model.parameters(point)[0]
    found = {
        model.label(part, name): value
        for part in model.margins
        for name, value in _of_member(joint.margins[part]).items()
    }
    found |= {"tau": _tau(joint)} if model.joined else {}
    own = dict(zip(model.names, parameters, strict=True))
    values = {name: float(np.ravel(value)[0]) for name, value in found.items()}
    return {
        name: float(own.get(name, value))
        for name, value in values.items()
        if name not in own or np.isclose(own[name], value, rtol=1e-4, atol=0)
    }


def reading_order(model: Model, derived: Collection[str]) -> list[str]:
    """The quantities to show people: R, and then each part's with the most readable first.

    A Weibull's shape and scale stand in for its a and b, though a system keeps the paper's names.
    """
    names = list(model.rules)
    for part in model.margins:
        family = model.parts[part].family
        own, extra = list(family.parameters), list(family.derived_ranges())
        if issubclass(family, Weibull):
            own = []
        # A modified Weibull's a can be 1e-76, which tells nobody where the values lie.
        order = [*extra, *own] if issubclass(family, ModifiedWeibull) else [*own, *extra]
        names += [model.label(part, name) for name in order]
    if copula := model.parts[COPULA].family.parameters:
        names += [*(model.label(COPULA, name) for name in copula), "tau"]
    known = {*model.ranges, *derived}
    return [name for name in dict.fromkeys([*names, *model.renamed.values()]) if name in known]


@lru_cache(maxsize=1)
def _of_member(member: Margin) -> dict[str, Array]:
    """A margin's quantities are asked for one after another, and share their integrals."""
    return member.derived()


def _of_margin(part: str, name: str, joint: Joint) -> Array:
    return _of_member(joint.margins[part])[name]


def _tau(joint: Joint) -> Array:
    return joint.copula.tau()
