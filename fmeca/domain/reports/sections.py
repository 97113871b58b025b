"""A report is made of the registered sections. This turns their data into JSON, which a frozen revision stores.

A study's *content* is that JSON, by section key. Its shape depends on the apps and on the release that wrote it.
"""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import fields, is_dataclass
from typing import Any, NamedTuple

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import Model
from django.utils import translation

from fmeca.core.batches import batches
from fmeca.core.packing import ContentByLanguage, deduplicating_decoder
from fmeca.domain import registry
from fmeca.domain.registry import NewId, ReportSection
from fmeca.models import System


class _SectionEncoder(DjangoJSONEncoder):
    """Writes a dataclass as its `to_json()` if it has one, and otherwise field by field."""

    def default(self, value: object) -> object:
        if hasattr(value, "to_json"):
            return value.to_json()
        if is_dataclass(value):
            return {field.name: getattr(value, field.name) for field in fields(value)}
        return super().default(value)


def _content_of(system: System, sections: Iterable[ReportSection]) -> dict[str, Any]:
    """The data is encoded and read back, so that today's report is made from just what a revision would store."""
    decode = deduplicating_decoder()

    def to_json(data: object) -> Any:
        return decode(json.dumps(data, cls=_SectionEncoder))

    content = {}
    for section in sections:
        data = section.data(system)
        if isinstance(data, Iterator):
            # In batches, so that a long section is never in memory twice.
            content[section.key] = [row for batch in batches(data) for row in to_json(batch)]
        else:
            content[section.key] = to_json(data)
    return content


def snapshot(system: System) -> dict[str, Any]:
    """The content of every section, in the active language."""
    return _content_of(system, registry.report_sections())


def translations_of(system: System, content: Mapping[str, object]) -> ContentByLanguage:
    """For each other language, the sections that differ from this snapshot.

    They are frozen with it, so that a later change of wording does not alter a revision in any language.
    """
    sections = [section for section in registry.report_sections() if section.is_translated(system)]
    other_languages = {code for code, __ in settings.LANGUAGES} - {translation.get_language()}
    translations = {}
    for language in other_languages:
        with translation.override(language):
            translated = _content_of(system, sections)
        translations[language] = {key: data for key, data in translated.items() if data != content[key]}
    return translations


class FilledSection(NamedTuple):
    section: ReportSection
    #: Its JSON.
    data: object


def filled_sections(content: Mapping[str, object]) -> list[FilledSection]:
    """The registered sections that have something to show, in the report's order."""
    return [
        FilledSection(section, content[section.key])
        for section in registry.report_sections()
        if content.get(section.key)
    ]


def renumber(content: Mapping[str, object], new_id: NewId) -> None:
    """Replaces, in place, the ids of another installation by this one's."""
    for section, data in filled_sections(content):
        if section.renumber:
            section.renumber(data, new_id)


def ids_of(model: type[Model]) -> Callable[[list[Any], NewId], None]:
    """Gives the `renumber` function for a list of this model's ids, or of rows that each have one as "id"."""

    def renumber_rows(rows: list[Any], new_id: NewId) -> None:
        for index, row in enumerate(rows):
            if isinstance(row, int):
                rows[index] = new_id(model, row)
            else:
                rows[index] = row | {"id": new_id(model, row["id"])}

    return renumber_rows
