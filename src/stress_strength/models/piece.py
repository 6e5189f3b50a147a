"""Observations that were all seen in one way, and the derivatives of their terms."""

from collections.abc import Iterator, Mapping
from functools import cache
from itertools import combinations_with_replacement, product
from operator import itemgetter
from typing import Any

import numpy as np
from scipy.special import expit

from stress_strength.copulas import Copula
from stress_strength.models import terms
from stress_strength.models.margin_locals import ETA, LOG_DENSITY, margin_at
from stress_strength.models.model import COPULA, Model, narrowing_by
from stress_strength.models.sample import MINIMUM, Block
from stress_strength.numerics.arrays import BLOCK_ELEMENTS, Array, spans
from stress_strength.numerics.chain_rule import Local, Totals
from stress_strength.numerics.differences import STEP, local_derivatives
from stress_strength.numerics.logspace import log_cdf_of
from stress_strength.numerics.newton import Derivatives

# The ways in which one variable is seen, each as the ends (0 lower, 1 upper) that say something.
EXACT, ABOVE, BELOW, BETWEEN, UNSEEN = "exact", "above", "below", "between", "unseen"
_ENDS = {EXACT: (0,), BETWEEN: (0, 1), ABOVE: (0,), BELOW: (1,), UNSEEN: ()}
# NumPy sums in runs of this length at most, so whole runs of zeros change no digit of a sum.
_PADDED_TO = 16


class Piece:
    """A sample with fewer such observations than others of its batch is padded with weight 0.

    A weight may be negative, which divides the likelihood by that observation's probability.
    """

    # Whether the curvatures need only steer a search: see `local_derivatives`.
    rough = False

    def __init__(self, model: Model, block: Block, ways: Mapping[str, str], unit: Array) -> None:
        self.model, self.weight, self.unit = model, block.weights, unit
        self.is_empty: Any = ~self.weight.any(axis=1)
        table = terms.TERMS_OF_A_MINIMUM if MINIMUM in ways else terms.TERMS
        self.terms = table[tuple(way == EXACT for way in ways.values())]
        self.factors = [term.log_factor for term in self.terms if term.log_factor]
        variables = (
            dict.fromkeys(model.joined, MINIMUM) if MINIMUM in ways else {n: n for n in ways}
        )
        self.ways = [ways[variable] for variable in variables.values()]
        self.has_copula = len(variables) == 2
        self.on_survival = model.on_survival or not self.has_copula
        self.margins = [
            [
                margin_at(model.parts[name], model.columns[name], block.values[variable].ends[end])
                for end in _ENDS[ways[variable]]
            ]
            for name, variable in variables.items()
        ]

    def arguments(self, point: Array, rows: Array) -> list[Array]:
        """log u at each end that says something, margin after margin."""
        return [self._log_u(at.value(ETA, point, rows)) for own in self.margins for at in own]

    def _log_u(self, eta: Array) -> Array:
        return -np.exp(eta) if self.on_survival else log_cdf_of(eta)

    def log_factors(self, copula: Copula, arguments: list[Array]) -> list[Array]:
        remaining, seen = iter(arguments), list[Any]()
        for way in self.ways:
            ends = {end: next(remaining) for end in _ENDS[way]}
            low, high = (1, 0) if self.on_survival else (0, 1)
            seen.append(ends[0] if way == EXACT else terms.Span(ends.get(low), ends.get(high, 0.0)))
        return [factor(copula, *seen) for factor in self.factors]

    def log_probabilities(self, point: Array, rows: Array) -> Array:
        logs = [0.0] * len(self.terms)
        if self.factors:
            copula = self.model.parts[COPULA].member(point[:, self.model.columns[COPULA]])
            logs = self.log_factors(copula, self.arguments(point, rows))  # type: ignore[assignment]
        return _log_sum(
            [
                sum((self.margins[m][0].value(LOG_DENSITY, point, rows) for m in t.densities), log)
                for t, log in zip(self.terms, logs, strict=True)
            ]
        )

    def derivatives(
        self, point: Array, rows: Array, scales: Array, kept: str
    ) -> tuple[Array, Totals]:
        """Each observation's log probability, and the weighted sums of its derivatives."""
        weight, densities, local = self.weight[rows], {}, list[Local]()
        for position, (way, margins) in enumerate(zip(self.ways, self.margins, strict=True)):
            methods = [ETA] if self.factors else []
            if way == EXACT:
                methods.append(LOG_DENSITY)
            found = [at.locals(methods, point, rows, scales) for at in margins]
            if way == EXACT:
                densities[position] = found[0].pop()
            own = [each[0] for each in found if each]
            # In a narrow interval the ends must move together, so its width is the second variable.
            local += [own[0], own[1].less(own[0])] if way == BETWEEN else own
        totals = Totals(point.shape[1], weight.shape, kept)
        logs: list[Any] = [sum(densities[m].value for m in term.densities) for term in self.terms]
        value, shares = logs[-1], [weight]
        if local:
            values, slopes, curvatures = self._factor_derivatives(local, point, logs)
            value = value + values[0]
            for variable, slope in zip(local, slopes[:, 0], strict=True):
                totals.add_first(variable, weight * slope)
            for a, b in combinations_with_replacement(range(len(local)), 2):
                totals.add_second(local[a], local[b], weight * curvatures[a, b, 0])
            if len(logs) == 2:
                # The log ratio of the two densities is a further variable. The sum's slope in it is
                # the first term's share p, whose own slope in its log odds is p(1 − p).
                shares = [weight * expit(values[1]), weight * expit(-values[1])]
                ratio = totals.combined(densities.values(), (1.0, -1.0))
                odds = totals.combined([ratio, *local], (0.5, *slopes[:, 1]))
                totals.add_second(ratio, odds, shares[0] * expit(-values[1]))
        for term, share in zip(self.terms, shares, strict=True):
            for position in term.densities:
                totals.add_first(densities[position], share)
        return value, totals

    def _factor_derivatives(self, local: list[Local], point: Array, logs: list[Any]) -> Derivatives:
        """Of the log probability less the last term's densities, and of two terms' log odds.

        They are in the margins' η and in the copula's coordinates, which it appends to `local`.
        """
        if self.ways == [ABOVE]:  # log S = −exp η, which is also each of its derivatives.
            log_survival = -np.exp(local[0].value)[None]
            return log_survival, log_survival[None], log_survival[None, None]
        coordinates, count = self.model.parts[COPULA], len(local)
        columns = self.model.columns[COPULA][: None if self.has_copula else 0]
        step = _conditional_step(coordinates.family) if len(self.terms[0].densities) == 1 else STEP
        copula = coordinates.member(point[:, self.model.columns[COPULA]])
        steps: list[Any] = [step * (narrowing_by(copula) if self.has_copula else 1.0)] * count
        is_width = [way == BETWEEN and end == 1 for way in self.ways for end in _ENDS[way]]
        for i in np.flatnonzero(is_width):
            steps[i] = steps[i] * np.minimum(local[i].value, 1.0)
        local += [Local(point[:, [c]], c[None], np.ones((1, 1, 1))) for c in columns]

        def evaluate(moved: list[Array], copies: int) -> Array:
            etas = [moved[i - 1] + moved[i] if w else moved[i] for i, w in enumerate(is_width)]
            member = coordinates.member(np.hstack(moved[count:])) if len(columns) else copula
            first, *second = self.log_factors(member, list(map(self._log_u, etas)))
            if not second:
                return first[None]
            # Under strong dependence each term has a kink that their sum has not.
            first = first + np.tile(logs[0] - logs[1], (copies, 1))
            return np.stack([_log_sum([first, *second]), (first - second[0]).clip(-700, 700)])

        steps += [step] * len(columns)
        bounds = [None] * count + list(coordinates.bounds.T[: len(columns)])
        values = [variable.value for variable in local]
        return local_derivatives(evaluate, values, steps, bounds, self.weight.shape[1], self.rough)


@cache
def _conditional_step(family: Any) -> float:
    """A user's ∂C/∂u is itself a difference, whose rounding errors a short step would magnify.

    Second differences over a tiny step show those errors; their fourth root balances truncation.
    """
    log_u = np.log([[0.2], [0.5], [0.8]]) + 1e-8 * np.arange(8)
    logs = family.from_tau(0.3).log_conditional_at(log_u, np.log(0.4))
    return float(np.clip(np.diff(logs, 2).std() ** 0.25, STEP, 10 * STEP))


def _log_sum(logs: list[Any]) -> Array:
    if len(logs) == 1:
        return logs[0]
    return np.maximum(*logs) + np.log1p(np.exp(-np.abs(logs[0] - logs[1])))


def pieces_of(model: Model, block: Block) -> Iterator[Piece]:
    """A block's observations by the way in which they were seen, in lengths that fit the cache."""
    found = [_ways_of(*values[:2]) for values in block.values.values()]
    counted = block.weights > 0
    for ways in product(*found):
        chosen = counted.copy()
        for masks, way in zip(found, ways, strict=True):
            chosen &= masks[way]
        if not chosen.any() or set(ways) == {UNSEEN}:
            continue
        if block.weight is not None or any(len(masks) > 1 for masks in found):
            own, unit = _gathered(block, chosen)
        else:
            own, unit = block, np.broadcast_to(block.unit, chosen.shape)
        whole = Block(own.values, unit[0], own.weights)
        for span in spans(unit.shape[1], BLOCK_ELEMENTS):
            part = whole.map(itemgetter((slice(None), span)))
            yield Piece(model, part, dict(zip(block.values, ways, strict=True)), unit[:, span])


def _ways_of(lower: Array, upper: Array | None) -> dict[str, Any]:
    if upper is None:
        return {EXACT: True}
    exact, closed = lower == upper, (lower > -np.inf, upper < np.inf)
    return {EXACT: exact} | {
        way: ~exact & (closed[0] == (0 in ends)) & (closed[1] == (1 in ends))
        for way, ends in _ENDS.items()
        if way != EXACT
    }


def _gathered(block: Block, chosen: Array) -> tuple[Block, Array]:
    """Each row's chosen observations, padded with weightless copies of its first."""
    counts = chosen.sum(axis=1, keepdims=True)
    position = np.arange(counts.max() + -counts.max() % _PADDED_TO)
    real = position < counts
    rows = np.arange(len(chosen))[:, None]
    order = np.argsort(~chosen, axis=1, kind="stable")[rows, position * real]
    own = Block(block.values, order[0], block.weights).map(lambda a: a[rows, order])
    return Block(own.values, order[0], own.weights * real), block.unit[order]
