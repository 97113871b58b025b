"""Categories 5 and 8 are critical whatever the score, and stay so when reopened or copied."""

from itertools import product

import pytest

from reliability.domain.plan.safety_cover import safety_analyses
from reliability.models import RcmAnalysis
from tests.reliability.plan.safety import choosing, download, sheet_rows
from tests.support import day, sod

REASON = "RCM category 5 or 8, safety or the environment, is critical whatever the score"
REOPENED = "Its analysis is not finished: it was in category 5 or 8, and the safety question is open again."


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


def test_an_uncovered_safety_mode_heads_the_lists(analyse, facilitator, system, mode):
    body = {"subset": "Drive", "element": "Belt", "failure_mode": "Snaps", **sod(10, 10, 10)}
    worst = facilitator.post(f"systems/{system.pk}/failure-modes/", body, 201)
    analyse()
    items = facilitator.get(f"systems/{system.pk}/critical-items/")["results"]
    assert [item["id"] for item in items] == [mode.pk, worst["id"]]
    assert items[1]["reason"] == "At or over the threshold"
    assert facilitator.get(f"systems/{system.pk}/maintenance-plan/")["uncovered"] == [mode.pk, worst["id"]]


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
