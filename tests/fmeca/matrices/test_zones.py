def test_zones_can_be_changed_and_reset(facilitator, system):
    def put(zones, status=200):
        body = {"version": facilitator.get(f"systems/{system.pk}/")["version"], "zones": zones}
        return facilitator.put(f"systems/{system.pk}/matrices/severity-occurrence/", body, status)

    assert put({"1,1": "H"})["rows"][-1]["cells"][0]["zone"] == "H"
    assert "zones" in put({"11,1": "H"}, 400)
    assert put(None)["rows"][-1]["cells"][0]["zone"] == "L"
