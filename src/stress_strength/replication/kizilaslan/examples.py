"""The vignette's two samples, and the layout of its tables."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from stress_strength.copulas import Clayton
from stress_strength.margins import ModifiedWeibull
from stress_strength.models.pair import Pair
from stress_strength.models.sample import Sample, complete_sample
from stress_strength.numerics.arrays import Array
from stress_strength.replication.datasets import read_dams
from stress_strength.replication.dependence import CLAYTON, Dependence
from stress_strength.replication.kizilaslan.r_stream import clipped_draw, r_uniforms

TRUTH = Pair(ModifiedWeibull(0.75, 1.5, 0.6), ModifiedWeibull(1.2, 0.5, 0.9), Clayton(3))
METHODS = ("mle", "lse", "wlse", "mps")
COLUMNS = ("a1", "b1", "lambda1", "a2", "b2", "lambda2", "theta", "R")
DIGITS = 5

_SIZE, _SEED = 50, 123


class Example(NamedTuple):
    """`name` begins its tables' file names, and `title` ends their captions."""

    name: str
    title: str
    sample: Sample

    @property
    def values(self) -> list[Array]:
        """The strengths and the stresses."""
        return [np.exp(logs[0]) for logs in self.sample.arrays]


def truth_under(under: Dependence) -> Pair:
    """The simulated example's model, with another copula in the place of Clayton's."""
    return replace(TRUTH, copula=under.member(float(TRUTH.copula.theta)))


def load_example(dams: Path | None, under: Dependence = CLAYTON) -> Example:
    """The dams, from the file of their monthly means; without one, the simulated example."""
    if dams is None:
        sample = clipped_draw(truth_under(under).joint, r_uniforms(_SEED, 2 * _SIZE)[None])
        return Example("simulated", f"the simulated example (n = {_SIZE})", sample)
    record = read_dams(dams)
    sample = complete_sample(
        strength=np.log(record.terkos)[None], stress=np.log(record.omerli)[None]
    )
    return Example("dams", f"Terkos and Omerli (n = {sample.size})", sample)


def labelled(row: str, values: Sequence[float] | Array) -> dict[str, Any]:
    return {"row": row} | dict(zip(COLUMNS, map(float, values), strict=True))


def interval_rows(lower: Array, upper: Array) -> list[dict[str, Any]]:
    return [labelled("lower", lower), labelled("upper", upper), labelled("length", upper - lower)]
