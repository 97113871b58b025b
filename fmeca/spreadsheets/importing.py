"""Writes a file's rows into a system, all or nothing."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db.models import Max
from django.utils.translation import gettext as _

from fmeca.changes import Change, assign, changing
from fmeca.models import AgreedRating, FailureMode, Origin, System, User
from fmeca.models.structure import ref_order
from fmeca.scoring.store import scales_of
from fmeca.spreadsheets.worksheets import FileRow, in_row, read_worksheet, shortened
from fmeca.templatetags.figures import figure
from fmeca.worksheet.modes import check_room, free_refs
from fmeca.worksheet.ratings import raise_versions, set_agreed
from fmeca.worksheet.structure import Tree


@dataclass(frozen=True)
class ImportResult:
    added: int
    updated: int
    unchanged: int
    warnings: list[str]


def import_worksheet(*, actor: User, system: System, name: str, content: bytes) -> ImportResult:
    with changing(actor, system.pk) as change:
        try:
            return import_in(change, name, content)
        except ValidationError as error:
            raise ValidationError({"file": error.messages}) from error


def import_in(change: Change, name: str, content: bytes) -> ImportResult:
    """A row that is already there is updated. An empty cell changes nothing."""
    system, criteria = change.system, change.criteria()
    sheet = read_worksheet(content, scales_of(criteria.values()))
    tree, general = Tree(change), _("General")
    by_ref = {mode.ref: mode for mode in system.failure_modes.order_by("position", "pk")}
    named = {row.ref for row in sheet.rows}
    by_text: dict[tuple[object, ...], list[FailureMode]] = defaultdict(list)
    for known in by_ref.values():
        if known.ref not in named and not known.archived_at:
            by_text[known.element_id, known.failure_mode, known.cause, known.effect].append(known)
    refs = free_refs([*by_ref, *named])
    position = system.failure_modes.aggregate(last=Max("position"))["last"] or 0

    added: list[FailureMode] = []
    edited: set[FailureMode] = set()
    matched: list[tuple[FailureMode, FileRow]] = []
    for row in sheet.rows:
        mode = by_ref.get(row.ref)
        if mode and mode.archived_at:
            sheet.warnings.append(in_row(row.number, _("%(ref)s is archived, so was left alone.") % {"ref": row.ref}))
            continue
        element = (
            mode.element
            if mode and not row.names_element
            else tree.element(row.subset or general, row.element or general)
        )
        twins = by_text[element.pk, *(row.texts.get(text, "") for text in ("failure_mode", "cause", "effect"))]
        if not row.ref and twins:
            mode = twins.pop(0)
        if mode is None:
            position += 1
            ref = row.ref or next(refs)
            mode = FailureMode(
                system=system,
                element=element,
                ref=ref,
                ref_order=ref_order(ref),
                position=position,
                **row.texts,
            )
            added.append(mode)
        else:
            values: dict[str, object] = {text: value for text, value in row.texts.items() if value}
            if mode.element_id != element.pk:
                values["element"] = element
            before = f"{mode.element}: {mode.failure_mode}"
            if changes := assign(mode, values, list(values)):
                if changes.keys() & {"element", "failure_mode"}:
                    words = {"ref": mode.ref, "before": before, "after": f"{mode.element}: {mode.failure_mode}"}
                    sheet.warnings.append(
                        in_row(row.number, _("%(ref)s was “%(before)s”, and is now “%(after)s”.") % words)
                    )
                mode.save()
                change.log("failuremode.imported", mode, changes)
                edited.add(mode)
        matched.append((mode, row))

    check_room(system, len(added))
    FailureMode.objects.bulk_create(added, batch_size=500)
    for mode in added:
        change.log("failuremode.imported", mode)
    change.rescore(mode.pk for mode in added)
    set_by_hand = AgreedRating.objects.filter(failure_mode__system=system).exclude(origin=Origin.IMPORTED)
    protected = set(set_by_hand.values_list("failure_mode", "criterion__key"))
    rated = set_agreed(change, {mode: row.ratings for mode, row in matched}, Origin.IMPORTED, "rating.imported")
    for mode, row in matched:
        for key, (before, after) in rated.get(mode, {}).items():
            if (mode.pk, key) in protected:
                sheet.warnings.append(in_row(row.number, _replaced(mode, criteria[key].name, before, after)))
    updated = (edited | rated.keys()) - set(added)
    raise_versions(updated)
    if added or updated:
        change.log("system.imported", name, {"added": (None, len(added)), "updated": (None, len(updated))})
    return ImportResult(len(added), len(updated), len(matched) - len(added) - len(updated), shortened(sheet.warnings))


def _replaced(mode: FailureMode, criterion: str, before: Decimal, after: Decimal) -> str:
    words = {"ref": mode.ref, "name": criterion, "before": figure(before), "after": figure(after)}
    return _("%(name)s of %(ref)s had been set to %(before)s here, and is now %(after)s.") % words
