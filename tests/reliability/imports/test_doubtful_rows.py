"""Where a row needs a guess, the preview says what will happen."""

from datetime import timedelta

import pytest
from django.utils import timezone

HEADER = "Element,Start,End,Type,Description,Cost\n"
LEAK = "Pump,2025-11-03 08:00,2025-11-03 18:00,Preventive,Leak,50\n"
TWO_SHIFTS = {day: [["06:00", "22:00"]] for day in ("mon", "tue", "wed", "thu", "fri")}


def warnings_of(report):
    return "\n".join(map(str, report["warnings"]))


@pytest.mark.parametrize(
    ("old", "new", "added", "difference", "outcome"),
    [
        ("18:00", "10:00", 1, "“2025-11-03 10:00” here and “2025-11-03 18:00” in the log", "added beside it"),
        ("Leak", "Seal", 1, "“description” is “Seal” here and “Leak” in the log", "added beside it"),
        ("Preventive", "Corrective", 0, "not a failure” is “No” here and “Yes” in the log", "log keeps what it has"),
        (",50", ",70", 0, "“cost” is “70” here and “50” in the log", "log keeps what it has"),
    ],
)
def test_a_row_that_differs_from_a_stored_stop(upload, stored, old, new, added, difference, outcome):
    upload(HEADER + LEAK)
    before = stored("end", "planned", "description", "cost")
    report = upload(HEADER + LEAK.replace(old, new))
    assert (report["added"], report["updated"]) == (added, 0)
    assert difference in warnings_of(report)
    assert outcome in warnings_of(report)
    assert stored("end", "planned", "description", "cost")[:1] == before


def test_a_failure_that_becomes_planned_work_is_named(upload):
    upload(HEADER + LEAK.replace("Preventive", "Corrective"))
    assert "The stop will be changed to match the row." in warnings_of(upload(HEADER + LEAK))


def test_a_second_stop_beside_one_that_the_file_still_has_is_no_correction(upload):
    upload(HEADER + LEAK)
    assert "stored stop" not in warnings_of(upload(HEADER + LEAK + LEAK.replace("18:00", "10:00")))


def test_leading_zeros_make_no_new_position(upload, system, figures):
    header = "Element;Position;Start;Downtime (h)\n"
    upload(header + "Roll;1;2025-11-03 08:00;2\nRoll;01;2025-11-03 09:00;2\nRoll;10;2025-11-04 09:00;2\n")
    assert (system.elements.get(name="Roll").quantity, figures()["failures"]) == (2, 2)
    assert upload(header + "Roll;001;2025-11-03 08:00;2\n")["unchanged"] == 1


def test_several_positions_are_no_unit(upload, stored, facilitator, system, mode):
    several = ["1,2", "1+2", "all", "A & B", "1 et 2", "Tous"]
    rows = [f"Roll;{name};2025-11-{day} 08:00;2" for day, name in enumerate([*several, "1-3", "Wall E"], 13)]
    warnings = warnings_of(upload("\n".join(["Element;Position;Start;Downtime (h)", *rows])))
    assert stored("unit") == [""] * len(several) + ["1-3", "Wall E"]
    assert all(f"“{name}” names several positions" in warnings for name in several)
    assert "“1-3” was read as one unit" in warnings

    body = {"element": mode.element_id, "start": "2025-01-01T08:00Z", "end": "2025-01-01T09:00Z", "unit": "1+2"}
    assert "names several positions" in str(facilitator.post(f"systems/{system.pk}/events/", body, 400))


def test_a_stop_that_ends_in_the_future_or_lasts_over_a_year(upload):
    header = "Element,Start,Downtime (h)\n"
    yesterday = timezone.now().date() - timedelta(days=1)
    assert (
        warnings_of(upload(f"{header}Fan,{yesterday} 08:00,100\n")) == "Row 2: It ends in the future. Check its dates."
    )
    assert "It lasts over a year" in warnings_of(upload(f"{header}Fan,2020-01-13 08:00,9000\n"))
    assert warnings_of(upload(f"{header}Mill,2020-01-13 08:00,8000\n")) == ""


def test_typed_downtimes_that_run_outside_the_shifts(upload, facilitator, system, figures):
    """7 November 2025 is a Friday."""
    period = {"observed_from": "2025-11-01", "observed_to": "2025-11-30"}
    facilitator.edit(f"systems/{system.pk}/observation/", shifts=TWO_SHIFTS, **period)
    rows = ["Pump,2025-11-07 21:00,5", "Fan,2025-11-11,24", "Mill,2025-11-18,23", "Saw,2025-11-20 08:00,3"]
    pump, fan, mill = upload("\n".join(["Element,Start,Downtime (h)", *rows]))["warnings"]
    assert "5 h runs outside the shifts, so only 1 h count" in str(pump)
    assert "24 h is read as whole days, so only the 16 h" in str(fan)
    assert "23 h, but its date has 16 h of shifts" in str(mill)
    assert [item["hours"] for item in figures()["pareto"]] == [23, 16, 3, 1]
