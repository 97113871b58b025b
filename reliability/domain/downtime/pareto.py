"""The Pareto of a system's subsets, elements or failure modes, and of a plant's systems, from the stored analyses."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import gettext as _

from fmeca.core.formatting import labelled
from fmeca.models import Element, Subset, System
from reliability.domain.downtime.figures import ElementFigures, Figures, elements_of, figures_by_element
from reliability.maths.pareto import ParetoItem, pareto
from reliability.models import Log

LEVELS = ("subset", "element", "mode")

_SUM_DECIMALS = 6
#: Fewer, so that a difference of two rounded sums that should be zero is zero.
_REMAINDER_DECIMALS = 4

_LoggedElements = list[tuple[Element, ElementFigures]]


@dataclass(frozen=True, kw_only=True)
class DowntimeItem(ParetoItem):
    """A system, a subset, an element or a failure mode."""

    #: None for an element's failures that name no failure mode of the worksheet.
    id: int | None
    #: The page that it opens.
    url: str
    #: Only an element and a failure mode have these.
    figures: Figures | None = None
    #: The name of an element's subset.
    subset: str | None = None

    def to_json(self) -> dict[str, object]:
        data: dict[str, object] = {"hours": self.hours, "failures": self.failures, "cost": self.cost}
        if self.figures:
            data = self.figures.to_json() | data
        data |= {"id": self.id, "name": self.name}
        if self.subset is not None:
            data["subset"] = self.subset
        return data | {"share": self.share, "cumulative": self.cumulative, "class": self.abc_class}


def _hours(figures: Figures) -> float:
    """The Pareto also counts the totals that are for another period."""
    return round(figures.hours + figures.other_period_hours, _SUM_DECIMALS)


def _failures(figures: Figures) -> int:
    return figures.failures + figures.other_period_failures


def _cost(figures: Figures) -> float:
    return round(figures.cost + figures.other_period_cost, _SUM_DECIMALS)


def _item_of(figures: Figures, *, id: int | None, name: str, url: str, subset: str | None = None) -> DowntimeItem:
    return DowntimeItem(
        id=id,
        name=name,
        url=url,
        hours=_hours(figures),
        failures=_failures(figures),
        cost=_cost(figures),
        figures=figures,
        subset=subset,
    )


def _sum_of(parts: Collection[Figures], *, id: int | None, name: str, url: str) -> DowntimeItem:
    return DowntimeItem(
        id=id,
        name=name,
        url=url,
        hours=round(sum(_hours(part) for part in parts), _SUM_DECIMALS),
        failures=sum(_failures(part) for part in parts),
        cost=round(sum(_cost(part) for part in parts), _SUM_DECIMALS),
    )


def _remainder_of(figures: ElementFigures, *, name: str, url: str) -> DowntimeItem:
    """What is left of an element's figures once those of its failure modes are taken away."""
    named = _sum_of([*figures.modes.values(), *figures.logged_modes.values()], id=None, name=name, url=url)
    return DowntimeItem(
        id=None,
        name=name,
        url=url,
        hours=max(round(_hours(figures) - named.hours, _REMAINDER_DECIMALS), 0),
        failures=figures.unexplained,
        cost=round(_cost(figures) - named.cost, _REMAINDER_DECIMALS),
    )


def _subset_items(log: Log, elements: _LoggedElements, by: str) -> list[DowntimeItem]:
    figures_by_subset: dict[Subset, list[Figures]] = defaultdict(list)
    for element, figures in elements:
        figures_by_subset[element.subset].append(figures)

    page = reverse("downtime", args=[log.system_id])
    return [
        _sum_of(parts, id=subset.pk, name=subset.name, url=f"{page}?by={by}&subset={subset.pk}")
        for subset, parts in figures_by_subset.items()
    ]


def _element_items(elements: _LoggedElements) -> list[DowntimeItem]:
    items = []
    for element, figures in elements:
        page = reverse("life", args=[element.pk])
        items.append(_item_of(figures, id=element.pk, name=element.name, url=page, subset=element.subset.name))
    return items


def _mode_items(log: Log, elements: _LoggedElements) -> list[DowntimeItem]:
    modes = log.system.failure_modes.values_list("pk", "ref", "failure_mode")
    mode_names = {mode_id: f"{ref} {text}" for mode_id, ref, text in modes}

    items = []
    for element, figures in elements:
        page = reverse("life", args=[element.pk])
        for mode_id, mode_figures in figures.modes.items():
            name = labelled(element, mode_names[mode_id])
            items.append(_item_of(mode_figures, id=mode_id, name=name, url=f"{page}?mode={mode_id}"))
        for logged_name, mode_figures in figures.logged_modes.items():
            items.append(_item_of(mode_figures, id=None, name=labelled(element, logged_name), url=page))
        items.append(_remainder_of(figures, name=labelled(element, _("no failure mode named")), url=page))
    return items


def system_pareto(
    log: Log, by: str = "hours", level: str = "element", subset_id: int | None = None, element_id: int | None = None
) -> list[DowntimeItem]:
    """The system's Pareto at one of the `LEVELS`, over the whole of it or within one subset or element."""
    elements = elements_of(log)
    if subset_id is not None:
        elements = [(element, figures) for element, figures in elements if element.subset_id == subset_id]
    if element_id is not None:
        elements = [(element, figures) for element, figures in elements if element.pk == element_id]

    if level == "subset":
        return pareto(_subset_items(log, elements, by), by)
    if level == "mode":
        return pareto(_mode_items(log, elements), by)
    return pareto(_element_items(elements), by)


def plant_pareto(systems: Iterable[System], by: str) -> list[DowntimeItem]:
    """The Pareto of these systems, each of which counts as the sum of its elements."""
    items = []
    for log in Log.objects.filter(system__in=systems).select_related("system"):
        page = reverse("downtime", args=[log.system_id])
        items.append(_sum_of(figures_by_element(log).values(), id=log.system_id, name=log.system.name, url=page))
    return pareto(items, by)
