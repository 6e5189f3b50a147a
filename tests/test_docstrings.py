"""`help()` explains every public name, and its examples are true."""

import doctest
import inspect
import re
from functools import cached_property
from importlib import import_module
from pathlib import Path

import pytest

import stress_strength
from stress_strength import testing

SOURCE = Path(stress_strength.__file__).parent
PUBLIC = {name: getattr(home, name) for home in (stress_strength, testing) for name in home.__all__}


def members():
    """Each public function, method and property, once, under the first name that leads to it."""
    found = {}
    for name, value in PUBLIC.items():
        if inspect.isfunction(value):
            found[value] = name
        for key in (key for key in dir(value) if inspect.isclass(value) and key[0] != "_"):
            member = inspect.getattr_static(value, key)
            if isinstance(member, property | cached_property | classmethod | staticmethod):
                member = next(filter(None, (getattr(member, a, None) for a in HOLDERS)))
            if inspect.isfunction(member) and member.__module__.startswith("stress_strength"):
                found.setdefault(member, f"{name}.{key}")
    return {name: member for member, name in found.items()}


HOLDERS = "fget", "func", "__func__"
# These, and the methods that end in "_at", are what the models ask of a family.
FOR_THE_SEARCHES = {
    *("checked", "unchecked", "take", "from_search", "to_search", "search_range", "search_scales"),
    *("coordinate", "value", "convert", "origin", "shifted", "start", "longest_steps", "design"),
    "integrate",
}
MEMBERS = members()
CLASSES = {name: value for name, value in PUBLIC.items() if inspect.isclass(value)}
# What a program starts from: all but the results, errors and base classes that it is handed.
ENTRY_POINTS = [
    *(name for name, value in PUBLIC.items() if inspect.isfunction(value)),
    *(name for name, value in CLASSES.items() if getattr(value, "name", None)),
    *("Pair", "System", "Range", "PairModel", "SystemModel", "MarginModel"),
]


def section(text, title):
    found = re.search(rf"^{title}\n-+\n(.*?)(?=^\w[\w ]*\n-+\n|\Z)", text, re.DOTALL | re.MULTILINE)
    return found[1] if found else ""


def resolve(name):
    owner, _, key = name.partition(".")
    return getattr(PUBLIC[owner], key) if key else PUBLIC[owner]


def is_for_users(name):
    key = name.rpartition(".")[2]
    return key not in FOR_THE_SEARCHES and not key.endswith("_at")


def test_every_public_name_and_member_has_a_docstring():
    assert [name for name in [*CLASSES, *MEMBERS] if not inspect.getdoc(resolve(name))] == []


def test_what_users_call_explains_each_argument_and_its_result():
    lacking = []
    for name in filter(is_for_users, MEMBERS):
        if isinstance(resolve(name), property | cached_property):
            continue
        text, signature = inspect.getdoc(resolve(name)) or "", inspect.signature(MEMBERS[name])
        listed = section(text, "Parameters") + section(text, "Other Parameters")
        heads = " ".join(re.findall(r"^\S[^:\n]*", listed, re.MULTILINE))
        wanted = set(signature.parameters) - {"self", "cls"}
        lacking += [f"{name}: {key}" for key in sorted(wanted - set(re.findall(r"\w+", heads)))]
        if wanted and signature.return_annotation is not None and not section(text, "Returns"):
            lacking.append(f"{name}: Returns")
    assert lacking == []


def test_every_entry_point_has_an_example():
    texts = {name: inspect.getdoc(resolve(name)) for name in ENTRY_POINTS}
    assert [name for name, text in texts.items() if ">>>" not in section(text, "Examples")] == []


@pytest.mark.parametrize(
    "module",
    sorted(
        ".".join(file.relative_to(SOURCE.parent).with_suffix("").parts).removesuffix(".__init__")
        for file in SOURCE.rglob("*.py")
        if ">>> " in file.read_text("utf-8")
    ),
)
def test_the_examples_give_what_they_show(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, tried = doctest.testmod(import_module(module))
    assert (failed, tried > 0) == (0, True)
