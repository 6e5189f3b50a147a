"""What the code hands to a finding's template."""

import inspect
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from stress_strength.report.tables import Table

_PACKAGE = "stress_strength.replication."


class Finding(NamedTuple):
    """`values` fill templates/text/findings/LABEL.md. `functions` computed the evidence."""

    label: str
    values: dict[str, Any]
    functions: Sequence[Callable[..., Any]]
    tables: Sequence[Table] = ()

    @property
    def sources(self) -> list[dict[str, str]]:
        """Each function's name, its file within the repository, and its code."""
        return [
            {
                "name": f"{function.__module__.removeprefix(_PACKAGE)}.{function.__name__}",
                "file": f"src/{function.__module__.replace('.', '/')}.py",
                "code": inspect.getsource(function),
            }
            for function in self.functions
        ]
