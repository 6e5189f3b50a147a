"""The two data sets, the record of the settings, and what a run can build without the dams."""

from stress_strength.replication import dam_record

SHASTA = "data/shasta/shasta.csv"
DAMS = result("data/dams_monthly.csv")
SETTINGS = result("settings.json")

# The shape of the graph depends on whether the record can be had, so that is settled first.
try:
    WHY_NO_DAMS = dam_record.obtain(
        Path(config["dams"]["path"]), config["dams"]["url"] if IS_REAL_RUN else None
    )
except InputError as error:
    sys.exit(str(error))
HAVE_DAMS = WHY_NO_DAMS is None

TARGETS = []  # what `rule all` asks for
NOT_REBUILT = []  # what it would also ask for, with the dam record
INCOMPLETE = []  # targets that are built without their part on the dams, and not published


def if_dams(files):
    """An input that a step uses if the dam record is there, and does without otherwise."""
    return files if HAVE_DAMS else []


def target(files, dams=None):
    """Make `files` part of every run. `dams` is "needed" or "optional" if they draw on the dams."""
    if dams not in (None, "needed", "optional"):
        raise WorkflowError(f'dams must be "needed" or "optional"; got {dams!r}')
    files = [str(file) for file in flatten([files])]
    if dams == "needed" and not HAVE_DAMS:
        NOT_REBUILT.extend(files)
        return
    TARGETS.extend(files)
    if dams == "optional" and not HAVE_DAMS:
        INCOMPLETE.extend(files)


rule dams_monthly:
    input:
        record=config["dams"]["path"],
    output:
        monthly=DAMS,
    params:
        **step("dam_record:write_monthly_means"),
    log:
        log_file("dams_monthly")
    benchmark:
        benchmark_file("dams_monthly")
    shell:
        STEP


rule settings:
    input:
        data=[SHASTA, *FAMILIES, *if_dams([config["dams"]["path"]])],
    output:
        settings=SETTINGS,
    params:
        **step("pipeline.provenance:write", config=config, versions=digest.versions()),
    log:
        log_file("settings")
    benchmark:
        benchmark_file("settings")
    shell:
        STEP


target(DAMS, dams="needed")
target(SETTINGS)
