import pytest

from reliability.domain.imports.values import hours_in


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("1,5", 1.5),
        ("1:30", 1.5),
        ("1h30", 1.5),
        ("90 min", 1.5),
        ("1 h 30 min", 1.5),
        ("2 days 03:00:00", 51),
        ("1 day, 3:00:00", 27),
        ("1:75", None),
        ("long", None),
    ],
)
def test_durations(text, hours):
    assert hours_in(text, "hours") == hours
