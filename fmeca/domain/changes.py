"""The one way that anything in a system changes: authorise, validate, write, log, raise the revision."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from typing import Any, TypeVar

from django.db import transaction
from django.db.models import Model
from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.core.batches import batches
from fmeca.core.errors import Conflict, check_version, invalid
from fmeca.core.json_values import plain
from fmeca.domain import registry
from fmeca.domain.permissions import May, require
from fmeca.domain.scoring.tasks import schedule_scoring
from fmeca.models import Action, Criterion, FailureMode, HistoryEntry, System, User

M = TypeVar("M", bound=Model)
#: Field or criterion key → before and after.
Differences = dict[str, tuple[Any, Any]]
_SUBJECT_LENGTH = 300


def entry(actor: User | None, action: str, subject: object, changes: Differences | None = None) -> HistoryEntry:
    registry.history_action(action)  # the history is for ever, so a code with no wording is refused now
    return HistoryEntry(
        actor=actor,
        action=action,
        subject=str(subject)[:_SUBJECT_LENGTH],
        changes={name: [plain(before), plain(after)] for name, (before, after) in (changes or {}).items()},
    )


def assign(instance: Model, values: Mapping[str, Any], allowed: Sequence[str]) -> Differences:
    """Sets and validates fields without saving, and says which of them changed."""
    if unknown := values.keys() - set(allowed):
        raise TypeError(f"These fields cannot be set: {sorted(unknown)}")
    before = {name: getattr(instance, name, None) for name in values}
    for name, value in values.items():
        if isinstance(value, float) and not math.isfinite(value):
            raise invalid(name, _("Enter a number."))
        if isinstance(value, date) and not limits.FIRST_YEAR <= value.year <= limits.LAST_YEAR:
            years = {"first": limits.FIRST_YEAR, "last": limits.LAST_YEAR}
            raise invalid(name, _("The year must be from %(first)s to %(last)s.") % years)
        # Browsers send CRLF for a line break, which would otherwise look like an edit.
        setattr(instance, name, value.replace("\r\n", "\n").strip() if isinstance(value, str) else value)
    fields = instance._meta.fields
    instance.clean_fields(exclude=[f.name for f in fields if f.name not in values or f.is_relation])
    return {name: (old, getattr(instance, name)) for name, old in before.items() if old != getattr(instance, name)}


def check_unchanged(instance: Model, version: int, values: Mapping[str, Any]) -> None:
    check_version(
        held=version,
        current=instance.version,  # type: ignore[attr-defined]
        yours={name: plain(value) for name, value in values.items()},
        saved={name: plain(getattr(instance, name)) for name in values},
    )


def check_open(system: System) -> None:
    if system.archived_at:
        raise Conflict(_("This system is archived. Restore it in its settings to change it."))


class Change:
    """A change in progress. Its system is locked, so whatever is read now stays true until the commit."""

    def __init__(self, actor: User | None, system: System, reason: str) -> None:
        self.actor = actor
        self.system = system
        self.revision = system.revision + 1
        self.reason = reason
        self._entries: list[HistoryEntry] = []
        self._to_score: set[int] = set()
        self._score_all = False

    def criteria(self) -> dict[str, Criterion]:
        return {criterion.key: criterion for criterion in self.system.criteria_in_use()}

    def fresh(self, instance: M) -> M:
        """The object as it is under the lock."""
        return type(instance)._default_manager.get(pk=instance.pk, system=self.system)

    def log(
        self,
        action: str,
        subject: object,
        changes: Differences | None = None,
        *,
        about: FailureMode | None = None,
    ) -> None:
        item = entry(self.actor, action, subject, changes)
        item.system, item.revision, item.reason = self.system, self.revision, self.reason
        about = subject if isinstance(subject, FailureMode) else about
        item.failure_mode_id = about.pk if about else None
        item.action_item = subject if isinstance(subject, Action) else None
        if len(self._entries) == 1000:  # a large import logs hundreds of thousands
            HistoryEntry.objects.bulk_create(self._entries)
            self._entries.clear()
        self._entries.append(item)

    def rescore(self, mode_ids: Iterable[int]) -> None:
        self._to_score.update(mode_ids)

    def rescore_all(self) -> None:
        self._score_all = True

    def _finish(self) -> None:
        if not (self._entries or self._to_score or self._score_all):
            return
        HistoryEntry.objects.bulk_create(self._entries)
        for ids in batches(self._to_score):
            FailureMode.objects.filter(pk__in=ids).update(rated_revision=self.revision)
        system = self.system
        system.revision = self.revision
        if self._score_all:
            system.rescore_revision = self.revision
        if self._score_all or self._to_score:
            system.rated_revision = self.revision
            system.stale_since = system.stale_since or timezone.now()
            transaction.on_commit(lambda: schedule_scoring(system.pk), robust=True)
        system.save(update_fields=["revision", "rated_revision", "rescore_revision", "stale_since"])


@contextmanager
def changing_as(actor: User | None, system_id: int, reason: str = "") -> Iterator[Change]:
    """A change that its caller has authorised by other means, such as an invitation or the console."""
    with transaction.atomic():
        change = Change(actor, System.objects.select_for_update(no_key=True).get(pk=system_id), reason)
        yield change
        change._finish()


@contextmanager
def changing(user: User, system_id: int, right: May = May.FACILITATE, reason: str = "") -> Iterator[Change]:
    with changing_as(user, system_id, reason) as change:
        require(user, change.system, right)
        check_open(change.system)
        yield change
