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
    """The aggregate to one decimal, or None if nobody whose rating counts has given one.

    median: of two middle values, the worse. mean: Σwx / Σw. geometric: exp(Σw·ln x / Σw). worst: the highest.
    """
    pairs = sorted((o.value, o.weight) for o in opinions if o.value is not None and o.weight > 0)
    if not pairs:
        return None
    values = [value for value, _ in pairs]
    total = sum((weight for _, weight in pairs), Decimal(0))
    match method:
        case "median":
            result = values[len(values) // 2]
        case "mean":
            result = sum(value * weight for value, weight in pairs) / total
        case "geometric":
            result = (sum(value.ln() * weight for value, weight in pairs) / total).exp()
        case "worst":
            result = values[-1]
        case _:
            raise ValueError(f"Unknown aggregation {method!r}")
    return Aggregate(
        value=round_half_up(result, 0 if scale.whole else 1),
        count=len(values),
        lowest=values[0],
        mean=sum(values) / Decimal(len(values)),
        highest=values[-1],
        disputed=3 * (values[-1] - values[0]) > scale.high - scale.low,
    )
