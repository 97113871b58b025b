from datetime import UTC, datetime

import pytest
from django.db.models import F

from fmeca.models import Import
from reliability.domain.log.changes import mark_still_open, update_event
from reliability.models import Event
from tests.support import DATA, LOGS

HEADER = "Element,Position,Failure mode,Start,End,Description\n"
NEW_FIELDS = {"unit": "", "renews": None, "length_known": True, "element_named": True, "logged_mode": ""}
NOON = datetime(2025, 1, 10, 12, tzinfo=UTC)


def row(end="", unit="", mode="Leak", description="Wet floor", element="Pump", start="2025-01-10 08:00"):
    return f"{element},{unit},{mode},{start},{end},{description}\n"


def counts(answer):
    return answer["added"], answer["updated"], answer["unchanged"]


@pytest.fixture
def add_mode(facilitator, system):
    def add(text):
        body = {"subset": "General", "element": "Pump", "failure_mode": text}
        return system.failure_modes.get(pk=facilitator.post(f"systems/{system.pk}/failure-modes/", body, 201)["id"])

    return add


@pytest.fixture
def edit(facilitator):
    def change(**values):
        event = Event.objects.get()
        update_event(actor=facilitator.user, event=event, version=event.version, **values)

    return change


def test_the_same_file_changes_nothing(upload):
    content = (LOGS / "rollers.csv").read_bytes()
    assert counts(upload(content)) == (9, 0, 0)
    assert counts(upload(content)) == (0, 0, 9)


def test_after_it_was_marked_as_still_open(upload, facilitator, stored):
    upload(HEADER + row())
    mark_still_open(actor=facilitator.user, event=Event.objects.get())
    assert counts(upload(HEADER + row())) == (0, 0, 1)
    assert stored("end") == [None]


def test_after_its_mode_was_added_to_the_worksheet(upload, add_mode, stored):
    content = HEADER + row("2025-01-10 12:00")
    upload(content)
    assert stored("logged_mode", "description") == [("Leak", "Leak\nWet floor")]
    mode = add_mode("Leak")
    assert upload(content)["differences"] == [["Pump, 2025-01-10 08:00", "failure mode", "", f"{mode.ref} Leak"]]
    assert counts(upload(content)) == (0, 0, 1)
    assert stored("failure_mode") == [mode.pk]


def test_after_it_was_linked_to_a_mode_or_corrected(upload, add_mode, edit, stored):
    content = HEADER + row("2025-01-10 12:00")
    upload(content)
    mode = add_mode("Seal worn")
    edit(failure_mode=mode)
    assert counts(upload(content)) == (0, 0, 1)
    edit(description="The seal was dry")
    assert counts(upload(content)) == (0, 0, 1)
    assert stored("failure_mode", "description") == [(mode.pk, "The seal was dry")]


def test_after_someone_named_its_element(upload, mode, edit, stored):
    content = HEADER + row("2025-01-10 12:00", element="", mode="")
    upload(content + row("2025-02-10 12:00", start="2025-02-10 08:00"))
    Event.objects.filter(element_named=True).delete()
    edit(element=mode.element)
    assert counts(upload(content + row("2025-02-10 12:00", start="2025-02-10 08:00"))) == (1, 0, 1)
    assert stored("element", "element_named")[0] == (mode.element_id, True)


@pytest.mark.parametrize("end", ["", "open"])
def test_an_end_closes_the_stop_of_its_position_and_no_file_reopens_it(end, upload, facilitator, stored):
    earlier = HEADER + row(end, "A") + row(end, "B")
    later = HEADER + row("2025-01-10 12:00", "b", description="New seal")
    upload(earlier)
    before = stored("end", "length_known", "description")

    closing = upload(later)
    assert counts(closing) == (0, 1, 0)
    assert closing["differences"][0][1:] == ["end", "Still open" if end else "Unknown", "2025-01-10 12:00"]
    assert counts(upload(later)) == (0, 0, 1)
    assert counts(upload(earlier)) == (0, 0, 2)
    first, second = stored("end", "length_known", "description")
    assert first == before[0]
    assert second[:2] == (NOON, True)
    assert "Wet floor" in second[2]
    assert "New seal" in second[2]

    facilitator.post(f"imports/{closing['id']}/undo/")
    assert stored("end", "length_known", "description") == before


def test_other_stops_at_the_same_time_are_added(upload):
    upload(HEADER + row("2025-01-10 12:00", "A") + row(start="2025-01-11"))
    others = [
        row("2025-01-10 12:00", "B"),
        row("2025-01-10 13:00", "A", description="Second order"),
        row(start="2025-01-11", mode="Noise", description=""),
    ]
    assert counts(upload(HEADER + "".join(others))) == (3, 0, 0)


def test_what_the_first_release_did_not_store_is_filled_in(upload, system, stored):
    content = (LOGS / "rollers.csv").read_bytes()
    upload(content)
    fields = [*NEW_FIELDS, "end", "planned", "description"]
    expected = stored(*fields)
    Event.objects.filter(end=None).update(end=F("start"))
    Event.objects.filter(renews=False).update(planned=False)
    Event.objects.update(**NEW_FIELDS)
    system.elements.update(quantity=None)

    assert counts(upload(content)) == (0, 8, 1)
    assert stored(*fields) == expected
    assert system.elements.get(name="Rollers").quantity == 3


def test_what_someone_has_said_stays(upload, edit, stored):
    content = "Element,Start,Downtime (h),Type\nPump,2025-01-10 08:00,4,Overhaul\n"
    upload(content)
    edit(renews=False, unit="A")
    assert counts(upload(content)) == (0, 0, 1)
    edit(planned=False)
    assert counts(upload(content)) == (0, 0, 1)


def test_with_an_id_a_blank_cell_changes_nothing(upload):
    header = "ID,Element,Position,Failure mode,Start,End,Type,Cost,Description\n"
    other = "8,Fan,A,,2025-01-11 08:00,2025-01-11 09:00,Corrective,1,Noise\n"
    upload(header + "7,Pump,A,Leak,2025-01-10 08:00,2025-01-10 12:00,Overhaul,50,Wet floor\n" + other)
    for blanks in ("7,,,,2025-01-10,,,,\n", "7,Pump,,Leak,2025-01-10 08:00,open,,,\n"):
        answer = upload(header + blanks + other)
        assert (counts(answer), answer["differences"]) == ((0, 0, 2), [])


def test_an_id_that_comes_again_on_a_second_row(upload):
    header = "ID,Element,Position,Start,Downtime (h)\n"
    upload(header + "7,Pump,A,2025-01-10 08:00,2\n")
    assert counts(upload(header + "7,Pump,A,2025-01-10 08:00,2\n7,Pump,B,2025-01-10 08:00,2\n")) == (1, 0, 1)


def test_changes_are_shown_by_name_and_in_the_plants_time(upload, mode, settings, stored):
    settings.TIME_ZONE = "Europe/Paris"
    header = "ID,Subset,Element,Failure mode,Start,Downtime (h)\n"
    upload(header + "7,Drive,Bearing,Seizure,2025-01-10 08:00,2\n")
    moved = upload(header + "7,Drive,Shaft,,2025-01-10 09:00,1\n", matches='{"7": "update"}')
    assert sorted(moved["differences"]) == [
        ["", "New element", None, "Shaft"],
        ["7", "element", "Drive › Bearing", "Drive › Shaft"],
        ["7", "failure mode", f"{mode.ref} Seizure", ""],
        ["7", "start", "2025-01-10 08:00", "2025-01-10 09:00"],
    ]
    assert stored("failure_mode") == [None]


def test_an_import_by_the_first_release_can_be_undone(upload, facilitator, stored):
    header = "ID,Element,Start,Downtime (h)\n"
    upload(header + "7,Pump,2025-01-10 08:00,4\n")
    job = Import.objects.get(pk=upload(header + "7,Pump,2025-01-10 08:00,5\n8,Fan,2025-01-11 08:00,1\n")["id"])
    del job.undo["quantities"]
    for name in NEW_FIELDS:
        del job.undo["before"][0][name]
    job.save()

    facilitator.post(f"imports/{job.pk}/undo/")
    assert stored("end", "length_known") == [(NOON, True)]


@pytest.mark.parametrize(("step", "text"), [(1, "also have totals"), (-1, "also have dated stops")])
def test_totals_beside_dated_stops_are_named(step, text, upload):
    first, second = ["totals-then-dated.csv", "totals-then-dated-2.csv"][::step]
    assert upload((DATA / "lives" / first).read_bytes())["warnings"] == []
    [warning] = upload((DATA / "lives" / second).read_bytes(), preview=True)["warnings"]
    assert text in warning
    assert warning.endswith(": A")
