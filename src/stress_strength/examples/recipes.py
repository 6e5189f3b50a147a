"""How the examples of each form of data were simulated. Running this module writes them again."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy as np

from stress_strength.api import Clayton, Normal, Pair, System, Weibull
from stress_strength.numerics.arrays import Array
from stress_strength.text.escaping import csv_text

Columns = dict[str, Iterable[Any]]

# In MPa. R is 0.952 if the two are independent.
STRENGTH, STRESS = Normal(mu=500, sigma=20), Normal(mu=440, sigma=30)
PAIR = Pair(Weibull(shape=12, scale=520), Weibull(shape=8, scale=440), Clayton(2))
LIFE = Weibull(shape=2, scale=1000)  # In hours
FIRST, SECOND, LOAD = (Weibull(shape=5, scale=scale) for scale in (110, 120, 80))
SYSTEM = System(FIRST, SECOND, LOAD, Clayton(2), s=2, k=4)


def _unpaired() -> Columns:
    strength, stress = Pair(STRENGTH, STRESS).sample(40, seed=1)
    return {"strength": [*strength[:25].round(1), *[""] * 15], "stress": stress.round(1)}


def _long() -> Columns:
    return {
        "specimen": np.repeat([f"S{number}" for number in range(1, 21)], 2),
        "kind": ["strength", "stress"] * 20,
        "value": np.column_stack(PAIR.sample(20, seed=2)).ravel().round(1),
    }


def _strengths() -> Columns:
    return {"strength": STRENGTH.sample(30, seed=3).round(1)}


def _censored() -> Columns:
    strength, stress = PAIR.sample(60, seed=4)
    return {"strength": _stopped_at(520, strength), "stress": stress.round(1)}


def _life_test() -> Columns:
    """Units went on test at different times, so each has its own limit."""
    lives, limits = LIFE.sample(50, seed=5), np.linspace(400, 1380, 50)
    status = np.where(lives <= limits, "failed", "suspended")
    return {"hours": np.minimum(lives, limits).round().astype(int), "status": status}


def _binned() -> Columns:
    """Units were inspected every 250 hours."""
    edges = np.arange(0, 1501, 250)
    counts = np.histogram(LIFE.sample(200, seed=6), [*edges, np.inf])[0]
    return {"lower": edges, "upper": [*edges[1:], ""], "count": counts}


def _progressive() -> Columns:
    """The lives are in random order, so the first of the survivors are a random choice of them."""
    running, removed, failures = list(LIFE.sample(30, seed=7)), [3, 0] * 5 + [0, 3], []
    for withdrawn in removed:
        failures.append(round(running.pop(int(np.argmin(running)))))
        del running[:withdrawn]
    return {"hours": failures, "removed": removed}


def _censored_minima() -> Columns:
    x1, x2, stress = SYSTEM.sample(30, seed=8)
    return _components(stress, z=_stopped_at(110, np.minimum(x1, x2).ravel()))


def _outlasted() -> Columns:
    """A component's test ends when its weaker element fails."""
    x1, x2, stress = SYSTEM.sample(30, seed=9)
    ends, first = np.minimum(x1, x2).ravel().round(1), (x1 < x2).ravel()
    failed, outlasted = ends.astype(str), [f">{end}" for end in ends]
    return _components(
        stress, x1=np.where(first, failed, outlasted), x2=np.where(first, outlasted, failed)
    )


def _plain_components() -> Columns:
    """Each component has one strength."""
    strengths = FIRST.sample(30 * SYSTEM.k, seed=10)
    return _components(LOAD.sample(30, seed=11), strength=strengths.round(1))


def _proof_loaded() -> Columns:
    """Every other part had to survive a proof load, and those that broke were never recorded."""
    strengths, proofs = STRENGTH.sample(80, seed=12).round(1), np.tile([-np.inf, 490], 40)
    kept = strengths > proofs
    return {"strength": strengths[kept], "entry": np.where(proofs[kept] > 0, "490", "")}


def _stopped_at(limit: int, values: Array) -> list[str]:
    return [f">{limit}" if value > limit else f"{value:.1f}" for value in values]


def _components(stress: Array, **strengths: Iterable[Any]) -> Columns:
    systems = np.repeat(np.arange(len(stress)), SYSTEM.k)
    return {"system": systems + 1, **strengths, "stress": stress[systems].round(1)}


RECIPES: dict[str, Callable[[], Columns]] = {
    "unpaired": _unpaired,
    "long": _long,
    "strengths": _strengths,
    "censored": _censored,
    "life-test": _life_test,
    "binned": _binned,
    "progressive": _progressive,
    "censored-minima": _censored_minima,
    "outlasted": _outlasted,
    "plain-components": _plain_components,
    "proof-loaded": _proof_loaded,
}


def simulated(name: str) -> str:
    """The text of an example's CSV file."""
    columns = RECIPES[name]()
    return csv_text([columns, *zip(*(map(str, c) for c in columns.values()), strict=True)])


if __name__ == "__main__":
    for example in RECIPES:
        Path(__file__).with_name(f"{example}.csv").write_text(simulated(example), encoding="utf-8")
