"""The step that writes one example's evidence."""

from dataclasses import replace
from pathlib import Path

from stress_strength.numerics.streams import Stream
from stress_strength.replication.audit.published import printed_row, read_published
from stress_strength.replication.datasets import read_dams
from stress_strength.replication.kizilaslan.examples import load_example
from stress_strength.replication.kizilaslan.findings import intervals, optimiser, theta
from stress_strength.replication.kizilaslan.recorded import read_recorded
from stress_strength.replication.kizilaslan.replay import Replay


def write(
    *,
    mps_theta: Path,
    kept_draws: Path,
    printed: list[Path],
    seed: int,
    resamples: int,
    share_resamples: int,
    dams: Path | None = None,
    **outputs: list[Path],
) -> None:
    example, published = load_example(dams), read_published(printed)
    replay = Replay(example.sample, read_recorded(example.name, mps_theta, kept_draws))
    stream = Stream(seed, f"kizilaslan findings {example.name}")
    printed_mps = printed_row(published, f"{example.name}_estimates", "mps")
    tables = {
        "k1_one_step": theta.one_step(replay),
        "k2_weights": theta.weights(replay),
        "k2_row_order": theta.row_order(replay, stream.child("rows")),
        "k3_spacings": theta.spacings(replay, printed_mps, stream.child("stresses")),
        "k3_optima": theta.optima(replay, printed_mps),
        "k4_covariances": intervals.covariances(replay, resamples),
        "ridge": optimiser.ridge(replay, published, example.name),
    }
    if dams is not None:
        record = read_dams(dams)
        tables |= {
            "k5_replaced_draws": optimiser.replaced_draws(replay),
            "k5_shortfall": optimiser.shortfall(replay, published, example.name),
            "k6_serial_correlation": intervals.serial_correlation(record),
            "k6_share": intervals.share_fuller(record, share_resamples, stream),
        }
    for name, table in tables.items():
        replace(table, caption=f"{table.caption}: {example.title}").write(outputs[name])
