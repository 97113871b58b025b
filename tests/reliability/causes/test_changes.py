from xml.etree import ElementTree


def test_a_chain_of_whys_ends_in_an_action(facilitator, system, mode):
    path = f"systems/{system.pk}/causes/"
    first = facilitator.post(path, {"failure_mode": mode.pk, "text": "No grease <b>&", "family": "method"}, 201)
    second = facilitator.post(path, {"parent": first["id"], "text": "Not on the round"}, 201)
    assert (second["failure_mode"], second["family"]) == (mode.pk, "method")
    assert "cycle" in facilitator.edit(f"causes/{first['id']}/", 400, parent=second["id"])["parent"][0]
    facilitator.delete(f"causes/{first['id']}/", 409)
    facilitator.post(f"causes/{second['id']}/action/", status=400)
    facilitator.edit(f"causes/{second['id']}/", is_root=True)
    planned = facilitator.post(f"causes/{second['id']}/action/")["action"]
    action = facilitator.get(f"actions/{planned}/")
    assert (action["kind"], action["failure_modes"][0]["ref"]) == ("improvement", "F1")

    drawing = facilitator.api.get(f"/api/v1/systems/{system.pk}/fishbone/?mode={mode.pk}").getvalue()
    assert {"No grease <b>&", "← Not on the round", "Method"} <= set(ElementTree.fromstring(drawing).itertext())
    assert facilitator.get(path)["results"] == []


def test_links_between_modes_make_a_chain_and_never_a_cycle(facilitator, crusher):
    a, b, c = crusher.failure_modes.values_list("pk", flat=True)[:3]
    for cause, effect in ((a, b), (b, c)):
        facilitator.post(f"failure-modes/{cause}/links/", {"leads_to": effect}, 201)
    for effect in (a, c):
        assert "cycle" in facilitator.post(f"failure-modes/{c}/links/", {"leads_to": effect}, 400)["leads_to"][0]
    for start in (a, b):
        links = facilitator.get(f"failure-modes/{start}/links/")["results"]
        assert [(link["failure_mode"], link["leads_to"]) for link in links] == [(a, b), (b, c)]


def test_the_page_draws_the_fishbone(facilitator, system):
    assert '<svg xmlns="http://www.w3.org/2000/svg"' in facilitator.html(f"/systems/{system.pk}/causes/")


def test_an_answer_follows_its_parents_family_and_the_history_says_so(facilitator, system):
    path = f"systems/{system.pk}/causes/"
    parent = facilitator.post(path, {"text": "No grease", "family": "machine"}, 201)["id"]
    answer = facilitator.post(path, {"parent": parent, "text": "Not on the round"}, 201)["id"]

    def history():
        entries = system.history.filter(action="cause.changed")
        return {entry.subject: entry.changes for entry in entries}

    assert facilitator.edit(f"causes/{answer}/", family="people")["family"] == "machine"
    assert history() == {}

    facilitator.edit(f"causes/{parent}/", family="method")
    moved = facilitator.get(f"causes/{answer}/")
    assert (moved["family"], moved["version"]) == ("method", 2)
    assert history() == {
        "No grease": {"family": ["machine", "method"]},
        "Not on the round": {"family": ["machine", "method"]},
    }
