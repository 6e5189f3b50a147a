"""Stress-strength reliability when a copula ties two variables together.

The public names are those of `stress_strength.api`. They load on first use, so that `--help` and
the workflow's small steps start quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from stress_strength.api import *  # noqa: F403
else:
    _FUNCTIONS = ("analyse", "compare", "fit_copula", "run_study")

    def __getattr__(name: str) -> Any:
        if name == "__version__":
            return import_module("importlib.metadata").version("stress-strength")
        # A submodule's name comes here too, just before Python imports it.
        if name == "__all__" or name[0].isupper() or name in _FUNCTIONS:
            api = import_module("stress_strength.api")
            if name == "__all__" or name in api.__all__:
                return getattr(api, name)
        raise AttributeError(f"module 'stress_strength' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__getattr__("__all__"), "__version__"]
