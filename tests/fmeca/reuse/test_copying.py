import pytest

from fmeca.models import System


@pytest.mark.parametrize("with_ratings", [True, False])
def test_a_viewer_copies_a_system(with_ratings, viewer, crusher):
    copied = viewer.post(f"systems/{crusher.pk}/copy/", {"name": "Line 2", "with_ratings": with_ratings}, 201)
    old, new = viewer.ranking(crusher), viewer.ranking(System.objects.get(pk=copied["id"]))
    assert {ref: (row["element"], row["failure_mode"], row["frpn"]) for ref, row in new.items()} == {
        ref: (row["element"], row["failure_mode"], row["frpn"] if with_ratings else None) for ref, row in old.items()
    }


def test_a_copied_subset_gets_new_references(facilitator, crusher):
    subset = crusher.subsets.get(name="High-speed coupling")
    body = {"name": "Spare coupling", "to_system": crusher.pk, "with_ratings": True}
    facilitator.post(f"subsets/{subset.pk}/copy/", body, 201)
    row = facilitator.ranking(crusher)["F16"]
    assert (row["subset"], row["failure_mode"], row["rpn"]) == ("Spare coupling", "Worn buffers", 108)


def test_a_subset_is_copied_only_into_a_system_that_one_facilitates(facilitator, outsider, crusher):
    path = f"subsets/{crusher.subsets.get(name='High-speed coupling').pk}/copy/"
    ours, theirs = (person.post("systems/", {"name": "Kiln"}, 201)["id"] for person in (facilitator, outsider))

    facilitator.post(path, {"name": "Coupling", "to_system": theirs}, 404)
    assert outsider.get(f"systems/{theirs}/failure-modes/")["results"] == []

    facilitator.post(path, {"name": "Coupling", "to_system": ours}, 201)
    first = facilitator.get(f"systems/{ours}/failure-modes/")["results"][0]
    assert (first["subset"], first["failure_mode"]) == ("Coupling", "Worn buffers")


def test_suggestions_come_only_from_systems_that_one_may_see(facilitator, outsider, crusher):
    assert "Misalignment" in facilitator.get("suggestions/?field=cause&text=misal")["results"]
    assert outsider.get("suggestions/?field=cause&text=misal")["results"] == []


def test_the_completeness_check_lists_only_what_lacks_something(facilitator, crusher, mode):
    text = facilitator.reads(f"/systems/{crusher.pk}/completeness/")
    assert "Seizure" in text
    assert "Worn buffers" not in text
