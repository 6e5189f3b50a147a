"""The quantities that people read, beside the parameters that the documents use."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from stress_strength.families import Range
from stress_strength.margins import Margin, Weibull
from stress_strength.margins.linear_hazard import LinearHazardMargin
from stress_strength.models.joint import Joint
from stress_strength.models.model import COPULA, Derived, Model
from stress_strength.numerics.arrays import Array

_LEGIBLE = 1e6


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


def reading_order(model: Model, estimates: Mapping[str, float]) -> list[str]:
    """Of the `estimates`, those to show people: R, each margin's, and the copula's.

    A Weibull's shape and scale come first, and the documents' parameters last. Their a is left out
    where it is as far from 1 as 1e-76, which tells nobody anything; and where λ is 0,
    so is b, which is then the shape.
    """
    names, documents = list(model.rules), []
    for part in model.margins:
        family = model.parts[part].family
        own = [model.label(part, name) for name in family.parameters]
        if not issubclass(family, LinearHazardMargin):
            names += own
        elif 1 / _LEGIBLE < estimates[own[0]] < _LEGIBLE:
            documents += own
        elif not issubclass(family, Weibull) and estimates[own[2]] != 0:
            documents += own[1:]
        names += [model.label(part, name) for name in family.derived_ranges()]
    if copula := model.parts[COPULA].family.parameters:
        names += [*(model.label(COPULA, name) for name in copula), "tau"]
    names += [name for name in model.names if name in documents]
    return [name for name in dict.fromkeys(names) if name in estimates]


@lru_cache(maxsize=1)
def _of_member(member: Margin) -> dict[str, Array]:
    """A margin's quantities are asked for one after another, and share their integrals."""
    return member.derived()


def _of_margin(part: str, name: str, joint: Joint) -> Array:
    return _of_member(joint.margins[part])[name]


def _tau(joint: Joint) -> Array:
    return joint.copula.tau()
