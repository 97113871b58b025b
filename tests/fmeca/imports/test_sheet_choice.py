import pytest

from fmeca.domain.imports.recognition.worksheets import Options, read_worksheet
from fmeca.methods.maths.scales import Scale
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from tests.support import DATA
from tests.workbooks import as_xlsx, table

HEADER = "Element,Failure mode,Cause,Severity,Occurrence,Detection\n"
KILN = table(HEADER + "Fan,Blade cracks,Fatigue,8,3,5\nFan,Bearing seizes,Dry,7,4,3\nScrew,Flight wears,Grit,4,5,2")
RERATED = table(HEADER + "Fan,Blade cracks,Fatigue,8,1,2\nFan,Bearing seizes,Dry,7,2,3\nScrew,Flight wears,Grit,4,2,2")
MILL = table(HEADER + "Liner,Bolt shears,Impact,6,4,4\nPinion,Tooth pits,Overload,9,2,6")
SPECIMEN = table(HEADER + "Hinge,Squeaks,No oil,9,9,9")


def read(content, **options):
    return read_worksheet(content, Options(scales=dict.fromkeys(STANDARD_CRITERIA, Scale(1, 10)), **options))


def sheets_read(worksheet):
    return {row.sheet for row in worksheet.rows}


def warnings_of(worksheet):
    return [str(note) for note in worksheet.warnings]


def test_a_specimen_on_a_guide_is_left_out_and_named():
    worksheet = read((DATA / "imports" / "specimen-on-guide-sheet.xlsx").read_bytes())
    assert [row.texts["failure_mode"] for row in worksheet.rows] == [
        "Blade cracks",
        "Bearing seizes",
        "Flight wears thin",
    ]
    assert warnings_of(worksheet) == [
        "“How to fill it in”: This sheet was left out. It looks like an example or a summary."
    ]


@pytest.mark.parametrize(
    ("name", "rows", "reason"),
    [
        ("Sheet1", [["Describe the failure as in this row"], [], *SPECIMEN], "a guide to the form"),
        ("Exemple", SPECIMEN, "an example or a summary"),
        ("Kiln (2)", KILN, "It repeats rows of “Kiln”"),
        ("Kiln draft", RERATED, "an older copy of “Kiln”"),
        ("Worst", [row[:2] + row[3:] for row in KILN[:3]], "It repeats rows of “Kiln”"),
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_a_sheet_that_is_not_data_is_named_and_can_be_put_back(name, rows, reason, order):
    content = as_xlsx(dict([(name, rows), ("Kiln", KILN)][::order]))
    worksheet = read(content)
    assert (sheets_read(worksheet), worksheet.questions) == ({"Kiln"}, [])
    [warning] = warnings_of(worksheet)
    assert warning.startswith(f"“{name}”")
    assert reason in warning
    assert sheets_read(read(content, sheets=[name, "Kiln"])) == {name, "Kiln"}


def test_the_rows_of_each_sheet_are_counted():
    worksheet = read(as_xlsx({"Kiln": KILN, "Guide rollers": MILL}))
    assert warnings_of(worksheet) == ["Several sheets were read: 3 rows from “Kiln”, 2 rows from “Guide rollers”."]


@pytest.mark.parametrize("name", ["Total station", "System overview", "Old mill"])
def test_one_word_in_its_name_does_not_leave_a_machine_out(name):
    assert sheets_read(read(as_xlsx({"Kiln": KILN, name: [["For example, see drawing 12"], [], *MILL]}))) == {
        "Kiln",
        name,
    }


def test_a_sheet_of_all_the_machines_is_not_counted_twice():
    assert len(read(as_xlsx({"Kiln": KILN, "Mill": MILL, "All": KILN + MILL[1:]})).rows) == 5


def test_machines_that_are_alike_are_both_read():
    assert sheets_read(read(as_xlsx({"Kiln A": KILN, "Kiln B": KILN}))) == {"Kiln A", "Kiln B"}


def test_versions_that_differ_are_a_question_and_each_answer_settles_it():
    content = as_xlsx({"FMEA": KILN, "FMEA (2)": RERATED})
    [question] = read(content).open_questions
    answered = [read(content, **answer.applied_to({})) for answer in question.answers]
    assert [sheets_read(worksheet) for worksheet in answered] == [{"FMEA"}, {"FMEA (2)"}, {"FMEA", "FMEA (2)"}]
    assert not any(worksheet.is_blocked for worksheet in answered)


@pytest.mark.parametrize(
    "scale",
    [
        "Effect,Severity,Occurrence,Detection\nNone,Not noticed,Never seen,Certain\nGrave,Injury,Daily,Never",
        "Effect,Severity,Occurrence,Detection\nNone,1,Never seen,Certain\nGrave,10,Daily,Never",
        "Effect,Severity,Occurrence,Detection\nNone,1,,\nBad,5,,\nGrave,10,,",
    ],
)
def test_a_rating_scale_is_left_out_with_no_warning(scale):
    worksheet = read(as_xlsx({"Sheet1": table(scale), "Kiln": KILN}))
    assert (sheets_read(worksheet), worksheet.warnings, worksheet.is_blocked) == ({"Kiln"}, [], False)
    assert worksheet.sheets[0].left_out


def test_a_scale_under_a_title_that_speaks_of_failures_is_left_out():
    scale = table(
        "Fréquence de la défaillance (F)\nNiveau,Valeur,Définition\nRare,1,Une fois par an\nCourant,2,Par mois"
    )
    worksheet = read(as_xlsx({"Feuil1": scale, "Kiln": KILN}, merged=["A1:C1"]))
    assert (sheets_read(worksheet), worksheet.is_blocked) == ({"Kiln"}, False)
