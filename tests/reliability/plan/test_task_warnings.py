import pytest

from tests.reliability.plan.safety import choosing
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


@pytest.mark.parametrize(
    ("inputs", "years"),
    [
        ({"basis": "unavailability", "unavailability": 0.025, "device_mtbf": 10_000, "unit": "years"}, "500"),
        (
            {
                "basis": "demands",
                "device_mtbf": 300,
                "between_demands": 20,
                "between_multiple_failures": 1000,
                "unit": "years",
            },
            "12",
        ),
        ({"basis": "pf_interval", "pf_interval": 14_600, "time_to_act": 1, "unit": "days"}, "20"),
    ],
)
def test_a_computed_interval_of_over_ten_years_gets_a_caution_until_it_is_shortened(
    add, facilitator, mode, inputs, years
):
    task = add(**inputs)
    [warning] = task["warnings"]
    assert warning.startswith(f"Its interval comes to {years} years")
    assert warning in facilitator.reads(f"/failure-modes/{mode.pk}/rcm/")
    assert facilitator.edit(f"tasks/{task['id']}/", interval=10)["warnings"] == []


def test_a_long_interval_that_is_typed_in_gets_no_caution(add):
    assert add(interval=25, unit="years")["warnings"] == []


@pytest.mark.parametrize(("eta", "warnings"), [(100_000, 0), (10_000_000, 1)])
def test_typed_parameters_that_give_centuries_get_a_caution(facilitator, mode, eta, warnings):
    path = f"elements/{mode.element_id}/life/"
    facilitator.edit(f"{path}settings/", beta=3, eta=eta)
    life = facilitator.get(path)
    assert life["advice"] == "replace"
    assert ["years of running" in warning for warning in life["warnings"]] == [True] * warnings


def test_a_long_interval_that_is_typed_in_gets_a_caution_in_the_safety_cover(analyse, add, cautions, facilitator):
    analyse(answers=choosing("operational_check"))
    task = add(task_type="operational_check", interval=50, unit="years")
    [caution] = cautions()
    assert "comes to 50 years, which is too long to rely on for safety" in caution
    facilitator.edit(f"tasks/{task['id']}/", interval=10)
    assert cautions() == []
