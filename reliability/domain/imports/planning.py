"""What importing a log file would change in a system. It writes nothing."""

from collections.abc import Mapping
from dataclasses import replace

from django.db.models import QuerySet
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from fmeca.models import System
from fmeca.tabular.preview import Difference
from fmeca.tabular.reading import Note
from reliability.domain.imports.event_planning import plan_events
from reliability.domain.imports.list_planning import plan_lists
from reliability.domain.imports.log_file import LogFile
from reliability.domain.imports.matching import Matcher
from reliability.domain.imports.plans import Plan
from reliability.domain.imports.values import UNITS
from reliability.models import Event, Total

_MAX_NAMES_LENGTH = 200


def _warn_of_totals_beside_stops(system: System, log: LogFile, plan: Plan) -> None:
    others: QuerySet[Total] | QuerySet[Event]
    if plan.kind == "events":
        others = Total.objects.filter(system=system)
        text = _("These elements also have totals, which are not added to dated stops: %(names)s")
    elif plan.kind == "totals":
        others = Event.objects.filter(system=system, archived_at=None, planned=False)
        text = _("These elements also have dated stops, to which totals are not added: %(names)s")
    else:
        return

    arriving = {row.element for row in plan.added if not row.values.get("planned")}
    elements = others.order_by().values_list("element", "element__name").distinct()
    if names := sorted(name for element_id, name in elements if element_id in arriving):
        log.warnings.append(Note(text % {"names": Truncator(", ".join(names)).chars(_MAX_NAMES_LENGTH)}))


def plan_import(
    system: System, log: LogFile, default_element: str = "", matches: Mapping[str, str] | None = None
) -> Plan:
    """Works out what importing the file would change.

    `default_element` is for a file that names none. `matches` is as in `FileOptions`.
    Questions, warnings and errors are added to the log.
    """
    if log.lifetime_unit and log.lifetime_unit not in UNITS:
        text = _("“%(name)s” is not in hours. Convert it to operating hours.")
        log.errors.append(Note(text % {"name": log.lifetime_unit}))
    if log.needs_element and not default_element:
        log.errors.append(Note(_("The file names no element. Say which element it is about.")))
        return Plan(log.kind)

    matcher = Matcher(system, log)
    if log.kind == "events":
        plan = plan_events(system, log, matcher, default_element, matches or {})
    else:
        plan = plan_lists(system, log, matcher, default_element, matches or {})

    matcher.warn_of_unknown_modes()
    _warn_of_totals_beside_stops(system, log, plan)
    log.sort_warnings()

    used = plan.elements
    new_elements = [Difference("", _("New element"), None, new.name) for new in matcher.new_elements if new in used]
    return replace(plan, differences=[*new_elements, *plan.differences])
