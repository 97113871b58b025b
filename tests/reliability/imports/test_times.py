import io
from datetime import UTC, datetime, time

import openpyxl
import pytest

from fmeca.models import Import
from reliability.domain.imports.reading import read_log
from tests.support import day

HEADER = "Element,Start,End\n"


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def test_a_row_with_no_end_is_of_unknown_length(upload, stored):
    rows = "Pump,2025-01-10 08:00,2025-01-10 12:00\nPump,2025-06-01 08:00,\nPump,2025-07-01,2025-07-01\n"
    warnings = upload(HEADER + rows)["warnings"]
    assert stored("length_known") == [True, False, False]
    assert stored("end")[1] == stored("start")[1]
    assert warnings[0].startswith("Row 3: Its length is unknown")
    assert "still open" in warnings[0]


def test_many_rows_of_unknown_length_share_a_warning(downtime):
    answer = downtime(("Element,Start\n" + "".join(f"Pump,2025-01-{n} 08:00\n" for n in range(10, 30))).encode())
    assert (answer["failures"], answer["downtime_hours"]) == (20, 0)
    [warning] = answer["warnings"]
    assert warning.startswith("20 stops are of unknown length")


def test_an_end_that_cannot_be_read_is_quoted(downtime):
    rows = "Pump,2025-01-10 08:00,2025-01-10 12:00\nFan,2025-01-10 08:00,2025-01-10 12:00\nFan,2025-02-01 08:00,soon\n"
    assert "Row 4: Its end, “soon”" in downtime((HEADER + rows).encode())["warnings"][0]


@pytest.mark.parametrize("word", ["open", "Still open", "ONGOING", "en cours", "offen"])
def test_an_end_that_says_open(word):
    [row] = read_log(f"{HEADER}Pump,2025-01-10 08:00,{word}\n".encode()).rows
    assert (row.is_open, row.length_known) == (True, True)


def test_an_open_stop_has_no_end_and_cannot_start_in_the_future(upload, stored):
    warnings = upload(f"{HEADER}Pump,2025-01-10 08:00,open\nFan,{day(2)} 08:00,open\n")["warnings"]
    assert stored("element__name", "end") == [("Pump", None)]
    assert "Row 3: It is still open, but it starts in the future. The row was left out." in warnings


def test_the_preview_says_why_a_row_is_left_out(upload):
    answer = upload(f"{HEADER}Fan,{day(2)} 08:00,open\nPump,2025-01-10 08:00,open\n", preview=True)
    first = Import.objects.get(pk=answer["id"]).report["rows"][0]
    assert first["row"] == 2
    assert "starts in the future" in first["notes"][0]


def test_the_command_runs_an_open_stop_up_to_now(downtime):
    answer = downtime(f"{HEADER}Pump,{day(-10)} 00:00,open\n".encode())
    assert 240 <= answer["downtime_hours"] <= 265
    assert answer["warnings"] == ["Row 2: It is still open, so its downtime runs up to now."]


def test_stops_that_name_no_element_are_never_merged(upload, downtime, stored):
    content = "Start,Downtime (h)\n2025-01-10 08:00,2\n2025-01-10 09:00,2\n"
    answer = downtime(content.encode())
    assert (answer["failures"], answer["downtime_hours"]) == (2, 4)
    assert upload(content, element="Line")["warnings"] == []

    blanks = "Element,Start,Downtime (h)\nPump,2025-02-10 08:00,1\n,2025-02-11 08:00,2\n,2025-02-11 09:00,2\n"
    assert "merged" not in " ".join(upload(blanks)["warnings"])
    assert stored("element_named") == [False, False, True, False, False]


@pytest.mark.parametrize(
    ("times", "hours"), [("2025-03-30 00:00,2025-03-30 06:00", 5), ("2025-10-26 00:00,2025-10-26 06:00", 7)]
)
def test_a_stop_over_a_change_of_clocks(times, hours, settings, upload, downtime, stored):
    settings.TIME_ZONE = "Europe/Paris"
    content = f"{HEADER}Kiln,{times}\n"
    assert downtime(content.encode())["downtime_hours"] == hours
    job = Import.objects.get(pk=upload(content)["id"])
    assert job.report["rows"][0]["cells"][1:3] == [times[:16], hours]
    [(start, end)] = stored("start", "end")
    assert (end - start).total_seconds() == 3600 * hours


def moment(day, hour=0):
    return datetime(2025, 1, day, hour, tzinfo=UTC).replace(tzinfo=None)


@pytest.mark.parametrize(
    ("rows", "failures"),
    [
        ([["Date", "Start time"], [moment(9), time(22)], [moment(10), time(0)]], 1),
        ([["Start"], [moment(5, 8)], [moment(9, 22)], [moment(10)]], 2),
        ([["Start"], [moment(9)], [moment(10)], [moment(10)]], 3),
    ],
    ids=["in its own column", "among other times", "only dates"],
)
def test_midnight_is_a_time_of_day(rows, failures, downtime):
    content = workbook(["Element", "Downtime (h)", *rows[0]], *(["Kiln", 2, *row] for row in rows[1:]))
    assert downtime(content)["failures"] == failures


@pytest.mark.parametrize("header", ["", "TBF\n"])
def test_full_width_digits_are_read(header):
    assert [row.hours for row in read_log(f"{header}１２０\n340\n５６０．５\n".encode()).rows] == [120, 340, 560.5]


def test_a_first_row_of_short_words_is_not_part_of_the_header():
    content = "Element,Position,Type,Renews,Crew,Start,End\nFan,A,PM,Yes,B,2025-01-10 08:00,2025-01-10 09:00\n"
    [row] = read_log(content.encode()).rows
    assert (row.element, row.unit, row.renews, row.hours) == ("Fan", "A", True, 1)
