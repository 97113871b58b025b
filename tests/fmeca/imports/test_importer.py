import json
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from benchmarks.installation import wait_for
from fmeca.domain.imports import jobs
from fmeca.models import HistoryEntry, Import
from tests.fmeca.imports.samples import GOOD, HEADER, state_of
from tests.support import DATA, EXAMPLES, import_file, read_rows, sod


def test_every_text_arrives(facilitator, crusher):
    row = facilitator.get(f"systems/{crusher.pk}/failure-modes/")["results"][0]
    assert (
        row.items()
        >= {
            "ref": "F1",
            "subset": "High-speed coupling",
            "element": "Coupling",
            "function": "Carry motor torque to the gearbox",
            "failure_mode": "Worn buffers",
            "cause": "Misalignment",
            "effect": "Metal-to-metal contact; vibration",
            "detection_method": "Vibration measurement",
            "recommended_action": "Replace the buffers",
        }.items()
    )
    assert row["agreed"]["severity"]["origin"] == "imported"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (HEADER + GOOD + "A2,Pump,Seal,Wear,11,4,3\n", "Row 3: Severity must be from 1 to 10, not 11."),
        (HEADER + GOOD + "A2,Pump,Seal,Wear,5,NaN,3\n", "Row 3: Occurrence must be a number"),
        (HEADER + GOOD + "\nA2,Pump,Seal,Wear,5,4,high\n", "Row 4: Detection must be a number"),
        (HEADER + GOOD + "A2,Pump,Seal,Wear,5,4,3,2\n", "Row 3: It has more cells than the header."),
        (HEADER + GOOD + 'A2,Pump,Seal,"Wear,5,4,3\n', "Row 3 cannot be read"),
        ("Failure mode,Severity,Occurrence\nLeak,6,4\n", "no column “Detection”"),
        (HEADER + GOOD + "A2,Seal,Wear,5,4,3\n", "Row 3: It has fewer cells than the header"),
        (HEADER, "no rows"),
    ],
)
def test_a_bad_file_names_the_cause_and_changes_nothing(content, message, facilitator, system):
    entries = HistoryEntry.objects.count()
    assert message in import_file(facilitator, system, content, 400)["file"][0]
    assert (system.subsets.count(), HistoryEntry.objects.count()) == (0, entries)


@pytest.mark.parametrize("columns", [slice(0, None), slice(1, None)], ids=["by reference", "by text"])
def test_importing_again_changes_nothing(columns, facilitator, system):
    lines = (EXAMPLES / "crusher.csv").read_text().splitlines()
    content = "\n".join(",".join(line.split(",")[columns]) for line in lines)
    assert import_file(facilitator, system, content)["added"] == 15
    entries = HistoryEntry.objects.count()
    assert import_file(facilitator, system, content)["unchanged"] == 15
    assert HistoryEntry.objects.count() == entries


def test_an_update_says_which_typed_rating_it_replaced(facilitator, system, mode):
    facilitator.edit(f"failure-modes/{mode.pk}/", **sod(9, 4, 3))
    result = import_file(facilitator, system, HEADER + GOOD + "F1,,,Seized,6,4,\n")
    assert result["updated"] == 1
    assert "Row 3: F1 was “Bearing: Seizure”, and is now “Bearing: Seized”." in result["warnings"]
    assert "Row 3: Severity of F1 had been set to 9 here, and is now 6." in result["warnings"]
    row = facilitator.get(f"failure-modes/{mode.pk}/")
    assert (row["failure_mode"], row["cause"], row["element"], row["rpn"]) == ("Seized", "No grease", "Bearing", 72)


def test_low_ratings_on_a_high_scale_get_a_warning(facilitator, system):
    assert "No rating is above 5" in import_file(facilitator, system, HEADER + "A1,P,S,Leak,4,4,3\n")["warnings"][0]


def test_a_repeated_reference_gets_a_suffix_and_a_warning(facilitator, system):
    assert "so this one is A1-2" in import_file(facilitator, system, HEADER + GOOD + GOOD)["warnings"][0]
    assert sorted(facilitator.ranking(system)) == ["A1", "A1-2"]


def test_the_import_page_previews_first(facilitator, system):
    address = f"/systems/{system.pk}/import/"
    job = facilitator.submit(address, file=SimpleUploadedFile("pump.csv", (HEADER + GOOD).encode())).url
    assert "Leak" in facilitator.reads(job)
    assert not system.failure_modes.exists()
    facilitator.browser.post(f"{job}carry-on/", {"confirm": ""})
    assert facilitator.ranking(system)["A1"]["rpn"] == 72
    unclear = facilitator.submit(address, file=SimpleUploadedFile("pump.csv", b"Name\nPump\n")).url
    assert "No column holds the failure mode" in facilitator.reads(unclear)


def test_a_preview_shows_the_differences_and_waits(facilitator, crusher):
    job = import_file(facilitator, crusher, HEADER + "F1,,,Worn buffers,1,,\n" + GOOD, preview=True)
    assert (job["state"], job["added"], job["updated"]) == ("preview", 1, 1)
    assert job["differences"] == [["F1", "Severity", int(read_rows(EXAMPLES / "crusher.csv")[0]["Severity"]), 1]]
    assert len(facilitator.ranking(crusher)) == 15
    assert facilitator.post(f"imports/{job['id']}/confirm/")["state"] == "done"
    assert facilitator.ranking(crusher)["F1"]["severity"] == 1


def test_a_preview_that_is_out_of_date_is_shown_again(facilitator, system, mode):
    job = import_file(facilitator, system, HEADER + "F1,,,Seizure,6,4,3\n", preview=True)
    facilitator.edit(f"failure-modes/{mode.pk}/", **sod(9, 4, 3))
    again = facilitator.post(f"imports/{job['id']}/confirm/")
    assert (again["state"], again["differences"]) == ("preview", [["F1", "Severity", 9, 6]])


def test_after_action_ratings_become_the_targets_of_actions(facilitator, system, expert):
    header = "Element,Failure mode,S,O,D,RPN,Recommended action,Owner,Due date,S,O,D,RPN,Shift\n"
    job = import_file(facilitator, system, header + "Seal,Leak,6,4,3,72,Fit a guard,Expert,2031-05-04,6,2,3,36,Night\n")
    [action] = facilitator.get(f"systems/{system.pk}/actions/")["results"]
    assert (action["title"], action["owner"], action["due"]) == ("Fit a guard", "expert", "2031-05-04")
    assert action["failure_modes"][0]["target"].items() >= sod(6, 2, 3).items()
    [row] = state_of(facilitator, system)
    assert (row["rpn"], row["notes"]) == (72, "Shift: Night")
    facilitator.post(f"imports/{job['id']}/undo/")
    assert facilitator.get(f"actions/{action['id']}/")["status"] == "cancelled"


def test_an_explicit_mapping(facilitator, system):
    content = "What,X,Y,Z\nLeak,6,4,3\n"
    mapping = {"What": "failure_mode", "B": "severity", "Y": "occurrence", "Z": "detection"}
    wrong = import_file(facilitator, system, content, 400, columns=json.dumps(mapping | {"Nope": "cause"}))
    assert "Nope" in wrong["file"][0]
    import_file(facilitator, system, content, columns=json.dumps(mapping))
    assert facilitator.ranking(system)["F1"].items() >= sod(6, 4, 3).items()


def test_classes_and_levels_go_on_their_matrix_and_get_no_rpn(facilitator, system):
    added = import_file(facilitator, system, (DATA / "worksheets" / "two-factor.csv").read_bytes())["added"]
    assert {row["rpn"] for row in facilitator.ranking(system).values()} == {None}
    matrix = facilitator.get(f"systems/{system.pk}/matrices/mil-std-1629a/")
    assert sum(cell["count"] for row in matrix["rows"] for cell in row["cells"]) == added > 1


def test_a_large_file_goes_on_in_a_task(facilitator, system):
    rows = "".join(f"A{n},Pump,Seal,Leak {n} {'x' * 900},6,4,3\n" for n in range(300))
    job = import_file(facilitator, system, HEADER + rows, 202)
    assert wait_for(lambda: facilitator.get(f"imports/{job['id']}/")["added"]) == 300


def test_a_job_is_left_to_a_live_process_and_given_up_after_four_deaths(facilitator, system):
    def delivered(attempts, seconds_ago):
        touched = timezone.now() - timedelta(seconds=seconds_ago)
        values = {"content": b"Failure mode,S,O,D\nLeak,7,2,3", "attempts": attempts, "touched_at": touched}
        job = Import.objects.create(system=system, user=facilitator.user, state="running", **values)
        jobs.work_on_import(job.pk)
        return facilitator.get(f"imports/{job.pk}/")["state"]

    assert [delivered(1, 5), delivered(4, 60), delivered(3, 60)] == ["running", "failed", "done"]
