"""Rows of an archived element are left out of an import, which would otherwise make a second element of that name."""

from django.utils.translation import ngettext

from fmeca.models import Element, Import, System
from fmeca.tabular.reading import Note


def archived_elements(system: System) -> list[Element]:
    """Those that someone has archived. What the undoing of an import archived may be imported again."""
    undone = Import.objects.filter(system=system, state=Import.State.UNDONE)
    undone_ids = {pk for ids in undone.values_list("undo__elements", flat=True) for pk in ids or ()}
    elements = system.elements.exclude(archived_at=None).select_related("subset")
    return [element for element in elements if element.pk not in undone_ids]


def archived_element_note(name: str, row_count: int) -> Note:
    text = ngettext(
        "“%(name)s” is archived, so its %(count)s row is left out. To import it, restore the element first.",
        "“%(name)s” is archived, so its %(count)s rows are left out. To import them, restore the element first.",
        row_count,
    )
    return Note(text % {"name": name, "count": row_count})
