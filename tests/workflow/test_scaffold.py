import subprocess
import sys

import pytest

from stress_strength.errors import InputError
from stress_strength.replication import scaffold


@pytest.fixture
def project(monkeypatch, tmp_path):
    """A stand-in for the files that the package ships."""
    folder = tmp_path / "shipped"
    for name in ["Snakefile", "config/default.yaml", "config/quick.yaml", "data/external/x.rda"]:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text("version 1")
    monkeypatch.setattr(scaffold, "project_folder", lambda: folder)
    return folder


def test_an_upgrade_replaces_our_files_and_keeps_the_users(project, tmp_path, capsys):
    folder = tmp_path / "mine"
    folder.mkdir()
    (folder / "notes.txt").write_text("mine")
    scaffold.lay_out(folder)
    (folder / "config/quick.yaml").write_text("mine")
    for name in ["config/default.yaml", "config/quick.yaml"]:
        (project / name).write_text("version 2")
    scaffold.lay_out(folder)
    assert (folder / "config/default.yaml").read_text() == "version 2"
    assert (
        (folder / "config/quick.yaml").read_text() == (folder / "notes.txt").read_text() == "mine"
    )
    assert "Using your own" in capsys.readouterr().err
    assert not (folder / "data/external").exists()


def test_an_edited_snakefile_of_an_older_release_is_kept_with_advice(project, tmp_path, capsys):
    folder = tmp_path / "mine"
    scaffold.lay_out(folder)
    (folder / "Snakefile").write_text("mine")
    scaffold.lay_out(folder)
    assert "another release" not in capsys.readouterr().err
    (project / "Snakefile").write_text("version 2")
    scaffold.lay_out(folder)
    assert f"a copy of {project / 'Snakefile'}" in capsys.readouterr().err
    assert (folder / "Snakefile").read_text() == "mine"


@pytest.mark.parametrize("name", ["Snakefile", "results/report.html"])
def test_another_projects_folder_is_refused_untouched(project, tmp_path, name):
    own = tmp_path / "mine" / name
    own.parent.mkdir(parents=True)
    own.write_text("mine")
    with pytest.raises(InputError, match="did not write"):
        scaffold.replicate(tmp_path / "mine", [])
    assert [path for path in (tmp_path / "mine").rglob("*") if path.is_file()] == [own]
    assert own.read_text() == "mine"


def test_a_file_is_not_a_folder(project, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot set up"):
        scaffold.replicate(tmp_path / "file", [])


def test_windows_is_told_what_is_needed_and_nothing_is_written(project, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(InputError, match="needs Linux or macOS"):
        scaffold.replicate(tmp_path / "mine", [])
    assert not (tmp_path / "mine").exists()


def test_the_command_loads_without_what_windows_lacks():
    lacking = "import sys; sys.modules.update(fcntl=None, resource=None, pwd=None, snakemake=None)"
    subprocess.run([sys.executable, "-c", f"{lacking}; import {scaffold.__name__}"], check=True)


@pytest.mark.slow
@pytest.mark.parametrize("option", [["--configfile", "own.yaml"], ["--configfile=own.yaml"]])
def test_a_configuration_is_found_from_where_the_user_stands(monkeypatch, tmp_path, option):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "own.yaml").write_text("seed: 7\ndams: {url: null}")
    assert scaffold.replicate(tmp_path / "new", ["settings", *option, "--cores", "1"]) == 0
    assert '"seed": 7' in (tmp_path / "new/results/settings.json").read_text()
