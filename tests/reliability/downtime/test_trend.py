"""A system's trend is tested on the time that it ran. Three years have 26,304 hours."""

from datetime import timedelta

import pytest


def steady(first, last):
    return [
        ("Pump", hours + 60 * (number % 3), 2, "Corrective") for number, hours in enumerate(range(first, last, 400))
    ]


@pytest.fixture
def trends(plant, figures):
    def of(rows):
        plant.observe()
        lines = [
            f"{element},{plant.start + timedelta(hours=start):%Y-%m-%d %H:%M},{hours},{kind}"
            for element, start, hours, kind in rows
        ]
        plant.upload("\n".join(["Element,Start,Downtime (h),Type", *lines]))
        return [text.partition(":")[0] for text in figures()["warnings"] if text.startswith("Failures are coming")]

    return of


@pytest.mark.parametrize(
    "rows",
    [
        [("Pump", 0, 8000, "Preventive"), *steady(8300, 26_100)],
        [*steady(300, 18_000), ("Pump", 18_300, 8000, "Preventive")],
        [*steady(300, 18_000), ("Pump", 18_300, 9000, "Corrective")],
        [("Fan", 0, 12_000, "Preventive"), *steady(300, 26_100)],
    ],
    ids=["planned at the start", "planned at the end", "failed at the end", "another element stopped"],
)
def test_a_long_stop_makes_no_trend(trends, rows):
    assert trends(rows) == []


def test_a_long_stop_hides_no_trend(trends):
    """A Crow-AMSAA shape of 2 over 18,000 hours. With the stop, the failures' mean time is near the middle."""
    failures = [("Pump", round(18_000 * (number / 41) ** 0.5), 2, "Corrective") for number in range(1, 41)]
    assert trends([*failures, ("Pump", 18_000, 8304, "Preventive")]) == ["Failures are coming faster"]
