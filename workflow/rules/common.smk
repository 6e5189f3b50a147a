"""The checked configuration, and the words in which the other rule files are written."""

import json
import os
import sys
from pathlib import Path

from snakemake.exceptions import WorkflowError
from snakemake.utils import update_config

# A checkout runs its own source, whether or not the package is installed.
SOURCE = Path(workflow.basedir, "src")
if (SOURCE / "stress_strength").is_dir():
    sys.path.insert(0, str(SOURCE))
    os.environ["PYTHONPATH"] = os.pathsep.join(
        filter(None, [str(SOURCE), os.environ.get("PYTHONPATH")])
    )

from stress_strength.replication.pipeline.step import skip_slow_import

skip_slow_import()

from stress_strength.errors import InputError
from stress_strength.replication.pipeline import configuration, digest, recovery

update_config(config, configuration.typed(dict(workflow.config_settings.config)))
try:
    configuration.validate(config, Path("config/schema.yaml"))
except InputError as error:
    sys.exit(str(error))

RESULTS = Path(config["results"]).as_posix()
FAMILIES = config["families"]
# A cluster job reads these files again; only the run that the user started may prepare the folder.
IS_REAL_RUN = workflow.is_main_process and not workflow.output_settings.dryrun
if IS_REAL_RUN:
    recovery.recover(Path(RESULTS))

PYTHON = sys.executable
STEP = (
    "{PYTHON:q} -P -m stress_strength.replication.pipeline.step > {log:q} 2>&1"
    " <<< {params.call:q}$'\\n'{params.files:q}"
)


def step(function, **settings):
    """The `params` with which STEP calls `function`, as in "cai.tables:render".

    Snakemake reruns a job when `call` changes: it holds the step's own settings and a digest of
    the code that the step can reach. A setting may be a function of the wildcards.
    """

    def call(wildcards):
        values = {
            key: value(wildcards) if callable(value) else value for key, value in settings.items()
        }
        return json.dumps(
            {"function": function, "settings": values, "code": digest.of_step(function)}
        )

    def files(wildcards, input, output):
        return json.dumps(
            {"results": RESULTS, "input": dict(input.items()), "output": dict(output.items())}
        )

    return {"call": call, "files": files}


def result(name):
    return f"{RESULTS}/{name}"


def log_file(name):
    return result(f"logs/{name}.log")


def benchmark_file(name):
    return result(f"benchmarks/{name}.tsv")


def table_files(name):
    """One table, such as "cai2023/table1". The .json serves later steps and is not published."""
    return [result(f"tables/{name}.{ending}") for ending in ("csv", "md", "tex", "json")]


def tables_in(folder, names):
    """Several tables as named outputs."""
    return {name: table_files(f"{folder}/{name}") for name in names}


def figure_files(name):
    return [result(f"figures/{name}.{ending}") for ending in ("pdf", "png")]
