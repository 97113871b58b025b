"""Takes a worksheet's import out again, as long as nobody has worked on its rows since."""

from decimal import Decimal
from typing import Any

from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.core.batches import batches
from fmeca.core.errors import Conflict
from fmeca.domain.changes import Change
from fmeca.domain.edits import assign_fields
from fmeca.domain.imports.writing import replace_scales
from fmeca.domain.systems.changes import set_methods
from fmeca.domain.worksheet.ratings import raise_versions, set_agreed
from fmeca.domain.worksheet.structure import archive_part
from fmeca.models import Action, AgendaItem, AgreedRating, Element, ExpertRating, FailureMode, Import, Origin, Score
from fmeca.models.structure import ref_order


def _check_untouched(change: Change, undo: dict[str, Any]) -> None:
    """A later import that has itself been undone does not count."""
    undone = Import.objects.filter(system=change.system, state=Import.State.UNDONE)
    cancelled = [n for pair in undone.values_list("undo__revision", "undo__undone_at") for n in pair if n]
    since = change.system.history.filter(revision__gt=undo["revision"]).exclude(revision__in=cancelled)
    modes, actions = {*undo["added"], *map(int, undo["values"])}, set(undo["actions"])
    for mode, action, code, subject in since.values_list("failure_mode", "action_item", "action", "subject"):
        if mode in modes or action in actions or code == "criterion.changed":
            message = _("“%(name)s” has been worked on since, so this import can no longer be undone.")
            raise Conflict(message % {"name": subject})
    on_agendas = AgendaItem.objects.filter(failure_mode__system=change.system).values_list("failure_mode", flat=True)
    if set(on_agendas) & set(undo["added"]):
        raise Conflict(_("Its rows are on a meeting's agenda, so this import can no longer be undone."))


def _put_back(change: Change, undo: dict[str, Any]) -> None:
    wanted: dict[Origin, dict[FailureMode, dict[str, Decimal | None]]] = {}
    in_use = change.criteria()
    for ids in batches(map(int, undo["values"])):
        modes = list(FailureMode.objects.filter(pk__in=ids))
        for mode in modes:
            values = dict(undo["values"][str(mode.pk)])
            if (element := values.pop("element_id")) != mode.element_id:
                values["element"] = Element.objects.filter(pk=element, archived_at=None).first() or mode.element
            if changes := assign_fields(mode, values, list(values)):
                mode.save()
                change.log("failuremode.changed", mode, changes)
            for key, old in undo["ratings"][str(mode.pk)].items():
                origin = Origin(old[1]) if old else Origin.AGGREGATED
                value = None if origin == Origin.AGGREGATED else Decimal(old[0])
                if key in in_use:
                    wanted.setdefault(origin, {}).setdefault(mode, {})[key] = value
        change.rescore(ids)
        raise_versions(modes)
    for origin, ratings in wanted.items():
        set_agreed(change, ratings, origin, "rating.imported")


def _take_out(change: Change, job: Import) -> None:
    """History refers to the rows, so they are archived. They give up their references, for the next attempt."""
    now, mark = timezone.now(), f"~{job.pk}"
    for ids in batches(job.undo["added"]):
        modes = list(FailureMode.objects.filter(pk__in=ids))
        for mode in modes:
            change.log("failuremode.archived", mode)
            fits = len(mode.ref + mark) <= limits.REF
            mode.ref = mode.ref + mark if fits else f"~{mode.pk}{mark}"
            mode.ref_order = ref_order(mode.ref)
        FailureMode.objects.bulk_update(modes, ["ref", "ref_order"], batch_size=200)
        FailureMode.objects.filter(pk__in=ids).update(archived_at=now, version=F("version") + 1)
        Score.objects.filter(failure_mode__in=ids).delete()
        AgreedRating.objects.filter(failure_mode__in=ids).delete()
    for action in (action for ids in batches(job.undo["actions"]) for action in Action.objects.filter(pk__in=ids)):
        change.log(
            "action.changed", action, assign_fields(action, {"status": Action.Status.CANCELLED.value}, ["status"])
        )
        action.version += 1
        action.save()
    archive_empty_parts(change, job.undo)


def archive_empty_parts(change: Change, undo: dict[str, Any]) -> None:
    """The subsets and elements that an import added, where nothing is left in them."""
    for parts, children in (("elements", "failure_modes"), ("subsets", "elements")):
        added = set(undo[parts])
        for part in getattr(change.system, parts).filter(archived_at=None):
            if part.pk in added and not getattr(part, children).filter(archived_at=None).exists():
                archive_part(change, part)


def undo_plan(change: Change, job: Import) -> None:
    undo, system = job.undo, change.system
    _check_untouched(change, undo)
    _put_back(change, undo)
    _take_out(change, job)
    rated = any(kind.objects.filter(criterion__system=system).exists() for kind in (AgreedRating, ExpertRating))
    # Rows that were added since may rely on the scale and the methods that the file brought.
    if "scales" in undo and not rated:
        replace_scales(change, undo["scales"])
    if "settings" in undo and not system.history.filter(revision__gt=undo["revision"], action="system.changed"):
        set_methods(change, **undo["settings"])
    undo["undone_at"] = change.revision
    job.save(update_fields=["undo"])
