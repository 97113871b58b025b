from reliability.domain.imports.reading import read_log
from tests.reliability.imports.test_sheet_choice import FEBRUARY, JANUARY, hours, warnings_of
from tests.workbooks import as_xlsx, table


def test_a_summary_below_is_left_out_and_named():
    log = read_log(as_xlsx({"Stops": [*JANUARY, [], *table("Machine,Stops,Hours\nKiln,2,5\nMill,1,2")]}))
    assert (hours(log), log.left_out) == (7, [])
    assert warnings_of(log) == ["Rows 6 to 8 hold another table, and were left out."]


def test_a_pivot_table_beside_is_left_out_and_named():
    pivot = [["Machine", "Downtime (h)"], ["Mill", 2], ["Kiln", 5], []]
    log = read_log(as_xlsx({"Stops": [[*row, None, *sums] for row, sums in zip(JANUARY, pivot, strict=True)]}))
    assert hours(log) == 7
    assert warnings_of(log) == ["Columns E to F hold another table, and were left out."]


def test_months_under_each_other_are_one_log():
    log = read_log(as_xlsx({"Stops": [["January"], *JANUARY, [], ["February"], *FEBRUARY]}))
    assert hours(log) == 31
