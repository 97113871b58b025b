"""Advice on the logs that plants really keep. Lives are the quantiles of a known law, in a fixed shuffled order."""

import math
from datetime import date, timedelta

import numpy as np
import pytest


def lives(beta, eta, count):
    shares = (np.arange(count) + 0.5) / count
    quantiles = eta * (-np.log1p(-shares)) ** (1 / beta)
    return quantiles[np.argsort(np.arange(count) * 0.618034 % 1)]


def failures(times, *details, start=10):
    """Each stop takes an hour."""
    return [(moment, *details) for moment in start + np.cumsum([0, *(np.asarray(times) + 1)])]


def test_a_deteriorating_machine_gets_an_outlook_and_no_interval(plant):
    mode = plant.add_mode("Gearbox", "Overheats")
    plant.observe()
    hours = 1096 * 24
    plant.log("Gearbox", [(hours * ((n + 0.5) / 45) ** (1 / 2.5), "Overheats") for n in range(45)])
    plant.say("Gearbox", planned_cost=1, failure_cost=10)

    for life in (plant.life("Gearbox", query="at=100"), plant.life("Gearbox", mode, "beta=3&at=100")):
        assert life["advice"] == "deteriorating"
        assert [life[key] for key in ("b10", "age_at_target", "best_replacement_age", "pattern", "survival")] == [
            None
        ] * 5
        assert "reliability" not in life["at"]
        assert life["trend"]["mtbf_now"] == pytest.approx(hours / (45 * 2.5), rel=0.03)
        assert life["trend"]["failures_next_year"] == pytest.approx(45 * ((4 / 3) ** 2.5 - 1), rel=0.03)

    page = plant.page("Gearbox")
    assert ("It is deteriorating" in page, "MTBF today" in page, "B10" in page) == (True, True, False)
    assert "It is deteriorating" in plant.task(mode, 400)["basis"][0]
    [row] = plant.client.get(f"systems/{plant.system.pk}/report/")["reliability"]["life"]
    assert (row["advice"], row["b10"], row["is_set_aside"]) == ("deteriorating", None, True)


def test_parameters_that_are_typed_in_do_not_hide_a_trend(plant):
    plant.observe()
    plant.load("quiet-then-burst.csv")
    plant.say("Gearbox", beta=3, eta=600)
    assert plant.life("Gearbox")["advice"] == "deteriorating"
    plant.upload("Element,TBF\nGearbox,500\nGearbox,600\nGearbox,700")
    assert plant.life("Gearbox")["advice"] == "deteriorating"


@pytest.mark.parametrize(
    ("shape", "advice", "doubt", "is_warned"),
    [
        (1.2, "do_not_replace", None, False),
        (1.42, "unknown", "trend_not_ruled_out", True),
        (1.55, "unknown", "possible_trend", False),
    ],
)
def test_a_trend_that_is_not_proven_is_not_passed_over(shape, advice, doubt, is_warned, plant):
    """Forty random lives, on a clock that speeds up. U over CV is about 0.7, 1.4 and 1.7."""
    plant.observe()
    ends = np.cumsum(lives(1, 1, 41))
    plant.log("Fan", [(1096 * 24 * share ** (1 / shape),) for share in ends[:-1] / ends[-1]])
    life = plant.life("Fan")
    assert (life["advice"], life["doubt"]) == (advice, doubt)
    assert any("a little faster" in warning for warning in life["warnings"]) == is_warned


def test_an_improving_machine(plant):
    plant.observe()
    plant.log("Fan", [(1096 * 24 * ((n + 0.5) / 30) ** 2.5 + 2 * n,) for n in range(30)])
    assert plant.life("Fan")["advice"] == "improving"


def test_regular_lives_that_halve_are_a_trend_though_laplace_misses_it(plant):
    plant.log("Liner", failures([1000, 960, 990, 880, 900, 790, 810, 700, 640, 660, 560, 500]))
    life = plant.life("Liner")
    assert (life["advice"], abs(life["trend"]["laplace"]) < 1.96) == ("deteriorating", True)


def test_a_fleet_that_was_new_together_wears_out_and_is_not_deteriorating(plant):
    plant.observe()
    plant.log("Idlers", [(hours, "", "", f"R{n}") for n, hours in enumerate(lives(4, 24000, 30)) if hours < 26000])
    plant.client.edit(plant.path("Idlers"), quantity=30, in_service_since="2023-01-01")
    life = plant.life("Idlers")
    assert life["trend"]["laplace"] > 3
    assert (life["advice"], life["parameters"]["beta"]) == ("replace", pytest.approx(4, rel=0.1))


def test_starting_a_planned_replacement_does_not_cost_the_part_its_interval(plant):
    rows = failures(lives(3, 600, 20))
    moment = rows[-1][0]
    for life in lives(3, 600, 40):
        moment += min(life, 300) + 1
        rows.append((moment, "", "Corrective" if life < 300 else "Planned replacement"))
    plant.log("Belt", rows)
    life = plant.life("Belt")
    assert life["trend"]["laplace"] < -1.96
    assert (life["advice"], life["parameters"]["beta"]) == ("replace", pytest.approx(3, rel=0.1))


def test_random_failures_under_a_planned_replacement_do_not_condemn_it(plant):
    moments = np.cumsum(np.minimum(lives(1, 800, 100), 400) + 1)
    kinds = ["Corrective" if life < 400 else "Planned replacement" for life in lives(1, 800, 100)]
    plant.log("Belt", [(moment, "", kind) for moment, kind in zip(moments, kinds, strict=True)])
    life = plant.life("Belt")
    assert life["advice"] == "do_not_replace"
    assert "no life was seen beyond 400 h" in life["verdict"]


def test_two_populations_are_a_rejected_fit(plant):
    plant.upload("Element,TBF\n" + "\n".join(f"Valve,{t:.1f}" for t in [*lives(6, 50, 15), *lives(6, 3000, 15)]))
    life = plant.life("Valve")
    assert (life["advice"], life["doubt"]) == ("unknown", "rejected_fit")
    assert "Not known yet" in plant.client.reads(f"/systems/{plant.system.pk}/life/")


def test_lives_in_whole_months_are_not_rejected_for_their_ties(plant):
    months = np.round(lives(4, 7, 60))
    plant.upload("Element,TBF\n" + "\n".join(f"Valve,{730 * month}" for month in months))
    life = plant.life("Valve")
    assert (life["advice"], life["goodness"]["accepted"]) == ("replace", True)


def test_a_known_shape_gives_an_interval_from_three_failures(plant):
    plant.load("few-failures.csv")
    tried = plant.life("Seal", query="beta=2")
    plant.say("Seal", beta=2)
    life = plant.life("Seal")
    eta = math.sqrt((400**2 + 900**2 + 1300**2) / 3)
    assert tried == life | {"figures": tried["figures"]}
    assert (life["advice"], life["method"], life["parameters"]["eta"]) == ("replace", "known_shape", pytest.approx(eta))
    assert life["b10_bounds"] == pytest.approx([0.3246 * math.sqrt(6 / chi) * eta for chi in (12.592, 1.635)], rel=1e-3)
    assert list(plant.say("Seal", status=400, beta=None, eta=500)) == ["beta"]


def test_a_known_shape_says_what_it_can_of_parts_that_never_failed(plant):
    plant.upload("Element,Time,Status\nHose,3000,S\nHose,4000,S")
    life = plant.life("Hose", query="beta=2")
    assert life["advice"] == "unknown"
    assert f"at least {round(5000 * math.sqrt(-math.log(0.9) / math.log(10)))} h" in life["verdict"]


def test_a_shape_that_the_lives_contradict_is_not_followed(plant):
    plant.log("PLC", failures(lives(1, 500, 40)))
    assert plant.life("PLC")["advice"] == "do_not_replace"
    assert plant.life("PLC", query="beta=3")["doubt"] == "rejected_fit"


def test_the_chance_of_lasting_at_each_units_age(plant):
    plant.observe(last="2023-01-31")
    plant.log("Rolls", [(143, "", "", "A"), (643, "", "", "B")])
    plant.client.edit(plant.path("Rolls"), quantity=3)
    plant.say("Rolls", beta=2, eta=1000)
    units = plant.life("Rolls", query="hours=200")["survival"]["units"]
    assert [(unit["unit"], unit["age"], unit["chance"]) for unit in units] == [
        ("Others (1)", None, None),
        ("A", 600, pytest.approx(math.exp(0.6**2 - 0.8**2))),
        ("B", 100, pytest.approx(math.exp(0.1**2 - 0.3**2))),
    ]
    assert "75.6%" in plant.page("Rolls", "hours=200")
    assert "greater than or equal" in plant.page("Rolls", "hours=-1")


def test_naming_modes_only_since_last_year_is_not_a_trend(plant):
    mode = plant.add_mode("Pump", "Leaks")
    rows = failures(lives(1, 500, 50))
    plant.log("Pump", rows[:30] + [(moment, "Leaks") for (moment,) in rows[30:]])
    life = plant.life("Pump", mode)
    assert (life["advice"], life["doubt"]) == ("unknown", "unnamed_failures")


def test_one_failure_without_a_position_does_not_stop_the_advice(plant):
    times = lives(3, 1000, 30)
    plant.log("Rolls", [*failures(times[:15], "", "", "A"), *failures(times[15:], "", "", "B", start=500), (7000.5,)])
    life = plant.life("Rolls")
    assert life["advice"] == "replace"
    assert life["warnings"][0].startswith("1 failure names no position")


def test_units_that_never_fail_cast_doubt_on_the_others_law(plant):
    plant.log("Rolls", failures(lives(3, 1000, 20), "", "", "A"))
    assert plant.life("Rolls")["warnings"] == []
    plant.client.edit(plant.path("Rolls"), quantity=4)
    assert "far longer than this law allows" in plant.life("Rolls")["warnings"][0]


def test_random_looking_failures_ask_how_many_units_there_are(plant):
    plant.log("Rollers", failures(lives(1, 500, 40)))
    assert [question["setting"] for question in plant.life("Rollers")["questions"]] == ["quantity"]
    plant.client.edit(plant.path("Rollers"), quantity=1)
    assert plant.life("Rollers")["questions"] == []


def test_a_quantity_that_came_from_the_log_is_asked_for_before_any_advice(plant):
    """A hundred units fail at random. The log names only the quarter of them that have."""
    plant.observe()
    failed = [(hours, "", "", f"R{n}") for n, hours in enumerate(lives(1, 100_000, 100)) if hours < 26000]
    plant.log("Idlers", failed)
    plant.client.edit(plant.path("Idlers"), in_service_since="2023-01-01")
    life = plant.life("Idlers")
    assert (life["doubt"], life["b10"], life["questions"][0]["setting"]) == ("unseen_units", None, "quantity")

    plant.say("Idlers", confirmed_quantity=len(failed))
    assert plant.life("Idlers")["questions"] == []
    plant.client.edit(plant.path("Idlers"), quantity=100)
    assert plant.life("Idlers")["parameters"]["beta"] == pytest.approx(1, abs=0.1)


def test_a_bad_position_is_named(plant):
    rows = failures(lives(1, 600, 26), "", "", "C")
    for start, position in enumerate("ABD"):
        rows += failures(lives(1, 3000, 5), "", "", position, start=300 * start)
    plant.log("Rolls", rows)
    life = plant.life("Rolls")
    assert (life["doubt"], life["survival"]) == ("unlike_units", None)
    assert "Position C has 27 of the 45 failures" in life["verdict"]


def test_resets_that_name_no_mode_do_not_hide_the_one_that_wears(plant):
    worn = plant.add_mode("Pump", "Worn")
    plant.log("Pump", [*failures(lives(3, 1500, 19), "Worn"), *failures(lives(1, 620, 40), start=50)])
    assert plant.life("Pump")["doubt"] == "mixed_modes"
    task = plant.task(worn)
    assert (task["source"], task["interval"]) == ("failure_mode", pytest.approx(1500 * 0.1054 ** (1 / 3), rel=0.1))
    assert "41 failures of this element name no failure mode" in task["warnings"][0]


def test_two_modes_that_wear_give_the_element_no_age(plant):
    plant.log("Pump", [*failures(lives(8, 1000, 25), "Seal"), *failures(lives(8, 1200, 20), "Vane", start=500)])
    life = plant.life("Pump")
    assert (life["doubt"], life["b10"], [mode["advice"] for mode in life["modes"]]) == (
        "mixed_modes",
        None,
        ["replace"] * 2,
    )


def test_repairs_that_do_not_hold_are_named_and_no_distribution_calls_them_random(plant):
    plant.upload("Element,TBF\n" + "\n".join(f"Seal,{t:.1f}" for t in [*lives(2, 10, 9), *lives(3, 1000, 26)]))
    assert "9 of the 35 failures came within" in plant.life("Seal")["verdict"]
    assert "B10" not in plant.page("Seal")
    families = ("weibull3", "exponential", "lognormal", "normal")
    assert {plant.life("Seal", query=f"distribution={family}")["advice"] for family in families} == {"unknown"}


def test_failures_on_one_date_are_short_lives_and_not_left_out(plant):
    days = [date(2023, 1, 1) + timedelta(hours=hours) for hours in np.cumsum(lives(1, 45, 90))]
    plant.upload("Element,Start,Downtime (h)\n" + "\n".join(f"Jam,{day},0.1" for day in days))
    life = plant.life("Jam")
    assert (life["advice"] != "replace", life["parameters"]["beta"]) == (True, pytest.approx(1.1, abs=0.15))


def test_an_interval_beyond_every_life_seen_says_so(plant):
    mode = plant.add_mode("Belt", "Snaps")
    rows = [f"Belt,Snaps,{life:.0f},F,1" for life in lives(3, 2000, 200) if life < 700]
    plant.upload("\n".join(["Element,Failure mode,Time,Status,Count", *rows, "Belt,,700,S,192"]))
    task = plant.task(mode)
    assert task["interval"] > 700
    assert task["warnings"] == [
        "No life was seen beyond 700 h, so a longer interval is a guess. Move towards it in steps."
    ]


def test_whole_days_do_not_reject_a_true_law(plant):
    random = np.random.default_rng(1)
    rows = []
    for number in range(12):
        for hours in np.cumsum(random.exponential(45, 90)):
            rows.append(f"Jam {number},{date(2023, 1, 1) + timedelta(hours=hours)},{random.uniform(0.1, 1):.1f}")
    plant.upload("\n".join(["Element,Start,Downtime (h)", *rows]))
    assert sum(plant.life(f"Jam {number}")["goodness"]["accepted"] for number in range(12)) >= 11


def test_a_mode_whose_fit_is_rejected_does_not_fall_back_on_the_resets(plant):
    worn = plant.add_mode("Pump", "Worn")
    two_batches = np.column_stack([lives(20, 1000, 10), lives(20, 2000, 10)]).ravel()
    plant.log("Pump", [*failures(two_batches, "Worn"), *failures(lives(1, 720, 40), start=50)])
    assert [plant.life("Pump", mode)["doubt"] for mode in (worn, "")] == ["rejected_fit", "mixed_modes"]
    assert "no life-data fit of its own" in plant.task(worn, 400)["basis"][0]
