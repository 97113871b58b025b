import pytest

from tests.support import day


@pytest.mark.parametrize(
    ("interval", "unit", "days_ahead", "is_late"),
    [
        (30, "days", 30, False),
        (30, "days", 31, True),
        (30, "days", -400, False),
        (12, "hours", 1, False),
        (12, "hours", 2, True),
        (2, "months", 62, False),  # July and August
        (1, "years", 366, False),
        (1, "years", 400, True),
    ],
)
def test_a_first_date_more_than_one_interval_away(add, interval, unit, days_ahead, is_late):
    warnings = add(interval=interval, unit=unit, first_due=day(days_ahead))["warnings"]
    assert ["more than one interval from today" in warning for warning in warnings] == [True] * is_late


@pytest.mark.parametrize(
    ("interval", "warnings"),
    [
        (49, []),
        (50, ["Its interval leaves no time to act within its P-F interval of 60 days."]),
        (61, ["Its interval is longer than its P-F interval of 60 days, so it can miss the failure."]),
    ],
)
def test_a_typed_interval_is_held_against_the_pf_interval(add, facilitator, interval, warnings):
    task = add(basis="pf_interval", pf_interval=60, time_to_act=10)
    assert facilitator.edit(f"tasks/{task['id']}/", basis="typed", interval=interval)["warnings"] == warnings
