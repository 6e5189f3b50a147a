"""The costly studies of the library itself. `make validate` runs them, and `make` does not.

A study is a `simulation(...)`, a step that writes `table_files("validation/NAME")`, and
`target(..., goal="validate")`. See "Adding a step" in docs/workflow.md.
"""

VALIDATION = config["validation"]
