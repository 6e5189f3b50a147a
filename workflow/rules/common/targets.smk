"""What a run builds and publishes. Snakemake calls these while it plans, not while it reads."""

GOALS = {"all": [], "validate": [], "cai_bootstrap_full": []}
USE_OF_DAMS = {}
NOTES = []
RECORD = Path(config["dams"]["path"])
if not RECORD.exists() and (HOME / RECORD).exists():
    RECORD = HOME / RECORD


def target(files, dams=None, goal="all"):
    """Make `files` part of a goal. `dams` is "needed" or "optional" if they draw on the dams."""
    if dams not in (None, "needed", "optional"):
        raise WorkflowError(f'dams must be "needed" or "optional"; got {dams!r}')
    for file in map(str, flatten([files])):
        GOALS[goal].append(file)
        USE_OF_DAMS[file] = dams


def note(text):
    """Say this now, since `onsuccess` is silent when there is nothing to do, and again there."""
    if (is_building() or is_dry_run()) and text not in NOTES:
        NOTES.append(text)
        logger.info(text, extra={"closing": True})


@cache
def why_no_dams():
    """A checkpoint would hide half the graph from a dry run, and make every offline run work."""
    try:
        return dam_record.obtain(RECORD, config["dams"]["url"] if is_building() else None)
    except InputError as error:
        sys.exit(str(error))


def have_dams():
    if reason := why_no_dams():
        note(reason)
    return not reason


def if_dams(files):
    """An input that a step uses if the dam record can be had, and does without otherwise."""
    return lambda wildcards: files if have_dams() else []


def the_record(wildcards):
    if is_building() and why_no_dams():
        sys.exit(why_no_dams())
    return str(RECORD) if have_dams() else []


def buildable(files):
    return [file for file in files if USE_OF_DAMS.get(file) != "needed" or have_dams()]


def targets_ending(ending, *folders):
    places = tuple(result(f"{folder}/") for folder in folders)
    return [f for f in buildable(GOALS["all"]) if f.endswith(ending) and f.startswith(places)]


def makers(wildcards):
    """Which rule and function make the files of each committed folder."""
    found, shown = {}, targets_ending("", "tables", "figures")
    for rule_name, function, outputs in steps():
        for file in (Path(name).relative_to(RESULTS) for name in outputs if name in shown):
            folder = file.parent.as_posix()
            new = {"folder": folder, "names": [], "rule": rule_name, "function": function}
            names = found.setdefault((folder, rule_name), new)["names"]
            if file.stem not in names:
                names.append(file.stem)
    return sorted(found.values(), key=lambda m: (m["folder"].startswith("figures"), m["folder"]))


def committed(*goals):
    """The results of `goals` that are committed, by their places."""
    return publication.committed_places(flatten(GOALS[goal] for goal in goals), RESULTS)


def committed_evidence(wildcards):
    """The digests of the tables of other targets on which the report draws, if they are there."""
    folder = Path(validation_tables(wildcards))
    files = sorted(folder.glob("alternatives_*.csv"))
    # The full bootstrap continues the default build's replications, and no other run's.
    files += folder.glob("cai_bootstrap_full.csv") if IS_DEFAULT else []
    return {file.as_posix(): checksums.sha256(file) for file in files}


def to_publish(part, receipt):
    """The results behind a goal, or behind one committed file. Without the dams, none on them."""
    if not IS_DEFAULT:
        sys.exit(f"These are not the default settings, so ask for {result(part)}.")
    built = committed(part).values() if part in GOALS else [committed(*GOALS)[part]]
    whole = [file for file in map(str, built) if not USE_OF_DAMS[file] or have_dams()]
    if part not in GOALS and not whole:
        sys.exit(f"{part} needs the dams. {why_no_dams()}")
    outdated, users = publication.changed(whole, RESULTS)
    if outdated:
        force([receipt])
    for place in users:
        note(f"Kept your own {place}; the run's is under {RESULTS}/.")
    return whole


def notebooks_to_publish(receipt):
    """The executed notebooks, whose outputs go into the committed ones."""
    executed = targets_ending(".ipynb", "notebooks")
    if publication.changed_notebooks(executed, RESULTS):
        force([receipt])
    return executed


def wanted_for(goal, receipt):
    """The input of the rule that is named after a goal."""
    on_dams = {file: use for file in GOALS[goal] if (use := USE_OF_DAMS[file])}
    if on_dams and why_no_dams():
        needed, optional = ([f for f in on_dams if on_dams[f] == u] for u in ("needed", "optional"))
        note(wording.without_the_dams(publication.committed_places(needed, RESULTS), optional))
    files = buildable(GOALS[goal])
    if not IS_DEFAULT:
        note(
            "These are not the settings of config/default.yaml, so the run writes under"
            f" {RESULTS}/ alone and leaves tables/ and figures/ as they are."
        )
    if result("report.html") in files:
        note(f"Report: {Path(result('report.html')).absolute()}")
    return [*files, receipt] if IS_DEFAULT else files


def check_folder():
    """Have damaged results built again, and let a killed run be resumed."""
    force(checksums.damaged_files(Path(RESULTS)))
    if is_building():
        clear_abandoned_lock()
