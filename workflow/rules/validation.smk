"""The costly studies of the library itself. `make validate` runs them, and `make` does not.

A study is a file in config/studies/, its `study_chunks(...)`, a step that writes
`table_files("validation/NAME")`, and `target(..., goal="validate")`. See "Adding a step" in
docs/development.md.
"""

from stress_strength.io.study import file as study_file
from stress_strength.replication.validation import unknown_model

VALIDATION = config["validation"]


with refusing_slips("A study of the validation is not valid:"):
    WORLDS = unknown_model.narrowed(
        study_file.read(shipped("config/studies/unknown_model.yaml")),
        VALIDATION["unknown_model"]["worlds"],
        VALIDATION["unknown_model"]["sizes"],
    )
    WORLD_CASES = WORLDS.cases
    FORM_CASES = study_file.read(shipped("config/studies/data_forms.yaml")).cases

UNKNOWN_MODEL = study_chunks(
    "validation_unknown_model",
    WORLD_CASES,
    changes=validation_settings("unknown_model"),
    families=WORLDS.families.files,
    seconds=0.15,
    mem_mb=2000,
    # The setting counts a sample once, though it gets both `analyse` and the default fit.
    chunk_size=config["chunk_size"]["validation_unknown_model"] * 2,
)


rule validation_unknown_model:
    input:
        simulated=UNKNOWN_MODEL,
        families=list(map(str, WORLDS.families.files)),
    output:
        table=table_files("validation/unknown_model"),
        summary=table_files("validation/unknown_model_summary"),
        stored=result("tables/validation/unknown_model_replications.csv"),
    params:
        **step("validation.unknown_model:render", level=VALIDATION["level"]),
    log:
        log_file("validation_unknown_model"),
    benchmark:
        benchmark_file("validation_unknown_model")
    localrule: True
    shell:
        STEP


target(rules.validation_unknown_model.output, goal="validate")

DATA_FORMS = study_chunks(
    "validation_data_forms",
    FORM_CASES,
    changes=validation_settings("data_forms"),
    seconds=0.002,
    # The setting counts one sample of every design as one replication.
    chunk_size=config["chunk_size"]["validation_data_forms"] * len(FORM_CASES),
)


rule validation_data_forms:
    input:
        simulated=DATA_FORMS,
    output:
        table=table_files("validation/data_forms"),
        summary=table_files("validation/data_forms_summary"),
        stored=result("tables/validation/data_forms_replications.csv"),
    params:
        **step("validation.data_forms:render", level=VALIDATION["level"]),
    log:
        log_file("validation_data_forms"),
    benchmark:
        benchmark_file("validation_data_forms")
    localrule: True
    shell:
        STEP


target(rules.validation_data_forms.output, goal="validate")


with refusing_slips("A study of the validation is not valid:"):
    BOUND_CASES = study_file.read(shipped("config/studies/lower_bounds.yaml")).cases

BOUND_SAMPLES = VALIDATION["lower_bounds"]["replications"]
LOWER_BOUNDS = study_chunks(
    "validation_lower_bounds",
    [
        case | {"replications": -(-BOUND_SAMPLES // (2 if case["method"] == "analyse" else 1))}
        for case in BOUND_CASES
    ],
    changes={"level": VALIDATION["level"]},
    seconds=0.05,
    chunk_size=config["chunk_size"]["validation_lower_bounds"],
)


rule validation_lower_bounds:
    input:
        simulated=LOWER_BOUNDS,
    output:
        table=table_files("validation/lower_bounds"),
        stored=result("tables/validation/lower_bounds_replications.csv"),
    params:
        **step("validation.lower_bounds:render", level=VALIDATION["level"]),
    log:
        log_file("validation_lower_bounds"),
    benchmark:
        benchmark_file("validation_lower_bounds")
    localrule: True
    shell:
        STEP


target(rules.validation_lower_bounds.output, goal="validate")


with refusing_slips("A study of the validation is not valid:"):
    CALIBRATION_FILE = study_file.read(shipped("config/studies/calibration.yaml"))
    CALIBRATION_CASES = CALIBRATION_FILE.cases
    DEFAULT_PRIOR_CASES = study_file.read(shipped("config/studies/default_prior.yaml")).cases

OF_THE_POSTERIOR = {
    "changes": {"level": VALIDATION["level"]} | VALIDATION["posterior"],
    "seconds": 0.5,
    "chunk_size": config["chunk_size"]["validation_posterior"],
}
CALIBRATION = study_chunks(
    "validation_calibration",
    CALIBRATION_CASES,
    function="validation.posterior:ranks",
    families=CALIBRATION_FILE.families.files,
    **OF_THE_POSTERIOR,
)
DEFAULT_PRIOR = study_chunks("validation_default_prior", DEFAULT_PRIOR_CASES, **OF_THE_POSTERIOR)


rule validation_calibration:
    input:
        simulated=CALIBRATION,
        families=list(map(str, CALIBRATION_FILE.families.files)),
    output:
        table=table_files("validation/calibration"),
    params:
        **step("validation.posterior:render_calibration"),
    log:
        log_file("validation_calibration"),
    benchmark:
        benchmark_file("validation_calibration")
    localrule: True
    shell:
        STEP


rule validation_default_prior:
    input:
        simulated=DEFAULT_PRIOR,
    output:
        table=table_files("validation/default_prior"),
        stored=result("tables/validation/default_prior_replications.csv"),
    params:
        **step("validation.posterior:render_coverage", level=VALIDATION["level"]),
    log:
        log_file("validation_default_prior"),
    benchmark:
        benchmark_file("validation_default_prior")
    localrule: True
    shell:
        STEP


target(rules.validation_calibration.output, goal="validate")
target(rules.validation_default_prior.output, goal="validate")
