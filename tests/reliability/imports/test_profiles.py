"""A monthly export whose questions are answered once."""

import json

import pytest
from django.core.management import CommandError

from fmeca.models import HistoryEntry
from tests.preview_page import PreviewPage

HEADER = "Order;Equipment;Order Type;Start;Downtime (h);Zq\n"
MARCH = HEADER + "701;Fan;PM01;03/03/2025 08:00;4;Day\n702;Fan;PM02;10/03/2025 08:00;8;Night\n"
APRIL = HEADER + "703;Fan;PM01;02/04/2025 08:00;2;Night\n704;Pump;PM02;09/04/2025 08:00;1;Day\n"
ANSWERS = {"date_order": "dmy", "columns": '{"Zq": "crew"}', "work_types": '{"PM01": "failure", "PM02": "planned"}'}


@pytest.fixture
def page(facilitator, system):
    return lambda content: PreviewPage(facilitator, f"/systems/{system.pk}/events/import/", content)


@pytest.fixture
def profile(facilitator, upload):
    return facilitator.post(f"imports/{upload(MARCH, **ANSWERS)['id']}/profile/", {"name": "SAP orders"}, 201)


def months(stored):
    return [(start.month, planned, crew) for start, planned, crew in stored("start", "planned", "crew")]


BOTH_MONTHS = [(3, False, "Day"), (3, True, "Night"), (4, False, "Night"), (4, True, "Day")]


def test_on_the_page_the_next_export_needs_one_click(page, stored):
    march = page(MARCH)
    assert march.is_blocked
    march.send(date_order="dmy", **{"column-0-F": "crew"})
    march.mark({"PM01": "Failure", "PM02": "Planned"})
    march.confirm()
    march.save_profile("SAP orders")

    page(APRIL).confirm()
    assert months(stored) == BOTH_MONTHS


def test_over_the_api_it_needs_one_call(profile, upload, stored):
    upload(APRIL, 400)
    upload(APRIL, profile="sap ORDERS")
    assert months(stored) == BOTH_MONTHS


def test_columns_may_move(profile, upload, stored):
    moved = "\n".join(";".join(reversed(line.split(";"))) for line in APRIL.splitlines())
    upload(moved, profile="SAP orders")
    assert months(stored) == BOTH_MONTHS


def test_only_a_new_value_is_asked_about_and_then_it_is_remembered(profile, page, facilitator):
    april = page(APRIL + "705;Pump;PM03;11/04/2025 08:00;1;Day\n")
    assert april.is_blocked
    assert april.text.count("To mark") == 1
    april.mark({"PM03": "Ignore"})
    april.confirm()

    marks = facilitator.get(f"import-profiles/{profile['id']}/")["answers"]["work_types"]
    assert marks == {"PM01": "failure", "PM02": "planned", "PM03": "ignore"}


def test_columns_that_come_and_go_are_named(profile, upload):
    job = upload(APRIL.replace("Zq", "Zr"), profile="SAP orders", preview=True)
    assert "The profile “SAP orders” has not seen these columns, so check what they mean: “Zr”." in job["warnings"]
    assert "The profile “SAP orders” knows columns that this file lacks: “Zq”." in job["warnings"]


def test_what_is_said_of_one_file_comes_before_the_profile(profile, upload):
    job = upload(APRIL, profile="SAP orders", work_types='{"PM02": "failure"}', preview=True)
    assert job["totals"]["failures"] == 2


def test_another_export_is_not_read_with_it(profile, page):
    assert page("Machine,Date,Hours down\nFan,02/04/2025,2\n").is_blocked


def test_it_can_be_set_aside_on_the_page(profile, page):
    april = page(APRIL)
    april.send(profile="")
    assert april.is_blocked


def test_the_command_takes_it_as_a_file(profile, downtime):
    result = downtime(APRIL.encode(), "--profile", json.dumps(profile).encode())
    assert (result["failures"], result["downtime_hours"]) == (1, 2)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"columns": None}, "not an import profile"),
        ({"kind": "worksheet"}, "another kind of file"),
        ({"columns": {"Zq": "colour"}}, "cannot mean “colour”"),
        ({"answers": {"work_types": {"PM01": "maybe"}}}, "unknown answer for “work_types”"),
    ],
)
def test_a_file_that_is_no_such_profile_is_refused(change, message, profile, downtime):
    with pytest.raises(CommandError, match=message):
        downtime(APRIL.encode(), "--profile", json.dumps(profile | change).encode())


def test_an_unknown_name_is_refused(upload):
    assert "no profile “Maximo”" in upload(APRIL, 400, profile="Maximo")["profile"][0]


def test_open_questions_cannot_be_saved(upload, facilitator):
    facilitator.post(f"imports/{upload(MARCH, preview=True)['id']}/profile/", {"name": "Early"}, 409)


def test_it_is_listed_logged_and_removed(profile, facilitator, system):
    assert "SAP orders" in facilitator.reads(f"/systems/{system.pk}/events/import/")
    facilitator.delete(f"import-profiles/{profile['id']}/")
    assert facilitator.get(f"systems/{system.pk}/import-profiles/")["count"] == 0
    codes = (
        HistoryEntry.objects.filter(action__startswith="importprofile").order_by("pk").values_list("action", flat=True)
    )
    assert list(codes) == ["importprofile.created", "importprofile.removed"]
