"""Which hours count. The logs are made up, and each expected value is worked out by hand in its test."""

import io
from datetime import timedelta

import openpyxl
import pytest
from django.utils import timezone

from fmeca.core import background
from reliability.domain.downtime import tasks
from reliability.domain.downtime.analysis import analyse_log
from reliability.models import Event, Log
from tests.support import DATA, day

LIVES = DATA / "lives"
TWO_SHIFTS = {name: [["06:00", "22:00"]] for name in ("mon", "tue", "wed", "thu", "fri")}


@pytest.fixture
def load(upload):
    return lambda name: upload((LIVES / f"{name}.csv").read_bytes())


def assert_has(figures, **expected):
    assert {name: figures[name] for name in expected} == pytest.approx(expected)


def test_a_stop_from_before_the_period_adds_hours_and_no_failure(load, observe, figures, page):
    load("straddle-start")
    observe("2025-01-01", "2025-01-31")
    answer = figures()
    up = 744 - 20 * 24 - 2
    assert_has(answer["system"], failures=1, hours=482, mtbf=up, operational_availability=up / 744)
    assert round(answer["system"]["inherent_availability"], 3) == 0.352
    assert answer["outside_period"] == 0
    assert "began before the period add 480 h" in page()

    observe("2025-01-01", "2025-01-24")
    assert_has(figures()["system"], failures=0, mtbf=None, operational_availability=4 / 24)
    assert "16.67%" in page()
    observe("2025-01-01", "2025-01-20")
    assert_has(figures()["system"], operational_availability=0, inherent_availability=0)
    assert "0.00%" in page()


def test_a_stop_is_clipped_to_the_period_and_to_each_month(load, observe, figures):
    load("straddle-end")
    observe("2025-01-01", "2025-01-31")
    assert_has(figures()["system"], failures=1, hours=24, operational_availability=720 / 744)

    observe("2025-01-01", "2025-03-31")
    january, february, march = figures()["months"]
    assert_has(january, failures=1, hours=24, mtbf=720, operational_availability=720 / 744)
    assert_has(february, failures=0, hours=576, mtbf=None, operational_availability=96 / 672)
    assert_has(march, failures=0, hours=0, operational_availability=1)


def test_a_stop_of_unknown_length_and_the_same_one_still_open(load, observe, figures, facilitator, system, page):
    """January to June has 4,344 hours, of which 712 follow 08:00 on 1 June."""
    observe("2025-01-01", "2025-06-30")
    load("open-stop")
    last = facilitator.get(f"systems/{system.pk}/events/")["results"][0]
    answer = figures()
    assert_has(answer["system"], failures=2, unknown_length=1, hours=4, mttr=4, mdt=4, mtbf=4340 / 2)
    assert answer["unknown_length_stops"] == [
        {"id": last["id"], "element": last["element"], "start": "2025-06-01 08:00"}
    ]
    assert "left out of downtime and MTTR: Pump (1 Jun 2025)" in page()

    facilitator.edit(f"events/{last['id']}/", end=None)
    answer = figures()
    assert_has(answer["system"], failures=2, unknown_length=0, hours=716)
    assert round(answer["system"]["operational_availability"], 3) == 0.835
    assert [stop["id"] for stop in answer["open_stops"]] == [last["id"]]
    assert "1 stop is still open" in page()


def test_failures_of_unknown_length_alone_give_no_availability(log_stop, observe, figures):
    log_stop("2025-06-01T08:00Z", length_known=False)
    assert_has(figures()["system"], failures=1, mtbf=None)
    observe("2025-06-01", "2025-06-30")
    assert_has(figures()["system"], failures=1, mtbf=720, mttr=None, mdt=None, operational_availability=None)


def test_with_shifts_only_scheduled_hours_count(load, observe, figures, page):
    """Friday 21:00 to Monday 07:00 is 58 hours, of which 2 are scheduled."""
    load("weekend-80h")
    observe("2025-06-02", "2025-06-29", shifts=TWO_SHIFTS)
    answer = figures()["system"]
    assert_has(answer, hours=4, elapsed_hours=60, scheduled_hours=320, observed_hours=672, mtbf=158, mut=158, mttr=2)
    assert_has(answer, operational_availability=0.9875, inherent_availability=0.9875)
    assert "(60 h elapsed)" in page()
    assert "320 h of the 672 h" in page()

    observe("2025-06-02", "2025-06-29", closed_dates=[["2025-06-16", "2025-06-22"]])
    assert_has(figures()["system"], hours=2, scheduled_hours=240)


def test_with_hours_per_week_alone_stops_are_taken_as_they_stand(load, observe, figures, page):
    load("weekend-80h")
    observe("2025-06-02", "2025-06-29", hours_per_week=80)
    up = (672 - 60) * 80 / 168
    assert_has(figures()["system"], hours=60, operating_hours=up, operational_availability=up / (up + 60))
    assert "taken as they stand" in page()


@pytest.mark.parametrize(("saturday", "sunday", "night"), [("03-29", "03-30", 7), ("10-25", "10-26", 9)])
def test_a_night_shift_across_a_change_of_clocks(saturday, sunday, night, settings, upload, observe, figures):
    settings.TIME_ZONE = "Europe/Paris"
    upload(f"Element,Start,End\nKiln,2025-{saturday} 23:00,2025-{sunday} 09:00\n")
    observe(f"2025-{saturday}", f"2025-{sunday}", shifts={"sat": [["22:00", "06:00"]]})
    assert_has(figures()["system"], scheduled_hours=night, hours=night - 1, elapsed_hours=night + 2)


def test_stops_with_only_a_date_keep_their_hours_and_add_up(upload, observe, figures):
    """2 June 2025 is a Monday. The last stop is the log's last, and is on a Saturday."""
    rows = ["Press,2025-06-02,4", "Press,2025-06-02,3", "Saw,2025-06-02,5", "Saw,2025-06-03,20", "Saw,2025-06-07,4"]
    upload("Element,Date,Downtime (h)\n" + "\n".join(rows))
    for calendar in ({}, {"shifts": TWO_SHIFTS}, {"first": "2025-06-02", "last": "2025-06-15"}):
        observe(**calendar)
        answer = figures()
        assert_has(answer["system"], failures=5, hours=36, elapsed_hours=36)
        assert [(item["name"], item["hours"]) for item in answer["pareto"]] == [("Saw", 29), ("Press", 7)]
    assert_has(answer["system"], operational_availability=(160 - 36) / 160)


def test_a_stop_from_one_date_to_another_is_not_stretched(upload, observe, figures):
    upload("Element,Date,Downtime (h)\nPress,2025-06-02,168\nSaw,2025-06-03,48\n")
    observe("2025-06-02", "2025-06-15", shifts=TWO_SHIFTS)
    assert_has(figures()["system"], failures=2, hours=80, elapsed_hours=168, operational_availability=0.5)


def test_overlapping_work_orders_are_one_stoppage(load, observe, figures):
    load("overlap-repair")
    observe("2025-01-10", "2025-01-14")
    answer = figures()
    for found in (answer["system"], answer["pareto"][0]):
        assert_has(found, failures=1, mttr=10, inherent_availability=110 / 120, operational_availability=110 / 120)


def test_each_mode_of_a_stoppage_keeps_its_failure_and_its_hours(load, figures, facilitator, system):
    for name in ("Trip", "Shaft broken"):
        body = {"subset": "Line", "element": "Mill", "failure_mode": name}
        facilitator.post(f"systems/{system.pk}/failure-modes/", body, 201)
    load("overlap-modes")
    shaft, trip = figures("level=mode")["pareto"]
    assert (shaft["failures"], trip["failures"], figures()["failures"]) == (1, 1, 1)
    assert (shaft["hours"], trip["hours"]) == pytest.approx((96 - 1 / 6, 1 / 6), abs=1e-6)


def test_the_modes_that_only_the_log_names_are_ranked_as_far_as_there_is_room(load, figures, monkeypatch, stored_log):
    load("overlap-modes")
    assert [item["name"] for item in figures("level=mode")["pareto"]] == ["Mill: Shaft broken", "Mill: Trip"]
    monkeypatch.setattr("reliability.domain.downtime.analysis._MAX_LOGGED_MODES", 1)
    [mill] = analyse_log(stored_log()).elements.values()
    assert (list(mill.logged_modes), mill.unexplained) == (["Shaft broken"], 1)


def test_shared_time_is_split_equally(log_stop, figures, mode, system):
    """Seizure has 0 to 2 alone and half of 2 to 6. Hours 10 to 12 name no mode."""
    log_stop("2025-01-10T00:00Z", end="2025-01-10T06:00Z", failure_mode=mode.pk)
    leak = log_stop("2025-01-10T02:00Z", end="2025-01-10T10:00Z")
    log_stop("2025-01-10T01:00Z", end="2025-01-10T12:00Z")
    Event.objects.filter(pk=leak["id"]).update(logged_mode="Leak")
    Log.objects.update(analysed_revision=0)
    tasks.analyse(system.pk)
    found = [(item["name"], item["failures"], item["hours"]) for item in figures("level=mode")["pareto"]]
    assert found == [("Bearing: Leak", 1, 6), ("Bearing: F1 Seizure", 1, 4), ("Bearing: no failure mode named", 0, 2)]


def test_planned_work_counts_against_operational_availability(load, observe, figures, facilitator, system):
    load("planned-availability")
    observe("2025-01-01", "2025-12-31")
    up = 8760 - 720 - 10
    expected = {"failures": 1, "hours": 10, "planned_hours": 720, "mtbf": up, "operational_availability": up / 8760}
    assert_has(figures()["system"], **expected, inherent_availability=up / (up + 10))
    assert "720 h" in facilitator.reads(f"/systems/{system.pk}/report/")
    content = facilitator.api.get(f"/api/v1/systems/{system.pk}/export/").getvalue()
    headings, row = openpyxl.load_workbook(io.BytesIO(content))["Downtime"].iter_rows(min_row=4, values_only=True)
    assert dict(zip(headings, row, strict=True)).items() >= {"Planned downtime (h)": 720, "MDT (h)": 10}.items()


def test_planned_work_alone_and_during_a_failure(log_stop, observe, figures, page):
    observe("2025-01-01", "2025-01-10")
    log_stop("2025-01-02T00:00Z", end="2025-01-03T00:00Z", planned=True)
    assert_has(figures()["system"], failures=0, planned_hours=24, operational_availability=0.9)
    assert "90.00%" in page()
    log_stop("2025-01-02T12:00Z", end="2025-01-04T00:00Z")
    assert_has(figures()["system"], hours=36, planned_hours=12, operational_availability=0.8)


def test_planned_work_in_the_future_does_not_stretch_the_period(log_stop, observe, figures):
    log_stop("2025-01-02T00:00Z", end="2025-01-03T00:00Z")
    log_stop(f"{day(30)}T00:00Z", end=f"{day(31)}T00:00Z", planned=True)
    assert figures()["period"][1].startswith("2025-01-03")
    observe("2025-01-01", day(60))
    assert figures()["period"][1][:10] <= day(0)
    assert figures()["system"]["planned_hours"] == 0


def test_several_units_sum_their_operating_time(log_stop, observe, figures, facilitator, mode):
    """Two of three units are down for 10 hours each, 5 of them together."""
    observe("2025-01-01", "2025-01-10")
    facilitator.edit(f"elements/{mode.element_id}/", quantity=3)
    log_stop("2025-01-02T00:00Z", end="2025-01-02T10:00Z", unit="A")
    log_stop("2025-01-02T05:00Z", end="2025-01-02T15:00Z", unit="B")
    answer = figures(f"element={mode.element_id}")
    assert_has(answer["figures"], units=3, failures=2, hours=20, mtbf=700 / 2, operational_availability=700 / 720)
    assert_has(answer["months"][0], mtbf=350)
    assert_has(answer["system"], units=1, failures=1, hours=15, mtbf=225)
    assert "MTBF of one unit of the 3" in facilitator.reads(f"/elements/{mode.element_id}/life/")


def test_an_element_is_observed_from_its_date_in_service(log_stop, observe, figures, facilitator, mode):
    observe("2025-01-01", "2025-01-10")
    facilitator.edit(f"elements/{mode.element_id}/", in_service_since="2025-01-06")
    log_stop("2025-01-08T00:00Z", end="2025-01-08T10:00Z")
    assert (figures()["pareto"][0]["mtbf"], figures()["system"]["mtbf"]) == (110, 230)
    log_stop("2025-01-02T00:00Z", end="2025-01-02T10:00Z")
    assert figures()["pareto"][0]["operating_hours"] == 220


def test_the_filter_drives_every_figure(upload, observe, figures, page, system):
    rows = [
        "Drive,Motor,2025-01-02 00:00,10",
        "Drive,Belt,2025-01-02 05:00,10",
        "Pump,Seal,2025-01-05 00:00,30",
        "Pump,Seal,2025-02-05 00:00,1",
        "Frame,Bolt,2025-02-06 00:00,1",
    ]
    upload("Subset,Element,Start,Downtime (h)\n" + "\n".join(rows))
    observe("2025-01-01", "2025-01-10")
    drive, frame = (f"subset={system.subsets.get(name=name).pk}" for name in ("Drive", "Frame"))
    answer = figures(drive)
    assert_has(answer["system"], failures=2, hours=45)
    assert_has(answer["figures"], failures=1, hours=15, mtbf=225, operational_availability=225 / 240)
    assert (answer["months"][0]["hours"], len(answer["timeline"]), answer["outside_period"]) == (15, 2, 0)
    assert "93.75%" in page(drive)
    assert ("left out: 2" in page(), "left out" in page(drive)) == (True, False)
    assert "No downtime is logged in this subset" in page(frame)


def test_the_sweep_redoes_figures_that_time_has_overtaken(log_stop, observe, figures, system, stored_log):
    now = timezone.now()
    log_stop((now - timedelta(hours=5)).isoformat(), end=None)
    earlier = now - timedelta(hours=2)
    Log.objects.update(analysis=analyse_log(stored_log(), earlier).to_json(), analysed_as_of=earlier)
    state = stored_log().state
    assert figures()["downtime_hours"] == pytest.approx(3)
    tasks.sweep()
    background.wait_until_idle()
    assert figures()["downtime_hours"] == pytest.approx(5, abs=0.02)
    assert stored_log().state != state

    observe("2025-01-01", "2025-01-10")
    assert stored_log().analysed_as_of is None
