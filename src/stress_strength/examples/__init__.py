"""Small files to try the package on.

"pair" is simulated: 100 rows from modified Weibull margins with (a, b, λ) = (0.75, 1.5, 0.6) and
(1.2, 0.5, 0.9) under a Clayton copula with θ = 2, whose true R is 0.92095. Its batches are labels
only. "shasta" is six systems of five components, from Cai, Yang and Zhang (2023), CC BY 4.0. The
others show one form of data each, and `recipes.py` says how they were simulated.
"""

from pathlib import Path

from stress_strength.errors import InputError

__all__ = ["example_path"]

_HERE = Path(__file__).resolve().parent
NAMES = tuple(sorted(["shasta", *(path.stem for path in _HERE.glob("*.csv"))]))


def example_path(name: str) -> Path:
    """Find one of the examples that come with the package.

    Parameters
    ----------
    name : str
        "pair", "unpaired", "long", "strengths", "censored", "life-test", "binned", "progressive",
        "proof-loaded", "shasta", "censored-minima", "outlasted", "plain-components" or "study".

    Returns
    -------
    pathlib.Path
        A CSV file of data, or for "study" a study file in YAML.

    Examples
    --------
    >>> from stress_strength.examples import example_path
    >>> example_path("life-test").read_text().splitlines()[0]
    'hours,status'
    """
    if name == "study":
        return _HERE / "study.yaml"
    if name not in NAMES:
        raise InputError(f"unknown example {name!r}; choose one of {', '.join(NAMES)}, study")
    if name == "shasta":
        # The workflow's own input: a wheel holds it inside the package, a checkout at its top.
        packaged = _HERE.parent / "replication" / "project"
        return (packaged if packaged.is_dir() else _HERE.parents[2]) / "data/shasta/shasta.csv"
    return _HERE / f"{name}.csv"
