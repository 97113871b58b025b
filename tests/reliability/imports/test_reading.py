import pytest
from django.core.management import CommandError

from tests.support import LOGS


@pytest.mark.parametrize(
    ("name", "expected", "warnings"),
    [
        (
            "pannes-fr.csv",
            (6, 17.25, "Portique 10 t", 5, 4),
            ["Row 10: It was reported on 2024-12-30 but starts on 2024-01-30"],
        ),
        (
            "stoppage-segments.xlsx",
            (3, 31.25, "Press 1", 30.5, 2),
            ["Rows 2, 3 touch", "Rows 5, 6 touch", "Row 4: It is planned", "Row 8: It ends before"],
        ),
    ],
)
def test_real_layouts_in_the_command_and_the_api(name, expected, warnings, downtime, upload, figures):
    read, imported = downtime(LOGS / name), upload((LOGS / name).read_bytes())
    for answer in (read, figures()):
        top = answer["pareto"][0]
        assert (
            answer["failures"],
            answer["downtime_hours"],
            top["name"],
            top["hours"],
            len(answer["pareto"]),
        ) == expected
    assert all(text in " ".join(said["warnings"]) for text in warnings for said in (read, imported))
    assert upload((LOGS / name).read_bytes())["added"] == 0


def test_the_order_of_dates_is_never_guessed(downtime):
    with pytest.raises(CommandError, match="--date-order"):
        downtime(LOGS / "ambiguous-dates.csv")
    answer = downtime(LOGS / "ambiguous-dates.csv", "--date-order", "mdy")
    assert (answer["failures"], answer["downtime_hours"]) == (3, 2.75)


@pytest.mark.parametrize(
    ("content", "failures", "hours"),
    [
        ("Machine,Date,Downtime (h)\nA,2024-03-01,2\nA,2024-03-01,3\n", 2, 5),
        ("Machine,Date,Start time,End time\nA,2024-03-01,11:30 PM,1:00 AM\n", 1, 1.5),
        ("Machine,Start,End,Duration\nA,2024-03-01T08:00:00,2024-03-01T09:30:00,90\n", 1, 1.5),
        ("Machine,Start,Duration (min),Type\nA,2024-03-01 08:00,30,Unplanned\nA,2024-03-02 08:00,30,Planned\n", 1, 0.5),
    ],
    ids=["one date is no overlap", "past midnight", "minutes by evidence", "unplanned is not planned"],
)
def test_other_layouts(content, failures, hours, downtime):
    answer = downtime(content.encode())
    assert (answer["failures"], answer["downtime_hours"]) == (failures, hours)


@pytest.mark.parametrize(
    ("content", "hours"),
    [
        ("Asset,Start,Downtime (h),Unplanned\nA,2024-01-02 08:00,1,Yes\nA,2024-01-03 08:00,10,No\n", 1),
        ("Asset,Start,Downtime (h),Breakdown\nA,2024-01-02 08:00,1,X\nA,2024-01-03 08:00,10,\n", 1),
        ("Element,Hours,Failures\nA,3,2\nB,4,1\n", 7),
        ("Date,Machine,Hours\n2024-01-02,A,3\n2024-01-03,A,4\n", 7),
        ("Asset,Start,Duration (mm:ss)\nA,2024-01-02 08:00,45:00\n", 0.75),
        ("Date,Equipment,From,To\n2024-03-05,A,0800,0930\n2024-03-09,A,8.30,9.15\n", 2.25),
        ("WONUM,ASSETNUM,WORKTYPE,ACTSTART,ACTFINISH\n1,A,CM,2024-01-02 08:00,2024-01-02 10:00\n", 2),
    ],
)
def test_the_habits_of_other_programs(content, hours, downtime):
    assert downtime(content.encode())["downtime_hours"] == hours


def test_what_was_assumed_is_said(downtime):
    answer = downtime(b"Asset,Start,Downtime (h),Extra minutes,Order type\nA,2024-01-02 08:00,1,45,PM02\n")
    assert answer["warnings"] == [
        "The values of “Order type”, read as “Failure”: “PM02” (1).",
        "These columns were not used: “Extra minutes”.",
    ]
