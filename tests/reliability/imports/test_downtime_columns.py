import pytest

from reliability.domain.imports.log_file import LogOptions
from reliability.domain.imports.reading import read_log
from tests.workbooks import as_xlsx

TRADES = (
    b"Date,Machine,Mechanical downtime (min),Electrical downtime (min),Hydraulic downtime (min)\n"
    b"2025-03-13,Filler,90,,\n"
    b"2025-03-14,Capper,,45,15\n"
    b"2025-03-15,Filler,30,30,"
)


@pytest.mark.parametrize("unit", ["(h.mm)", "(hh.mm)", "HH,MM", "[h.min]"])
@pytest.mark.parametrize("mark", [".", ","])
def test_hours_and_minutes_are_read_as_their_heading_says(unit, mark):
    rows = "2025-03-13;Fan;1.30\n2025-03-14;Fan;0.45\n2025-03-15;Fan;2\n2025-03-16;Fan;1:15".replace(".", mark)
    log = read_log(f"Date;Machine;Downtime {unit}\n{rows}".encode())
    assert [row.hours for row in log.rows] == [1.5, 0.75, 2, 1.25]
    assert not log.questions


def test_a_spreadsheet_drops_the_last_zero_of_the_minutes():
    rows = [["Date", "Machine", "Downtime (h.mm)"], ["2025-03-13", "Fan", 1.3], ["2025-03-14", "Fan", 4.06]]
    assert [row.hours for row in read_log(as_xlsx({"Stops": rows})).rows] == pytest.approx([1.5, 4.1])


def test_decimals_that_are_no_minutes_are_named():
    log = read_log(b"Date,Machine,Downtime (h.mm)\n2025-03-13,Fan,1.30\n2025-03-14,Fan,1.75")
    assert [row.length_known for row in log.rows] == [True, False]
    assert any("hours and minutes" in note.text and "“1.75”" in note.text for note in log.warnings)


def test_hours_and_minutes_agree_with_the_starts_and_ends():
    rows = "".join(f"2025-03-{day},Fan,08:00,08:45,0.45\n" for day in (13, 14, 15))
    log = read_log(f"Date,Machine,From,To,Downtime (h.mm)\n{rows}".encode())
    assert not log.questions
    assert not log.warnings


def test_rival_downtimes_can_be_added_up_with_one_answer():
    [question] = read_log(TRADES).questions
    assert question.is_open
    assert len(question.answers) == 4
    answer = question.answers[-1]
    assert answer.label == "Add them up"

    log = read_log(TRADES, LogOptions(**answer.applied_to({})))
    assert not log.is_blocked
    assert [row.hours for row in log.rows] == [1.5, 1, 1]


@pytest.mark.parametrize(
    ("columns", "hours"),
    [
        ({"D": "duration"}, [0, 0.75, 0.5]),
        ({"C": "duration", "D": "duration"}, [1.5, 0.75, 1]),
        ({"C": "duration_part", "D": "ignore"}, [1.5, 0.25, 0.5]),
    ],
)
def test_only_the_downtimes_that_are_chosen_add_up(columns, hours):
    log = read_log(TRADES, LogOptions(columns=columns))
    assert not log.is_blocked
    assert [row.hours for row in log.rows] == hours


def test_totals_add_up_their_downtimes_each_in_its_own_unit():
    content = b"Machine,Failures,Mechanical downtime (h),Electrical downtime (min)\nFan,3,2.5,30\nPump,1,,15"
    log = read_log(content, LogOptions(columns={"C": "duration", "D": "duration"}))
    assert [row.hours for row in log.rows] == [3, 0.25]
    assert any("added up as the downtime" in note.text for note in log.warnings)


def test_one_part_does_not_pass_for_a_downtime_whose_other_part_cannot_be_read():
    log = read_log(TRADES + b"\n2025-03-16,Filler,30,long,", LogOptions(columns={"C": "duration", "D": "duration"}))
    assert not log.rows[-1].length_known
