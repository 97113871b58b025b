"""Budget against cost, indicator E19, and risk removed per unit of cost."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal

from fmeca.domain.actions.risk import progress_of
from fmeca.domain.changes import changing
from fmeca.domain.edits import assign_fields
from fmeca.models import Action, System, User, YearlyCost


@dataclass(frozen=True)
class Worth:
    action: Action
    #: None unless every failure mode that it serves has a figure.
    removed: float | None

    @property
    def cost(self) -> Decimal | None:
        """The budget stands in until the action is done and its cost is known."""
        known = self.action.actual_cost is not None and (not self.action.is_open or self.action.budget is None)
        return self.action.actual_cost if known else self.action.budget

    @property
    def per_cost(self) -> float | None:
        return self.removed / float(self.cost) if self.removed is not None and self.cost else None

    @property
    def per_thousand(self) -> float | None:
        return None if self.per_cost is None else 1000 * self.per_cost


@dataclass(frozen=True)
class Year:
    year: int
    improvements: Decimal
    total: Decimal | None

    @property
    def e19(self) -> float | None:
        """Improvement cost / total maintenance cost. There is none without a total."""
        return float(self.improvements / self.total) if self.total else None


@dataclass(frozen=True)
class Kind:
    kind: str
    count: int
    budget: Decimal
    actual_cost: Decimal

    @property
    def name(self) -> str:
        return str(Action.Kind(self.kind).label)

    @property
    def left(self) -> Decimal:
        return self.budget - self.actual_cost


@dataclass(frozen=True)
class Costs:
    kinds: list[Kind]
    years: list[Year]
    #: Best value first.
    actions: list[Worth]


def costs_of(system: System) -> Costs:
    """Cancelled actions are left out."""
    actions = list(Action.objects.filter(system=system).exclude(status=Action.Status.CANCELLED).for_display())
    progress = progress_of(system, actions)
    worth = []
    for action in actions:
        parts = [item.removed for item in progress[action.pk] if item.removed is not None]
        worth.append(Worth(action, round(sum(parts), 3) if len(parts) == len(progress[action.pk]) else None))
    improvements: dict[int, Decimal] = defaultdict(Decimal)
    for action in actions:
        if action.kind == Action.Kind.IMPROVEMENT and action.done_on and not action.is_open:
            improvements[action.done_on.year] += action.actual_cost or 0
    totals = dict(system.yearly_costs.values_list("year", "total"))

    def summed(kind: str) -> Kind:
        own = [action for action in actions if action.kind == kind]
        return Kind(
            kind,
            len(own),
            *(Decimal(sum(getattr(a, name) or 0 for a in own)) for name in ("budget", "actual_cost")),
        )

    return Costs(
        [summed(kind) for kind in Action.Kind.values],
        [Year(year, improvements[year], totals.get(year)) for year in sorted({*improvements, *totals})],
        sorted(worth, key=lambda item: (item.per_cost is None, -(item.per_cost or 0))),
    )


def set_yearly_cost(*, actor: User, system: System, year: int, total: Decimal | None) -> None:
    """None removes the year's total."""
    with changing(actor, system.pk) as change:
        cost = change.system.yearly_costs.filter(year=year).first() or YearlyCost(system=change.system)
        changes = assign_fields(cost, {"year": year, "total": total}, ("year", "total"))
        if "total" in changes:
            change.log("yearlycost.changed", year, {"total": changes["total"]})
            cost.save() if total else cost.delete()
