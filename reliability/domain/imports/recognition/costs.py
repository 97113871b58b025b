"""Chooses the columns that add up to a row's cost: never a total with its own parts, nor planned with actual."""

import math
from collections.abc import Sequence
from itertools import combinations

from fmeca.tabular.numbers import read_money
from fmeca.tabular.questions import Confidence
from fmeca.tabular.vocabulary import STRONG
from reliability.domain.imports.columns import Column
from reliability.domain.imports.recognition.claims import heading_fit, may_mean

#: Every set of this many columns is tried as the parts of another.
_MOST_PARTS = 7
#: Each amount may be rounded to a whole unit.
_ROUNDING = 1
_SHARE_THAT_ADDS_UP = 0.9


def _amounts(column: Column) -> list[float]:
    """One for each row of the sample."""
    return [read_money(value) or 0 for value in column.values]


def _is_sum(total: list[float], parts: Sequence[list[float]]) -> bool:
    rows = [(whole, math.fsum(shares)) for whole, *shares in zip(total, *parts, strict=True) if whole or any(shares)]
    agreeing = sum(abs(whole - added) <= _ROUNDING for whole, added in rows)
    return bool(rows) and agreeing >= _SHARE_THAT_ADDS_UP * len(rows)


def _without_parts_of_others(costs: list[Column]) -> list[Column]:
    amounts = {column: _amounts(column) for column in costs}
    parts: set[Column] = set()
    for total in costs:
        others = [column for column in costs if column is not total and any(amounts[column])][:_MOST_PARTS]
        for size in range(2, len(others) + 1):
            for group in combinations(others, size):
                if total not in parts and _is_sum(amounts[total], [amounts[column] for column in group]):
                    parts.update(group)
    return [column for column in costs if column not in parts]


def _is_loss(column: Column) -> bool:
    return column.topics.has("loss", "stop", "production")


def _is_part(column: Column) -> bool:
    return column.topics.has("cost_part") or _is_loss(column)


def _covers(whole: Column, parts: Sequence[Column]) -> bool:
    """Whether it could hold them all, as "Repair cost" may hold "Parts cost"."""
    rows = zip(_amounts(whole), *map(_amounts, parts), strict=True)
    return all(amount + _ROUNDING >= sum(shares) for amount, *shares in rows if amount)


def _added_up(costs: list[Column]) -> list[Column]:
    parts = [column for column in costs if _is_part(column)]
    wholes = [column for column in costs if not _is_part(column)]
    if not wholes:
        return _one_for_each_part(parts)

    wholes = [column for column in wholes if heading_fit(column, "cost") >= STRONG] or wholes
    wholes = [column for column in wholes if column.topics.has("actual")] or wholes
    wholes = [column for column in wholes if column.topics.has("total")] or wholes
    whole = wholes[0]
    whole.rivals = [column for column in wholes if _amounts(column) != _amounts(whole)]
    if whole.topics.has("total") or whole.rivals:
        return [whole]

    losses = [column for column in parts if _is_loss(column)]
    spending = [column for column in parts if not _is_loss(column)]
    if heading_fit(whole, "cost") >= STRONG and _covers(whole, spending):
        return [whole, *losses]
    return [whole, *parts]


def _one_for_each_part(parts: list[Column]) -> list[Column]:
    """Headings that differ only in brackets give one cost in two currencies."""
    by_name: dict[str, Column] = {}
    for column in parts:
        by_name.setdefault(column.full_heading.partition("(")[0].strip(), column)
    return list(by_name.values())


def settle_costs(columns: Sequence[Column]) -> None:
    """If someone has chosen any column as a cost, only the chosen ones count."""
    has_choice = any(column.chosen and column.meaning == "cost" for column in columns)
    for column in columns:
        if column.meaning == "cost" and not column.chosen:
            column.meaning = "ignore"
    costs = [column for column in columns if column.is_free and may_mean(column, "cost")]
    if has_choice or not costs:
        return

    spent = [column for column in costs if not column.topics.has("schedule")]
    for column in _added_up(_without_parts_of_others(spent or costs)):
        column.meaning = "cost"
        if not spent or heading_fit(column, "cost") < STRONG:
            column.confidence = Confidence.LIKELY
