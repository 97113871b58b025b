import pytest

from reliability.domain.life import wording
from reliability.maths.advice import Advice
from reliability.maths.goodness_of_fit import GoodnessOfFit
from reliability.maths.trend import Direction, Trend


@pytest.mark.parametrize(
    ("best_age", "advice", "has_costs", "words"),
    [
        (493.05, Advice.REPLACE, True, "493.1 h"),
        (None, Advice.UNKNOWN, True, "None until wear-out is shown"),
        (None, Advice.REPLACE, False, "It needs the two costs"),
        (None, Advice.REPLACE, True, "None: scheduled replacement does not pay"),
        (None, Advice.DO_NOT_REPLACE, False, "None: scheduled replacement does not pay"),
    ],
)
def test_the_advice_on_replacement(best_age, advice, has_costs, words):
    assert wording.replacement_advice(best_age, advice, has_costs) == words


@pytest.mark.parametrize(("target", "shown"), [(0.9, "90%"), (0.995, "99.5%"), (0.9999, "99.99%")])
def test_a_high_target_is_not_rounded_to_certainty(target, shown):
    assert wording.interval_summary(target, 120, None) == f"{shown} survive to 120 operating hours."


@pytest.mark.parametrize(("p", "verdict"), [(None, "Not tested"), (0.049, "Rejected"), (0.05, "Accepted")])
def test_the_verdict_on_goodness_of_fit(p, verdict):
    assert wording.goodness_verdict(GoodnessOfFit(distance=0.2, table_value=None, largest_gap=0.1, p=p)) == verdict


@pytest.mark.parametrize(
    ("trend", "verdict"),
    [
        (None, "It needs four dated failures"),
        (Trend(1, 1, 1.2, 9, 100, Direction.NONE), "None found"),
        (Trend(3, 3, 2.5, 9, 100, Direction.WORSENING), "Getting worse"),
        (Trend(-3, -3, 0.4, 9, 100, Direction.IMPROVING), "Getting better"),
    ],
)
def test_the_verdict_on_trend(trend, verdict):
    assert wording.trend_verdict(trend) == verdict
