"""A censored Weibull fit of 100 values, beside SciPy's own."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from draws import fastest
from scipy import stats

from stress_strength import MarginModel

_SAMPLES, _DRAWS = 10, 500


class Race(NamedTuple):
    """Seconds for a fit, and the package's least gain in log L over SciPy's."""

    scipy: float
    single: float
    draw: float
    least_gain: float


def life_test(size: int, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """Times, and which are censored, from a test that stops when a third should still run."""
    law = stats.weibull_min(1.5, scale=100)
    lives, stop = law.rvs(size, random_state=seed), law.isf(1 / 3)
    return np.minimum(lives, stop), lives > stop


def race() -> Race:
    """SciPy's location is held at 0, and it gives no standard errors. The package's calls do."""
    samples = [stats.CensoredData.right_censored(*life_test(100, seed)) for seed in range(_SAMPLES)]
    model, theirs = MarginModel("weibull"), list[tuple[float, ...]]()

    def scipy_fits() -> None:
        theirs[:] = (stats.weibull_min.fit(sample, floc=0) for sample in samples)

    fits = [model.fit(sample) for sample in samples]
    scipy, single, draws = fastest(
        scipy_fits,
        lambda: [model.fit(sample).standard_errors() for sample in samples],
        lambda: [fit.bootstrap(_DRAWS, seed=1) for fit in fits],
    )
    gains = []
    for seed, (fit, estimates) in enumerate(zip(fits, theirs, strict=True)):
        law, (times, censored) = stats.weibull_min(*estimates), life_test(100, seed)
        gains.append(fit.loglik - np.where(censored, law.logsf(times), law.logpdf(times)).sum())
    return Race(scipy / _SAMPLES, single / _SAMPLES, draws / _SAMPLES / _DRAWS, min(gains))


def simulated_file(folder: Path, rows: int) -> Path:
    path = folder / f"life-test-{rows}.csv"
    columns = np.column_stack(life_test(rows, seed=1))
    np.savetxt(path, columns, "%.9g", ",", header="hours,censored", comments="")
    return path
