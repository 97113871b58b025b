import itertools
from collections import Counter
from decimal import Decimal

import pytest

from fmeca.methods.maths.action_priority import action_priority, bands
from fmeca.methods.maths.aggregation import Opinion, aggregate
from fmeca.methods.maths.ranks import Ranks
from fmeca.methods.maths.scales import ONE_TO_TEN, Scale, input_scale


def decimals(*numbers):
    return [Decimal(str(number)) for number in numbers]


def test_action_priority_over_all_whole_ratings():
    letters = Counter(action_priority(*decimals(*r)) for r in itertools.product(range(1, 11), repeat=3))
    assert letters == {"H": 318, "M": 214, "L": 468}


@pytest.mark.parametrize(
    ("ratings", "letter"),
    [((9, 4, 1), "M"), ((9, 2, 7), "H"), ((9, 3, 5), "M"), ((5, 8, 5), "H"), ((8.5, 4, 2), "H"), ((8.4, 4, 2), "M")],
)
def test_action_priority_cells(ratings, letter):
    assert action_priority(*decimals(*ratings)) == letter


def test_action_priority_bands():
    assert bands(*decimals(9, 4.5, 1)) == [(9, 10), (4, 5), (1, 1)]


def test_competition_ranks():
    scores = [50, 40, 40, None, 10]
    assert [Ranks.among(scores).of(score) for score in scores] == [1, 2, 2, None, 4]


@pytest.mark.parametrize(("method", "value"), [("median", 8), ("mean", 3.5), ("geometric", 2.8), ("worst", 8)])
def test_aggregates(method, value):
    # (3×2 + 8) / 4 = 3.5, and (2³ × 8) ^ ¼ = 2.83. The abstention and the weight of 0 count for nothing.
    opinions = [Opinion(*decimals(2, 3)), Opinion(*decimals(8, 1)), Opinion(None), Opinion(*decimals(10, 0))]
    result = aggregate(opinions, method, ONE_TO_TEN)
    assert (result.value, result.count, result.lowest, result.mean, result.highest) == (*decimals(value), 2, 2, 5, 8)


def test_only_abstentions_give_no_aggregate():
    assert aggregate([Opinion(None)], "median", ONE_TO_TEN) is None


@pytest.mark.parametrize(
    ("top", "values", "disputed"), [(10, (2, 5), False), (10, (2, 6), True), (4, (1, 2), False), (4, (1, 3), True)]
)
def test_disputed_is_more_than_a_third_of_the_scale(top, values, disputed):
    assert aggregate(map(Opinion, decimals(*values)), "median", Scale(1, top)).disputed is disputed


def test_scales_map_end_to_end():
    assert [Scale(1, 4).onto(ONE_TO_TEN, value) for value in decimals(1, 2, 3, 4)] == [1, 4, 7, 10]
    assert Scale(1, 5).onto(ONE_TO_TEN, Decimal(3)) == Decimal("5.5")


@pytest.mark.parametrize(
    ("top", "drawn", "used"),
    [(10, (0, 10), (1, 10)), (4, (0, 11), (1, 10)), (5, (0, 5), (1, 5)), (10, (0, 1), (0, 1)), (10, (1, 5), (1, 5))],
)
def test_the_part_of_an_input_that_ratings_use(top, drawn, used):
    assert input_scale(Scale(1, top), *drawn) == Scale(*used)
