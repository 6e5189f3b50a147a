"""K4 and K6: what the printed intervals assume."""

import numpy as np
from scipy.special import ndtri

from stress_strength.inference.goodness import lag_one_correlation
from stress_strength.inference.intervals.covariance import Scores
from stress_strength.inference.intervals.kinds import Intervals
from stress_strength.numerics.streams import Stream
from stress_strength.replication.datasets import Dams
from stress_strength.replication.kizilaslan.block_diagonal import block_diagonal_errors
from stress_strength.replication.kizilaslan.coarse_hessian import CoarseScores
from stress_strength.replication.kizilaslan.estimators import AsPrinted
from stress_strength.replication.kizilaslan.examples import COLUMNS
from stress_strength.replication.kizilaslan.replay import LEVEL, Replay
from stress_strength.report.tables import Table

_TAILS = np.array([1 - LEVEL, 1 + LEVEL]) / 2
_LAGS = 4  # one autumn


def covariances(replay: Replay, resamples: int) -> Table:
    fit = AsPrinted("mle"), replay.sample, replay.points["mle"]
    errors = {
        "block-diagonal, coarse Hessians": block_diagonal_errors(CoarseScores(*fit)),
        "block-diagonal": block_diagonal_errors(Scores(*fit)),
        "full sandwich": Intervals(*fit).standard_errors(),
    }
    estimates = replay.estimates("mle")
    bounds = {name: estimates + ndtri(_TAILS)[:, None] * error for name, error in errors.items()}
    bounds["bootstrap"] = replay.bootstrap_bounds("mle", range(1, resamples + 1))
    return Table.of(
        (
            {"interval": name, "lower": lower[-1], "upper": upper[-1]}
            | {"length": (upper - lower)[-1]}
            | {"lambda2_length": (upper - lower)[COLUMNS.index("lambda2")]}
            for name, (lower, upper) in bounds.items()
        ),
        caption=f"{LEVEL:.0%} intervals for R under each covariance",
        note="The first printed the tables. These Wald intervals are not cut at 1. The bootstrap "
        f"is the R package's percentile interval, continued to {resamples:,} resamples.",
    )


def serial_correlation(dams: Dams) -> Table:
    from statsmodels.stats.diagnostic import acorr_ljungbox
    from statsmodels.tsa.stattools import acf

    rows = []
    for name, values in (("Terkos", dams.terkos), ("Omerli", dams.omerli)):
        test = acorr_ljungbox(values, lags=[_LAGS]).iloc[0]
        rows.append(
            {
                "series": name,
                "correlation": lag_one_correlation(values),
                "autocorrelation": acf(values, nlags=1)[1],
                "ljung_box": test["lb_stat"],
                "p": f"{test['lb_pvalue']:.1e}",
            }
        )
    return Table.of(
        rows,
        caption="Serial correlation of the monthly means",
        note="Pearson's correlation of each value with the next, the autocorrelation at lag 1, and "
        f"the Ljung–Box test of lags 1 to {_LAGS}. A December is followed by the next September.",
        digits={"ljung_box": 1},
        headers={"ljung_box": "Ljung–Box Q"},
    )


def share_fuller(dams: Dams, resamples: int, stream: Stream) -> Table:
    fuller = dams.terkos > dams.omerli
    rows = []
    years = np.unique(dams.year, return_inverse=True)[1]
    for name, groups in (("months", np.arange(len(fuller))), ("years", years)):
        wins, months = np.bincount(groups, weights=fuller), np.bincount(groups)
        chosen = (stream.child(name).uniforms(0, resamples, len(months)) * len(months)).astype(int)
        lower, upper = np.quantile(wins[chosen].sum(axis=1) / months[chosen].sum(axis=1), _TAILS)
        rows.append(
            {"resampled": name, "units": len(months), "share": fuller.mean()}
            | {"lower": lower, "upper": upper, "length": upper - lower}
        )
    return Table.of(
        rows,
        caption="The share of months in which Terkos is fuller than Omerli",
        note=f"{LEVEL:.0%} percentile intervals from {resamples:,} resamples. No model is fitted.",
        digits=3,
    )
