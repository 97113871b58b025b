"""Rating scales, and how one range is mapped onto another."""

from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal

#: Enough digits that rounding a very large score cannot overflow.
_WIDE_CONTEXT = Context(prec=80)


def round_half_up(value: Decimal | float, places: int = 0) -> Decimal:
    return Decimal(str(value)).quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP, _WIDE_CONTEXT)


def plain_number(value: Decimal | float) -> float:
    """An int if the value is whole, so that JSON writes 8 and not 8.0."""
    return int(value) if value % 1 == 0 else float(value)


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    #: It has categories, so a value between two levels means nothing.
    whole: bool = False
    #: How its levels are written, from the lowest, if not as numbers.
    labels: tuple[str, ...] = ()

    def onto(self, target: "Scale", value: Decimal) -> Decimal:
        """The value mapped linearly, end to end.

        x′ = low′ + (x − low) × (high′ − low′) / (high − low)
        """
        if self == target:
            return value
        low, high = Decimal(str(self.low)), Decimal(str(self.high))
        new_low, new_high = Decimal(str(target.low)), Decimal(str(target.high))
        return new_low + (value - low) * (new_high - new_low) / (high - low)


ONE_TO_TEN = Scale(1, 10)


def input_scale(scale: Scale, low: float, high: float) -> Scale:
    """The part of a rulebase input's range, `low` to `high`, that ratings on `scale` are mapped onto.

    Authors draw an input a little wider than the ratings it takes, such as 0 to 10 or 0 to 11 for ratings
    of 1 to 10. That margin is not part of the scale.
    """
    for candidate in (ONE_TO_TEN, scale):
        starts_just_below = candidate.low - 1 <= low <= candidate.low
        ends_just_above = candidate.high <= high <= candidate.high + 1
        if starts_just_below and ends_just_above:
            return candidate
    return Scale(low, high)
