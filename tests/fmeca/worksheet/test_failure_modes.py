import pytest

from fmeca.domain.systems.changes import create_system
from fmeca.models import HistoryEntry
from tests.support import form_values, sod, text_of


def test_an_edit_is_scored_and_recorded(facilitator, mode):
    row = facilitator.edit(f"failure-modes/{mode.pk}/", cause="Dust", reason="Seen on site", **sod(7.5, "6,5", 3.5))
    assert (row["rpn"], row["version"], row["agreed"]["severity"]["origin"]) == (170.625, 2, "typed")
    rating, text = facilitator.get(f"failure-modes/{mode.pk}/history/")["results"][:2]
    assert (text["actor"], text["changes"], text["reason"]) == (
        "facilitator",
        {"cause": ["No grease", "Dust"]},
        "Seen on site",
    )
    assert rating["changes"] == sod([None, 7.5], [None, 6.5], [None, 3.5])
    assert "Cause: No grease → Dust" in facilitator.reads(f"/failure-modes/{mode.pk}/history/")


@pytest.mark.parametrize("bad", ["0", "11", "-3", "NaN", "Infinity", '"NaN"', '"high"', "true", "[5]", "5.55", "1e400"])
def test_a_bad_rating_names_its_field_and_changes_nothing(bad, facilitator, mode):
    path = f"failure-modes/{mode.pk}/"
    before = facilitator.get(path)
    body = f'{{"version": 1, "cause": "Dust", "severity": 5, "occurrence": {bad}}}'
    errors = facilitator.call("patch", path, body, 400, content_type="application/json")
    assert list(errors) == ["occurrence"]
    assert errors["occurrence"][0].startswith("Occurrence m")
    assert facilitator.get(path) == before


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"severity": 3}, "version"),
        ({"version": 1, "severty": 3}, "severty"),
        ({"version": 1, "failure_mode": " "}, "failure_mode"),
        ({"version": 1, "cause": "x" * 10_001}, "cause"),
        ({"version": 1, "cause": "a\0b"}, "cause"),
        ({"version": 1, "subset": "Drive"}, "element"),
        ([], "non_field_errors"),
    ],
)
def test_other_bad_input(body, field, facilitator, mode):
    assert list(facilitator.patch(f"failure-modes/{mode.pk}/", body, 400)) == [field]


def test_what_was_read_can_be_sent_back(facilitator, crusher):
    path = f"failure-modes/{crusher.failure_modes.get(ref='F1').pk}/"
    assert facilitator.patch(path, facilitator.get(path) | {"severity": 7})["rpn"] == 7 * 6 * 3


def test_the_second_of_two_edits_gets_both_values(facilitator, mode):
    path = f"failure-modes/{mode.pk}/"
    facilitator.patch(path, {"version": 1, "cause": "First", "severity": 4})
    conflict = facilitator.patch(path, {"version": 1, "cause": "Second", "severity": 4}, 409)
    assert (conflict["version"], conflict["conflicts"]) == (2, {"cause": {"yours": "Second", "saved": "First"}})
    assert facilitator.get(path)["cause"] == "First"


def test_a_conflict_on_the_form_keeps_both_peoples_text(facilitator, mode):
    address = f"/failure-modes/{mode.pk}/edit/"
    opened = facilitator.html(address)
    facilitator.edit(f"failure-modes/{mode.pk}/", cause="Their cause", effect="Their effect", severity=4)
    refused = facilitator.submit(address, 409, opened, cause="My cause").text
    assert "Cause Their cause My cause" in text_of(refused)
    assert form_values(refused)["cause"] == "My cause"
    facilitator.submit(address, 302, refused)
    row = facilitator.get(f"failure-modes/{mode.pk}/")
    assert (row["cause"], row["effect"], row["severity"]) == ("My cause", "Their effect", 4)


def test_the_form_adds_a_row_and_keeps_what_was_typed(facilitator, crusher):
    address = f"/systems/{crusher.pk}/worksheet/add/"
    typed = {"subset": "gearbox ", "element": "Breather", "failure_mode": "Blocked\r\nby dust"}
    refused = facilitator.submit(address, 400, **typed, severity="12").text
    assert "Severity must be from 1 to 10, not 12." in refused
    assert not crusher.elements.filter(name="Breather").exists()
    facilitator.submit(address, 302, refused, **sod(2, 3, 4))
    row = facilitator.ranking(crusher)["F16"]
    assert (row["subset"], row["failure_mode"], row["rpn"]) == ("Gearbox", "Blocked\nby dust", 24)


def test_saving_an_untouched_form_changes_nothing(facilitator, mode, expert):
    expert.put(f"failure-modes/{mode.pk}/my-rating/", sod(2, 3, 4))
    entries = HistoryEntry.objects.count()
    facilitator.submit(f"/failure-modes/{mode.pk}/edit/")
    assert HistoryEntry.objects.count() == entries


def test_a_reference_is_unique(facilitator, crusher, mode):
    assert "another row" in facilitator.edit(f"failure-modes/{mode.pk}/", 400, ref="F2")["ref"][0]


def test_a_row_cannot_move_to_another_system(facilitator, mode):
    other = create_system(actor=facilitator.user, name="Other")
    body = {"subset": "A", "element": "B", "failure_mode": "C"}
    element = facilitator.post(f"systems/{other.pk}/failure-modes/", body, 201)["element_id"]
    assert list(facilitator.edit(f"failure-modes/{mode.pk}/", 400, element_id=element)) == ["element_id"]


def refs(person, system, query=""):
    return " ".join(row["ref"] for row in person.get(f"systems/{system.pk}/failure-modes/?{query}")["results"])


def test_duplicating_and_moving(facilitator, crusher):
    copy = facilitator.post(f"failure-modes/{crusher.failure_modes.get(ref='F8').pk}/duplicate/", status=201)
    assert (copy["ref"], copy["rpn"], copy["failure_mode"]) == ("F16", 128, "Fracture")
    shaft = f"element={copy['element_id']}"
    assert refs(facilitator, crusher, shaft) == "F8 F16 F14 F15"
    facilitator.post(f"failure-modes/{copy['id']}/move/", {"by": 99})
    assert refs(facilitator, crusher, shaft) == "F8 F14 F15 F16"
    facilitator.edit(f"failure-modes/{copy['id']}/", subset="High-speed coupling", element="Coupling")
    assert refs(facilitator, crusher).startswith("F1 F16 F2 ")


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("search=keyway", "F15"),
        ("search=PINION+fracture", "F10"),
        ("search=%25", ""),
        ("search=shaft+fracture&ordering=ref", "F8 F10 F14"),
        ("search=fracture&ordering=severity", "F10 F8 F14"),
        ("search=fracture&ordering=frpn", "F10 F14 F8"),
        ("show=unrated", ""),
    ],
)
def test_search_and_sorting(query, expected, facilitator, crusher):
    assert refs(facilitator, crusher, query) == expected


def test_search_ignores_the_case_of_accented_letters(facilitator, system, mode):
    facilitator.edit(f"failure-modes/{mode.pk}/", effect="Échauffement")
    assert refs(facilitator, system, "search=échauffement") == "F1"


def test_a_poll_gets_204_until_something_changes(facilitator, system, mode):
    system.refresh_from_db()
    address, held = f"/systems/{system.pk}/worksheet/", {"X-Live-State": system.state}
    assert facilitator.browser.get(address, headers=held).status_code == 204
    facilitator.edit(f"failure-modes/{mode.pk}/", cause="Dust")
    assert "Dust" in facilitator.browser.get(address, headers=held).text
