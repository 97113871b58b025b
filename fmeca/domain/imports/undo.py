"""Takes a worksheet's import out again, as long as nobody has worked on its rows since."""

from collections import defaultdict
from collections.abc import Container, Mapping, Sequence
from dataclasses import asdict, replace
from decimal import Decimal

from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.core.batches import batches
from fmeca.core.errors import Conflict
from fmeca.domain.changes import Change
from fmeca.domain.edits import assign_fields, save_next_version
from fmeca.domain.imports.pairing import UNDONE_MARK
from fmeca.domain.imports.planning import has_ratings
from fmeca.domain.imports.undo_record import EarlierMode, WorksheetUndo
from fmeca.domain.imports.writing import replace_scales
from fmeca.domain.systems.changes import set_methods
from fmeca.domain.worksheet.ratings import raise_versions, set_agreed
from fmeca.domain.worksheet.structure import archive_part
from fmeca.models import Action, AgendaItem, AgreedRating, Element, FailureMode, Import, Origin, Score, System
from fmeca.models.structure import ref_order


def undo_import(change: Change, job: Import) -> None:
    undo = WorksheetUndo.from_json(job.undo)
    _check_untouched(change.system, undo)

    _restore_modes(change, undo.earlier_modes)
    _archive_modes(change, undo.added_modes, ref_suffix=f"{UNDONE_MARK}{job.pk}")
    _cancel_actions(change, undo.added_actions)
    archive_empty_parts(change, element_ids=set(undo.added_elements), subset_ids=set(undo.added_subsets))
    _restore_settings(change, undo)

    job.undo = replace(undo, undone_at=change.revision).to_json()
    job.save(update_fields=["undo"])


def _cancelled_revisions(system: System) -> list[int]:
    """The revisions of the imports that were undone, and of their undoing. Together they changed nothing."""
    undone = Import.objects.filter(system=system, state=Import.State.UNDONE)
    revisions: list[int] = []
    for pair in undone.values_list("undo__revision", "undo__undone_at"):
        revisions += filter(None, pair)  # The import of a log records neither.
    return revisions


def _check_untouched(system: System, undo: WorksheetUndo) -> None:
    mode_ids = {*undo.added_modes, *undo.earlier_modes}
    action_ids = set(undo.added_actions)
    later_entries = system.history.filter(revision__gt=undo.revision).exclude(revision__in=_cancelled_revisions(system))
    for mode_id, action_id, code, subject in later_entries.values_list(
        "failure_mode", "action_item", "action", "subject"
    ):
        if mode_id in mode_ids or action_id in action_ids or code == "criterion.changed":
            message = _("“%(name)s” has been worked on since, so this import can no longer be undone.")
            raise Conflict(message % {"name": subject})

    on_agendas = AgendaItem.objects.filter(failure_mode__system=system).values_list("failure_mode", flat=True)
    if set(on_agendas) & set(undo.added_modes):
        raise Conflict(_("Its rows are on a meeting's agenda, so this import can no longer be undone."))


def _restore_modes(change: Change, earlier_modes: Mapping[int, EarlierMode]) -> None:
    criteria_in_use = change.criteria()
    ratings_by_origin: dict[Origin, dict[FailureMode, dict[str, Decimal | None]]] = defaultdict(dict)
    for ids in batches(earlier_modes):
        modes = list(FailureMode.objects.filter(pk__in=ids))
        for mode in modes:
            earlier = earlier_modes[mode.pk]
            _restore_fields(change, mode, earlier)
            for key, rating in earlier.ratings.items():
                if key not in criteria_in_use:
                    continue
                if rating is None or rating.origin == Origin.AGGREGATED:
                    # Clearing the agreed rating leaves it to the experts' ratings again.
                    ratings_by_origin[Origin.AGGREGATED].setdefault(mode, {})[key] = None
                else:
                    ratings_by_origin[rating.origin].setdefault(mode, {})[key] = rating.value
        change.rescore(ids)
        raise_versions(modes)

    for origin, ratings in ratings_by_origin.items():
        set_agreed(change, ratings, origin, "rating.imported")


def _restore_fields(change: Change, mode: FailureMode, earlier: EarlierMode) -> None:
    values: dict[str, object] = dict(earlier.values)
    if earlier.element_id != mode.element_id:
        earlier_element = Element.objects.filter(pk=earlier.element_id, archived_at=None).first()
        values["element"] = earlier_element or mode.element
    if changes := assign_fields(mode, values, list(values)):
        mode.save()
        change.log("failuremode.changed", mode, changes)


def _archive_modes(change: Change, mode_ids: Sequence[int], ref_suffix: str) -> None:
    """History refers to the rows, so they are not deleted. The suffix frees their references for the next attempt."""
    now = timezone.now()
    for ids in batches(mode_ids):
        modes = list(FailureMode.objects.filter(pk__in=ids))
        for mode in modes:
            change.log("failuremode.archived", mode)
            mode.ref += ref_suffix
            if len(mode.ref) > limits.REF:
                mode.ref = f"{UNDONE_MARK}{mode.pk}{ref_suffix}"
            mode.ref_order = ref_order(mode.ref)
        FailureMode.objects.bulk_update(modes, ["ref", "ref_order"], batch_size=200)
        FailureMode.objects.filter(pk__in=ids).update(archived_at=now, version=F("version") + 1)
        Score.objects.filter(failure_mode__in=ids).delete()
        AgreedRating.objects.filter(failure_mode__in=ids).delete()


def _cancel_actions(change: Change, action_ids: Sequence[int]) -> None:
    for ids in batches(action_ids):
        for action in Action.objects.filter(pk__in=ids):
            changes = assign_fields(action, {"status": Action.Status.CANCELLED.value}, ["status"])
            save_next_version(action)
            change.log("action.changed", action, changes)


def archive_empty_parts(change: Change, *, element_ids: Container[int], subset_ids: Container[int]) -> None:
    """Archives those of these elements and subsets that have nothing left in them."""
    for element in change.system.elements.filter(archived_at=None):
        if element.pk in element_ids and not element.failure_modes.filter(archived_at=None).exists():
            archive_part(change, element)
    for subset in change.system.subsets.filter(archived_at=None):
        if subset.pk in subset_ids and not subset.elements.filter(archived_at=None).exists():
            archive_part(change, subset)


def _restore_settings(change: Change, undo: WorksheetUndo) -> None:
    """Rows that were added since may rely on the file's scales and methods, which then stay."""
    system = change.system
    if undo.earlier_scales and not has_ratings(system):
        replace_scales(change, undo.earlier_scales)
    later_changes = system.history.filter(revision__gt=undo.revision, action="system.changed")
    if undo.earlier_methods and not later_changes.exists():
        set_methods(change, **asdict(undo.earlier_methods))
