import pytest

from reliability.domain.imports.log_file import LogOptions
from reliability.domain.imports.reading import read_log
from tests.support import DATA
from tests.workbooks import as_xlsx, table

HEADER = "Machine,Start,Downtime (h)\n"
JANUARY = table(HEADER + "Kiln,2025-01-06 08:00,4\nMill,2025-01-14 09:00,2\nKiln,2025-01-20 10:00,1")
FEBRUARY = table(HEADER + "Mill,2025-02-03 08:00,8\nKiln,2025-02-17 09:00,16")


def hours(log):
    assert not log.is_blocked
    return sum(row.hours for row in log.rows)


def warnings_of(log):
    return [str(note) for note in log.warnings]


def test_an_asset_register_is_not_the_log():
    log = read_log((DATA / "imports" / "log-asset-register-first.xlsx").read_bytes())
    assert [(row.element, row.hours) for row in log.rows] == [("Forno", 4), ("Moinho", 2)]
    assert log.sheets[0].left_out


def test_monthly_sheets_are_all_read_and_counted():
    log = read_log(as_xlsx({"Jan": [*JANUARY, ["Total", None, 7]], "Feb": FEBRUARY, "Mar": table(HEADER)}))
    assert hours(log) == 31
    assert warnings_of(log) == ["Several sheets were read: 3 rows from “Jan”, 2 rows from “Feb”."]


def test_one_month_shows_the_date_order_of_another():
    sheets = {"Feb": "Mill,02/03/2025 08:00,8", "Jan": "Kiln,01/20/2025 10:00,1"}
    log = read_log(as_xlsx({name: table(HEADER + row) for name, row in sheets.items()}))
    assert (hours(log), [(row.start.month, row.start.day) for row in log.rows]) == (9, [(2, 3), (1, 20)])
    assert [question.taken for question in log.guesses] == ["mdy"]


def test_a_month_with_other_headings_is_read_too():
    renamed = [["Equipment", "Failure date", "Duration (h)"], *FEBRUARY[1:]]
    assert hours(read_log(as_xlsx({"Jan": JANUARY, "Feb": renamed}))) == 31


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("Sheet3", table("Machine,Failures,Downtime (h)\nKiln,2,5\nMill,1,2")),
        ("Stops (2)", JANUARY),
        ("Kiln only", [JANUARY[0], JANUARY[1], JANUARY[3]]),
        ("Example", FEBRUARY),
        ("PM schedule", FEBRUARY),
        ("Planned downtime", FEBRUARY),
        ("Changeovers", FEBRUARY),
        ("Worst failures", [["Equipment", "Failure date", "Duration (min)"], ["KILN", "2025-01-06T08:00:00", 240]]),
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_a_sheet_that_is_not_the_log_is_named_and_can_be_asked_for(name, rows, order):
    content = as_xlsx(dict([(name, rows), ("Stops", JANUARY)][::order]))
    log = read_log(content)
    assert ({row.sheet for row in log.rows}, hours(log), log.guesses) == ({"Stops"}, 7, [])
    assert [note.sheet for note in log.warnings] == [name]
    assert {row.sheet for row in read_log(content, LogOptions(sheets=[name])).rows} == {name}


def test_the_same_stops_with_other_downtimes_are_a_question():
    corrected = [JANUARY[0], *([machine, start, 9] for machine, start, __ in JANUARY[1:])]
    [question] = read_log(as_xlsx({"Raw": JANUARY, "Checked": corrected})).open_questions
    assert "versions of one table" in question.text


def test_a_sheet_of_all_the_months_is_not_counted_twice():
    assert hours(read_log(as_xlsx({"Jan": JANUARY, "Feb": FEBRUARY, "All": JANUARY + FEBRUARY[1:]}))) == 31


def test_the_sum_of_monthly_totals_is_not_counted_twice():
    header = "Machine,Failures,Downtime (h)\n"
    sheets = {"2025": "Kiln,5,21\nMill,3,10", "Jan": "Kiln,2,5\nMill,1,2", "Feb": "Kiln,3,16\nMill,2,8"}
    log = read_log(as_xlsx({name: table(header + rows) for name, rows in sheets.items()}))
    assert (hours(log), log.sheets[0].left_out) == (31, "It adds up the other sheets.")


def test_a_sheet_for_each_machine_names_its_element():
    log = read_log(as_xlsx({"Press": [row[1:] for row in JANUARY], "Dryer": [row[1:] for row in FEBRUARY]}))
    assert [row.element for row in log.rows] == ["Press"] * 3 + ["Dryer"] * 2
    assert any("the name of each sheet" in text for text in warnings_of(log))


def test_months_name_no_element():
    log = read_log(as_xlsx({"Jan": [row[1:] for row in JANUARY], "Feb": [row[1:] for row in FEBRUARY]}))
    assert {row.element for row in log.rows} == {""}


def test_two_logs_with_other_columns_are_a_question():
    other = [["Equipment", "Failure date", "Duration (h)"], *FEBRUARY[1:]]
    content = as_xlsx({"Operators": JANUARY, "Fitters": other})
    [question] = read_log(content).open_questions
    assert [hours(read_log(content, LogOptions(**answer.applied_to({})))) for answer in question.answers] == [7, 24, 31]


def test_lists_of_times_are_not_pooled_unasked():
    sheets = {"Belts": table("Time to failure (h)\n410\n520\n630"), "Seals": table("Time to failure (h)\n15\n25\n45")}
    log = read_log(as_xlsx(sheets), LogOptions(prefer_lifetimes=True))
    assert hours(log) == 1560
    assert [note.sheet for note in log.warnings] == ["Seals"]
