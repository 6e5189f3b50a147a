import numpy as np

from stress_strength.numerics.gauss_rule import gauss_rule


def test_the_rule_has_the_samples_moments():
    generator = np.random.default_rng(1)
    values, weights = generator.gumbel(5, 2, (20, 80)), generator.integers(0, 4, (20, 80)) * 1.0
    nodes, own = gauss_rule(values, weights, 8)
    for power in range(16):
        moments = ((w * x**power).sum(axis=1) for x, w in ((nodes, own), (values, weights)))
        np.testing.assert_allclose(*moments, rtol=1e-10)


def test_a_row_with_too_few_values_has_no_rule_and_spoils_no_other():
    values = np.array([np.arange(40) % 5, np.arange(40), [-np.inf, *range(39)]], float)
    nodes, _ = gauss_rule(values, np.ones_like(values), 8)
    assert np.isnan(nodes).all(axis=1).tolist() == [True, False, True]
