"""Categories 5 and 8 are critical whatever the score, and only what their analysis chose covers them."""

import io
from itertools import product

import openpyxl
import pytest
from django.db import connection
from django.template.loader import render_to_string
from django.test.utils import CaptureQueriesContext

from fmeca.models import Action
from reliability.domain.plan.safety_cover import safety_analyses
from reliability.maths.rcm import missing_task_types
from reliability.models import LifeStudy, RcmAnalysis
from tests.reliability.rcm.answers import all_no
from tests.support import day, import_file, sod, text_of

NO_CHECK = "Its analysis chose an operational check, and no such task exists."
REASON = "RCM category 5 or 8, safety or the environment, is critical whatever the score"
NOT_BY_ACCEPTING = "Accepting the risk does not cover a failure of RCM category 5 or 8."
REJECTED = "Its RCM analysis rejected this type of task, so it does not count as cover."
REOPENED = "Its analysis is not finished: it was in category 5 or 8, and the safety question is open again."


def choosing(*task_types, category=8):
    return all_no(category) | {task_type: {"applies": True, "reason": "It works"} for task_type in task_types}


def download(person, path):
    return person.api.get(f"/api/v1/{path}").getvalue()


def sheet_rows(content, name):
    return list(openpyxl.load_workbook(io.BytesIO(content))[name].iter_rows(min_row=5, values_only=True))


@pytest.fixture
def analyse(facilitator, mode):
    """By default the failure is hidden and harms safety, which is category 8."""

    def put(**values):
        return facilitator.put(f"failure-modes/{mode.pk}/rcm/", {"evident": False, "safety": True} | values)

    return put


@pytest.fixture
def missing(facilitator, system, mode):
    """What the one critical item lacks. It first checks that the list, the plan and the report agree."""

    def sentences():
        [item] = facilitator.get(f"systems/{system.pk}/critical-items/")["results"]
        plan = facilitator.get(f"systems/{system.pk}/maintenance-plan/")
        report = facilitator.get(f"systems/{system.pk}/report/")
        [reported] = report["critical_items"]
        texts = [shortfall["text"] for shortfall in item["missing"]]

        assert item["covered"] == reported["covered"] == (not texts)
        assert item["state"] == ("rule_not_met" if texts else "rule_met")
        assert plan["uncovered"] == ([mode.pk] if texts else [])
        assert report["maintenance_plan"]["uncovered"] == ([mode.ref] if texts else [])
        assert [shortfall["text"] for shortfall in plan["missing"]] == reported["missing"] == texts
        assert [text for row in report["maintenance_plan"]["missing"] for text in row["sentences"]] == texts
        for shortfall in item["missing"]:
            facilitator.html(shortfall["url"])
        return texts

    return sentences


@pytest.fixture
def cautions(facilitator, system, mode):
    """The weaknesses of the one critical item's cover. It first checks that every place gives them."""

    def sentences():
        [item] = facilitator.get(f"systems/{system.pk}/critical-items/")["results"]
        texts = [item["covered_by"], *item["cautions"]]
        state = "Covered, with warnings" if item["cautions"] else "Covered"
        assert (item["covered"], item["state"]) == (True, "rule_met")
        [planned] = facilitator.get(f"systems/{system.pk}/maintenance-plan/")["safety_cover"]
        assert [planned["covered_by"], *planned["cautions"]] == texts
        [reported] = facilitator.get(f"systems/{system.pk}/report/")["critical_items"]
        assert reported["state"] == state
        [row] = sheet_rows(download(facilitator, f"systems/{system.pk}/export/"), "Safety cover")
        assert row[3:] == (state, "\n".join(texts))
        pages = [f"/systems/{system.pk}/{name}/" for name in ("critical-items", "maintenance-plan", "report")]
        for page in [*pages, f"/failure-modes/{mode.pk}/rcm/"]:
            assert " ".join(texts) in facilitator.reads(page), page
        return item["cautions"]

    return sentences


@pytest.mark.parametrize("evident", [True, False])
def test_an_unrated_safety_mode_is_critical_everywhere(analyse, facilitator, system, mode, evident):
    def critical_counts():
        return [
            facilitator.get(f"systems/{system.pk}/critical-items/")["count"],
            len(facilitator.ranking(system, "show=critical")),
            facilitator.ranking(system)[mode.ref]["critical"],
            facilitator.get(f"failure-modes/{mode.pk}/")["critical"],
            facilitator.get(f"systems/{system.pk}/report/")["worksheet"][0]["critical"],
            "1 Critical" in facilitator.reads(f"/systems/{system.pk}/"),
            "Critical 1" in facilitator.reads("/"),
            "Critical: safety" in facilitator.reads(f"/systems/{system.pk}/ranking/"),
            "Critical: safety" in facilitator.reads(f"/systems/{system.pk}/completeness/"),
        ]

    analyse(evident=evident)
    assert critical_counts() == [1] * 9
    assert facilitator.get(f"systems/{system.pk}/critical-items/")["results"][0]["reason"] == REASON
    for page in ("critical-items", "completeness", "report"):
        assert REASON in facilitator.reads(f"/systems/{system.pk}/{page}/")
    [ranked] = sheet_rows(download(facilitator, f"systems/{system.pk}/export/"), "Ranking")
    assert ranked[-2:] == ("Critical", REASON)

    analyse(evident=evident, safety=False)
    assert critical_counts() == [0] * 9


def test_a_safety_mode_counts_in_the_roll_up_and_on_a_critical_agenda(analyse, facilitator, system, mode):
    analyse()
    assert "'critical': 1" in str(facilitator.get(f"systems/{system.pk}/roll-up/"))
    facilitator.submit(f"/systems/{system.pk}/meetings/new/", title="Safety", show="critical")
    assert [item.failure_mode for item in system.meetings.get().items.all()] == [mode]


def test_an_archived_safety_mode_is_not_critical(analyse, facilitator, system, mode):
    analyse()
    facilitator.delete(f"failure-modes/{mode.pk}/")
    assert facilitator.get(f"systems/{system.pk}/critical-items/")["count"] == 0
    assert facilitator.get(f"failure-modes/{mode.pk}/")["critical"] is False


def test_the_query_finds_exactly_categories_5_and_8(system, mode):
    analysis = RcmAnalysis.of(mode)
    for analysis.evident, analysis.safety, analysis.operational in product([True, False, None], repeat=3):
        analysis.save()
        assert safety_analyses(system).exists() == (analysis.category in (5, 8))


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


def test_a_redesign_that_is_overdue_or_has_no_owner_is_flagged(analyse, cautions, facilitator):
    path = f"actions/{analyse(answers=all_no(8))['action']}/"
    assert cautions() == ["A1 has no owner."]
    Action.objects.update(owner=facilitator.user, due=day(0))
    assert cautions() == []
    Action.objects.update(due=day(-1))
    assert [text.partition(":")[0] for text in cautions()] == ["A1 is overdue"]
    facilitator.post(f"{path}close/", {"version": facilitator.get(path)["version"]})
    assert cautions() == []


def test_a_viewer_reads_what_is_missing_without_a_link_that_would_refuse_them(analyse, viewer, system):
    analyse(answers=choosing("operational_check"))
    html = viewer.html(f"/systems/{system.pk}/critical-items/")
    assert NO_CHECK in html
    assert "tasks/new" not in html


def test_an_unfinished_analysis_covers_nothing(analyse, add, missing):
    analyse(answers={"servicing": {"applies": True, "reason": "It works"}})
    add(task_type="servicing", interval=30)
    assert missing() == ["Its analysis is not finished: every type of task needs an answer."]


@pytest.mark.parametrize(
    ("evident", "clearing"),
    [
        (True, {"evident": False}),
        (False, {"evident": True}),
        (False, {"evident": True, "operational": False}),
        (True, {"evident": None}),
        (True, {"evident": None, "safety": False}),
        (True, {"safety": None}),
    ],
)
def test_a_cleared_safety_answer_leaves_it_critical(analyse, missing, facilitator, system, mode, evident, clearing):
    path = f"failure-modes/{mode.pk}/rcm/"
    analyse(evident=evident)
    facilitator.put(f"failure-modes/{mode.pk}/acceptance/", {"reason": "It is rare", "until": day(30)})
    cleared = facilitator.put(path, clearing)
    assert (cleared["safety"], cleared["category"], cleared["safety_reopened"]) == (None, None, True)
    assert missing() == [REOPENED]
    assert REOPENED in facilitator.reads(f"/systems/{system.pk}/completeness/")
    [row] = sheet_rows(download(facilitator, f"systems/{system.pk}/export/"), "Safety cover")
    assert row[2:] == ("Not finished", "Not covered", REOPENED)

    facilitator.put(path, {"evident": evident, "performance_standard": "Quiet"})
    assert missing() == [REOPENED]
    assert facilitator.put(path, {"safety": False})["safety_reopened"] is False
    facilitator.put(path, {"evident": not evident})
    assert facilitator.get(f"systems/{system.pk}/critical-items/")["count"] == 0


def test_on_the_page_only_an_answer_settles_a_reopened_safety_question(analyse, missing, facilitator, mode):
    page = f"/failure-modes/{mode.pk}/rcm/"
    version = analyse(evident=True)["version"]
    facilitator.browser.post(f"{page}?question=evident", {"answer": "no", "version": version})
    assert facilitator.browser.post(page, {"answer": "redesign", "version": version + 1}).status_code == 400
    assert missing() == [REOPENED]
    facilitator.browser.post(page, {"answer": "yes", "version": version + 1})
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


def test_a_redesign_covers_it_while_open_or_done(analyse, add, missing, facilitator):
    path = f"actions/{analyse(answers=all_no(8))['action']}/"
    assert missing() == []
    facilitator.edit(path, status="cancelled")
    add(interval=30)
    assert missing() == ["Its analysis calls for a redesign, and A1 was cancelled."]
    version = facilitator.edit(path, status="planned")["version"]
    facilitator.post(f"{path}close/", {"version": version})
    assert missing() == []
    analyse(answers=choosing("operational_check"))
    assert missing() == [NO_CHECK]


def test_a_redesign_that_was_moved_to_another_mode_does_not_cover_it(analyse, missing, facilitator, system, mode):
    action_id = analyse(answers=all_no(8))["action"]
    body = {"subset": "Drive", "element": "Belt", "failure_mode": "Slips"}
    other = facilitator.post(f"systems/{system.pk}/failure-modes/", body, 201)
    facilitator.edit(f"actions/{action_id}/", targets=[{"failure_mode": other["id"]}])
    assert missing() == ["Its analysis calls for a redesign, and none is planned for this failure mode."]
    facilitator.submit(f"/failure-modes/{mode.pk}/rcm/?question=combination", answer="no")
    assert len(missing()) == 1
    facilitator.browser.post(f"/failure-modes/{mode.pk}/rcm/redesign/")
    assert missing() == []


def test_a_cancelled_redesign_is_replaced_only_on_request(analyse, missing, facilitator, system, mode):
    page = f"/failure-modes/{mode.pk}/rcm/"
    facilitator.edit(f"actions/{analyse(answers=all_no(8))['action']}/", status="cancelled")
    facilitator.submit(f"{page}function/", performance_standard="Opens at 8 bar")
    facilitator.submit(f"{page}?question=combination", answer="no", reason="Other words")
    analyse(answers=all_no(8))
    analyse(answers={"discard": None})
    refusal = facilitator.put(page[1:], {"plan_redesign": True}, 400)
    assert refusal["plan_redesign"] == ["The answers do not call for a redesign."]
    analyse(answers=all_no(8))
    analyse(evident=True, answers=all_no(5))
    assert missing() == ["Its analysis calls for a redesign, and A1 was cancelled."]
    assert "Plan a new redesign" in facilitator.reads(page)

    for __ in range(2):
        analyse(evident=True, plan_redesign=True)
    assert missing() == []
    assert sorted(action.status for action in system.actions.all()) == ["cancelled", "planned"]
    assert "Plan a new redesign" not in facilitator.reads(page)


def test_outside_safety_choosing_a_redesign_anew_replaces_a_cancelled_one(analyse):
    first = analyse(safety=False, answers=all_no(9), fallback="redesign")["action"]
    Action.objects.update(status="cancelled")
    assert analyse(safety=False, fallback="redesign")["action"] == first
    analyse(safety=False, fallback="run_to_failure")
    assert analyse(safety=False, fallback="redesign")["action"] != first


def test_a_redesign_done_before_the_harm_was_found_calls_for_a_new_one(analyse, facilitator):
    earlier = analyse(safety=False, answers=all_no(9), fallback="redesign")["action"]
    facilitator.post(f"actions/{earlier}/close/", {"version": facilitator.get(f"actions/{earlier}/")["version"]})
    later = analyse(answers=all_no(8))["action"]
    assert facilitator.get(f"actions/{later}/")["status"] == "planned"


def test_an_uncovered_safety_mode_heads_the_lists(analyse, facilitator, system, mode):
    body = {"subset": "Drive", "element": "Belt", "failure_mode": "Snaps", **sod(10, 10, 10)}
    worst = facilitator.post(f"systems/{system.pk}/failure-modes/", body, 201)
    analyse()
    items = facilitator.get(f"systems/{system.pk}/critical-items/")["results"]
    assert [item["id"] for item in items] == [mode.pk, worst["id"]]
    assert items[1]["reason"] == "At or over the threshold"
    assert facilitator.get(f"systems/{system.pk}/maintenance-plan/")["uncovered"] == [mode.pk, worst["id"]]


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


@pytest.mark.parametrize("kind", ["system", "subset", "element", "failure mode"])
def test_a_copy_is_critical_and_not_finished(analyse, add, facilitator, system, mode, kind):
    analyse(answers=choosing("inspection"))
    add(interval=30)
    subset_id = mode.element.subset_id
    path, body = {
        "system": (f"systems/{system.pk}/copy/", {"name": "Copy"}),
        "subset": (f"subsets/{subset_id}/copy/", {"name": "Copy", "to_system": system.pk}),
        "element": (f"elements/{mode.element_id}/copy/", {"name": "Copy", "to_subset": subset_id}),
        "failure mode": (f"failure-modes/{mode.pk}/duplicate/", {}),
    }[kind]
    facilitator.post(path, body, 201)
    copy = RcmAnalysis.objects.exclude(failure_mode=mode).get()
    assert (copy.category, copy.answers, copy.system_id) == (8, {}, copy.failure_mode.system_id)
    item = facilitator.get(f"systems/{copy.system_id}/critical-items/")["results"][0]
    assert (item["id"], item["covered"]) == (copy.failure_mode_id, False)
    assert "not finished" in item["missing"][0]["text"]
    history = facilitator.reads(f"/systems/{copy.system_id}/history/")
    assert "Copied the answers on safety to" in history
    assert "harms safety or the environment" in history.lower()


def test_a_copy_takes_a_reopened_safety_question_but_not_a_no(analyse, facilitator, system, mode):
    assert "its copy is critical" in facilitator.reads(f"/systems/{system.pk}/copy/")
    analyse()
    analyse(safety=None)
    facilitator.post(f"failure-modes/{mode.pk}/duplicate/", {}, 201)
    analyse(safety=False)
    facilitator.post(f"failure-modes/{mode.pk}/duplicate/", {}, 201)
    copy = RcmAnalysis.objects.exclude(failure_mode=mode).get()
    assert (copy.safety, copy.safety_reopened) == (None, True)


def test_a_revision_keeps_what_was_missing(analyse, add, facilitator, system):
    analyse(answers=choosing("operational_check"))
    revision = facilitator.post(f"systems/{system.pk}/revisions/", {"name": "A"}, 201)["id"]
    add(task_type="operational_check", interval=90)
    assert NO_CHECK in facilitator.reads(f"/revisions/{revision}/")


def test_the_report_still_shows_a_plan_that_was_stored_without_its_sentences():
    stored = {"analyses": [], "tasks": [], "workload": [], "uncovered": ["F1", "F2"]}
    assert "F1, F2" in render_to_string("reliability/reports/_plan.html", {"data": stored})


def test_the_overview_counts_the_uncovered_and_the_threshold_names_them(analyse, add, facilitator, system):
    analyse(answers=choosing("inspection"))
    assert "1 Critical Safety, not covered: 1" in facilitator.reads(f"/systems/{system.pk}/")
    add(interval=30)
    assert "not covered" not in facilitator.reads(f"/systems/{system.pk}/")
    assert "category 5 or 8 (safety or the environment)" in facilitator.reads(f"/systems/{system.pk}/settings/")


@pytest.mark.parametrize(("language", "sheet"), [("en", "Safety cover"), ("fr", "Couverture sécurité")])
def test_the_workbook_with_its_safety_sheet_imports_unchanged(analyse, facilitator, system, language, sheet):
    facilitator.api.credentials(HTTP_ACCEPT_LANGUAGE=language)
    analyse()
    before = facilitator.get(f"systems/{system.pk}/report/")["worksheet"]
    workbook = download(facilitator, f"systems/{system.pk}/export/")
    assert len(sheet_rows(workbook, sheet)) == 1
    import_file(facilitator, system, workbook, name="study.xlsx")
    assert facilitator.get(f"systems/{system.pk}/report/")["worksheet"] == before


def test_more_safety_modes_take_no_more_queries(facilitator, crusher):
    def analyse_all(modes):
        for number, mode in enumerate(modes):
            answers = choosing("discard") if number % 3 else all_no(8)
            facilitator.put(f"failure-modes/{mode.pk}/rcm/", {"evident": False, "safety": True, "answers": answers})
            if number % 3 == 1:
                task = {"title": "Replace", "task_type": "discard", "interval": 30}
                facilitator.post(f"failure-modes/{mode.pk}/tasks/", task, 201)

    def queries():
        with CaptureQueriesContext(connection) as made:
            for page in ("worksheet", "ranking", "critical-items", "rcm", "maintenance-plan", "completeness", "report"):
                facilitator.html(f"/systems/{crusher.pk}/{page}/")
            facilitator.get(f"systems/{crusher.pk}/critical-items/")
            download(facilitator, f"systems/{crusher.pk}/export/")
        return len(made)

    modes = list(crusher.failure_modes.all())
    analyse_all(modes[:3])
    queries()  # fills the caches
    few = queries()
    analyse_all(modes[3:])
    assert queries() == few
