"""Time the package beside a plain baseline, on one core. docs/performance.md explains the figures.

Exits with 1 if speed has cost accuracy. A slow machine is never a failure.
"""

import os

# Before NumPy loads, for this process and the commands that it starts.
os.environ |= dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")

import argparse
import sys
import warnings
from pathlib import Path
from tempfile import TemporaryDirectory

import censored
import commands
import draws
import posterior
import progressive

from stress_strength import FitWarning
from stress_strength.numerics.parallel import usable_cores
from stress_strength.numerics.quadrature import QUICK

_RELIABILITY_GAP = 1e-6
# At the limit of negative dependence R's integrand has a kink, and a draw's quadrature is then only
# as accurate as its own tolerance.
_GAP_WITH_A_KINK = QUICK


def against_the_baseline(size: float) -> bool:
    print("A bootstrap draw, against a loop over SciPy's minimize and quad")
    accurate = True
    for work in draws.PAIR, *draws.MINIMA:
        race = draws.race(work, int(100 * size), int(2000 * size))
        kinked = work in draws.MINIMA and draws.MINIMA[work][0].tau_range()[0] < 0
        gap = _GAP_WITH_A_KINK if kinked else _RELIABILITY_GAP
        sound = race.criterion_gain >= 0 and race.reliability_gap <= gap and not race.failures
        accurate &= sound
        print(
            f"  {work:28}{race.baseline / race.product:4.0f} times as fast "
            f"({race.product * 1e3:.3f} ms against {race.baseline * 1e3:.1f} ms); "
            f"mean log L {race.criterion_gain:+.2g}, R within {race.reliability_gap:.0e}, "
            f"{race.failures} failed: {'accurate' if sound else 'NOT ACCURATE'}"
        )
    return accurate


def against_scipys_censored_fit() -> bool:
    race = censored.race()
    print(f"A censored Weibull fit of 100 values, against SciPy's {race.scipy * 1e3:.1f} ms")
    for work, seconds in ("with standard errors", race.single), ("a bootstrap draw", race.draw):
        print(f"  {work:28}{race.scipy / seconds:5.0f} times as fast ({seconds * 1e3:.3f} ms)")
    accurate = race.least_gain > -1e-9
    print(f"  least gain in log L {race.least_gain:+.0e}: {'' if accurate else 'NOT '}accurate")
    return accurate


def against_a_scipy_study(size: float) -> bool:
    race = progressive.race(int(100 * size), int(2000 * size))
    accurate = race.largest_gap < 1e-3
    print("A study's replication: two progressively censored samples, R and its interval")
    print(
        f"  {race.baseline / race.product:4.0f} times as fast as a SciPy loop "
        f"({race.product * 1e3:.3f} ms against {race.baseline * 1e3:.1f} ms); R and its bounds "
        f"within {race.largest_gap:.0e}: {'accurate' if accurate else 'NOT ACCURATE'}"
    )
    return accurate


def against_emcee(size: float) -> bool:
    print("A posterior: effective draws of R a second, against emcee on a vectorised likelihood")
    accurate = True
    with warnings.catch_warnings(action="ignore", category=FitWarning):
        for work, problem in {
            "100 pairs": posterior.pair(),
            "minima of 6 systems": posterior.minima(6),
            "minima of 50 systems": posterior.minima(50),
        }.items():
            race = posterior.race(problem, int(5000 * size), max(int(10 * size), 1))
            accurate &= (sound := abs(race.gap) < 4)
            print(
                f"  {work:28}{race.product / race.baseline:4.0f} times as fast "
                f"({race.product:,.0f} against {race.baseline:,.0f}; {race.seconds:.2f} s each); "
                f"R's means are {abs(race.gap):.1f} errors apart: {'' if sound else 'NOT '}accurate"
            )
    return accurate


def all_methods(folder: Path) -> None:
    file, columns = commands.dams_file(folder), ["--strength", "terkos", "--stress", "omerli"]
    source = "the dams"
    if file is None:
        file, columns = commands.simulated_file(folder, 95), []
        source = "95 simulated pairs, since the dam record is missing"
    print(f"pair --method all --bootstrap 1000 on {source}")
    for cores in sorted({1, usable_cores()}):
        options = "--method", "all", "--bootstrap", 1000, "--seed", 1, "--cores", cores
        cost = min(commands.cost("pair", file, *columns, *options) for _ in range(3))
        print(f"  {cores} core(s)  {cost.seconds:.1f} s  {cost.megabytes:.0f} MB")


def analyse(folder: Path, size: float) -> None:
    print("analyse, on normal pairs")
    for count in 100, int(10**5 * size):
        cost = commands.cost("analyse", commands.normal_file(folder, count))
        print(f"  {count:9,}  {cost.seconds:5.1f} s  {cost.megabytes:4.0f} MB")
    cost = commands.cost("analyse", commands.minima_file(folder, 30), "--s", 2)
    print(f"analyse, on the minima of 30 systems  {cost.seconds:.1f} s  {cost.megabytes:.0f} MB")


def growth(folder: Path, size: float) -> None:
    print("Peak memory as the resamples grow (95 pairs)")
    file = commands.simulated_file(folder, 95)
    counts = [int(count * size) for count in (10**4, 10**5)]
    costs = [commands.cost("pair", file, "--bootstrap", count, "--cores", 1) for count in counts]
    for count, cost in zip(counts, costs, strict=True):
        print(f"  {count:9,}  {cost.megabytes:4.0f} MB  ×{cost.megabytes / costs[0].megabytes:.2f}")

    print("Time and peak memory as the rows grow, and their ratio to the line above")
    counts = [int(count * size) for count in (10**4, 10**5, 10**6)]
    files = [commands.simulated_file(folder, count) for count in counts]
    life_tests = [censored.simulated_file(folder, count) for count in counts]
    for work, own_files, (command, *options) in (
        ("a pair by mle, with its interval", files, ["pair"]),
        ("a pair by lse, with the joint empirical CDF", files, ["pair", "--method=lse"]),
        ("a censored Weibull, with its intervals", life_tests, ["margin", "--margin=weibull"]),
    ):
        print(f"  {work}")
        costs = [commands.cost(command, file, *options) for file in own_files]
        for count, cost, above in zip(counts, costs, [costs[0], *costs], strict=False):
            print(
                f"  {count:9,}  {cost.seconds:5.1f} s  ×{cost.seconds / above.seconds:<4.1f}  "
                f"{cost.megabytes:4.0f} MB  ×{cost.megabytes / above.megabytes:.1f}"
            )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="use a tenth of the draws and rows")
    size = 0.1 if parser.parse_args().quick else 1.0
    accurate = against_the_baseline(size) & against_scipys_censored_fit()
    accurate &= against_a_scipy_study(size) & against_emcee(size)
    with TemporaryDirectory() as folder:
        all_methods(Path(folder))
        analyse(Path(folder), size)
        growth(Path(folder), size)
    return 0 if accurate else 1


if __name__ == "__main__":
    sys.exit(main())
