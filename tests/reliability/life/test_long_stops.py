"""Like units, of which some or all stand still for months."""

import re
from datetime import timedelta

import numpy as np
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
    rows = [*leaks("1", 21, running), *leaks("2", 21, running + 350)]
    plant.log("Pump", rows)
    for position in positions:
        long_overhaul(plant, overhauled, 8000, position)
    life = plant.life("Pump")
    hours_run = [moment - 8000 if moment > overhauled else moment for moment, *__ in rows]
    laplace = (np.mean(hours_run) / (1096 * 24 - 8000) - 0.5) * np.sqrt(12 * len(rows))
    assert (life["advice"], life["trend"]["laplace"]) == ("replace", pytest.approx(laplace, abs=0.02))


@pytest.mark.parametrize(("count", "eta", "named"), [(8, 900, []), (30, 240, ["1"])])
def test_a_units_share_of_the_failures_goes_by_its_running_time(count, eta, named, plant):
    """The first pump runs for 7,000 h, and the second throughout."""
    plant.observe()
    plant.log("Pump", [*leaks("1", count, 200, eta), *leaks("2", 32, 400)])
    long_overhaul(plant, 7000, 19300, "1")
    life = plant.life("Pump")
    assert re.findall(r"Position (\d) has", " ".join([life["verdict"], *life["warnings"]])) == named
