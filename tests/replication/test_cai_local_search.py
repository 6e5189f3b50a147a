"""The paper's own search, against SciPy and the library."""

import numpy as np
import pytest
from scipy import optimize

from stress_strength import Clayton, System, Weibull
from stress_strength.replication.cai import designs, equation_15, local_search

TRUTH = np.array([7.0, 4, 4, 3, 2])


def system(parameters, s=2, k=4):
    *rates, alpha, theta = parameters
    return System(*(Weibull(rate, alpha) for rate in rates), Clayton(theta), s, k)


def log_samples(count):
    drawn = [system(TRUTH).sample(50, seed) for seed in range(count)]
    return np.log([np.minimum(a, b).ravel() for a, b, _ in drawn]), np.log([t for *_, t in drawn])


@pytest.mark.parametrize("point", [TRUTH, [0.5, 9, 2, 2.5, 60], [5, 5, 4, 3, 0.01]])
def test_equation_15_and_its_derivatives(point):
    point, (log_z, log_t) = np.array(point, float), log_samples(1)

    def parts(parameters):
        return [part[0] for part in equation_15.log_likelihood(parameters[None], log_z, log_t)]

    value, gradient, hessian = parts(point)
    known = system(point)
    densities = known.component_pdf(np.exp(log_z[0])), known.stress.pdf(np.exp(log_t[0]))
    assert value == pytest.approx(np.log(np.concatenate(densities)).sum(), rel=1e-9)
    for index, step in enumerate(np.diag(1e-4 * point)):
        above, below = parts(point + step), parts(point - step)
        slopes = [(above[part] - below[part]) / (2 * step[index]) for part in (0, 1)]
        assert gradient[index] == pytest.approx(slopes[0], rel=1e-5, abs=1e-4)
        assert hessian[index] == pytest.approx(slopes[1], rel=1e-5, abs=1e-4)


@pytest.mark.parametrize("search", ["free", "factor 3", "within 1"])
def test_scipy_cannot_improve_on_where_a_search_ends(search):
    (log_z, log_t), box = log_samples(8), local_search.limits(TRUTH)[search]
    ends, converged = local_search.nearest_maximum(log_z, log_t, TRUTH, box)
    assert converged.all()
    assert ((box[0] <= ends) & (ends <= box[1])).all()
    for end, z, t in zip(ends, log_z, log_t, strict=True):

        def criterion(parameters, z=z, t=t):
            return -equation_15.log_likelihood(parameters[None], z[None], t[None])[0][0]

        polished = optimize.minimize(criterion, end, bounds=box.T)
        assert criterion(end) - polished.fun < 1e-4


def test_the_means_are_those_of_a_separate_implementation():
    found = local_search.estimate(
        designs.system_design((7, 4, 4, 3), 2, 50, 2, 4), range(400), seed=1
    )
    # With L-BFGS-B on 250 samples, the mean of θ̂ within ±1 was 2.11. Its error is about 0.06.
    thetas = {search: estimates["theta"] for search, estimates in found.items()}
    assert thetas["within 1"].mean() == pytest.approx(2.11, abs=0.2)
    assert thetas["within 1"].std() < thetas["factor 3"].std() < thetas["free"].std()
    for *parameters, reliability, ignored in found["free"][:3].tolist():
        known = system(parameters)
        assert reliability == pytest.approx(known.reliability().value, abs=1e-5)
        assert ignored == pytest.approx(known.ignoring_dependence().reliability().value, abs=1e-5)


def test_a_replication_is_the_same_in_any_chunk():
    design = designs.TABLE_DESIGNS[0]
    whole, part = (local_search.estimate(design, span, seed=1) for span in (range(9), range(6, 8)))
    assert all(np.array_equal(whole[search][6:8], part[search]) for search in whole)
