from datetime import datetime

import pytest

from reliability.domain.imports.log_file import LogOptions
from reliability.domain.imports.reading import read_log
from reliability.domain.imports.values import unit_in
from tests.reliability.imports.test_times import workbook
from tests.support import DATA


def read(text, **options):
    return read_log(text.encode(), LogOptions(**options))


def dated(*cells, heading="Date", **options):
    return read(f"Element;{heading};Downtime (h)\n" + "".join(f"Fan;{cell};1\n" for cell in cells), **options)


def starts(log):
    return [f"{row.start:%Y-%m-%d %H:%M}" for row in log.rows]


def hours(log):
    return [row.hours for row in log.rows]


def test_offsets_and_clock_changes_from_the_command_as_from_an_import(settings, downtime, upload, stored):
    settings.TIME_ZONE = "Europe/Paris"
    file = DATA / "imports" / "log-offsets.csv"
    expected = pytest.approx({"A": 2, "B": 4, "C": 1 / 3, "D": 1, "E": 1, "F": 3}, abs=1e-5)
    assert {item["name"]: item["hours"] for item in downtime(file)["pareto"]} == expected

    upload(file.read_bytes())
    events = stored("element__name", "start", "end")
    assert {name: (end - start).total_seconds() / 3600 for name, start, end in events} == expected
    began = {name: start for name, start, __ in events}
    assert (began["D"] - began["E"]).total_seconds() == 2 * 3600


@pytest.mark.parametrize("heading", ["Date", "Start", "Fecha", "FailureDate", "고장일자", "故障日期"])
def test_serials_are_read_and_that_is_said(heading):
    log = dated("45292.25", "45323", heading=heading)
    assert starts(log) == ["2024-01-01 06:00", "2024-02-01 00:00"]
    assert any("serial dates" in guess.text for guess in log.guesses)


def test_serials_may_have_their_times_as_fractions_of_a_day():
    log = read("Element,Date,Start time,End time\nFan,45292,0.25,0.375\nFan,45294,0.5,0.75\n")
    assert (starts(log), hours(log)) == (["2024-01-01 06:00", "2024-01-03 12:00"], [3, 6])


@pytest.mark.parametrize("cell", ["1704088800", "1704088800000"])
def test_unix_times_are_put_on_the_plants_clocks(settings, cell):
    settings.TIME_ZONE = "Europe/Paris"
    log = dated(cell, heading="Timestamp")
    assert starts(log) == ["2024-01-01 07:00"]
    assert any("Unix times" in guess.text for guess in log.guesses)


def test_an_hour_meters_readings_are_not_dates():
    assert read("Element;Start;End\nFan;30000;30010\nBelt;41000;41050\n").kind != "events"


def test_dates_as_eight_digits():
    assert starts(dated("20240131", "20240201")) == ["2024-01-31 00:00", "2024-02-01 00:00"]


@pytest.mark.parametrize("heading", ["Time", "Failure time", "Time to failure", "Hours to date", "Data", "Life"])
def test_lives_of_the_size_of_serials_stay_lives(heading):
    log = read(f"{heading},Status\n45292,F\n38000,F\n41000,S\n")
    assert (log.kind, hours(log)) == ("lifetimes", [45292, 38000, 41000])


def test_saps_zeros_are_no_end_and_24_00_is_the_end_of_the_day():
    log = read(
        "Equipment;Start date;Start time;End date;End time;Downtime (h)\n"
        "Kiln;20250303;22:00:00;20250303;24:00:00;2\n"
        "Mill;20250310;09:00:00;00000000;00:00:00;0\n"
        "Belt;20250317;10:00:00;20250317;00:00:00;3\n"
    )
    assert [(row.hours, row.length_known) for row in log.rows] == [(2, True), (0, False), (3, True)]


def test_with_no_column_of_end_dates_00_00_is_midnight():
    rows = "Fan,2025-03-03,22:00,00:00\nFan,2025-03-05,08:00,09:00\n"
    assert hours(read(f"Element,Date,Start time,End time\n{rows}")) == [2, 1]


def test_a_row_with_no_start_takes_the_date_reported():
    log = read("Element,Start,Date reported,Downtime (h)\nFan,2025-03-03 08:00,2025-03-03,1\nFan,,2025-03-09,2\n")
    assert (starts(log)[1], hours(log)) == ("2025-03-09 00:00", [1, 2])
    assert [warning.row for warning in log.warnings] == [3]


def test_the_order_of_dates_is_asked_with_an_example():
    [question] = dated("03/04/2024", "05/04/2024").open_questions
    assert [(answer.value, answer.label) for answer in question.answers] == [
        ("dmy", "Day first (3 April 2024)"),
        ("mdy", "Month first (4 March 2024)"),
    ]
    assert starts(dated("03/04/2024", date_order="mdy")) == ["2024-03-04 00:00"]


def test_dates_that_may_start_with_their_year_are_asked_about():
    cells = ("24/03/02", "24/03/15", "24/04/28")
    [question] = dated(*cells).open_questions
    assert [answer.value for answer in question.answers] == ["ymd", "dmy"]
    assert starts(dated(*cells, date_order="ymd"))[2] == "2024-04-28 00:00"
    assert not dated("02/03/24", "15/03/24", "28/04/25").questions


def test_a_column_that_is_not_read_may_show_the_order():
    log = read("Element,Date,Downtime (h),Invoiced\nFan,03/04/2024,1,03/28/2024\n", columns={"Invoiced": "ignore"})
    assert (starts(log), [guess.taken for guess in log.guesses]) == (["2024-03-04 00:00"], ["mdy"])


def test_dates_that_a_spreadsheet_half_converted_are_pointed_out():
    days = [datetime(2024, month, 3) for month in (1, 5, 9)] + ["14/03/2024", "19/03/2024", "27/03/2024"]  # noqa: DTZ001
    log = read_log(workbook(["Element", "Date", "Downtime (h)"], *(["Fan", day, 1] for day in days)))
    assert "swapped the day and month" in log.warnings[0].text


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        ("DowntimeMinutes", "minutes"),
        ("Loss per day (min)", "minutes"),
        ("Durasi (jam)", "hours"),
        ("Downtime minutes (per day)", "minutes"),
        ("Downtime hours (min 0.5)", "hours"),
        ("Downtime (s)", "seconds"),
        ("Panne(s)", None),
        ("Jam duration", None),
        ("Durata (ore)", "hours"),
        ("停机时间（分钟）", "minutes"),
        ("정지시간(분)", "minutes"),
        ("Durée d'arrêt", None),
    ],
)
def test_the_unit_in_a_heading(heading, unit):
    assert unit_in(heading) == unit


def downtimes(*numbers, days_apart=9, **options):
    rows = [f"Fan,2025-01-{1 + place * days_apart:02} 08:00,{number}\n" for place, number in enumerate(numbers)]
    return read("Element,Start,Downtime\n" + "".join(rows), **options)


def test_downtime_with_no_unit_is_hours_and_that_is_shown():
    log = downtimes(2, 48, 7.5, 10)
    assert (hours(log), log.open_questions) == ([2, 48, 7.5, 10], [])
    assert [guess.taken for guess in log.guesses] == ["hours"]


@pytest.mark.parametrize(("numbers", "days_apart"), [((15, 30, 45, 90), 9), ((42, 37, 66, 54), 1)])
def test_downtime_that_does_not_look_like_hours_is_asked_about(numbers, days_apart):
    [question] = downtimes(*numbers, days_apart=days_apart).open_questions
    assert question.answers[1].option == "duration_unit"
    log = downtimes(*numbers, days_apart=days_apart, duration_unit="minutes")
    assert (hours(log), log.questions) == (pytest.approx([number / 60 for number in numbers]), [])


@pytest.mark.parametrize("heading", ["Unit", "Einheit", "Un.", ""])
def test_a_column_of_units_is_used(heading):
    rows = "Kiln;2025-03-03;2;H\nMill;2025-03-04;90;MIN\nBelt;2025-03-05;3;H\nFan;2025-03-06;3;WK\n"
    log = read(f"Equipment;Date;Downtime;{heading}\n{rows}")
    assert (hours(log), log.questions) == ([2, 1.5, 3, 0], [])
    assert "“WK”" in log.warnings[0].text


def test_shifts_are_not_units():
    assert hours(read("Equipment,Date,Downtime,Turn\nKiln,2025-03-03,2,M\nMill,2025-03-04,3,S\n")) == [2, 3]


def test_a_life_that_names_its_unit_is_converted_to_its_columns():
    log = read("Time to failure (days)\n10\n3 days\n12\n36 h\n20\n")
    assert (hours(log), log.lifetime_unit) == ([10, 3, 12, 1.5, 20], "days")
