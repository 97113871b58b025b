"""Each log in tests/data/imports sets one trap."""

from datetime import UTC, datetime, timedelta

import pytest
from django.core.management import CommandError

from tests.support import DATA

TRAPS = DATA / "imports"


def content_of(name):
    return (TRAPS / name).read_bytes()


@pytest.mark.parametrize(
    ("name", "failures", "hours", "cost"),
    [
        ("log-asset-register-first.xlsx", 2, 6, None),
        ("log-camelcase-date.csv", 5, 0, 410.5 + 95 + 22.4 + 1800 + 260),
        ("log-cjk-date-format.xlsx", 2, 6, None),
        ("log-date-serials.csv", 8, 2.5 + 12.25 + 4 + 1.5 + 6.75 + 0.5 + 3 + 1.25, None),
        ("log-id-taken-as-downtime.csv", 3, 3, None),
        ("log-iso-durations.csv", 2, 30, None),
        ("log-iso-time-cells.xlsx", 2, 6, None),
        ("log-planned-cost-over-actual.csv", 2, 6, 900),
        ("log-reais-and-preditiva.csv", 2, 7, 1650.5),
        ("log-reason-for-downtime.csv", 2, 6, None),
        ("log-sap-open-notification.csv", 3, 7, None),
        ("log-sap-spanish-location.csv", 3, 9, None),
        ("log-type-list-cut-at-12.csv", 12, 12, None),
        ("log-with-thousands.csv", 3, 41.758, None),
    ],
)
def test_the_command_and_the_import_both_give_the_totals(name, failures, hours, cost, downtime, upload, figures):
    result = downtime(TRAPS / name)
    assert (result["failures"], result["downtime_hours"]) == (failures, pytest.approx(hours, abs=0.001))

    totals = upload(content_of(name))["totals"]
    assert (totals["failures"], totals["downtime_hours"]) == (failures, pytest.approx(hours, abs=0.01))
    assert totals.get("cost") == pytest.approx(cost)
    stored = figures()
    assert (stored["failures"], stored["downtime_hours"]) == (failures, pytest.approx(hours, abs=0.01))


def test_a_spanish_functional_location_is_the_element(downtime):
    assert len(downtime(TRAPS / "log-sap-spanish-location.csv")["pareto"]) > 1


def test_an_orders_basic_dates_are_no_stop(downtime):
    with pytest.raises(CommandError, match="--work-type ZSV=planned"):
        downtime(TRAPS / "log-basic-dates-as-downtime.csv")
    result = downtime(TRAPS / "log-basic-dates-as-downtime.csv", "--work-type=ZSV=failure", "--work-type=ZBR=failure")
    assert (result["failures"], result["downtime_hours"]) == (2, 0)


def test_a_cost_is_never_a_lifetime(lifefit):
    with pytest.raises(CommandError, match="dated"):
        lifefit(TRAPS / "log-camelcase-date.csv")


def test_every_type_that_counts_as_a_failure_is_named(downtime):
    warnings = " ".join(downtime(TRAPS / "log-type-list-cut-at-12.csv")["warnings"])
    for line in content_of("log-type-list-cut-at-12.csv").decode().splitlines()[1:]:
        assert f"“{line.rpartition(';')[2]}” (1)" in warnings


def test_a_description_is_no_id(upload, figures):
    upload(content_of("log-description-as-id-march.csv"))
    april = upload(content_of("log-description-as-id-april.csv"))
    assert (april["added"], april["updated"]) == (1, 0)
    assert (figures()["failures"], figures()["downtime_hours"]) == (3, 7)


def test_date_serials_are_read_and_said_to_be(upload, stored):
    assert any("serial" in warning for warning in upload(content_of("log-date-serials.csv"))["warnings"])
    # Day 45292 is 1 January 2024.
    assert stored("start")[0] == datetime(2024, 1, 5, 8, 30, tzinfo=UTC)


def test_offsets_and_changes_of_the_clock(settings, downtime, upload, stored):
    settings.TIME_ZONE = "Europe/Paris"
    expected = {"A": 2, "B": 4, "C": pytest.approx(20 / 60, abs=0.001), "D": 1, "E": 1, "F": 3}
    assert {item["name"]: item["hours"] for item in downtime(TRAPS / "log-offsets.csv")["pareto"]} == expected

    upload(content_of("log-offsets.csv"))
    stops = {name: (start, end) for name, start, end in stored("element__name", "start", "end")}
    assert {name: (end - start) / timedelta(hours=1) for name, (start, end) in stops.items()} == expected
    assert stops["D"][0] - stops["E"][0] == timedelta(hours=2)


def test_one_number_with_both_marks_settles_its_column(lifefit):
    assert lifefit(TRAPS / "times-with-thousands.csv")["parameters"]["beta"] == pytest.approx(7.88, abs=0.005)


def test_a_bad_first_time_is_refused_by_its_row(lifefit):
    with pytest.raises(CommandError, match="Row 2"):
        lifefit(TRAPS / "times-bad-first-row.csv")


def test_very_large_times_fit_as_small_ones_do(lifefit):
    small = lifefit(b"Time\n1500\n2700\n4100\n5200\n")["parameters"]
    large = lifefit(TRAPS / "times-very-large.csv")["parameters"]
    assert (large["beta"], large["eta"]) == pytest.approx((small["beta"], small["eta"] * 1e6))
