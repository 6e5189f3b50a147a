"""K5 and the flat ridge: where the printed numbers show the R package's optimiser."""

from collections.abc import Iterator
from math import inf
from typing import Any

import numpy as np

from stress_strength.errors import FitError
from stress_strength.inference.estimators.margins import CRITERIA, fit_margins
from stress_strength.margins import Margin, ModifiedWeibull
from stress_strength.models.likelihood import Likelihood
from stress_strength.models.sample import complete_sample
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.chain_rule import BY_ROW, Totals
from stress_strength.numerics.newton import best_of
from stress_strength.replication.audit.published import Published, printed_row
from stress_strength.replication.kizilaslan.estimators import MODEL, AsPrinted
from stress_strength.replication.kizilaslan.examples import COLUMNS, DIGITS, METHODS
from stress_strength.replication.kizilaslan.r_stream import UNDERFLOW_VALUE
from stress_strength.replication.kizilaslan.recorded import DRAWS
from stress_strength.replication.kizilaslan.replay import LEVEL, Replay
from stress_strength.report.tables import Table

_ONE_MARGIN = MODEL.only("strength")
_MARGINS = {"strength": COLUMNS[:3], "stress": COLUMNS[3:6]}
# A percentile of ten draws lies this share of the way from the outermost draw to the next.
_INWARD = (DRAWS - 1) * (1 - LEVEL) / 2
# An estimate counts as beyond a printed bound only if it is further than noise and rounding.
_RELATIVE_NOISE, _ROUNDING = 2e-3, 10.0**-DIGITS


def ridge(replay: Replay, published: Published, example: str) -> Table:
    rows = []
    for method in METHODS:
        printed = printed_row(published, f"{example}_estimates", method)
        fitted = MODEL.at(replay.points[method]).margins.values()
        for (margin, names), ours, logs in zip(
            _MARGINS.items(), fitted, replay.sample.arrays, strict=False
        ):
            theirs = ModifiedWeibull(*(printed[name] for name in names))
            at_ours, at_printed = (_criterion(method, each, logs) for each in (ours, theirs))
            gaps = np.ravel(ours.values) - np.array(theirs.values)
            rows.append(
                {"method": method, "margin": margin, "largest_gap": np.abs(gaps).max()}
                | {"criterion": at_ours, "criterion_at_printed": at_printed}
                | {"excess": at_printed - at_ours}
            )
    return Table.of(
        rows,
        caption="Each margin's criterion at the replay's estimates and at the printed ones",
        note="Lower is better: −log L, the sum of squares (its weights divided by 4(n + 2)), and "
        "−Σ log spacing. The gap is the largest difference in a, b or λ. The excess includes what "
        "rounding to five decimals costs.",
        digits={"largest_gap": DIGITS, "criterion": 7, "criterion_at_printed": 7, "excess": 7},
    )


def _criterion(method: str, margin: Margin, logs: Array) -> float:
    coordinates = _ONE_MARGIN.parts["strength"]
    point, rows = coordinates.point(margin), np.arange(1)
    if method == "mle":
        return -Likelihood(_ONE_MARGIN, complete_sample(strength=logs)).of_the_values(point).item()
    criterion = CRITERIA[method](coordinates, np.arange(3), logs)
    return criterion.add_to(Totals(3, (1,), BY_ROW), point, rows, np.ones_like(point)).item()


def replaced_draws(replay: Replay) -> Table:
    rows = []
    for method in METHODS:
        kept, stress = (
            replay.recorded.kept(method),
            MODEL.at(replay.points[method]).margins["stress"],
        )
        samples = replay.resamples(method, range(1, kept[-1] + 1))
        underflows = (np.hstack(samples.arrays) <= np.log(UNDERFLOW_VALUE)).any(axis=1)
        fitted = AsPrinted(method).fit(samples).converged
        lower, upper = replay.bootstrap_bounds(method)[:, -1]
        first_lower, first_upper = replay.bootstrap_bounds(method, range(1, DRAWS + 1))[:, -1]
        rows.append(
            {"method": method, "drawn": kept[-1], "replaced": kept[-1] - DRAWS}
            | {"failed_here": np.count_nonzero(~fitted), "underflowing": underflows.sum()}
            | {"underflowing_kept": underflows[np.subtract(kept, 1)].sum()}
            | {"b2": stress.b.item(), "mass_at_zero": stress.cdf(UNDERFLOW_VALUE).item()}
            | {"lower": lower, "upper": upper}
            | {"lower_first_ten": first_lower, "upper_first_ten": first_upper}
        )
    return Table.of(
        rows,
        caption="Replaced draws, and the interval for R from the kept ones and the first ten",
        note="The counts of drawn and replaced come from data/recorded/kept_draws.csv. A draw "
        f"underflows if it has a value below {UNDERFLOW_VALUE:g}; the mass at zero is the fitted "
        "stress's probability of one.",
        digits=DIGITS,
    )


def shortfall(replay: Replay, published: Published, example: str) -> Table:
    """The R package's draws are not printed, but its percentiles say where they must have lain."""
    rows = []
    for method in METHODS:
        item, numbers = f"{example}_bootstrap_{method}", replay.recorded.kept(method)
        lower, upper = (printed_row(published, item, row) for row in ("lower", "upper"))
        samples = replay.resamples(method, numbers)
        for names, logs in zip(_MARGINS.values(), samples.arrays, strict=True):
            draws = _Draws(method, logs, numbers)
            for position, name in enumerate(names):
                found = draws.contradictions(position, lower[name], upper[name])
                rows += [{"method": method, "parameter": name} | row for row in found]
    return Table.of(
        rows or [{"method": "none"}],
        caption="Printed bootstrap bounds that no set of minima can give",
        note="Ten draws with the printed percentiles need some draw at or beyond each of them, and "
        "allow no draw far beyond. Where the minima break such a limit, the draw is fitted again "
        "within it; for “some draw”, the one that loses least is shown. If the replayed resamples "
        "are the R package's, one of its fits stayed above its minimum by at least the excess.",
        digits={"limit": DIGITS, "estimate": DIGITS}
        | dict.fromkeys(["criterion", "criterion_within", "excess"], 6),
    )


class _Draws:
    """One margin's fits to the kept resamples."""

    def __init__(self, method: str, logs: Array, numbers: list[int]) -> None:
        self.method, self.sample, self.numbers = method, complete_sample(strength=logs), numbers
        self.found = fit_margins(_ONE_MARGIN, self.sample, method)
        self.joint = _ONE_MARGIN.at(self.found.point)
        self.fitted = self.joint.margins["strength"]

    def contradictions(self, position: int, lower: float, upper: float) -> Iterator[dict[str, Any]]:
        # The second outermost draw lies between the percentiles, which limits the outermost.
        room = _INWARD / (1 - _INWARD) * (upper - lower)
        values = self.fitted.values[position][:, 0]
        for who, side, limit in (
            ("some", "≤", lower),
            ("some", "≥", upper),
            ("every", "≥", lower - room),
            ("every", "≤", upper + room),
        ):
            beyond = values - limit if side == "≤" else limit - values
            breaks = beyond > _RELATIVE_NOISE * abs(limit) + _ROUNDING
            if not (breaks.all() if who == "some" else breaks.any()):
                continue
            within = self._minimum_within(position, (0, limit) if side == "≤" else (limit, inf))
            excess = within - self.found.value
            for row in [excess.argmin()] if who == "some" else np.flatnonzero(breaks):
                yield (
                    {"needs": f"{who} draw {side}", "limit": limit, "draw": self.numbers[row]}
                    | {"estimate": values[row], "criterion": self.found.value[row]}
                    | {"criterion_within": within[row], "excess": excess[row]}
                )

    def _minimum_within(self, position: int, ends: tuple[float, float]) -> Array:
        name = _ONE_MARGIN.names[position]
        limited = _ONE_MARGIN.constrained({name: ends}, {})
        nearby = np.clip(limited.point(self.joint), *limited.bounds)
        found = best_of(
            *(fit_margins(limited, self.sample, self.method, s) for s in (nearby, None))
        )
        if not found.converged.all():
            raise FitError(f"a draw has no {self.method} fit with {name} in {ends}")
        return found.value
