"""The Pareto order, and its classes A, B and C."""

from collections.abc import Iterable
from typing import Any

MEASURES = ("hours", "failures", "cost")


def pareto(items: Iterable[dict[str, Any]], by: str = "hours") -> list[dict[str, Any]]:
    """Class A runs up to and including the item that crosses 80%, and B likewise to 95%."""
    ordered = sorted(items, key=lambda item: (-round(item[by], 6), -item["failures"], item["name"].casefold()))
    total, so_far, found = sum(item[by] for item in ordered), 0.0, []
    for item in ordered:
        letter = "C" if not total or so_far >= 0.95 - 1e-9 else "B" if so_far >= 0.8 - 1e-9 else "A"
        share = item[by] / total if total else 0
        so_far += share
        found.append(item | {"share": share, "cumulative": min(so_far, 1), "class": letter})
    return found
