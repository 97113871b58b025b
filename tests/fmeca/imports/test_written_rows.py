"""Rows and ratings as people write them on a form."""

import pytest

from tests.fmeca.imports.test_column_meanings import SOD, USUAL, answered, meanings, ratings, read, said, study


def with_row(row, place):
    rows = list(zip(*study(), strict=True))
    rows.insert(place, row)
    return list(zip(*rows, strict=True))


@pytest.mark.parametrize(
    "texts",
    [("Example: Door", "Peels"), ("Door", "e.g. Paint peels"), ("Door (example)", "Peels"), ("Ex : porte", "Rouille")],
)
def test_an_example_under_the_header_is_left_out_and_named(texts):
    worksheet = read(with_row((*texts, "Thin wax", "Rust", 7, 8, 5), place=1))
    assert ratings(worksheet) == SOD
    assert [(note.row, note.text) for note in worksheet.skipped] == [(2, "An example.")]
    assert "so it was left out" in said(worksheet)[0]


def test_an_example_further_down_is_read_with_a_warning():
    worksheet = read(with_row(("Door", "e.g. Peels", "Thin wax", "Rust", 7, 8, 5), place=4))
    assert ratings(worksheet) == [*SOD, (7, 8, 5)]
    assert said(worksheet) == ["Row 5: It looks like an example (“e.g. Peels”), but was read."]


def test_many_rows_that_look_like_examples_are_all_read():
    rows = [USUAL.split(";"), *(("Door", f"e.g. Crack {n}", "Wear", "Rust", 7, 8, n) for n in range(1, 5))]
    worksheet = read(list(zip(*rows, strict=True)))
    assert (len(worksheet.rows), len(worksheet.warnings)) == (4, 4)


@pytest.mark.parametrize("element", ["Ex motor", "Sample: cooler", "Egg grader", "Example press"])
def test_rows_that_only_resemble_an_example(element):
    worksheet = read(with_row((element, "Stops", "e.g. dust", "Line stops", 7, 8, 5), place=1))
    assert (len(worksheet.rows), said(worksheet)) == (4, [])


def test_ratings_out_of_the_top_of_the_scale():
    worksheet = read([*study()[:6], ("Detection", "5/10", "10/10", "2 / 10")])
    assert (ratings(worksheet), said(worksheet)) == ([(8, 3, 5), (7, 4, 10), (4, 5, 2)], [])


def test_ratings_out_of_another_top_offer_that_scale():
    columns = [*study()[:4], ("Severity", 5, 4, 1), ("Occurrence", 3, 4, 5), ("Detection", "5/5", "3/5", "2/5")]
    [question] = read(columns).open_questions
    assert "“5/5”. They are read only if every one is out of 10" in question.text
    firsts = [ratings(answered(columns, answer.applied_to({})))[0] for answer in question.answers]
    assert firsts == [(5, 3, 5), (5, 3, None)]


def test_ratings_out_of_several_tops_are_not_read():
    [question] = read([*study()[:6], ("Detection", "5/10", "3/5", "2/10")]).open_questions
    assert "“Detection” holds values such as “3/5”" in question.text


def test_a_fraction_among_plain_ratings_is_refused():
    columns = [*study()[:4], ("Severity", 5, "4/5", 1), *study()[5:]]
    assert [note.row for note in read(columns, scale=5).errors] == [3]


def test_several_empty_ratings_are_named_in_one_sentence():
    worksheet = read([*study()[:5], ("Occurrence", 3, "", 5), ("Detection", 5, "", 2)])
    assert said(worksheet) == ["Row 3: Occurrence and Detection are empty."]


@pytest.mark.parametrize(("heading", "meaning"), [("Casue", "cause"), ("Root cuase", "cause"), ("Pause", "other")])
def test_a_short_heading_with_two_letters_exchanged(heading, meaning):
    assert meanings(read(study(USUAL.replace("Cause", heading))))[2] == meaning


def with_occurrence(text):
    return read(with_row(("Door", "Peels", "Thin wax", "Rust", 7, text, 5), place=1))


@pytest.mark.parametrize("text", ["4 (1 in 2000)", "4(1/2000)", "4 [0.05%]", "4 - Low (1 in 2,000)", "4 (2 a year)"])
def test_a_rating_with_an_explanation_in_brackets(text):
    worksheet = with_occurrence(text)
    assert (ratings(worksheet), said(worksheet)) == ([(7, 4, 5), *SOD], [])


@pytest.mark.parametrize("text", ["4 (5)", "4 (or 5)", "4 (3-5)", "1 in 2000 (4)", "4 (1 in 2000) or 5"])
def test_two_possible_ratings_in_a_cell_are_refused(text):
    assert [note.row for note in with_occurrence(text).errors] == [2]
