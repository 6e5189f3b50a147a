from pathlib import Path

import pytest
import yaml
from snakemake.utils import update_config

from stress_strength.errors import InputError
from stress_strength.io.study.file import read
from stress_strength.replication.pipeline import configuration

FOLDER = Path(__file__).parents[2] / "config"
DEFAULT, SCHEMA = FOLDER / "default.yaml", configuration.read(FOLDER / "schema.yaml")


@pytest.fixture(autouse=True)
def in_the_repository(monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[2])


def laid_over_default(changes):
    config = configuration.read(DEFAULT)
    update_config(config, changes)
    return config


def leaves(section, path=()):
    for key, value in section.items():
        yield from leaves(value, (*path, key)) if isinstance(value, dict) else [(*path, key)]


def nested(path, value):
    return {path[0]: nested(path[1:], value)} if path else value


@pytest.mark.parametrize(
    ("name", "folder"),
    [("default", "results"), ("quick", "results/quick"), ("full", "results/full")],
)
def test_the_shipped_files_are_valid_and_only_the_default_is_published(name, folder):
    config = laid_over_default(configuration.read(Path(f"config/{name}.yaml")))
    assert config["results"] == folder
    assert configuration.settle(config, FOLDER, FOLDER) == (name == "default")


def test_only_logistics_may_differ_in_a_run_that_publishes():
    moved = {"dams": {"path": "elsewhere.rda"}, "chunk_size": {"cai_estimates": 7}}
    assert configuration.settle(laid_over_default(moved), FOLDER, FOLDER)
    assert not configuration.settle(laid_over_default({"seed": 1}), FOLDER, FOLDER)


def test_files_of_an_older_release_get_the_new_keys_and_keep_their_users_edits(tmp_path):
    default, schema = configuration.read(DEFAULT), configuration.read(FOLDER / "schema.yaml")
    del default["validation"], schema["properties"]["validation"]
    del default["chunk_size"]["cai_starts"], default["extended"]["studies"]["gumbel-pair"]
    default["digits"], schema["properties"]["digits"] = 3, {"type": "integer"}
    (tmp_path / "default.yaml").write_text(yaml.safe_dump(default))
    (tmp_path / "schema.yaml").write_text(yaml.safe_dump(schema))
    assert configuration.settle(default, tmp_path, FOLDER)
    expected = laid_over_default({"digits": 3})
    del expected["extended"]["studies"]["gumbel-pair"]
    assert default == expected


def complaint(path, value):
    """What a run says to one setting. The schema leaves a family's parameters to the family."""
    config = laid_over_default(nested(path, value))
    try:
        configuration.validate(config, SCHEMA)
        read({"studies": config["extended"]["studies"]}, place="extended").checked()
    except InputError as error:
        return str(error)
    return "accepted"


@pytest.mark.slow
def test_every_key_is_checked_for_its_spelling_and_its_value():
    for *section, key in leaves(configuration.read(DEFAULT)):
        assert f"{key}x" in complaint([*section, f"{key}x"], 1)
        said = complaint([*section, key], -7)
        assert all(word in said for word in [*section, key, "-7"]), said


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"seed": 1.0}, "seed: 1.0 is not of type 'integer'"),
        ({"seed": True}, "seed: True is not of type 'integer'"),
        ({"families": ["absent.py"]}, "families.0: there is no file 'absent.py'"),
        ({"results": "tables/mine"}, "results: 'tables/mine' holds committed files"),
        ({"results": "."}, "results: '.' holds committed files"),
        ({"extended": {"copulas": ["gumble"]}}, "extended.copulas.0: unknown copula 'gumble'"),
        ({"cai": {"level": float("nan")}}, "cai.level: nan is not of type 'number'"),
        ({"dams": None}, "dams: None is not of type 'object'"),
    ],
)
def test_impossible_values_are_named(changes, message):
    with pytest.raises(InputError, match=message):
        configuration.validate(laid_over_default(changes), SCHEMA)


def test_values_from_the_command_line_get_their_types():
    given = {"a": {"count": "10", "level": "0.9", "url": "null", "names": ["frank-90", "a: b"]}}
    expected = {"a": {"count": 10, "level": 0.9, "url": None, "names": ["frank-90", "a: b"]}}
    assert configuration.typed(given) == expected


def test_a_misspelt_key_stops_the_run_at_once(checkout):
    checkout.configure(sed=1)
    run = checkout.snakemake(check=False)
    assert run.returncode != 0
    assert "sed: unknown key; did you mean 'seed'?" in run.stdout
    assert "Traceback" not in run.stdout
    assert not checkout.results.exists()
