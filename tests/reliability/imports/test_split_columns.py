"""Dates and durations that are split over several columns. The rows are made up."""

import pytest

from tests.reliability.imports.test_column_meanings import hours, meanings, open_questions, read


def starts(log):
    return [row.start.isoformat(" ", "minutes") for row in log.rows]


@pytest.mark.parametrize(
    "parts",
    [
        "Year,Month,Day",
        "Année,Mois,Jour",
        "Año,Mes,Día",
        "Ano,Mês,Dia",
        "Jahr,Monat,Tag",
        "Anno,Mese,Giorno",
        "Jaar,Maand,Dag",
        "Tahun,Bulan,Tanggal",
        "年,月,日",
        "년도,월,일",
    ],
)
def test_a_year_a_month_and_a_day_make_a_date(parts):
    log = read(f"{parts},Machine,Downtime (h)\n2025,3,4,Pump,2\n2024,12,1,Fan,3\n")
    assert starts(log) == ["2025-03-04 00:00", "2024-12-01 00:00"]
    assert ([row.element for row in log.rows], hours(log)) == (["Pump", "Fan"], [2, 3])
    assert (log.warnings, open_questions(log)) == ([], [])


def test_a_month_may_be_named_and_a_year_shortened():
    log = read("Day,Month,Year,Machine,Downtime (h)\n4,March,25,Pump,2\n1,déc,24,Fan,3\n")
    assert starts(log) == ["2025-03-04 00:00", "2024-12-01 00:00"]


@pytest.mark.parametrize("parts", ["2025,2,30", ",2,3", "2025,,3"])
def test_parts_that_make_no_date_leave_their_row_out(parts):
    log = read(f"Year,Month,Day,Machine,Downtime (h)\n2025,3,4,Pump,2\n2025,3,5,Pump,2\n{parts},Fan,3\n")
    assert log.left_out == [("", 4)]


def test_a_start_and_an_end_may_both_be_split():
    header = "Machine,Start year,Start month,Start day,End year,End month,End day\n"
    assert hours(read(header + "Pump,2025,1,31,2025,2,2\n")) == [48]


def test_a_whole_date_comes_before_its_parts():
    text = "Year,Month,Day,Start,Machine,Downtime (h)\n2025,3,4,2025-03-04 08:00,Pump,2\n"
    assert meanings(text)[:4] == ["ignore", "ignore", "ignore", "start"]


def test_parts_under_unknown_headings_can_be_chosen():
    text = "Rok,Miesiac,Dzien,Machine,Downtime (h)\n2025,3,4,Pump,2\n"
    assert starts(read(text, columns={"Rok": "year", "Miesiac": "month", "Dzien": "start"})) == ["2025-03-04 00:00"]


def test_the_hour_and_minute_after_a_date_are_no_downtime():
    log = read("Year,Month,Day,Hour,Minute,Machine\n2025,3,4,8,30,Pump\n2025,3,5,0,5,Fan\n")
    assert (starts(log), hours(log)) == (["2025-03-04 08:30", "2025-03-05 00:05"], [0, 0])


@pytest.mark.parametrize(
    "parts",
    ["Hours,Minutes", "Downtime (h),Downtime (min)", "Downtime hours,Minutes", "Heures,Minutes", "Horas,Minutos"],
)
def test_hours_and_minutes_add_up(parts):
    rows = "2025-03-04,Pump,1,30\n2025-03-05,Fan,,45\n2025-03-06,Fan,26,\n2025-03-16,Fan,0,90\n"
    log = read(f"Date,Machine,{parts}\n{rows}")
    assert hours(log) == [1.5, 0.75, 26, 1.5]
    assert (log.warnings, open_questions(log)) == ([], [])


def test_totals_may_be_in_hours_and_minutes():
    assert hours(read("Machine,Downtime (h),Downtime (min)\nPump,12,30\nFan,3,15\n")) == [12.5, 3.25]


@pytest.mark.parametrize(("first", "second", "right"), [("1.5,90", "0.5,30", [1.5, 0.5]), ("2,120", "1,60", [2, 1])])
def test_one_length_in_two_units_is_not_added_to_itself(first, second, right):
    text = f"Date,Machine,Downtime (h),Downtime (min)\n2025-03-04,Pump,{first}\n2025-03-05,Fan,{second}\n"
    assert hours(read(text)) == right


def test_minutes_that_cannot_be_read_are_not_taken_for_none():
    rows = "2025-03-04,Pump,1,30\n2025-03-05,Fan,2,15\n2025-03-06,Fan,2,some\n"
    log = read(f"Date,Machine,Hours,Minutes\n{rows}")
    assert [row.length_known for row in log.rows] == [True, True, False]
    assert "2 | some" in str(log.warnings[0])


def test_minutes_can_be_left_out():
    text = "Date,Machine,Hours,Minutes\n2025-03-04,Pump,1,30\n"
    assert hours(read(text, columns={"Minutes": "ignore"})) == [1]
