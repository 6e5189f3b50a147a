"""pyproject.toml declares what is imported, and requirements.txt pins it.

The checks that need a package index are .ci/pins and .ci/lowest.
"""

import re
import sys
import tomllib
from importlib.metadata import distributions, packages_distributions
from pathlib import Path

import nbformat
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
PROJECT = SETTINGS["project"]
# Rule files and notebook cells need not parse as Python, so imports are found by their form.
IMPORT = re.compile(
    r"^ *(?:from (\w+)[\w.]* import [\w(*]|import (\w+)[\w.]*(?: as \w+)?(?:$|,|  #))", re.M
)
USED_WITHOUT_AN_IMPORT = {"ipykernel": "the notebooks run in it"}


def names(requirements):
    return {canonicalize_name(Requirement(line).name) for line in requirements}


def code_of(file):
    if file.suffix != ".ipynb":
        return file.read_text(encoding="utf-8")
    cells = nbformat.read(file, as_version=4).cells
    return "\n".join(cell.source for cell in cells if cell.cell_type == "code")


def imported(*patterns):
    """The distributions that the files import from, apart from Python's and the project's own."""
    files = [file for pattern in patterns for file in ROOT.glob(pattern)]
    modules = {"".join(found) for file in files for found in IMPORT.findall(code_of(file))}
    own = {path.stem for path in [*ROOT.glob("src/*"), *ROOT.glob("benchmarks/*.py")]}
    providers = packages_distributions()
    return {
        canonicalize_name(providers.get(module, [module])[0])
        for module in modules - own - sys.stdlib_module_names
    }


def pins():
    """The lines of requirements.txt that apply to this Python."""
    lines = (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    found = [Requirement(line) for line in lines if line and not line.startswith("#")]
    return {canonicalize_name(p.name): p for p in found if not p.marker or p.marker.evaluate()}


def test_the_dependencies_are_what_is_imported():
    used = imported("src/**/*.py", "Snakefile", "workflow/**/*.smk", "notebooks/*.ipynb")
    assert names(PROJECT["dependencies"]) == used | set(USED_WITHOUT_AN_IMPORT)


def test_what_the_tests_and_benchmarks_import_is_declared():
    declared = names([*PROJECT["dependencies"], *SETTINGS["dependency-groups"]["dev"]])
    assert imported("tests/**/*.py", "benchmarks/*.py") - declared == set()


def test_each_dependency_has_a_lower_bound_and_a_pin_within_its_bounds():
    for group in PROJECT["dependencies"], *PROJECT["optional-dependencies"].values():
        for requirement in map(Requirement, group):
            assert ">=" in {bound.operator for bound in requirement.specifier}, requirement
            [pin] = pins()[canonicalize_name(requirement.name)].specifier
            assert pin.operator == "=="
            assert pin.version in requirement.specifier, requirement


def test_every_pin_accepts_the_oldest_python():
    [oldest] = SpecifierSet(PROJECT["requires-python"])
    unconditional = {name for name, pin in pins().items() if not pin.marker}
    too_new = [
        package.name
        for package in distributions()
        if canonicalize_name(package.name) in unconditional
        and oldest.version not in SpecifierSet(package.metadata.get("Requires-Python", ""))
    ]
    assert too_new == []
