"""A second worksheet with the rows of the first, under another title block."""

import json

import pytest

from tests.fmeca.imports.test_other_editions import VALVES, asked, counts, table, workbook
from tests.support import import_file


@pytest.fixture
def send(facilitator, system):
    def file(block, occurrence=4, numbered=False, answer=None, **fields):
        rows = [[block]] if isinstance(block, str) else block
        if answer:
            fields["matches"] = json.dumps({"*": answer})
        return import_file(facilitator, system, workbook({"FMEA": [*rows, [], *table(occurrence, numbered)]}), **fields)

    return file


@pytest.mark.parametrize("numbered", [False, True])
@pytest.mark.parametrize(
    ("first", "second", "revised"),
    [
        ("Location: Line A", "Location: Line B", "Location: line B"),
        ("FMEA of skid, Leeds plant", "FMEA of skid, Derby plant", "FMEA of cooling skid, Derby plant, rev B"),
    ],
)
def test_the_studies_of_two_places_are_kept_apart(first, second, revised, numbered, send, system):
    send(first, 4, numbered)
    [question] = asked(send(second, 1, numbered, preview=True))
    assert first in question
    assert second in question

    assert counts(send(second, 1, numbered, "add")) == (4, 0, 0)
    assert system.failure_modes.filter(element__subset__name=second.removeprefix("Location: ")).count() == 4
    assert counts(send(first, 4, numbered)) == counts(send(second, 1, numbered)) == (0, 0, 4)
    assert [change[2:] for change in send(revised, 2, numbered)["differences"]] == [[1, 2]] * 4
    assert counts(send(revised, 2, numbered)) == counts(send(first, 4, numbered)) == (0, 0, 4)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ([["Location:", "Line A"]], [["Location:", "Line B"]]),
        ([["Date", "2025-01-10", "Site", "Leeds"]], [["Date", "2025-01-10", "Site", "Derby"]]),
        ([["Site", "Author"], ["Leeds", "AB"]], [["Site", "Author"], ["Derby", "AB"]]),
        ([["Cooling"], ["Leeds plant"]], [["Cooling"], ["Derby plant"]]),
        ("Rev: A | Area: 2001", "Rev: A | Area: 2002"),
        ("Location: Line 1", "Location: Line 1B"),
        ("Usine : Lyon", "Usine : Lille"),
        ("FMEA: Line A", "FMEA: Line D"),
        ("FMEA pump set 1", "FMEA pump set 2"),
        ("FMEA V-101", "FMEA V-102"),
        ("FMEA P-2001", "FMEA P-2002"),
        ("FMEA line 3 March 2025", "FMEA line 4 March 2025"),
    ],
)
def test_another_place_is_a_question(first, second, send):
    send(first)
    assert asked(send(second, 1, preview=True))


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("Skid FMEA, 3 March 2024", "Skid FMEA, June 12th, 2025"),
        ("Skid FMEA 1/3/24", "Skid FMEA 2025-06-12"),
        ("Skid FMEA rev. A (draft)", "Skid FMEA Rev B (final)"),
        ("Skid FMEA v1.2 for review", "Skid FMEA v2 approved"),
        ("Skid FMEA, prepared by AB, CD", "Skid FMEA, checked by EF"),
        ("AMDEC presse, indice A, février", "AMDEC presse, indice B, août"),
        ("Skid FMEA", "Cooling skid FMEA, Leeds plant"),
        ("Skid FMEA", []),
        ([["Skid FMEA"], ["AB, CD"]], [["Skid FMEA"], ["EF"]]),
        ([["Attendees", "AB"]], [["Attendees", "CD"]]),
        ([["Site:", "Leeds", "Plant manager:", "AB"]], [["Site:", "LEEDS", "Plant manager:", "CD"]]),
        ([["Site:", None, "Date:", "2024-01-05"]], [["Site:", "Leeds", "Date:", "2025-01-05"]]),
        ("Site: TBD", "Site: Leeds"),
        ("FMEA No.: 12-A", "FMEA No.: 12-B"),
    ],
)
def test_a_revised_file_asks_nothing(first, second, send):
    send(first)
    answer = send(second, 1)
    assert (counts(answer), answer["questions"]) == ((0, 4, 0), [])


def test_a_new_name_is_asked_about_once_and_undo_brings_back_the_old(send, facilitator):
    send("Site: Leeds")
    renamed = send("Site: Derby", 1, answer="update")
    assert counts(send("Site: Derby", 1, preview=True)) == (0, 0, 4)
    facilitator.post(f"imports/{renamed['id']}/undo/")
    assert asked(send("Site: Derby", 1, preview=True))


def test_a_sheet_with_no_title_does_not_hide_that_of_another(facilitator, system):
    first, second = (workbook({"Pumps": [["Site:", site], *table()], "Valves": VALVES}) for site in ("Leeds", "Derby"))
    import_file(facilitator, system, first)
    assert asked(import_file(facilitator, system, second, preview=True))


@pytest.mark.parametrize("language", ["en", "fr"])
def test_an_export_asks_nothing_and_leaves_the_title_known(language, send, facilitator, system):
    send("FMEA of skid, Leeds plant")
    export = facilitator.api.get(f"/api/v1/systems/{system.pk}/export/?format=xlsx", HTTP_ACCEPT_LANGUAGE=language)
    answer = import_file(facilitator, system, export.getvalue())
    assert (counts(answer), answer["questions"]) == ((0, 0, 4), [])
    assert counts(send("FMEA of skid, Leeds plant", 1)) == (0, 4, 0)
