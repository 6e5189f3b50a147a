"""A study's results as data frames, as a paper's tables and figures, and as a folder."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

import numpy as np

from stress_strength.errors import InputError
from stress_strength.io.study.cases import PARTS, Case, sizes_of
from stress_strength.io.study.file import StudyFile, censoring_text
from stress_strength.io.study.keys import TABLES
from stress_strength.report.ledger import Ledger, copy_together
from stress_strength.report.tables import Table
from stress_strength.studies.procedures import BOUNDS, Results
from stress_strength.studies.summary import Measures, intervals_of, summarise
from stress_strength.text.escaping import spreadsheet_text
from stress_strength.text.sentences import counted, percent

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

PAGE, SUMMARY, REPLICATIONS = "index.html", "summary.csv", "replications.csv"
_LEDGER = ".stress-strength-study.json"
_LABELS = ("study", "design", "n")
_COLUMNS = (
    *("fit", "method", "quantity", "truth", "mean", "mean_se", "bias", "bias_se", "mse", "mse_se"),
    *("rmse", "rmse_se", "interval", "kind", "coverage", "coverage_se", "mean_length"),
    *("mean_length_se", "longest", "lower_coverage", "lower_coverage_se", "no_interval"),
    *("replications", "failed", "undetermined"),
)
_HEADINGS = {"mean": "mean", "bias": "bias", "mse": "MSE", "coverage": "CP", "mean_length": "AL"}
_HEADINGS |= {"lower_coverage": "LCP", "failed": "failed", "truth": "true R"}
_EXPLAINED = {
    "mse": "MSE is the mean square error",
    "coverage": "CP is the coverage of the {level} interval",
    "mean_length": "AL is its average length",
    "lower_coverage": "LCP is the coverage of the one-sided {level} lower bound",
}
_MOST_PANELS = 4
# In characters. A longer plan of censoring gets a number in a table, and is spelt out below it.
_LONGEST_PLAN = 24


@dataclass(frozen=True)
class _Layout:
    """A table has a block of `measures` for each value of the column `across`."""

    subject: str
    of_reliability: bool
    across: str
    measures: tuple[str, ...]


_LAYOUTS = dict(
    zip(
        TABLES,
        [
            _Layout("Estimates of R", True, "method", ("mean", "bias", "mse")),
            _Layout(
                "Intervals for R", True, "interval", ("coverage", "mean_length", "lower_coverage")
            ),
            _Layout("Estimates of the parameters", False, "quantity", ("bias", "mse")),
            _Layout("Intervals for the parameters", False, "quantity", ("coverage", "mean_length")),
        ],
        strict=True,
    )
)


def _labels(case: Case) -> dict[str, Any]:
    n = ", ".join(map(str, case["n"])) if isinstance(case["n"], list) else case["n"]
    labels = {key: case[key] for key in _LABELS} | {"n": n}
    return labels | case["settings"] | {"fit": case["fit"], "method": case["method"]}


@dataclass(frozen=True)
class StudyReport:
    """`results` has an entry for each of the file's cases."""

    file: StudyFile
    results: Sequence[Results]

    @cached_property
    def rows(self) -> list[Measures]:
        """A row for each design, fit, method, quantity and interval, with its `case`."""
        each = zip(self.file.cases, self.file.procedures, self.results, strict=True)
        return [
            _labels(case) | row | {"case": case}
            for case, procedure, results in each
            for row in summarise(procedure, results)
        ]

    def summary(self) -> "pd.DataFrame":
        import pandas as pd

        settings = dict.fromkeys(key for case in self.file.cases for key in case["settings"])
        return pd.DataFrame(self.rows, columns=[*_LABELS, *settings, *_COLUMNS])

    def replications(self) -> Iterator["pd.DataFrame"]:
        """In pieces, each with a row for each replication of one row of the summary."""
        import pandas as pd

        each = zip(self.file.cases, self.file.procedures, self.results, strict=True)
        for case, procedure, results in each:
            labels = {key: _labels(case)[key] for key in (*_LABELS, "fit", "method")}
            count = len(results["failed"])
            for quantity in sorted(procedure.truths, key=lambda name: name != "reliability"):
                none = {None: np.full(count, np.nan, BOUNDS)}
                for asked, bounds in (intervals_of(procedure, results, quantity) or none).items():
                    columns = labels | {"replication": np.arange(count), "quantity": quantity}
                    columns |= {"estimate": results["estimate"][quantity], "interval": asked}
                    columns |= {end: bounds[end] for end in BOUNDS.names or ()}
                    yield pd.DataFrame(columns | {"failed": results["failed"]})

    def tables(self, study: str) -> dict[str, Table]:
        """Those of the `TABLES` for which a study has something to show."""
        tables = {}
        for name, layout in _LAYOUTS.items():
            rows = [
                row
                for row in self._rows_of(study)
                if (row["quantity"] == "reliability") == layout.of_reliability
                and layout.measures[0] in row
            ]
            if rows:
                tables[name] = self._table(study, name, rows)
        return tables

    def _rows_of(self, study: str) -> list[Measures]:
        return [row for row in self.rows if row["study"] == study]

    def named(self, study: str, value: Any) -> Any:
        """The user's own name for a setting, a method, an interval or a quantity, if it has one."""
        names = {"reliability": "R"} | self.file.studies[study]["names"]
        return names.get(value, value) if isinstance(value, str) else value

    def plans(self, study: str) -> dict[str, str]:
        """The short name of each plan of censoring that is too long for a table's cell."""
        texts = dict.fromkeys(row.get("censoring", "") for row in self._rows_of(study))
        long = [t for t in texts if len(t) > _LONGEST_PLAN and self.named(study, t) == t]
        return {text: f"plan {number}" for number, text in enumerate(long, 1)}

    def key_to_plans(self, study: str) -> list[str]:
        return [f"{name.capitalize()} is ({text})." for text, name in self.plans(study).items()]

    def _table(self, study: str, name: str, rows: list[Measures]) -> Table:
        layout, stated, named = _LAYOUTS[name], self.file.studies[study], partial(self.named, study)
        of_intervals, plans = "coverage" in layout.measures, self.plans(study)
        keys = [key for key in rows[0]["case"]["settings"] if key != "censoring"]
        keys += [key for key in ("n", "censoring") if key in rows[0]]
        keys += ["fit"] if len(stated.get("fit", ())) > 1 else []
        keys += ["method"] if len(stated["method"]) > 1 and layout.across != "method" else []
        keys += ["interval"] if of_intervals and layout.across != "interval" else []
        blocks = list(dict.fromkeys(row[layout.across] for row in rows))
        failures = (
            ("failed",) if layout.across == "method" and any(r["failed"] for r in rows) else ()
        )
        lines: dict[tuple[Any, ...], dict[str, Any]] = {}
        for row in rows:
            labels = {key: f"{v:.10g}" if isinstance(v := row[key], float) else v for key in keys}
            if labels.get("censoring") in plans:
                labels["censoring"] = plans[row["censoring"]]
            line = lines.setdefault(
                (row["design"], *labels.values()), {key: named(v) for key, v in labels.items()}
            )
            line |= {"truth": row["truth"]} if layout.across == "method" else {}
            for measure in (*layout.measures, *failures):
                line[f"{row[layout.across]} {measure}"] = row[measure]
        headers = {key: named(key) for key in keys}
        headers |= {"truth": _HEADINGS["truth"]} if layout.across == "method" else {}
        digits = {}
        for block in blocks:
            for measure in (*layout.measures, *failures):
                column = f"{block} {measure}"
                headers[column] = f"{named(block)} {_HEADINGS[measure]}"
                digits[column] = (
                    3 if "coverage" in measure else _decimals(list(lines.values()), column)
                )
        caption, label = stated.get("caption", {}), stated.get("label", {})
        if isinstance(caption, str):
            caption = {
                name: f"{caption.rstrip('.')}: {layout.subject[0].lower()}{layout.subject[1:]}"
            }
            caption[TABLES[0]] = stated["caption"]
        if isinstance(label, str):
            label = {name: f"{label}-{name}"} | {TABLES[0]: label}
        return Table.of(
            ({column: line.get(column) for column in headers} for line in lines.values()),
            caption=caption.get(name, f"{layout.subject} in the study {study}"),
            label=label.get(name, f"tab:{stems(self.file)[study]}-{name}"),
            note=" ".join(
                [self.description(study), *self.key_to_plans(study), *_notes(layout, rows, stated)]
            ),
            digits=digits,
            headers=headers,
        )

    def description(self, study: str) -> str:
        """What all of a study's designs have in common."""
        case = self._rows_of(study)[0]["case"]
        varying, parts = case["settings"], []
        for part in (part for part in PARTS if part in case and part not in varying):
            text = str(stated := case[part])
            if isinstance(stated, dict):
                held = (k for k in stated if k != "family" and f"{part}.{k}" not in varying)
                values = ", ".join(f"{key} = {stated[key]:.6g}" for key in held)
                text = f"{stated['family']} ({values})" if values else stated["family"]
            parts.append(f"{part} {text}")
        parts += [
            f"{key} = {case[key]}" for key in ("s", "k") if key in case and key not in varying
        ]
        parts += ["minima only"] if case.get("minima_only") else []
        if case["censoring"] and "censoring" not in varying:
            parts.append(f"censoring of {censoring_text(case['censoring'])}")
        return (
            f"Model {case['model']}: {'; '.join(parts)}. Each design has "
            f"{counted(case['replications'], 'replication')}, with the seed {case['seed']}."
        )

    def points(self, studies: Sequence[str], quantity: str) -> list[Measures]:
        """A quantity's rows, with the labels that a figure gives them."""
        points = []
        for study in studies:
            stated, named = self.file.studies[study], partial(self.named, study)
            for row in (row for row in self._rows_of(study) if row["quantity"] == quantity):
                case = row["case"]
                panel = [f"{named(k)} = {named(v)}" for k, v in case["settings"].items()]
                fit = [row["fit"]] if len(stated.get("fit", ())) > 1 else []
                estimator = ", ".join(map(named, [*fit, row["method"]]))
                labels = {
                    "panel": ", ".join([study, *panel] if len(studies) > 1 else panel),
                    "estimator": estimator,
                    "bounds": f"{estimator}: {named(row.get('interval'))}",
                }
                size = {"units": sum(sizes_of(case).values()), "level": case["level"]}
                points.append(row | labels | size)
        return points

    def figures(self, study: str) -> list["Figure"]:
        """R's error and coverage against n, with as many settings in each as fit on a page."""
        from stress_strength.plots.study import study_figure

        points = self.points([study], "reliability")
        panels = list(dict.fromkeys(point["panel"] for point in points))
        pages = (panels[first:][:_MOST_PANELS] for first in range(0, len(panels), _MOST_PANELS))
        name = self.named(study, "reliability")
        return [study_figure([p for p in points if p["panel"] in page], name) for page in pages]

    def write(self, folder: Path) -> Path:
        """Write every file, in place of an earlier study's, and give the page's path."""
        ledger = check_folder(folder, self.file)
        try:
            with TemporaryDirectory() as scratch:
                files = {REPLICATIONS: Path(scratch, REPLICATIONS), SUMMARY: Path(scratch, SUMMARY)}
                _write_csv(self.replications(), files[REPLICATIONS])
                _write_csv(iter([self.summary()]), files[SUMMARY])
                sources: dict[str, Path | bytes] = {**files, **self._documents()}
                stale = [p for p in ledger.written.keys() - sources.keys() if _is_ours(ledger, p)]
                folder.mkdir(parents=True, exist_ok=True)
                ledger.announce(sources)
                copy_together(sources, folder)
            for place in stale:
                (folder / place).unlink(missing_ok=True)
        except OSError as error:
            raise InputError(f"cannot write the study in {folder}: {error.strerror}") from None
        return folder / PAGE

    def _documents(self) -> dict[str, bytes]:
        from stress_strength.plots.style import data_uri, figure_bytes
        from stress_strength.report.page import render

        texts, pictures, sections = dict[str, str](), dict[str, bytes](), []
        for study, stem in stems(self.file).items():
            tables = {f"tables/{stem}-{name}": each for name, each in self.tables(study).items()}
            for place, table in tables.items():
                formats = {"csv": table.csv, "md": table.markdown, "tex": table.latex}
                texts |= {f"{place}.{ending}": write() for ending, write in formats.items()}
            figures = {}
            for number, figure in enumerate(self.figures(study), 1):
                place = f"figures/{stem}" + (f"--{number}" if number > 1 else "")
                pictures |= {f"{place}.{end}": figure_bytes(figure, end) for end in ("pdf", "png")}
                figures[place] = data_uri(figure)
            sections.append({"name": study, "tables": tables, "figures": figures})
        texts[PAGE] = render("study.html", studies=sections, files=[SUMMARY, REPLICATIONS])
        return {k: text.encode(errors="backslashreplace") for k, text in texts.items()} | pictures


def _decimals(lines: Sequence[Mapping[str, Any]], column: str) -> int:
    """Four, or more for a typical entry's first digits. Tiny entries become text, as 1.2e-09."""
    sizes = [abs(v) for line in lines if np.isfinite(v := line.get(column, np.nan)) and v]
    significant = 3 if column.endswith(" mse") else 2
    needed = significant - 1 - math.floor(math.log10(np.median(sizes))) if sizes else 0
    if needed > 8:
        for line in (line for line in lines if np.isfinite(line.get(column, np.nan))):
            line[column] = f"{line[column]:.1e}"  # type: ignore[index]
    return max(needed, 4)


def _notes(layout: _Layout, rows: Sequence[Measures], study: Mapping[str, Any]) -> Iterator[str]:
    explained = [_EXPLAINED[measure] for measure in layout.measures if measure in _EXPLAINED]
    yield "; ".join(explained).format(level=percent(study["level"])) + "."
    if "coverage" in layout.measures:
        yield "A replication with no interval counts as a miss."
        if kinds := sorted({row["kind"] for row in rows if row["interval"] == "default"}):
            yield f"The default interval is {' or '.join(kinds)}."
    elif any(row["failed"] for row in rows):
        yield "Failed fits are left out of the means."
    bounded = [m for m in layout.measures if layout.of_reliability or "coverage" in m]
    worst = {m: np.fmax.reduce([row[f"{m}_se"] for row in rows]) for m in bounded if m != "mean"}
    if errors := [f"{se:.2g} for {_HEADINGS[m]}" for m, se in worst.items() if np.isfinite(se)]:
        yield f"The Monte Carlo error is at most {', '.join(errors)}."
    if not layout.of_reliability and any(np.isnan(row["bias"]) for row in rows):
        yield (
            "A cell is empty where the data do not determine the parameter, or where the fitted "
            "family is not the true one."
        )


def _write_csv(frames: Iterator["pd.DataFrame"], path: Path) -> None:
    with path.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
        for number, frame in enumerate(frames):
            for name in frame.select_dtypes(exclude=["number", "bool"]):
                texts = (each for each in frame[name].unique() if isinstance(each, str))
                safe = {text: spreadsheet_text(text.replace("\r", "\n")) for text in texts}
                frame[name] = frame[name].replace({k: v for k, v in safe.items() if k != v})
            frame.to_csv(file, header=number == 0, index=False, lineterminator="\n")


def stems(file: StudyFile) -> dict[str, str]:
    """For each study, a different beginning of its files' names that any system accepts."""
    found: dict[str, str] = {}
    for number, study in enumerate(file.studies, 1):
        stem = re.sub(r"[^a-z0-9]+", "-", study.lower())[:60].strip("-")
        # "a" and "a-parameter" would both have a table "a-parameter-intervals".
        clashes = not stem or stem in found.values() or stem.endswith("-parameter")
        found[study] = f"{stem or 'study'}_{number}" if clashes else stem
    return found


def _is_ours(ledger: Ledger, place: str) -> bool:
    return bool(re.fullmatch(r"(tables|figures)/[\w.-]+", place)) and not ledger.is_users(place)


def check_folder(folder: Path, file: StudyFile) -> Ledger:
    """Refuse a folder in which this study would replace what no study wrote."""
    stem = f"({'|'.join(stems(file).values())})"
    ours = rf"tables/{stem}-({'|'.join(TABLES)})\.(csv|md|tex)|figures/{stem}(--\d+)?\.(pdf|png)"
    try:
        for path in (folder / "tables", folder / "figures", folder, *folder.absolute().parents):
            if path.exists() and not path.is_dir():
                raise InputError(f"the study needs a folder, and {path} is a file")
        ledger = Ledger(folder, _LEDGER)
        present = (path.relative_to(folder).as_posix() for path in folder.glob("[tf]*/*"))
        places = [PAGE, SUMMARY, REPLICATIONS, *(p for p in present if re.fullmatch(ours, p))]
        users = [place for place in places if ledger.is_users(place)]
    except OSError as error:
        raise InputError(f"cannot use {folder} for the study: {error.strerror}") from None
    if users:
        raise InputError(
            f"{folder} has {', '.join(users)}, which a study did not write or which was edited "
            "since. Nothing was changed; name another folder"
        )
    return ledger
