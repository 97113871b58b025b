"""The stored analysis with its names, in Pareto order."""

from collections.abc import Iterable
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from fmeca.core.formatting import labelled
from fmeca.models import Element, System
from reliability.maths.pareto import MEASURES, pareto
from reliability.models import Log

LEVELS = ("subset", "element", "mode")


def elements_of(log: Log) -> list[tuple[Element, dict[str, Any]]]:
    stored = log.analysis.get("elements", {})
    found = log.system.elements.select_related("subset") if stored else []
    return [(element, stored[str(element.pk)]) for element in found if str(element.pk) in stored]


def _summed(parts: Iterable[dict[str, Any]]) -> dict[str, Any]:
    found = list(parts)
    return {key: round(sum(part[key] for part in found), 6) for key in MEASURES}


def _modes(log: Log, elements: list[tuple[Element, dict[str, Any]]]) -> list[dict[str, Any]]:
    names = {
        str(pk): f"{ref} {text}" for pk, ref, text in log.system.failure_modes.values_list("pk", "ref", "failure_mode")
    }
    items = []
    for element, figures in elements:
        url = reverse("life", args=[element.pk])
        for pk, own in figures["modes"].items():
            items.append(own | {"id": int(pk), "name": labelled(element, names[pk]), "url": f"{url}?mode={pk}"})
        rest = {key: round(figures[key] - part, 4) for key, part in _summed(figures["modes"].values()).items()}
        items.append(rest | {"id": None, "name": labelled(element, _("no failure mode named")), "url": url})
    return items


def system_pareto(
    log: Log, by: str = "hours", level: str = "element", subset: int | None = None, element: int | None = None
) -> list[dict[str, Any]]:
    elements = [(e, f) for e, f in elements_of(log) if subset in (None, e.subset_id) and element in (None, e.pk)]
    if level == "mode":
        items = _modes(log, elements)
    elif level == "subset":
        url = f"{reverse('downtime', args=[log.system_id])}?by={by}&subset="
        items = [
            _summed(f for e, f in elements if e.subset == part)
            | {"id": part.pk, "name": part.name, "url": f"{url}{part.pk}"}
            for part in dict.fromkeys(e.subset for e, __ in elements)
        ]
    else:
        items = [
            {key: value for key, value in f.items() if key != "modes"}
            | {"id": e.pk, "name": e.name, "subset": e.subset.name, "url": reverse("life", args=[e.pk])}
            for e, f in elements
        ]
    return pareto((item for item in items if item["failures"] or item["hours"]), by)


def plant_pareto(systems: Iterable[System], by: str) -> list[dict[str, Any]]:
    items = (
        _summed(log.analysis.get("elements", {}).values())
        | {"id": log.pk, "name": log.system.name, "url": reverse("downtime", args=[log.pk])}
        for log in Log.objects.filter(system__in=systems).select_related("system")
    )
    return pareto((item for item in items if item["failures"] or item["hours"]), by)


def figures_of(log: Log, element: int, mode: int | None = None) -> dict[str, Any] | None:
    found = log.analysis.get("elements", {}).get(str(element))
    return found and (found["modes"].get(str(mode)) if mode else {k: v for k, v in found.items() if k != "modes"})
