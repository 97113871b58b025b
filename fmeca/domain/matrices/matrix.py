"""A risk matrix: its axes, its zones, and the failure modes in each cell."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.db.models import Count, QuerySet
from django.utils.translation import gettext as _

from fmeca.domain.actions.risk import ratings_at
from fmeca.methods.maths.action_priority import action_priority, is_top_severity
from fmeca.methods.maths.criticality import probability_level
from fmeca.methods.maths.scales import ONE_TO_TEN, round_half_up
from fmeca.methods.presets import shown_rating
from fmeca.models import Criterion, Score, Subset, System

#: Key → the criteria up its side and along its foot.
KINDS = {
    "severity-occurrence": ("severity", "occurrence"),
    "severity-detection": ("severity", "detection"),
    "criticality-number": ("severity_number", "probability_number"),
    "mil-std-1629a": ("severity_class", "probability_level"),
}
ZONES = ("H", "M", "L")
STAGES = ("initial", "current", "target")
#: From class IV to I, and from level E to A.
_MIL_ZONES = ("LLLLM", "LLMMM", "LMMHH", "MMHHH")
Cell = tuple[int, int]


@dataclass(frozen=True)
class Axis:
    criterion: Criterion

    @property
    def is_mapped(self) -> bool:
        """A scale of more than ten levels is drawn as 1 to 10."""
        return self.criterion.maximum - self.criterion.minimum > 9

    @property
    def levels(self) -> range:
        return range(1, 11) if self.is_mapped else range(self.criterion.minimum, self.criterion.maximum + 1)

    @property
    def title(self) -> str:
        return _("%(name)s, mapped onto 1 to 10") % {"name": self.criterion} if self.is_mapped else self.criterion.name

    def on_ten(self, level: int) -> Decimal:
        return Decimal(level) if self.is_mapped else self.criterion.scale.onto(ONE_TO_TEN, Decimal(level))

    def level_of(self, ratings: Mapping[str, Any]) -> int | None:
        value = ratings.get(self.criterion.key)
        if value is None and self.criterion.key == "probability_level" and "mode_ratio" in ratings:
            return probability_level(Decimal(str(ratings["mode_ratio"])))
        if value is None:
            return None
        value = Decimal(str(value))
        level = int(round_half_up(self.criterion.scale.onto(ONE_TO_TEN, value) if self.is_mapped else value))
        return level if level in self.levels else None


class Matrix:
    def __init__(self, system: System, key: str, up: Criterion, along: Criterion) -> None:
        self.system, self.key, self.up, self.along = system, key, Axis(up), Axis(along)
        self.cells = [(row, column) for row in reversed(self.up.levels) for column in self.along.levels]
        # Zones drawn for one pair of scales mean nothing on another.
        self.zone_key = f"{key} {up.minimum}-{up.maximum} {along.minimum}-{along.maximum}"

    @property
    def title(self) -> str:
        return f"{self.up.criterion} × {self.along.criterion}"

    def usual_zone(self, row: int, column: int) -> str:
        if self.key == "criticality-number":
            return "H" if row * column >= 8 else "M" if row * column >= 4 else "L"
        if self.key == "mil-std-1629a":
            return _MIL_ZONES[row - 1][column - 1]
        # Action Priority, with no detection at all, or with a middling occurrence.
        severity, other = self.up.on_ten(row), self.along.on_ten(column)
        third = (other, Decimal(10)) if self.key == "severity-occurrence" else (Decimal(5), other)
        zone = action_priority(severity, *third)
        return "M" if zone == "L" and is_top_severity(severity) else zone

    def zone(self, row: int, column: int) -> str:
        return str(self.system.zones.get(self.zone_key, {}).get(f"{row},{column}") or self.usual_zone(row, column))

    def cell_of(self, ratings: Mapping[str, Any]) -> Cell | None:
        row, column = self.up.level_of(ratings), self.along.level_of(ratings)
        return (row, column) if row and column else None

    def _scores(self, subset: Subset | None) -> QuerySet[Score]:
        return self.system.scores.filter(failure_mode__element__subset=subset) if subset else self.system.scores.all()

    def counts(self, stage: str = "current", subset: Subset | None = None) -> Counter[Cell | None]:
        """None counts the failure modes that lack one of the two ratings."""
        if stage != "current":
            return Counter(self.places(stage, subset).values())
        counts: Counter[Cell | None] = Counter()
        for ratings, count in self._scores(subset).values_list("ratings").annotate(count=Count("*")):
            counts[self.cell_of(ratings)] += count
        return counts

    def places(self, stage: str = "current", subset: Subset | None = None) -> dict[int, Cell | None]:
        moved = ratings_at(self.system, stage)
        rows = self._scores(subset).values_list("failure_mode", "ratings").iterator(5000)
        return {pk: self.cell_of(moved.get(pk, ratings)) for pk, ratings in rows}

    def drawing(self, counts: Counter[Cell | None]) -> dict[str, Any]:
        """What the template, the API and a frozen revision need, as JSON."""
        rows = [
            {
                "label": shown_rating(self.up.criterion.key, row),
                "cells": [
                    {"at": f"{row},{column}", "zone": self.zone(row, column), "count": counts[row, column]}
                    for column in self.along.levels
                ],
            }
            for row in reversed(self.up.levels)
        ]
        return {
            "key": self.key,
            "title": self.title,
            "up": self.up.title,
            "along": self.along.title,
            "columns": [shown_rating(self.along.criterion.key, column) for column in self.along.levels],
            "rows": rows,
            "zones": [[zone, sum(counts[cell] for cell in self.cells if self.zone(*cell) == zone)] for zone in ZONES],
            "unplaced": counts[None],
        }


def matrices_of(system: System) -> dict[str, Matrix]:
    """Those whose criteria are in use. The ranking method's own comes first."""
    criteria = {criterion.key: criterion for criterion in system.criteria_in_use()}
    keys = sorted(
        (key for key, axes in KINDS.items() if criteria.keys() >= set(axes)), key=lambda k: k != system.ranking_method
    )
    return {key: Matrix(system, key, *(criteria[axis] for axis in KINDS[key])) for key in keys}
