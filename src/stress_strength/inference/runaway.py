"""Find the parameters that run away: those whose criterion keeps improving toward a limit.

Burr XII tends to the Weibull as its second shape grows. A search then stops wherever the gain
falls below its tolerance, and the point at which it stops means nothing.
"""

from dataclasses import replace

import numpy as np

from stress_strength.inference.estimator import Estimator, maximise
from stress_strength.inference.two_step import TwoStep
from stress_strength.margins.scipy_family import ScipyMargin
from stress_strength.models.coordinates import Constrained, Coordinates
from stress_strength.models.likelihood import Likelihood
from stress_strength.models.model import Model
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.newton import Minimum

# In log L. A parameter that can grow by a factor of e for less has a standard error above 20.
_NO_LOSS = 1e-3


def runaways(estimator: Estimator, sample: Sample, point: Array) -> dict[str, float]:
    """For one sample, the parameters that run away, each with the end of its range that it nears.

    The parameter that has gone farthest from its start is held farther out still, and the others
    are fitted again. If nothing is lost, it runs away, with all that had to follow it. The built-in
    families have no such limit, or a bound before it, and are not tried.
    """
    model = estimator.model
    found: dict[str, float] = {}
    with np.errstate(all="ignore"):
        for part in model.margins:
            family = model.parts[part].family
            if (family.is_users() or issubclass(family, ScipyMargin)) and len(model.columns[part]):
                found |= _of_part(estimator, sample, point, part)
    return found


def _of_part(estimator: Estimator, sample: Sample, point: Array, part: str) -> dict[str, float]:
    model = estimator.model
    own, t, here = model.parts[part], model.typical(sample)[part], model.split(point)
    start = own.start(t)
    unconstrained = Coordinates(own.family, own.origin)
    before, now = (unconstrained.point(own.member(each))[0] for each in (start, here[part]))
    names, bounds = unconstrained.estimated, own.family.search_bounds()
    travel = (now - before) / own.family.longest_steps(t)[0]
    travel[np.isfinite(np.where(travel > 0, bounds[1], bounds[0]))] = 0.0
    lead = np.abs(travel).argmax()
    if not abs(travel[lead]) > 1:
        return {}
    farther = unconstrained.member((now + (now - before) / abs(travel[lead]))[None])
    fixed = {**getattr(own, "fixed", {}), names[lead]: float(np.ravel(farther.values[lead])[0])}
    held = Constrained(own.family, own.origin, getattr(own, "limits", {}), fixed)
    if names[lead] in held.limits:
        return {}
    pushed = replace(model, parts={**model.parts, part: held})
    start = pushed.join(here | {part: held.point(farther)})
    refitted = _search(estimator, pushed, sample, start, part)
    if not refitted.value[0] < _search(estimator, model, sample, point, part).value[0] + _NO_LOSS:
        return {}
    moved = unconstrained.point(held.member(refitted.point))[0] - now
    followed = (np.abs(travel) > 0.1) & (moved / (now - before) > 0.3 / abs(travel[lead]))
    ranges = own.family.parameters.values()
    ends = [r.upper if way > 0 else r.lower for r, way in zip(ranges, travel, strict=True)]
    return {model.label(part, names[i]): ends[i] for i in (lead, *np.flatnonzero(followed))}


def _search(estimator: Estimator, model: Model, sample: Sample, start: Array, part: str) -> Minimum:
    """The best value of the criterion that estimates `part`, and that part's coordinates there."""
    if not isinstance(estimator, TwoStep):
        found = maximise(Likelihood(model, sample), start)
        return found._replace(point=model.split(found.point)[part])
    alone = TwoStep(model.only(part), estimator.method)
    return alone.fit(sample.marginal(part), model.split(start)[part])
