"""The target `studies`: each of the `study_files`, in chunks, to results/studies/NAME/."""

from stress_strength.inference.intervals.kinds import kinds_from
from stress_strength.io.study import file as study_file
from stress_strength.report import study as study_report


OWN_STUDIES = {}
for path in config["study_files"]:
    with refusing_slips(f"The study file {path} is not valid:"):
        name, stated = Path(path).stem, study_file.read(path, FAMILIES).checked()
        if name in OWN_STUDIES or not re.fullmatch(r"[^{}]+", name):
            raise InputError(
                "its folder of results is named after it, so its name must differ from the other "
                "study files' and have no braces"
            )
        if not stated.cases:
            raise InputError("studies: there is no study to run")
    families = list(map(str, stated.families.files))
    OWN_STUDIES[name] = {
        "file": path,
        "families": families,
        "simulated": study_chunks(
            f"studies/{name}",
            stated.cases,
            families=families,
            seconds=max(map(seconds_at_most, stated.cases)),
            mem_mb=2000,
            chunk_size=config["chunk_size"]["study_files"],
        ),
    }


rule study_folder:
    input:
        unpack(lambda wildcards: OWN_STUDIES[wildcards.name]),
    output:
        main=[
            result(f"studies/{{name}}/{file}")
            for file in (study_report.PAGE, study_report.SUMMARY, study_report.REPLICATIONS)
        ],
    params:
        **step("pipeline.study_folder:write"),
    log:
        log_file("studies/{name}"),
    benchmark:
        benchmark_file("studies/{name}")
    localrule: True
    shell:
        STEP


rule studies:
    """The simulation studies of the files that the setting `study_files` lists."""
    input:
        study_folders,
    localrule: True
