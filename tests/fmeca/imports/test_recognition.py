import csv
import io
import json

import pytest
from django.core.management import CommandError

from fmeca.domain.imports.recognition.worksheets import Options, read_worksheet
from fmeca.methods.maths.scales import Scale
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from tests.support import DATA, EXAMPLES

FILES = DATA / "worksheets"


@pytest.fixture
def rank(command):
    def run(file, *options):
        answer = json.loads(command("rank", file, "--format", "json", *options))
        answer["results"].sort(key=lambda row: (len(row["ref"]), row["ref"]))
        answer["sod"] = [(r["severity"], r["occurrence"], r["detection"]) for r in answer["results"] if r["rpn"]]
        return answer

    return run


@pytest.mark.parametrize(
    ("name", "ratings"),
    [
        ("amdec-paged-fr.xlsx", [(2, 3, 1), (4, 1, 4), (3, 2, 2), (2, 4, 2), (2, 2, 3)]),
        ("company-form.xlsx", [(6, 5, 4), (6, 3, 5), (8, 4, 3), (9, 2, 6), (4, 6, 7)]),
        ("amdec-windows.csv", [(4, 7, 2), (4, 2, 3), (8, 2.5, 5), (6, 5, 4)]),
        ("amef-unicode.txt", [(5, 6, 3), (7, 4, 8)]),
        ("fmea-de.ods", [(9, 3, 4), (8, 2, 5)]),
        ("damaged-cells.xlsx", [(8, 2, 6), (9, 2, 5), (7, 3, 4)]),
    ],
)
def test_each_layout_is_read_with_no_mapping(name, ratings, rank):
    assert rank(FILES / name)["sod"] == ratings


def test_subsets_come_from_the_titles_of_blocks(rank):
    rows = rank(FILES / "amdec-paged-fr.xlsx")["results"]
    assert [row["subset"] for row in rows] == ["TÊTE MOTRICE"] * 3 + ["BRIN PORTEUR"] * 2
    assert [row["element"] for row in rows] == ["Tambour", "Tambour", "Réducteur", "Rouleaux", "Rouleaux"]


def test_after_action_ratings_are_kept_apart():
    asked = Options(scales=dict.fromkeys(STANDARD_CRITERIA, Scale(1, 10)))
    assert sum(bool(row.after) for row in read_worksheet((FILES / "company-form.xlsx").read_bytes(), asked).rows) == 2


def test_damaged_cells_are_reported(rank):
    date, product, empty = rank(FILES / "damaged-cells.xlsx")["warnings"]
    assert date.startswith("Row 4: Severity is a date")
    assert product.startswith("Row 5: The typed RPN 45 differs from the product, 90")
    assert empty == "Row 6: Detection is empty."


@pytest.mark.parametrize(
    ("file", "message"),
    [
        (FILES / "percent-scale.csv", "“Severity” runs from 60 to 90;.* “Detection %” runs from 25 to 80"),
        (FILES / "two-factor.csv", "no column “Detection”"),
        (b"Failure mode,S,O,Detection (10 = best)\nLeak,6,4,9\n", "seems to be inverted"),
        (b"Failure mode,S,O,D,RPN\nLeak,6,4,9,48\nWear,5,3,2,135\nJam,2,2,7,16\n", "“D” seems to be inverted"),
        (b"Failure mode,Severity,Occurrence,Detectability\nLeak,High,2,3\nWear,Low,2,3\n", "holds words"),
    ],
)
def test_what_is_not_a_rating_is_never_scored(file, message, rank):
    with pytest.raises(CommandError, match=message):
        rank(file)


def test_an_inverted_column_is_turned_round_when_asked(rank):
    assert rank(b"Failure mode,S,O,D\nLeak,6,4,9\n", "--column", "D=detection_inverted")["sod"] == [(6, 4, 2)]


@pytest.mark.parametrize(
    "header",
    [
        "N°;Mode de défaillance;G;F;N",
        "Nº;MODO DE FALHA;Severidade;Ocorrência;Detecção",
        "Nr.;Mögliche Fehler;B;A;E",
        "Item no;3. Potential failure mode(s);SEV;OCC;DET",
        "ID;Failure-mode;S e v e r i t y;Occurence;Detectability (1-10)",
    ],
)
def test_headings_in_any_spelling(header, rank):
    assert rank(f"{header}\n1;Leak;6;4;3\n2;Wear;2;7;5\n".encode())["sod"] == [(6, 4, 3), (2, 7, 5)]


def test_a_blank_rating_is_never_taken_from_above(rank):
    answer = rank(b"Element,Failure mode,S,O,D\nSeal,Leak,6,4,3\n,Wear,,4,3\n")
    assert [(row["element"], row["rpn"]) for row in answer["results"]] == [("Seal", 72), ("Seal", None)]


@pytest.mark.parametrize("name", ["crusher", "loader", "coffee-maker"])
@pytest.mark.parametrize(
    ("encoding", "separator", "line_end", "case"),
    [("utf-8-sig", ";", "\r\n", str.upper), ("utf-16", "\t", "\r\n", str.lower), ("cp1252", ",", "\r", str.title)],
)
def test_the_way_a_study_is_saved_does_not_matter(name, encoding, separator, line_end, case, rank):
    clean = EXAMPLES / f"{name}.csv"
    header, *rows = csv.reader(io.StringIO(clean.read_text("utf-8")))
    text = io.StringIO()
    lines = [["FMECA of the plant"], [], map(case, header), *rows[:3], [], [""] * len(header), *rows[3:]]
    csv.writer(text, delimiter=separator, lineterminator=line_end).writerows(lines)
    assert rank(text.getvalue().encode(encoding))["results"] == rank(clean)["results"]


@pytest.mark.parametrize(
    ("content", "choice", "ratings"),
    [
        ("Failure mode,Severity (safety),Severity (output),O,D\nLeak,2,8,4,3\n", "C=severity", (8, 4, 3)),
        ("Failure mode,Frequency,Severity,Likelihood,Detection\nLeak,6,8,4,3\n", "Likelihood=occurrence", (8, 4, 3)),
    ],
)
def test_two_columns_that_could_be_one_rating_are_asked_about(content, choice, ratings, rank):
    with pytest.raises(CommandError, match=r"Which one is\?\n  --column B="):
        rank(content.encode())
    assert rank(content.encode(), "--column", choice)["sod"] == [ratings]


def test_the_typed_product_settles_which_of_them_it_is(rank):
    header = "Failure mode,Severity (safety),Severity (output),Severity (worst),O,D,RPN\n"
    assert rank(f"{header}Leak,2,5,8,4,3,96\nJam,3,1,9,2,6,108\n".encode())["sod"] == [(8, 4, 3), (9, 2, 6)]


def test_one_failure_with_two_sets_of_ratings_is_reported(rank):
    [warning] = rank(b"Failure mode,Cause,S,O,D\nLeak,Wear,8,6,5\nLeak,Wear,8,2,2\n")["warnings"]
    assert warning.startswith("Row 3: It describes the same failure as row 2")
