from tests.support import day


def test_a_critical_mode_is_covered_by_an_action_or_an_acceptance(plan, facilitator, system, rated):
    def covered():
        [item] = facilitator.get(f"systems/{system.pk}/critical-items/")["results"]
        return item["covered"]

    assert not covered()
    path = f"failure-modes/{rated.pk}/acceptance/"
    assert "until" in facilitator.put(path, {"reason": "Replaced in May", "until": day(-1)}, 400)
    facilitator.put(path, {"reason": "Replaced in May", "until": day(30)})
    assert covered()
    facilitator.edit(f"failure-modes/{rated.pk}/", occurrence=7)
    assert not covered()  # a worse risk than the one accepted
    action = plan()
    assert covered()
    facilitator.edit(f"actions/{action['id']}/", status="cancelled")
    assert not covered()
