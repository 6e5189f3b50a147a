"""One parameter's prior, and a model made ready for the priors that a user states."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from stress_strength.errors import InputError, NoSuchParameter
from stress_strength.inference.constraints import meant_by, parameter_names
from stress_strength.inference.posterior.links import IDENTITY, LOG, Link, Linked, natural_links
from stress_strength.margins import Margin, Weibull
from stress_strength.models.model import COPULA, Model
from stress_strength.numerics.arrays import Array


class Prior(NamedTuple):
    """A `distribution` whose coordinate t is the parameter under the link `on`.

    With no distribution the prior is flat in that coordinate. With no link it is a prior on the
    sampler's own coordinate, and so depends on the margin's other parameters.
    """

    text: str
    distribution: Margin | None
    on: Link | None

    @classmethod
    def stated(cls, distribution: Margin, link: Link) -> "Prior":
        text = spec_of(distribution)
        if link != Link(*map(float, distribution.support())):
            text += f", cut to ({link.lower:g}, {link.upper:g})"
        return cls(text, distribution, LOG if distribution.positive else IDENTITY)

    def coordinate(self, link: Link, x: Array, y: Array) -> tuple[Array, Any]:
        """The distribution's own t, and its log slope in x if it is a prior on the parameter."""
        return (y, 0.0) if self.on is None else link.converted(x, self.on)

    def chances(self, link: Link) -> Array:
        """The distribution function at the two ends to which `link` cuts it."""
        assert self.distribution
        if self.on is None:
            return np.array([0.0, 1.0])
        t = self.on.linked(np.array(link))
        inside = np.exp(
            np.ravel(self.distribution.log_cdf_at(np.nan_to_num(t, posinf=0, neginf=0)))
        )
        return np.where(np.isfinite(t), inside, [0.0, 1.0])


def spec_of(distribution: Margin) -> str:
    """As on the command line, such as gamma:shape=4,scale=1."""
    names = distribution.readable_parameters or distribution.parameters
    values = dict(zip(distribution.parameters, distribution.values, strict=True))
    numbers = (float(values[n] if n in values else getattr(distribution, n)) for n in names)
    listed = ",".join(f"{name}={number:.6g}" for name, number in zip(names, numbers, strict=True))
    return f"{distribution.name}:{listed}" if listed else repr(distribution)


def by_label(model: Model, given: Mapping[str, Margin]) -> dict[str, Margin]:
    """A user's priors under the model's own labels. Shared parameters have one label."""
    known, found, named = parameter_names(model), dict[str, Margin](), dict[str, str]()
    for key, distribution in given.items():
        if not (names := meant_by(key, known)):
            error = NoSuchParameter(
                f"there is no {key!r} to give a prior; this model's parameters are "
                f"{', '.join(known)}"
            )
            error.parameter = key
            raise error
        for label in (model.tied.get(known[name][0], known[name][0]) for name in names):
            if named.setdefault(label, key) != key:
                raise InputError(f"{named[label]} and {key} give one parameter two priors")
            found[label] = distribution
    return found


def linked_model(model: Model, stated: Mapping[str, Margin]) -> Model:
    """`model` on the links of its parameters, each cut to its bounds and to its prior's support.

    A copula's parameter with no prior of the user's stays within its search range.
    """
    parts, used = {}, set()
    for part, own in model.parts.items():
        fixed, limits = getattr(own, "fixed", {}), getattr(own, "limits", {})
        labels = {n: model.shared_label(part, n) for n in (*own.family.parameters, "scale")}
        taken = {*fixed, *limits, *(name for name in labels if labels[name] in stated)}
        is_shared = labels["scale"] in {*model.tied, *model.tied.values()}
        if own.family is Weibull and "a" in taken and ("scale" in taken or is_shared):
            raise InputError(
                f"{labels['scale']} and {labels['a']} set the same thing, so state any prior, "
                "bounds or fixed value for the same one of them"
            )
        links = natural_links(own.family, own.family is Weibull and "a" not in taken)
        for name in links.keys() - fixed.keys():
            label, link = labels[name], links[name].within(*limits.get(name, IDENTITY))
            if label in stated:
                used.add(label)
                links[name] = link.within(*stated[label].support())
                if not links[name].lower < links[name].upper:
                    raise InputError(
                        f"the prior of {label}, {spec_of(stated[label])}, has no value from "
                        f"{link.lower:g} to {link.upper:g}, where {label} must lie"
                    )
            else:
                links[name] = (
                    link.within(*own.family.search_range(name)) if part == COPULA else link
                )
        free = {name: link for name, link in links.items() if name not in fixed}
        parts[part] = Linked(own.family, own.origin, free, fixed)
    if held := [label for label in stated if label not in used]:
        raise InputError(f"{held[0]} is fixed, so it cannot have a prior too")
    return replace(model, parts=parts)
