"""A user's fixed parameters, bounds and common shape, in the model's own terms."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from stress_strength.data import arguments
from stress_strength.errors import InputError, NoSuchParameter
from stress_strength.families import POSITIVE, Range
from stress_strength.margins import Margin, ModifiedWeibull, Weibull
from stress_strength.models.coordinates import Constrained
from stress_strength.models.model import COPULA, Model
from stress_strength.numerics.arrays import Array
from stress_strength.text.options import either


def constrain(
    model: Model,
    fix: Mapping[str, float] | None = None,
    bounds: Mapping[str, Any] | None = None,
) -> Model:
    """`model` with the parameters in `fix` held, and those in `bounds` kept within them."""
    if fix is None and bounds is None:
        return model
    known = parameter_names(model)
    limits = {known[name][0]: ends for name, ends in arguments.limits(bounds, known).items()}
    if fix is not None and not isinstance(fix, Mapping):
        raise InputError(f'fix must give a value by name, as in {{"shape": 3}}; got {fix!r}')
    fixed: dict[str, float] = {}
    for given, value in (fix or {}).items():
        if not (names := meant_by(given, known)):
            raise _no_such_parameter(given, known)
        for name in names:
            label, valid = known[name]
            number = valid.check(f"the fixed {given}", value)
            if number.ndim:
                raise InputError(f"the fixed {given} must be one number; got {value!r}")
            label = model.tied.get(label, label)
            if fixed.setdefault(label, float(number)) != number:
                raise InputError(f"{name} is fixed at both {fixed[label]:g} and {number:g}")
            if label in {model.tied.get(bounded, bounded) for bounded in limits}:
                raise InputError(f"{name} is fixed, so it cannot have bounds too")
    for part in model.margins:
        a, scale = model.label(part, "a"), model.label(part, "scale")
        if model.parts[part].family is Weibull and {a, scale} <= {*fixed, *limits}:
            raise InputError(f"{scale} and {a} set the same thing; hold only one of them")
    model = model.constrained(limits, fixed)
    if fixed and not model.estimated:
        raise InputError(
            "every parameter is fixed, so there is nothing to estimate. For R from known "
            f"parameters, use {either(command='the command reliability', python='Pair or System')}"
        )
    return model


def held_at(model: Model, point: Array, parameters: Mapping[str, float]) -> Model:
    """`model` with every parameter fixed: at its value in `parameters`, or else at `point`."""
    if not isinstance(parameters, Mapping):
        raise InputError(f"parameters must give a value by name; got {parameters!r}")
    known, given = parameter_names(model), dict[str, float]()
    for name, value in parameters.items():
        if not (names := meant_by(name, known)):
            raise InputError(f"there is no {name!r}; the parameters are {', '.join(known)}")
        for label, valid in map(known.__getitem__, names):
            number = float(valid.check(name, value))
            if given.setdefault(model.tied.get(label, label), number) != number:
                raise InputError(f"{name} is given two values, perhaps under another name")
    joint, parts = model.at(point).take(0), {}
    for part, member in {**joint.margins, COPULA: joint.copula}.items():
        if part not in model.parts:
            continue
        values = dict(zip(member.parameters, map(float, member.values), strict=True))
        labels = {key: model.label(part, key) for key in (*values, "scale")}
        own = {k: given[s] for k, n in labels.items() if (s := model.tied.get(n, n)) in given}
        # Beside a shape it is the scale that stays, as it must where a is beyond a float.
        if isinstance(member, Weibull) and "a" not in own:
            readable = any(map(_is_shape_or_scale, parameters))
            if readable or not 0 < values["a"] < np.inf:
                values = {"scale": float(member.scale), "b": values["b"]}
        elif isinstance(member, Weibull) and "scale" in own:
            raise InputError(f"{labels['scale']} and {labels['a']} set the same thing; give one")
        fixed = {key: own.get(key, value) for key, value in values.items()}
        parts[part] = Constrained(type(member), fixed=fixed)
    return replace(model, parts=parts)


def fixed_values(model: Model) -> dict[str, float]:
    """The parameters that `model` holds, under each of their names."""
    fixed = {
        model.label(part, name): value
        for part, own in model.parts.items()
        for name, value in getattr(own, "fixed", {}).items()
        if own.family.parameters
    }
    return {
        name: fixed[label] for name, (label, _) in parameter_names(model).items() if label in fixed
    }


def check_common_shape(strength: Any, stress: Any) -> None:
    """Only two Weibull margins that are both estimated can share a shape."""
    if isinstance(stress, Margin):
        raise InputError("a known stress has no shape to estimate; fix the strength's instead")
    if isinstance(strength, Margin):
        raise InputError("a known strength has no shape to estimate; fix the stress's instead")
    if strength is not Weibull or stress is not Weibull:
        how = either(command="--margin weibull", python='PairModel("weibull", "weibull")')
        raise InputError(
            f"a common shape needs two weibull margins ({how}); got {strength.name} "
            f"and {getattr(stress, 'name', stress)}"
        )


def parameter_names(model: Model) -> dict[str, tuple[str, Range]]:
    """Each name by which a user may call a parameter, with the model's label and its range."""
    known = {name: (name, model.ranges[name]) for name in model.names}
    for part in model.margins:
        if model.parts[part].family is Weibull:
            known[model.label(part, "shape")] = model.label(part, "b"), POSITIVE
            known[model.label(part, "scale")] = model.label(part, "scale"), POSITIVE
    return known


def meant_by(given: object, known: Collection[str]) -> list[str]:
    """A bare name, such as "shape", means that parameter of every margin that has it."""
    if given in known:
        return [str(given)]
    return [name for name in known if name.partition(".")[2] == given]


def default_margin(
    fix: Iterable[object] | None, common_shape: bool = False, share: Iterable[str] = ()
) -> type[Margin]:
    """Whoever speaks of a shape or a scale, and names no margin, means the plain Weibull's."""
    named = [*fix, *share] if isinstance(fix, Iterable) else share
    return Weibull if common_shape or any(map(_is_shape_or_scale, named)) else ModifiedWeibull


def _is_shape_or_scale(name: object) -> bool:
    return str(name).rpartition(".")[2] in ("shape", "scale")


def _no_such_parameter(given: object, known: Collection[str]) -> NoSuchParameter:
    message = f"cannot fix {given!r}: this model's parameters are {', '.join(known)}"
    if _is_shape_or_scale(given):
        message += ". For a Weibull's shape or scale, choose the margin weibull"
    error = NoSuchParameter(message)
    error.parameter = given
    return error


def shared_in_words(model: Model) -> str:
    """The names of the parameters that `tied` links, such as "shape" or "mu and sigma"."""
    first = model.margins[0]
    keys = (*model.parts[first].family.parameters, "scale")
    shared = [key for key in dict.fromkeys(keys) if model.label(first, key) in model.tied.values()]
    is_weibull = model.parts[first].family is Weibull
    return " and ".join("shape" if is_weibull and key == "b" else key for key in shared)
