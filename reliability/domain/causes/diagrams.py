"""The causes of one diagram, and their chains of "why?"."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import QuerySet

from fmeca.models import Element, FailureMode, System
from reliability.models import Cause

#: What a diagram explains. Each has one diagram.
Subject = System | Element | FailureMode


@dataclass(frozen=True)
class NestedCause:
    cause: Cause
    #: How many times "why?" was asked to reach it. A direct cause of the failure has 0.
    depth: int

    @property
    def indents(self) -> range:
        return range(self.depth)


def subject_of(cause: Cause) -> Subject:
    return cause.failure_mode or cause.element or cause.system


def causes_of(subject: Subject) -> QuerySet[Cause]:
    if isinstance(subject, FailureMode):
        return Cause.objects.filter(failure_mode=subject)
    if isinstance(subject, Element):
        return Cause.objects.filter(element=subject)
    return Cause.objects.filter(system=subject, element=None, failure_mode=None)


def nest_causes(causes: Sequence[Cause], parent_id: int | None = None, depth: int = 0) -> list[NestedCause]:
    """Each cause, followed by its answers to "why?". Given a parent, only those that lie below it."""
    nested = []
    for cause in causes:
        if cause.parent_id == parent_id:
            nested.append(NestedCause(cause, depth))
            nested += nest_causes(causes, cause.pk, depth + 1)
    return nested
