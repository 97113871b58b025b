from datetime import date, timedelta

import pytest

from tests.support import sod


@pytest.mark.parametrize(
    ("named", "rated", "contradicted"), [("F1", 2, True), ("F1", 8, False), ("F1", 10, True), ("", 2, False)]
)
def test_the_log_against_a_rating(named, rated, contradicted, upload, facilitator, system, mode):
    """A failure every fortnight is level 8: up to a month apart."""
    facilitator.edit(f"failure-modes/{mode.pk}/", **sod(5, rated, 5))
    days = (date(2024, 1, 1) + timedelta(14 * n) for n in range(26))
    upload("Element,Failure mode,Date,Downtime (h)\n" + "".join(f"Bearing,{named},{day},1\n" for day in days))
    [item] = facilitator.get(f"systems/{system.pk}/evidence/")["results"]
    assert (item["contradicted"], item["level"]) == (contradicted, 8 if named else None)
    assert facilitator.ranking(system)["F1"]["occurrence"] == rated


def test_an_element_with_no_mode_goes_on_an_agenda(upload, facilitator, system):
    upload("Element,Downtime (h),Failures\nFan,10,4\n")
    path = f"systems/{system.pk}/evidence/"
    meeting = facilitator.post(path, {"elements": facilitator.get(path)["unanalysed"]})["meeting"]
    assert system.meetings.get(pk=meeting).items.get().failure_mode.element.name == "Fan"
    assert facilitator.get(path)["unanalysed"] == []


def test_the_level_is_for_all_the_units_in_calendar_time(upload, facilitator, system, mode):
    """Every 14 days is level 8, though one unit of 20 lasts months. With 200 days closed, 12 a year is level 7."""
    facilitator.edit(f"elements/{mode.element_id}/", quantity=20)
    observation = f"systems/{system.pk}/observation/"
    facilitator.edit(observation, observed_from="2025-01-01", observed_to="2025-06-14", hours_per_week=40)
    days = (date(2025, 1, 1) + timedelta(14 * n) for n in range(12))
    upload("Element,Failure mode,Date,Downtime (h)\n" + "".join(f"Bearing,F1,{day},1\n" for day in days))
    [item] = facilitator.get(f"systems/{system.pk}/evidence/")["results"]
    assert (item["level"], item["units"]) == (8, 20)
    assert item["mtbf"] == pytest.approx((20 * 165 * 24 - 12) * 40 / 168 / 12)

    facilitator.edit(observation, observed_to="2026-01-10", closed_dates=[["2025-06-15", "2025-12-31"]])
    assert facilitator.get(f"systems/{system.pk}/evidence/")["results"][0]["level"] == 7
