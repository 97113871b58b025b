"""Budget against cost, indicator E19, and risk removed per unit of cost."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal

from fmeca.domain.actions.risk import Progress, progress_of
from fmeca.domain.changes import changing
from fmeca.domain.edits import assign_fields
from fmeca.models import Action, System, User, YearlyCost


@dataclass(frozen=True)
class ActionValue:
    """What one action gives for its money."""

    action: Action
    #: The risk that it removes. None unless every failure mode that it serves has a figure.
    removed: float | None

    @property
    def cost(self) -> Decimal | None:
        """The budget while the action is open, and then its actual cost. Either stands in for the other."""
        budget = self.action.budget
        actual_cost = self.action.actual_cost
        if self.action.is_open:
            return actual_cost if budget is None else budget
        return budget if actual_cost is None else actual_cost

    @property
    def per_cost(self) -> float | None:
        """Risk removed / cost."""
        if self.removed is None or not self.cost:
            return None
        return self.removed / float(self.cost)

    @property
    def per_thousand(self) -> float | None:
        return None if self.per_cost is None else 1000 * self.per_cost


@dataclass(frozen=True)
class YearCosts:
    year: int
    #: The actual cost of the improvements that were done that year.
    improvements: Decimal
    #: The total maintenance cost, if it has been given.
    total: Decimal | None

    @property
    def e19(self) -> float | None:
        """Improvement cost / total maintenance cost. There is none without a total."""
        return float(self.improvements / self.total) if self.total else None

    @property
    def total_is_too_low(self) -> bool:
        """Whether E19 passes 1, which it cannot if the total includes the improvements as it should."""
        return self.e19 is not None and self.e19 > 1


@dataclass(frozen=True)
class KindCosts:
    """The sums for the actions of one kind."""

    kind: str
    count: int
    budget: Decimal
    actual_cost: Decimal

    @property
    def name(self) -> str:
        return str(Action.Kind(self.kind).label)

    @property
    def remaining(self) -> Decimal:
        return self.budget - self.actual_cost

    @property
    def is_overspent(self) -> bool:
        return self.actual_cost > self.budget


@dataclass(frozen=True)
class Costs:
    kinds: list[KindCosts]
    years: list[YearCosts]
    #: Best value first.
    actions: list[ActionValue]


def _costs_of_kind(kind: str, actions: list[Action]) -> KindCosts:
    of_kind = [action for action in actions if action.kind == kind]
    return KindCosts(
        kind=kind,
        count=len(of_kind),
        budget=Decimal(sum(action.budget or 0 for action in of_kind)),
        actual_cost=Decimal(sum(action.actual_cost or 0 for action in of_kind)),
    )


def _costs_by_year(system: System, actions: list[Action]) -> list[YearCosts]:
    """The years that have an improvement or a total."""
    improvements: dict[int, Decimal] = defaultdict(Decimal)
    for action in actions:
        if action.kind == Action.Kind.IMPROVEMENT and action.done_on and not action.is_open:
            improvements[action.done_on.year] += action.actual_cost or 0
    totals = dict(system.yearly_costs.values_list("year", "total"))
    years = sorted({*improvements, *totals})
    return [YearCosts(year, improvements[year], totals.get(year)) for year in years]


def _total_removed(progress: list[Progress]) -> float | None:
    amounts = [item.removed for item in progress if item.removed is not None]
    if len(amounts) < len(progress):
        return None
    return round(sum(amounts), 3)


def _best_value_first(system: System, actions: list[Action]) -> list[ActionValue]:
    """Those whose value is unknown come last."""
    progress_by_action = progress_of(system, actions)
    values = [ActionValue(action, _total_removed(progress_by_action[action.pk])) for action in actions]
    return sorted(values, key=lambda value: (value.per_cost is None, -(value.per_cost or 0)))


def costs_of(system: System) -> Costs:
    """The costs of the system's actions by kind, by year and one by one. Cancelled actions are left out."""
    actions = list(Action.objects.filter(system=system).exclude(status=Action.Status.CANCELLED).for_display())
    return Costs(
        kinds=[_costs_of_kind(kind, actions) for kind in Action.Kind.values],
        years=_costs_by_year(system, actions),
        actions=_best_value_first(system, actions),
    )


def set_yearly_cost(*, actor: User, system: System, year: int, total: Decimal | None) -> None:
    """Sets a year's total maintenance cost. None removes it."""
    with changing(actor, system.pk) as change:
        cost = change.system.yearly_costs.filter(year=year).first() or YearlyCost(system=change.system)
        differences = assign_fields(cost, {"year": year, "total": total}, ("year", "total"))
        if "total" not in differences:
            return
        change.log("yearlycost.changed", year, {"total": differences["total"]})
        if total:
            cost.save()
        else:
            cost.delete()
