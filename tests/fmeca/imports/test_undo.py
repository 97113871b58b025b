from tests.fmeca.imports.samples import GOOD, HEADER, state_of
from tests.support import DATA, import_file

REPLACE = '{"F1": "update"}'


def test_undoing_puts_everything_back_and_frees_the_references(facilitator, crusher):
    before = state_of(facilitator, crusher)
    content = HEADER + "F1,Pump,Shaft,Bent,1,2,3\n" + GOOD
    job = import_file(facilitator, crusher, content, matches=REPLACE)
    assert state_of(facilitator, crusher) != before
    assert facilitator.post(f"imports/{job['id']}/undo/")["state"] == "undone"
    assert state_of(facilitator, crusher) == before
    assert not crusher.subsets.filter(name="Pump", archived_at=None).exists()
    facilitator.post(f"imports/{job['id']}/undo/", status=409)
    assert import_file(facilitator, crusher, content, matches=REPLACE)["added"] == 1


def test_imports_are_undone_in_reverse_order_and_never_over_later_work(facilitator, system):
    first = import_file(facilitator, system, HEADER + GOOD)["id"]
    second = import_file(facilitator, system, HEADER + GOOD.replace("6", "7"))["id"]
    assert "A1 Leak" in facilitator.post(f"imports/{first}/undo/", status=409)["detail"]
    facilitator.post(f"imports/{second}/undo/")
    facilitator.post(f"imports/{first}/undo/")
    assert facilitator.ranking(system) == {}


def test_a_file_brings_its_scale_and_undoing_takes_it_away(facilitator, system):
    def tops():
        return {criterion.maximum for criterion in system.criteria.all()}

    job = import_file(facilitator, system, (DATA / "worksheets" / "amdec-paged-fr.xlsx").read_bytes(), scale=4)
    assert tops() == {4}
    facilitator.post(f"imports/{job['id']}/undo/")
    assert tops() == {10}
