"""With β 2.5 and η 1000, R is 0.9 at 406.5 h and 0.8 at 548.8 h. Costs of 1 and 5 make 493.05 h the cheapest age."""

import pytest

LAW = {"beta": 2.5, "eta": 1000}


def test_a_mode_that_never_happened_gets_no_interval_from_anothers_wear(plant, mode):
    crack = plant.add_mode("Bearing", "Cracks", subset="Drive")
    plant.upload("Element,Failure mode,TBF\n" + "\n".join(f"Bearing,Seizure,{t}" for t in range(500, 1000, 50)))
    assert "used only if you choose so" in plant.task(crack, 400)["basis"][0]

    own, chosen = plant.task(mode.pk), plant.task(crack, use_element_data=True)
    assert (own["source"], chosen["source"], chosen["interval"]) == ("failure_mode", "element", own["interval"])
    assert "Its element's life data" in plant.client.reads(f"/failure-modes/{crack}/rcm/")
    exported = plant.client.get(f"systems/{plant.system.pk}/report/")["maintenance_plan"]["tasks"]
    assert exported[0]["basis"] == "Life data: the target reliability; This failure mode's own life data"


def test_an_elements_one_mode_takes_its_data_until_it_has_another(plant, mode):
    plant.say("Bearing", **LAW)
    task = plant.task(mode.pk)
    assert (task["interval"], task["source"], task["warnings"]) == (407, "element", [])

    plant.add_mode("Bearing", "Cracks", subset="Drive")
    [warning] = plant.client.get(f"tasks/{task['id']}/")["warnings"]
    assert warning.startswith("Its interval has lost its basis.")
    renamed = plant.client.edit(f"tasks/{task['id']}/", title="Exchange")
    assert (renamed["interval"], renamed["proposed"], renamed["warnings"]) == (407, None, [warning])


def test_a_mode_is_not_alone_if_the_log_names_another(plant, mode):
    plant.log("Bearing", [(500 * n + n * n % 13 * 11, "Noise") for n in range(1, 12)])
    assert plant.life("Bearing")["advice"] == "replace"
    assert "no life-data fit of its own" in plant.task(mode.pk, 400)["basis"][0]


def test_a_mode_takes_its_elements_target_and_costs_where_it_has_none(plant, mode):
    plant.say("Bearing", target_reliability=0.8, planned_cost=1, failure_cost=5)
    plant.say("Bearing", mode.pk, **LAW)
    assert [plant.task(mode.pk, basis=basis)["interval"] for basis in ("target_reliability", "lowest_cost")] == [
        549,
        493,
    ]
    plant.say("Bearing", mode.pk, target_reliability=0.9)
    assert plant.task(mode.pk)["interval"] == 407


def test_a_modes_own_target_holds_on_its_elements_data(plant, mode):
    plant.say("Bearing", **LAW)
    plant.say("Bearing", mode.pk, target_reliability=0.8)
    assert plant.task(mode.pk)["interval"] == 549


def test_lowest_cost_is_no_basis_for_safety(plant, mode):
    plant.say("Bearing", planned_cost=1, failure_cost=5, **LAW)
    earlier = plant.task(mode.pk, basis="lowest_cost")
    plant.client.put(f"failure-modes/{mode.pk}/rcm/", {"evident": True, "safety": True})
    assert "concerns safety" in plant.task(mode.pk, 400, basis="lowest_cost")["basis"][0]
    assert "concerns safety" in plant.client.get(f"tasks/{earlier['id']}/")["warnings"][0]


@pytest.mark.parametrize("basis", ["target_reliability", "typed"])
def test_a_task_is_warned_once_its_machine_deteriorates(basis, plant):
    mode = plant.add_mode("Gearbox", "Overheats")
    plant.load("quiet-then-burst.csv")
    task = plant.task(mode, basis=basis, interval=400)
    assert task["warnings"] == []
    plant.observe()
    [warning] = plant.client.get(f"tasks/{task['id']}/")["warnings"]
    assert "It is deteriorating" in warning
