"""Members spread over a family's search box, and the points at which they are probed."""

import numpy as np

from stress_strength.copulas.core.primitives import C, Primitives
from stress_strength.numerics.arrays import Array

U, V = (side.ravel() for side in np.meshgrid([0.07, 0.3, 0.55, 0.9], [0.11, 0.35, 0.6, 0.85]))


def members_at(family: type[C], free: Array) -> C:
    """The batch at some rows of search coordinates, which rounding cannot take out of the box."""
    values = zip(family.parameters, family.from_free(free).values, strict=True)
    return family.unchecked(*(np.clip(value, *family.search_range(key)) for key, value in values))


def typical_point(family: type[Primitives]) -> Array:
    """Search coordinates well inside the box, and off 0, where formulas are often special."""
    lower, upper = family.free_bounds()
    return np.clip(0.5, (3 * lower + upper) / 4, (lower + 3 * upper) / 4)


def varying(family: type[Primitives], parameter: str, values: Array) -> Primitives:
    """Members in which one parameter takes `values`, while any others are typical."""
    typical = members_at(family, typical_point(family)[None]).take(0).values
    named = dict(zip(family.parameters, typical, strict=True)) | {parameter: values}
    return family.unchecked(*named.values())


def along_axes(family: type[C], size: int) -> C:
    """A batch that crosses the box in each parameter in turn, with `size` members for each."""
    (lower, upper), moves = family.free_bounds(), np.eye(len(family.parameters), dtype=bool)
    free = np.where(moves[:, None], np.linspace(lower, upper, size), typical_point(family))
    return members_at(family, free.reshape(len(moves) * size, len(moves)))
