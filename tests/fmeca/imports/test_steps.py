import pytest

from tests.fmeca.imports.test_sheet_choice import KILN, MILL, read, sheets_read, warnings_of
from tests.support import DATA
from tests.workbooks import as_xlsx, table

FAILURES = table(
    """ID,Element,Failure mode,Cause,Effect
    F1,Fan,Blade cracks,Fatigue,Kiln stops
    F2,,Bearing seizes,Dry,Fan trips
    F3,Screw,Flight wears,Grit,Hopper fills"""
)
RIGHT = [("Fan", "Fatigue", 8, 3, 5), ("Fan", "Dry", 7, 4, 3), ("Screw", "Grit", 4, 5, 2)]


def rated(worksheet):
    assert not worksheet.is_blocked
    keys = ("severity", "occurrence", "detection")
    return [(row.element, row.texts["cause"], *(row.ratings.get(key) for key in keys)) for row in worksheet.rows]


def test_steps_are_joined_by_the_failure_mode():
    worksheet = read((DATA / "imports" / "steps-on-separate-sheets.xlsx").read_bytes())
    assert rated(worksheet) == [
        ("Kiln fan", "Fatigue", 8, 3, 5),
        ("Kiln fan", "Dry grease", 7, 4, 3),
        ("Dust screw", "Abrasion", 4, 5, 2),
    ]
    assert [row.texts["effect"] for row in worksheet.rows] == ["Kiln stops", "Fan trips", "Hopper fills"]
    assert warnings_of(worksheet) == [
        "“Step 5 Risk” is a step of the same analysis as “Step 4 Failures”. Their rows were joined by “Failure mode”."
    ]


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    "ratings",
    [
        "ID,Severity,Occurrence,Detection\nF3,4,5,2\nF1,8,3,5\nF2,7,4,3",
        "Failure mode,S,O,D\nflight wears,4,5,2\nBlade cracks,8,3,5\nBearing seizes,7,4,3",
        "ID,Failure mode,S,O,D\nF3,Wear,4,5,2\nF1,Crack,8,3,5\nF2,Seizure,7,4,3",
    ],
)
def test_rows_are_joined_by_their_key_and_not_by_their_place(ratings, order):
    content = as_xlsx(dict([("Failures", FAILURES), ("Risk", table(ratings))][::order]))
    worksheet = read(content)
    assert rated(worksheet) == RIGHT
    assert {row.subset for row in worksheet.rows} == {""}
    assert rated(read(content, sheets=[sheet.name for sheet in worksheet.sheets if not sheet.left_out])) == RIGHT


def test_a_joined_column_can_be_given_another_meaning():
    ratings = table("Failure mode,S,O,D\nBlade cracks,8,3,5\nBearing seizes,7,4,3\nFlight wears,4,5,2")
    content = as_xlsx({"Failures": FAILURES, "Risk": ratings})
    letters = {column.heading: column.letter for column in read(content).sheets[0].columns}
    columns = {f"Failures!{letters['O']}": "detection", f"Failures!{letters['D']}": "occurrence"}
    assert rated(read(content, columns=columns))[0] == ("Fan", "Fatigue", 8, 5, 3)


def test_a_row_with_no_partner_is_named():
    ratings = table("Failure mode,S,O,D\nBlade cracks,8,3,5\nBearing seizes,7,4,3\nBelt slips,2,2,2")
    worksheet = read(as_xlsx({"Failures": FAILURES, "Risk": ratings}), keep_unrated=True)
    assert rated(worksheet) == [*RIGHT[:2], ("Screw", "Grit", None, None, None)]
    assert {
        "“Risk”, row 4: No row on “Failures” goes with it, so it was left out.",
        "“Failures”, row 4: No row on “Risk” goes with it.",
    } <= set(warnings_of(worksheet))


def test_a_failure_mode_in_more_words_is_joined_and_named():
    ratings = table("Failure mode,S,O,D\nFlight wears,4,5,2\nBlade cracks at the root,8,3,5\nBearing seizes,7,4,3")
    worksheet = read(as_xlsx({"Failures": FAILURES, "Risk": ratings}))
    assert rated(worksheet) == RIGHT
    assert "“Failures”, row 2: It was joined to row 3 of “Risk”, which is worded differently." in warnings_of(worksheet)


def test_steps_in_other_words_are_a_question():
    ratings = table("Failure mode,S,O,D\nCracking,8,3,5\nSeizure,7,4,3\nWear,4,5,2")
    [question] = read(as_xlsx({"Failures": FAILURES, "Risk": ratings})).open_questions
    assert "steps of one analysis" in question.text


def test_a_rating_that_differs_between_steps_is_named():
    failures = [[*row, severity] for row, severity in zip(FAILURES, ["Severity", 8, 7, 4], strict=True)]
    ratings = table("Failure mode,S,O,D\nBlade cracks,9,3,5\nBearing seizes,7,4,3\nFlight wears,4,5,2")
    worksheet = read(as_xlsx({"Failures": failures, "Risk": ratings}))
    assert "“Failures”, row 2: “Severity” is 8 here, but 9 on “Risk”. 8 was used." in warnings_of(worksheet)


def test_the_ratings_of_the_optimisation_step_are_those_after_the_action():
    actions = table("Failure mode,Recommended action,Severity,Occurrence,Detection\nBlade cracks,Dye test,8,3,2")
    worksheet = read(as_xlsx({"Step 6 Optimisation": actions, "Step 5 Risk": KILN}))
    assert rated(worksheet) == RIGHT
    assert [row.after.get("detection") for row in worksheet.rows] == [2, None, None]
    assert worksheet.rows[0].texts["recommended_action"] == "Dye test"


def test_steps_with_no_key_are_a_question():
    failures = table("Element,Failure mode,Cause\nPump,Leak,Seal\nValve,Leak,Seat\nFan,Noise,Bearing")
    ratings = table("Failure mode,S,O,D\nNoise,2,3,4\nLeak,5,5,5\nLeak,8,2,2")
    content = as_xlsx({"Failures": failures, "Risk": ratings})
    [question] = read(content).open_questions
    assert "steps of one analysis" in question.text
    for answer in question.answers:
        assert question.text not in map(str, read(content, **answer.applied_to({})).questions)


def test_a_table_goes_on_over_a_sheet_with_no_header():
    worksheet = read(as_xlsx({"Table 1": KILN, "Table 2": MILL[1:]}))
    assert rated(worksheet) == [*RIGHT, ("Liner", "Impact", 6, 4, 4), ("Pinion", "Overload", 9, 2, 6)]
    assert "“Table 2”: It has no header, so it was read with that of “Table 1”." in warnings_of(worksheet)


def test_other_rows_with_no_header_are_named_and_can_be_put_back():
    content = as_xlsx({"Kiln": KILN, "Scratch": MILL[1:]})
    assert sheets_read(read(content)) == {"Kiln"}
    assert [note.sheet for note in read(content).warnings] == ["Scratch"]
    assert len(read(content, sheets=["Kiln", "Scratch"]).rows) == 5
