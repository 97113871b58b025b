"""Logs that neither show a trend nor rule one out."""

import numpy as np
import pytest

from tests.reliability.life.test_advice import lives

HOURS = 1096 * 24


def speeding_up(shape, *details):
    """Forty random lives, on a clock that speeds up."""
    ends = np.cumsum(lives(1, 1, 41))
    return [(HOURS * share ** (1 / shape), *details) for share in ends[:-1] / ends[-1]]


def first_failures(*, with_positions=True):
    """Thirty units of β 4 that were new at the start of the period. Twenty-two fail in it, once each."""
    times = [hours for hours in lives(4, 24000, 30) if hours < 26000]
    return [(hours, "", "", f"R{n}" if with_positions else "") for n, hours in enumerate(times)]


@pytest.fixture
def plant(plant):
    plant.observe()
    return plant


def test_random_lives_are_not_enough_while_the_machine_may_be_getting_worse(plant):
    """χ²(0.9; 80) = 96.58, so it takes Σ ln(T / t) above 32.19."""
    steady, doubtful = speeding_up(1.2), speeding_up(1.4)
    assert sum(np.log(HOURS / hours) for (hours,) in steady) > 32.19
    assert sum(np.log(HOURS / hours) for (hours,) in doubtful) < 32.19
    plant.log("Pump", steady)
    plant.log("Fan", doubtful)
    assert plant.life("Pump")["advice"] == "do_not_replace"

    life = plant.life("Fan")
    assert (life["advice"], life["doubt"], life["trend"]["direction"]) == ("unknown", "trend_not_ruled_out", "none")
    assert "more failures would settle it, if the rate stays steady" in life["to_settle"]
    assert [question["setting"] for question in life["questions"]] == ["quantity"]
    assert "cannot rule out that it is slowly getting worse" in plant.page("Fan")


def test_the_same_lives_in_a_list_have_no_order_to_doubt(plant):
    times = np.diff([hours for (hours,) in speeding_up(1.4)])
    plant.upload("Element,TBF\n" + "\n".join(f"Fan,{hours:.1f}" for hours in times))
    assert plant.life("Fan")["advice"] == "do_not_replace"


def test_a_shape_that_is_given_is_still_followed(plant):
    plant.log("Fan", speeding_up(1.4))
    assert plant.life("Fan", query="beta=1")["advice"] == "do_not_replace"


def test_a_scheduled_replacement_gets_no_interval_and_is_told_that_no_wear_out_shows(plant):
    mode = plant.add_mode("Fan", "Trips")
    plant.log("Fan", speeding_up(1.4, "Trips"))
    assert "cannot rule out" in plant.task(mode, 400)["basis"][0]
    [warning] = plant.task(mode, basis="typed", interval=500)["warnings"]
    assert "Its lives show no wear-out" in warning


def test_first_failures_at_unknown_ages_are_not_called_deterioration(plant):
    plant.log("Idlers", first_failures())
    plant.client.edit(plant.path("Idlers"), quantity=30)
    life = plant.life("Idlers")
    assert (life["advice"], life["doubt"], life["trend"]["mtbf_now"]) == ("unknown", "first_failures", None)
    assert life["trend"]["laplace"] > 3
    page = plant.page("Idlers")
    assert ("Give their date in service" in page, "Failures so far" in page) == (True, True)

    plant.client.edit(plant.path("Idlers"), in_service_since="2023-01-01")
    assert plant.life("Idlers")["advice"] == "replace"


@pytest.mark.parametrize(("beta", "eta"), [(0.5, 20000), (1, 5000)])
def test_a_new_fleet_in_which_no_unit_has_failed_twice_is_not_called_improving(beta, eta, plant):
    times = [hours for hours in lives(beta, eta, 30) if hours < 26000]
    plant.log("Idlers", [(hours, "", "", f"R{n}") for n, hours in enumerate(times)])
    plant.client.edit(plant.path("Idlers"), quantity=30, in_service_since="2023-01-01")
    life = plant.life("Idlers")
    assert (life["advice"], life["doubt"], life["b10"]) == ("unknown", "first_failures", None)
    assert life["trend"]["laplace"] < -3
    assert "as a list of times" in life["to_settle"]

    plant.upload("Element,TBF\n" + "\n".join(f"Idlers,{hours:.1f}" for hours in lives(beta, eta, 30)))
    assert plant.life("Idlers")["advice"] == "do_not_replace"


def test_first_failures_with_no_positions_ask_for_those(plant):
    plant.log("Idlers", first_failures(with_positions=False))
    plant.client.edit(plant.path("Idlers"), quantity=30)
    life = plant.life("Idlers")
    assert (life["advice"], life["doubt"]) == ("unknown", "no_positions")
    assert "Its rate of failures has changed" in life["warnings"][0]


def test_first_failures_do_not_overrule_parameters_that_were_typed_in(plant):
    plant.log("Idlers", first_failures())
    plant.client.edit(plant.path("Idlers"), quantity=30)
    plant.say("Idlers", beta=4, eta=24000)
    life = plant.life("Idlers")
    assert life["advice"] == "replace"
    assert "Its rate of failures has changed" in life["warnings"][0]


@pytest.mark.parametrize("positions", [["A", "B", "C"], [""]])
def test_a_few_units_that_fail_again_and_again_can_still_be_deteriorating(positions, plant):
    rows = [(hours, "", "", positions[n % len(positions)]) for n, (hours,) in enumerate(speeding_up(3))]
    plant.log("Pumps", rows)
    plant.client.edit(plant.path("Pumps"), quantity=3)
    assert plant.life("Pumps")["advice"] == "deteriorating"
