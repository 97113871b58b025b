"""A redesign covers a safety failure while it is open or done."""

from fmeca.models import Action
from tests.reliability.plan.safety import NO_CHECK, choosing
from tests.reliability.rcm.answers import all_no
from tests.support import day


def test_a_redesign_that_is_overdue_or_has_no_owner_is_flagged(analyse, cautions, facilitator):
    path = f"actions/{analyse(answers=all_no(8))['action']}/"
    assert cautions() == ["A1 has no owner."]
    Action.objects.update(owner=facilitator.user, due=day(0))
    assert cautions() == []
    Action.objects.update(due=day(-1))
    assert [text.partition(":")[0] for text in cautions()] == ["A1 is overdue"]
    facilitator.post(f"{path}close/", {"version": facilitator.get(path)["version"]})
    assert cautions() == []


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
