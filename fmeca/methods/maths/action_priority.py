"""Action Priority, after the AIAG-VDA FMEA handbook of 2019."""

from decimal import Decimal

from fmeca.methods.maths.scales import round_half_up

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


def _band(starts: tuple[int, ...], rating: Decimal) -> int:
    whole = round_half_up(rating)
    return next(index for index, start in enumerate(starts) if whole >= start)


def action_priority(severity: Decimal, occurrence: Decimal, detection: Decimal) -> str:
    """H, M or L, for ratings from 1 to 10. Fractions round half up."""
    return _TABLE[_band(_SEVERITY, severity)][_band(_OCCURRENCE, occurrence)][_band(_DETECTION, detection)]


def bands(severity: Decimal, occurrence: Decimal, detection: Decimal) -> list[tuple[int, int]]:
    """The lowest and highest rating of the band that each of the three falls in."""
    result = []
    for starts, rating in ((_SEVERITY, severity), (_OCCURRENCE, occurrence), (_DETECTION, detection)):
        index = _band(starts, rating)
        result.append((starts[index], starts[index - 1] - 1 if index else 10))
    return result


def is_top_severity(severity: Decimal) -> bool:
    return _band(_SEVERITY, severity) == 0
