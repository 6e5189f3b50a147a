"""One run of a fitting command: read the file, call the API, and hand over the results."""

import secrets
import sys
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any, Self

from stress_strength import api
from stress_strength.api.analyse import model_name
from stress_strength.api.fit import DependentFit
from stress_strength.api.rivals import about_rivals
from stress_strength.cli.json_output import json_text
from stress_strength.cli.options import (
    MarginLists,
    MarginReading,
    Margins,
    Output,
    PairColumns,
    PairMethod,
    SystemShape,
    Uncertainty,
    listed,
    read,
)
from stress_strength.cli.progress import working
from stress_strength.cli.remarks import all_warnings
from stress_strength.cli.results import Analysis, Result, add_shape_test, examine
from stress_strength.cli.text_output import plain_text
from stress_strength.copulas import copula_families, find_copula, rotated_copulas
from stress_strength.data.dataset import Dataset
from stress_strength.errors import FitError, InputError, NoSoundForm
from stress_strength.io.read import Expected
from stress_strength.io.specs import read_fixed, read_known_stress
from stress_strength.margins import find_margin, margin_families
from stress_strength.text.escaping import terminal_text

Families = list[type[api.Margin]]

_ALL_METHODS = ("mle", "lse", "wlse", "mps")


@dataclass(frozen=True)
class Task:
    """A model, its sample, and the keywords of its `fit` under a given method.

    `margins` are the candidates for the strength and for the stress. The model has the first.
    """

    model: Any
    sample: Dataset
    arguments: Callable[[str], dict[str, Any]]
    margins: tuple[Families, Families] | None = None


@dataclass
class Session:
    file: Path
    reading: MarginReading
    uncertainty: Uncertainty
    output: Output
    family_files: list[Path] | None
    fix: list[str] | None = None

    def __post_init__(self) -> None:
        self._fixed = read_fixed(self.fix or [])
        self._unsaid: list[str] = []
        asked = self.uncertainty
        if asked.seed is None and (asked.bootstrap or asked.test_fit):
            # One seed serves every fit, and is printed, so that the run can be repeated.
            self.uncertainty = replace(asked, seed=secrets.randbelow(10**6))
        if self.output.report is not None:
            from stress_strength.cli.report import check_folder

            check_folder(self.output.report)  # Before the long work, not after it.

    def copulas(self, names: list[str]) -> list[type[api.Copula]]:
        """The named families or, if there are none, all of them with their rotations."""
        if names:
            return [find_copula(name, self.family_files or []) for name in names]
        return rotated_copulas(self.family_files or [])

    def pair(
        self,
        columns: PairColumns,
        margins: Margins | MarginLists,
        method: PairMethod,
        copula: str | None,
        common_shape: bool = False,
    ) -> Task:
        strengths, stresses = map(self._margins, margins.names(self._default_margin(common_shape)))
        [family] = self.copulas([copula or "clayton"])
        known = self._known_stress(columns, margins)
        sample = self._read("pair", columns, (_positive(strengths), _positive(stresses)))
        check_no_copula(sample, [family] if copula else [])

        def arguments(name: str) -> dict[str, Any]:
            one_step = method.one_step and name in ("lse", "wlse")
            return {"data": sample, "known_stress": known, "method": name, "one_step": one_step}

        model = api.PairModel(strengths[0], stresses[0], family, common_shape)
        return Task(
            model, sample, arguments, (strengths, stresses if known is None else stresses[:1])
        )

    def system(
        self, s: int, shape: SystemShape, margins: Margins | MarginLists, copula: str
    ) -> Task:
        strengths, stresses = map(self._margins, margins.names("weibull"))
        [family] = self.copulas([copula])
        model = api.SystemModel(s, shape.k, strengths[0], stresses[0], family, shape.separate_shape)
        sample = self._read("system", None, (_positive(strengths), _positive(stresses)))
        arguments = {"data": sample, "minima_only": shape.minima_only}
        return Task(model, sample, lambda method: arguments, (strengths, stresses))

    def margin(self, column: str | None, name: str | None) -> Task:
        [family] = self._margins([name or self._default_margin()])
        sample = self._read("single", PairColumns(column=column), (family.positive, False))
        model = api.MarginModel(family)
        return Task(model, sample, lambda method: {"data": sample, "method": method})

    def fit_methods(self, task: Task, method: str) -> None:
        """Under "all", a method that fails is reported and the others still stand."""
        results, failures = [], {}
        for name in _ALL_METHODS if method == "all" else [method]:
            try:
                with working(f"Fitting by {name}"):
                    fit = task.model.fit(fix=self._fixed, **task.arguments(name))
                results.append(self._examine(task, fit, name))
            except FitError as error:
                failures[name] = str(error)
            except NoSoundForm as error:
                if method != "all":
                    raise
                failures[name] = str(error)
        if results and isinstance(first := results[0].fit, DependentFit) and first.interval_kind:
            with working("Trying other models"):
                results[0].warnings += about_rivals(first)
        self._show(task.sample, results, failures)

    def analyse(
        self, columns: PairColumns, margins: MarginLists, copulas: list[str], **system: Any
    ) -> None:
        """`system` holds the keywords s, k and minima_only of `api.analyse`."""
        files = self.family_files or []
        lists: dict[str, Any] = {
            f"{option}s": self._margins(listed(names)) or None
            for option, names in asdict(margins).items()
        }
        joining = self.copulas(copulas) if copulas else None
        known = self._known_stress(columns, margins)
        either = lists["margins"] or [api.Normal]
        strengths, stresses = lists["strength_margins"] or either, lists["stress_margins"] or either
        positive = _positive(strengths), _positive(stresses)
        sample = self._read("any" if system["s"] is None else "system", columns, positive)
        if sample.layout != "system":
            check_no_copula(sample, joining or [])
        found = [*margin_families(files).values(), *copula_families(files).values()]
        built_in = [*margin_families().values(), *copula_families().values()]
        own = [family for family in found if family not in built_in]
        with working("Fitting the candidate models"):
            assessment = api.analyse(
                data=sample, known_stress=known, copulas=joining, families=own, **lists, **system
            )
        in_full = self.output.as_json or self.output.report is not None
        results = [
            examine(fit, model_name(fit), self.uncertainty, grouped=sample.grouped, profile=False)
            for fit in assessment.fits[: None if in_full else 1]
        ]
        self._show(sample, results, {}, "aic", assessment)

    def rank(self, task: Task, method: str, copulas: list[type[api.Copula]], by: str) -> None:
        assert task.margins
        with working("Fitting each model"):
            ranking = api.compare(
                task.model,
                copulas=copulas,
                strength_margins=task.margins[0],
                stress_margins=task.margins[1],
                by=by,
                fix=self._fixed,
                **task.arguments(method),
            )
        results, failures = [], dict(ranking.failures)
        for name, fit in zip(ranking.names, ranking, strict=True):
            try:
                results.append(self._examine(task, fit, name))
            except FitError as error:
                failures[name] = str(error)
        self._show(task.sample, results, failures, by)

    def _margins(self, names: list[str]) -> Families:
        return [find_margin(name, self.family_files or []) for name in names]

    def _default_margin(self, common_shape: bool = False) -> str:
        """Whoever speaks of a shape or a scale, and names no margin, means the plain Weibull's."""
        fixed = {name.rpartition(".")[2] for name in self._fixed}
        return "weibull" if common_shape or fixed & {"shape", "scale"} else "modified-weibull"

    def _known_stress(self, columns: PairColumns, margins: Margins | MarginLists) -> Any:
        known = read_known_stress(columns.known_stress, self.family_files or [])
        if known is not None and margins.stress_margin:
            raise InputError("a --known-stress is not fitted, so leave out --stress-margin")
        return known

    def _read(
        self, expected: Expected, columns: PairColumns | None, positive: tuple[bool, bool]
    ) -> Dataset:
        sample = read(self.file, expected, self.reading, columns, positive)
        self._unsaid = sample.warnings
        return sample

    def _examine(self, task: Task, fit: Any, name: str) -> Result:
        result = examine(fit, name, self.uncertainty, grouped=self.reading.group is not None)
        if isinstance(task.model, api.SystemModel) and task.model.separate_shape:
            add_shape_test(result)
        return result

    def _show(
        self,
        sample: Dataset,
        results: list[Result],
        failures: dict[str, str],
        by: str | None = None,
        assessment: api.Assessment | None = None,
    ) -> None:
        if not results:
            raise FitError(next(iter(failures.values())))
        source = "standard input" if str(self.file) == "-" else self.file.name
        analysis = Analysis(source, sample, self.uncertainty, results, failures, by, assessment)
        print(json_text(analysis) if self.output.as_json else plain_text(analysis), flush=True)
        # The text has opened with any conflict, so that need not be said twice.
        said = assessment.conflict if assessment and not self.output.as_json else None
        _warn(text for text in all_warnings(analysis) if text != said)
        self._unsaid = []
        if self.output.report is not None:
            from stress_strength.cli.report import write_report

            with working("Drawing the report"):
                page = write_report(analysis, self.output.report)
            print(f"The report is {terminal_text(str(page))}", file=sys.stderr)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        """If the fit fails, what was noticed in the file may be the reason."""
        _warn(self._unsaid)


def check_no_copula(sample: Dataset, chosen: Iterable[type[api.Copula]]) -> None:
    """Only pairs can show how the strength and the stress depend on each other."""
    names = [family.name for family in chosen if family is not api.Independence]
    if names and sample.layout != "paired":
        what = "unpaired samples" if sample.layout == "unpaired" else "strengths alone"
        raise InputError(
            f"{what} cannot show how the strength and the stress depend on each other, so the "
            f"copula is independence. Leave out --copula {names[0]}"
        )


def _positive(candidates: Families) -> bool:
    """A value that is not positive is a fault in the file only if no candidate can take it."""
    return all(family.positive for family in candidates)


def _warn(warnings: Iterable[str]) -> None:
    for text in warnings:
        print(f"Warning: {terminal_text(text)}", file=sys.stderr)
