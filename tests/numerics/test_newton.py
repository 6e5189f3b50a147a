import numpy as np
import pytest
from scipy import optimize

from stress_strength.numerics.differences import by_differences, jacobian, local_derivatives
from stress_strength.numerics.linear import solve_positive
from stress_strength.numerics.newton import Minimum, Rivals, best_of, minimise

OPEN = np.array([[-np.inf] * 2, [np.inf] * 2])


def search(function, start, bounds=OPEN, rivals=None):
    start = np.atleast_2d(start).astype(float)
    scales = np.ones_like(start)
    objective = by_differences(lambda rows: lambda p: function(p, rows), scales, bounds, 1)
    return minimise(objective, start, bounds, scales, 1, tolerance=1e-12, rivals=rivals)


def test_follows_rosenbrocks_valley_from_many_starts():
    starts = np.random.default_rng(1).uniform(-2, 2, (50, 2))
    found = search(lambda p, _: optimize.rosen(p.T), starts)
    assert found.converged.all()
    np.testing.assert_allclose(found.point, 1, atol=1e-3)


def test_bounded_quadratics_agree_with_bounded_least_squares():
    rng = np.random.default_rng(2)
    matrices, targets = rng.normal(size=(60, 6, 4)), 3 * rng.normal(size=(60, 6))
    bounds = np.array([[-1, 0, -np.inf, -0.5], [1, np.inf, 0.2, 0.5]])

    def loss(points, rows):
        return ((np.einsum("rij,rj->ri", matrices[rows], points) - targets[rows]) ** 2).sum(axis=1)

    found = search(loss, np.zeros((60, 4)), bounds)
    expected = [
        optimize.lsq_linear(a, b, bounds, method="bvls").x
        for a, b in zip(matrices, targets, strict=True)
    ]
    np.testing.assert_allclose(found.point, expected, atol=1e-5)
    on_bound = np.isclose(expected, bounds[0]) | np.isclose(expected, bounds[1])
    assert on_bound.any()
    assert ((found.point == bounds[0]) | (found.point == bounds[1]))[on_bound].all()


def test_leaves_a_saddle_whose_gradient_is_zero():
    found = search(lambda p, _: p[:, 0] ** 2 + (p[:, 1] ** 2 - 1) ** 2, [0, 0])
    np.testing.assert_allclose(np.abs(found.point), [[0, 1]], atol=1e-5)


@pytest.mark.parametrize(
    "function",
    [
        lambda p, _: p[:, 0] + p[:, 1] ** 2,
        lambda p, _: np.full(len(p), np.nan),
        lambda p, _: np.where(p[:, 0] > -1, p[:, 0], np.nan) + p[:, 1] ** 2,
    ],
    ids=["unbounded", "undefined", "cliff"],
)
def test_a_problem_without_a_minimum_is_reported(function):
    assert not search(function, [0, 0]).converged[0]


def test_eager_rivals_reach_each_problems_lowest_minimum_with_one_search_left():
    problem = np.repeat([0, 1], 4)

    def two_wells(p, rows):
        tilt = np.where(problem[rows], -0.5, 0.5)
        return (p[:, 0] ** 2 - 1) ** 2 + tilt * p[:, 0] + p[:, 1] ** 2

    starts = np.tile([[-1.5, 1], [-0.8, -1], [0.7, 0.5], [1.6, -2]], (2, 1))
    alone, raced = (search(two_wells, starts, rivals=r) for r in (None, Rivals(problem, True)))
    assert alone.converged.all()
    assert problem[raced.converged].tolist() == [0, 1]
    lowest = alone.value.reshape(2, -1).min(axis=1)
    np.testing.assert_allclose(raced.value[raced.converged], lowest, atol=1e-9)


@pytest.mark.parametrize(("rough", "points", "rtol"), [(False, 13, 1e-6), (True, 10, 1e-3)])
def test_local_derivatives_of_an_exponential(rough, points, rtol):
    rates, copies = np.array([1.0, -2.0, 0.5]), []

    def function(moved, count):
        copies.append(count)
        return np.exp(np.tensordot(rates, moved, 1))

    at = [np.zeros((1, 1))] * 3
    _, slopes, curvatures = local_derivatives(function, at, [2e-4] * 3, [None] * 3, 1, rough)
    assert sum(copies) == points
    np.testing.assert_allclose(slopes.ravel(), rates, rtol=1e-7)
    np.testing.assert_allclose(curvatures[..., 0, 0], np.outer(rates, rates), rtol=rtol)


def test_an_unconverged_search_never_wins():
    good = Minimum(np.array([[1.0]]), np.array([5.0]), np.array([True]))
    bad = Minimum(np.array([[2.0]]), np.array([0.0]), np.array([False]))
    assert best_of(good, bad).point == best_of(bad, good).point == 1


def test_solver_matches_lapack_and_spots_indefinite_matrices():
    rng = np.random.default_rng(3)
    roots, vectors = rng.normal(size=(200, 5, 5)), rng.normal(size=(200, 5))
    matrices = roots @ roots.swapaxes(1, 2) - 0.1 * np.eye(5)
    solved, positive = solve_positive(matrices, vectors)
    assert 0 < positive.sum() < 200
    np.testing.assert_array_equal(positive, np.linalg.eigvalsh(matrices)[:, 0] > 0)
    expected = np.linalg.solve(matrices, vectors[..., None])[..., 0]
    np.testing.assert_allclose(solved[positive], expected[positive], rtol=1e-8)


def test_differences_on_a_bound_stay_inside_it():
    bounds, point = np.array([[0.0, -5], [5, 5]]), np.array([[0.0, 0.5]])

    def function(p):
        assert (p[:, 0] >= 0).all()
        return np.exp(2 * p[:, 0] + p[:, 1])

    objective = by_differences(lambda _: function, np.ones((1, 2)), bounds, 1)
    value, gradient, hessian = objective(point, np.arange(1))
    height = np.exp(0.5)
    np.testing.assert_allclose(value, height, rtol=1e-9)
    np.testing.assert_allclose(gradient[0], [2 * height, height], rtol=1e-6)
    np.testing.assert_allclose(hessian[0], height * np.outer([2, 1], [2, 1]), rtol=1e-3)
    np.testing.assert_allclose(jacobian(function, point, np.ones((1, 2)), bounds), gradient, 1e-4)
