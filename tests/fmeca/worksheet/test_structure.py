def test_an_element_and_its_technical_sheet(facilitator, system):
    subset = facilitator.post(f"systems/{system.pk}/subsets/", {"name": "Drive"}, 201)
    sheet = {"code": "M-12", "serial_number": "A77", "in_service_since": "2019-03-01"}
    element = facilitator.post(
        f"systems/{system.pk}/elements/", {"name": "Motor", "subset_id": subset["id"], **sheet}, 201
    )
    facilitator.submit(f"/elements/{element['id']}/edit/", location="Hall 2")
    assert facilitator.get(f"elements/{element['id']}/").items() >= (sheet | {"location": "Hall 2"}).items()
    assert "Code: M-12 · Location: Hall 2" in facilitator.reads(f"/systems/{system.pk}/structure/")
    assert list(facilitator.edit(f"elements/{element['id']}/", 400, in_service_since="2019-02-30")) == [
        "in_service_since"
    ]


def test_names_are_unique_among_siblings(facilitator, crusher):
    assert list(facilitator.post(f"systems/{crusher.pk}/subsets/", {"name": "GEARBOX"}, 400)) == ["name"]


def test_a_stale_rename_is_a_conflict(facilitator, mode):
    path = f"subsets/{mode.element.subset_id}/"
    facilitator.patch(path, {"version": 1, "name": "Drive train"})
    assert facilitator.patch(path, {"version": 1, "name": "Power"}, 409)["conflicts"]["name"]["saved"] == "Drive train"


def test_moving_a_subset_reorders_the_worksheet(facilitator, crusher):
    facilitator.browser.post(f"/subsets/{crusher.subsets.get(name='Gearbox').pk}/move/", {"up": ""})
    rows = facilitator.get(f"systems/{crusher.pk}/failure-modes/?page_size=5")["results"]
    assert [row["ref"] for row in rows] == ["F2", "F3", "F4", "F5", "F1"]


def test_an_archived_row_leaves_the_ranking_and_comes_back(facilitator, crusher):
    before = facilitator.ranking(crusher)
    path = f"failure-modes/{before['F9']['id']}/"
    facilitator.delete(path)
    assert facilitator.ranking(crusher)["F4"]["frpn_rank"] == 1
    assert "archived" in facilitator.edit(path, 409, severity=1)["detail"]
    assert "F9" in facilitator.reads(f"/systems/{crusher.pk}/worksheet/?show=archived")
    facilitator.post(f"{path}restore/")
    assert facilitator.ranking(crusher) == before


def test_restoring_a_subset_restores_only_what_went_with_it(facilitator, crusher):
    everything = set(facilitator.ranking(crusher))
    gearbox = crusher.subsets.get(name="Gearbox").pk
    facilitator.delete(f"failure-modes/{crusher.failure_modes.get(ref='F2').pk}/")
    facilitator.delete(f"subsets/{gearbox}/")
    assert everything - set(facilitator.ranking(crusher)) == {"F2", "F3", "F4", "F5"}
    facilitator.post(f"subsets/{gearbox}/restore/")
    assert everything - set(facilitator.ranking(crusher)) == {"F2"}


def test_restoring_a_row_restores_its_parents(facilitator, system, mode):
    facilitator.delete(f"subsets/{mode.element.subset_id}/")
    facilitator.post(f"failure-modes/{mode.pk}/restore/")
    assert [facilitator.get(f"systems/{system.pk}/{kind}/")["count"] for kind in ("subsets", "elements")] == [1, 1]


def test_restoring_beside_a_namesake_is_refused(facilitator, system, mode):
    facilitator.delete(f"subsets/{mode.element.subset_id}/")
    facilitator.post(f"systems/{system.pk}/subsets/", {"name": "Drive"}, 201)
    assert "another “Drive”" in facilitator.post(f"failure-modes/{mode.pk}/restore/", status=409)["detail"]
