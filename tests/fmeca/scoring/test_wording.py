import pytest

from fmeca.domain.scoring.wording import Working, critical_rule, workings_of
from fmeca.models import Score, System


@pytest.mark.parametrize(
    ("settings", "rule"),
    [
        ({"ranking_method": "rpn", "threshold": 120.0}, "RPN of 120 or more"),
        ({"ranking_method": "action-priority"}, "a high Action Priority"),
        ({"ranking_method": "risk-priority-code"}, "the highest code, which is – with a critical index of –"),
        (
            {"ranking_method": "risk-priority-code", "top_code": 2, "critical_index": 7.0},
            "the highest code, which is 2 with a critical index of 7",
        ),
    ],
)
def test_the_critical_rule_follows_the_ranking_method(settings, rule):
    assert critical_rule(System(**settings)) == f"Critical: {rule}, or top severity."


def test_a_method_that_is_switched_off_is_not_explained():
    score = Score(rpn=120, frpn=300, action_priority="M")
    assert workings_of(System(methods=["rpn", "action-priority"]), score) == [Working.RPN, Working.ACTION_PRIORITY]


@pytest.mark.parametrize(("outcome", "workings"), [("no_rule_fired", [Working.NO_RULE_FIRED]), ("unrated", [])])
def test_a_missing_frpn_is_explained_only_when_no_rule_fired(outcome, workings):
    assert workings_of(System(methods=["frpn"]), Score(frpn_outcome=outcome)) == workings
