"""Weekly shifts and closed dates."""

import pytest


@pytest.fixture
def observe(facilitator, system):
    return lambda status=200, **values: facilitator.edit(f"systems/{system.pk}/observation/", status, **values)


def test_the_hours_per_week_are_the_sum_of_the_shifts(observe):
    shifts = {"mon": [["14:00", "24:00"], ["6:00", "14:00"]], "tue": [], "sun": [["22:00", "05:30"]]}
    saved = observe(shifts=shifts, closed_dates=["2025-12-25", ["2025-08-04", "2025-08-22"]])
    assert saved["shifts"] == {"mon": [["06:00", "14:00"], ["14:00", "24:00"]], "sun": [["22:00", "05:30"]]}
    assert saved["closed_dates"] == [["2025-08-04", "2025-08-22"], ["2025-12-25", "2025-12-25"]]
    assert saved["hours_per_week"] == 8 + 10 + 7.5
    assert "25.5" in observe(400, hours_per_week=40)["hours_per_week"][0]
    assert observe(**{name: saved[name] for name in ("shifts", "closed_dates", "hours_per_week")}) == saved

    cleared = observe(shifts=None, closed_dates=None, hours_per_week=40)
    assert (cleared["shifts"], cleared["closed_dates"], cleared["hours_per_week"]) == ({}, [], 40)


def test_bad_shifts_and_dates_are_refused_by_name(observe):
    night = [["22:00", "06:00"]]
    for shifts, words in [
        ({"mon": [["06:00", "14:00"], ["13:00", "22:00"]]}, "Monday 06:00–14:00 and Monday 13:00–22:00"),
        ({"tue": night, "wed": [["05:00", "13:00"]]}, "Tuesday 22:00–06:00 and Wednesday 05:00–13:00"),
        ({"sun": night, "mon": [["05:00", "13:00"]]}, "Sunday 22:00–06:00 and Monday 05:00–13:00"),
        ({"monday": night}, "“monday” is not one of the days"),
        ({"fri": [["06:00", "25:00"]]}, "On Friday, “25:00” is not a time"),
        ({"fri": [[6, 22]]}, "On Friday, “6” is not a time"),
        ({"fri": [["24:00", "06:00"]]}, "On Friday, a shift starts at 24:00"),
        ({"fri": ["06:00", "22:00"]}, "On Friday, “06:00” is not a start and an end"),
        ({"fri": night * 13}, "at most 12"),
        ([], "mon, tue"),
    ]:
        assert words in observe(400, shifts=shifts)["shifts"][0]
    for closures, words in [
        (["2025-02-30"], "“2025-02-30” is not a date"),
        (["0001-01-01"], "is not a date"),
        ([["2025-02-03"]], "is not a date"),
        ([["2025-02-03", "2025-02-01"]], "ends before it starts"),
        (["2025-02-03"] * 1001, "at most 1000"),
        ("2025-02-03", "a list"),
    ]:
        assert words in observe(400, closed_dates=closures)["closed_dates"][0]


def test_the_history_reads_as_words(observe, facilitator, system):
    observe(shifts={"mon": [["06:00", "14:00"], ["14:00", "22:00"]]}, closed_dates=[["2025-08-04", "2025-08-22"]])
    history = facilitator.reads(f"/systems/{system.pk}/history/")
    for words in ("Shifts on Monday", "06:00–14:00, 14:00–22:00", "Closed dates", "2025-08-04 – 2025-08-22"):
        assert words in history
    assert "Shifts on Tuesday" not in history


def test_the_page_reads_what_people_type(facilitator, system):
    path = f"/systems/{system.pk}/observation/"
    closed = "25/12/2025\r\n\r\n2025-08-04 to 2025-08-22"
    facilitator.submit(path, mon="6h-14h, 14:00 à 22h30", repeat_monday="on", sat="22-6", closed_dates=closed)
    saved = facilitator.get(path[1:])
    assert saved["shifts"]["fri"] == [["06:00", "14:00"], ["14:00", "22:30"]]
    assert saved["hours_per_week"] == 5 * 16.5 + 8
    assert saved["closed_dates"] == [["2025-08-04", "2025-08-22"], ["2025-12-25", "2025-12-25"]]
    facilitator.submit(path)
    assert facilitator.get(path[1:]) == saved

    for typed, words in [
        ({"tue": "mornings"}, "is not a shift"),
        ({"tue": "9-5"}, "24-hour clock"),
        ({"sun": "5-13"}, "Saturday 22:00–06:00 and Sunday 05:00–13:00"),
        ({"closed_dates": "12/25/2025"}, "is not a date"),
        ({"hours_per_week": "40"}, "add up to 90.5"),
    ]:
        assert words in facilitator.submit(path, 400, **typed).text


def test_a_late_edit_shows_both_weeks_in_words(observe, facilitator, system):
    path = f"/systems/{system.pk}/observation/"
    opened = facilitator.html(path)
    observe(shifts={"mon": [["06:00", "14:00"]]}, closed_dates=["2025-01-01"])
    refusal = facilitator.submit(path, 409, opened, tue="8-16", closed_dates="02/01/2025").text
    assert "Monday 06:00–14:00" in refusal
    assert "Tuesday 08:00–16:00" in refusal
