"""A report is made of sections. Each gives its data as JSON, which is also what a frozen revision stores."""

import json
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import Model
from django.utils import translation

from fmeca.core.batches import batches
from fmeca.core.packing import sharing_reader
from fmeca.domain import registry
from fmeca.domain.registry import Facts, NewId, ReportSection
from fmeca.models import System


def _as_stored(system: System, sections: Iterable[ReportSection]) -> dict[str, Any]:
    read = sharing_reader()

    def plain(data: Any) -> Any:
        if isinstance(data, Iterator):  # a long one is never held twice
            return [row for rows in batches(data) for row in plain(rows)]
        return read(json.dumps(data, cls=DjangoJSONEncoder))

    return {section.key: plain(section.data(system)) for section in sections}


def snapshot(system: System) -> dict[str, Any]:
    return _as_stored(system, registry.report_sections())


def translations_of(system: System, content: dict[str, Any]) -> dict[str, Any]:
    """What differs from this snapshot in each other language. It is frozen with it, so that it too never changes."""
    found = {}
    for code in {code for code, __ in settings.LANGUAGES} - {translation.get_language()}:
        with translation.override(code):
            worded = _as_stored(
                system, (section for section in registry.report_sections() if section.is_worded(system))
            )
        found[code] = {key: data for key, data in worded.items() if data != content[key]}
    return found


def _with_data(content: dict[str, Any]) -> list[tuple[ReportSection, Any]]:
    return [(section, content[section.key]) for section in registry.report_sections() if content.get(section.key)]


def renumber(content: dict[str, Any], new_id: NewId) -> None:
    for section, data in _with_data(content):
        if section.renumber:
            section.renumber(data, new_id)


def ids_of(model: type[Model]) -> Callable[[Any, NewId], None]:
    """The `renumber` of a list of ids, or of rows that each have an "id"."""

    def change(rows: list[Any], new_id: NewId) -> None:
        rows[:] = [
            new_id(model, row) if isinstance(row, int) else row | {"id": new_id(model, row["id"])} for row in rows
        ]

    return change


def parts_of(content: dict[str, Any]) -> list[tuple[str, Any]]:
    """The template and the data of each section that has something to show."""
    return [(section.template, data) for section, data in _with_data(content)]


def further_facts(content: dict[str, Any]) -> Facts:
    facts: Facts = {}
    for section, data in _with_data(content):
        if section.facts:
            facts |= section.facts(data)
    return facts
