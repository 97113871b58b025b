"""The Pareto order, and its classes A, B and C."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TypeVar

#: What a Pareto can be sorted by. Each is a field of `ParetoItem`.
MEASURES = ("hours", "failures", "cost")

_CLASS_A_SHARE = 0.8
_CLASS_A_AND_B_SHARE = 0.95
#: A running total that misses a limit only by rounding has reached it.
_TOLERANCE = 1e-9
#: Amounts that agree to this many decimals are tied.
_DECIMALS = 6


@dataclass(frozen=True, kw_only=True)
class ParetoItem:
    name: str
    hours: float
    failures: int
    cost: float
    #: `pareto` fills in these three: its share of the total, the running total of the shares, and A, B or C.
    share: float = 0
    cumulative: float = 0
    abc_class: str = ""

    def amount(self, measure: str) -> float:
        amount: float = getattr(self, measure)
        return amount

    def to_json(self) -> dict[str, object]:
        return {
            "name": self.name,
            "hours": self.hours,
            "failures": self.failures,
            "cost": self.cost,
            "share": self.share,
            "cumulative": self.cumulative,
            "class": self.abc_class,
        }


Item = TypeVar("Item", bound=ParetoItem)


def _abc_class(share_before: float) -> str:
    if share_before >= _CLASS_A_AND_B_SHARE - _TOLERANCE:
        return "C"
    if share_before >= _CLASS_A_SHARE - _TOLERANCE:
        return "B"
    return "A"


def pareto(items: Iterable[Item], by: str = "hours") -> list[Item]:
    """The items that have failures or downtime, largest first, each with its share and class.

    share = amount / sum of the amounts

    Ties go by failures, then by name. Class A runs up to and including the item that crosses 80%, and B likewise to
    95%. If the amounts are all zero, every item is in class C.
    """
    ordered = sorted(
        (item for item in items if item.failures or item.hours),
        key=lambda item: (-round(item.amount(by), _DECIMALS), -item.failures, item.name.casefold()),
    )
    total = sum(item.amount(by) for item in ordered)
    if not total:
        return [replace(item, share=0, cumulative=0.0, abc_class="C") for item in ordered]

    ranked = []
    cumulative = 0.0
    for item in ordered:
        abc_class = _abc_class(share_before=cumulative)
        share = item.amount(by) / total
        cumulative += share
        ranked.append(replace(item, share=share, cumulative=min(cumulative, 1), abc_class=abc_class))
    return ranked


def total_failures(items: Iterable[ParetoItem]) -> int:
    return sum(item.failures for item in items)


def total_hours(items: Iterable[ParetoItem]) -> float:
    return round(sum(item.hours for item in items), _DECIMALS)
