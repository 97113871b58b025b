"""Generated worksheets give what they were generated from, whatever is changed that should not matter."""

from collections import Counter
from random import Random

import pytest

from fmeca.methods.maths.scores import STANDARD_CRITERIA
from tests import properties
from tests.fmeca.imports.test_sheet_choice import read
from tests.workbooks import as_csv, as_xlsx, table

SEEDS = range(8)
HEADERS = [
    ["Ref", "Element", "Failure mode", "Cause", "Effect", "Severity", "Occurrence", "Detection"],
    ["ID", "Component", "Potential failure mode", "Potential cause", "Potential effect", "SEV", "OCC", "DET"],
    ["Repère", "Élément", "Mode de défaillance", "Cause", "Effet", "Gravité", "Fréquence", "Détection"],
    ["No.", "Item", "Failure Mode", "Causes", "Effects", "S", "O", "D"],
]
ELEMENTS = ["Feed pump", "Gearbox", "Kiln fan", "Dust screw", "Main valve"]
PARTS = ["Seal", "Shaft", "Bearing", "Coupling", "Housing", "Bolt"]
FAULTS = ["leaks", "cracks", "seizes", "works loose", "corrodes", "overheats"]
CAUSES = ["Fatigue", "Dry grease", "Abrasion", "Misalignment"]
EFFECTS = ["Line stops", "Output falls", "Oil on the floor"]
SCALE = table("Mark,Word,Meaning\n1,Slight,Barely noticed\n5,Bad,A shift is lost\n10,Grave,Someone is hurt")


def generate(random):
    """A header and its rows. Half of the worksheets have no references."""
    modes = random.sample([f"{part} {fault}" for part in PARTS for fault in FAULTS], random.randint(8, 14))
    rows = [random.choice(HEADERS)]
    for number, mode in enumerate(modes, 1):
        ratings = [random.randint(1, 10) for __ in STANDARD_CRITERIA]
        texts = [random.choice(ELEMENTS), mode, random.choice(CAUSES), random.choice(EFFECTS)]
        rows.append([f"F{number}", *texts, *ratings])
    return rows if random.random() < 0.5 else [row[1:] for row in rows]


def expected(rows):
    return Counter(tuple(["", *row][-8:]) for row in rows[1:])


def result(worksheet):
    if worksheet.is_blocked:
        return None
    return Counter(
        (
            row.ref,
            row.element,
            *(row.texts.get(name) for name in ("failure_mode", "cause", "effect")),
            *(row.ratings.get(key) for key in STANDARD_CRITERIA),
        )
        for row in worksheet.rows
    )


def workbook(rows):
    """The rows on two sheets, among sheets that are not data."""
    header = rows[0]
    specimen = ["X1", "Hinge", "Squeaks", "No oil", "Noise", 9, 9, 9][-len(header) :]
    return {
        "Kiln": rows[:5],
        "Mill": [header, *rows[5:]],
        "Sheet1": [["Fill in one row for each failure"], [], header, specimen],
        "Kiln (2)": rows[:5],
        "Sheet2": SCALE,
    }


@pytest.mark.parametrize("heading", properties.UNRELATED_COLUMNS)
def test_an_unrelated_column_changes_nothing_unless_it_is_named(heading):
    for seed in SEEDS:
        random = Random(f"{heading} {seed}")
        rows = generate(random)
        before = read(as_csv({"Study": rows}))
        after = read(as_csv({"Study": properties.with_column(rows, heading, random)}))
        assert result(before) == expected(rows)
        assert result(after) == expected(rows) or properties.newly_says(after, before, heading), rows[0]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_order_of_columns_changes_nothing(seed):
    random = Random(seed)
    for __ in range(5):
        rows = generate(random)
        shuffled = properties.with_columns_shuffled(rows, random)
        assert result(read(as_csv({"Study": shuffled}))) == expected(rows), shuffled[0]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_order_of_sheets_changes_nothing(seed):
    random = Random(seed)
    rows = generate(random)
    sheets = properties.shuffled(workbook(rows), random)
    assert result(read(as_xlsx(sheets))) == expected(rows), list(sheets)


@pytest.mark.parametrize("write", properties.WRITERS)
def test_the_container_changes_nothing(write):
    for seed in SEEDS:
        rows = generate(Random(seed))
        worksheet = read(write({"Study": rows}))
        assert (result(worksheet), worksheet.warnings) == (expected(rows), [])


@pytest.mark.parametrize("write", properties.WRITERS[1:])
def test_the_container_of_several_tables_changes_nothing(write):
    for seed in SEEDS:
        rows = generate(Random(seed))
        sheets = {"Scale": SCALE, "Kiln": rows[:5], "Mill": [rows[0], *rows[5:]]}
        assert result(read(write(sheets))) == expected(rows)


@pytest.mark.parametrize("seed", SEEDS)
def test_splitting_the_steps_over_sheets_changes_nothing(seed):
    random = Random(seed)
    rows = generate(random)
    header, *ratings = ([row[-6], *row[-3:]] for row in rows)
    random.shuffle(ratings)
    sheets = properties.shuffled({"Failures": [row[:-3] for row in rows], "Risk": [header, *ratings]}, random)
    worksheet = read(as_xlsx(sheets))
    assert result(worksheet) == expected(rows)
    assert properties.rows_not_accounted_for(sheets, worksheet, places(worksheet)) == []


def places(worksheet):
    return [(row.sheet, row.number) for row in worksheet.rows]


@pytest.mark.parametrize("seed", SEEDS)
def test_every_row_is_accounted_for(seed):
    random = Random(seed)
    rows = generate(random)
    sheets = workbook(rows)
    header, *mill = sheets["Mill"]
    for extra in (["Drive end"], [], header, ["Total"], ["Approved by:"]):
        mill.insert(random.randint(1, len(mill)), extra)
    sheets["Mill"] = [["Plant study"], [], header, *mill, [], *SCALE]

    worksheet = read(as_xlsx(sheets))
    assert result(worksheet) == expected(rows)
    assert properties.rows_not_accounted_for(sheets, worksheet, places(worksheet)) == []
    assert sum(report.rows for report in worksheet.sheets if not report.left_out) == len(rows) - 1
