"""Build a case's design and procedure.

A *case* is one design of a study with one fit and one method. It has the study's keys, each with a
single value, as plain JSON data that the workflow can hand to a job.
"""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from stress_strength.copulas import Copula, Independence, copula_families, find_copula
from stress_strength.data.arguments import FEWEST_ROWS, choice
from stress_strength.errors import InputError
from stress_strength.families import Family
from stress_strength.inference.averaging.candidates import (
    Candidates,
    copulas_to_try,
    margins_to_try,
)
from stress_strength.inference.constraints import check_common_shape, constrain
from stress_strength.inference.estimators import choose
from stress_strength.inference.intervals.kinds import KINDS
from stress_strength.inference.posterior.draws import checked_loss
from stress_strength.io.specs import read_member, read_priors
from stress_strength.margins import Margin, find_margin, margin_families
from stress_strength.models.derived import describing
from stress_strength.models.model import Model
from stress_strength.models.pair import FixedLoad, Pair, pair_plan
from stress_strength.models.plan import Plan
from stress_strength.models.sample import MINIMUM
from stress_strength.models.system import System, system_plan
from stress_strength.numerics.streams import Stream
from stress_strength.studies.design import Design
from stress_strength.studies.plans import InGroups, Scheme, censored_plan, separate_plan
from stress_strength.studies.procedures import DEFAULT, Analysing, Fitting, Procedure, Sampling

Case = dict[str, Any]

PARTS = ("strength", "first", "second", "stress", "copula")
# A study averages over its replications, so each needs fewer draws than a single posterior.
_DRAWS = 1000
_FIELD = re.compile(r"\{([^{}]*)\}")


@dataclass(frozen=True)
class Families:
    """A user's own families, in `files` or as `classes`. They replace built-in namesakes."""

    files: Sequence[Path] = ()
    classes: Sequence[type[Family]] = ()

    def margin(self, name: str) -> type[Margin]:
        given = {each.name: each for each in self.classes if issubclass(each, Margin)}
        return find_margin(given.get(name, name), self.files)

    def copula(self, name: str) -> type[Copula]:
        given = {each.name: each for each in self.classes if issubclass(each, Copula)}
        stem, _, degrees = name.rpartition("-")
        if name not in given and stem in given and degrees in ("90", "180", "270"):
            return given[stem].rotated(int(degrees))
        return find_copula(given.get(name, name), self.files)

    def own(self) -> list[type[Family]]:
        in_files = [*margin_families(self.files).values(), *copula_families(self.files).values()]
        return [family for family in [*in_files, *self.classes] if family.is_users()]

    def either(self, name: str) -> type[Family]:
        try:
            return self.copula(name)
        except InputError:
            return self.margin(name)


@contextmanager
def at(key: str, joining: str = ": ") -> Iterator[None]:
    """Put the key that is at fault before an error's message."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{key}{joining}{error}") from None


def truth_of(case: Case, families: Families) -> Pair | System:
    def margin(key: str) -> Margin:
        if isinstance(case[key], int | float):
            return FixedLoad(float(case[key]))
        return read_member(key, case[key], families.margin)

    stress, copula = margin("stress"), copula_of(case, families)
    if case["model"] != "system":
        return Pair(margin("strength"), stress, copula)
    if "strength" in case:
        return System.plain(margin("strength"), stress, case["s"], case["k"])
    return System(margin("first"), margin("second"), stress, copula, case["s"], case["k"])


def copula_of(case: Case, families: Families) -> Copula:
    if "copula" not in case:
        return Independence()
    return read_member("copula", case["copula"], families.copula)


def sizes_of(case: Case) -> dict[str, int]:
    """The size of each sample of a test that has no pairs."""
    if case["model"] == "known-stress":
        return {"strength": case["n"]}
    strengths, stresses = case["n"] if isinstance(case["n"], list) else (case["n"], case["n"])
    return {"strength": strengths, "stress": stresses}


def _plan(case: Case, truth: Pair | System) -> Plan:
    schemes = {}
    for part, stated in case["censoring"].items():
        if isinstance(share := stated.get("censored"), dict):
            stated = stated | {"censored": (share["from"], share["to"])}
        schemes[part] = Scheme(**stated)
    with at("censoring", "."):
        if case["model"] == "known-stress" and "stress" in schemes:
            raise InputError("stress: a known stress is not measured, so it cannot be censored")
        if isinstance(truth, System):
            seen = (MINIMUM,) if case.get("minima_only") else truth.joint.joined or ("strength",)
            plan = censored_plan(truth.joint, system_plan(case["n"], truth.k, seen), schemes)
        elif case["model"] == "pair":
            plan = censored_plan(truth.joint, pair_plan(case["n"]), schemes)
        else:
            plan = separate_plan(truth.joint, sizes_of(case), schemes)
    if "groups" not in case:
        return plan
    if any(series.removed is not None or series.tests for series in plan.series):
        raise InputError("groups: units in groups can be censored at a limit, but not at a failure")
    size = case["groups"]["size"]
    if any(n % size or n < FEWEST_ROWS * size for n in sizes_of(case).values()):
        raise InputError(
            f"groups.size: each sample must be {FEWEST_ROWS} or more whole groups of {size}; "
            f"got n = {case['n']}"
        )
    return InGroups(plan.series, size, case["groups"]["correlation"])


def _stream_name(case: Case, truth: Pair | System) -> str:
    """By default the truth and n alone, so every fit and every scheme meets the same draws."""
    stated = {key: case[key] for key in (*PARTS, "s", "k") if key in case}
    if isinstance(stated.get("copula"), dict):
        stated["copula"] = stated["copula"] | {"family": truth.copula.name}
    if "stream" not in case:
        return json.dumps(["study", stated, case["n"]], sort_keys=True)
    fields = {"study": case["study"], "n": sizes_of(case)["strength"]}
    for key, value in stated.items():
        parameters = value if isinstance(value, dict) else {}
        fields |= {f"{key}.{name}": each for name, each in parameters.items()} or {key: value}
    with at("stream"):
        return _FIELD.sub(
            lambda found: str(fields[choice("a name in braces", found[1], fields)]), case["stream"]
        )


def design_of(case: Case, families: Families) -> Design:
    truth = truth_of(case, families)
    return Design(truth, _plan(case, truth), Stream(case["seed"], _stream_name(case, truth)))


def model_of(case: Case, design: Design, families: Families) -> Model:
    """The model that a case fits."""
    margins = {}
    for part in ("strength", "stress"):
        with at(key := f"fit_{part}"):
            margins[part] = families.margin(case[key]) if key in case else None
    options = {key: case[key] for key in ("common_shape", "separate_shape", "share") if key in case}
    with at("fit"):
        copula = families.copula(case["fit"])
        if "copula" not in case and copula is not Independence:
            raise InputError(f"these data show no dependence, so {copula.name} cannot be fitted")
    model = design.model(margins["strength"], margins["stress"], copula)
    if case.get("common_shape"):
        with at("common_shape"):
            check_common_shape(*(model.parts[part].family for part in model.margins))
    if options:
        with at(" and ".join(options)):
            model = design.model(margins["strength"], margins["stress"], copula, **options)
    with at("fix"):
        model = constrain(model, case.get("fix"))
    with at("derived"):
        known = describing(model).derived if "derived" in case else {}
        names = [choice("each entry", name, known) for name in case.get("derived", ())]
    return replace(model, derived={name: known[name] for name in names})


def _fitting(case: Case, design: Design, families: Families) -> Procedure:
    method = case["method"]
    if method not in ("mle", "joint") and (design.s_of_k or design.example.is_censored):
        data = "a system" if design.s_of_k else "censored values"
        raise InputError(f"method: {method} has no sound form for {data}; use mle")
    kinds = [kind for kind in case["intervals"] if kind == DEFAULT or kind in KINDS]
    model = model_of(case, design, families)
    fitting = Fitting(
        design, model, method, kinds, case["level"], case["resamples"], two_sided=case["two_sided"]
    )
    if case.get("thorough"):
        fitting.estimator = fitting.estimator.for_one_fit(design.example)
    return fitting


def _sampling(case: Case, design: Design, families: Families) -> Procedure:
    if "groups" in case:
        raise InputError("method: bayes needs independent units, so it cannot be used with groups")
    model = model_of(case, design, families)
    with at("loss"):
        loss = checked_loss(case.get("loss", "squared"), case.get("a", 1))
    with at("prior"):
        prior = read_priors(case.get("prior"), families.margin)
        sizes = case["level"], case.get("draws", _DRAWS)
        return Sampling(design, model, prior, case["intervals"], *sizes, loss, case["two_sided"])


def _analysing(case: Case, design: Design, families: Families) -> Procedure:
    """The candidates are chosen as by the arguments of `analyse` that have these names."""
    stated = case.get("candidates", {})
    with at("candidates"):
        own = (
            [*map(families.either, stated["families"])] if "families" in stated else families.own()
        )
        margins = [*map(families.margin, stated["margins"])] if "margins" in stated else None
        copulas = [*map(families.copula, stated["copulas"])] if "copulas" in stated else None
    strengths = margins_to_try([each for each in own if issubclass(each, Margin)], margins=margins)
    candidates = Candidates.of(
        design.example,
        strengths,
        [design.known_stress] if design.known_stress else strengths,
        copulas_to_try([each for each in own if issubclass(each, Copula)], copulas),
        design.s_of_k,
        by_sign=copulas is None,
    )
    return Analysing(design, candidates, case["intervals"], case["level"], case["two_sided"])


# What builds each method's procedure. A new method is an entry here, with its kinds in INTERVALS.
METHODS: dict[str, Callable[[Case, Design, Families], Procedure]] = {
    **dict.fromkeys(choose.METHODS, _fitting),
    "bayes": _sampling,
    "analyse": _analysing,
}
INTERVALS = tuple(dict.fromkeys([DEFAULT, *KINDS, *Analysing.KINDS]))
# These choose their own models, so a study's `fit` does not apply to them.
WITHOUT_A_MODEL = {"analyse": "candidates"}


def procedure_of(case: Case, families: Families) -> Procedure:
    return METHODS[case["method"]](case, design_of(case, families), families)
