"""K1 to K3: the estimates of θ under LSE, WLSE and MPS."""

from typing import Any

import numpy as np

from stress_strength.copulas import Clayton
from stress_strength.inference.estimators.copula import (
    CopulaCriterion,
    distance_weights,
    search_copula,
    squared_distance,
)
from stress_strength.inference.estimators.margins import WeightedLeastSquares
from stress_strength.inference.estimators.two_step import TwoStep
from stress_strength.models.model import COPULA
from stress_strength.models.sample import complete_sample
from stress_strength.numerics.arrays import Array, in_blocks
from stress_strength.numerics.quadrature import PRECISE
from stress_strength.numerics.ranks import joint_ecdf
from stress_strength.numerics.streams import Stream
from stress_strength.replication.kizilaslan import printed_theta
from stress_strength.replication.kizilaslan.estimators import (
    MODEL,
    AsPrinted,
    fitted_logs,
    kendall_theta,
    with_theta,
)
from stress_strength.replication.kizilaslan.examples import DIGITS
from stress_strength.replication.kizilaslan.replay import Replay
from stress_strength.report.tables import Table

_LARGEST_THETA = 30
_GRID = np.linspace(0, _LARGEST_THETA, 30_001)[1:, None]
# How near the printed θ an optimum must lie: the margins differ in their fourth digit.
_NEAR = 1e-4


def _theta_and_r(point: Array) -> dict[str, float]:
    *_, theta, reliability = MODEL.quantities(point, PRECISE)[0]
    return {"theta": theta, "R": reliability}


def _minimum(criterion: CopulaCriterion, replay: Replay) -> float:
    coordinates = MODEL.parts[COPULA]
    found = search_copula(coordinates, criterion, (1, replay.sample.size))
    return coordinates.member(found.point).theta.item() if found.converged[0] else np.nan


def one_step(replay: Replay) -> Table:
    rows = []
    for method in ("lse", "wlse"):
        fits = {
            "printed_step": replay.points[method],
            "correct_step": TwoStep(MODEL, method, one_step=True).fit(replay.sample).point,
            "full_minimum": TwoStep(MODEL, method).fit(replay.sample).point,
        }
        found = {name: _theta_and_r(point) for name, point in fits.items()}
        rows.append(
            {"method": method, "kendall_theta": kendall_theta(replay.sample).item()}
            | {name: each["theta"] for name, each in found.items()}
            | {f"R_{name}": each["R"] for name, each in found.items()}
        )
    return Table.of(
        rows,
        caption="θ and R after one step from Kendall's θ, and at the criterion's minimum",
        note="The printed step has the R package's second derivative. The margins are shared.",
        digits=DIGITS,
        headers={"kendall_theta": "Kendall's θ"},
    )


def weights(replay: Replay) -> Table:
    numbers = replay.recorded.kept("wlse")
    batches = replay.sample, replay.resamples("wlse", numbers)
    ecdf = np.concatenate([joint_ecdf(*batch.arrays) for batch in batches])
    uncapped, capped = printed_theta.uncapped_weights(ecdf), distance_weights(ecdf, True)
    return Table.of(
        (
            {
                "sample": name,
                "largest_ecdf": ecdf[row].max(),
                "share_uncapped": uncapped[row].max() / uncapped[row].sum(),
                "share_capped": capped[row].max() / capped[row].sum(),
            }
            for row, name in enumerate(["data", *(f"draw {number}" for number in numbers)])
        ),
        caption="The share of all weight that the heaviest observation has under WLSE",
        note="For the data and each resample of the printed bootstrap. The R package's weights are "
        "uncapped; the library caps Ĥ at n/(n + 1) inside them.",
        headers={"largest_ecdf": "largest Ĥ"},
    )


def row_order(replay: Replay, stream: Stream) -> Table:
    n = replay.sample.size
    shuffled = np.argsort(stream.uniforms(0, 1, n)[0])
    by_rank = WeightedLeastSquares.weigh(np.arange(1.0, n + 1), n)[None]
    rows = []
    for name, order in (("as given", np.arange(n)), ("shuffled", shuffled)):
        x, y = (logs[:, order] for logs in replay.sample.arrays)
        sample = complete_sample(strength=x, stress=y)
        logs, ecdf = fitted_logs(replay.points["wlse"], sample), joint_ecdf(*sample.arrays)
        criterion = squared_distance(*logs, ecdf, by_rank)
        tabled = MODEL.parameters(AsPrinted("wlse").estimates(sample))[0, -1]
        rows.append(
            {"rows": name, "rank_weights": _minimum(criterion, replay), "ecdf_weights": tabled}
        )
    return Table.of(
        rows,
        caption="θ under WLSE when whole rows change places",
        note="The first minimises the vignette's formula; the second printed its tables.",
        digits=DIGITS,
        headers={"rank_weights": "θ, weights by row number", "ecdf_weights": "θ, weights from Ĥ"},
    )


def spacings(replay: Replay, printed: dict[str, float], stream: Stream) -> Table:
    """`printed` is the MPS row of the printed estimates."""
    point, n = replay.points["mps"], replay.sample.size
    log_u, log_v = logs = fitted_logs(point, replay.sample)
    criterion = printed_theta.spacings_of_sorted_cdf(*logs)

    def value(thetas: Array) -> Array:
        return criterion(Clayton.unchecked(thetas), np.zeros(len(thetas), int))

    def nearest(theta: float) -> float:
        return printed_theta.optimum_between_crossings(np.array([[theta]]), *logs).item()

    def of_the_vignette(log_stress: Array) -> float:
        return _minimum(printed_theta.spacings_of_sorted_margins(log_u, log_stress), replay)

    [on_grid] = in_blocks(lambda span: (value(_GRID[span]),), len(_GRID), n)
    shuffled = log_v[:, np.argsort(stream.uniforms(0, 1, n)[0])]
    thetas = {
        "printed": printed["theta"],
        "optimum next to the printed": nearest(printed["theta"]),
        "optimum next to Kendall's": replay.estimates("mps")[-2],
        "best optimum": nearest(_GRID[on_grid.argmin()].item()),
        "vignette's formula": of_the_vignette(log_v),
        "vignette's formula, y shuffled": of_the_vignette(shuffled),
        "library": _theta_and_r(TwoStep(MODEL, "mps").fit(replay.sample).point)["theta"],
    }
    return Table.of(
        (
            {"estimate": name}
            | _theta_and_r(with_theta(point, theta))
            | {"criterion": value(np.array([[theta]])).item()}
            for name, theta in thetas.items()
        ),
        caption="θ and R on the MPS margins",
        note="The criterion is −Σ log of the spacings of the sorted C(u, v), which printed the "
        f"tables; lower is better, and the best is sought on θ ≤ {_LARGEST_THETA}. The vignette's "
        "formula sorts x and y apart. The library takes θ by likelihood.",
        digits=DIGITS,
    )


def optima(replay: Replay, printed: dict[str, float]) -> Table:
    point, theta = replay.points["mps"], printed["theta"]
    logs = fitted_logs(point, replay.sample)
    nearest = printed_theta.optimum_between_crossings(np.array([[theta]]), *logs).item()
    row: dict[str, Any] = {
        "local_optima": count_crossings(*logs),
        "printed_theta": theta,
        "nearest_optimum": nearest,
        "is_local_optimum": abs(nearest - theta) <= _NEAR * theta,
        "printed_R": printed["R"],
        "R_at_printed_theta": _theta_and_r(with_theta(point, theta))["R"],
    }
    return Table.of(
        [row],
        caption="The printed θ under MPS among the criterion's local optima",
        note="The criterion is infinite wherever two values of C(u, v) cross, and each crossing "
        f"closes a stretch with an optimum in it. Those on θ ≤ {_LARGEST_THETA} are counted.",
        digits=DIGITS,
    )


def count_crossings(log_u: Array, log_v: Array) -> int:
    """How often two observations' C(u, v) change places as θ rises."""
    log_cdf = Clayton.unchecked(_GRID[::10]).log_cdf_at(log_u, log_v)
    above = (log_cdf[:, [first]] > log_cdf[:, first + 1 :] for first in range(log_cdf.shape[1]))
    return sum(int(np.count_nonzero(each[1:] != each[:-1])) for each in above)
