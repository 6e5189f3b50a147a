"""The simulation studies of the configuration: data from one model, fitted by any copula."""

import json
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from stress_strength.copulas import find_copula
from stress_strength.errors import InputError
from stress_strength.families import Family
from stress_strength.inference.intervals.kinds import recommended
from stress_strength.margins import find_margin
from stress_strength.models.pair import Pair
from stress_strength.models.system import System
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.streams import Stream
from stress_strength.studies.run import pair_study, system_study

Design = dict[str, Any]
Files = Sequence[str | Path]
F = TypeVar("F", bound=Family)

# For each model: the keys that state its truth, and those that say how it is fitted.
_TRUTH_KEYS = {
    "pair": ("strength", "stress", "copula"),
    "system": ("first", "second", "stress", "copula", "s", "k"),
}
_OPTIONS = {"pair": ("method",), "system": ("minima_only", "separate_shape")}
_COMMON_KEYS = ("model", "n", "fit", "fit_strength", "fit_stress")


def designs(studies: Mapping[str, Mapping[str, Any] | None], families: Files = ()) -> list[Design]:
    """One design for each study, sample size and fitted copula. A null study is switched off."""
    found = []
    for name, study in studies.items():
        try:
            found += _designs_of(name, study, families) if study else []
        except InputError as error:
            raise InputError(f"extended.studies.{name}: {error}") from None
    return found


def _designs_of(name: str, study: Mapping[str, Any], families: Files) -> list[Design]:
    model = study["model"]
    if missing := [key for key in _TRUTH_KEYS[model] if key not in study]:
        raise InputError(f"a study of a {model} needs {', '.join(missing)}")
    if foreign := sorted(set(study) - {*_COMMON_KEYS, *_TRUTH_KEYS[model], *_OPTIONS[model]}):
        raise InputError(f"a study of a {model} does not take {', '.join(foreign)}")
    stated = {key: study[key] for key in _TRUTH_KEYS[model]}
    truth = true_model(stated, families)
    stated["copula"] = stated["copula"] | {"family": truth.copula.name}  # as `fitted` spells it
    strength = truth.strength if isinstance(truth, Pair) else truth.first
    margins = [
        find_margin(study.get(key, own.name), families).name
        for key, own in (("fit_strength", strength), ("fit_stress", truth.stress))
    ]
    options = {"minima_only": False} if model == "system" else {}
    options |= {key: study[key] for key in _OPTIONS[model] if key in study}
    copulas = dict.fromkeys(find_copula(copula, families).name for copula in study["fit"])
    return [
        {"study": name, "truth": stated, "n": n, "fitted": [*margins, copula], "options": options}
        for n in study["n"]
        for copula in copulas
    ]


def true_model(stated: Mapping[str, Any], families: Files = ()) -> Pair | System:
    def member(key: str, find: Callable[[str, Files], type[F]]) -> F:
        parameters = dict(stated[key])
        try:
            return find(parameters.pop("family"), families)(**parameters)
        except InputError as error:
            raise InputError(f"{key}: {error}") from None

    stress, copula = member("stress", find_margin), member("copula", find_copula)
    if "strength" in stated:
        return Pair(member("strength", find_margin), stress, copula)
    elements = member("first", find_margin), member("second", find_margin)
    return System(*elements, stress, copula, stated["s"], stated["k"])


def simulate(
    design: Design, replications: range, *, seed: int, level: float, families: Files = ()
) -> dict[str, Array]:
    """R's true value, its estimate and, if the method has one, its default interval."""
    strength, stress, copula = design["fitted"]
    fitted = (
        find_margin(strength, families),
        find_margin(stress, families),
        find_copula(copula, families),
    )
    # Named by the truth alone, so that every fitted copula meets the same samples.
    stream = Stream(seed, json.dumps(["study", design["truth"], design["n"]], sort_keys=True))
    truth = true_model(design["truth"], families)
    of_its_kind: Any = pair_study if isinstance(truth, Pair) else system_study
    study = of_its_kind(truth, design["n"], stream, fitted, **design["options"])
    kind = recommended(study.estimator, study.example)
    found = study.run(replications.start, replications.stop, [kind] if kind else [], level=level)
    arrays: dict[str, Any] = {
        "truth": np.full(len(replications), truth.reliability().value),
        "estimate": found["estimate"][:, -1],
        "failed": found["failed"],
        "on_bound": found["on_bound"].any(axis=1),
    }
    return arrays | ({"interval": found[kind][:, -1]} if kind else {})
