import pytest
from django.utils import timezone

from tests.support import day, sod


def close(person, action, status=200, **values):
    path = f"actions/{action['id']}/"
    return person.post(f"{path}close/", {"version": person.get(path)["version"], **values}, status)


def cell_of(person, system, stage):
    rows = person.get(f"systems/{system.pk}/matrices/severity-occurrence/?stage={stage}")["rows"]
    return [cell["at"] for row in rows for cell in row["cells"] if cell["count"]]


@pytest.mark.parametrize(
    "wrong",
    [{"budget": -1}, {"actual_cost": -0.5}, {"due": "2027-02-30"}, {"due": "0027-02-03"}, {"level": 6}, {"title": " "}],
)
def test_bad_input_names_the_field(wrong, plan, system):
    assert plan(400, **wrong).keys() == wrong.keys()
    assert not system.actions.exists()


def test_initial_target_and_current_risk_are_all_kept(plan, facilitator, system, rated):
    action = plan(target={"occurrence": 2}, budget=400, kind="improvement")
    assert [cell_of(facilitator, system, stage) for stage in ("current", "target")] == [["9,6"], ["9,2"]]
    done = close(facilitator, action, actual_cost=500, ratings=[{"failure_mode": rated.pk, "occurrence": 3}])
    [link] = done["failure_modes"]
    assert [link[stage]["occurrence"] for stage in ("initial_ratings", "target", "result")] == [6, 2, 3]
    assert (done["status"], done["done_on"]) == ("done", day(0))
    assert [cell_of(facilitator, system, stage) for stage in ("initial", "current")] == [["9,6"], ["9,3"]]

    facilitator.edit(f"systems/{system.pk}/", ranking_method="rpn")
    costs = facilitator.post(f"systems/{system.pk}/costs/", {"year": timezone.localdate().year, "total": 10_000})
    assert costs["years"][0]["e19"] == pytest.approx(0.05)  # 500 of 10,000
    [worth] = costs["actions"]
    assert (worth["risk_removed"], worth["risk_removed_per_cost"]) == (270 - 135, pytest.approx(135 / 500))


def test_an_owner_reports_but_does_not_replan_or_rate(plan, expert, member, facilitator, system, rated):
    action = plan(owner="expert")
    path = f"actions/{action['id']}/"
    member("other").edit(path, 403, status="in_progress")
    expert.edit(path, status="in_progress")
    expert.edit(path, 403, due=day(90))
    expert.edit(path, 403, status="cancelled")
    close(expert, action, 403, ratings=[{"failure_mode": rated.pk, "occurrence": 1}])
    assert "done_on" in close(expert, action, 400, done_on=day(2))
    close(expert, action, work_done="Fitted a greaser")
    assert "Fitted a greaser" in expert.reads(f"/actions/{action['id']}/work-order/")
    assert facilitator.ranking(system)["F1"]["rpn"] == 270


def test_closing_without_ratings_sends_the_mode_to_the_next_meeting(plan, facilitator, system, rated, expert):
    action = plan()
    close(facilitator, action)
    assert facilitator.get(f"failure-modes/{rated.pk}/")["to_review"] is True
    meeting = facilitator.post(f"systems/{system.pk}/meetings/", {"title": "Review", "agenda": [rated.pk]}, 201)
    path, at = f"meetings/{meeting['id']}/", {"failure_mode": rated.pk, "round": 1}
    expert.put(f"{path}vote/", at | sod(9, 2, 5))
    facilitator.post(f"{path}reveal/", at)
    raised = plan(meeting=meeting["id"], title="Train the crew")
    facilitator.post(f"{path}decide/", at)
    assert facilitator.get(f"actions/{action['id']}/")["failure_modes"][0]["result"]["occurrence"] == 2
    assert facilitator.get(f"failure-modes/{rated.pk}/")["to_review"] is False
    assert facilitator.get(f"{path}minutes/")["actions"] == [raised["id"]]


def test_a_removed_members_action_needs_an_owner(plan, facilitator, expert, viewer):
    assert "owner" in plan(400, owner="viewer")
    action = plan(owner="expert")
    expert.post(f"actions/{action['id']}/comments/", {"text": "Ordered"}, 201)
    assert action["needs_owner"] is False
    facilitator.delete(f"members/{expert.membership.pk}/")
    assert facilitator.get(f"actions/{action['id']}/").items() >= {"owner": "expert", "needs_owner": True}.items()
    assert facilitator.get(f"actions/{action['id']}/comments/")["results"][0]["text"] == "Ordered"
    assert expert.get("actions/")["results"] == []
