from datetime import date, timedelta

import pytest

from fmeca.tabular.clocks import read_clock
from fmeca.tabular.dates import find_date
from fmeca.tabular.durations import hours_in_text, typed_hours
from fmeca.tabular.numbers import COMMA, POINT, read_money, read_number


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1,080.5", 1080.5),
        ("1.080,5", 1080.5),
        ("1,020,000", 1_020_000),
        ("1.020.000", 1_020_000),
        ("1 234,5", 1234.5),
        ("1’234.5", 1234.5),
        ("12,34,567.5", 1_234_567.5),
        ("1.000,00-", -1000),
        ("１２３４．５", 1234.5),
        ("0,125", 0.125),
        ("1,2 × 10⁻⁶", 1.2e-6),
        ("1,23,4", None),
        ("1.2.3", None),
        ("10.1.2025", None),
        ("3-4", None),
        ("1e999", None),
    ],
)
@pytest.mark.parametrize("mark", [POINT, COMMA, None])
def test_a_number_with_one_reading_has_it_whatever_the_mark(text, number, mark):
    assert read_number(text, mark) == number


@pytest.mark.parametrize(
    ("text", "amount"),
    [
        ("R$ 1.200,50", 1200.5),
        ("$1,200.50", 1200.5),
        ("1 200,50 €", 1200.5),
        ("CHF 1'200.--", 1200),
        ("Rp 1.500.000", 1_500_000),
        ("₹1,20,000", 120_000),
        ("1200元", 1200),
        ("1200.5 EUR", 1200.5),
        ("($45.50)", -45.5),
        ("$ (45.50)", -45.5),
        ("45,50- EUR", -45.5),
        ("12 bolts", None),
        ("1.2k", None),
    ],
)
def test_amounts_of_money(text, amount):
    assert read_money(text) == amount


@pytest.mark.parametrize(
    "text",
    [
        *(
            "2024-05-21",
            "2024年5月21日",
            "2024년 5월 21일",
            "2024. 5. 21.",
            "２０２４/５/２１",
            "21MAY2024",
            "21-May-24",
        ),
        *("May 21st, 2024", "21 mai 2024", "21. Mai 2024", "21 de mayo de 2024", "21 de maio de 2024"),
        *("21 maggio 2024", "21 mei 2024", "21 Mei 2024", "21.05.2024", "5/21/24"),
    ],
)
def test_ways_to_write_a_date(text):
    assert find_date(text, "")[0] == date(2024, 5, 21)


@pytest.mark.parametrize(
    "names",
    [
        "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
        "Januar Februar März April Mai Juni Juli August September Oktober November Dezember",
        "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
        "jan fev mar abr mai jun jul ago set out nov dez",
        "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
        "gen feb mar apr mag giu lug ago set ott nov dic",
        "januari februari maart april mei juni juli augustus september oktober november december",
        "Januari Februari Maret April Mei Juni Juli Agustus September Oktober November Desember",
    ],
)
def test_the_names_of_the_months(names):
    assert [find_date(f"3 {name} 2024", "")[0].month for name in names.split()] == list(range(1, 13))


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        *[("12:30 AM", 0.5), ("12:30 PM", 12.5), ("1:30 p. m.", 13.5), ("1 PM", 13), ("24:00:00", 24), ("8h30", 8.5)],
        *[("오후 1:30", 13.5), ("下午1点30分", 13.5), ("08.30 Uhr", 8.5), ("083000", 8.5)],
    ],
)
def test_times_of_day(text, hours):
    assert read_clock(text).since_midnight == timedelta(hours=hours)


@pytest.mark.parametrize("text", ["24:01", "8:60", "8:30:75", "13:00 AM", "08:00-10:00", "soon"])
def test_what_is_no_time_of_day(text):
    assert read_clock(text) is None


@pytest.mark.parametrize(
    "text",
    ["1h30", "1:30", "90 min", "1,5 h", "1 h 30 min", "PT1H30M", "5400 s", "90 menit", "1小时30分钟", "1시간 30분"],
)
def test_an_hour_and_a_half(text):
    assert hours_in_text(text) == pytest.approx(1.5)


@pytest.mark.parametrize("text", ["P1M", "1h5", "1:75", "2 bolts", "-1h30", "1,440 min", "1-2 h"])
def test_a_typed_time_that_is_not_clear_is_not_read(text):
    assert typed_hours(text) is None
