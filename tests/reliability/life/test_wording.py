import pytest

from reliability.domain.life import wording
from reliability.maths.goodness_of_fit import GoodnessOfFit
from reliability.maths.patterns import FailurePattern
from reliability.maths.trend import Trend


@pytest.mark.parametrize(
    ("best_age", "pattern", "has_costs", "advice"),
    [
        (493.05, FailurePattern.WEAR_OUT, True, "493.1 h"),
        (493.05, FailurePattern.RANDOM, True, "493.1 h. Wear-out is not shown, so do not rely on it."),
        (None, FailurePattern.WEAR_OUT, False, "It needs the two costs"),
        (None, FailurePattern.WEAR_OUT, True, "None: scheduled replacement does not pay"),
        (None, FailurePattern.EARLY, False, "None: scheduled replacement does not pay"),
    ],
)
def test_the_advice_on_replacement(best_age, pattern, has_costs, advice):
    assert wording.replacement_advice(best_age, pattern, has_costs) == advice


@pytest.mark.parametrize(("p", "verdict"), [(None, "Not tested"), (0.049, "Rejected"), (0.05, "Accepted")])
def test_the_verdict_on_goodness_of_fit(p, verdict):
    assert wording.goodness_verdict(GoodnessOfFit(distance=0.2, table_value=None, largest_gap=0.1, p=p)) == verdict


@pytest.mark.parametrize(
    ("trend", "verdict"),
    [
        (None, "It needs five dated failures"),
        (Trend(laplace=1, p=0.32, shape=1.2), "None found"),
        (Trend(laplace=3, p=0.003, shape=2.5), "Getting worse"),
        (Trend(laplace=-3, p=0.003, shape=0.4), "Getting better"),
    ],
)
def test_the_verdict_on_trend(trend, verdict):
    assert wording.trend_verdict(trend) == verdict
