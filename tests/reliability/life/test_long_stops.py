"""Like units, of which some or all stand still for months."""

from datetime import timedelta

import pytest

from tests.reliability.life.test_advice import failures, lives


def long_overhaul(plant, start, hours, position):
    moment = plant.start + timedelta(hours=start)
    row = f"Pump,{moment:%Y-%m-%d %H:%M},{hours},Overhaul,{position}"
    plant.upload(f"Element,Start,Downtime (h),Type,Position\n{row}")


def leaks(position, count, start, eta=900):
    return failures(lives(3, eta, count), "", "", position, start=start)


@pytest.mark.parametrize("positions", [("1", "2"), ("",)])
@pytest.mark.parametrize(("overhauled", "running"), [(0, 8400), (18000, 300)])
def test_a_long_overhaul_of_every_unit_is_no_trend(positions, overhauled, running, plant):
    plant.observe()
    plant.log("Pump", [*leaks("1", 21, running), *leaks("2", 21, running + 350)])
    for position in positions:
        long_overhaul(plant, overhauled, 8000, position)
    life = plant.life("Pump")
    assert (life["advice"], life["trend"]["laplace"]) == ("replace", pytest.approx(0, abs=0.5))


@pytest.mark.parametrize(("count", "eta", "doubt"), [(8, 900, None), (30, 240, "unlike_units")])
def test_a_units_share_of_the_failures_goes_by_its_running_time(count, eta, doubt, plant):
    """The first pump runs for 7,000 h, and the second throughout."""
    plant.observe()
    plant.log("Pump", [*leaks("1", count, 200, eta), *leaks("2", 32, 400)])
    long_overhaul(plant, 7000, 19300, "1")
    life = plant.life("Pump")
    assert life["doubt"] == doubt
    assert ("Position 1 has" in life["verdict"]) == bool(doubt)
