import hashlib
import os

import numpy as np
import pytest

from stress_strength.errors import InputError
from stress_strength.replication import dam_record as module

CONTENT = b"a stand-in for the record" * 1000


@pytest.fixture
def path(monkeypatch, tmp_path):
    monkeypatch.setattr(module, "SHA256", hashlib.sha256(CONTENT).hexdigest())
    monkeypatch.setattr(module, "_PAUSES", (0, 0, 0))
    return tmp_path / "external/AllDams.rda"


def test_the_record_is_downloaded_once(path, serve):
    server = serve(CONTENT)
    assert module.obtain(path, server.url) is None
    assert module.obtain(path, server.url) is None
    assert (path.read_bytes(), server.requests) == (CONTENT, 1)


@pytest.mark.parametrize("fault", [{"status": 404}, {"cut_after": 1000}])
def test_a_broken_download_leaves_no_file(path, serve, fault):
    reason = module.obtain(path, serve(CONTENT, **fault).url)
    assert f"Put AllDams.rda at {path}" in reason
    assert not path.parent.exists()


@pytest.mark.parametrize("fault", [{"status": 503}, {"status": 429}, {"cut_after": 1000}])
def test_a_passing_fault_is_tried_again(path, serve, fault):
    server = serve(CONTENT, faults=3, **fault)
    assert module.obtain(path, server.url) is None
    assert (path.read_bytes(), server.requests) == (CONTENT, 4)


@pytest.mark.parametrize(("status", "requests"), [(403, 1), (404, 1), (500, 4)])
def test_a_lasting_fault_is_named_by_its_status(path, serve, status, requests):
    server = serve(CONTENT, status=status)
    assert f"HTTP status {status}" in module.obtain(path, server.url)
    assert server.requests == requests


@pytest.mark.parametrize(("umask", "mode"), [(0o022, 0o644), (0o002, 0o664)])
def test_the_record_gets_the_usual_permissions(path, serve, umask, mode):
    before = os.umask(umask)
    try:
        module.obtain(path, serve(CONTENT).url)
    finally:
        os.umask(before)
    assert path.stat().st_mode & 0o777 == mode


def test_a_record_that_cannot_be_saved_is_reported(path, serve):
    path.parent.touch()
    assert "could not be saved" in module.obtain(path, serve(CONTENT).url)


def test_no_network(path, closed_url):
    assert f"the download from {closed_url} failed" in module.obtain(path, closed_url)


def test_a_download_of_something_else_stops_the_run(path, serve):
    with pytest.raises(InputError, match="is not the dam record"):
        module.obtain(path, serve(b"<html>Sign in</html>").url)
    assert not path.parent.exists()


def test_a_wrong_file_is_kept(path, serve):
    path.parent.mkdir()
    path.write_bytes(CONTENT[:-1])
    server = serve(CONTENT)
    with pytest.raises(InputError, match="SHA-256"):
        module.obtain(path, server.url)
    assert (path.read_bytes(), server.requests) == (CONTENT[:-1], 0)


def test_monthly_means(dams):
    assert len(dams.year) == 95
    assert (dams.year[0], dams.month[0], dams.year[-1], dams.month[-1]) == (2000, 10, 2023, 12)
    assert set(dams.month) == {9, 10, 11, 12}
    np.testing.assert_allclose([dams.terkos[0], dams.omerli[0]], [0.703449, 0.657896], atol=5e-7)
    means = [dams.terkos.mean(), dams.omerli.mean()]
    np.testing.assert_allclose(means, [0.554086, 0.542361], atol=5e-7)


def test_shasta_is_laid_out_as_printed(shasta):
    assert shasta.x1.shape == shasta.x2.shape == (6, 5)
    assert (shasta.x1[0, 1], shasta.x2[5, 3]) == (0.8112, 0.2542)
    assert shasta.stress.tolist() == [0.7009, 0.6532, 0.4589, 0.7183, 0.531, 0.7665]
    assert np.corrcoef(shasta.x1.flat, shasta.x2.flat)[0, 1] == pytest.approx(0.991791, abs=5e-7)
