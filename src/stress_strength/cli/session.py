"""One run of a fitting command: read the file, call the API, and hand over the results."""

import secrets
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

from stress_strength import api
from stress_strength.cli.json_output import json_text
from stress_strength.cli.options import (
    Margins,
    Output,
    PairMethod,
    SystemShape,
    Uncertainty,
)
from stress_strength.cli.progress import working
from stress_strength.cli.reading import MarginReading, PairColumns, read
from stress_strength.cli.results import Analysis, Result, add_shape_test, examine
from stress_strength.cli.specs import read_known_stress
from stress_strength.cli.text_output import fit_warnings, plain_text
from stress_strength.copulas import find_copula, rotated_copulas
from stress_strength.errors import FitError, InputError, NoSoundForm
from stress_strength.io.dataset import Dataset
from stress_strength.io.escaping import terminal_text
from stress_strength.io.layouts import Expected
from stress_strength.margins import find_margin

_ALL_METHODS = ("mle", "lse", "wlse", "mps")


@dataclass(frozen=True)
class Task:
    """A model, its sample, and the keywords of its `fit` under a given method."""

    model: Any
    sample: Dataset
    arguments: Callable[[str], dict[str, Any]]


@dataclass
class Session:
    file: Path
    reading: MarginReading
    uncertainty: Uncertainty
    output: Output
    family_files: list[Path] | None

    def __post_init__(self) -> None:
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
        self, columns: PairColumns, margins: Margins, method: PairMethod, copula: str | None
    ) -> Task:
        strength, stress = map(self._margin, margins.names("modified-weibull"))
        [family] = self.copulas([copula or "clayton"])
        known = read_known_stress(columns.known_stress, self.family_files or [])
        if known is not None and margins.stress_margin:
            raise InputError("a --known-stress is not fitted, so leave out --stress-margin")
        sample = self._read("pair", columns, (strength.positive, stress.positive))
        check_no_copula(sample, [family] if copula else [])

        def arguments(name: str) -> dict[str, Any]:
            one_step = method.one_step and name in ("lse", "wlse")
            return {"data": sample, "known_stress": known, "method": name, "one_step": one_step}

        return Task(api.PairModel(strength, stress, family), sample, arguments)

    def system(self, s: int, shape: SystemShape, margins: Margins, copula: str) -> Task:
        strength, stress = map(self._margin, margins.names("weibull"))
        [family] = self.copulas([copula])
        model = api.SystemModel(s, shape.k, strength, stress, family, shape.separate_shape)
        sample = self._read("system", None, (strength.positive, stress.positive))
        arguments = {"data": sample, "minima_only": shape.minima_only}
        return Task(model, sample, lambda method: arguments)

    def margin(self, column: str | None, name: str) -> Task:
        family = self._margin(name)
        sample = self._read("single", PairColumns(column=column), (family.positive, False))
        model = api.MarginModel(family)
        return Task(model, sample, lambda method: {"data": sample, "method": method})

    def fit_methods(self, task: Task, method: str) -> None:
        """Under "all", a method that fails is reported and the others still stand."""
        results, failures = [], {}
        for name in _ALL_METHODS if method == "all" else [method]:
            try:
                with working(f"Fitting by {name}"):
                    fit = task.model.fit(**task.arguments(name))
                results.append(self._examine(task, fit, name))
            except FitError as error:
                failures[name] = str(error)
            except NoSoundForm as error:
                if method != "all":
                    raise
                failures[name] = str(error)
        self._show(task, results, failures)

    def fit_copulas(
        self, task: Task, method: str, copulas: list[type[api.Copula]], by: str
    ) -> None:
        with working("Fitting each copula"):
            ranking = api.compare(task.model, copulas=copulas, by=by, **task.arguments(method))
        results, failures = [], dict(ranking.failures)
        for fit in ranking:
            try:
                results.append(self._examine(task, fit, fit.copula))
            except FitError as error:
                failures[fit.copula] = str(error)
        self._show(task, results, failures, by)

    def _margin(self, name: str) -> type[api.Margin]:
        return find_margin(name, self.family_files or [])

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
        self, task: Task, results: list[Result], failures: dict[str, str], by: str | None = None
    ) -> None:
        if not results:
            raise FitError(next(iter(failures.values())))
        source = "standard input" if str(self.file) == "-" else self.file.name
        analysis = Analysis(source, task.sample, self.uncertainty, results, failures, by)
        print(json_text(analysis) if self.output.as_json else plain_text(analysis), flush=True)
        _warn([*task.sample.warnings, *fit_warnings(analysis)])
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


def _warn(warnings: Iterable[str]) -> None:
    for text in warnings:
        print(f"Warning: {terminal_text(text)}", file=sys.stderr)
