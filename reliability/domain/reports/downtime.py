"""The log's part of the report and of the workbook."""

import json
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.core.formatting import format_significant
from fmeca.domain.registry import ReportSection
from fmeca.models import System
from fmeca.tabular.xlsx_output import Book, Column
from reliability.domain.downtime.analysis import analyse_log
from reliability.domain.downtime.figures import elements_of, system_pareto
from reliability.domain.evidence.occurrence import all_evidence
from reliability.domain.life.data import life_of
from reliability.models import Event, LifeStudy, Log

_FITS = 20


def section(system: System) -> dict[str, Any] | None:
    """It does not wait for a late worker, nor show its old figures."""
    log = Log.of(system)
    if log.stale:
        log.analysis = json.loads(json.dumps(analyse_log(log)))
    if not log.analysis.get("elements") and not LifeStudy.objects.filter(system=system).exists():
        return None
    pareto = [{key: value for key, value in item.items() if key != "url"} for item in system_pareto(log)]
    studied = [study.element for study in LifeStudy.objects.filter(system=system).select_related("element")]
    by_use = sorted(elements_of(log), key=lambda pair: (not pair[1]["listed_failures"], -pair[1]["hours"]))
    elements = list(dict.fromkeys([*studied, *(element for element, __ in by_use)]))[:_FITS]
    fits = [life_of(log, element).data | {"element": element.name} for element in elements]
    return {
        "system": log.analysis["system"],
        "pareto": pareto,
        "life": [fit for fit in fits if fit["parameters"]],
        "contradicted": [
            {
                "ref": e.mode.ref,
                "failure_mode": e.mode.failure_mode,
                "rated": e.rated,
                "lowest": e.lowest,
                "highest": e.highest,
            }
            for e in all_evidence(log)
            if e.contradicted
        ],
    }


def _rounded(values: list[Any]) -> list[Any]:
    return [float(f"{value:.6g}") if isinstance(value, float) else value for value in values]


def sheets(book: Book, system: System) -> None:
    if not (data := section(system)):
        return
    figures = {"class": _("Class"), "hours": _("Downtime (h)"), "failures": _("Failures"), "share": _("Share")}
    figures |= {
        "cost": _("Cost"),
        "mtbf": _("MTBF (h)"),
        "mttr": _("MTTR (h)"),
        "inherent_availability": _("Availability"),
    }
    rows = (_rounded([item["name"], *map(item.get, figures)]) for item in data["pareto"])
    book.table(_("Downtime"), [Column(_("Element"), 32), *(Column(name, 13) for name in figures.values())], rows)
    columns = [
        Column(_("Element"), 32),
        Column(_("Parameters"), 30),
        Column("B10 (h)", 12),
        Column(_("Mean life (h)"), 13),
    ]
    lines = []
    for fit in data["life"]:
        parameters = " · ".join(f"{name} {format_significant(value, 5)}" for name, value in fit["parameters"].items())
        meaning = " ".join([fit["verdict"], *fit["warnings"]])
        lines.append(_rounded([fit["element"], parameters, fit["b10"], fit["mean_life"], meaning]))
    book.table(_("Life data"), [*columns, Column(_("Meaning"), 80)], lines)
    names = [_("Subset"), _("Element"), _("Start"), _("End"), _("Repair time (h)"), _("Waiting time (h)"), _("Cost")]
    names += [_("Crew"), _("Description"), _("Planned"), _("External ID")]
    events = Event.objects.filter(system=system, archived_at=None).select_related("element__subset").order_by("start")

    def line(event: Event) -> list[object]:
        times = (timezone.make_naive(moment, timezone.get_default_timezone()) for moment in (event.start, event.end))
        planned = _("Yes") if event.planned else _("No")
        return [
            event.element.subset,
            event.element,
            *times,
            event.repair_hours,
            event.waiting_hours,
            event.cost,
            event.crew,
            event.description,
            planned,
            event.external_id,
        ]

    book.table(_("Log"), [Column(name, 18) for name in names], map(line, events.iterator(2000)))


SECTION = ReportSection("reliability", "reliability/reports/_downtime.html", section)
