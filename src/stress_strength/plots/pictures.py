"""The panels that show a fitted model with its data. Importing this loads Matplotlib."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from stress_strength.copulas import Copula
from stress_strength.data.dataset import Variable
from stress_strength.data.samples import rows_of, weakest
from stress_strength.margins import Margin
from stress_strength.models.pair import FixedLoad, Pair
from stress_strength.models.sample import MINIMUM, Sample
from stress_strength.models.system import System
from stress_strength.numerics.arrays import Array
from stress_strength.plots import fits
from stress_strength.plots.empirical import Empirical
from stress_strength.plots.fits import DependencePanel, Drawing
from stress_strength.plots.fitted import Distribution, MarginPanel
from stress_strength.plots.reliability import draw_interference, draw_strength_against_stress


@dataclass(frozen=True)
class Pictures:
    """`labels` names each of the data's variables, and `unit` is the one that they are all in."""

    model: Margin | Pair | System
    sample: Sample
    labels: Mapping[str, str]
    unit: str | None = None

    def of_reliability(self) -> Iterator[Drawing]:
        """The interference plot and, where values come together, strength against stress."""
        if isinstance(self.model, Margin):
            return
        stress_label = self.labels.get("stress", "known stress")
        strength: Distribution | float
        if isinstance(self.model, System):
            strength, label = self._distributions[MINIMUM], "a component's strength"
        else:
            strength = _drawn_as(self.model.strength)
            label = self.labels.get("strength", "known strength")
        stress = _drawn_as(self.model.stress)
        area = "Failures arise in the hatched range, but its area is not their probability"
        if isinstance(stress, float):
            stress_label = f"a load of {stress:.10g}"
        if isinstance(strength, float):
            label = f"a capacity of {strength:.10g}"
        if isinstance(stress, float) or isinstance(strength, float):
            area = "The hatched area, which may be too small to see, is the probability of failure"
        labels = label, stress_label
        yield Drawing(
            f"Interference of {label} and {stress_label}, as fitted. {area}",
            partial(
                draw_interference, strength=strength, stress=stress, labels=labels, unit=self.unit
            ),
        )
        if self.sample.is_paired or isinstance(self.model, System):
            yield self._against_stress()

    def of_probability(self) -> Iterator[Drawing]:
        """Each variable's probability plot."""
        return map(fits.probability_drawing, self._margins)

    def of_densities(self) -> Iterator[Drawing]:
        """Each variable's density and distribution function, and then the dependence."""
        for margin in self._margins:
            yield from fits.density_drawings(margin)
        yield from self._dependence()

    def of_fit(self) -> Iterator[Drawing]:
        """Every panel, with three in a row for each variable."""
        for margin in self._margins:
            yield from fits.density_drawings(margin)
            yield fits.probability_drawing(margin)
        yield from self._dependence()
        yield from self.of_reliability()

    @cached_property
    def _rows(self) -> dict[str, Variable]:
        return rows_of(self.sample)

    @cached_property
    def _distributions(self) -> dict[str, Distribution]:
        model = self.model
        if isinstance(model, Margin):
            return dict.fromkeys(self.sample.variables, Distribution.of(model))
        found = {part: Distribution.of(margin) for part, margin in model.joint.margins.items()}
        if isinstance(model, System):
            pdf, cdf = model.component_pdf, model.component_cdf
            found[MINIMUM] = Distribution("the fitted minimum's", pdf, cdf, model.first.positive)
        return found

    @cached_property
    def _margins(self) -> list[MarginPanel]:
        panels, shown, labels = [], self._rows, {MINIMUM: "the weaker element", **self.labels}
        if self._elements_censor_each_other():
            shown = {MINIMUM: weakest([shown["x1"], shown["x2"]]), "stress": shown["stress"]}
        for part, rows in shown.items():
            fitted = self._distributions[part]
            if fitted.positive:
                rows = replace(rows, lower=np.where(rows.lower > 0, rows.lower, -np.inf))
            panels.append(MarginPanel(labels[part], rows.take(_seen(rows)), fitted))
        return panels

    def _elements_censor_each_other(self) -> bool:
        """Kaplan and Meier's estimate of either is then wrong, unless they are independent."""
        if "x2" not in self._rows:
            return False
        first, second = self._rows["x1"], self._rows["x2"]
        return bool(((first.lower == second.lower) & (first.exact != second.exact)).any())

    def _against_stress(self) -> Drawing:
        stress, stress_label = self._rows["stress"], self.labels["stress"]
        if isinstance(self.model, System):
            s, label = self.model.s, "the system's strength"
            strength = self._system_strengths(s)
            caption = (
                f"Each system's strength, which {s} of its components reach, against {stress_label}"
            )
        else:
            strength, label = self._rows["strength"], self.labels["strength"]
            caption = f"Each pair: {label} against {stress_label}"
        seen = _seen(strength) & _seen(stress)
        draw = partial(
            draw_strength_against_stress,
            strength=strength.take(seen),
            stress=stress.take(seen),
            labels=(label, stress_label),
        )
        exact = (strength.exact & stress.exact).all()
        limits = "" if exact else ", unless the strength is censored and so drawn at its limit"
        return Drawing(f"{caption}. Those below the line of equality failed{limits}", draw)

    def _system_strengths(self, s: int) -> Variable:
        """The s-th strongest component of each system. One with too few has no known strength."""
        components = weakest([rows for part, rows in self._rows.items() if part != "stress"])
        system = self.sample.blocks[0].unit
        sizes = np.bincount(system)
        place = (np.cumsum(sizes) - s).clip(min=0)
        lower, upper = (
            np.where(sizes >= s, ends[np.lexsort((ends, system))][place], unknown)
            for ends, unknown in ((components.lower, -np.inf), (components.upper, np.inf))
        )
        return replace(self._rows["stress"], lower=lower, upper=upper)

    def _dependence(self) -> Iterator[Drawing]:
        """Only pairs of exact values are drawn, each at its place in the whole sample."""
        if not self.sample.is_paired or isinstance(self.model, Margin):
            return
        parts = self.sample.variables[:2]
        first, second = (self._rows[part] for part in parts)
        exact = first.exact & second.exact
        if exact.any():
            u, v = (_mid_ranks(rows, exact) for rows in (first, second))
            density = partial(_log_density, self.model.copula, isinstance(self.model, System))
            labels = self.labels[parts[0]], self.labels[parts[1]]
            drawing = fits.dependence_drawing(DependencePanel(labels, u, v, density))
            left_out = "" if exact.all() else ". Censored pairs are not drawn"
            yield drawing._replace(caption=drawing.caption + left_out)


def _drawn_as(margin: Margin) -> Distribution | float:
    return float(margin.load) if isinstance(margin, FixedLoad) else Distribution.of(margin)


def _mid_ranks(values: Variable, rows: Array) -> Array:
    empirical, x = Empirical.of(values.take(_seen(values))), values.lower[rows]
    return (empirical.cdf(x) + empirical.cdf(np.nextafter(x, -np.inf))) / 2


def _log_density(copula: Copula, on_survival: bool, u: Array, v: Array) -> Array:
    logs = (np.log1p(-u), np.log1p(-v)) if on_survival else (np.log(u), np.log(v))
    return copula.log_density_at(*logs)


def _seen(values: Variable) -> Array:
    """Whether anything at all is known of each row's value."""
    return np.isfinite(values.lower) | np.isfinite(values.upper)
