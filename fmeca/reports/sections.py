"""A report is made of sections. Each gives its data as JSON, which is also what a frozen revision stores.

An app that builds on this one adds its own sections with `register`, when it starts.
"""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder

from fmeca.models import System

#: For comparing revisions: kind and id → reference, title, and values by label.
Facts = dict[tuple[str, Any], tuple[str, str, dict[str, Any]]]


@dataclass(frozen=True)
class Section:
    key: str
    template: str
    data: Callable[[System], Any]
    facts: Callable[[Any], Facts] | None


_SECTIONS: dict[str, Section] = {}


def register(
    key: str, template: str, data: Callable[[System], Any], facts: Callable[[Any], Facts] | None = None
) -> None:
    """The template gets the data as `data`. It must go on showing whatever an earlier release stored."""
    _SECTIONS[key] = Section(key, template, data, facts)


def snapshot(system: System) -> dict[str, Any]:
    content: dict[str, Any] = json.loads(
        json.dumps({key: s.data(system) for key, s in _SECTIONS.items()}, cls=DjangoJSONEncoder)
    )
    return content


def parts_of(content: dict[str, Any]) -> list[tuple[str, Any]]:
    """The template and the data of each section that has something to show."""
    return [(section.template, content[key]) for key, section in _SECTIONS.items() if content.get(key)]


def further_facts(content: dict[str, Any]) -> Facts:
    found = (s.facts(content[key]) for key, s in _SECTIONS.items() if s.facts and content.get(key))
    return {key: value for facts in found for key, value in facts.items()}
