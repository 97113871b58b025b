import random

import pytest
from django.core.management import CommandError

from reliability.domain.imports.log_file import LogOptions
from reliability.domain.imports.reading import read_log
from tests.support import DATA

#: The option's name for the decimal mark, the mark, and what sets the thousands apart.
STYLES = [
    *[("point", ".", group) for group in (",", "", " ", "'", "indian")],
    *[("comma", ",", group) for group in (".", "", " ", "\u202f")],
]


def read(text, **options):
    return read_log(text.encode(), LogOptions(**options))


def lives(*texts, delimiter=",", **options):
    return read(f"Hours{delimiter}Status\n" + "".join(f'"{text}"{delimiter}F\n' for text in texts), **options)


def hours(log):
    return [row.hours for row in log.rows]


def written(number, decimals, mark, group):
    whole, __, fraction = f"{number:,.{decimals}f}".partition(".")
    if group == "indian":
        digits = whole.replace(",", "")
        pairs = [digits[max(end - 2, 0) : end] for end in range(len(digits) - 3, 0, -2)]
        whole = ",".join([*reversed(pairs), digits[-3:]])
    else:
        whole = whole.replace(",", group)
    return whole + mark + fraction if fraction else whole


def test_numbers_in_any_style_are_read_back_or_questioned():
    chance = random.Random(6)
    outcomes = []
    for __ in range(400):
        name, mark, group = chance.choice(STYLES)
        decimals = chance.choice([0, 0, 1, 2, 3, 3])
        power = chance.uniform(0, 6)
        numbers = [round(10 ** (power + chance.random()), decimals) for __ in range(chance.randint(2, 6))]
        texts = [written(number, decimals, mark, group) for number in numbers]
        delimiter = chance.choice(";\t" if name == "comma" else ",\t")

        log = lives(*texts, delimiter=delimiter)
        if log.open_questions:
            outcomes.append("asked")
        elif hours(log) != numbers:
            # A column with nothing but the likes of 12.345 is taken to have decimals, and that guess is shown.
            assert all(text[-4] == "." for text in texts), texts
            assert [guess.answers[0].option for guess in log.guesses] == ["decimal"], texts
            outcomes.append("shown")
        else:
            outcomes.append("read")

        answered = lives(*texts, delimiter=delimiter, decimal=name)
        assert (hours(answered), answered.questions) == (numbers, []), texts
    assert outcomes.count("read") > 0.85 * len(outcomes)


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (("1,020", "1,080.5"), [1020, 1080.5]),
        (("1.020", "960,5"), [1020, 960.5]),
        (("1,020", "0,5"), [1.02, 0.5]),
        (("1.020", "2.000.000"), [1020, 2e6]),
        (("1,020 h", "1.5 h"), [1020, 1.5]),
    ],
)
@pytest.mark.parametrize("decimal", [None, "point", "comma"])
def test_one_value_shows_the_mark_of_its_column_whatever_the_option(texts, expected, decimal):
    log = lives(*texts, decimal=decimal)
    assert (hours(log), log.questions) == (expected, [])


@pytest.mark.parametrize("texts", [("820", "1,020"), ("820", "1.020"), ("1,125", "2.250"), ("1.5", "2,5", "1,250")])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_where_nothing_shows_the_mark_it_is_asked(texts, delimiter):
    [question] = lives(*texts, delimiter=delimiter).open_questions
    assert [(answer.option, answer.value) for answer in question.answers] == [
        ("decimal", "point"),
        ("decimal", "comma"),
    ]


def test_the_command_names_the_flag_that_answers(lifefit):
    content = b'Hours\n820\n"1,020"\n"1,150"\n'
    with pytest.raises(CommandError, match="--decimal point"):
        lifefit(content)
    assert lifefit(content, "--decimal", "point")["parameters"] == lifefit(b"Hours\n820\n1020\n1150\n")["parameters"]


def test_three_decimals_with_a_point_are_not_asked_about():
    log = lives("48", "1.125", "2.375")
    assert (hours(log), log.open_questions) == ([48, 1.125, 2.375], [])


def test_a_column_typed_with_both_marks_keeps_its_decimals():
    log = lives("1,5", "2.5", "1.125")
    assert (hours(log), log.open_questions, len(log.guesses)) == ([1.5, 2.5, 1.125], [], 1)


def test_another_column_is_a_sign_that_is_shown():
    log = read("Element;Date;Downtime (min);Cost\nFan;2025-01-03;1.440;12,5\nBelt;2025-01-09;30;7\n")
    assert hours(log) == [24, 0.5]
    assert [guess.taken for guess in log.guesses] == ["comma"]


def test_a_count_has_no_decimals():
    log = read('Hours,Quantity,Status\n100,"1,250",S\n50,3,F\n')
    assert ([row.count for row in log.rows], log.questions) == ([1250, 3], [])


def costs(*cells):
    rows = "".join(f"Fan;2025-01-{day};1;{cell}\n" for day, cell in enumerate(cells, 10))
    return read("Element;Date;Downtime (h);Cost\n" + rows)


def test_money_has_no_three_decimals():
    assert [row.cost for row in costs("$1,200", "$950").rows] == [1200, 950]
    assert [row.cost for row in costs("Rp 150.000", "Rp 2.500.000.000").rows] == [150_000, 2.5e9]


def test_a_credit_is_never_a_cost():
    log = costs("1.000,00-", "(20,00)", "5,00")
    assert [row.cost for row in log.rows] == [None, None, 5]
    assert [warning.row for warning in log.warnings] == [2, 3]


def test_costs_add_up_and_a_credit_is_set_against_them():
    log = read("Element;Date;Labour cost;Material cost\nFan;2025-01-10;100,50;20,00-\nFan;2025-01-11;;7\n")
    assert [row.cost for row in log.rows] == [80.5, 7]


def test_mixed_currencies_are_pointed_out():
    assert "“$, €”" in costs("$10", "5 €").warnings[0].text
    assert not costs("10 EUR", "5 €").warnings


def test_very_large_times_fit_as_small_ones_do(lifefit):
    large = lifefit(DATA / "imports" / "times-very-large.csv")["parameters"]
    small = lifefit(b"Time\n1500\n2700\n4100\n5200\n")["parameters"]
    assert large["beta"] == pytest.approx(small["beta"], rel=1e-6)
    assert large["eta"] == pytest.approx(small["eta"] * 1e6, rel=1e-6)
