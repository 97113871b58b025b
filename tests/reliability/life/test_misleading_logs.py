"""Logs whose plain reading gives firm advice that the truth does not bear out."""

import numpy as np
import pytest
from scipy.stats import weibull_min

from reliability.domain.life.changes import saved_assumptions
from tests.reliability.life.test_advice import failures, lives

HOURS = 1096 * 24
MONTH = 730


@pytest.fixture
def plant(plant):
    plant.observe()
    return plant


def rollers(*, places_renewals):
    """Six of β 3 and η 3000, each replaced at its own age of 2400 h."""
    random = np.random.default_rng(1)
    rows = []
    for position in "ABCDEF":
        moment = -random.uniform(0, 2000)
        while moment < HOURS:
            life = 3000 * random.weibull(3)
            moment += min(life, 2400) + 1
            if life < 2400:
                rows.append((moment, "", "", position))
            else:
                rows.append((moment, "", "Planned replacement", position if places_renewals else ""))
    return [row for row in rows if 0 < row[0] < HOURS]


def test_renewals_that_name_no_position_give_no_advice(plant):
    plant.log("Rollers", rollers(places_renewals=False))
    life = plant.life("Rollers")
    assert (life["advice"], life["doubt"], life["b10"]) == ("unknown", "unplaced_renewals", None)
    assert [question["setting"] for question in life["questions"]] == ["renewals_cover_all_units"]
    assert "its position, or say that each renews every unit" in life["to_settle"]

    plant.say("Rollers", renewals_cover_all_units=False)
    life = plant.life("Rollers")
    assert (life["to_settle"], life["questions"]) == ("Give each planned renewal its position.", [])


def log_rollers_replaced_together(plant, kind):
    """Six rollers of β 3 and η 3000 are all replaced every 2400 h."""
    overhauls = np.arange(10, HOURS - 2400, 2400)
    rows = [(moment, "", kind) for moment in overhauls]
    for moment, six_lives in zip(overhauls, lives(3, 3000, 60).reshape(10, 6), strict=True):
        ended = [(life, position) for life, position in zip(six_lives, "ABCDEF", strict=True) if life < 2400]
        rows += [(moment + life, "", "", position) for life, position in ended]
    plant.observe(last="2025-09-26")
    plant.log("Rollers", rows)


def test_two_questions_that_only_matter_together_are_asked_in_turn(plant):
    log_rollers_replaced_together(plant, "Preventive")
    assert "leaves every unit as new, the advice is “Replace" in plant.life("Rollers")["verdict"]
    for setting in ("planned_work_renews", "renewals_cover_all_units"):
        assert [question["setting"] for question in plant.life("Rollers")["questions"]] == [setting]
        plant.say("Rollers", **{setting: True})
    assert plant.life("Rollers")["advice"] == "replace"


def test_saying_that_an_overhaul_renews_every_unit_settles_it(plant):
    log_rollers_replaced_together(plant, "Planned replacement")
    assert "Does such a renewal leave every unit as new?" in plant.page("Rollers")

    version = saved_assumptions(plant.system.elements.get(name="Rollers"))["version"]
    answer = {"version": version, "renewals_cover_all_units": "true"}
    assert plant.client.browser.post(f"/{plant.path('Rollers')}life/assumptions/", answer).status_code == 302
    life = plant.life("Rollers")
    assert (life["advice"], life["parameters"]["beta"]) == ("replace", pytest.approx(3, rel=0.15))
    assert "a planned renewal with no position renews every unit" in life["assumptions"]


def test_one_renewal_that_changes_nothing_asks_nothing(plant):
    plant.log("Rollers", [*rollers(places_renewals=True), (HOURS - 50, "", "Planned replacement")])
    life = plant.life("Rollers")
    assert (life["advice"], life["questions"]) == ("replace", [])
    assert "A planned renewal that names no position is taken to renew every unit." in life["warnings"]


def found_at_tests(times, interval, passed_test="Inspection"):
    """Each life ends at the first test after its failure."""
    failed = np.cumsum(np.ceil(times / interval))
    rows = []
    for test in range(1, HOURS // interval):
        if test in failed:
            rows.append((test * interval, "Stuck", "Found on PM"))
        elif passed_test:
            rows.append((test * interval, "", passed_test))
    return rows


@pytest.mark.parametrize(
    ("interval", "passed_test", "days"), [(1000, "Inspection", 42), (MONTH, "Inspection", 30), (MONTH, None, 30)]
)
def test_random_failures_found_at_tests_get_no_interval(interval, passed_test, days, plant):
    mode = plant.add_mode("Valve", "Stuck")
    plant.log("Valve", found_at_tests(lives(1, 1200, 16), interval, passed_test))
    for life in (plant.life("Valve"), plant.life("Valve", mode), plant.life("Valve", mode, "beta=3")):
        assert (life["advice"], life["doubt"], life["age_at_target"]) == ("unknown", "found_at_tests", None)
    assert f"about every {days} days" in plant.task(mode, 400)["basis"][0]


def test_lives_that_are_long_beside_the_test_interval_are_still_fitted(plant):
    times = lives(3, 1400, 20)
    plant.log("Valve", found_at_tests(times, interval=100))
    true_beta, *__ = weibull_min.fit(times[1:], floc=0)  # the first life is of unknown age
    life = plant.life("Valve")
    assert (life["advice"], life["parameters"]["beta"]) == ("replace", pytest.approx(true_beta, rel=0.1))


def test_inspections_that_did_not_find_the_failures_leave_the_advice(plant):
    worn = failures(lives(3, 1000, 28))
    leaks = failures(lives(3, 1000, 28), start=100)
    plant.log("Belt", [*worn, *((moment, "", "Inspection") for moment in range(300, HOURS, MONTH))])
    plant.log("Seal", [*leaks, *((moment + 2, "", "Inspection") for (moment,) in leaks)])
    assert [plant.life(name)["advice"] for name in ("Belt", "Seal")] == ["replace", "replace"]


def test_sharp_wear_out_after_a_month_is_not_taken_for_a_monthly_test(plant):
    plant.log("Liner", failures(lives(20, 750, 35)))
    assert plant.life("Liner")["advice"] == "replace"


def test_the_headline_names_the_number_of_units_while_that_is_asked(plant):
    plant.log("Rollers", failures(lives(1, 650, 40)))
    conditional = "Only if this is one unit: replacing it on a schedule is not expected to help."
    assert plant.life("Rollers")["verdict"].startswith(conditional)
    assert conditional in plant.page("Rollers")
    plant.client.edit(plant.path("Rollers"), quantity=1)
    assert plant.life("Rollers")["verdict"].startswith("Replacing it on a schedule is not expected to help.")


def test_the_headline_names_what_a_repair_renews_while_that_is_asked(plant):
    """If each trip renewed the seal too, its lives would look random."""
    seal = plant.add_mode("Pump", "Seal")
    plant.log("Pump", [*failures(lives(3, 1000, 28), "Seal"), *failures(lives(1, 260, 100), "Trip", start=50)])
    assert plant.life("Pump", seal)["verdict"].startswith("Only if a repair renews only what failed: it wears out")
    assert "A question" in plant.page("Pump")
    plant.say("Pump", repair_renews_element=False)
    assert plant.life("Pump", seal)["verdict"].startswith("It wears out")


def late_rise_warnings(life):
    return [warning for warning in life["warnings"] if warning.startswith("Failures have risen sharply")]


def test_a_late_rise_behind_a_bad_start_is_named(plant):
    """Eighteen failures in 2023, three in 2024 and twenty-three in 2025."""
    years = [(0, 18), (8760, 3), (17544, 23)]
    ends = [(start, np.cumsum(lives(1, 1, count + 1))) for start, count in years]
    plant.log("Fan", [(start + 8760 * end / year[-1],) for start, year in ends for end in year[:-1]])
    life = plant.life("Fan")
    assert life["trend"]["direction"] == "none"
    [warning] = late_rise_warnings(life)
    assert ": 23 since " in warning
    assert "would give about 3." in warning
    assert warning in plant.page("Fan")


def test_a_steady_rate_is_no_late_rise(plant):
    plant.log("Fan", failures(lives(1, 650, 40)))
    assert late_rise_warnings(plant.life("Fan")) == []
