"""A report is made of sections. Each gives its data as JSON, which is also what a frozen revision stores.

An app that builds on this one adds its own sections with `register`, when it starts.
"""

import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import Model
from django.utils import translation

from fmeca.core.batches import batches
from fmeca.core.packing import sharing_reader
from fmeca.models import System

#: For comparing revisions: a reference, a title, and values by label.
Fact = tuple[str, str, dict[str, Any]]
#: By kind and id.
Facts = dict[tuple[str, Any], Fact]


#: A model and an id in the file → the id here.
NewId = Callable[[type[Model], int], int]


@dataclass(frozen=True)
class Section:
    key: str
    template: str
    data: Callable[[System], Any]
    facts: Callable[[Any], Facts] | None = None
    #: Whether the data holds words of ours, and so differs from one language to another.
    is_worded: Callable[[System], bool] = lambda system: True
    #: Changes the ids in stored data, for a system that has come from another installation.
    renumber: Callable[[Any, NewId], None] | None = None


_SECTIONS: dict[str, Section] = {}


def register(section: Section) -> None:
    """The template gets the data as `data`. It must go on showing whatever an earlier release stored."""
    _SECTIONS[section.key] = section


def _as_stored(system: System, sections: Iterable[Section]) -> dict[str, Any]:
    read = sharing_reader()

    def plain(data: Any) -> Any:
        if isinstance(data, Iterator):  # a long one is never held twice
            return [row for rows in batches(data) for row in plain(rows)]
        return read(json.dumps(data, cls=DjangoJSONEncoder))

    return {section.key: plain(section.data(system)) for section in sections}


def snapshot(system: System) -> dict[str, Any]:
    return _as_stored(system, _SECTIONS.values())


def translations_of(system: System, content: dict[str, Any]) -> dict[str, Any]:
    """What differs from this snapshot in each other language. It is frozen with it, so that it too never changes."""
    found = {}
    for code in {code for code, __ in settings.LANGUAGES} - {translation.get_language()}:
        with translation.override(code):
            worded = _as_stored(system, (section for section in _SECTIONS.values() if section.is_worded(system)))
        found[code] = {key: data for key, data in worded.items() if data != content[key]}
    return found


def renumber(content: dict[str, Any], new_id: NewId) -> None:
    for key, section in _SECTIONS.items():
        if section.renumber and content.get(key):
            section.renumber(content[key], new_id)


def ids_of(model: type[Model]) -> Callable[[Any, NewId], None]:
    """The `renumber` of a list of ids, or of rows that each have an "id"."""

    def change(rows: list[Any], new_id: NewId) -> None:
        rows[:] = [
            new_id(model, row) if isinstance(row, int) else row | {"id": new_id(model, row["id"])} for row in rows
        ]

    return change


def parts_of(content: dict[str, Any]) -> list[tuple[str, Any]]:
    """The template and the data of each section that has something to show."""
    return [(section.template, content[key]) for key, section in _SECTIONS.items() if content.get(key)]


def further_facts(content: dict[str, Any]) -> Facts:
    found = (s.facts(content[key]) for key, s in _SECTIONS.items() if s.facts and content.get(key))
    return {key: value for facts in found for key, value in facts.items()}
