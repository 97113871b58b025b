"""Copies of a system, a subset or an element, with their failure modes.

A copy takes the wording and, if asked, the agreed ratings. Experts' ratings, actions, history and the team stay
behind, and so does whatever identifies one physical element: its code, location, serial number and date.
"""

from collections.abc import Iterable

from django.db import transaction
from django.utils.translation import gettext as _

from fmeca.core.batches import batches
from fmeca.core.errors import invalid
from fmeca.domain.changes import Change, changing
from fmeca.domain.permissions import Right, require
from fmeca.domain.scoring.inputs import agreed_values, scales_of
from fmeca.domain.systems.changes import create_system
from fmeca.domain.worksheet import structure
from fmeca.domain.worksheet.failure_modes import check_room, free_refs
from fmeca.domain.worksheet.ratings import set_agreed
from fmeca.methods.maths.criticality import MIL_FIGURES
from fmeca.models import Element, FailureMode, Origin, Subset, System, User
from fmeca.models.structure import ref_order

_SETTINGS = ("operating_context", "source", "methods", "ranking_method", "threshold", "aggregation")


def _copy_modes(
    change: Change, source: System, places: dict[int, Element], with_ratings: bool, keep_refs: bool
) -> None:
    """`places` maps the id of each element to its copy."""
    criteria = change.criteria()
    for key, scale in scales_of(source.criteria_in_use()).items():
        if with_ratings and (key not in criteria or criteria[key].scale != scale):
            raise invalid(
                "with_ratings", _("The two systems do not have the same criteria and scales. Copy without ratings.")
            )
    originals = [
        mode for ids in batches(places) for mode in source.failure_modes.filter(element__in=ids, archived_at=None)
    ]
    originals.sort(key=lambda mode: mode.ref_order)
    check_room(change.system, len(originals))
    refs = free_refs(list(change.system.failure_modes.values_list("ref", flat=True)))
    fields = (*FailureMode.TEXTS, "position", *(MIL_FIGURES if with_ratings else ()))
    for batch in batches(originals, 500):
        copies = []
        for mode in batch:
            ref, values = mode.ref if keep_refs else next(refs), {name: getattr(mode, name) for name in fields}
            copies.append(
                FailureMode(
                    system=change.system, element=places[mode.element_id], ref=ref, ref_order=ref_order(ref), **values
                )
            )
        FailureMode.objects.bulk_create(copies)
        for copy in copies:
            change.log("failuremode.duplicated", copy)
        change.rescore(copy.pk for copy in copies)
        if with_ratings:
            agreed = agreed_values([mode.pk for mode in batch])
            set_agreed(
                change,
                {c: agreed[m.pk] for m, c in zip(batch, copies, strict=True)},
                Origin.IMPORTED,
                "rating.imported",
            )


def _copy_elements(change: Change, elements: Iterable[Element], subset: Subset, name: str = "") -> dict[int, Element]:
    return {
        element.pk: structure.store(
            change,
            Element(system=change.system),
            {"subset": subset, "name": name or element.name, "maker": element.maker, "model": element.model},
        )
        for element in list(elements)
    }


def _copy_subset(change: Change, subset: Subset, name: str) -> tuple[Subset, dict[int, Element]]:
    copy = structure.store(change, Subset(system=change.system), {"name": name})
    return copy, _copy_elements(change, subset.elements.filter(archived_at=None), copy)


def copy_subset(*, actor: User, subset: Subset, to_system: System, name: str, with_ratings: bool) -> Subset:
    require(actor, subset.system, Right.VIEW)
    with changing(actor, to_system.pk) as change:
        copy, places = _copy_subset(change, subset, name)
        _copy_modes(change, subset.system, places, with_ratings, keep_refs=False)
        return copy


def copy_element(*, actor: User, element: Element, to_subset: Subset, name: str, with_ratings: bool) -> Element:
    require(actor, element.system, Right.VIEW)
    with changing(actor, to_subset.system_id) as change:
        places = _copy_elements(change, [element], to_subset, name)
        _copy_modes(change, element.system, places, with_ratings, keep_refs=False)
        return places[element.pk]


@transaction.atomic
def copy_system(*, actor: User, system: System, name: str, with_ratings: bool) -> System:
    """Anyone who may see a system may copy it, and facilitates the copy."""
    require(actor, system, Right.VIEW)
    copy = create_system(actor=actor, name=name, **{setting: getattr(system, setting) for setting in _SETTINGS})
    with changing(actor, copy.pk) as change:
        copy = change.system
        copy.criteria.all().delete()
        for criterion in system.criteria.all():
            criterion.pk, criterion.system, criterion.version = None, copy, 1
            criterion.save()
        copy.rulebase_version, copy.custom_bands, copy.zones = (
            system.rulebase_version,
            system.custom_bands,
            system.zones,
        )
        copy.save()
        change.log("system.copied", system, {"rulebase_version": (None, copy.rulebase_version)})
        places: dict[int, Element] = {}
        for subset in system.subsets.filter(archived_at=None):
            places |= _copy_subset(change, subset, subset.name)[1]
        _copy_modes(change, system, places, with_ratings, keep_refs=True)
    return copy
