"""A second log, whose ids may be those of the first."""

import json
import random
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from fmeca.domain.worksheet.structure import set_archived
from reliability.models import Event, Lifetime
from tests.fmeca.imports.test_updating import LABELS, counts, open_subjects
from tests.support import DATA

HEADER = "ID,Element,Position,Start,Downtime (h),Description\n"
MARCH = "1,Pump,A,2025-03-03 08:00,4,Repack gland\n"
OTHERS = "2,Fan,A,2025-03-10 09:00,1,Belt slipped\n3,Fan,A,2025-03-17 10:00,2,Guard loose\n"
APRIL = "1,Pump,A,2025-04-14 08:00,2,Clear strainer\n"
AFTER_ANSWER = {
    "add": [("1", "Repack gland"), ("1 (2)", "Clear strainer")],
    "update": [("1", "Clear strainer")],
    "skip": [("1", "Repack gland")],
}


@pytest.fixture
def send(upload):
    def rows(text, matches=None, header=HEADER, **fields):
        if matches:
            fields["matches"] = json.dumps(matches)
        return upload(header + text, **fields)

    return rows


@pytest.mark.parametrize(("old", "new"), [("Pump", "Pump 2"), ("03-03", "03-04")])
def test_another_element_or_date_is_a_question(old, new, send, stored):
    send(MARCH + OTHERS)
    before = stored("element", "start")
    assert open_subjects(send(MARCH.replace(old, new) + OTHERS, preview=True)) == ["1"]
    send(MARCH.replace(old, new) + OTHERS, status=400)
    assert stored("element", "start") == before


@pytest.mark.parametrize(
    ("old", "new"), [("gland", "galnd"), (",4,", ",5,"), ("08:00", "18:00"), (",A,", ",B,"), ("Pump", "Pmup")]
)
def test_a_correction_in_an_export_asks_nothing(old, new, send):
    send(MARCH + OTHERS)
    answer = send(MARCH.replace(old, new) + OTHERS)
    assert (counts(answer), open_subjects(answer)) == ((0, 1, 2), [])


@pytest.mark.parametrize(("old", "new"), [("08:00", "18:00"), (",A,", ",B,")])
def test_the_same_day_is_not_enough_where_no_other_row_bears_out_the_ids(old, new, send):
    send(MARCH)
    assert open_subjects(send(MARCH.replace(old, new), preview=True)) == ["1"]


@pytest.mark.parametrize("choice", AFTER_ANSWER)
def test_each_answer_over_the_api(choice, send, stored):
    send(MARCH)
    [refusal] = send(APRIL, status=400)["file"]
    assert "“General › Pump, A, 2025-03-03 08:00, 4 h, Repack gland”, but the file has" in refusal
    send(APRIL, {"1": choice})
    assert stored("external_id", "description") == AFTER_ANSWER[choice]


@pytest.mark.parametrize("choice", AFTER_ANSWER)
def test_each_answer_on_the_page(choice, send, facilitator, system, stored):
    send(MARCH)
    browser = facilitator.browser
    file = SimpleUploadedFile("april.csv", (HEADER + APRIL).encode())
    page = browser.post(f"/systems/{system.pk}/events/import/", {"file": file}).url
    buttons = re.findall(r'name="(answer-\w+)"\s+value="(\w+)">([^<]+)', facilitator.html(page))
    [answer] = [{name: value} for name, value, label in buttons if LABELS[choice] in label]

    browser.post(f"{page}carry-on/", answer)
    browser.post(f"{page}carry-on/", {"confirm": "1"})
    assert stored("external_id", "description") == AFTER_ANSWER[choice]


def test_months_that_each_number_their_rows_from_one(send, stored):
    months = ["".join(f"{n},Pump,A,2025-0{month}-1{n} 08:00,1,Jam\n" for n in range(1, 6)) for month in (3, 4, 5)]
    send(months[0])
    for month in months[1:]:
        assert open_subjects(send(month, preview=True)) == ["*"]
        assert counts(send(month, {"*": "add"})) == (5, 0, 0)
    for month in months:
        assert counts(send(month)) == counts(send(month, {"*": "add"})) == (0, 0, 5)

    corrected = send(months[1].replace("04-12 08:00,1", "04-12 08:00,3"))
    assert corrected["differences"] == [["2 (2)", "end", "2025-04-12 09:00", "2025-04-12 11:00"]]


def test_a_description_that_comes_again_is_no_id(upload, stored):
    for month in ("march", "april"):
        upload((DATA / "imports" / f"log-description-as-id-{month}.csv").read_bytes())
    assert [(end - start).total_seconds() / 3600 for start, end in stored("start", "end")] == [4, 1, 2]


def test_planned_work_known_only_by_its_day_does_not_replace_a_failure(send, stored):
    header = "Element,Date,Downtime (h),Type\n"
    send("Pump,2025-03-03,2,Corrective\n", header=header)
    planned = "Pump,2025-03-03,2,Preventive\n"
    [subject] = open_subjects(send(planned, header=header, preview=True))
    send(planned, {subject: "add"}, header)
    assert counts(send(planned, header=header)) == (0, 0, 1)
    assert stored("planned") == [False, True]


@pytest.mark.parametrize(("choice", "hours"), [(None, [300, 400]), ("add", [100, 200, 300, 400]), ("skip", [100, 200])])
def test_a_second_list_of_times_replaces_the_first_unless_someone_says_not(choice, hours, send):
    header = "Element,Time to failure (h)\n"
    send("Pump,100\nPump,200\n", header=header)
    second = "Pump,300\nPump,400\n"
    preview = send(second, header=header, preview=True)
    assert ["Pump", "Row", "hours: 100, failures: 1", "hours: 300, failures: 1"] in preview["differences"]

    send(second, choice and {"Pump": choice}, header)
    if choice == "add":
        assert counts(send(second, header=header)) == (0, 0, 2)
    assert sorted(Lifetime.objects.values_list("hours", flat=True)) == hours


def test_an_archived_element_is_not_made_again(send, facilitator, system):
    send(OTHERS)
    fan = set_archived(actor=facilitator.user, part=system.elements.get(name="Fan"), archived=True)
    content = MARCH + "4,Fan,A,2025-03-20 09:00,1,Noise\n"
    answer = send(content)
    assert counts(answer) == (1, 0, 0)
    assert any("“Fan” is archived, so its 1 row is left out" in warning for warning in answer["warnings"])
    assert system.elements.filter(name="Fan").count() == 1

    set_archived(actor=facilitator.user, part=fan, archived=False)
    assert counts(send(content)) == (1, 0, 1)


def test_unknown_failure_modes_are_one_warning(send):
    names = ["Leak", "leak", "Leak", "Noise", "Noise", "Jam", "Rust", "Crack", "Wear", "Heat"]
    rows = "".join(f"Pump {day % 2},2025-03-{day},1,{name}\n" for day, name in enumerate(names, 13))
    warnings = send(rows, header="Element,Date,Downtime (h),Failure mode\n")["warnings"]
    [warning] = [warning for warning in warnings if "one failure mode" in warning]
    assert warning.startswith("10 rows")
    assert "“Leak” (3), “Noise” (2)" in warning
    assert warning.endswith("other names (2).")


def random_stops(rng, count):
    """Each is element, start, hours and description. Few values, so that files resemble each other."""
    starts = [(element, day, hour) for element in ("Pump 1", "Pump 2") for day in (13, 14) for hour in range(10, 22, 4)]
    return [
        (element, f"2025-03-{day} {hour}:00", rng.randint(1, 3), rng.choice(["Jam", "Leak at the gland"]))
        for element, day, hour in rng.sample(starts, count)
    ]


def as_text(stops, has_ids=True):
    lines = []
    for number, (element, start, hours, description) in enumerate(stops, 1):
        lines.append(f"{number if has_ids else ''},{element},,{start},{hours},{description}\n")
    return "".join(lines)


def values_of(system):
    """By id and by the preview's label."""
    values = {}
    for event in Event.objects.filter(system=system):
        values[event.external_id, "element"] = f"General › {event.element.name}"
        values[event.external_id, "start"] = f"{event.start:%Y-%m-%d %H:%M}"
        values[event.external_id, "end"] = f"{event.end:%Y-%m-%d %H:%M}"
        values[event.external_id, "description"] = event.description
    return values


@pytest.mark.parametrize("seed", range(6))
def test_the_preview_shows_every_change_and_undo_restores_it(seed, send, facilitator, system):
    rng = random.Random(seed)
    send(as_text(random_stops(rng, 7)))
    snapshot, before = list(Event.objects.order_by("pk").values()), values_of(system)

    preview = send(as_text(random_stops(rng, 9)), {"*": "update"}, preview=True)
    facilitator.post(f"imports/{preview['id']}/confirm/")
    after = values_of(system)
    changes = {key: (value, after[key]) for key, value in before.items() if after[key] != value}
    assert changes
    assert {(ref, label): (old, new) for ref, label, old, new in preview["differences"]} == changes

    facilitator.post(f"imports/{preview['id']}/undo/")
    assert list(Event.objects.order_by("pk").values()) == snapshot


@pytest.mark.parametrize("seed", range(12))
def test_a_second_file_never_loses_a_stop_of_the_first(seed, send, stored):
    rng = random.Random(seed)
    stops = random_stops(rng, 12)
    first, second = (rng.sample(stops, rng.randint(1, 8)) for _ in range(2))
    send(as_text(first, has_ids=seed % 4 != 0))
    content = as_text(second, has_ids=seed % 3 != 0)
    send(content, dict.fromkeys(open_subjects(send(content, preview=True)), "add"))

    events = stored("element__name", "start", "end", "description")
    found = [(name, f"{start:%Y-%m-%d %H:%M}", end.hour - start.hour, text) for name, start, end, text in events]
    assert sorted(found) == sorted({*first, *second})
    assert counts(send(content)) == (0, 0, len(second))
