"""Rating scales, and how one range is mapped onto another."""

from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal

_WIDE = Context(prec=80)


def round_half_up(value: Decimal | float, places: int = 0) -> Decimal:
    return Decimal(str(value)).quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP, _WIDE)


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    #: It has categories, so a value between two levels means nothing.
    whole: bool = False
    #: How its levels are written, from the lowest, if not as numbers.
    labels: tuple[str, ...] = ()

    def onto(self, target: "Scale", value: Decimal) -> Decimal:
        """The value mapped linearly, end to end."""
        if self == target:
            return value
        low, high, new_low, new_high = (Decimal(str(x)) for x in (self.low, self.high, target.low, target.high))
        return new_low + (value - low) * (new_high - new_low) / (high - low)


ONE_TO_TEN = Scale(1, 10)


def input_scale(scale: Scale, low: float, high: float) -> Scale:
    """The part of a rulebase input's range, `low` to `high`, that ratings on `scale` are mapped onto.

    Authors draw an input a little wider than the ratings it takes, such as 0 to 10 or 0 to 11 for ratings
    of 1 to 10. That margin is not part of the scale.
    """
    for candidate in (ONE_TO_TEN, scale):
        if candidate.low - 1 <= low <= candidate.low and candidate.high <= high <= candidate.high + 1:
            return candidate
    return Scale(low, high)
