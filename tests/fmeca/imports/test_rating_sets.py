"""Which of several sets of ratings is today's."""

import pytest

from tests.fmeca.imports.test_column_meanings import ACTIONS, AFTER, SOD, answered, ratings, read, said, study

EARLIER = [(9, 9, 8), (7, 8, 9), (5, 9, 9)]
TEXTS = study()[:4]
ACTION = ("Action", *ACTIONS)
SPELLINGS = pytest.mark.parametrize("names", [("S", "O", "D"), ("severity", "occurrence", "detection")])


def rated(pattern, rows, names=("S", "O", "D")):
    """A set of ratings and its RPN. The pattern has {} for each one's name."""
    headings = [pattern.format(name) for name in (*names, "RPN")]
    return list(zip(headings, *[(s, o, d, s * o * d) for s, o, d in rows], strict=True))


@SPELLINGS
@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("Unmitigated {}", "Mitigated {}"),
        ("Baseline {}", "Final {}"),
        ("As-is {}", "To-be {}"),
        ("Gross {}", "Net {}"),
        ("{} brut", "{} net"),
        ("{} prior to action", "{} after action"),
        ("Workshop {}", "Residual {}"),
    ],
)
@pytest.mark.parametrize("after_comes_first", [False, True])
def test_ratings_after_the_action_are_never_today_s(names, before, after, after_comes_first):
    sets = [rated(before, SOD, names), rated(after, AFTER, names)]
    left, right = reversed(sets) if after_comes_first else sets
    worksheet = read([*TEXTS, *left, ACTION, *right])
    assert (ratings(worksheet), ratings(worksheet, "after"), said(worksheet)) == (SOD, AFTER, [])


@SPELLINGS
@pytest.mark.parametrize("past", ["Previous {}", "Old {}", "Last year {}", "{} (prior)"])
@pytest.mark.parametrize("today", ["{}", "Current {}"])
def test_an_earlier_review_is_kept_in_the_notes(names, past, today):
    worksheet = read([*TEXTS, *rated(past, EARLIER, names), *rated(today, SOD, names), ACTION])
    assert (ratings(worksheet), said(worksheet)) == (SOD, [])
    assert worksheet.rows[0].after == {}
    assert f"{past.format(names[0])}: 9" in worksheet.rows[0].texts["notes"]


def test_an_earlier_review_beside_today_s_and_a_partial_target():
    target = rated("Target {}", AFTER)[1:3]
    worksheet = read([*TEXTS, *rated("Previous {}", EARLIER), *rated("{}", SOD), ACTION, *target])
    assert (ratings(worksheet), said(worksheet)) == (SOD, [])
    assert ratings(worksheet, "after")[0] == (None, 2, 2)


def test_one_earlier_rating_is_no_rival_even_if_it_gives_the_typed_rpn():
    worksheet = read([*study(), ("Previous occurrence", 9, 8, 9), ("Previous RPN", 360, 168, 72)])
    assert (ratings(worksheet), said(worksheet)) == (SOD, [])


def test_an_earlier_review_is_pointed_out_where_today_s_is_empty():
    empty = [(heading, "", "", "") for heading in ("Severity", "Occurrence", "Detection")]
    worksheet = read([*TEXTS, *rated("Previous {}", EARLIER), *empty])
    assert ratings(worksheet) == EARLIER
    assert "“Previous S” (column E) was read as “Severity”." in said(worksheet)


def interleaved(first, second):
    return [column for pair in zip(first[:3], second[:3], strict=True) for column in pair]


@pytest.mark.parametrize(
    ("columns", "taken"),
    [
        ([*rated("Old {}", SOD), ACTION, *rated("New {}", AFTER)], SOD),
        ([*rated("{} 2019", AFTER), *rated("{} 2021", SOD)], SOD),
        ([*rated("{} 2021", SOD), *rated("{} 2999", AFTER)], SOD),
        ([*rated("Initial {}", AFTER), ACTION, *rated("Current {}", SOD)], SOD),
        ([*rated("Plant {}", SOD), ACTION, *rated("Vendor {}", AFTER)], SOD),
        ([*rated("Residual {}", SOD), *rated("Target {}", AFTER)], SOD),
        ([*rated("Old {}", SOD), *rated("New {}", AFTER)], None),
        (interleaved(rated("Plant {}", SOD), rated("Vendor {}", AFTER)), None),
    ],
    ids=["old and new", "years", "future", "initial", "teams", "both after", "no action", "interleaved"],
)
def test_a_doubt_is_one_question_and_each_answer_takes_a_whole_set(columns, taken):
    columns = [*TEXTS, *columns]
    worksheet = read(columns)
    [question] = worksheet.questions
    assert question.is_open == (taken is None)
    assert ratings(worksheet) == (taken or [])

    worksheets = [answered(columns, answer.applied_to({})) for answer in question.answers]
    assert [ratings(each) for each in worksheets] == [SOD, AFTER]
    assert not any(each.questions for each in worksheets)


def test_ratings_after_the_action_do_not_stand_in_for_a_set_that_is_not_recognised():
    unknown = rated("{}", SOD, names=("Xa", "Xb", "Xc"))
    worksheet = read([*TEXTS, *unknown, ACTION, *rated("Mitigated {}", [(8, 1, 1), (7, 1, 1), (4, 1, 2)])])
    assert len(worksheet.open_questions) == 3
    labels = [answer.label for answer in worksheet.open_questions[0].answers]
    assert labels[0] == "“Xa” (column E)"
    assert not any("RPN" in label for label in labels)


def test_a_severity_that_is_rated_once_goes_with_either_set():
    before, after = rated("Workshop {}", SOD)[1:], rated("Mitigated {}", AFTER)[1:]
    worksheet = read([*study()[:5], *before, ACTION, *after])
    assert (ratings(worksheet), said(worksheet)) == (SOD, [])


def test_the_only_set_is_today_s_whatever_it_is_called():
    assert ratings(read([*TEXTS, *rated("Final {}", SOD)])) == SOD


def test_letters_that_name_things_are_no_ratings():
    lines = [(f"Bay {letter}", 2, 5, 3) for letter in "ABCDE"]
    worksheet = read([*study(), *lines])
    assert (ratings(worksheet), said(worksheet)) == (SOD, [])


@pytest.mark.parametrize(
    ("names", "heading"),
    [
        (("S", "O", "D"), "Frequency (months)"),
        (("Severity", "Occurrence", "Detection"), "Frequency (days)"),
        (("S", "P", "D"), "Frequency"),
    ],
)
def test_how_often_a_task_is_done_is_no_rival_to_the_occurrence(names, heading):
    worksheet = read([*TEXTS, *rated("{}", SOD, names)[:3], (heading, 1, 3, 6)])
    assert (ratings(worksheet), said(worksheet)) == (SOD, [])
