import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.fmeca.rulebases.drafts import EDIT, PATH, differences, draft, post_rules, publish
from tests.support import ROOT, sod

FIS = (ROOT / "fuzzy" / "engine" / "tebessa.fis").read_text()


def test_a_cell_changes_one_rule(author):
    post_rules(author, **{"cell-5-5-1": "7", "cell-1-1-1": ""})
    what = "If Severity is very high and Occurrence is very high and Detection is very low"
    assert differences(author) == [{"what": what, "before": "FRPN is very low to low", "after": "FRPN is high"}]
    assert f"{what}: FRPN is very low to low → FRPN is high" in author.reads(f"/{PATH}")


def test_the_list_adds_edits_and_deletes_other_rules(author):
    new = {"rule-new-0": "5", "rule-new-2": "-1", "rule-new-join": "or", "rule-new-then": "9", "rule-new-weight": "0,5"}
    post_rules(author, **new)
    assert draft(author)["rules"][-1] == {
        "conditions": [5, 0, -1],
        "conclusions": [9],
        "weight": 0.5,
        "connective": "or",
    }
    assert "weight must be from 0 to 1" in post_rules(author, 400, **{"rule-125-weight": "2"}).text
    post_rules(author, **{"rule-125-delete": "on"})
    assert differences(author) == []


def test_a_stale_edit_keeps_what_was_chosen(author):
    post_rules(author, **{"cell-1-1-1": "2"})
    page = post_rules(author, 409, version=1, **{"cell-5-5-1": "7"}).text
    assert (
        '<option value="7" data-level="6" selected>' in page.partition('name="cell-5-5-1"')[2].partition("</select>")[0]
    )
    assert len(differences(author)) == 1


def test_editing_terms(author):
    address = f"{EDIT}variables/0/"
    assert "rising order" in author.submit(address, 400, **{"params-2": "4 2 1"}).text
    author.submit(
        address, **{"shape-2": "gaussmf", "params-2": "1 2,5", "delete-1": "on", "name-6": "X", "params-6": "0 0 1"}
    )
    edited = draft(author)
    assert edited["inputs"][0]["terms"][0] == {"name": "L", "shape": "gaussmf", "params": [1, 2.5]}
    assert (len(edited["rules"]), edited["rules"][0]["conditions"]) == (100, [1, 1, 1])


def test_operators_and_matlab_mode(author):
    author.submit(f"{EDIT}operators/", matlab_mode="on")
    value = author.get(f"{PATH}versions/draft/evaluate/?x=8&x=6&x=8")["value"]
    assert 0 < abs(value - 547.45) < 3


def test_the_audit_warns_and_the_repair_shows_itself_first(author):
    audit = author.reads(f"/{PATH}draft/audit/")
    assert "Reversals: 205" in audit
    assert (
        "Severity 9, Occurrence 8, Detection 1 scores 456.6. Raising Occurrence to 9 gives 75, which is 381.6 less."
        in audit
    )
    address = f"{EDIT}repair/?repair=order&repair=operators"
    assert "Reversals 205 0" in author.reads(address)
    preview = author.post(f"{PATH}repair/", {"version": 1, "repairs": ["order"], "preview": True})
    assert (len(preview["differences"]), preview["audit"]["reversals"], differences(author)) == (16, 83, [])
    author.browser.post(address, {"version": 1})
    assert author.get(f"{PATH}versions/draft/compare/?with=monotone/1")["count"] == 0


def test_no_rule_fired_is_never_a_number(author, system, mode):
    post_rules(author, **{"cell-5-5-5": "0"})
    publish(author)
    author.edit(f"failure-modes/{mode.pk}/", **sod(10, 10, 10))
    target = author.html(f"/{PATH}").partition("/rulebase/?to=")[2].partition('"')[0]
    address = f"/systems/{system.pk}/rulebase/?to={target}"
    assert "1 would have no FRPN" in author.reads(address)
    author.submit(address)
    row = author.ranking(system)["F1"]
    assert (row["frpn"], row["frpn_rank"], row["frpn_outcome"], row["rpn"]) == (None, None, "no_rule_fired", 1000)
    for page in (
        f"/systems/{system.pk}/worksheet/",
        f"/systems/{system.pk}/ranking/",
        f"/failure-modes/{mode.pk}/why/",
    ):
        assert "No rule fired" in author.reads(page)


def test_a_fourth_criterion(author, system, mode):
    author.submit(f"{EDIT}new-input/", name="Cost")
    author.submit(f"{EDIT}generate/", **{f"weight-{n}": weight for n, weight in enumerate((0, 0, 0, 1))})
    publish(author)
    assert "criterion named “Cost”" in author.edit(f"systems/{system.pk}/", 400, rulebase="ours")["rulebase"][0]
    cost = author.post(f"systems/{system.pk}/criteria/", {"name": "Cost", "maximum": 4}, 201)
    author.edit(f"systems/{system.pk}/", rulebase="ours")
    path = f"failure-modes/{mode.pk}/"
    assert author.edit(path, **sod(1, 1, 5))["frpn_outcome"] == "unrated"
    row = author.edit(path, other_ratings={"cost": 4})
    # Cost 4 of 4 is very high, which alone concludes very high: the centroid of 700, 900, 1000, 1000.
    assert (row["rpn"], row["frpn"]) == (20, pytest.approx(891.67, abs=0.01))
    assert list(author.edit(f"criteria/{cost['id']}/", 400, in_use=False)) == ["in_use"]
    author.edit(f"systems/{system.pk}/", rulebase="tebessa")
    author.edit(f"criteria/{cost['id']}/", in_use=False)
    assert author.ranking(system)["F1"]["rpn"] == 5


def test_a_whole_draft_over_the_api(author):
    definition = draft(author)
    definition["rules"][0]["conclusions"] = [10]
    assert "term 10" in str(author.edit(PATH, 400, draft=definition)["draft"])
    assert list(author.edit(PATH, 400, draft={"inputs": []})) == ["draft"]
    definition["rules"][0]["conclusions"] = [2]
    assert author.edit(PATH, draft=definition)["draft"] == definition


def upload(person, text, status=201):
    body = {"name": "ours", "file": SimpleUploadedFile("model.fis", text.encode())}
    return person.call("post", "rulebases/import/", body, status, format="multipart")


@pytest.mark.parametrize(
    ("names", "keys"),
    [
        (("Detectability", "G", "Occurence"), ["detection", "severity", "occurrence"]),
        (("fréquence", "NonDetection", "gravité"), ["occurrence", "detection", "severity"]),
        (("input1", "Sev", "Severity of detection"), ["", "severity", ""]),
        (("Severity", "S", "D"), ["", "", "detection"]),
    ],
)
def test_inputs_are_matched_by_name_or_not_at_all(names, keys, facilitator):
    text = FIS
    for number, old in enumerate(("Severity", "Occurrence", "Detection")):
        text = text.replace(f"[Input{number + 1}]\nName='{old}'", f"[Input{number + 1}]\nName='{names[number]}'")
    imported = upload(facilitator, text)
    assert [variable["key"] for variable in imported["draft"]["inputs"]] == keys
    assert len(imported["questions"]) == keys.count("")


def test_the_page_asks_about_an_unclear_input_and_several_outputs(facilitator):
    extra = "[Output2]\nName='Other'\nRange=[0 100]\nNumMFs=1\nMF1='a':'trimf',[0 20 40]\n\n[Rules]"
    text = FIS.replace("Severity", "input1").replace("NumOutputs=1", "NumOutputs=2").replace("[Rules]", extra)
    file = SimpleUploadedFile("model.fis", text.replace(" (1) :", " 1 (1) :").encode())
    assert facilitator.submit("/rulebases/import/", name="Ours", file=file).url == f"{EDIT}inputs/"
    assert len(facilitator.post(f"{PATH}publish/", {"version": 1}, 400)["inputs"]) == 2
    facilitator.submit(f"{EDIT}inputs/", **{"input-0": "severity", "output": "1"})
    publish(facilitator)
    assert facilitator.get(f"{PATH}versions/1/evaluate/?x=5&x=5&x=5")["value"] == pytest.approx(20)
    assert "NumOutputs=2" in facilitator.browser.get(f"/{PATH}1/fis/").text


def test_a_bad_file_names_its_line(facilitator):
    assert upload(facilitator, FIS.replace("trimf", "blob", 1), 400)["file"][0].startswith("Line 19:")
