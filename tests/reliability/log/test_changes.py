def test_a_repeated_post_is_harmless(expert, facilitator, system, mode, figures):
    path = f"systems/{system.pk}/events/"
    stop = {"element": mode.element_id, "start": "2024-01-01T08:00Z", "end": "2024-01-01T10:00Z", "external_id": "WO-7"}
    assert "end" in expert.post(path, stop | {"end": "2024-01-01T07:00Z"}, 400)
    assert "cost" in expert.post(path, stop | {"cost": -1}, 400)
    event = expert.post(path, stop, 201)
    assert expert.post(path, stop, 200) == event
    facilitator.edit(f"events/{event['id']}/", end="2024-01-01T11:00Z")
    assert figures()["downtime_hours"] == 3
    assert "Changed the stop of" in facilitator.reads(f"/systems/{system.pk}/history/")
    facilitator.delete(f"events/{event['id']}/")
    assert figures()["pareto"] == []
