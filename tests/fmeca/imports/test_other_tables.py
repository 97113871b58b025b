import pytest

from tests.fmeca.imports.test_sheet_choice import KILN, read, warnings_of
from tests.workbooks import as_csv, as_xlsx, table

MODES = ["Blade cracks", "Bearing seizes", "Flight wears"]


def modes_of(worksheet):
    assert not worksheet.is_blocked
    return [row.texts["failure_mode"] for row in worksheet.rows]


@pytest.mark.parametrize("write", [as_csv, as_xlsx])
@pytest.mark.parametrize(
    "other",
    [
        "Mark,Word,Meaning\n1,Slight,Barely noticed\n5,Bad,A shift is lost",
        "Order,Topic,Job,Trade,Week\n1,Fan,Dye test,Fitters,W12\n2,Screw,Hard-face,Welders,W15",
        "Effect,Severity,Occurrence,Detection\nNone,Not noticed,Never seen,Certain\nGrave,Injury,Daily,Never",
        "Failure mode,Severity,Occurrence,Detection\nBlade cracks,8,3,5\nBearing seizes,7,4,3",
    ],
)
def test_a_table_below_is_left_out_and_named(other, write):
    worksheet = read(write({"Kiln": [*KILN, [], *table(other)]}))
    assert modes_of(worksheet) == MODES
    assert warnings_of(worksheet) == ["Rows 6 to 8 hold another table, and were left out."]
    assert [note.row for note in worksheet.skipped] == [6, 7, 8]


def test_a_scale_beside_is_left_out_and_named():
    scale = table("Severity,Effect\n1,None\n2,Slight\n3,Bad\n4,Grave\n5,Fatal")
    rows = [[*row, None, *level] for row, level in zip([*KILN, [None] * 6, [None] * 6], scale, strict=True)]
    worksheet = read(as_xlsx({"Kiln": rows}))
    assert modes_of(worksheet) == MODES
    assert [row.texts.get("effect") for row in worksheet.rows] == [None] * 3
    assert warnings_of(worksheet) == ["Columns H to I hold another table, and were left out."]
    assert [note.row for note in worksheet.skipped] == [5, 6]


def test_a_scale_with_only_a_title_is_left_out():
    worksheet = read(as_xlsx({"Kiln": [*KILN, [], *table("Severity scale\n1,No effect\n2,Minor")]}))
    assert modes_of(worksheet) == MODES
    assert {note.text for note in worksheet.skipped} == {"Part of a key."}


def test_an_empty_column_or_row_does_not_end_a_table():
    rows = [[*row[:3], None, *row[3:]] for row in KILN]
    worksheet = read(as_xlsx({"Kiln": [*rows[:2], [], *rows[2:]]}))
    assert (modes_of(worksheet), worksheet.warnings) == (MODES, [])


def test_a_second_worksheet_with_other_columns_is_read():
    mill = table("Failure mode,Element,Severity,Occurrence,Detection\nBolt shears,Liner,6,4,4\nTooth pits,Pinion,9,2,6")
    assert modes_of(read(as_xlsx({"Plant": [*KILN, [], *mill]}))) == [*MODES, "Bolt shears", "Tooth pits"]
