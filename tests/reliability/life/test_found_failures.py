"""Random failures that a test finds, where its dates are too uneven to give it away."""

from datetime import timedelta

import numpy as np
import pytest

from reliability.domain.life.found_failures import says_found_at_a_test
from tests.reliability.life.test_advice import lives
from tests.reliability.life.test_misleading_logs import found_at_tests

CAUTION = "only found at a test or inspection"


@pytest.mark.parametrize(
    "description",
    [
        "Found on PM",
        "Valve found stuck during the monthly proof test",
        "FOUND AT INSPECTION",
        "Failed proof test",
        "Constaté lors de l’essai mensuel",
        "Vanne trouvee bloquee au controle",
        "Découvert en préventif",
    ],
)
def test_descriptions_of_a_failure_that_a_test_found(description):
    assert says_found_at_a_test(description)


@pytest.mark.parametrize(
    "description",
    [
        "Found leak on check valve",
        "Seal failed, replaced and tested",
        "Bearing failed. Test run good",
        "Tripped, no fault found on inspection",
        "Found by operator at 3 pm",
        "Fuite constatée en production, essai correct",
    ],
)
def test_other_descriptions(description):
    assert not says_found_at_a_test(description)


def log_slipping_tests(plant, *, passed_test, description="", mode="Stuck"):
    """Every six weeks, give or take ten days."""
    rows = found_at_tests(lives(1, 900, 16), 1008, passed_test)
    slips = np.random.default_rng(1).uniform(-240, 240, len(rows))
    lines = ["Element,Start,Downtime (h),Failure mode,Type,Description"]
    for (hours, failed, kind), slip in zip(rows, slips, strict=True):
        start = plant.start + timedelta(hours=hours + slip)
        lines.append(f"Valve,{start:%Y-%m-%d %H:%M},1,{failed and mode},{kind},{failed and description}")
    plant.observe()
    plant.upload("\n".join(lines))


def test_descriptions_and_logged_tests_withhold_the_interval(plant):
    log_slipping_tests(plant, passed_test="Inspection", description="Found stuck during test")
    life = plant.life("Valve")
    assert (life["doubt"], life["age_at_target"]) == ("found_at_tests", None)
    assert CAUTION in life["verdict"]


@pytest.mark.parametrize("logged_mode", ["Stuck", ""])
def test_a_hidden_failure_mode_with_no_logged_tests_is_warned_of(logged_mode, plant):
    mode = plant.add_mode("Valve", "Stuck")
    log_slipping_tests(plant, passed_test=None, mode=logged_mode)
    assert CAUTION not in plant.page("Valve")

    plant.client.put(f"failure-modes/{mode}/rcm/", {"evident": False, "safety": False})
    assert plant.life("Valve")["advice"] == "replace"
    assert CAUTION in plant.page("Valve")
    assert any(CAUTION in warning for warning in plant.task(mode)["warnings"])
