"""What follows the numbers: how the intervals were made, and the warnings."""

from collections import defaultdict

from stress_strength.cli.results import Analysis
from stress_strength.inference.intervals.bootstrap import resampled

_SCALES = "on the logit scale for R and the log scale for positive quantities"
_ASYMPTOTIC = {
    "logit": f"Asymptotic intervals use the delta method, {_SCALES}",
    "logit-t": f"Asymptotic intervals use the delta method and Student's t, {_SCALES}",
    "logit-jackknife": f"Asymptotic intervals use a jackknife standard error, {_SCALES}",
    "noncentral-t": "The asymptotic interval for R is exact here: it inverts the noncentral t",
}


def method_notes(analysis: Analysis) -> list[str]:
    """How the intervals and p-values were made."""
    asked, grouped = analysis.uncertainty, analysis.sample.grouped
    kinds = {s: b.kind for result in analysis.results for s, b in result.bounds.items()}
    notes = []
    if analysis.assessment:
        notes.append(
            "The interval from the data alone is Clopper and Pearson's, at an effective sample "
            "size. That from the models adds up their tail areas, with weights from their AIC."
        )
    elif "asymptotic" in kinds:
        kind = kinds["asymptotic"]
        how = _ASYMPTOTIC.get(kind, f"The asymptotic interval is the {kind} interval")
        notes.append(f"{how}." + " They allow for the groups." * grouped)
    if "bootstrap" in kinds:
        drawn = resampled(analysis.results[0].fit._solution.sample)
        notes.append(
            f"Bootstrap intervals are {kinds['bootstrap']}, "
            f"from {asked.bootstrap:,} resamples of {drawn}."
        )
    if len(kinds) > 1 and (source := analysis.results[0].recommended):
        notes.append(f"Where a fit has several, the {source} interval is the recommended one.")
    if asked.test_fit:
        notes.append(f"Tests of fit use {asked.test_fit:,} resamples.")
    if any(result.tests for result in analysis.results):
        notes.append("A small p-value is evidence against what is tested.")
    if asked.bootstrap or asked.test_fit:
        notes.append(f"The seed is {asked.seed}.")
    return notes


def all_warnings(analysis: Analysis) -> list[str]:
    """Those about the file, and then those about the fits."""
    if analysis.assessment:
        return list(analysis.assessment.warnings)
    return [*analysis.sample.warnings, *_fit_warnings(analysis)]


def _fit_warnings(analysis: Analysis) -> list[str]:
    """Each warning once, with the fits that it is about unless it is about them all."""
    about = defaultdict(list)
    best = analysis.results[0]
    for result in analysis.results:
        texts = result.warnings
        if analysis.ranked_by and result is not best:
            # That a poor copula is poor needs no advice, so the table's other rows get one line.
            texts = [t for t in texts if t in best.warnings or t not in result.fit.warnings]
            for name in result.of_the_copula:
                start = f"{name} is on a bound"
                found = (any(t.startswith(start) for t in ts) for ts in (result.warnings, texts))
                if tuple(found) == (True, False):
                    texts.append(f"{start} of its search range.")
        for text in texts:
            about[text].append(result.name)
    said = [
        text if len(names) == len(analysis.results) else f"({', '.join(names)}) {text}"
        for text, names in about.items()
    ]
    return said + [f"{name} has no fit: {why}." for name, why in analysis.failures.items()]
