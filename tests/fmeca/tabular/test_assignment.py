"""Meanings are given together, each with its confidence and its rivals."""

from datetime import UTC, datetime
from itertools import permutations

import pytest

from fmeca.tabular.assignment import Claim, assign_meanings
from fmeca.tabular.column_questions import column_questions
from fmeca.tabular.columns import Column
from fmeca.tabular.headers import Heading
from fmeca.tabular.questions import Confidence
from fmeca.tabular.vocabulary import EXACT, PARTIAL, STRONG

LABELS = {"start": "Start", "end": "End", "ignore": "Leave out"}


def table(chosen=None, **values):
    headings = {index: Heading((name,)) for index, name in enumerate(values)}
    rows = [dict(enumerate(cells)) for cells in zip(*values.values(), strict=True)]
    return Column.all_in(headings, rows, chosen or {}, "ignore")


def assign(columns, claims, **rules):
    assign_meanings(columns, claims, lambda claim: claim.meaning == "notes", **rules)
    return [column.meaning for column in columns]


def test_each_meaning_goes_to_the_best_fit_in_whatever_order_it_is_claimed():
    for claims in permutations([(0, "start", STRONG), (0, "end", PARTIAL), (1, "start", EXACT)]):
        columns = table(first=[1], second=[2])
        assert assign(columns, [Claim(columns[index], *rest) for index, *rest in claims]) == ["end", "start"]
        assert [column.confidence for column in columns] == [Confidence.LIKELY, Confidence.SURE]


def test_a_lower_tier_comes_before_a_better_fit_and_has_no_rival():
    planned, actual = columns = table(planned=[1], actual=[2])
    claims = [Claim(planned, "start", EXACT, tier=1), Claim(actual, "start", STRONG)]
    assert assign(columns, claims, contested={"start"}) == ["ignore", "start"]
    assert column_questions(columns, LABELS, "") == []


def test_only_some_meanings_may_repeat():
    columns = table(first=[1], second=[2])
    assert assign(columns, [Claim(column, "notes", EXACT) for column in columns]) == ["notes", "notes"]


def test_what_someone_chose_stays_and_is_not_questioned():
    columns = table({1: "start"}, first=[1], second=[2])
    claims = [Claim(columns[0], "start", EXACT), Claim(columns[1], "end", EXACT)]
    assert assign(columns, claims, contested={"start"}) == ["ignore", "start"]
    assert column_questions(columns, LABELS, "") == []


@pytest.mark.parametrize(
    ("rule", "confidence"), [("contested", Confidence.UNKNOWN), ("pointed_out", Confidence.LIKELY)]
)
def test_a_column_that_fits_as_well_is_offered(rule, confidence):
    columns = table(first=[1], second=[2])
    assign(columns, [Claim(column, "start", EXACT) for column in columns], **{rule: {"start"}})
    [question] = column_questions(columns, LABELS, "Log")
    assert question.confidence == confidence
    assert [(answer.subject, answer.value) for answer in question.answers] == [("Log!A", "start"), ("Log!B", "start")]


@pytest.mark.parametrize(("values", "fit"), [([1], EXACT), ([None], EXACT), ([2], PARTIAL)])
def test_a_copy_an_empty_column_or_a_worse_fit_is_no_rival(values, fit):
    first, second = columns = table(first=[1], second=values)
    assign(columns, [Claim(first, "start", EXACT), Claim(second, "start", fit)], contested={"start"})
    assert column_questions(columns, LABELS, "") == []


@pytest.mark.parametrize(
    ("values", "fit", "is_key"),
    [
        (["WO 2024 17", "WO 2024 18"], STRONG, True),
        (["WO 2024 17", "WO 2024 18"], PARTIAL, False),
        (["A1", "A1"], EXACT, False),
        (["Replace the seal of the pump", "Grease both bearings of the fan"], EXACT, False),
        ([datetime(2024, 3, 1, tzinfo=UTC), datetime(2024, 3, 2, tzinfo=UTC)], EXACT, False),
        ([*range(5000), 4321], EXACT, False),
    ],
)
def test_a_key_is_named_as_one_and_its_values_are_short_and_unique(values, fit, is_key):
    [column] = table(key=values)
    assert column.is_key(fit) is is_key
