import pytest
from django.utils import timezone

from tests.support import sod


def test_rounds_workload_and_what_is_uncovered(add, facilitator, system, mode):
    path = f"systems/{system.pk}/maintenance-plan/"
    facilitator.edit(f"failure-modes/{mode.pk}/", **sod(9, 2, 2))
    add(kind="deferred_corrective")
    assert facilitator.get(path)["uncovered"] == [mode.pk]
    first = str(timezone.localdate().replace(day=1))
    ids = [
        add(interval=1, unit="weeks", trade="Fitter", duration=0.5)["id"],
        add(interval=7, trade="fitter", duration=1.5, needs_stop=True)["id"],
        add(interval=3, unit="months", trade="Electrician", duration=2, first_due=first)["id"],
    ]
    plan = facilitator.get(path)
    assert [one["tasks"] for one in plan["rounds"][:2]] == [ids[:2], ids[2:]]
    assert plan["workload"][0] == {
        "trade": "Fitter",
        "hours": pytest.approx(2 * 365 / 7),
        "stopped_hours": pytest.approx(1.5 * 365 / 7),
    }
    assert plan["calendar"]["rounds"][1] == ["Every 3 months · Electrician", [1, 0, 0] * 4]
    assert plan["uncovered"] == []


def test_a_revision_freezes_the_plan(add, facilitator, system):
    task = add(interval=7)
    revision = facilitator.post(f"systems/{system.pk}/revisions/", {"name": "A"}, 201)["id"]
    facilitator.edit(f"tasks/{task['id']}/", interval=14)
    assert "Every 7 days" in facilitator.reads(f"/revisions/{revision}/")
    [changed] = facilitator.get(f"revisions/{revision}/compare/")["results"]
    assert (changed["ref"], changed["differences"]) == ("T1", [["Interval", 7, 14]])
