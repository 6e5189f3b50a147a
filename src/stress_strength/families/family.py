"""A parametric family. The class is the family, and an instance is one member or a batch."""

import keyword
from collections.abc import Callable, Iterable
from functools import cache
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeVar, cast

import numpy as np

from stress_strength.errors import InputError
from stress_strength.families.ranges import Range
from stress_strength.numerics.arrays import Array

Function = TypeVar("Function", bound=Callable[..., Any])


def per_family(function: Function) -> Function:
    """`functools.cache`, typed so that mypy accepts a class as an argument."""
    return cast(Function, cache(function))


def _attribute(parameter: str) -> str:
    return parameter + "_" if keyword.iskeyword(parameter) else parameter


class Family:
    """A parametric family. Each parameter becomes an attribute (`lambda` as `lambda_`).

    Parameters
    ----------
    *values, **named : float
        The parameters, in order or by name.

    Attributes
    ----------
    name : str
        The family's name on the command line and in configuration files.
    parameters : dict
        A `Range` for each parameter, by name.
    readable_parameters : dict
        Another full set of parameters, which the constructor takes by name. Most have none.
    optional : dict
        The values of parameters that may be left out.

    Notes
    -----
    In a batch the attributes are columns of shape (rows, 1), which broadcast against samples of
    shape (rows, n): a formula written with NumPy serves one member and a batch alike.

    A fit moves over *search coordinates*, held in a `point`, in which the parameters' open ends lie
    at infinity.
    """

    name: ClassVar[str]
    parameters: ClassVar[dict[str, Range]]
    readable_parameters: ClassVar[dict[str, Range]] = {}
    optional: ClassVar[dict[str, float]] = {}

    def __init__(self, *values: Any, **named: Any) -> None:
        for key, value in self.checked(*values, **named).items():
            setattr(self, _attribute(key), value)

    @classmethod
    def checked(cls, *values: Any, **named: Any) -> dict[str, Any]:
        """The constructor's arguments by name, once they are known to be complete and in range.

        Parameters
        ----------
        *values, **named : float
            The parameters, in order or by name.

        Returns
        -------
        dict
            A value for each of `parameters`, or for each of `readable_parameters`.

        Raises
        ------
        InputError
            The message lists the parameters and their ranges.
        """
        given = dict(zip(cls.parameters, values, strict=False))
        given |= {key.removesuffix("_"): value for key, value in named.items()}
        forms = [cls.parameters, *filter(None, [cls.readable_parameters])]
        if len(values) + len(named) == len(given):
            for form in forms:
                full = {key: cls.optional[key] for key in form if key in cls.optional} | given
                if set(full) == set(form):
                    return {k: r.check(f"{k} of {cls.name}", full[k])[()] for k, r in form.items()}
        wanted = "; or ".join(", ".join(f"{k} in {r}" for k, r in form.items()) for form in forms)
        got = ", ".join([*map(repr, values), *named]) or "none"
        raise InputError(f"{cls.name} takes {wanted or 'no parameter'}; got {got}")

    if TYPE_CHECKING:

        def __getattr__(self, parameter: str) -> Any: ...

    @classmethod
    def is_users(cls) -> bool:
        """Whether a user wrote the formulas, which this package's tests have then not checked."""
        return not cls.__module__.startswith("stress_strength.")

    @classmethod
    def unchecked(cls, *values: Any) -> Self:
        """A member or a batch from `values`, in order, that are known to be in range."""
        member = cls.__new__(cls)
        for key, value in zip(cls.parameters, values, strict=True):
            setattr(member, _attribute(key), value)
        return member

    @property
    def values(self) -> tuple[Any, ...]:
        """The parameters, in the order of `parameters`."""
        return tuple(getattr(self, _attribute(key)) for key in self.parameters)

    def take(self, rows: Any) -> Self:
        """Some rows of a batch, or one member with plain numbers for a single index."""
        return self.unchecked(*(rows_of(value, rows) for value in self.values))

    def __repr__(self) -> str:
        return self._written(self.parameters)

    def _written(self, parameters: Iterable[str]) -> str:
        """The call of the constructor that gives this member."""
        shown = (
            f"{key}={np.array2string(np.squeeze(getattr(self, key)), precision=6, threshold=4)}"
            for key in map(_attribute, parameters)
        )
        return f"{type(self).__name__}({', '.join(shown)})"

    @classmethod
    def from_search(cls, point: Array) -> Self:
        """A batch from search coordinates of shape (rows, parameters)."""
        ranges = cls._search_ranges().values()
        return cls.unchecked(*(r.from_search(point[:, i, None]) for i, r in enumerate(ranges)))

    def to_search(self) -> Array:
        """Search coordinates, of shape (rows, parameters)."""
        ranges = self._search_ranges().values()
        return as_columns(*(r.to_search(v) for r, v in zip(ranges, self.values, strict=True)))

    @classmethod
    def search_range(cls, parameter: str) -> tuple[float, float]:
        """The box in which a fit looks for one parameter."""
        valid = cls.parameters[parameter]
        return valid.search or (valid.lower, valid.upper)

    @classmethod
    def search_bounds(cls) -> Array:
        """The search box in search coordinates: a row of lower bounds and a row of upper ones."""
        ranges = cls._search_ranges().items()
        with np.errstate(divide="ignore"):
            ends = [r.to_search(np.array(cls.search_range(k), float)) for k, r in ranges]
        return np.reshape(ends, (-1, 2)).T

    @classmethod
    def _search_ranges(cls) -> dict[str, Range]:
        """The ranges whose coordinates a search uses."""
        return cls.parameters


def rows_of(value: Any, rows: Any) -> Any:
    """Some rows of a batch's column. A value that all rows share stays as it is."""
    chosen = value[rows] if getattr(value, "ndim", 0) == 2 and len(value) > 1 else value
    return np.ravel(chosen)[0] if isinstance(rows, int) else chosen


def as_columns(*values: Any) -> Array:
    """Scalars and (rows, 1) columns side by side, as (rows, len(values))."""
    if not values:
        return np.empty((1, 0))
    flat = [np.ravel(value) for value in values]
    columns = np.empty((*np.broadcast(*flat).shape, len(flat)))
    for number, value in enumerate(flat):
        columns[:, number] = value
    return columns
