"""A log that is imported again, with other columns read than the first time. The rows are made up."""

import json

import pytest

from tests.fmeca.imports.test_updating import counts, open_subjects

NOTED = "Machine,Date,Downtime (h),Cause,Comment\nPump,2025-03-03,4,Wear,Seal torn\nPump,2025-03-03,4,Dirt,Blocked\n"
NUMBERED = "Machine,Start,Downtime (h),Order,Ticket\nPump,2025-03-03 08:00,4,401,7\n"


def leaving_out(*headings, **meanings):
    return {"columns": json.dumps(dict.fromkeys(headings, "ignore") | meanings)}


def replacing():
    return {"matches": json.dumps({"*": "update"})}


@pytest.mark.parametrize(("first", "second"), [(["Cause"], []), ([], ["Cause"]), (["Cause", "Comment"], [])])
def test_more_or_fewer_lines_of_description_are_the_same_stop(first, second, upload):
    upload(NOTED, **leaving_out(*first))
    assert counts(upload(NOTED, **leaving_out(*second))) == (0, 0, 2)


def test_another_line_of_description_is_another_stop(upload):
    upload(NOTED)
    assert counts(upload(NOTED.replace("Blocked", "Noisy"))) == (1, 0, 1)


def test_a_stop_of_unknown_length_gains_its_downtime_and_the_new_line(upload, stored):
    upload(NOTED, **leaving_out("Downtime (h)", "Cause"))
    assert counts(upload(NOTED)) == (0, 2, 0)
    assert stored("description", "length_known") == [("Seal torn\nWear", True), ("Blocked\nDirt", True)]


def test_an_id_from_another_column_is_a_question(upload, stored):
    upload(NUMBERED, **leaving_out("Ticket", Order="external_id"))
    by_ticket = leaving_out("Order", Ticket="external_id")
    assert open_subjects(upload(NUMBERED, preview=True, **by_ticket)) == ["401"]
    upload(NUMBERED, **by_ticket, **replacing())
    assert stored("external_id") == ["7"]


@pytest.mark.parametrize(("answer", "elements"), [("update", ["Pump"]), ("add", ["Line", "Pump"]), ("skip", ["Line"])])
def test_an_element_that_was_not_read_is_a_question(answer, elements, upload, stored):
    log = "Machine,Start,Downtime (h)\nPump,2025-03-03 08:00,4\n"
    upload(log, element="Line", **leaving_out("Machine"))
    upload(log, status=400)
    upload(log, matches=json.dumps({"*": answer}))
    assert stored("element__name") == elements


def test_two_machines_may_stop_together(upload):
    upload("Machine,Start,Downtime (h),Comment\nPump,2025-03-03 08:00,4,Power cut\n")
    assert counts(upload("Machine,Start,Downtime (h),Comment\nFan,2025-03-03 08:00,4,Power cut\n")) == (1, 0, 0)


def test_a_downtime_in_another_unit_is_one_question(upload, stored):
    rows = "".join(f"Pump,2025-03-{day:02},6\n" for day in range(1, 6))
    upload("Machine,Date,Downtime (h)\n" + rows)
    assert open_subjects(upload("Machine,Date,Downtime (min)\n" + rows, preview=True)) == ["*"]
    upload("Machine,Date,Downtime (min)\n" + rows, **replacing())
    assert [end.minute for end in stored("end")] == [6] * 5


def tasks(days):
    rows = (f"Pump,2025-03-{day:02},1,Fault {number}\n" for number, day in enumerate(days))
    return "Machine,Date,Downtime (h),Comment\n" + "".join(rows)


def test_dates_from_another_column_are_one_question(upload, stored):
    upload(tasks(range(3, 23)))
    assert open_subjects(upload(tasks(range(1, 21)), preview=True)) == ["*"]
    upload(tasks(range(1, 21)), **replacing())
    assert [start.day for start in stored("start")] == list(range(1, 21))


def test_the_same_words_in_the_next_week_are_new_stops(upload):
    upload(tasks([3, 4, 5, 6] * 5))
    assert counts(upload(tasks([10, 11, 12, 13] * 5))) == (20, 0, 0)


def test_each_machine_of_a_line_may_have_a_file_with_the_same_stops(upload):
    rows = "".join(f"Pump,2025-03-{day:02} 08:00,6\n" for day in range(1, 6))
    upload("Machine,Start,Downtime (h)\n" + rows)
    assert counts(upload("Machine,Start,Downtime (h)\n" + rows.replace("Pump", "Fan"))) == (5, 0, 0)
