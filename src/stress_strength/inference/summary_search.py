"""Search on a short summary of the sample, and check each result on the whole of it.

Exact values of one variable add Σ g(t) to log L, for some smooth g. The Gauss rule of their own
distribution gives nearly the same sum from a few weighted values, under any margins and copula.
"""

from collections.abc import Callable, Iterator
from typing import Protocol

import numpy as np

from stress_strength.inference.estimator import maximise
from stress_strength.models.likelihood import Likelihood
from stress_strength.models.sample import MINIMUM, Block, Sample, Values
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.gauss_rule import gauss_rule
from stress_strength.numerics.newton import Minimum

_NODES = 16
# A summary pays from this many minima, and from this many other values, whose terms cost less.
_FEWEST_MINIMA, _FEWEST_VALUES = 33, 200
# A summary that is out by this much in log L may have led its search astray.
_ASTRAY = 0.02


class Surface(Protocol):
    """A log likelihood that can be climbed. `rows` says which sample each point belongs to."""

    def value(self, point: Array, rows: Array) -> Array: ...

    def climb(
        self, start: Array, rows: Array, scales: Array, tolerance: float, rivals: int
    ) -> Minimum: ...


class GeneralSurface(Likelihood):
    def climb(
        self, start: Array, rows: Array, scales: Array, tolerance: float, rivals: int
    ) -> Minimum:
        return maximise(self, start, rows, scales, tolerance, rivals)


def summarised(sample: Sample) -> Sample:
    """For a sample on its margins' coordinates. The summary has no units."""
    return Sample(tuple(part for block in sample.blocks for part in _summarised(block)))


def _summarised(block: Block) -> Iterator[Block]:
    (name, values), *others = block.values.items()
    if others or len(block.unit) < (_FEWEST_MINIMA if name == MINIMUM else _FEWEST_VALUES):
        yield block
        return
    weights = block.weights
    if values.upper is not None:
        exact = values.lower == values.upper
        yield Block(block.values, block.unit, weights * ~exact)
        weights = weights * exact
    nodes, weights = gauss_rule(values.typical, weights, _NODES)
    # A row with no rule keeps its weight, so that its search fails and is then made in full.
    summary = Values(nodes, logarithmic=values.logarithmic)
    yield Block({name: summary}, np.arange(_NODES), np.nan_to_num(weights, nan=1.0))


def search(
    surface: Callable[[Sample], Surface],
    sample: Sample,
    summary: Sample,
    starts: list[Array],
    scales: Array,
    tolerance: float,
    accuracy: float,
) -> list[Minimum]:
    """The maximum from each batch of starts. `scales` are theirs, end to end.

    Where the summary's log L is out by more than `accuracy`, the search goes on in full, unless
    another has ended far higher.
    """
    start, count = np.concatenate(starts), len(starts)
    rows = np.tile(np.arange(len(sample)), count)
    found = surface(summary).climb(start, rows, scales, tolerance, count)
    if summary.width < sample.width or len(summary.blocks) > len(sample.blocks):
        whole = surface(sample)
        value = np.nan_to_num(-whole.value(found.point, rows), nan=np.inf)
        error = np.nan_to_num(np.abs(value - found.value), nan=np.inf)
        best = np.where(found.converged, value, np.inf).reshape(count, -1).min(axis=0)[rows]
        found = Minimum(found.point, value, found.converged & (error < _ASTRAY))
        hopeless = value - best > _ASTRAY + 20 * error
        if (again := np.flatnonzero((error >= accuracy) & ~hopeless)).size:
            nearby = np.where(error[again, None] < _ASTRAY, found.point[again], start[again])
            found.put(again, whole.climb(nearby, rows[again], scales[again], tolerance, 1))
    return [found.take(part) for part in np.split(np.arange(len(rows)), count)]
