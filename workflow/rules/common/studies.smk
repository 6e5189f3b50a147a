"""The functions of the rules that run study files, and of the page on validation."""


def validation_tables(wildcards):
    """The folder that `make validate` wrote last. As an input, it would be built again."""
    own = Path("tables/validation")
    return own.as_posix() if own.is_dir() else shipped(own)


def seconds_at_most(case):
    """A generous cost of one replication, such as a user's copula on minima would have."""
    resampled = set(case["intervals"]) & set(kinds_from("bootstrap"))
    slow = case["method"] in ("analyse", "bayes") or "profile" in case["intervals"]
    return (1.0 if slow else 0.03) + (0.015 * case["resamples"] if resampled else 0)


def study_folders(wildcards):
    if not OWN_STUDIES:
        note("No study file is named. List yours under the key study_files (docs/studies.md).")
    pages = [result(f"studies/{name}/{study_report.PAGE}") for name in OWN_STUDIES]
    for page in pages:
        note(f"Study: {Path(page).absolute()}")
    return pages


def validation_settings(name):
    count = VALIDATION[name]["replications"]
    return {"seed": config["seed"], "level": VALIDATION["level"], "replications": count}
