import pytest

from reliability.maths import replacement
from reliability.maths.distributions import Distribution


@pytest.mark.parametrize(
    ("beta", "eta", "failure", "age"), [(2.5, 1000, 5, 493.05), (3, 1.5, 10, 0.5737), (1, 9, 9, None)]
)
def test_age_replacement(beta, eta, failure, age):
    assert replacement.best_replacement_age(Distribution.weibull(beta, eta), 1, failure) == (
        age and pytest.approx(age, rel=1e-4)
    )
