import pytest

from fmeca.models import HistoryEntry
from reliability.domain.life.changes import saved_assumptions


def version(plant, element):
    return saved_assumptions(plant.system.elements.get(name=element))["version"]


def test_a_question_is_answered_with_one_button(plant, viewer):
    plant.load("planned-renewals.csv")
    assert "10 planned stops do not say what was done" in plant.page("Belt")
    assert "A facilitator can answer." in viewer.reads(f"/{plant.path('Belt')}life/")

    address = f"/{plant.path('Belt')}life/assumptions/"
    answer = {"version": version(plant, "Belt"), "planned_work_renews": "true"}
    assert plant.client.browser.post(address, answer).status_code == 302
    page = plant.page("Belt")
    assert ("It wears out" in page, "planned work renews it" in page) == (True, True)
    assert HistoryEntry.objects.filter(action="lifestudy.changed").get().changes == {
        "planned_work_renews": [None, True]
    }

    late = plant.client.browser.post(address, answer | {"planned_work_renews": "false"})
    assert (late.status_code, plant.life("Belt")["advice"]) == (409, "replace")


def test_the_form_changes_the_element_and_its_study_together(plant):
    plant.log("Rolls", [(100, "", "", "A"), (200, "", "", "B")])
    address = f"/{plant.path('Rolls')}life/assumptions/"
    refused = plant.client.submit(address, 400, quantity="1", repair_renews_element="true")
    assert "names 2 positions" in refused.text
    assert plant.client.get(f"{plant.path('Rolls')}life/settings/")["repair_renews_element"] is None

    plant.client.submit(address, quantity="4", repair_renews_element="true")
    assert plant.life("Rolls")["assumptions"][:3] == [
        "4 identical units",
        "of unknown age when the log begins",
        "a repair replaces the whole element",
    ]


def test_assumptions_belong_to_the_element(plant, mode):
    plant.say("Bearing", planned_work_renews=True, target_reliability=0.8)
    shown = plant.client.get(f"{plant.path('Bearing')}life/settings/?mode={mode.pk}")
    assert (shown["planned_work_renews"], shown["target_reliability"]) == (True, 0.8)
    assert plant.say("Bearing", mode.pk, planned_work_renews=True, method="rrx")["method"] == "rrx"
    assert list(plant.say("Bearing", mode.pk, 400, planned_work_renews=False)) == ["planned_work_renews"]


def test_the_lives_can_be_read_one_by_one(plant):
    plant.observe(last="2023-01-10")
    plant.log("Belt", [(24,), (72, "", "Planned replacement"), (200,)])
    lives = plant.client.get(f"{plant.path('Belt')}life/lives/")["results"]
    assert [(life["hours"], life["ending"], life["fitted"]) for life in lives] == [
        (24, "failure", False),
        (47, "renewal", True),
        (127, "failure", True),
        (39, "running", True),
    ]
    assert (lives[2]["start"], lives[2]["end"]) == ("2023-01-04T01:00:00+00:00", "2023-01-09T08:00:00+00:00")
    assert "Renewed before it failed" in plant.page("Belt")


@pytest.mark.parametrize("is_on_worksheet", [False, True])
def test_a_mode_that_only_the_log_names_can_be_put_on_the_worksheet(is_on_worksheet, plant):
    plant.log("Pump", [(100, "Seal worn"), (300, "Trip"), (600, "SEAL WORN")])
    existing = plant.add_mode("Pump", "Seal worn") if is_on_worksheet else None
    assert [(mode["name"], mode["failures"]) for mode in plant.life("Pump")["modes"]] == [("Seal worn", 2), ("Trip", 1)]

    address = f"{plant.path('Pump')}life/logged-modes/"
    mode = plant.client.post(address, {"name": "Seal worn"})["failure_mode"]
    assert [mode] == list(plant.system.failure_modes.values_list("pk", flat=True))
    assert existing in (None, mode)
    assert plant.life("Pump", mode)["figures"]["failures"] == 2
    assert "Linked stops of the log to" in plant.client.reads(f"/systems/{plant.system.pk}/history/")
    assert list(plant.client.post(address, {"name": "Seal worn"}, 400)) == ["name"]


def test_a_name_that_two_rows_share_is_not_guessed(plant):
    for _ in range(2):
        plant.add_mode("Pump", "Leaks")
    plant.log("Pump", [(100, "Leaks")])
    refusal = plant.client.post(f"{plant.path('Pump')}life/logged-modes/", {"name": "Leaks"}, 400)
    assert "could be any of F1, F2" in refusal["name"][0]
