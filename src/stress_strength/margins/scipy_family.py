"""Any continuous distribution of `scipy.stats` as a margin.

`scipy.stats` takes most of a second to import, so only the functions that need it do so.
"""

import copyreg
import warnings
from difflib import get_close_matches
from functools import cache
from itertools import product
from math import inf
from typing import Any, ClassVar, Self

import numpy as np

from stress_strength.errors import InputError
from stress_strength.families import POSITIVE, REAL, Range
from stress_strength.families.family import as_columns
from stress_strength.margins.base import Margin, smaller_tail
from stress_strength.margins.starts import Sizes
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.logspace import log_cumulative_hazard_of_tails

PREFIX = "scipy:"
# Shapes at which the support is looked at, to see whether it moves.
_PROBES = (-2.0, -0.5, 0.0, 0.3, 0.7, 1.0, 2.0, 5.0)
# The asinh of standardised values, among which the bulk of a distribution is looked for.
_GRID = np.linspace(-12, 12, 480)


class _MadeOnDemand(type):
    """The type of classes that no module holds. Pickle makes them again from their arguments."""


class ScipyMargin(Margin, metaclass=_MadeOnDemand):
    """A family of `scipy.stats`, with SciPy's names for its parameters. See `scipy_family`."""

    distribution: ClassVar[Any]
    optional = {"loc": 0.0, "scale": 1.0}
    _whole_numbers: ClassVar[list[str]]

    def __new__(cls, *values: Any, **named: Any) -> "ScipyMargin":
        """A member that is given a `loc` belongs to the family that has one."""
        if "loc" not in cls.parameters and np.any(named.get("loc", 0.0) != 0):
            return scipy_family(cls.distribution, with_loc=True)(*values, **named)
        return super().__new__(cls)

    def __init__(self, *values: Any, **named: Any) -> None:
        if "loc" not in self.parameters:
            named.pop("loc", None)
        super().__init__(*values, **named)
        if np.isnan(self.support()).any():
            raise InputError(f"SciPy does not accept the parameters of {self!r}")

    @classmethod
    def is_users(cls) -> bool:
        return not type(cls.distribution).__module__.startswith("scipy.")

    def _call(self, method: str, *first: Any, **options: Any) -> Any:
        named = dict(zip(self.parameters, self.values, strict=True))
        if not first:
            return getattr(self.distribution, method)(**named, **options)
        return _elementwise(getattr(self.distribution, method), *first, **named)

    @classmethod
    def _has_own(cls, *methods: str) -> bool:
        """Whether SciPy has a formula for one of these, and not only its slow general method."""
        from scipy.stats import rv_continuous

        own = type(cls.distribution)
        return any(getattr(own, name) is not getattr(rv_continuous, name) for name in methods)

    def support(self) -> tuple[Any, Any]:
        return self._call("support")

    def log_cumulative_hazard_at(self, t: Array) -> Array:
        x = self.value(t)
        cdf, survival = (np.clip(self._call(tail, x), 0, 1) for tail in ("cdf", "sf"))
        if not self._has_own("_ppf"):
            cdf, survival = self._mend_far_tails(x, cdf, survival)
        with np.errstate(divide="ignore"):
            log_cdf = np.log(cdf)
            log_survival = np.where(cdf < 0.5, np.log1p(-cdf), np.log(survival))
        if (cdf == 0).any() and self._has_own("_logcdf"):
            log_cdf = np.where(cdf == 0, self._call("logcdf", x), log_cdf)
        if (survival == 0).any() and self._has_own("_logsf"):
            log_survival = np.where(survival == 0, self._call("logsf", x), log_survival)
        return log_cumulative_hazard_of_tails(log_cdf, log_survival)

    def _mend_far_tails(self, x: Array, cdf: Array, survival: Array) -> tuple[Array, Array]:
        """Where SciPy integrates the density, it can miss the bulk and give F = 0 for 1."""
        shapes = [np.expand_dims(v, -1) for v in self.values[: self.distribution.numargs]]
        mass = np.fmax(_elementwise(self.distribution.logpdf, np.sinh(_GRID), *shapes), -inf)
        mass += np.log(np.cosh(_GRID))
        z = np.arcsinh((x - getattr(self, "loc", 0.0)) / self.scale)
        here = np.fmax(self._call("logpdf", x) + np.log(self.scale * np.cosh(z)), -inf)
        right = z > _GRID[mass.argmax(axis=-1)]
        wrong = (here < np.minimum(mass.max(axis=-1), 0) - 25) & ~(np.abs(cdf - right) < 1e-6)
        return np.where(wrong, right, cdf), np.where(wrong, ~right, survival)

    def log_density_at(self, t: Array) -> Array:
        log_density = self._call("logpdf", self.value(t))
        return np.fmax(log_density + t if self.positive else log_density, -inf)

    def coordinate_at(self, log_cumulative_hazard: Array) -> Array:
        if not self._has_own("_ppf"):
            return super().coordinate_at(log_cumulative_hazard)
        log_tail, lower = smaller_tail(log_cumulative_hazard)
        tail = np.exp(log_tail)
        return self.coordinate(np.where(lower, self._call("ppf", tail), self._call("isf", tail)))

    def moments(self) -> tuple[Array, Array]:
        if not self._has_own("_stats", "_munp"):
            return super().moments()
        mean, variance = np.vectorize(lambda *values: self._moments_of(values))(*self.values)
        return mean[()], np.sqrt(variance)[()]

    def _moments_of(self, values: tuple[float, ...]) -> tuple[float, float]:
        """One member at a time, since some of SciPy's formulas for moments take no arrays."""
        return self.unchecked(*values)._call("stats", moments="mv")

    @classmethod
    def from_search(cls, point: Array) -> Self:
        """As for any family, but `loc` is its own search coordinate."""
        columns = zip(cls.parameters.items(), point.T[:, :, None], strict=True)
        return cls.unchecked(*(v if key == "loc" else r.from_search(v) for (key, r), v in columns))

    def to_search(self) -> Array:
        columns = zip(self.parameters.items(), self.values, strict=True)
        return as_columns(*(v if key == "loc" else r.to_search(v) for (key, r), v in columns))

    @classmethod
    def start(cls, t: Array) -> Array:
        if cls._whole_numbers:
            raise InputError(
                f"{cls.name} cannot be fitted, since {', '.join(cls._whole_numbers)} must be a "
                "whole number; it serves with known parameters"
            )
        return super().start(t)

    @classmethod
    def _guesses(cls, sizes: Sizes) -> list[list[Array]]:
        known = {"loc": [*sizes.locations, sizes.scales[-1]], "scale": sizes.scales}
        return [known.get(key, sizes.numbers) for key in cls.parameters]

    @classmethod
    def longest_steps(cls, t: Array) -> Array:
        return np.where([key == "loc" for key in cls.parameters], t.std(axis=1)[:, None], 1.0)


def _elementwise(formula: Any, *values: Any, **named: Any) -> Array:
    """Call it on flat arrays of one length, since some, such as dpareto_lognorm's, need them."""
    arrays = np.broadcast_arrays(*values, *named.values())
    flat = [array.ravel() for array in arrays]
    by_name = dict(zip(named, flat[len(values) :], strict=True))
    return np.reshape(formula(*flat[: len(values)], **by_name), arrays[0].shape)


def scipy_family(distribution: Any, with_loc: bool = False) -> type[ScipyMargin]:
    """The margin family of a continuous distribution of SciPy's.

    Parameters
    ----------
    distribution : str or scipy.stats.rv_continuous
        A name in `scipy.stats`, or a distribution that is not frozen.
    with_loc : bool, optional
        Where the support starts at `loc`, the family is a positive one with `loc` at 0, unless this
        is true.

    Returns
    -------
    type
        A subclass of `Margin`, the same one for the same arguments.
    """
    from scipy import stats

    if isinstance(distribution, str):
        known = [k for k, value in vars(stats).items() if isinstance(value, stats.rv_continuous)]
        if distribution not in known:
            close = get_close_matches(distribution, known)
            raise InputError(
                f"scipy.stats has no continuous distribution {distribution!r}"
                + (f"; the nearest names are {', '.join(close)}" if close else "")
            )
        distribution = getattr(stats, distribution)
    # A frozen or unpickled distribution holds a copy of SciPy's own object.
    original = getattr(stats, distribution.name, None)
    if type(original) is type(distribution):
        distribution = original
    if distribution is stats.vonmises:
        raise InputError("scipy:vonmises is a distribution of angles; use scipy:vonmises_line")
    return _family(distribution, with_loc or bool(_supports(distribution)[0].any()))


@cache
def _supports(distribution: Any) -> Array:
    """The lower ends and the upper ends of the standard support, over many valid shapes."""
    shapes = np.array(list(product(_PROBES, repeat=distribution.numargs))).T
    with warnings.catch_warnings(action="ignore"):
        ends = np.array(np.broadcast_arrays(*distribution.support(*shapes))).reshape(2, -1)
    valid = ~np.isnan(ends[0])
    return ends[:, valid] if valid.any() else np.array([[distribution.a], [distribution.b]])


@cache
def _family(distribution: Any, with_loc: bool) -> type[ScipyMargin]:
    ranges, whole_numbers = _shape_ranges(distribution)
    finite = np.isfinite(_supports(distribution))
    # Pearson's type III has an end, which SciPy does not declare.
    moves = (finite if with_loc else finite[1]).any() or distribution.name == "pearson3"
    members = {
        "__module__": __name__,
        "__doc__": f"The distribution {distribution.name} of SciPy's, as a margin.",
        "name": PREFIX + distribution.name,
        "distribution": distribution,
        "parameters": ranges | ({"loc": REAL} if with_loc else {}) | {"scale": POSITIVE},
        "positive": not with_loc,
        "moving_support": bool(moves),
        "_whole_numbers": whole_numbers,
    }
    return type(PREFIX + distribution.name, (ScipyMargin,), members)


def _shape_ranges(distribution: Any) -> tuple[dict[str, Range], list[str]]:
    """The range of each shape, and the names of those that must be whole numbers."""
    names = (distribution.shapes or "").replace(",", " ").split()
    if not hasattr(distribution, "_shape_info"):
        # A user's own subclass states only a test of its shapes, which by default wants them > 0.
        negative = distribution.support(*(1 - 1.5 * np.eye(len(names))))[0] if names else []
        signed = ~np.isnan(np.broadcast_to(negative, len(names)))
        return {n: REAL if s else POSITIVE for n, s in zip(names, signed, strict=True)}, []
    # SciPy has no public account of the ranges. `scipy.stats.fit` reads them from here too.
    shapes, ranges = distribution._shape_info(), {}
    for name, shape in zip(names, shapes, strict=True):
        # It moves an open end inward by one float.
        ends = [float(f"{end:.12g}") if abs(end) > 1e-300 else 0.0 for end in shape.domain]
        lower, upper = (np.isfinite(e) and e == d for e, d in zip(ends, shape.domain, strict=True))
        closed = ("neither", "lower", "upper", "both")[lower + 2 * upper]
        ranges[name] = Range(ends[0], ends[1], closed)
    return ranges, [name for name, s in zip(names, shapes, strict=True) if s.integrality]


def _reduce(family: Any) -> Any:
    if "distribution" not in vars(family):
        return family.__qualname__
    return scipy_family, (family.distribution, "loc" in family.parameters)


copyreg.pickle(_MadeOnDemand, _reduce)
