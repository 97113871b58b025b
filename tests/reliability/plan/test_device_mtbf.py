"""Failure-finding tasks against the log.

Twenty failures in 1,096 days give an MTBF of 54.8 days. With χ²(0.05; 40) = 26.51, its upper bound is 82.6 days.
"""

import pytest

from tests.reliability.plan.safety import choosing

FROM_UNAVAILABILITY = {"task_type": "operational_check", "basis": "unavailability", "unavailability": 0.01}
FROM_DEMANDS = {
    "task_type": "operational_check",
    "basis": "demands",
    "between_demands": 100,
    "between_multiple_failures": 10_000,
}


@pytest.fixture
def fail_twenty_times(plant, mode):
    def log(name=mode.ref):
        plant.observe()
        plant.log(mode.element.name, [(650 + 1300 * number + 400 * (number % 2), name) for number in range(20)])

    return log


@pytest.mark.parametrize("basis", [FROM_UNAVAILABILITY, FROM_DEMANDS])
def test_a_contradicted_mtbf_is_a_caution_in_the_safety_cover(analyse, add, cautions, fail_twenty_times, basis):
    analyse(answers=choosing("operational_check"))
    add(**basis, device_mtbf=3650)
    assert cautions() == []

    fail_twenty_times()
    [caution] = cautions()
    assert "The log contradicts its device MTBF of 3650 days" in caution
    assert "an MTBF of 54.8 days, with an upper 90% bound of 82.6" in caution


@pytest.mark.parametrize(
    ("mtbf", "unit", "hours_per_week", "is_contradicted"),
    [
        (82, "days", 168, False),
        (83, "days", 168, True),
        (82, "days", 84, False),
        (83, "days", 84, True),
        (990, "running_hours", 84, False),
        (1000, "running_hours", 84, True),
    ],
)
def test_the_bound_is_in_the_tasks_unit(
    add, facilitator, system, fail_twenty_times, mtbf, unit, hours_per_week, is_contradicted
):
    fail_twenty_times()
    facilitator.edit(f"systems/{system.pk}/observation/", hours_per_week=hours_per_week)
    warnings = add(**FROM_UNAVAILABILITY, device_mtbf=mtbf, unit=unit)["warnings"]
    assert ["The log contradicts" in warning for warning in warnings] == [True] * is_contradicted


@pytest.mark.parametrize(("name", "is_contradicted"), [("", True), ("Leaks", False)])
def test_the_elements_failures_count_only_if_they_can_be_no_other_modes(add, fail_twenty_times, name, is_contradicted):
    fail_twenty_times(name)
    assert len(add(**FROM_UNAVAILABILITY, device_mtbf=3650)["warnings"]) == is_contradicted


@pytest.mark.parametrize(("days", "is_too_long"), [(8, False), (9, True)])
def test_a_typed_check_is_held_against_the_log_too(add, fail_twenty_times, days, is_too_long):
    """An unavailability of 5% takes 2 × 0.05 × 82.6 = 8.26 days."""
    fail_twenty_times()
    warnings = add(task_type="operational_check", interval=days)["warnings"]
    assert ["could be failed" in warning for warning in warnings] == [True] * is_too_long
