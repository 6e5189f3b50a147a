"""Run the simulation studies of a file."""

from contextlib import nullcontext
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from stress_strength.data.arguments import choice
from stress_strength.errors import InputError
from stress_strength.numerics.parallel import usable_cores
from stress_strength.numerics.streams import whole_number
from stress_strength.report.tables import Summary
from stress_strength.studies.run import run_all
from stress_strength.text.progress import in_lines, shown_on

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from stress_strength.io.study.file import Source, StudyFile
    from stress_strength.report.study import StudyReport


class StudyResult:
    """What the studies of one file found. Made by `run_study`.

    It prints as the tables of R's estimates and intervals.
    """

    def __init__(self, report: "StudyReport") -> None:
        self._report = report

    @cached_property
    def summary(self) -> "pd.DataFrame":
        """A row for each design, fit, method, quantity and interval, with every measure."""
        return self._report.summary()

    @cached_property
    def replications(self) -> "pd.DataFrame":
        """The estimate and the bounds of each replication, for each row of the summary."""
        import pandas as pd

        return pd.concat(self._report.replications(), ignore_index=True)

    def plot(self, study: str | None = None, quantity: str = "reliability") -> "Figure":
        """Draw the root mean square error and the coverage against n.

        Parameters
        ----------
        study : str, optional
            The name of one study. By default all are drawn.
        quantity : str, default "reliability"
            R, or a parameter by its name in the summary.

        Returns
        -------
        matplotlib.figure.Figure
            A row of panels for each setting, with bars of two Monte Carlo errors.
        """
        from stress_strength.plots.study import study_figure

        names = list(self._report.file.studies)
        names = names if study is None else [choice("study", study, names)]
        rows = [row for row in self._report.rows if row["study"] in names]
        choice("quantity", quantity, dict.fromkeys(row["quantity"] for row in rows))
        name = self._report.named(names[0], quantity)
        return study_figure(self._report.points(names, quantity), name)

    def write(self, folder: str | PathLike[str]) -> Path:
        """Write the two data frames, the tables, the figures and a page that shows them.

        Parameters
        ----------
        folder : path
            It is made if need be. A file that a study did not write is never replaced.

        Returns
        -------
        pathlib.Path
            The page, `index.html`.
        """
        return self._report.write(Path(folder))

    def _summaries(self) -> list[Summary]:
        return [
            Summary([table.caption], table, self._report.key_to_plans(study))
            for study in self._report.file.studies
            for name, table in self._report.tables(study).items()
            if name in ("estimates", "intervals")
        ]

    def __repr__(self) -> str:
        return "\n\n".join(map(repr, self._summaries()))

    def _repr_html_(self) -> str:
        return "".join(each._repr_html_() for each in self._summaries())


def run_study(study: "Source", cores: int | None = 1, *, progress: bool = True) -> StudyResult:
    """Run every Monte Carlo study of a study file.

    Parameters
    ----------
    study : path or mapping
        A YAML file, or what it would hold. In a mapping, a family may be given as its class.
    cores : int or None, default 1
        How many cores to use, or None for all. The result is the same.
    progress : bool, default True
        Whether a long run prints, now and then, how far it is and the time left.

    Returns
    -------
    StudyResult
        The measures, the replications, and the tables and figures for a paper.

    Raises
    ------
    InputError
        For a slip in the file, before any work is done. The message names its key.

    Examples
    --------
    >>> from stress_strength import run_study
    >>> life = {"model": "known-stress", "strength": "weibull:shape=2,scale=3", "stress": 1}
    >>> life |= {"n": [20, 40], "censoring": {"strength": {"failures": 0.5}}}
    >>> found = run_study({"replications": 200, "studies": {"life": life}}).summary
    >>> of_r = found[found.quantity == "reliability"]
    >>> of_r.truth.round(3).tolist(), bool((of_r.coverage > 0.9).all())
    ([0.895, 0.895], True)
    """
    from stress_strength.io.study.file import read

    return run_file(read(study), cores, progress)


def run_file(file: "StudyFile", cores: int | None, progress: bool) -> StudyResult:
    from stress_strength.report.study import StudyReport

    cores = whole_number("cores", usable_cores() if cores is None else cores, 1)
    if not file.studies:
        raise InputError("studies: there is no study to run")
    counts = [case["replications"] for case in file.cases]
    with shown_on(in_lines) if progress else nullcontext():
        return StudyResult(StudyReport(file, run_all(file.procedures, counts, cores)))
