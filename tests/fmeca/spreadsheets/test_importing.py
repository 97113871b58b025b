import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from fmeca.models import HistoryEntry
from tests.support import EXAMPLES, import_file, sod, text_of

HEADER = "Ref,Subset,Element,Failure mode,Severity,Occurrence,Detection\n"
GOOD = "A1,Pump,Seal,Leak,6,4,3\n"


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
        (HEADER + GOOD + GOOD, "Row 3: A1 is also the reference of row 2."),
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


def test_the_import_page(facilitator, system):
    address = f"/systems/{system.pk}/import/"
    done = facilitator.submit(address, 200, file=SimpleUploadedFile("pump.csv", (HEADER + GOOD).encode()))
    assert "Rows added 1" in text_of(done.text)
    refused = facilitator.submit(address, 400, file=SimpleUploadedFile("pump.csv", b"Name\nPump\n"))
    assert "no column “Severity”" in refused.text
