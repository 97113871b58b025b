"""Made-up plants go through the importer, and what the API says of them is held against what really happened."""

from dataclasses import replace
from datetime import date
from itertools import count
from random import Random

import numpy as np
import pytest
from scipy.optimize import brentq

from benchmarks.simulator import (
    WEEKDAYS,
    ZONE,
    Calendar,
    Element,
    Inspection,
    Mode,
    Replacement,
    log_file,
    simulate,
    worksheet_file,
)
from fmeca.core import background
from tests.support import import_file

DAY_AND_NIGHT = Calendar(date(2023, 1, 1), date(2024, 12, 31))
DAY_SHIFTS = replace(
    DAY_AND_NIGHT,
    shifts={weekday: [("06:00", "12:00"), ("12:45", "21:30")] for weekday in WEEKDAYS[:5]},
    closed_dates=[(date(2023, 7, 31), date(2023, 8, 20)), (date(2024, 12, 23), date(2025, 1, 2))],
)
#: The clocks change during Saturday's shift, Sunday's runs into the next week, and each closure cuts two in half.
NIGHT_SHIFTS = Calendar(
    date(2023, 2, 15),
    date(2024, 11, 12),
    shifts={weekday: [("21:00", "05:30")] for weekday in WEEKDAYS if weekday != "wed"},
    closed_dates=[(date(2023, 5, 1), date(2023, 5, 1)), (date(2024, 7, 27), date(2024, 8, 18))],
)
every_calendar = pytest.mark.parametrize(
    "calendar", [DAY_AND_NIGHT, DAY_SHIFTS, NIGHT_SHIFTS], ids=["day and night", "day shifts", "night shifts"]
)

WEAR = Mode("Worn", beta=3, eta=150)
TRIP = Mode("Tripped", beta=1, eta=60)
BELT = Element("Belt", [WEAR], replacement=Replacement(110, logged_as="Preventive"))


def weibull_fit(history, mode):
    """β and η of the true lives, where the derivative of the censored log-likelihood is zero."""
    lives = [life for life in history.lives if life.mode == mode.name]
    hours = np.array([life.hours for life in lives])
    failed = np.array([life.failed for life in lives])

    def score(beta):
        return 1 / beta + np.log(hours[failed]).mean() - np.average(np.log(hours), weights=hours**beta)

    beta = brentq(score, 0.05, 40)
    return {"beta": beta, "eta": ((hours**beta).sum() / failed.sum()) ** (1 / beta)}


def histories_of(elements, calendar, seed=1):
    """About one history in ten shows a trend or a poor fit by chance, and then rightly gets other advice.

    A test whose first seed gives such a history takes a later one.
    """
    return [simulate(element, calendar, Random(f"{seed} {element.name}")) for element in elements]


class Plant:
    """A system that is told what an engineer would know, and then given the log."""

    def __init__(self, engineer, system, upload, histories):
        self.engineer = engineer
        self.system = system
        self.histories = {history.element.name: history for history in histories}
        elements = [history.element for history in histories]
        import_file(engineer, system, worksheet_file(elements))
        self.element_ids = dict(system.elements.values_list("name", "pk"))
        for element in elements:
            if element.new_on:
                self.describe(element, in_service_since=element.new_on)
            if not element.logs_positions:
                self.describe(element, quantity=element.quantity)
        engineer.edit(f"systems/{system.pk}/observation/", **histories[0].calendar.observation())
        upload(log_file(histories, Random(1)))

    def path(self, element):
        return f"elements/{self.element_ids[element.name]}/"

    def describe(self, element, **values):
        self.engineer.edit(self.path(element), **values)

    def assume(self, element, **settings):
        self.engineer.edit(f"{self.path(element)}life/settings/", **settings)

    def life(self, element, mode):
        row = self.system.failure_modes.get(element__name=element.name, failure_mode=mode.name)
        return self.engineer.get(f"{self.path(element)}life/?mode={row.pk}")

    def figures(self, element):
        background.wait_until_idle()
        return self.engineer.get(f"{self.path(element)}life/")["figures"]

    def downtime(self, subset=None):
        background.wait_until_idle()
        query = f"?subset={self.system.subsets.get(name=subset).pk}" if subset else ""
        return self.engineer.get(f"systems/{self.system.pk}/downtime/{query}")

    def check_life(self, element, mode, advice):
        """The log holds the true lives to the minute, so the fits must agree far more closely than within 10%."""
        life = self.life(element, mode)
        assert life["advice"] == advice
        fitted = {name: life["parameters"][name] for name in ("beta", "eta")}
        assert fitted == pytest.approx(weibull_fit(self.histories[element.name], mode), rel=1e-3)


@pytest.fixture
def plant_of(facilitator, system, upload, settings):
    settings.TIME_ZONE = ZONE.key
    return lambda histories: Plant(facilitator, system, upload, histories)


def test_the_simulated_lives_follow_their_laws():
    wear, trip = replace(WEAR, eta=20), replace(TRIP, eta=15)
    element = Element("Pump", [wear, trip], quantity=3, replacement=Replacement(22), inspection=Inspection(50))
    [history] = histories_of([element], DAY_SHIFTS)

    assert weibull_fit(history, wear) == pytest.approx({"beta": 3, "eta": 20}, rel=0.08)
    assert weibull_fit(history, trip) == pytest.approx({"beta": 1, "eta": 15}, rel=0.08)


@pytest.mark.parametrize(("saturday", "hours"), [(date(2024, 3, 30), 7.5), (date(2024, 10, 26), 9.5)])
def test_a_simulated_night_shift_follows_the_change_of_the_clocks(saturday, hours):
    weekend = Calendar(saturday, saturday.replace(day=saturday.day + 1), shifts={"sat": [("21:00", "05:30")]})
    assert weekend.scheduled_hours == hours


@every_calendar
def test_a_mode_ages_only_while_its_unit_runs(plant_of, calendar):
    pump = Element("Pump", [WEAR, TRIP], inspection=Inspection(200), stop_hours=12, duplicate_share=0.3)
    plant = plant_of(histories_of([pump], calendar, seed=2))

    plant.check_life(pump, WEAR, "replace")
    plant.check_life(pump, TRIP, "do_not_replace")


def test_early_failures_are_no_reason_to_replace(plant_of):
    burnt = Mode("Burnt", beta=0.7, eta=250)
    card = Element("Card", [burnt])
    plant_of(histories_of([card], DAY_AND_NIGHT, seed=3)).check_life(card, burnt, "do_not_replace")


def test_a_repair_that_replaces_the_element_suspends_its_other_modes(plant_of):
    trip = replace(TRIP, eta=150)
    motor = Element("Motor", [WEAR, trip], repair_renews_element=True)
    plant = plant_of(histories_of([motor], DAY_AND_NIGHT))
    plant.assume(motor, repair_renews_element=True)

    plant.check_life(motor, WEAR, "replace")
    plant.check_life(motor, trip, "do_not_replace")


def test_a_planned_replacement_renews_the_mode_that_it_names_or_else_all(plant_of):
    crack = Mode("Cracked", beta=2.5, eta=140)
    named = Element("Mixer", [WEAR, crack], replacement=Replacement(120, mode=WEAR.name))
    unnamed = Element("Crusher", [WEAR, crack], replacement=Replacement(120))
    plant = plant_of(histories_of([named, unnamed], DAY_SHIFTS))

    for element in (named, unnamed):
        plant.check_life(element, WEAR, "replace")
        plant.check_life(element, crack, "replace")


def test_the_element_says_whether_bare_preventive_work_renews(plant_of):
    greased = Element("Bearing", [WEAR], inspection=Inspection(70, logged_as="Preventive"))
    plant = plant_of(histories_of([BELT, greased], DAY_AND_NIGHT))
    plant.assume(BELT, planned_work_renews=True)
    plant.assume(greased, planned_work_renews=False)

    plant.check_life(BELT, WEAR, "replace")
    plant.check_life(greased, WEAR, "replace")


def test_a_working_replacement_is_not_condemned_before_anyone_says_that_it_renews(plant_of):
    belt = replace(BELT, replacement=Replacement(80, logged_as="Preventive"))
    plant = plant_of(histories_of([belt], DAY_AND_NIGHT))
    assert plant.life(belt, WEAR)["advice"] == "unknown"


def test_several_units_give_advice_only_with_their_positions(plant_of):
    wear = replace(WEAR, eta=700)
    rollers = Element("Roller", [wear], quantity=6, stop_hours=20, duplicate_share=0.2)
    idlers = Element("Idler", [wear], quantity=6, logs_positions=False)
    plant = plant_of(histories_of([rollers, idlers], DAY_SHIFTS))

    plant.check_life(rollers, wear, "replace")
    assert plant.life(idlers, wear)["advice"] == "unknown"


def test_units_that_are_new_within_the_period_count_their_first_lives(plant_of):
    wear = replace(WEAR, eta=1500)
    valve = Element("Valve", [wear], new_on=date(2023, 6, 10))
    plant_of(histories_of([valve], DAY_AND_NIGHT, seed=2)).check_life(valve, wear, "replace")


def test_new_units_that_wear_out_together_are_not_a_deteriorating_machine(plant_of):
    wear = replace(WEAR, eta=DAY_AND_NIGHT.scheduled_hours)
    fans = Element("Fan", [wear], quantity=20, new_on=DAY_AND_NIGHT.first_day)
    plant = plant_of(histories_of([fans], DAY_AND_NIGHT))
    # Some have never failed, so the log does not name them all.
    plant.describe(fans, quantity=20)

    plant.check_life(fans, wear, "replace")


@pytest.mark.parametrize(("shape", "advice"), [(2.5, "deteriorating"), (0.5, "improving")])
def test_a_trend_comes_before_any_shape(plant_of, shape, advice):
    scale = DAY_SHIFTS.scheduled_hours / 45 ** (1 / shape)
    noise = Mode("Noisy", shape, scale, repair_renews=False)
    gearbox = Element("Gearbox", [noise], new_on=DAY_SHIFTS.first_day)
    plant = plant_of(histories_of([gearbox], DAY_SHIFTS))

    assert plant.life(gearbox, noise)["advice"] == advice


def straddles_both_edges(history):
    """Whether a stop is under way as the period begins, and another as it ends."""
    return history.stops[0].start < 0 and history.stops[-1].end > history.calendar.end


def busy_plant(calendar):
    wear, trip = replace(WEAR, eta=900), replace(TRIP, eta=700)
    elements = [
        Element("Pump", [wear, trip], subset="Feed", stop_hours=30, duplicate_share=0.5),
        Element("Belt", [wear], subset="Feed", replacement=Replacement(700), inspection=Inspection(400)),
        Element("Roller", [wear], subset="Table", quantity=4, stop_hours=60, duplicate_share=0.3),
        Element("Idler", [trip], subset="Table", quantity=3, logs_positions=False, stop_hours=60),
    ]
    kiln = Element("Kiln", [wear], subset="Firing", stop_hours=500)
    kilns = (simulate(kiln, calendar, Random(seed)) for seed in count())
    return [*histories_of(elements, calendar), next(filter(straddles_both_edges, kilns))]


def minutes_down(histories, **options):
    """Whether anything was down, for each minute."""
    return np.concatenate([history.down(**options) for history in histories]).any(axis=0)


@every_calendar
def test_availability_and_downtime_equal_a_count_of_the_minutes(plant_of, calendar):
    histories = busy_plant(calendar)
    plant = plant_of(histories)
    scheduled_minutes = calendar.scheduled.sum()

    for subset in (None, "Feed", "Table", "Firing"):
        members = [history for history in histories if subset in (None, history.element.subset)]
        answer = plant.downtime(subset)
        availability = 1 - minutes_down(members).sum() / scheduled_minutes
        assert answer["figures"]["operational_availability"] == pytest.approx(availability, abs=1e-8), subset

        broken = minutes_down(members, failures_only=True)
        hours = {month: (broken & minutes).sum() / 60 for month, minutes in calendar.months()}
        assert {month["month"]: month["hours"] for month in answer["months"]} == pytest.approx(hours, abs=1e-4), subset

    for history in histories:
        element = history.element
        figures = plant.figures(element)
        availability = 1 - history.down().sum() / (element.quantity * scheduled_minutes)
        assert figures["operational_availability"] == pytest.approx(availability, abs=1e-8), element.name
        assert figures["failures"] == sum(history.failures(mode.name) for mode in element.modes), element.name
