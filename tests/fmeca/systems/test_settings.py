import pytest

from fmeca.methods.presets import PRESETS
from tests.support import sod


def test_whoever_creates_a_system_facilitates_it(outsider):
    created = outsider.post("systems/", {"name": "Kiln"}, 201)
    assert (created["rulebase"], created["rulebase_version"]) == ("monotone", 1)
    assert [m["role"] for m in outsider.get(f"systems/{created['id']}/members/")["results"]] == ["facilitator"]


@pytest.mark.parametrize(
    "body", ['"rulebase": "nope"', '"rulebase_version": 7', '"scale": "1-7"', '"threshold": -1', '"threshold": NaN']
)
def test_a_bad_setting_names_its_field(body, outsider):
    errors = outsider.call("post", "systems/", f'{{"name": "Kiln", {body}}}', 400, content_type="application/json")
    assert list(errors) == [body.split('"')[1]]
    assert outsider.get("systems/")["count"] == 0


def test_the_pages_create_and_change_a_system(outsider):
    outsider.submit("/systems/new/", name="Kiln", scale="1-4")
    system = outsider.get("systems/")["results"][0]
    outsider.submit(f"/systems/{system['id']}/settings/", threshold="12.5", ranking_method="rpn")
    assert outsider.get(f"systems/{system['id']}/history/")["results"][0]["changes"] == {
        "threshold": [200, 12.5],
        "ranking_method": ["frpn", "rpn"],
    }
    assert [c["maximum"] for c in outsider.get(f"systems/{system['id']}/criteria/")["results"]] == [4, 4, 4]


def test_an_archived_system_is_read_only(facilitator, system, mode):
    facilitator.delete(f"systems/{system.pk}/")
    assert facilitator.get("systems/")["count"] == 0
    assert facilitator.get("systems/?archived=true")["count"] == 1
    facilitator.edit(f"failure-modes/{mode.pk}/", 409, cause="Dust")
    facilitator.post(f"systems/{system.pk}/restore/")
    assert facilitator.edit(f"failure-modes/{mode.pk}/", cause="Dust")["cause"] == "Dust"


@pytest.mark.parametrize("preset", PRESETS.values())
def test_presets_word_every_level(preset):
    assert [len(set(map(str, texts))) for texts in preset.wording.values()] == [preset.top] * 3


@pytest.fixture
def severity(system):
    return f"criteria/{system.criteria.get(key='severity').pk}/"


def test_rewording_a_level(facilitator, system, severity):
    facilitator.submit(f"/{severity}wording/", name="Gravity", **{"10": "Someone could die"})
    criterion = facilitator.get(severity)
    assert (criterion["name"], criterion["levels"]["10"]) == ("Gravity", "Someone could die")
    assert criterion["levels"]["1"] == "No noticeable effect"
    assert list(facilitator.edit(severity, 400, levels={"11": "Worse"})) == ["levels"]


def test_other_scales_are_mapped_for_frpn_but_not_for_rpn(facilitator, system, mode):
    on_ten = facilitator.edit(f"failure-modes/{mode.pk}/", **sod(10, 7, 4))
    for criterion in system.criteria.all():
        facilitator.edit(f"criteria/{criterion.pk}/", preset="1-4", existing_ratings="convert")
    row = facilitator.ranking(system)["F1"]
    assert (row["severity"], row["occurrence"], row["detection"], row["rpn"]) == (4, 3, 2, 24)
    assert (row["frpn"], row["action_priority"]) == (on_ten["frpn"], on_ten["action_priority"])
    assert "mapped linearly onto 1 to 10" in facilitator.reads(f"/systems/{system.pk}/ranking/")
    assert "S 4 → 10" in facilitator.reads(mode.get_absolute_url())


@pytest.mark.parametrize(
    ("choice", "agreed", "aggregate"), [("convert", 2, 1.7), ("keep", 4, 3), ("clear", None, None)]
)
def test_a_new_range_asks_about_existing_ratings(choice, agreed, aggregate, facilitator, expert, mode, severity):
    path = f"failure-modes/{mode.pk}/"
    expert.put(f"{path}my-rating/", {"severity": 3})
    version = facilitator.edit(path, severity=4)["version"]
    assert list(facilitator.edit(severity, 400, maximum=4)) == ["existing_ratings"]
    facilitator.edit(severity, maximum=4, existing_ratings=choice)
    rating = facilitator.get(path)["agreed"].get("severity", {})
    assert (rating.get("value"), rating.get("aggregate")) == (agreed, aggregate)
    facilitator.patch(path, {"version": version, "severity": 1}, 409)


def test_numbers_outside_the_new_range_cannot_be_kept(facilitator, mode, severity):
    facilitator.edit(f"failure-modes/{mode.pk}/", severity=9)
    assert "F1" in facilitator.edit(severity, 400, preset="1-5", existing_ratings="keep")["existing_ratings"][0]
    assert facilitator.get(severity)["maximum"] == 10


def test_a_threshold_that_no_rpn_can_reach_is_pointed_out(facilitator, system, mode, severity):
    facilitator.edit(f"systems/{system.pk}/", ranking_method="rpn", threshold=500)
    assert "can reach" not in facilitator.reads(f"/systems/{system.pk}/ranking/")
    facilitator.edit(severity, preset="1-4")
    assert "No failure mode can reach the threshold of 500" in facilitator.reads(f"/systems/{system.pk}/ranking/")


def test_each_method_keeps_its_own_threshold(facilitator, system):
    path = f"systems/{system.pk}/"
    facilitator.edit(path, threshold=450)
    assert facilitator.edit(path, ranking_method="criticality-number")["threshold"] == 8
    facilitator.edit(path, ranking_method="action-priority")
    assert facilitator.edit(path, ranking_method="frpn")["threshold"] == 450
