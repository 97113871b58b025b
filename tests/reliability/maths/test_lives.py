"""Each expected life is counted by hand. The period runs from hour 0 to hour 1000."""

import pytest

from reliability.maths.lives import Observation, Rules, history_of
from reliability.maths.schedule import Schedule
from reliability.maths.stoppages import Stop

SEAL, TRIP = 1, 2
SPAN = (0, 1000)


def failure(start, mode=None, hours=10, **values):
    return Stop(start, start + hours, mode_id=mode, **values)


def work(start, mode=None, **values):
    return failure(start, mode, planned=True, **values)


def history(stops, rules=None, spans=(SPAN,), **observed):
    return history_of(stops, Observation(SPAN, Schedule.of(spans), **observed), rules or Rules())


def fitted(*args, **kwargs):
    return [(life.hours, life.ending) for life in history(*args, **kwargs).lives if life.is_fitted]


def test_the_time_before_the_first_failure_counts_but_is_not_fitted():
    stops = [failure(100), failure(400)]
    assert fitted(stops) == [(290, "failure"), (590, "running")]
    found = history(stops)
    assert (found.unit_hours, found.failure_hours.tolist()) == (980, [100, 390])


@pytest.mark.parametrize(("in_service", "first"), [(0, [(100, "failure")]), (30, [(70, "failure")]), (-5, [])])
def test_a_date_in_service_within_the_period_starts_a_life(in_service, first):
    assert fitted([failure(100)], in_service=in_service) == [*first, (890, "running")]


def test_a_new_unit_put_in_after_some_failures_is_a_renewal():
    assert fitted([failure(100), failure(700)], in_service=500) == [
        (390, "renewal"),
        (200, "failure"),
        (290, "running"),
    ]


def test_a_repair_that_ends_within_the_period_starts_a_life():
    stops = [failure(-20, hours=50), failure(200)]
    assert fitted(stops) == [(170, "failure"), (790, "running")]
    assert history(stops).failures == 1


def test_other_modes_keep_ageing_unless_a_repair_replaces_the_element():
    stops = [failure(100, SEAL), failure(300, TRIP), failure(600, SEAL)]
    assert fitted(stops, Rules(SEAL)) == [(480, "failure"), (390, "running")]
    replaced = fitted(stops, Rules(SEAL, repair_renews_element=True))
    assert replaced == [(190, "other_repair"), (290, "failure"), (390, "running")]


@pytest.mark.parametrize(
    ("renews", "setting", "is_renewal"),
    [(True, False, True), (False, True, False), (None, True, True), (None, False, False)],
)
def test_planned_work_that_says_nothing_follows_the_setting(renews, setting, is_renewal):
    lives = fitted([failure(100), work(300, renews=renews), failure(600)], Rules(planned_work_renews=setting))
    assert lives[:-1] == ([(190, "renewal"), (290, "failure")] if is_renewal else [(480, "failure")])


def test_planned_work_on_one_mode_leaves_the_others():
    stops = [failure(100, SEAL), failure(200, TRIP), work(300, SEAL, renews=True)]
    assert fitted(stops, Rules(SEAL)) == [(180, "renewal"), (690, "running")]
    assert fitted(stops, Rules(TRIP)) == fitted(stops)[-1:] == [(780, "running")]


def test_a_failure_found_during_an_overhaul_belongs_to_the_old_part():
    stops = [failure(100), work(300, hours=50, renews=True), failure(320)]
    assert fitted(stops) == [(190, "failure"), (650, "running")]


def test_one_stoppage_ends_a_life_of_each_mode_that_it_names():
    stops = [failure(0, SEAL), failure(100, TRIP), failure(105, SEAL, hours=45), failure(106, SEAL)]
    assert fitted(stops, Rules(SEAL)) == [(90, "failure"), (850, "running")]
    assert [history(stops, Rules(mode)).failures for mode in (SEAL, TRIP, None)] == [2, 1, 2]


def test_each_position_has_its_own_clock():
    stops = [failure(100, unit="A"), failure(105, unit="B"), failure(400, unit="A"), work(700, renews=True)]
    lives = [life for life in history(stops, quantity=5).lives if life.is_fitted]
    assert [(life.unit, life.hours, life.ending, life.units) for life in lives] == [
        ("A", 290, "failure", 1),
        ("A", 290, "renewal", 1),
        ("A", 290, "running", 1),
        ("B", 585, "renewal", 1),
        ("B", 290, "running", 1),
        ("", 290, "running", 3),
    ]


def test_failures_with_no_position_are_a_mixed_stream():
    found = history([failure(100), failure(105), failure(400)], quantity=3)
    assert (found.is_mixed, found.failures, found.unit_hours) == (True, 3, 2970)


def test_parts_age_only_during_shifts():
    stops = [failure(50), failure(650)]
    assert fitted(stops, spans=[(0, 100), (600, 700)]) == [(90, "failure"), (40, "running")]
    assert fitted(stops, operating_share=0.5) == [(295, "failure"), (170, "running")]


@pytest.mark.parametrize(
    ("stop", "failure_hours", "operating_hours"),
    [
        (work(0, hours=400, unit="A"), [300, 595], 790),
        (work(0, hours=400), [100, 395], 590),
        (failure(0, SEAL, hours=400), [300, 595], 790),
        (work(900, hours=400, unit="B"), [500, 795], 940),
        (work(500, hours=10, unit="A"), [500, 795], 990),
    ],
)
def test_several_units_share_the_clock_of_the_average_one(stop, failure_hours, operating_hours):
    stops = [stop, failure(500, TRIP, unit="A"), failure(800, TRIP, unit="B")]
    found = history(stops, Rules(TRIP), quantity=2)
    assert (found.failure_hours.tolist(), found.operating_hours) == (failure_hours, operating_hours)


def test_work_with_no_position_stops_one_unit_if_failures_go_on():
    stops = [work(0, hours=400), *(failure(start, hours=0, unit="A") for start in (100, 200, 300))]
    found = history(stops, quantity=2)
    assert (found.failure_hours.tolist(), found.operating_hours) == ([50, 100, 150], 800)
