"""A second worksheet, whose references may be those of the first."""

import json
import random
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from fmeca.domain.worksheet.structure import set_archived
from tests.fmeca.imports.samples import state_of
from tests.support import import_file, text_of

HEADER = "Ref,Subset,Element,Failure mode,Cause,Severity,Occurrence,Detection\n"
LEAK = "1,Pump,Seal,Leak,Dry running,6,4,3\n"
OTHERS = "2,Pump,Shaft,Bent,Overload,5,2,4\n3,Pump,Valve,Fails to open,Scale,7,3,2\n"
NOISE = "1,Fan,Blade,Noise,Dust,2,5,1\n"
LABELS = {"add": "Keep both", "update": "Replace what is stored", "skip": "Keep what is stored"}
AFTER_ANSWER = {
    "add": {"1": "Leak", "1 (2)": "Noise"},
    "update": {"1": "Noise"},
    "skip": {"1": "Leak"},
}


@pytest.fixture
def send(facilitator, system):
    def rows(text, matches=None, **fields):
        if matches:
            fields["matches"] = json.dumps(matches)
        return import_file(facilitator, system, HEADER + text, **fields)

    return rows


def modes_of(system):
    return dict(system.failure_modes.filter(archived_at=None).values_list("ref", "failure_mode"))


def counts(answer):
    return answer["added"], answer["updated"], answer["unchanged"]


def open_subjects(answer):
    return [
        question["answers"][0]["subject"] for question in answer["questions"] if question["confidence"] == "unknown"
    ]


@pytest.mark.parametrize(
    "row",
    [NOISE, LEAK.replace("Seal", "Casing"), LEAK.replace("Pump", "Pump 2"), LEAK.replace("Leak", "No leak")],
)
def test_another_element_or_failure_mode_is_a_question(row, send, system):
    send(LEAK + OTHERS)
    before = modes_of(system)
    assert open_subjects(send(row + OTHERS, preview=True)) == ["1"]
    send(row + OTHERS, status=400)
    assert modes_of(system) == before


@pytest.mark.parametrize(("old", "new"), [("Leak", "Laek"), ("6,4", "7,4"), ("Seal", "Seall"), ("Dry running", "Grit")])
def test_a_correction_in_an_export_asks_nothing(old, new, send):
    send(LEAK + OTHERS)
    answer = send(LEAK.replace(old, new) + OTHERS)
    assert (counts(answer), answer["questions"]) == ((0, 1, 2), [])


@pytest.mark.parametrize(("old", "new"), [("Seal", "Seat"), ("Dry running", "Grit")])
def test_a_near_match_is_a_question_where_no_other_row_bears_out_the_references(old, new, send):
    send(LEAK)
    assert open_subjects(send(LEAK.replace(old, new), preview=True)) == ["1"]


@pytest.mark.parametrize("choice", AFTER_ANSWER)
def test_each_answer_over_the_api(choice, send, system):
    send(LEAK)
    [refusal] = send(NOISE, status=400)["file"]
    assert "“Pump › Seal: Leak (Dry running)”, but the file has “Fan › Blade: Noise (Dust)”" in refusal
    assert f'matches={{"1": "{choice}"}}' in refusal
    answer = send(NOISE, {"1": choice})
    assert modes_of(system) == AFTER_ANSWER[choice]
    assert bool(answer["skipped"]) == (choice == "skip")


@pytest.mark.parametrize("choice", AFTER_ANSWER)
def test_each_answer_on_the_page(choice, send, facilitator, system):
    send(LEAK)
    browser = facilitator.browser
    file = SimpleUploadedFile("fan.csv", (HEADER + NOISE).encode())
    page = browser.post(f"/systems/{system.pk}/import/", {"file": file}).url
    buttons = re.findall(r'name="(answer-\w+)"\s+value="(\w+)">([^<]+)', facilitator.html(page))
    [answer] = [{name: value} for name, value, label in buttons if LABELS[choice] in label]

    shown = text_of(browser.post(f"{page}carry-on/", answer, follow=True).text)
    assert ("Leak Noise" in shown) == (choice == "update")
    assert modes_of(system) == {"1": "Leak"}
    browser.post(f"{page}carry-on/", {"confirm": "1"})
    assert modes_of(system) == AFTER_ANSWER[choice]


def test_many_are_asked_once_and_are_not_added_twice(send, system):
    first, second = ("".join(f"{n},{name},Part {n},Worn,,5,5,5\n" for n in range(1, 7)) for name in ("Pump", "Fan"))
    send(first)
    assert open_subjects(send(second, preview=True)) == ["*"]
    assert counts(send(second, {"*": "add", "6": "skip"})) == (5, 0, 0)
    assert counts(send(second, {"*": "add"})) == (1, 0, 5)
    assert counts(send(second)) == counts(send(second, {"*": "add"})) == counts(send(first)) == (0, 0, 6)

    corrected = send(second.replace("Part 2,Worn,,5", "Part 2,Worn,,9"))
    assert corrected["differences"] == [["2 (2)", "Severity", 5, 9]]


def test_rows_numbered_again_after_an_insertion_keep_their_references(send, system):
    send(LEAK + OTHERS)
    renumbered = NOISE + LEAK.replace("1,", "2,", 1) + OTHERS.replace("3,Pump", "4,Pump").replace("2,Pump", "3,Pump")
    assert counts(send(renumbered)) == (1, 0, 3)
    assert modes_of(system) == {"1": "Leak", "2": "Bent", "3": "Fails to open", "1 (2)": "Noise"}


def test_an_archived_element_is_not_made_again(send, facilitator, system):
    send(LEAK + OTHERS)
    seal = set_archived(actor=facilitator.user, part=system.elements.get(name="Seal"), archived=True)
    content = LEAK + "9,Pump,Seal,Torn,Heat,4,4,4\n" + OTHERS
    answer = send(content)
    assert counts(answer) == (0, 0, 2)
    assert any("“Seal” is archived, so its 2 rows are left out" in warning for warning in answer["warnings"])
    assert system.elements.filter(name="Seal").count() == 1

    set_archived(actor=facilitator.user, part=seal, archived=False)
    assert counts(send(content)) == (1, 0, 3)


def test_what_an_undo_archived_is_imported_again(send, facilitator):
    facilitator.post(f"imports/{send(LEAK)['id']}/undo/")
    assert counts(send(LEAK)) == (1, 0, 0)


def random_rows(rng, count):
    """By reference: element, failure mode, cause and three ratings. Few words, so that files resemble each other."""
    wordings = [
        (element, failure, cause)
        for element in ("Seal", "Shaft", "Valve 1", "Valve 2")
        for failure in ("Fails to open", "Fails to close", "Leak")
        for cause in ("Scale", "Overload")
    ]
    chosen = rng.sample(wordings, count)
    return {str(ref): (*words, *(rng.randint(1, 10) for _ in range(3))) for ref, words in enumerate(chosen, 1)}


def as_text(rows):
    return "".join(f"{ref},Pump,{','.join(map(str, row))}\n" for ref, row in rows.items())


def values_of(system):
    """By reference and by the preview's label."""
    values = {}
    for mode in system.failure_modes.filter(archived_at=None):
        values[mode.ref, "element"] = f"{mode.element.subset.name} › {mode.element.name}"
        values[mode.ref, "failure mode"] = mode.failure_mode
        values[mode.ref, "cause"] = mode.cause
        for rating in mode.agreed_ratings.all():
            values[mode.ref, rating.criterion.key] = rating.value
    return values


@pytest.mark.parametrize("seed", range(6))
def test_the_preview_shows_every_change_and_undo_restores_it(seed, send, facilitator, system):
    rng = random.Random(seed)
    send(as_text(random_rows(rng, 6)))
    state, before = state_of(facilitator, system), values_of(system)

    preview = send(as_text(random_rows(rng, 8)), {"*": "update"}, preview=True)
    facilitator.post(f"imports/{preview['id']}/confirm/")
    after = values_of(system)
    changes = {key: (value, after[key]) for key, value in before.items() if after[key] != value}
    assert changes
    assert {(ref, label.lower()): (old, new) for ref, label, old, new in preview["differences"]} == changes

    facilitator.post(f"imports/{preview['id']}/undo/")
    assert values_of(system) == before
    assert state_of(facilitator, system) == state


@pytest.mark.parametrize("seed", range(10))
def test_a_second_file_never_loses_a_row_of_the_first(seed, send, system):
    rng = random.Random(seed)
    first, second = random_rows(rng, rng.randint(1, 9)), random_rows(rng, rng.randint(1, 9))
    send(as_text(first))
    subjects = open_subjects(send(as_text(second), preview=True))
    send(as_text(second), dict.fromkeys(subjects, "add"))

    stored = set(system.failure_modes.values_list("element__name", "failure_mode", "cause"))
    assert stored == {row[:3] for row in [*first.values(), *second.values()]}
    assert counts(send(as_text(second))) == (0, 0, len(second))
