"""What importing dated stops would change in a system."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from django.utils.formats import number_format
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.models import System
from fmeca.tabular.matches import Choice, Clashes
from fmeca.tabular.preview import Difference
from fmeca.tabular.reading import Note
from reliability.domain.imports.disagreements import disagreement_notes
from reliability.domain.imports.event_differences import DifferenceWriter
from reliability.domain.imports.event_ids import pair_by_id
from reliability.domain.imports.event_updates import changed_values, element_after, may_hide_a_failure
from reliability.domain.imports.file_events import FileEvent, StoredEvent, lacks_length
from reliability.domain.imports.file_stoppages import merge_notes, stale_stop_notes, stoppages_in
from reliability.domain.imports.ignored_stops import ignored_stop_notes
from reliability.domain.imports.log_file import LogFile, LogRow
from reliability.domain.imports.matching import ElementRef, Matcher
from reliability.domain.imports.pairing import pair_events
from reliability.domain.imports.plans import Plan, PlannedRow
from reliability.domain.imports.rereadings import Leftovers
from reliability.domain.imports.row_notes import notes_on
from reliability.domain.imports.shift_notes import shift_notes
from reliability.domain.positions import position_key
from reliability.models import Event, Log


def _shared_ids(log: LogFile) -> set[str]:
    uses = Counter(row.external_id for row in log.rows if row.external_id)
    shared = [external_id for external_id, count in uses.items() if count > 1]
    if shared:
        text = _("Ids such as “%(name)s” are on several rows, so those rows are matched by their times.")
        log.warnings.append(Note(text % {"name": shared[0]}))
    return set(shared)


def _file_events(log: LogFile, matcher: Matcher, default_element: str) -> list[FileEvent]:
    shared_ids = _shared_ids(log)
    events = []
    for element, rows in matcher.rows_by_element(default_element):
        for row in rows:
            events.append(FileEvent.of(row, element, matcher.mode_id(element, row), row.external_id in shared_ids))
    return events


def _position_counts(plan: Plan, stored_events: Sequence[StoredEvent]) -> dict[ElementRef, int]:
    """How many positions each element's log would name, once the plan is written."""
    positions: dict[ElementRef, set[str]] = defaultdict(set)
    for row in plan.added:
        positions[row.element].add(position_key(str(row.values["unit"])))
    for stored in stored_events:
        if not stored["archived_at"]:
            update = plan.updated.get(stored["id"], PlannedRow(stored["element_id"], {}))
            positions[update.element].add(position_key(str(update.values.get("unit", stored["unit"]))))
    return {element: len(names - {""}) for element, names in positions.items()}


def _with_quantities(
    plan: Plan,
    log: LogFile,
    counts: Mapping[ElementRef, int],
    quantities: Mapping[ElementRef, int | None],
    writer: DifferenceWriter,
) -> Plan:
    written = plan.elements
    raised = {}
    differences = []
    for element, count in counts.items():
        if element not in written or count <= (quantities.get(element) or 1):
            continue
        name = writer.element_name(element)
        if count > limits.UNITS:
            text = _(
                "“%(name)s” would have %(count)s positions, and an element can have %(most)s. "
                "If the Position column holds something else, leave it out."
            )
            most = number_format(limits.UNITS, force_grouping=True)
            log.errors.append(Note(text % {"name": name, "count": count, "most": most}))
            continue
        raised[element] = count
        differences.append(Difference(name, _("quantity"), quantities.get(element), count))
    return replace(plan, quantities=raised, differences=[*differences, *plan.differences])


def _warn_of_merged_stops(
    log: LogFile, events: Sequence[FileEvent], quantities: Mapping[ElementRef, int | None]
) -> None:
    by_element: dict[ElementRef, list[LogRow]] = defaultdict(list)
    for event in events:
        by_element[event.element].append(event.row)
    for element, rows in by_element.items():
        quantity = quantities.get(element) or 1
        # These go first, since a long list of warnings is cut short.
        log.warnings[:0] = stale_stop_notes(rows, quantity)
        log.warnings += merge_notes(rows, stoppages_in(rows, quantity))


def _warn_of_ends_kept(log: LogFile, pairs: Mapping[FileEvent, StoredEvent]) -> None:
    log.warnings += notes_on(
        [event.row for event, stored in pairs.items() if event.row.is_open and not lacks_length(stored)],
        _("The log already has an end for it, which is kept."),
        _("The log already has an end for %(count)s of the open stops, which is kept: rows %(rows)s."),
    )


def _pair(
    log: LogFile,
    events: Sequence[FileEvent],
    stored_events: Sequence[StoredEvent],
    writer: DifferenceWriter,
    answers: Mapping[str, str],
) -> tuple[list[FileEvent], dict[FileEvent, StoredEvent]]:
    """The rows to import, and the stored event of each that has one."""
    clashes = Clashes(answers)
    by_id = pair_by_id(events, stored_events, writer, clashes)
    log.warnings += by_id.notes
    pairs = pair_events(by_id.events, stored_events, by_id.pairs)
    leftovers = Leftovers(by_id.events, stored_events, pairs)
    pairs |= leftovers.same_stops()

    skipped = set()
    for event, stored in list(pairs.items()):
        if may_hide_a_failure(event, stored):
            choice = clashes.settle(writer.clash(writer.name_of(stored), event, stored))
            if choice != Choice.UPDATE:
                del pairs[event]
            if choice == Choice.SKIP:
                skipped.add(event)

    replacing = {}
    for event, stored in leftovers.possible_twins().items():
        choice = clashes.settle(writer.clash(stored["external_id"] or writer.name_of(stored), event, stored))
        if choice == Choice.UPDATE:
            replacing[event] = replace(event, replaces_stored=True)
            pairs[replacing[event]] = stored
        elif choice == Choice.SKIP:
            skipped.add(event)
    clashes.report(log)
    return [replacing.get(event, event) for event in by_id.events if event not in skipped], pairs


def plan_events(
    system: System, log: LogFile, matcher: Matcher, default_element: str, answers: Mapping[str, str]
) -> Plan:
    stored_events: Sequence[StoredEvent] = list(Event.objects.filter(system=system).order_by("id").values())
    writer = DifferenceWriter(system)
    events, pairs = _pair(log, _file_events(log, matcher, default_element), stored_events, writer, answers)

    added = []
    updated = {}
    differences = []
    for event in events:
        stored = pairs.get(event)
        if stored is None:
            added.append(PlannedRow(event.element, event.values()))
            continue
        update = PlannedRow(element_after(event, stored), changed_values(event, stored))
        if update.values or update.element != stored["element_id"]:
            updated[stored["id"]] = update
            differences += writer.differences(stored, update)

    unchanged = len(pairs) - len(updated)
    plan = Plan(log.kind, added=added, updated=updated, unchanged=unchanged, differences=differences)
    quantities: dict[ElementRef, int | None] = dict(system.elements.values_list("pk", "quantity"))
    plan = _with_quantities(plan, log, _position_counts(plan, stored_events), quantities, writer)

    _warn_of_merged_stops(log, events, {**quantities, **plan.quantities})
    _warn_of_ends_kept(log, pairs)
    log.warnings += disagreement_notes(events, stored_events, pairs, writer)
    log.warnings += ignored_stop_notes(log, stored_events, writer)
    written = [event for event in events if event not in pairs or pairs[event]["id"] in updated]
    log.warnings += shift_notes(Log.of(system), written)
    return plan
