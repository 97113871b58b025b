import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from reliability.maths.estimators import METHODS
from reliability.maths.fitting import fit
from tests.reliability.maths.samples import sample_of


@pytest.mark.parametrize(
    ("family", "reference"), [("weibull", stats.weibull_min), ("lognormal", stats.lognorm), ("normal", stats.norm)]
)
def test_censored_fits_agree_with_scipy(family, reference):
    times = 100 * np.random.default_rng(3).weibull(3, 60)
    found = reference.fit(
        stats.CensoredData.right_censored(np.minimum(times, 100), times > 100),
        **({} if family == "normal" else {"floc": 0}),
    )
    distribution, ages = fit(sample_of(times, 100), family).distribution, np.array([40, 90, 130])
    assert distribution.reliability(ages) == pytest.approx(reference(*found).sf(ages), rel=1e-3)
    assert distribution.density(ages) == pytest.approx(reference(*found).pdf(ages), rel=1e-3)
    assert distribution.mean == pytest.approx(reference(*found).mean(), rel=1e-3)


@given(st.integers(0, 10**6), st.floats(0.3, 8), st.sampled_from([1e-6, 1 / 24, 60, 1e7]), st.sampled_from(METHODS))
def test_the_unit_of_time_scales_eta_and_leaves_beta_alone(seed, beta, unit, method):
    times = np.random.default_rng(seed).weibull(beta, 30)
    old, new = (fit(sample_of(k * times, k * 1.2), method=method).distribution.parameters for k in (1, unit))
    assert (new["beta"], new["eta"]) == pytest.approx((old["beta"], unit * old["eta"]), rel=1e-6)
