"""Where to start the fit of a margin of which only the formulas are known.

Values with each dimension that a parameter might have are tried first. The best few are then moved
until the CDF passes through some of the sample's order statistics. The likelihood serves only to
choose among the results: far from the data, a plain formula for the density rounds to nonsense
that can look like a very good fit.
"""

from typing import Any, NamedTuple

import numpy as np

from stress_strength.errors import InputError
from stress_strength.numerics.arrays import Array, in_blocks, row_dot
from stress_strength.numerics.differences import jacobian
from stress_strength.numerics.linear import apply, gram
from stress_strength.numerics.newton import Derivatives, minimise

_LEVELS = np.array([0, 0.03, 0.1, 0.3, 0.5, 0.7, 0.9, 0.97, 1])
_MOST_GUESSES, _KEPT = 4096, 6
# A weak pull back to the guess keeps a start off the plateau where a family nears a limit.
_PULL = 0.03


class Sizes(NamedTuple):
    """Numbers that a parameter might be near, by dimension. Each has a value for each sample."""

    numbers: list[Array]
    scales: list[Array]
    locations: list[Array]
    others: list[Array]

    @classmethod
    def of(cls, x: Array) -> "Sizes":
        """Those of each row of the sorted values `x`."""
        low, middle, high, sd = x[:, 0], x[:, x.shape[1] // 2], x[:, -1], x.std(axis=1)
        size = np.abs(middle)
        return cls(
            [np.full(len(x), number) for number in (1.0, 0.4, 3.0, 12.0, 0.0, -0.4)],
            [sd / 5, sd, size, high - low + sd, high + sd / 4],
            [middle, low - sd / 4, low - 2 * sd, 0.9 * low],
            [1 / size, 1 / sd, sd**2, size**2, size**-2, np.log(size), sd / size, size / sd],
        )


def match_quantiles(family: Any, t: Array) -> Array:
    """Search coordinates at which `family` is close to each row of the coordinates `t`."""
    if not family.parameters:
        return np.empty((len(t), 0))
    with np.errstate(all="ignore"):
        stated = _stated(family, t)
        if not np.isnan(stated).any():
            point = family.unchecked(*stated.T[:, :, None]).to_search()
            return np.clip(point, *family.search_bounds())
        return in_blocks(lambda s: (_search(family, t[s], stated[s]),), len(t), 250)[0]


def measured_scales(family: Any, point: Array, t: Array) -> Array:
    """The move in each search coordinate that changes log H at the sample by about 1."""
    points, (lower, upper) = _order_statistics(t)[0], family.search_bounds()
    longest = np.minimum(family.longest_steps(t), upper - lower)
    scales = np.array(np.broadcast_to(longest, point.shape))
    with np.errstate(all="ignore"):
        here = family.from_search(point).log_cumulative_hazard_at(points)
        for column, axis in enumerate(np.eye(point.shape[1])):
            # A trial step that proves far too long gives a shorter one to try.
            for _ in range(8):
                step = 1e-3 * scales * axis
                there = family.from_search(
                    np.where(point + step > upper, point - step, point + step)
                )
                change = np.abs(there.log_cumulative_hazard_at(points) - here)
                change = np.where(np.isfinite(here), np.fmin(change, 10.0), 0.0)
                excess = 1e3 * np.sqrt((change**2).mean(axis=1))
                scales[:, column] /= np.maximum(excess, 1.0)
                if (excess < 100).all():
                    break
    return scales


def _stated(family: Any, t: Array) -> Array:
    """The family's own starting values for each sample, with NaN for those that it leaves out."""
    names = list(family.parameters)
    stated = np.full((len(t), len(names)), np.nan)
    for row, sample in zip(stated, t, strict=True):
        for name, value in family.starting_values(family.value(sample)).items():
            if name not in names:
                raise InputError(
                    f"starting_values of {family.name} gives {name!r}, which is not among its "
                    f"parameters: {', '.join(names)}"
                )
            # A rough estimator may leave the range on an odd sample. The search then takes over.
            row[names.index(name)] = value if family.parameters[name].contains(value) else np.nan
    return stated


def _order_statistics(t: Array) -> tuple[Array, Array]:
    """A few of them, from the least to the greatest, and log H at their plotting positions."""
    n = t.shape[1]
    ranks = np.unique(np.round(_LEVELS * (n - 1)).astype(int))
    return np.sort(t, axis=1)[:, ranks], np.log(-np.log1p(-(ranks + 0.7) / (n + 0.4)))


def _guesses(family: Any, t: Array, stated: Array) -> Array:
    """Combinations of values for the parameters, as search coordinates (rows, guesses, p)."""
    options = []
    offered = family._guesses(Sizes.of(family.value(np.sort(t, axis=1))))
    for (name, valid), values, own in zip(
        family.parameters.items(), offered, stated.T, strict=True
    ):
        low, high = family.search_range(name)
        # Two values that are valid whatever the range stand in for those that are not.
        usual = np.clip(valid.from_search(np.array([0.3, 1.0])), low, high)
        if np.isfinite(high - low):
            usual = low + (high - low) * np.array([0.3, 0.7])
        elif np.isfinite(high):
            usual = high - np.array([0.3, 3.0])
        table = np.column_stack(values)
        spare = np.resize(usual, table.shape[1])
        table = np.where(valid.contains(table) & (table >= low) & (table <= high), table, spare)
        options.append(np.where(np.isnan(own[:, None]), table, own[:, None]))
    counts = [table.shape[1] for table in options]
    if np.prod(counts, dtype=float) <= _MOST_GUESSES:
        picks = np.indices(counts).reshape(len(counts), -1)
    else:
        picks = np.random.default_rng(0).integers(counts, size=(_MOST_GUESSES, len(counts))).T
    columns = (table[:, pick].reshape(-1, 1) for table, pick in zip(options, picks, strict=True))
    return family.unchecked(*columns).to_search().reshape(len(t), -1, len(counts))


def _search(family: Any, t: Array, stated: Array) -> Array:
    (points, target), bounds = _order_statistics(t), family.search_bounds()
    samples = np.arange(len(t))

    def misfit(point: Array, owner: Array) -> Array:
        """asinh keeps one far point from outweighing the rest."""
        return np.arcsinh(
            family.from_search(point).log_cumulative_hazard_at(points[owner]) - target
        )

    guesses = np.clip(_guesses(family, t, stated), *bounds)
    size = guesses.shape[2]
    gaps = misfit(guesses.reshape(-1, size), np.repeat(samples, guesses.shape[1]))
    # A guess under which some point is impossible comes last, by the number of such points.
    distance = np.fmin(gaps**2, 1e6).sum(axis=1).reshape(len(t), -1)
    owner = np.repeat(samples, _KEPT)
    first = guesses[owner, _best_distinct(distance).ravel()]
    scales, longest = measured_scales(family, first, points[owner]), family.longest_steps(t)[owner]

    def gauss_newton(point: Array, rows: Array) -> Derivatives:
        def residuals(trial: Array) -> Array:
            pull = _PULL * np.arcsinh((trial - first[rows]) / longest[rows])
            return np.hstack([misfit(trial, owner[rows]), pull])

        here = residuals(point)
        slopes = jacobian(residuals, point, scales[rows], bounds).swapaxes(1, 2)
        return row_dot(here, here) / 2, apply(slopes, here), gram(slopes, np.ones_like(here))

    found = minimise(gauss_newton, first, bounds, scales, len(target), 1e-4)
    fits = [
        family.from_search(point).log_density_at(t).sum(axis=1)
        for point in found.point.reshape(len(t), _KEPT, size).swapaxes(0, 1)
    ]
    # Only the closest matches compete by their likelihood.
    distance = found.value.reshape(len(t), _KEPT)
    close = distance <= 2 * distance.min(axis=1, keepdims=True) + 0.5
    merit = np.where(close, np.nan_to_num(np.transpose(fits), nan=-1e300, neginf=-1e300), -np.inf)
    return found.point[samples * _KEPT + merit.argmax(axis=1)]


def _best_distinct(distance: Array) -> Array:
    """The positions of each row's smallest values, with repeats of a value put last."""
    order = np.argsort(distance, axis=1, kind="stable")
    repeats = np.diff(np.take_along_axis(distance, order, axis=1), axis=1, prepend=-1.0) == 0
    order = np.take_along_axis(order, np.argsort(repeats, axis=1, kind="stable"), axis=1)
    return order[:, np.arange(_KEPT) % order.shape[1]]
