import pytest

from reliability.domain.imports.reading import read_log
from tests.workbooks import as_csv, as_xlsx, table

PASTED = table(
    "Machine,Start,Downtime (h),Cost\n"
    "Fan,2025-03-13 08:00,2,100\n"
    "Machine,Line,Start,Cost,Downtime (h)\n"
    "Pump,East,2025-04-14 08:00,300,4\n"
    "Machine,Start,Downtime (h),Cost\n"
    "Kiln,2025-05-15 08:00,6,500"
)


@pytest.mark.parametrize("write", [as_csv, as_xlsx])
def test_each_part_of_a_pasted_log_is_read_under_its_own_header(write):
    log = read_log(write({"Stops": PASTED}))
    assert [(row.element, row.hours, row.cost) for row in log.rows] == [
        ("Fan", 2, 100),
        ("Pump", 4, 300),
        ("Kiln", 6, 500),
    ]
    [note] = log.warnings
    assert note.row == 3
    assert "in other places" in note.text
    assert "“Line”" in note.text
