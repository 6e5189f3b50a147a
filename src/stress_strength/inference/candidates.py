"""The models among which `analyse` averages."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import product
from typing import NamedTuple

from stress_strength.copulas import Copula, Independence, find_copula
from stress_strength.margins import Margin, Weibull, find_margin
from stress_strength.models.model import Model
from stress_strength.models.pair import pair_model
from stress_strength.models.sample import Sample
from stress_strength.models.system import system_model

MARGINS = ("weibull", "lognormal", "gamma", "normal", "log-logistic", "largest-extreme-value")
COPULAS = (
    *("independence", "gaussian", "student", "frank"),
    *(f"{name}{turn}" for name in ("clayton", "gumbel") for turn in ("", "-180", "-90", "-270")),
)

# A choice of margins, which a copula completes to a model.
Choice = Callable[[type[Copula]], Model]


class Candidates(NamedTuple):
    """Each choice under each copula. If `by_sign`, only copulas of a sample's sign are tried."""

    choices: Sequence[Choice]
    copulas: Sequence[type[Copula]]
    by_sign: bool

    @classmethod
    def of(
        cls,
        sample: Sample,
        strengths: Iterable[type[Margin] | str] = MARGINS,
        stresses: Iterable[type[Margin] | Margin | str] = MARGINS,
        copulas: Iterable[type[Copula] | str] = COPULAS,
        s_of_k: tuple[int, int] | None = None,
        by_sign: bool = True,
    ) -> "Candidates":
        """For samples like `sample`. A stress that has its parameters is known."""
        loads = [each if isinstance(each, Margin) else find_margin(each) for each in stresses]
        pairs = list(product(map(find_margin, strengths), loads))
        if s_of_k is None:
            choices = [partial(_completed, pair_model, pair, sample) for pair in pairs]
        else:
            s, k = s_of_k
            choices = [
                partial(_completed, system_model, pair, sample, s=s, k=k, separate_shape=separate)
                for pair in pairs
                for separate in ([False, True] if pair == (Weibull, Weibull) else [False])
            ]
        joined = sample.is_paired or s_of_k is not None
        return cls(choices, list(map(find_copula, copulas)) if joined else [Independence], by_sign)


def _completed(
    build: Callable[..., Model], margins: tuple, sample: Sample, copula: type[Copula], **more: int
) -> Model:
    return build((*margins, copula), sample, **more)
