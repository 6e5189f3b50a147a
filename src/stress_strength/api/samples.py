"""Turn a data set into the sample that the likelihood takes."""

from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from stress_strength.errors import InputError
from stress_strength.families import REAL
from stress_strength.inference.bootstrap import is_parametric
from stress_strength.io.dataset import Dataset, Variable
from stress_strength.io.escaping import quoted
from stress_strength.margins import Margin, as_margin
from stress_strength.models.known import check_member
from stress_strength.models.observations import Rows, observed
from stress_strength.models.pair import FixedLoad
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array


def named_variables(data: Dataset) -> dict[str, Variable]:
    """The variables by the names that the models give them."""
    return {"x" if part == "column" else part: v for part, v in data.weighted.items()}


def called(part: str, variable: Variable) -> str:
    """A variable as a message names it: by its column's own name."""
    return part if variable.name == part else quoted(variable.name)


def sample_of(data: Dataset) -> Sample:
    """A batch of one sample, with the test's plan where the data show it."""
    variables = named_variables(data)
    if data.layout == "system":
        stress = variables.pop("stress")
        ends = {name: (v.lower, v.upper) for name, v in variables.items()}
        return observed(Rows(ends, unit=owners(data)), _rows(stress=stress))
    unfolded = {name: v.unfolded() for name, v in variables.items()}
    if data.layout == "paired":
        # Nothing is known of the stress on a unit that was withdrawn.
        strength, stress = unfolded.values()
        unseen = np.full(len(strength.lower) - len(stress.lower), np.inf)
        stress = replace(
            stress, lower=np.r_[stress.lower, -unseen], upper=np.r_[stress.upper, unseen]
        )
        return observed(_rows(strength=strength, stress=stress))
    return observed(*(_rows(**{name: v}) for name, v in _all_grouped(unfolded).items()))


def _rows(**variables: Variable) -> Rows:
    first = next(iter(variables.values()))
    ends = {name: (v.lower, v.upper) for name, v in variables.items()}
    return Rows(ends, None if (first.count == 1).all() else first.count, group=first.group)


def _all_grouped(samples: dict[str, Variable]) -> dict[str, Variable]:
    """Beside a sample in groups, each unit of one that has none is a group of its own."""
    labels = [v.group for v in samples.values() if v.group is not None]
    for name, variable in samples.items():
        if labels and variable.group is None:
            if (variable.count > 1).any():
                raise InputError(
                    f"{called(name, variable)} has counts but no groups, while the other sample "
                    "has groups. Give both samples groups, or neither"
                )
            own = labels[0].max() + 1 + np.arange(len(variable.lower))
            return samples | {name: replace(variable, group=own)}
    return samples


def owners(data: Dataset) -> Array:
    """The number of each component's system."""
    assert data.components is not None
    return np.repeat(np.arange(len(data.components)), data.components)


def unit_by_unit(data: Dataset) -> Dataset:
    """With each row repeated by its count, for what must draw or rank every unit."""

    def repeated(variable: Variable) -> Variable:
        rows = variable.take(np.repeat(np.arange(len(variable.count)), variable.count))
        return replace(rows, count=np.ones_like(rows.count))

    variables = {part: repeated(variable) for part, variable in data.variables.items()}
    if data.components is None:
        return replace(data, variables=variables)
    counts = data.variables["stress"].count
    own = np.split(np.arange(data.components.sum()), np.cumsum(data.components)[:-1])
    rows = np.concatenate(list(map(np.tile, own, counts)))
    variables |= {part: v.take(rows) for part, v in data.variables.items() if part != "stress"}
    return replace(data, variables=variables, components=np.repeat(data.components, counts))


def minima_of(data: Dataset) -> Dataset:
    """Systems with only what is known of each component's weaker element."""
    if "z" in data.variables:
        return data
    x1, x2, stress = data.variables.values()
    z = Variable.between("z", np.minimum(x1.lower, x2.lower), np.minimum(x1.upper, x2.upper))
    return replace(data, variables={"z": z, "stress": stress})


def outcomes(strength: Variable, stress: Variable) -> tuple[Array, Array]:
    """Marks the rows that surely held, and those that surely failed. A tie is a failure."""
    failed = strength.upper <= stress.lower
    return (strength.lower >= stress.upper) & ~failed, failed


def known_margin(stress: Any) -> Margin:
    """A known stress as a margin: a number is a fixed load."""
    if isinstance(stress, np.ndarray) and not stress.ndim:
        stress = stress.item()
    if isinstance(stress, Real) and not isinstance(stress, bool):
        return FixedLoad(float(REAL.check("known_stress", stress)))
    margin = as_margin(stress)
    check_member("known_stress", margin, Margin, "Normal(mu=400, sigma=30), or a number")
    return margin


def resampled(sample: Sample) -> str:
    """What a bootstrap of this sample draws from, in words."""
    if not is_parametric(sample):
        return "the units" if sample.groups is None else "whole groups"
    return "the fitted model" + ", censored as the test was" * sample.is_censored
