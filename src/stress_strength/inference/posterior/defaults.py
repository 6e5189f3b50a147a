"""The default priors, and the sampler's coordinates in which some of them are stated.

A location and a scale get the reference prior wherever exact values make its posterior proper.
Every other default is proper, wide, and stated relative to the data, so that the unit plays no
part. docs/bayes.md lists them.
"""

from collections.abc import Iterator, Mapping
from math import isfinite
from typing import Any, NamedTuple

import numpy as np

from stress_strength.errors import NoSoundForm
from stress_strength.inference.posterior.links import IDENTITY, LOG, Link, Linked, natural_links
from stress_strength.inference.posterior.moves import (
    ByTau,
    Move,
    Placed,
    PlacedByHazard,
    SharedSlope,
    Stepped,
    has_monotone_tau,
)
from stress_strength.inference.posterior.priors import Prior, spec_of
from stress_strength.inference.posterior.roles import Roles, middle_and_spread, roles_of
from stress_strength.margins import LogLogistic, Lognormal, Margin, ModifiedWeibull, Normal
from stress_strength.models.model import COPULA, Model
from stress_strength.models.sample import MINIMUM, Sample
from stress_strength.numerics.arrays import Array
from stress_strength.text.options import either

# The standard deviations of a logarithm, and of a margin's place in its own spreads.
_LOG_SD, _PLACE_SD = 3.0, 4.0
# Its coordinate is standard logistic, so it is uniform under a logit link.
_LOGISTIC = LogLogistic(1.0, 1.0)


class Scheme(NamedTuple):
    """A prior for each column, and the moves that fill the columns, in their order."""

    priors: list[Prior]
    moves: list[Move]


def links_of(model: Model) -> list[Link]:
    """The link of each column."""
    found: dict[int, Link] = {}
    for part, columns in model.columns.items():
        found |= dict(zip(columns, _chart(model, part).links.values(), strict=True))
    return [found[column] for column in sorted(found)]


def _chart(model: Model, part: str) -> Linked:
    chart = model.parts[part]
    assert isinstance(chart, Linked)
    return chart


def scheme_for(model: Model, sample: Sample, stated: Mapping[str, Margin], fit: Array) -> Scheme:
    """For one sample under a linked model. `fit` holds the links of its estimates."""
    links, labels = links_of(model), model.estimated
    priors = {
        column: Prior.stated(stated[label], links[column])
        for column, label in enumerate(labels)
        if label in stated
    }
    origins = np.where(np.isfinite(fit[0]), fit[0], 0.0)
    moves: dict[int, Move] = {c: Stepped(c, origins[c], 1.0) for c in range(len(labels))}
    margins = [_Margin(model, part, sample, fit, priors) for part in model.margins]
    for margin in margins:
        moves |= {move.column: move for move in margin.moves(origins)}
    for margin in margins:
        # The minima cannot tell their elements apart, so both are placed as the weaker one is.
        alike = [each for each in margins if each.variable == margin.variable]
        place = min(each.fitted_place(origins) for each in alike)
        priors = dict(margin.defaults(moves, place)) | priors
    copula = _chart(model, COPULA)
    for column, (name, link) in zip(model.columns[COPULA], copula.links.items(), strict=True):
        if column not in priors and has_monotone_tau(copula.family):
            moves[column] = move = ByTau(column, copula.family, link)
            text = "Kendall's tau is uniform from {:.3g} to {:.3g}".format(*sorted(move.taus))
            priors[column] = Prior(text, _LOGISTIC, None)
        elif column not in priors:
            priors[column] = _of_a_dependence(Link.of(copula.family.parameters[name]), link)
    if lacking := [label for column, label in enumerate(labels) if column not in priors]:
        how = either(
            command=f"--prior {lacking[0]}=gamma:shape=2,scale=1",
            python=f"prior={{{lacking[0]!r}: Gamma(shape=2, scale=1)}}",
        )
        raise NoSoundForm(
            f"there is no default prior for {', '.join(lacking)}, since a change of unit leads out "
            f"of the family, or its effect is not known. State one for each, as in {how}"
        )
    others = {move.other for move in moves.values() if isinstance(move, SharedSlope)}
    ordered = sorted(moves.values(), key=lambda move: isinstance(move, Placed))
    return Scheme(
        [priors[column] for column in sorted(priors)],
        [move for move in ordered if move.column not in others],
    )


def _of_a_dependence(whole: Link, link: Link) -> Prior:
    """For one of several parameters. It makes 1/δ uniform for BB1, and 1/df for Student's t."""
    ends = f"from {link.lower:g} to {link.upper:g}"
    if isfinite(whole.lower) == isfinite(whole.upper):
        return Prior(f"uniform {ends}", _LOGISTIC, link)
    end = whole.lower if isfinite(whole.lower) else whole.upper
    return Prior(f"d/(1 + d) is uniform, where d is the distance from {end:g}", _LOGISTIC, whole)


class _Margin:
    """One margin of the model, with what the data and its fit say of its position."""

    def __init__(
        self, model: Model, part: str, sample: Sample, fit: Array, stated: Mapping[int, Prior]
    ) -> None:
        self.chart, self.all_columns = _chart(model, part), model.columns[part]
        self.family, self.stated = self.chart.family, stated
        self.columns = dict(zip(self.chart.links, map(int, self.all_columns), strict=True))
        self.whole = natural_links(self.family, self.chart.by_scale)
        self.roles = roles_of(self.family, self.chart.by_scale) if self.columns else Roles()
        others = [c for name, own in model.columns.items() if name != part for c in own]
        self.is_free = {
            name: column not in others and self.chart.links[name] == self.whole[name]
            for name, column in self.columns.items()
        }
        self.variable = part if part in sample.variables else MINIMUM
        block = sample.block_of(self.variable)
        values, weights = block.values[self.variable].on_scale(self.family.positive), block.weights
        lower, upper = values.ends
        # The information lies where units failed, however many others outlasted the test.
        failed = (weights > 0) & (upper < np.inf)
        seen = failed if failed.any() else weights > 0
        order = np.argsort(values.typical[seen])
        half = np.searchsorted(np.cumsum(weights[seen][order]), weights[seen].sum() / 2)
        self.centre, self.size = float(values.typical[seen][order][half]), weights[seen].sum()
        is_direct = block.entry is None and self.variable == part
        self.exact = np.unique(lower[failed & (lower == upper)]).size if is_direct else 0
        self.fit = np.nan_to_num(fit, posinf=30, neginf=-30)
        spread = middle_and_spread(self.chart.member(self.fit[:, self.all_columns]))[1][0]
        self.spread = float(spread if 0 < spread < np.inf else values.typical.std() or 1.0)

    def _placing(self, origins: Array) -> Placed | None:
        if self.roles.place not in self.columns:
            return None
        column = self.columns[self.roles.place]
        kind = PlacedByHazard if self.roles.by_hazard else Placed
        direction = self.roles.direction
        return kind(column, origins[column], direction, self.centre, self.chart, self.all_columns)

    def fitted_place(self, origins: Array) -> float:
        if (move := self._placing(origins)) is None:
            return 0.0
        move.back(self.fit, y := np.zeros_like(self.fit))
        return float(np.nan_to_num(y[0, move.column], posinf=0, neginf=0))

    def moves(self, origins: Array) -> Iterator[Move]:
        for name, column in self.columns.items():
            is_location = name == self.roles.place and not self.roles.by_hazard
            has_unit = not self.family.positive and (self.roles.powers or {}).get(name)
            if self.chart.links[name] == IDENTITY and (is_location or has_unit):
                yield Stepped(column, origins[column], self.spread)
        if self.family is ModifiedWeibull and self.is_free.get("b") and self.is_free.get("lambda"):
            yield SharedSlope(self.columns["b"], self.columns["lambda"], self.centre)
        move = self._placing(origins)
        if move and self.is_free[str(self.roles.place)] and not self._prior_leads(move):
            yield move

    def _prior_leads(self, move: Placed) -> bool:
        """Whether a user's prior may say more than the data do, so that the move would bend it."""
        if (prior := self.stated.get(move.column)) is None:
            return False
        assert prior.distribution
        if not (self.roles.by_hazard and prior.on == LOG):
            return True
        reach = (1 + abs(move.origin)) / np.sqrt(self.size)
        return bool(middle_and_spread(prior.distribution)[1][0] < reach)

    def defaults(self, moves: Mapping[int, Move], place: float) -> Iterator[tuple[int, Prior]]:
        """Of those parameters that have a safe one."""
        roles, left = self.roles, {n: c for n, c in self.columns.items() if c not in self.stated}
        if "lambda" in left and "b" in left and isinstance(moves[left["b"]], SharedSlope):
            slope = f"b + {np.exp(self.centre):.6g} lambda"
            wide = Lognormal(0.0, _LOG_SD)
            yield left.pop("b"), Prior(f"{slope} is {spec_of(wide)}", wide, None)
            yield left.pop("lambda"), Prior(f"its share of {slope} is uniform", _LOGISTIC, None)
        for name, column in left.items():
            whole = self.whole[name]
            is_location = name == roles.place and not roles.by_hazard
            if (is_location and self.exact >= 1) or (name == roles.spread and self.exact >= 2):
                text = "flat" if whole == IDENTITY else "flat on the log scale"
                prior = Prior(f"{text} (the reference prior)", None, whole)
            elif isinstance(moves[column], PlacedByHazard):
                level = f"the log cumulative hazard at {self.family.value(self.centre):.6g}"
                text = f"{level} is {spec_of(Normal(-place, _PLACE_SD))}"
                prior = Prior(text, Normal(place, _PLACE_SD), None)
            elif isinstance(moves[column], Placed):
                shape = "normal" if whole == IDENTITY else "lognormal"
                text = f"{shape} about the fit, and {_PLACE_SD:g} times as wide as the distribution"
                prior = Prior(text, Normal(place, _PLACE_SD), None)
            elif name == roles.place or (roles.powers and roles.powers[name] and whole == IDENTITY):
                prior = self._about_the_fit(name, column)
            elif roles.powers:
                log_unit = self.centre if self.family.positive else np.log(self.spread)
                prior = _wide(whole, roles.powers[name] * log_unit)
            else:
                continue
            if (link := self.chart.links[name]) != whole:
                prior = prior._replace(
                    text=f"{prior.text}, cut to ({link.lower:g}, {link.upper:g})"
                )
            yield column, prior

    def _about_the_fit(self, name: str, column: int) -> Prior:
        """For a place that is shared or bounded, and so cannot follow the other parameters."""
        whole = self.whole[name]
        [fitted], _ = self.chart.links[name].converted(self.fit[:, column], whole)
        if whole == IDENTITY:
            return _wide(whole, fitted, _PLACE_SD * self.spread)
        # A multiplier of the hazard moves further with the shape, the further it is from 1.
        return _wide(whole, fitted, _LOG_SD + (abs(fitted) if self.roles.by_hazard else 0.0))


def _wide(whole: Link, centre: Any, sd: float = _LOG_SD) -> Prior:
    """Normal on the link of a range that has at most one end, and otherwise uniform."""
    if isfinite(whole.lower) and isfinite(whole.upper):
        return Prior(f"uniform from {whole.lower:g} to {whole.upper:g}", _LOGISTIC, whole)
    distribution = (Normal if whole == IDENTITY else Lognormal)(centre + 0.0, sd)
    text = spec_of(distribution)
    if whole not in (IDENTITY, LOG):
        end = whole.lower if isfinite(whole.lower) else whole.upper
        text = f"its distance from {end:g} is {text}"
    return Prior(text, distribution, whole)
