import pytest

from fmeca.core import limits
from reliability.domain.imports.reading import read_log
from tests.support import LOGS

HEADER = "Element,Position,Start,Downtime (h)\n"


def rollers(*positions, day=1):
    return HEADER + "".join(f"Rollers,{position},2025-01-{day:02} 08:00,2\n" for position in positions)


def read(headings, *rows):
    lines = [f"{row},2025-01-{day:02} 08:00,2" for day, row in enumerate(rows, 1)]
    log = read_log("\n".join([f"{headings},Start,Downtime (h)", *lines]).encode())
    return [(row.element, row.unit) for row in log.rows]


@pytest.mark.parametrize(
    "heading", ["Position", "Pos.", "Repère", "Emplacement", "Unit no", "Unit number", "Unit", "Position N°"]
)
def test_the_names_of_the_column(heading):
    assert read(f"Element,{heading}", "Roller,2", "Roller,1", "Roller,2") == [("Roller", unit) for unit in "212"]


@pytest.mark.parametrize(
    ("headings", "rows", "expected"),
    [
        ("Pos,Element", ["1,Pump", "2,Pump"], [("Pump", ""), ("Pump", "")]),
        ("Position,Element", ["1,Pump", "2,Pump"], [("Pump", ""), ("Pump", "")]),
        ("Element,Pos", ["Pump,10", "Pump,20", "Pump,10"], [("Pump", "")] * 3),
        ("Element,Position", [f"Pump,{number}" for number in range(1, 21)], [("Pump", "")] * 20),
        ("Element,Unit", ["Pump,h", "Pump,EA"], [("Pump", "")] * 2),
        ("Unit no", ["Pump 1", "Pump 2"], [("Pump 1", ""), ("Pump 2", "")]),
        ("Unit,Component", ["Kiln,Seal", "Mill,Seal"], [("Kiln", ""), ("Mill", "")]),
        ("Position", ["Kiln", "Mill"], [("", "")] * 2),
    ],
    ids=["row numbers", "first column", "order lines", "many", "measures", "lone unit", "named units", "lone position"],
)
def test_what_only_looks_like_a_position(headings, rows, expected):
    assert read(headings, *rows) == expected


def test_units_that_are_only_marks_are_positions_wherever_they_stand():
    assert read("Unit,Machine", "A,Pump", "B,Pump") == [("Pump", "A"), ("Pump", "B")]
    assert read("Position", "Left", "Right") == [("", "Left"), ("", "Right")]


def test_a_whole_number_with_a_point_is_that_position():
    assert [unit for __, unit in read("Element,Position", "Roller,3.0", "Roller,3", "Roller,3.10")] == [
        "3",
        "3",
        "3.10",
    ]


def test_many_units_that_each_failed_once():
    positions = [str(37 * number % 200) for number in range(1, 21)]
    assert [unit for __, unit in read("Element,Position", *(f"Roller,{unit}" for unit in positions))] == positions


def test_positions_raise_the_quantity_and_undo_puts_it_back(upload, facilitator, system):
    assert ["Rollers", "quantity", None, 2] in upload(rollers("Left", "left", "Right"), preview=True)["differences"]
    first = upload(rollers("Left", "left", "Right"))
    second = upload(rollers("Middle", day=2))
    assert second["differences"] == [["Rollers", "quantity", 2, 3]]
    assert system.history.filter(action="element.changed", changes={"quantity": [2, 3]}).exists()

    facilitator.post(f"imports/{second['id']}/undo/")
    assert system.elements.get().quantity == 2
    facilitator.post(f"imports/{first['id']}/undo/")
    assert system.elements.get().quantity is None


def test_undo_leaves_room_for_the_positions_of_a_later_file(upload, facilitator, system):
    first = upload(rollers("A", "B", "C"))
    upload(rollers("A", "B", day=2))
    facilitator.post(f"imports/{first['id']}/undo/")
    assert system.elements.get().quantity == 2


def test_a_higher_quantity_stays_and_stops_with_no_position_are_not_merged(upload, system):
    assert "merged" in " ".join(upload(rollers("", ""))["warnings"])
    system.elements.update(quantity=6)
    assert "merged" not in " ".join(upload(rollers("", "", "A", "B", day=2))["warnings"])
    assert system.elements.get().quantity == 6


def test_too_many_positions_are_refused(upload, monkeypatch):
    monkeypatch.setattr(limits, "UNITS", 2)
    assert "“Rollers” would have 3 positions" in upload(rollers("A", "B", "C"), 400)["file"][0]


def test_only_stops_of_one_position_are_merged(upload, downtime):
    answer = downtime(LOGS / "rollers.csv")
    item = next(item for item in answer["pareto"] if item["name"] == "Rollers")
    assert (item["failures"], item["hours"]) == (2, 2 + 3.5)
    for said in (answer, upload((LOGS / "rollers.csv").read_bytes())):
        assert [text[:16] for text in said["warnings"] if "merged" in text] == ["Row 3: Rows 3, 4"]
