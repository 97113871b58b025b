"""Copies of a system, a subset or an element, with their failure modes.

A copy takes the wording and, if asked, the agreed ratings. Experts' ratings, actions, history and the team stay
behind, and so does whatever identifies one physical element: its code, location, serial number and date.
"""

from collections.abc import Iterable

from django.db import transaction
from django.utils.translation import gettext as _

from fmeca.core.batches import batches
from fmeca.core.errors import invalid
from fmeca.domain import registry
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

#: The id of each original element → its copy.
_ElementCopies = dict[int, Element]


def _check_same_scales(change: Change, source: System) -> None:
    criteria = change.criteria()
    for key, scale in scales_of(source.criteria_in_use()).items():
        if key not in criteria or criteria[key].scale != scale:
            message = _("The two systems do not have the same criteria and scales. Copy without ratings.")
            raise invalid("with_ratings", message)


def _modes_of(system: System, element_ids: Iterable[int]) -> list[FailureMode]:
    """The active ones, in the order of their references."""
    modes: list[FailureMode] = []
    for batch in batches(element_ids):
        modes += system.failure_modes.filter(element__in=batch, archived_at=None)
    return sorted(modes, key=lambda mode: mode.ref_order)


def _copy_ratings(change: Change, originals: list[FailureMode], copies: list[FailureMode]) -> None:
    agreed = agreed_values([original.pk for original in originals])
    ratings = {copy: agreed[original.pk] for original, copy in zip(originals, copies, strict=True)}
    set_agreed(change, ratings, Origin.IMPORTED, "rating.imported")


def _copy_modes(
    change: Change, source: System, element_copies: _ElementCopies, *, with_ratings: bool, keep_refs: bool
) -> None:
    """Copies the failure modes of these elements of `source` into the system that is being changed."""
    fields = [*FailureMode.TEXTS, "position"]
    if with_ratings:
        _check_same_scales(change, source)
        fields += MIL_FIGURES
    originals = _modes_of(source, element_copies)
    check_room(change.system, len(originals))
    new_refs = free_refs(list(change.system.failure_modes.values_list("ref", flat=True)))

    def unsaved_copy(mode: FailureMode) -> FailureMode:
        ref = mode.ref if keep_refs else next(new_refs)
        return FailureMode(
            system=change.system,
            element=element_copies[mode.element_id],
            ref=ref,
            ref_order=ref_order(ref),
            **{name: getattr(mode, name) for name in fields},
        )

    for batch in batches(originals, 500):
        copies = FailureMode.objects.bulk_create([unsaved_copy(mode) for mode in batch])
        for copy in copies:
            change.log("failuremode.duplicated", copy)
        change.rescore(copy.pk for copy in copies)
        if with_ratings:
            _copy_ratings(change, batch, copies)
        for step in registry.after_modes_copied():
            step(change, {original.pk: copy for original, copy in zip(batch, copies, strict=True)})


def _add_element_like(change: Change, element: Element, subset: Subset, name: str) -> Element:
    values = {"subset": subset, "name": name, "maker": element.maker, "model": element.model}
    values["quantity"] = element.quantity
    return structure.save_part(change, Element(system=change.system), values)


def _add_subset(change: Change, name: str) -> Subset:
    return structure.save_part(change, Subset(system=change.system), {"name": name})


def _copy_elements(change: Change, source: Subset, destination: Subset) -> _ElementCopies:
    elements = source.elements.filter(archived_at=None)
    return {element.pk: _add_element_like(change, element, destination, element.name) for element in elements}


def copy_subset(*, actor: User, subset: Subset, to_system: System, name: str, with_ratings: bool) -> Subset:
    require(actor, subset.system, Right.VIEW)
    with changing(actor, to_system.pk) as change:
        copy = _add_subset(change, name)
        element_copies = _copy_elements(change, subset, copy)
        _copy_modes(change, subset.system, element_copies, with_ratings=with_ratings, keep_refs=False)
        return copy


def copy_element(*, actor: User, element: Element, to_subset: Subset, name: str, with_ratings: bool) -> Element:
    require(actor, element.system, Right.VIEW)
    with changing(actor, to_subset.system_id) as change:
        copy = _add_element_like(change, element, to_subset, name or element.name)
        _copy_modes(change, element.system, {element.pk: copy}, with_ratings=with_ratings, keep_refs=False)
        return copy


def _copy_scoring_setup(source: System, copy: System) -> None:
    """Replaces a new system's criteria, rulebase, bands and zones by those of the source."""
    copy.criteria.all().delete()
    for criterion in source.criteria.all():
        criterion.pk = None  # so that saving adds a row
        criterion.system = copy
        criterion.version = 1
        criterion.save()
    copy.rulebase_version = source.rulebase_version
    copy.custom_bands = source.custom_bands
    copy.zones = source.zones
    copy.save()


@transaction.atomic
def copy_system(*, actor: User, system: System, name: str, with_ratings: bool) -> System:
    """Anyone who may see a system may copy it, and facilitates the copy."""
    require(actor, system, Right.VIEW)
    settings = {setting: getattr(system, setting) for setting in _SETTINGS}
    created = create_system(actor=actor, name=name, **settings)
    with changing(actor, created.pk) as change:
        copy = change.system
        _copy_scoring_setup(system, copy)
        change.log("system.copied", system, {"rulebase_version": (None, copy.rulebase_version)})

        element_copies: _ElementCopies = {}
        for subset in system.subsets.filter(archived_at=None):
            subset_copy = _add_subset(change, subset.name)
            element_copies |= _copy_elements(change, subset, subset_copy)
        _copy_modes(change, system, element_copies, with_ratings=with_ratings, keep_refs=True)
    return copy
