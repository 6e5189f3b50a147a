"""Members spread over a family's search box, and the points at which they are probed."""

import numpy as np

from stress_strength.copulas.core.primitives import C
from stress_strength.numerics.arrays import Array

U, V = (side.ravel() for side in np.meshgrid([0.07, 0.3, 0.55, 0.9], [0.11, 0.35, 0.6, 0.85]))


def members_at(family: type[C], point: Array) -> C:
    """The batch at some rows of search coordinates, which rounding cannot take out of the box."""
    values = zip(family.parameters, family.from_search(point).values, strict=True)
    return family.unchecked(*(np.clip(value, *family.search_range(key)) for key, value in values))


def typical(family: type[C], /, **instead: Array) -> C:
    """A member well inside the box, and off 0 and 1, where formulas are often special."""
    values = {}
    for key, valid in family.parameters.items():
        ends = valid.to_search(np.array(family.search_range(key)))
        values[key] = valid.from_search(np.clip(0.5, ends @ [0.75, 0.25], ends @ [0.25, 0.75]))
    return family.unchecked(*(values | instead).values())


def along_axes(family: type[C], size: int) -> C:
    """A batch that crosses the box in each parameter in turn, with `size` members for each."""
    (lower, upper), moves = family.search_bounds(), np.eye(len(family.parameters), dtype=bool)
    point = np.where(moves[:, None], np.linspace(lower, upper, size), typical(family).to_search())
    return members_at(family, point.reshape(len(moves) * size, len(moves)))
