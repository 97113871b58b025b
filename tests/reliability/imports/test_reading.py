import io
import json
from collections import Counter
from datetime import date, timedelta

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError

from fmeca.domain.examples.studies import load_examples
from fmeca.models import System
from reliability.domain.downtime import tasks
from reliability.domain.imports.values import hours_in
from reliability.models import Log
from tests.support import DATA, ROOT, sod

LOGS = DATA / "logs"


@pytest.fixture
def downtime(command):
    return lambda file, *options: json.loads(command("downtime", file, "--format", "json", *options))


@pytest.fixture
def upload(facilitator, system):
    def send(content, status=200, **fields):
        file = SimpleUploadedFile("log", content.encode() if isinstance(content, str) else content)
        body = {"file": file, **fields}
        return facilitator.call("post", f"systems/{system.pk}/events/import/", body, status, format="multipart")

    return send


@pytest.fixture
def figures(facilitator, system):
    return lambda query="": facilitator.get(f"systems/{system.pk}/downtime/?{query}")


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
    ("text", "hours"),
    [
        ("1,5", 1.5),
        ("1:30", 1.5),
        ("1h30", 1.5),
        ("90 min", 1.5),
        ("1 h 30 min", 1.5),
        ("2 days 03:00:00", 51),
        ("1 day, 3:00:00", 27),
        ("1:75", None),
        ("long", None),
    ],
)
def test_durations(text, hours):
    assert hours_in(text, "hours") == hours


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


def test_the_caster(admin, downtime):
    load_examples()
    system = System.objects.get(example="caster")
    for answer in (
        admin.get(f"systems/{system.pk}/downtime/"),
        downtime(ROOT / "reliability/examples/caster-downtime.csv"),
    ):
        assert (answer["downtime_hours"], answer["failures"]) == (314.5, 232)
        assert Counter(item["class"] for item in answer["pareto"]) == {"A": 17, "B": 11, "C": 11}
        assert answer["pareto"][0]["share"] == pytest.approx(0.1065, abs=5e-5)
    assert len(admin.get(f"systems/{system.pk}/evidence/")["unanalysed"]) == 17
    cylinder, table = (
        f"elements/{system.elements.get(name=name).pk}/life/"
        for name in ("Turret cylinder", "Roller table (life study)")
    )
    found = admin.get(cylinder)["figures"]
    assert (found["mtbf"], found["inherent_availability"]) == pytest.approx((423.995, 0.9965), abs=5e-5)

    admin.edit(f"{table}settings/", beta=0.81, eta=216.72, target_reliability=0.8, positions="mean")
    early, late = (admin.get(f"{table}?at={hours}") for hours in (5.5, 245.54))
    assert (early["at"]["reliability"], early["at"]["maintainability"]) == pytest.approx((0.9503, 0.9699), abs=5e-5)
    assert (late["at"]["reliability"], late["goodness"]["largest_gap"]) == pytest.approx((0.3307, 0.1524), abs=5e-5)
    assert late["at"]["hazard"] == pytest.approx(0.00365, abs=5e-6)
    assert (late["mean_life"], late["age_at_target"]) == pytest.approx((243.40, 34.02), abs=5e-3)
    assert late["figures"]["mttr"] == pytest.approx(1.569, abs=5e-4)
    assert late["figures"]["inherent_availability"] == pytest.approx(0.9931, abs=5e-5)


def test_mtbf_availability_and_suspensions(upload, figures, facilitator, system, mode):
    """Ten days at 84 hours a week, with three stops of four hours: (240 − 12) / 2 operating hours."""
    facilitator.edit(
        f"systems/{system.pk}/observation/", observed_from="2024-03-01", observed_to="2024-03-10", hours_per_week=84
    )
    rows = ["2024-03-02 00:00,4,1,Seizure", "2024-03-04 00:00,4,1,", "2024-03-08 00:00,4,1,F1", "2024-04-01 00:00,9,0,"]
    upload("Element,Start,Downtime (h),Waiting time (h),Failure mode\n" + "".join(f"BEARING,{row}\n" for row in rows))
    answer = figures()
    expected = {
        "failures": 3,
        "mtbf": 38,
        "mttr": 3,
        "mdt": 4,
        "inherent_availability": 38 / 41,
        "operational_availability": 38 / 42,
    }
    assert {key: answer["system"][key] for key in expected} == pytest.approx(expected)
    assert answer["system"]["mtbf_bounds"] == pytest.approx([228 / 15.507, 228 / 1.635], rel=1e-3)  # chi-square tables
    assert (answer["outside_period"], answer["months"][0]["mtbf"]) == (1, 38)
    assert [item["failures"] for item in figures("level=mode")["pareto"]] == [2, 1]
    whole, own = (facilitator.get(f"elements/{mode.element_id}/life/?{query}") for query in ("", f"mode={mode.pk}"))
    # The intervals are 22, 46 and an unfinished 34.
    assert [(life["failures"], life["suspensions"], life["mtbf"]) for life in (whole, own)] == [(2, 1, 51), (1, 2, 102)]


def test_a_repeated_post_is_harmless(expert, facilitator, system, mode, figures):
    path = f"systems/{system.pk}/events/"
    stop = {"element": mode.element_id, "start": "2024-01-01T08:00Z", "end": "2024-01-01T10:00Z", "external_id": "WO-7"}
    assert "end" in expert.post(path, stop | {"end": "2024-01-01T07:00Z"}, 400)
    assert "cost" in expert.post(path, stop | {"cost": -1}, 400)
    event = expert.post(path, stop, 201)
    assert expert.post(path, stop, 200) == event
    facilitator.edit(f"events/{event['id']}/", end="2024-01-01T11:00Z")
    assert figures()["downtime_hours"] == 3
    assert "Changed the stop of" in facilitator.reads(f"/systems/{system.pk}/history/")
    facilitator.delete(f"events/{event['id']}/")
    assert figures()["pareto"] == []


def test_undoing_brings_back_what_a_file_replaced(upload, figures, facilitator, system):
    header = "ID,Element,Start,Downtime (h)\n"
    upload(header + "7,Pump,2024-03-01 08:00,2\n")
    upload("Element,Downtime (h),Failures\nFan,10,4\n")
    jobs = [
        upload(header + "7,Pump,2024-03-01 08:00,5\n8,Belt,2024-03-02 08:00,1\n"),
        upload("Element,Downtime (h),Failures\nFan,20,4\n"),
    ]
    assert figures()["downtime_hours"] == 26
    for job in jobs:
        facilitator.post(f"imports/{job['id']}/undo/")
    assert figures()["downtime_hours"] == 12
    assert not system.elements.filter(name="Belt", archived_at=None).exists()


def test_a_list_of_times_needs_an_element_and_a_unit_of_time(upload, facilitator, system):
    assert "names no element" in upload("TBF (days)\n2\n4\n", 400)["file"][0]
    assert "not in hours" in upload("Cycles\n2\n4\n", 400, element="Pump")["file"][0]
    upload("TBF (days)\n2\n4\n", element="Pump")
    assert facilitator.get(f"elements/{system.elements.get().pk}/life/")["mtbf"] == 72


@pytest.mark.parametrize(
    ("named", "rated", "contradicted"), [("F1", 2, True), ("F1", 8, False), ("F1", 10, True), ("", 2, False)]
)
def test_the_log_against_a_rating(named, rated, contradicted, upload, facilitator, system, mode):
    """A failure every fortnight is level 8: up to a month apart."""
    facilitator.edit(f"failure-modes/{mode.pk}/", **sod(5, rated, 5))
    days = (date(2024, 1, 1) + timedelta(14 * n) for n in range(26))
    upload("Element,Failure mode,Date,Downtime (h)\n" + "".join(f"Bearing,{named},{day},1\n" for day in days))
    [item] = facilitator.get(f"systems/{system.pk}/evidence/")["results"]
    assert (item["contradicted"], item["level"]) == (contradicted, 8 if named else None)
    assert facilitator.ranking(system)["F1"]["occurrence"] == rated


def test_an_element_with_no_mode_goes_on_an_agenda(upload, facilitator, system):
    upload("Element,Downtime (h),Failures\nFan,10,4\n")
    path = f"systems/{system.pk}/evidence/"
    meeting = facilitator.post(path, {"elements": facilitator.get(path)["unanalysed"]})["meeting"]
    assert system.meetings.get(pk=meeting).items.get().failure_mode.element.name == "Fan"
    assert facilitator.get(path)["unanalysed"] == []


def test_a_lost_analysis_is_made_up_for(upload, figures, facilitator, system):
    upload((LOGS / "pannes-fr.csv").read_bytes())
    Log.objects.update(analysed_revision=0, analysis={})
    assert figures()["stale"] is True
    assert facilitator.get(f"systems/{system.pk}/report/")["reliability"]["pareto"][0]["name"] == "Portique 10 t"
    tasks.analyse(system.pk)
    assert (figures()["stale"], figures()["failures"]) == (False, 6)


def test_the_workbook_holds_the_log(upload, facilitator, system):
    upload((LOGS / "pannes-fr.csv").read_bytes())
    content = facilitator.api.get(f"/api/v1/systems/{system.pk}/export/").getvalue()
    assert openpyxl.load_workbook(io.BytesIO(content))["Downtime"]["A5"].value == "Portique 10 t"
    assert upload(content, sheets=["Log"]).items() >= {"added": 0, "unchanged": 6}.items()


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
        "These columns were not used: “Extra minutes”.",
        "These types of work were counted as failures: PM02.",
    ]
