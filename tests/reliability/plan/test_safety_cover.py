"""Only the tasks that its analysis chose cover a failure of category 5 or 8."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from reliability.maths.rcm import missing_task_types
from reliability.models import LifeStudy
from tests.reliability.plan.safety import NO_CHECK, choosing, download, sheet_rows
from tests.support import day, sod, text_of

NOT_BY_ACCEPTING = "Accepting the risk does not cover a failure of RCM category 5 or 8."
REJECTED = "Its RCM analysis rejected this type of task, so it does not count as cover."


def test_greasing_does_not_stand_in_for_an_operational_check(analyse, add, missing, facilitator, system, mode):
    analyse(answers=choosing("servicing", "operational_check"))
    assert len(missing()) == 2
    add(task_type="servicing", interval=30)
    assert missing() == [NO_CHECK]

    link = f'href="/failure-modes/{mode.pk}/tasks/new/?type=operational_check"'
    pages = [f"/systems/{system.pk}/{name}/" for name in ("critical-items", "maintenance-plan", "completeness", "rcm")]
    for page in [*pages, f"/failure-modes/{mode.pk}/rcm/", mode.get_absolute_url()]:
        html = facilitator.html(page)
        assert NO_CHECK in text_of(html), page
        assert link in html, page
    assert facilitator.reads(f"/systems/{system.pk}/report/").count(NO_CHECK) == 2
    for path in ("export/", "maintenance-plan/?format=xlsx"):
        [row] = sheet_rows(download(facilitator, f"systems/{system.pk}/{path}"), "Safety cover")
        assert row == ("F1 Seizure", "Bearing", "8. Hidden, safety", "Not covered", NO_CHECK)

    check = add(task_type="operational_check", interval=90)
    assert missing() == []
    assert "is scheduled: T1 Look (every 30 days), T2 Look (every 90 days)." in facilitator.reads(pages[0])
    facilitator.delete(f"tasks/{check['id']}/")
    assert missing() == ["T2 is of a type that its analysis chose, but it is archived."]
    assert f'/failure-modes/{mode.pk}/rcm/#tasks">Restore the task' in facilitator.html(pages[0])
    assert f'action="/tasks/{check["id"]}/restore/"' in facilitator.html(f"/failure-modes/{mode.pk}/rcm/")


def test_the_warnings_of_a_covering_task_are_shown_with_the_cover(analyse, add, cautions, facilitator):
    analyse(answers=choosing("inspection"))
    task = add(basis="pf_interval", pf_interval=60, time_to_act=1)
    add(task_type="servicing", interval=7)  # rejected, and no part of the cover
    assert cautions() == []
    facilitator.edit(f"tasks/{task['id']}/", interval=55, first_due="2099-01-01")
    too_long, too_late = cautions()
    assert too_long == "T1: The chosen interval is longer than the proposal of 30 days."
    assert too_late.startswith("T1: It is first due on 1 Jan")


def test_life_data_is_read_for_the_cover_that_is_shown_but_not_to_count(analyse, add, cautions, facilitator, mode):
    analyse(answers=choosing("discard"))
    add(task_type="discard", interval=30)
    facilitator.edit(f"elements/{mode.element_id}/life/settings/", beta=0.7, eta=1000)
    assert cautions()[0].startswith("T1: Scheduled replacement is not advised.")
    with CaptureQueriesContext(connection) as made:
        for page in ("", "completeness/", "rcm/"):
            facilitator.html(f"/systems/{mode.system_id}/{page}")
    assert not [query for query in made if LifeStudy._meta.db_table in query["sql"]]


def test_a_viewer_reads_what_is_missing_without_a_link_that_would_refuse_them(analyse, viewer, system):
    analyse(answers=choosing("operational_check"))
    html = viewer.html(f"/systems/{system.pk}/critical-items/")
    assert NO_CHECK in html
    assert "tasks/new" not in html


def test_an_unfinished_analysis_covers_nothing(analyse, add, missing):
    analyse(answers={"servicing": {"applies": True, "reason": "It works"}})
    add(task_type="servicing", interval=30)
    assert missing() == ["Its analysis is not finished: every type of task needs an answer."]


def test_a_task_that_waits_for_a_failure_covers_nothing(analyse, add, missing):
    add(kind="deferred_corrective")
    analyse(answers=choosing("inspection"))
    assert missing() == ["T1 is of a type that its analysis chose, but it waits for a failure."]


@pytest.mark.parametrize(
    ("chosen", "scheduled", "lacking"),
    [
        ("combination", "combination", ""),
        ("combination", "inspection discard", "combination"),
        ("inspection combination", "inspection", "combination"),
        ("inspection combination", "inspection discard", "combination"),
        ("inspection combination", "combination", "inspection"),
        ("inspection combination", "inspection combination", ""),
        ("inspection discard combination", "inspection discard", ""),
        ("inspection discard combination", "combination", "inspection discard"),
        ("servicing inspection discard combination", "inspection discard", "servicing"),
    ],
)
def test_a_combination_is_a_task_of_that_type_or_two_chosen_types(chosen, scheduled, lacking):
    applies = {task_type: answer["applies"] for task_type, answer in choosing(*chosen.split()).items()}
    assert missing_task_types(applies, scheduled.split()) == lacking.split()


def test_a_rejected_task_is_told_how_to_join_the_combination(analyse, add, missing, facilitator):
    analyse(answers=choosing("combination"))
    task = add(interval=30)
    assert "give it the type “Combination of tasks”" in task["warnings"][1]
    assert "chose a combination of tasks" in missing()[0]
    assert facilitator.edit(f"tasks/{task['id']}/", task_type="combination")["warnings"] == []
    assert missing() == []


def test_neither_an_acceptance_nor_another_action_covers_it(analyse, missing, facilitator, system, mode):
    acceptance = {"reason": "It has never happened", "until": day(30)}
    form = f"/failure-modes/{mode.pk}/accept/"
    assert NOT_BY_ACCEPTING not in facilitator.reads(form)
    assert facilitator.put(f"failure-modes/{mode.pk}/acceptance/", acceptance)["warning"] == ""

    analyse(answers=choosing("operational_check"))
    facilitator.post(f"failure-modes/{mode.pk}/actions/", {"title": "New guard", "kind": "improvement"}, 201)
    assert missing() == [NO_CHECK]
    for page in (
        form,
        mode.get_absolute_url(),
        f"/systems/{system.pk}/critical-items/",
        f"/systems/{system.pk}/report/",
    ):
        assert NOT_BY_ACCEPTING in facilitator.reads(page), page
    assert facilitator.put(f"failure-modes/{mode.pk}/acceptance/", acceptance)["warning"] == NOT_BY_ACCEPTING
    [item] = facilitator.get(f"systems/{system.pk}/critical-items/")["results"]
    assert item["acceptance_warning"] == NOT_BY_ACCEPTING


def test_a_rejected_task_is_flagged_everywhere_and_covers_no_mode(analyse, add, facilitator, system, mode):
    facilitator.edit(f"failure-modes/{mode.pk}/", **sod(9, 2, 2))
    task = add(task_type="servicing", interval=30)
    path = f"systems/{system.pk}/maintenance-plan/"
    assert facilitator.get(path)["uncovered"] == []

    analyse(safety=False, answers=choosing("inspection", category=9))
    plan = facilitator.get(path)
    assert plan["uncovered"] == [mode.pk]
    assert plan["missing"][0]["text"] == "T1 does not count: its analysis rejected that type of task."
    assert plan["warnings"] == [{"task": task["id"], "text": REJECTED}]
    assert facilitator.get(f"tasks/{task['id']}/")["warnings"] == [REJECTED]
    rcm_page = f"/failure-modes/{mode.pk}/rcm/"
    for page in (
        f"/{path}",
        rcm_page,
        f"{rcm_page}sheet/",
        f"/tasks/{task['id']}/round/",
        f"/systems/{system.pk}/report/",
    ):
        assert REJECTED in facilitator.reads(page), page
    assert REJECTED in download(facilitator, f"{path}?format=csv").decode()
    assert REJECTED in sheet_rows(download(facilitator, f"{path}?format=xlsx"), "Maintenance plan")[0]
    calendar = download(facilitator, f"{path}?format=ics").decode()
    assert REJECTED in calendar.replace("\r\n ", "").replace("\\,", ",")
