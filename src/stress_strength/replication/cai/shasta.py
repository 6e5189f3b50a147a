"""The analysis of the Shasta data in the paper's section 6.2."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from stress_strength.data.samples import observed, variable
from stress_strength.errors import FitError
from stress_strength.inference.estimators.estimator import Estimator
from stress_strength.inference.estimators.minima import MinimaSearch
from stress_strength.inference.estimators.two_step import JointMaximum
from stress_strength.inference.goodness import ks_bootstrap, ks_exact, pearson
from stress_strength.inference.intervals import bootstrap
from stress_strength.inference.intervals.kinds import Intervals
from stress_strength.margins import Weibull
from stress_strength.models.likelihood import Likelihood
from stress_strength.models.model import margin_model
from stress_strength.models.sample import Sample
from stress_strength.models.system import system_model
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.quadrature import PRECISE
from stress_strength.numerics.streams import Stream
from stress_strength.replication.cai import records
from stress_strength.replication.cai.designs import QUANTITIES, SHASTA_DESIGN, quantity_names
from stress_strength.replication.cai.records import Record
from stress_strength.replication.cai.simulation import with_ignored
from stress_strength.replication.datasets import Shasta, read_shasta
from stress_strength.replication.dependence import CLAYTON, Dependence


def analyse(
    *,
    shasta: Path,
    seed: int,
    level: float,
    resamples: int,
    analysis: Path,
    copula: str = "clayton",
    families: Sequence[Path] = (),
) -> None:
    """The step."""
    data, stream = read_shasta(shasta), Stream(seed, "shasta")
    under = Dependence.of(copula, families)
    variables = zip(("X1", "X2", "T"), data, strict=True)
    content = {
        "settings": {"level": level, "resamples": resamples},
        "copula": under.wording() | {"name": under.name},
        "margins": {
            name: weibull_fit(values, resamples, stream.child(name)) for name, values in variables
        },
        "pearson": pearson(data.x1.ravel(), data.x2.ravel())._asdict(),
        "system": system_fit(data, level, resamples, stream.child("bootstrap"), under),
    }
    records.write(analysis, content)


def weibull_fit(values: Array, resamples: int, stream: Stream) -> Record:
    """One variable's own Weibull, with the exact KS p-value and that of a bootstrap (C6)."""
    sample = observed({"x": variable(values)})
    estimator = JointMaximum(margin_model(Weibull, sample))
    point = _maximum(estimator, sample)
    rate, shape = estimator.model.parameters(point)[0]
    [exact] = ks_exact(estimator, sample, point)
    [resampled] = ks_bootstrap(estimator, sample, point, resamples, stream)
    return {
        "lambda": rate,
        "alpha": shape,
        "ks": exact.statistic,
        "p_value": exact.p_value,
        "bootstrap_p_value": resampled.p_value,
        "failed_draws": resampled.failures,
    }


def system_fit(
    data: Shasta, level: float, resamples: int, stream: Stream, under: Dependence = CLAYTON
) -> Record:
    """The maximum of equation 15 for the minima, and Table 6's `rows`."""
    (n, k), s = data.x1.shape, SHASTA_DESIGN["s"]
    minima, owners = variable(np.minimum(data.x1, data.x2)), np.repeat(np.arange(n), k)
    sample = observed({"z": minima}, {"stress": variable(data.stress)}, owners=owners)
    families = Weibull, Weibull, under.family
    estimator = MinimaSearch(system_model(families, sample, s, k, also_ignored=True), thorough=True)
    model, point, names = estimator.model, _maximum(estimator, sample), quantity_names(s, k)
    estimate, intervals = model.quantities(point, PRECISE)[0], Intervals(estimator, sample, point)
    [draws] = bootstrap.draw_estimates(estimator, point, sample, [stream], range(resamples))

    tails = (1 - level) / 2, (1 + level) / 2
    # Where the printed estimate is the geometric mean of its bounds, equation 27 was used (C7).
    on_logs = np.isin(names, ["alpha", names[-1]])
    ends = {
        "ACI": [
            np.where(on_logs, intervals.bound("log", tail), intervals.bound("wald", tail))[0]
            for tail in tails
        ],
        "BCI": [bootstrap.corrected_bound(draws, estimate, t) for t in tails],
    }
    rows = {"MLE": estimate}
    for name, (lower, upper) in ends.items():
        rows |= {f"{name}_Lower": lower, f"{name}_Upper": upper, f"{name}_Length": upper - lower}

    undetermined = with_ignored(intervals.undetermined()[0])

    def named(values: Array) -> Record:
        shown = np.where(np.isin(QUANTITIES, undetermined), np.nan, values)
        return dict(zip(names, shown, strict=True))

    return {
        "rows": {row: named(values) for row, values in rows.items()},
        "standard_errors": named(intervals.standard_errors()[0]),
        "bootstrap_se": {
            row: named(errors) for row, errors in _bootstrap_errors(draws, estimate, tails, stream)
        },
        "loglik": Likelihood(model, sample).of_the_values(point)[0],
        "largest_theta": under.family.search_range("theta")[1],
        "tau": np.nan if "theta" in undetermined else np.ravel(model.at(point).copula.tau())[0],
        "undetermined": undetermined,
        "failed_draws": np.isnan(draws).any(axis=1).sum(),
    }


def _bootstrap_errors(
    draws: Array, estimate: Array, tails: tuple[float, float], stream: Stream
) -> list[tuple[str, Array]]:
    """The Monte Carlo error of each bootstrap row, from resampling the draws themselves."""
    picks = stream.child("errors").uniforms(0, 200, len(draws)) * len(draws)
    again = draws[picks.astype(int)]
    lower, upper = (bootstrap.corrected_bound(again, estimate, t) for t in tails)
    rows = {"BCI_Lower": lower, "BCI_Upper": upper, "BCI_Length": upper - lower}
    return [(row, values.std(axis=0, ddof=1)) for row, values in rows.items()]


def _maximum(estimator: Estimator, sample: Sample) -> Array:
    found = estimator.fit(sample)
    if not found.converged[0]:
        raise FitError("the search found no maximum for the Shasta data")
    return found.point
