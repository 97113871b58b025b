"""The made-up logs in tests/data/lives, whose right answers were worked out apart from this product."""

import pytest


@pytest.fixture
def simulated(plant, settings):
    """Three years of a plant in Paris, with its failure modes on the worksheet."""
    settings.TIME_ZONE = "Europe/Paris"
    plant.observe()
    plant.seal = plant.add_mode("Pump", "Seal worn", subset="Hydraulics")
    plant.trip = plant.add_mode("Pump", "Motor trip", subset="Hydraulics")
    plant.load("sim-log.csv")
    return plant


def test_planned_renewals_are_suspensions(plant):
    plant.load("planned-renewals.csv")
    unsaid = plant.life("Belt")
    assert (unsaid["advice"], unsaid["doubt"], unsaid["b10"]) == ("unknown", "planned_work", None)
    assert [question["setting"] for question in unsaid["questions"]] == ["planned_work_renews"]

    plant.say("Belt", planned_work_renews=True)
    life = plant.life("Belt")
    assert (life["advice"], life["parameters"]["beta"]) == ("replace", pytest.approx(6.10, abs=0.005))
    assert (life["failures"], life["suspensions"], life["questions"]) == (6, 10, [])


def test_a_quiet_start_counts_for_the_trend(plant):
    plant.observe()
    plant.load("quiet-then-burst.csv")
    life = plant.life("Gearbox")
    assert (life["advice"], life["trend"]["laplace"]) == ("deteriorating", pytest.approx(4.04, abs=0.005))
    assert life["mtbf"] == pytest.approx((1096 * 24 - 16) / 8)


def test_the_simulated_plant(simulated):
    simulated.say("Belt", planned_work_renews=True)
    simulated.client.edit(simulated.path("Rollers"), quantity=6)
    lives = {name: simulated.life(name) for name in ("Bearing", "Belt", "Gearbox", "PLC", "Rollers")}
    assert {name: life["advice"] for name, life in lives.items()} == {
        "Bearing": "replace",
        "Belt": "replace",
        "Gearbox": "deteriorating",
        "PLC": "do_not_replace",
        "Rollers": "unknown",
    }
    assert lives["Belt"]["parameters"]["beta"] == pytest.approx(3.75, abs=0.005)
    assert lives["Gearbox"]["trend"]["shape"] == pytest.approx(2.8, abs=0.05)
    assert (lives["Rollers"]["doubt"], lives["Rollers"]["parameters"]) == ("no_positions", None)
    assert lives["Rollers"]["mtbf"] == pytest.approx(6 * 1096 * 24 / 68, rel=0.002)

    # The true lives begin with the simulation, so the belt was new on its first day.
    simulated.client.edit(simulated.path("Belt"), in_service_since="2023-01-01")
    assert simulated.life("Belt")["parameters"] == pytest.approx({"beta": 3.75, "eta": 571, "gamma": 0}, rel=0.005)


def test_the_seal_wears_out_among_the_pumps_trips(simulated):
    seal = simulated.life("Pump", simulated.seal)
    assert (seal["advice"], seal["parameters"]["beta"]) == ("replace", pytest.approx(3.15, abs=0.02))
    pump = simulated.life("Pump")
    assert (pump["advice"], pump["doubt"]) == ("unknown", "mixed_modes")
    assert [(mode["failures"], mode["advice"]) for mode in pump["modes"]] == [(178, "do_not_replace"), (33, "replace")]


def test_three_failures_settle_nothing(plant):
    plant.load("few-failures.csv")
    plant.say("Seal", planned_cost=1, failure_cost=10)
    life = plant.life("Seal")
    assert (life["advice"], life["doubt"], life["best_replacement_age"]) == ("unknown", "few_failures", None)
    assert "more failures like these would settle it" in life["to_settle"]


def test_the_shaft_gets_no_interval_from_the_seal(plant):
    seal, shaft = (plant.add_mode("Pump", text) for text in ("Seal worn", "Shaft cracks"))
    plant.load("one-own-failure.csv")
    assert "no life-data fit of its own" in plant.task(shaft, 400)["basis"][0]
    assert plant.task(seal)["source"] == "failure_mode"
