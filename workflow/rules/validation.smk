"""The costly studies of the library itself. `make validate` runs them, and `make` does not.

A study is a `simulation(...)`, a step that writes `table_files("validation/NAME")`, and
`target(..., goal="validate")`. See "Adding a step" in docs/development.md.
"""

from stress_strength.replication.unknown_model import designs as unknown_model

VALIDATION = config["validation"]

UNKNOWN_MODEL = simulation(
    "validation_unknown_model",
    "unknown_model.simulation:run",
    unknown_model.designs(
        VALIDATION["unknown_model"]["sizes"], VALIDATION["unknown_model"]["worlds"]
    ),
    VALIDATION["unknown_model"]["replications"],
    seconds=0.3,
    mem_mb=2000,
    seed=config["seed"],
    level=VALIDATION["level"],
)


rule validation_unknown_model:
    input:
        simulated=UNKNOWN_MODEL,
    output:
        table=table_files("validation/unknown_model"),
        summary=table_files("validation/unknown_model_summary"),
    params:
        **step("unknown_model.tables:render", level=VALIDATION["level"]),
    log:
        log_file("validation_unknown_model"),
    benchmark:
        benchmark_file("validation_unknown_model")
    localrule: True
    shell:
        STEP


target(rules.validation_unknown_model.output, goal="validate")

# One replication here is one of every design.
DATA_FORMS = simulation(
    "validation_data_forms",
    "data_forms.simulation:simulate",
    [{}],
    VALIDATION["data_forms"]["replications"],
    seconds=0.05,
    seed=config["seed"],
    level=VALIDATION["level"],
)


rule validation_data_forms:
    input:
        simulated=DATA_FORMS,
    output:
        table=table_files("validation/data_forms"),
        summary=table_files("validation/data_forms_summary"),
    params:
        **step("data_forms.table:render", level=VALIDATION["level"]),
    log:
        log_file("validation_data_forms"),
    benchmark:
        benchmark_file("validation_data_forms")
    localrule: True
    shell:
        STEP


target(rules.validation_data_forms.output, goal="validate")
