"""One run of a fitting command: read the file, call the library, and print what it found."""

import json
import shlex
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any, Self

import typer

from stress_strength import api
from stress_strength.api.defaults import UNNAMED
from stress_strength.api.fit import findings_of
from stress_strength.api.known_shape import KnownShapeFit
from stress_strength.cli.options import (
    ARGUMENTS,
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
from stress_strength.copulas import copula_families, find_copula, rotated_copulas
from stress_strength.data.dataset import Dataset
from stress_strength.errors import FitError, InputError, NoSoundForm
from stress_strength.inference.constraints import default_margin
from stress_strength.inference.estimators.margins import MARGIN_METHODS
from stress_strength.io.read import Expected
from stress_strength.io.specs import read_fixed, read_known, read_prior_options
from stress_strength.margins import find_margin, margin_families
from stress_strength.report.findings import Asked, Findings
from stress_strength.report.json import document
from stress_strength.report.text import plain_text
from stress_strength.text.escaping import terminal_text
from stress_strength.text.progress import working

Families = list[type[api.Margin]]

_NOT_SHOWN = 3  # The exit status.


@dataclass(frozen=True)
class Task:
    """A model, and the keywords of its `fit` under a given method.

    `margins` are the candidates for the strength and for the stress. The model has the first.
    """

    model: Any
    arguments: Callable[[str], dict[str, Any]]
    margins: tuple[Families, Families] | None = None


@dataclass
class Run:
    file: Path
    reading: MarginReading
    uncertainty: Uncertainty
    output: Output
    family_files: list[Path] | None
    fix: list[str] | None = None
    require: float | None = None

    def __post_init__(self) -> None:
        self._fixed, self._files = read_fixed(self.fix or []), self.family_files or []
        wanted = asdict(self.uncertainty)
        wanted["prior"] = read_prior_options(wanted["prior"] or [], self._files)
        asked = Asked(**wanted, require=self.require, title=self.output.title)
        self._asked = asked.seeded()
        self._unsaid: Sequence[str] = []
        if self.output.report is not None:
            from stress_strength.report.folder import check_folder

            check_folder(self.output.report)  # Before the long work, not after it.

    def pair(
        self,
        columns: PairColumns,
        margins: Margins | MarginLists,
        method: PairMethod,
        copula: str | None,
        common_shape: bool,
        share: list[str],
    ) -> Task:
        default = default_margin(self._fixed, common_shape, share).name
        strengths, stresses = map(self._margins, margins.names(default))
        known = self._known(columns, margins)
        sample = self._read("pair", columns, (_positive(strengths), _positive(stresses)))

        def arguments(name: str) -> dict[str, Any]:
            one_step = method.one_step and name in ("lse", "wlse")
            return {"data": sample, "method": name, "one_step": one_step, **known}

        model = api.PairModel(strengths[0], stresses[0], self._copula(copula), common_shape, share)
        return Task(
            model,
            arguments,
            (
                strengths[:1] if "known_strength" in known else strengths,
                stresses[:1] if "known_stress" in known else stresses,
            ),
        )

    def system(
        self,
        s: int,
        shape: SystemShape,
        margins: Margins | MarginLists,
        copula: str | None,
        share: list[str],
    ) -> Task:
        strengths, stresses = map(self._margins, margins.names("weibull"))
        family = self._copula(copula)
        model = api.SystemModel(
            s,
            shape.k,
            strengths[0],
            stresses[0],
            family,
            shape.separate_shape,
            shape.elements,
            share,
        )
        sample = self._read("system", None, (_positive(strengths), _positive(stresses)))
        arguments = {"data": sample, "minima_only": shape.minima_only}
        return Task(model, lambda method: arguments, (strengths, stresses))

    def margin(self, column: str | None, name: str | None) -> Task:
        [family] = self._margins([name or default_margin(self._fixed).name])
        sample = self._read("single", PairColumns(column=column), (family.positive, False))
        return Task(api.MarginModel(family), lambda method: {"data": sample, "method": method})

    def fit_methods(self, task: Task, method: str) -> None:
        """Under "all", a method that fails is reported and the others still stand."""
        fits, failures = {}, {}
        for name in MARGIN_METHODS if method == "all" else [method]:
            try:
                with working(f"Fitting by {name}"):
                    fits[name] = task.model.fit(fix=self._fixed, **task.arguments(name))
            except (FitError, NoSoundForm) as error:
                if method != "all":
                    raise
                failures[name] = str(error)
            if isinstance(fits.get(name), KnownShapeFit):  # No other method applies to such a test.
                findings = fits[name]._findings(self._asked)
                break
        else:
            findings = findings_of(fits, self._asked, failures)
        self._show(fits[findings.fits[0].name]._with_verdict(findings))

    def analyse(
        self, columns: PairColumns, margins: MarginLists, copulas: list[str], **system: Any
    ) -> None:
        """`system` holds the keywords of `api.analyse` that describe systems."""
        lists: dict[str, Any] = {
            f"{option}s": self._margins(listed(names)) or None
            for option, names in asdict(margins).items()
        }
        joining = [find_copula(name, self._files) for name in copulas] or None
        known = self._known(columns, margins)
        either = lists["margins"] or [api.Normal]
        strengths, stresses = lists["strength_margins"] or either, lists["stress_margins"] or either
        positive = _positive(strengths), _positive(stresses)
        sample = self._read("any" if system["s"] is None else "system", columns, positive)
        found = [*margin_families(self._files).values(), *copula_families(self._files).values()]
        built_in = [*margin_families().values(), *copula_families().values()]
        own = [family for family in found if family not in built_in]
        with working("Fitting the candidate models"):
            result = api.analyse(
                data=sample, copulas=joining, families=own, **known, **lists, **system
            )
        in_full = self.output.as_json or self.output.report is not None
        findings = result._findings(self._asked) if in_full else result._outline(self._asked)
        self._show(result._with_verdict(findings))

    def rank(self, task: Task, method: str, copulas: list[str], by: str) -> None:
        assert task.margins
        arguments = task.arguments(method)
        families = [find_copula(name, self._files) for name in copulas] or None
        if self._files and not families and arguments["data"].layout in ("paired", "system"):
            families = rotated_copulas(self._files)
        ranking = api.compare(
            task.model,
            copulas=families,
            strength_margins=task.margins[0],
            stress_margins=task.margins[1],
            by=by,
            fix=self._fixed,
            **arguments,
        )
        self._show(ranking._findings(self._asked))

    def _margins(self, names: list[str]) -> Families:
        return [find_margin(name, self._files) for name in names]

    def _copula(self, name: str | None) -> Any:
        """A user's file may have replaced the default one."""
        family = find_copula(name or "clayton", self._files)
        return UNNAMED if name is None and family is api.Clayton else family

    def _known(self, columns: PairColumns, margins: Margins | MarginLists) -> dict[str, Any]:
        """The keyword for whichever of the strength and the stress is known."""
        for part in "strength", "stress":
            if (spec := getattr(columns, f"known_{part}")) is not None:
                if getattr(margins, f"{part}_margin"):
                    raise InputError(
                        f"a --known-{part} is not fitted, so leave out --{part}-margin"
                    )
                return {f"known_{part}": read_known(f"known_{part}", spec, self._files)}
        return {}

    def _read(
        self, expected: Expected, columns: PairColumns | None, positive: tuple[bool, bool]
    ) -> Dataset:
        sample = read(self.file, expected, self.reading, columns, positive)
        self._unsaid = sample.warnings
        return sample

    def _show(self, findings: Findings) -> None:
        source = "standard input" if str(self.file) == "-" else self.file.name
        findings = replace(findings, source=source, command=_command_line())
        warnings = findings.all_warnings()
        if self.output.as_json:
            print(json.dumps(document(findings), indent=2, allow_nan=False), flush=True)
        else:
            print(plain_text(findings), flush=True)
            # The text has opened with any conflict, so that need not be said twice.
            warnings = [each for each in warnings if each != findings.conflict]
        _warn(warnings)
        self._unsaid = []
        if self.output.report is not None:
            from stress_strength.report.folder import write_report

            with working("Drawing the report"):
                page = write_report(findings, self.output.report)
            print(f"The report is {terminal_text(str(page))}", file=sys.stderr)
        if findings.requirement is not None and not findings.requirement.met:
            raise typer.Exit(_NOT_SHOWN)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        """If the fit fails, what was noticed in the file may be the reason."""
        _warn(self._unsaid)


def _command_line() -> str:
    """The command, less the folders of absolute paths, since a report is passed on to others."""

    def without_folders(word: str) -> str:
        option, equals, value = word.partition("=") if word.startswith("--") else ("", "", word)
        return option + equals + (Path(value).name if Path(value).is_absolute() else value)

    return shlex.join(["stress-strength", *map(without_folders, ARGUMENTS.get())])


def _positive(candidates: Families) -> bool:
    """A value that is not positive is a fault in the file only if no candidate can take it."""
    return all(family.positive for family in candidates)


def _warn(warnings: Iterable[str]) -> None:
    for text in warnings:
        print(f"Warning: {terminal_text(text)}", file=sys.stderr)
