"""What the models rely on: shapes, edges, silence, and rows that do not affect each other."""

import pickle
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stress_strength.copulas import copula_families
from stress_strength.copulas.core.log_scale import LogScaleCopula

pytestmark = pytest.mark.filterwarnings("error")

BUILT_IN = [f.rotated(d).name for f in copula_families().values() for d in (0, 90, 180, 270)]
# Plain formulas cannot hold a probability as near 1 as these tails are.
ON_THE_LOG_SCALE = [
    family.rotated(degrees).name
    for family in copula_families().values()
    if issubclass(family, LogScaleCopula)
    for degrees in (0, 90, 180, 270)
]
WRITTEN_BY_USERS = ["amh", "plain-clayton", "plain-gumbel", "plain-plackett", "lopsided"]
FUNCTIONS = ["log_cdf_at", "log_density_at", "log_conditional_at", "log_conditional_quantile_at"]
LOGS = np.array([-1e7, -800, -30, -2, np.log(0.5), -1e-3, -1e-10, -1e-18])


@pytest.fixture(scope="module")
def batch(request, user_families):
    """Members from both ends of the search box, from independence and from in between."""
    families = [*copula_families().values(), *user_families.values()]
    rotations = {f.rotated(d).name: f.rotated(d) for f in families for d in (0, 90, 180, 270)}
    family = rotations[request.param]
    if not family.parameters:
        return family()
    boxes = map(family.search_range, family.parameters)
    levels = [np.interp([0, 1e-14, 0.02, 0.4, 1], [0, 1], box) for box in boxes]
    rows = list(product(*levels))[:: len(levels)]
    if family.independence() is not None:
        rows.append(np.atleast_1d(family.independence()))
    return family(*np.transpose(rows)[:, :, None])


every_family = pytest.mark.parametrize(
    "batch", [*BUILT_IN, *WRITTEN_BY_USERS, "amh-90", "lopsided-180"], indirect=True
)


def pairs(first, second):
    return [side.ravel() for side in np.meshgrid(first, second)]


@every_family
@pytest.mark.parametrize("function", FUNCTIONS)
def test_extreme_arguments_give_numbers_row_by_row(batch, function):
    arguments = pairs([*LOGS, 0.0], [*LOGS, 0.0, -0.0, -np.inf])
    values = getattr(batch, function)(*arguments)
    assert values.shape == np.broadcast(*batch.values, *arguments).shape
    assert (values < np.inf).all() if function == "log_density_at" else (values <= 0).all()
    for row in range(len(values) if batch.parameters else 0):
        alone = getattr(batch.take([row]), function)(*arguments)
        np.testing.assert_array_equal(alone[0], values[row])


@every_family
def test_edges_are_exact(batch):
    for function in batch.log_conditional_at, batch.log_conditional_quantile_at:
        assert (function(LOGS, 0.0) == 0).all()
        assert (function(LOGS, -np.inf) == -np.inf).all()
    assert (batch.log_cdf_at(LOGS, 0.0) == LOGS).all()
    assert (batch.log_cdf_at(0.0, LOGS) == LOGS).all()
    assert (batch.log_cdf_at(LOGS, -np.inf) == -np.inf).all()


@pytest.mark.parametrize("batch", ON_THE_LOG_SCALE, indirect=True)
def test_quantile_inverts_in_both_tails(batch):
    log_u, log_w = pairs(LOGS[2:], [-60, *LOGS[2:]])
    back = batch.log_conditional_at(log_u, batch.log_conditional_quantile_at(log_u, log_w))
    np.testing.assert_allclose(back, np.broadcast_to(log_w, back.shape), rtol=1e-9)


@every_family
def test_transposing_swaps_the_arguments(batch):
    log_u, log_v = pairs(LOGS[3:6], LOGS[3:6])
    for function in FUNCTIONS[:2]:
        swapped = getattr(batch.transposed(), function)(log_v, log_u)
        direct = getattr(batch, function)(log_u, log_v)
        np.testing.assert_allclose(np.exp(swapped), np.exp(direct), rtol=1e-4, atol=1e-240)


@pytest.mark.parametrize("batch", ON_THE_LOG_SCALE, indirect=True)
def test_members_and_their_classes_pickle(batch):
    copy = pickle.loads(pickle.dumps(batch))
    assert type(copy) is type(batch)
    np.testing.assert_array_equal(copy.values, batch.values)


@pytest.mark.parametrize("batch", ON_THE_LOG_SCALE, indirect=True)
@settings(derandomize=True, max_examples=15, deadline=None, database=None)
@given(corners=st.lists(st.floats(0, 1), min_size=4, max_size=4))
def test_no_rectangle_has_negative_mass(batch, corners):
    (left, right), (bottom, top) = sorted(corners[:2]), sorted(corners[2:])
    cdf = batch.cdf([right, left, right, left], [top, bottom, bottom, top])
    assert (cdf @ [1, 1, -1, -1] >= -1e-13).all()
