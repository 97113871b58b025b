"""Action Priority, after the AIAG-VDA FMEA handbook of 2019."""

from decimal import Decimal

from fmeca.methods.maths.scales import round_half_up

#: The order of each Action Priority, for ranking.
PRIORITY_ORDER = {"H": 3, "M": 2, "L": 1}

# Each tuple holds the lowest rating of each band. A table row is a severity band, a word is an occurrence
# band, and a letter is a detection band.
_SEVERITY = (9, 7, 4, 2, 1)
_OCCURRENCE = (8, 6, 4, 2, 1)
_DETECTION = (7, 5, 2, 1)
_TABLE = (
    ("HHHH", "HHHH", "HHHM", "HMLL", "LLLL"),
    ("HHHH", "HHHM", "HMMM", "MMLL", "LLLL"),
    ("HHMM", "MMML", "MLLL", "LLLL", "LLLL"),
    ("MMLL", "LLLL", "LLLL", "LLLL", "LLLL"),
    ("LLLL", "LLLL", "LLLL", "LLLL", "LLLL"),
)
_HIGHEST_RATING = 10


def _band_index(starts: tuple[int, ...], rating: Decimal) -> int:
    """Which band the rating falls in, from 0 for the worst."""
    whole = round_half_up(rating)
    return next(index for index, start in enumerate(starts) if whole >= start)


def _band_limits(starts: tuple[int, ...], rating: Decimal) -> tuple[int, int]:
    index = _band_index(starts, rating)
    highest = _HIGHEST_RATING if index == 0 else starts[index - 1] - 1
    return starts[index], highest


def action_priority(severity: Decimal, occurrence: Decimal, detection: Decimal) -> str:
    """H, M or L, looked up in the table, for ratings from 1 to 10. Fractions round half up."""
    row = _TABLE[_band_index(_SEVERITY, severity)]
    word = row[_band_index(_OCCURRENCE, occurrence)]
    return word[_band_index(_DETECTION, detection)]


def bands(severity: Decimal, occurrence: Decimal, detection: Decimal) -> list[tuple[int, int]]:
    """The lowest and highest rating of the band that each of the three falls in."""
    return [
        _band_limits(_SEVERITY, severity),
        _band_limits(_OCCURRENCE, occurrence),
        _band_limits(_DETECTION, detection),
    ]


def is_top_severity(severity: Decimal) -> bool:
    """Whether it rounds to 9 or 10."""
    return _band_index(_SEVERITY, severity) == 0
