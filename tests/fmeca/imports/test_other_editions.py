"""A second worksheet that says much the same as the first: a new edition of it, or the study of another line."""

import json
from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import translation
from openpyxl import Workbook

from fmeca.domain.imports.sources import sheet_subject
from tests.support import import_file, text_of

HEADER = ["Item", "Failure mode", "Effect", "Cause", "Severity", "Occurrence", "Detection"]
FAILURES = [
    ["Pump", "Seal leaks", "Loss of coolant", "Worn seal face"],
    ["Pump", "Impeller eroded", "Low flow", "Cavitation"],
    ["Motor", "Winding burnt", "Line stops", "Overload"],
    ["Motor", "Bearing seized", "Noise", "No grease"],
]
VALVES = [HEADER, ["Valve", "Stuck open", "Tank overflows", "Scale", 9, 3, 2]]


def table(occurrence=4, numbered=False, **noted):
    rows = [[*HEADER, *noted], *([*words, 7, occurrence, 3, *noted.values()] for words in FAILURES)]
    return [[number or "No.", *row] for number, row in enumerate(rows)] if numbered else rows


def workbook(sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    content = BytesIO()
    book.save(content)
    return content.getvalue()


@pytest.fixture
def send(facilitator, system):
    def file(content, matches=None, **fields):
        if matches:
            fields["matches"] = json.dumps(matches)
        sheets = content if isinstance(content, dict) else {"Sheet1": content}
        return import_file(facilitator, system, workbook(sheets), **fields)

    return file


def counts(answer):
    return answer["added"], answer["updated"], answer["unchanged"]


def asked(answer, confidence="unknown"):
    return [question["text"] for question in answer["questions"] if question["confidence"] == confidence]


@pytest.mark.parametrize("numbered", [False, True])
@pytest.mark.parametrize("heading", ["Location", "Site", "Customer"])
def test_a_noted_column_that_differs_throughout_is_a_question(heading, numbered, send):
    send(table(4, numbered, **{heading: "P-101"}))
    other = table(1, numbered, **{heading: "P-202"})
    [question] = asked(send(other, preview=True))
    assert f"{heading}: P-101" in question
    assert f"{heading}: P-202" in question
    assert len(question) < 300

    assert counts(send(other, {"*": "add"})) == (4, 0, 0)
    assert counts(send(other)) == (0, 0, 4)
    assert {before for _, _, before, _ in send(table(2, numbered, **{heading: "P-202"}))["differences"]} == {1}
    assert counts(send(table(4, numbered, **{heading: "P-101"}))) == (0, 0, 4)


@pytest.mark.parametrize(
    ("heading", "old", "new"),
    [
        ("Revision", "A", "B"),
        ("Status", "Open", "Closed"),
        ("Author", "AB", "CD"),
        ("Workshop", "March", "June"),
        ("Workshop", "3rd March 2025", "Q3 2025"),
        ("Atelier", "février", "août"),
        ("Seen", "2024-01-05", "2025-02-06"),
    ],
)
def test_what_changes_with_each_edition_asks_nothing(heading, old, new, send):
    send(table(4, **{heading: old}))
    assert counts(send(table(1, **{heading: new}))) == (0, 4, 0)


@pytest.mark.parametrize(("old", "new"), [("March", "Derby"), ("2001", "2002"), ("Q1", "Q2")])
def test_a_place_that_looks_like_a_date_is_a_question(old, new, send):
    send(table(4, Site=old))
    assert asked(send(table(1, Site=new), preview=True))


@pytest.mark.parametrize("numbered", [False, True])
def test_the_sheet_of_another_line_is_a_question(numbered, send, system):
    first, second = {"Line A": table(4, numbered)}, {"Line B": table(1, numbered)}
    send(first)
    [question] = asked(send(second, preview=True))
    assert "Line A" in question

    assert counts(send(second, {"*": "add"})) == (4, 0, 0)
    assert system.failure_modes.filter(element__subset__name="Line B").count() == 4
    assert counts(send(first)) == counts(send(second)) == (0, 0, 4)


def test_a_renamed_sheet_is_asked_about_once(send):
    send({"Line A": table()})
    assert counts(send({"Filler": table()}, {"*": "update"})) == (0, 0, 4)
    assert counts(send({"Filler": table(1)})) == (0, 4, 0)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Line A", "Sheet1"),
        ("Sheet1", "Line A"),
        ("Line A rev 1", "Line A rev 2"),
        ("March", "April"),
        ("Pump 2024-03-01", "Pump 2024-09-15"),
        ("Pump March", "Pump April"),
    ],
)
def test_a_default_a_date_or_a_version_names_no_other_line(old, new, send):
    send({old: table()})
    assert counts(send({new: table(1)})) == (0, 4, 0)


@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_sheet_of_an_export_names_no_other_line(language):
    with translation.override(language):
        assert sheet_subject(translation.gettext("Worksheet")) == ""


def twins(*rows):
    return [[*HEADER, "Duty"], *([*FAILURES[0], 7, occurrence, 3, duty] for duty, occurrence in rows)]


def test_rows_that_say_the_same_are_told_apart_by_their_notes(send):
    send(twins(("Run", 4), ("Start-up", 8)))
    assert send(twins(("Start-up", 9)))["differences"] == [["F2", "Occurrence", 8, 9]]
    assert send(twins(("Start-up", 9), ("Run", 5)))["differences"] == [["F1", "Occurrence", 4, 5]]
    assert asked(send(twins(("Run", 5), ("Shutdown", 2)), preview=True))


def test_a_new_twin_above_a_stored_row_does_not_take_its_place(send):
    send(twins(("Run", 4)))
    header, *rows = twins(("Start-up", 4), ("Run", 5))
    answer = send([[*header, "Status"], *([*row, "Open"] for row in rows)])
    assert counts(answer) == (1, 1, 0)
    assert ["F1", "Occurrence", 4, 5] in answer["differences"]


def test_one_of_two_rows_that_nothing_tells_apart_is_a_question(send):
    send(twins(("Run", 4), ("Run", 8)))
    assert counts(send(twins(("Run", 8)))) == (0, 0, 1)
    assert asked(send(twins(("Run", 9)), preview=True))
    assert counts(send(twins(("Run", 5), ("Run", 9)))) == (0, 2, 0)


@pytest.mark.parametrize("numbered", [False, True])
def test_a_sheet_is_the_same_alone_and_among_others(numbered, send):
    send({"Pumps": table(4, numbered)})
    both = {"Pumps": table(4, numbered), "Valves": VALVES}
    assert counts(send(both)) == (1, 0, 4)
    assert counts(send(both, sheets="Valves")) == (0, 0, 1)


def test_a_file_that_has_gained_references_is_the_stored_one(send):
    send(table())
    answer = send(table(numbered=True))
    assert counts(answer) == (0, 0, 4)
    assert any("already stored under another ID" in warning for warning in answer["warnings"])


@pytest.mark.parametrize(
    ("title", "expected", "is_doubted"),
    [("Press 1 (rev B)", (0, 0, 4), False), ("Press 2", (4, 0, 0), False), ("Press 1 cooling", (4, 0, 0), True)],
)
def test_a_changed_title(title, expected, is_doubted, send):
    send([["Machine:", "Press 1"], [], *table()])
    answer = send([["Machine:", title], [], *table()])
    assert (counts(answer), bool(asked(answer, "likely"))) == (expected, is_doubted)


def edited(column, text, numbered=False):
    rows = table(numbered=numbered)
    rows[1][rows[0].index(column)] = text
    return rows


@pytest.mark.parametrize(("column", "text"), [("Cause", "Worn seal faces"), ("Effect", "Loss of coolant, floor wet")])
def test_a_retouched_row_of_a_new_edition_is_updated(column, text, send):
    send(table())
    assert counts(send(edited(column, text))) == (0, 1, 3)


@pytest.mark.parametrize(
    ("column", "text"), [("Cause", "Torn seal face"), ("Effect", "Fire"), ("Failure mode", "Seal leaks badly")]
)
def test_a_reworded_row_is_added_with_a_doubt_that_can_be_answered(column, text, send):
    send(table())
    answer = send(edited(column, text), {"*": "update"}, preview=True)
    assert counts(answer) == (1, 0, 3)
    assert any("looks like a stored one" in warning for warning in answer["warnings"])
    assert counts(send(edited(column, text), {"F1": "update"})) == (0, 1, 3)


def test_many_doubts_have_one_answer(send):
    send([["Machine:", "Press"], [], *table()])
    retitled = [["Machine:", "Press cooling"], [], *table()]
    assert counts(send(retitled, {"*similar": "skip"})) == (0, 0, 0)
    assert counts(send(retitled, {"*similar": "update"})) == (0, 4, 0)


def test_another_cause_under_a_stored_reference_is_warned_of(send):
    send(table(numbered=True))
    warnings = send(edited("Cause", "Wrong fitting", numbered=True))["warnings"]
    assert any("“1” was “Worn seal face”, and is now “Wrong fitting”" in warning for warning in warnings)


def test_the_page_names_the_row_that_changes(send, facilitator, system):
    send(table(numbered=True))
    file = SimpleUploadedFile("pump.xlsx", workbook({"Sheet1": edited("Occurrence", 2, numbered=True)}))
    page = facilitator.browser.post(f"/systems/{system.pk}/import/", {"file": file}).url
    shown = text_of(facilitator.html(page))
    assert "Values that would change: 1" in shown
    assert "1 Pump: Seal leaks Occurrence 4 2" in shown
