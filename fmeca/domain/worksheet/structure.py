"""Changes to the tree of subsets and elements, and the order and archiving of anything in it."""

from collections.abc import Collection
from typing import Any, TypeVar

from django.db.models import Max, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from fmeca.core.errors import Conflict, invalid
from fmeca.core.languages import in_every_language
from fmeca.domain import registry
from fmeca.domain.changes import Change, changing
from fmeca.domain.edits import assign_fields, check_unchanged, save_changed, save_new
from fmeca.models import Element, FailureMode, Score, Subset, System, User

PartT = TypeVar("PartT", Subset, Element, FailureMode)
NamedPartT = TypeVar("NamedPartT", Subset, Element)
AnyPart = Subset | Element | FailureMode

_FIELDS = {Subset: ("name",), Element: ("name", "subset", *Element.SHEET)}

_CREATED_CODES = {Subset: "subset.created", Element: "element.created"}
_CHANGED_CODES = {Subset: "subset.changed", Element: "element.changed"}
_MOVED_CODES = {Subset: "subset.moved", Element: "element.moved", FailureMode: "failuremode.moved"}
_ARCHIVED_CODES = {Subset: "subset.archived", Element: "element.archived"}
_RESTORED_CODES = {Subset: "subset.restored", Element: "element.restored"}


def name_key(name: str) -> str:
    """The form in which names are compared: those that differ only in case or spacing are the same."""
    return " ".join(name.casefold().split())


def siblings(part: AnyPart) -> QuerySet[Any]:
    if isinstance(part, Subset):
        family: QuerySet[Any] = Subset.objects.filter(system=part.system_id)
    elif isinstance(part, Element):
        family = Element.objects.filter(subset=part.subset_id)
    else:
        family = FailureMode.objects.filter(element=part.element_id)
    return family.order_by("position", "pk")


def place_last(part: AnyPart) -> None:
    part.position = (siblings(part).aggregate(last=Max("position"))["last"] or 0) + 1


def check_parent(change: Change, field: str, parent: Subset | Element) -> None:
    if not type(parent).objects.filter(pk=parent.pk, system=change.system, archived_at=None).exists():
        raise invalid(field, _("Choose one that belongs to this system and is not archived."))


def find_failure_modes(
    system: System, ids: Collection[int], *, field: str, include_archived: bool = False
) -> dict[int, FailureMode]:
    """The failure modes with these ids, by id. An id that is not on the worksheet is refused, under `field`."""
    candidates = system.failure_modes.all()
    if not include_archived:
        candidates = candidates.filter(archived_at=None)
    modes = candidates.in_bulk(ids)
    if missing := set(ids) - modes.keys():
        raise invalid(field, _("This worksheet has no failure mode %(id)s.") % {"id": min(missing)})
    return modes


def _namesake(part: NamedPartT) -> NamedPartT | None:
    """A sibling that has the same name and is not archived."""
    others = siblings(part).filter(archived_at=None).exclude(pk=part.pk)
    return next((other for other in others if name_key(other.name) == name_key(part.name)), None)


def save_part(change: Change, part: NamedPartT, values: dict[str, Any]) -> NamedPartT:
    if "subset" in values:
        check_parent(change, "subset", values["subset"])
    changes = assign_fields(part, values, _FIELDS[type(part)])
    if _namesake(part):
        raise invalid("name", _("“%(name)s” is already there.") % {"name": part.name})
    if not changes:
        return part

    if part.pk is None:
        place_last(part)
        save_new(change, part, _CREATED_CODES[type(part)], changes)
    else:
        if "subset" in changes:
            place_last(part)
        save_changed(change, part, _CHANGED_CODES[type(part)], changes)
        if isinstance(part, Element):
            for step in registry.after_element_change():
                step(change, part, changes)
    return part


def add_part(*, actor: User, system: System, kind: type[NamedPartT], **values: Any) -> NamedPartT:
    with changing(actor, system.pk) as change:
        return save_part(change, kind(system=change.system), values)


def update_part(*, actor: User, part: NamedPartT, version: int, **values: Any) -> NamedPartT:
    with changing(actor, part.system_id) as change:
        part = change.fresh(part)
        check_unchanged(part, version, values)
        return save_part(change, part, values)


class Tree:
    """Finds elements by name, and adds the subsets and elements that are missing."""

    def __init__(self, change: Change) -> None:
        self._change = change
        #: The ids of what it has added.
        self.added: dict[str, list[int]] = {"subsets": [], "elements": []}
        system = change.system
        self._subsets = {name_key(subset.name): subset for subset in system.subsets.filter(archived_at=None)}
        self._elements = {
            (element.subset_id, name_key(element.name)): element for element in system.elements.filter(archived_at=None)
        }

    def _add(self, part: NamedPartT, name: str) -> NamedPartT:
        assign_fields(part, {"name": name}, ["name"])
        place_last(part)
        part.save()
        self._change.log(_CREATED_CODES[type(part)], part)
        self.added[f"{part._meta.model_name}s"].append(part.pk)
        return part

    def element(self, subset_name: str, element_name: str) -> Element:
        system = self._change.system
        if name_key(subset_name) not in self._subsets:
            self._subsets[name_key(subset_name)] = self._add(Subset(system=system), subset_name)
        subset = self._subsets[name_key(subset_name)]
        key = subset.pk, name_key(element_name)
        if key not in self._elements:
            self._elements[key] = self._add(Element(system=system, subset=subset), element_name)
        return self._elements[key]


def put_at(part: AnyPart, place: int) -> None:
    """Makes the part the `place`-th, from 1, of its siblings that are not archived."""
    order = list(siblings(part).filter(archived_at=None).exclude(pk=part.pk))
    order.insert(place - 1, part)
    for position, item in enumerate(order, 1):
        item.position = position
    type(part).objects.bulk_update(order, ["position"], batch_size=500)


def place_of(part: AnyPart) -> int:
    """The part's place, from 1, among its siblings that are not archived."""
    ahead = Q(position__lt=part.position) | Q(position=part.position, pk__lt=part.pk)
    return siblings(part).filter(ahead, archived_at=None).count() + 1


def move(*, actor: User, part: PartT, by: int) -> PartT:
    """Moves the part down (positive) or up (negative) among its siblings."""
    with changing(actor, part.system_id) as change:
        part = change.fresh(part)
        if part.archived_at:
            raise Conflict(_("Restore it before you move it."))
        before = place_of(part)
        last = siblings(part).filter(archived_at=None).count()
        after = min(max(before + by, 1), last)
        if after != before:
            put_at(part, after)
            change.log(_MOVED_CODES[type(part)], part, {"position": (before, after)})
        return part


def _contents(part: AnyPart) -> tuple[QuerySet[Element], QuerySet[FailureMode]]:
    """The elements and failure modes in it that are in the same state: in use, or archived along with it."""
    modes = FailureMode.objects.filter(archived_at=part.archived_at)
    if isinstance(part, Subset):
        return part.elements.filter(archived_at=part.archived_at), modes.filter(element__subset=part)
    if isinstance(part, Element):
        return Element.objects.none(), modes.filter(element=part)
    return Element.objects.none(), modes.filter(pk=part.pk)


def archive_part(change: Change, part: AnyPart) -> None:
    """Archives the part with everything in it. Nothing is deleted but scores, which are recomputed on restoring."""
    if part.archived_at:
        return
    now = timezone.now()
    elements, modes = _contents(part)
    if not isinstance(part, FailureMode):
        change.log(_ARCHIVED_CODES[type(part)], part)
    for mode in modes:
        change.log("failuremode.archived", mode)
        change.rescore([mode.pk])
    Score.objects.filter(failure_mode__in=modes).delete()
    modes.update(archived_at=now)
    elements.update(archived_at=now)
    part.archived_at = now
    part.save(update_fields=["archived_at"])


def _restore_with_parent(change: Change, part: Subset | Element) -> None:
    if isinstance(part, Element):
        _restore_with_parent(change, part.subset)
    if not part.archived_at:
        return
    if _namesake(part):  # type: ignore[type-var]
        raise Conflict(_("There is another “%(name)s” now. Rename one of them first.") % {"name": part.name})
    part.archived_at = None
    part.save(update_fields=["archived_at"])
    change.log(_RESTORED_CODES[type(part)], part)


def restore_part(change: Change, part: AnyPart) -> None:
    """Restores the part, its parents, and whatever was archived along with it."""
    if not part.archived_at:
        return
    elements, modes = _contents(part)
    _restore_with_parent(change, part.element if isinstance(part, FailureMode) else part)
    for mode in modes:
        change.log("failuremode.restored", mode)
        change.rescore([mode.pk])
    modes.update(archived_at=None)
    elements.update(archived_at=None)
    part.archived_at = None


def set_archived(*, actor: User, part: PartT, archived: bool, reason: str = "") -> PartT:
    with changing(actor, part.system_id, reason=reason) as change:
        part = change.fresh(part)
        if archived:
            archive_part(change, part)
        else:
            restore_part(change, part)
        return part


def general_name(system: System) -> str:
    """The name for a subset or element that a file leaves unnamed: "General".

    If the system already has it in another language, that name is used again.
    """
    translations = in_every_language(gettext_noop("General"))
    general = system.elements.filter(Q(name__in=translations) | Q(subset__name__in=translations))
    names = general.values_list("name", "subset__name").first()
    if names is None:
        return translations[0]
    element_name, subset_name = names
    return element_name if element_name in translations else subset_name
