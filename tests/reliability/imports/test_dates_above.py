import pytest

from reliability.domain.imports.reading import read_log
from tests.workbooks import as_csv, as_xlsx, table

HEADER = "Date,Machine,From,To,Fault\n"


def starts(rows: str) -> list[str]:
    return [f"{row.start:%d %H:%M}" for row in read_log((HEADER + rows).encode()).rows]


@pytest.mark.parametrize("write", [as_csv, as_xlsx])
def test_a_date_written_once_a_day_holds_for_the_rows_below(write):
    rows = table(
        HEADER + "2025-03-13,Filler,07:30,07:45,Jam\n"
        ",Capper,23:30,01:00,Total loss of power\n"
        "2025-03-14,Filler,08:00,09:00,Leak\n"
        ",Capper,15:00,15:30,Jam"
    )
    log = read_log(write({"Stops": rows}))
    assert [(f"{row.start:%d %H:%M}", row.hours) for row in log.rows] == [
        ("13 07:30", 0.25),
        ("13 23:30", 1.5),
        ("14 08:00", 1),
        ("14 15:00", 0.5),
    ]
    assert [note.text for note in log.warnings] == [
        "2 rows have a time but no date, and were given the date above them."
    ]


def test_dates_out_of_order_are_not_carried_down():
    rows = "2025-03-15,Fan,07:00,08:00,\n,Fan,09:00,10:00,\n2025-03-13,Fan,07:00,08:00,\n2025-03-19,Fan,07:00,08:00,"
    assert starts(rows) == ["15 07:00", "13 07:00", "19 07:00"]


def test_a_row_with_no_time_is_not_given_a_date():
    assert starts("2025-03-13,Fan,07:00,08:00,\n,Fan,,,Jam\n2025-03-14,Fan,07:00,08:00,") == ["13 07:00", "14 07:00"]


def test_no_date_is_carried_past_one_that_cannot_be_read():
    rows = "2025-03-13,Fan,07:00,08:00,\n2025-03-41,Fan,07:00,08:00,\n,Fan,09:00,10:00,\n2025-03-15,Fan,07:00,08:00,"
    assert starts(rows) == ["13 07:00", "15 07:00"]


def test_a_row_with_an_end_date_of_its_own_is_not_given_the_date_above():
    log = read_log(
        b"Machine,Start date,Start time,End date,End time\n"
        b"Fan,2025-03-13,07:00,2025-03-13,08:00\n"
        b"Fan,,09:00,2025-03-20,10:00\n"
        b"Fan,2025-03-21,07:00,2025-03-21,08:00"
    )
    assert [row.hours for row in log.rows] == [1, 1]
