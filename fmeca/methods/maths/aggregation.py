"""Several experts' ratings of one criterion, combined."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from fmeca.methods.maths.scales import Scale, round_half_up


@dataclass(frozen=True)
class Opinion:
    #: None is "don't know".
    value: Decimal | None
    weight: Decimal = Decimal(1)


@dataclass(frozen=True)
class Aggregate:
    value: Decimal
    count: int
    #: The spread, as a triangular fuzzy number.
    lowest: Decimal
    mean: Decimal
    highest: Decimal
    #: The ratings span more than a third of the scale.
    disputed: bool

    @property
    def spread(self) -> tuple[Decimal, Decimal, Decimal]:
        return self.lowest, self.mean, self.highest


def aggregate(opinions: Iterable[Opinion], method: str, scale: Scale) -> Aggregate | None:
    """The experts' aggregate, or None if nobody whose rating counts has given one.

    For ratings x with weights w:

        median      the middle value; of two middle values, the worse
        mean        Σ w·x / Σ w
        geometric   exp(Σ w·ln x / Σ w)
        worst       max x

    It is rounded half up to one decimal, or to a whole level on a scale of categories.
    The ratings are disputed when max x − min x > (high − low) / 3.
    """
    counted = sorted(
        (opinion.value, opinion.weight) for opinion in opinions if opinion.value is not None and opinion.weight > 0
    )
    if not counted:
        return None
    values = [value for value, _ in counted]
    total_weight = sum((weight for _, weight in counted), Decimal(0))

    match method:
        case "median":
            result = values[len(values) // 2]
        case "mean":
            result = sum(value * weight for value, weight in counted) / total_weight
        case "geometric":
            result = (sum(value.ln() * weight for value, weight in counted) / total_weight).exp()
        case "worst":
            result = values[-1]
        case _:
            raise ValueError(f"Unknown aggregation {method!r}")

    lowest, highest = values[0], values[-1]
    return Aggregate(
        value=round_half_up(result, 0 if scale.whole else 1),
        count=len(values),
        lowest=lowest,
        mean=sum(values) / Decimal(len(values)),
        highest=highest,
        disputed=3 * (highest - lowest) > scale.high - scale.low,
    )
