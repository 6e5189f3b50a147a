"""The checked configuration, and the words in which the other rule files are written."""

import json
import math
import os
import re
import shutil
import sys
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from snakemake.exceptions import WorkflowError
from snakemake.utils import update_config

# Under --directory, the shipped files stay beside the Snakefile and all else is in that directory.
HOME = Path() if Path().samefile(workflow.basedir) else Path(workflow.basedir)
PYTHON = [sys.executable, "-P"]
# A checkout runs its own source, whether or not the package is installed.
if (SOURCE := Path(workflow.basedir, "src")).joinpath("stress_strength").is_dir():
    sys.path.insert(0, str(SOURCE))
    SEARCHED = os.pathsep.join(filter(None, [str(SOURCE), os.environ.get("PYTHONPATH")]))
    PYTHON = ["env", f"PYTHONPATH={SEARCHED}", *PYTHON]

from stress_strength.replication.pipeline.step import skip_slow_import

skip_slow_import()

from stress_strength.errors import InputError
from stress_strength.replication import dam_record
from stress_strength.replication.pipeline import checksums, chunks, configuration, digest
from stress_strength.replication.pipeline import lock, publication, wording
from stress_strength.replication.scaffold import project_folder


include: "common/internals.smk"


update_config(config, configuration.typed(command_line_settings()))
# From `make alternative COPULA=...`. In the environment, a path needs no quoting for a shell or YAML.
if CHOSEN := os.environ.get("STRESS_STRENGTH_ALTERNATIVE"):
    update_config(config, {"alternatives": {"copulas": [CHOSEN]}})
try:
    IS_DEFAULT = configuration.settle(config, HOME / "config", project_folder() / "config")
except InputError as error:
    sys.exit(str(error))

RESULTS = Path(config["results"]).as_posix()
FAMILIES = config["families"]


include: "common/steps.smk"
include: "common/targets.smk"
include: "common/studies.smk"
