import pytest

from fmeca.models import Revision
from tests.support import sod


def test_a_revision_never_changes_and_shows_what_has(facilitator, crusher, viewer):
    first = facilitator.post(f"systems/{crusher.pk}/revisions/", {"name": "A"}, 201)["id"]
    frozen = viewer.get(f"revisions/{first}/")
    assert viewer.get(f"revisions/{first}/compare/")["results"] == []
    ids = dict(crusher.failure_modes.values_list("ref", "pk"))
    facilitator.edit(f"failure-modes/{ids['F1']}/", cause="Overload", **sod(1, 1, 1))
    facilitator.delete(f"failure-modes/{ids['F2']}/")
    facilitator.edit(f"systems/{crusher.pk}/", name="Renamed")
    second = facilitator.post(f"systems/{crusher.pk}/revisions/", {"name": "B"}, 201)["id"]

    assert viewer.get(f"revisions/{first}/") == frozen
    assert "Misalignment" in viewer.reads(f"/revisions/{first}/")
    for query in ("", f"?with={second}"):
        changed = {item["ref"]: item for item in viewer.get(f"revisions/{first}/compare/{query}")["results"]}
        assert changed["F2"]["state"] == "removed"
        assert ["RPN", 108, 1] in changed["F1"]["differences"]
        assert ["Cause", "Misalignment", "Overload"] in changed["F1"]["differences"]
        assert "F3" not in changed


def test_a_revision_cannot_be_saved_again_nor_its_name_reused(facilitator, crusher):
    facilitator.post(f"systems/{crusher.pk}/revisions/", {"name": "A"}, 201)
    assert "name" in facilitator.post(f"systems/{crusher.pk}/revisions/", {"name": "A"}, 400)
    with pytest.raises(TypeError):
        Revision.objects.get().save()
