"""The log likelihood of any sample under any model: the weighted sum of its observations' terms.

For minima z and stresses t it is Σ log(f₁ ∂C/∂u + f₂ ∂C/∂v)(z) + Σ log f₃(t), with u = S₁(z) and
v = S₂(z). Weibull margins and Clayton's copula make that Cai et al.'s equation 15. For pairs it is
Σ log f(x) + Σ log g(y) + Σ log c(F(x), G(y)), the vignette's ℓ₁ + ℓ₂ + ℓ₃.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from stress_strength.copulas import Copula
from stress_strength.models.model import Model
from stress_strength.models.piece import Piece, pieces_of
from stress_strength.models.sample import MINIMUM, Block, Sample
from stress_strength.numerics.arrays import Array, in_blocks, row_dot
from stress_strength.numerics.chain_rule import BY_OBSERVATION, BY_ROW
from stress_strength.numerics.newton import Derivatives


def on_coordinates(model: Model, sample: Sample) -> Sample:
    """With each variable as its margin's coordinate, which is log x for a positive margin."""

    def positive(variable: str) -> bool:
        return model.parts[model.joined[0] if variable == MINIMUM else variable].family.positive

    def converted(block: Block) -> Block:
        values = {name: each.on_scale(positive(name)) for name, each in block.values.items()}
        entry = block.entry and block.entry.on_scale(positive(next(iter(values))))
        return replace(block, values=values, entry=entry)

    return replace(sample, blocks=tuple(map(converted, sample.blocks)))


def _pieces(model: Model, block: Block) -> Iterator[Piece]:
    """Left truncation divides a term by S(entry): a right-censored term with the opposite sign."""
    yield from pieces_of(model, replace(block, entry=None))
    if block.entry is not None:
        above = block.entry._replace(upper=np.full(block.entry.lower.shape, np.inf))
        entries = Block(dict.fromkeys(block.values, above), block.unit, block.weight)
        for piece in pieces_of(model, entries):
            piece.weight = -piece.weight
            yield piece


class Likelihood:
    """That of the coordinates. `rows` says which sample of the batch each point belongs to."""

    def __init__(self, model: Model, sample: Sample) -> None:
        self.model, self.sample = model, on_coordinates(model, sample)
        self.pieces = [piece for block in self.sample.blocks for piece in _pieces(model, block)]

    def value(self, point: Array, rows: Array | None = None) -> Array:
        own = np.arange(len(point)) % len(self.sample) if rows is None else rows

        def block(span: slice) -> tuple[Array]:
            at = point[span], own[span]
            return (np.sum([_sum(p, p.log_probabilities(*at), at[1]) for p in self.pieces], 0),)

        return in_blocks(block, len(point), self.sample.width)[0]

    def of_the_values(self, point: Array) -> Array:
        """log L on the data's own scale: a density of log x is x times that of x."""
        total = self.value(point)
        for block in self.sample.blocks:
            for values in block.values.values():
                exact = np.equal(*values.ends) & values.logarithmic
                total -= row_dot(block.weights, np.where(exact, values.lower, 0.0))
        return total

    def derivatives(self, point: Array, rows: Array, scales: Array) -> Derivatives:
        """The value, the gradient and the Hessian. `scales` set the steps of any differences."""
        size = point.shape[1]
        value, gradient = np.zeros(len(rows)), np.zeros((size, len(rows)))
        hessian = np.zeros((size, size, len(rows)))
        for piece in self.pieces:
            logs, totals = piece.derivatives(point, rows, scales, BY_ROW)
            value += _sum(piece, logs, rows)
            gradient += np.where(piece.is_empty[rows], 0.0, totals.gradient)
            hessian += np.where(piece.is_empty[rows], 0.0, totals.hessian)
        return value, gradient.T, hessian.T

    def by_observation(self, point: Array, rows: Array, scales: Array) -> Iterator[Derivatives]:
        """Piece by piece: the units (rows, n), scores (p, rows, n) and Hessians (p, p, rows, n)."""
        for piece in self.pieces:
            totals = piece.derivatives(point, rows, scales, BY_OBSERVATION)[1]
            for array in totals.gradient, totals.hessian:
                array[..., piece.is_empty[rows], :] = 0.0
            yield piece.unit[rows], totals.gradient, totals.hessian

    def given_margins(self, point: Array) -> Callable[[Copula, Array], Array]:
        """Minus the part that depends on the copula, as a function of a copula and the rows."""
        rows, pieces = np.arange(len(point)), [piece for piece in self.pieces if piece.has_copula]
        held = [
            in_blocks(lambda s, p=p: tuple(p.arguments(point[s], rows[s])), *p.weight.shape)  # type: ignore[misc]
            for p in pieces
        ]

        def criterion(copula: Copula, rows: Array) -> Array:
            total = np.zeros(len(rows))
            for piece, arguments in zip(pieces, held, strict=True):
                [logs] = piece.log_factors(copula, [each[rows] for each in arguments])
                total -= _sum(piece, logs, rows)
            return total

        return criterion


def _sum(piece: Piece, logs: Array, rows: Array) -> Array:
    return np.where(piece.is_empty[rows], 0.0, row_dot(piece.weight[rows], logs))
