"""How a system changes: authorise, validate, write, log, raise the revision."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from django.db import transaction
from django.db.models import Model
from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.core.batches import batches
from fmeca.core.errors import Conflict
from fmeca.core.json_values import to_json_value
from fmeca.domain import registry
from fmeca.domain.permissions import Right, require
from fmeca.domain.scoring.tasks import schedule_scoring
from fmeca.models import Action, Criterion, FailureMode, HistoryEntry, System, User

M = TypeVar("M", bound=Model)
#: Field or criterion key → before and after.
Differences = dict[str, tuple[Any, Any]]
_SUBJECT_LENGTH = 300
#: A large import logs hundreds of thousands, so they are written as it goes.
_ENTRIES_IN_MEMORY = 1000


def history_entry(actor: User | None, action: str, subject: object, changes: Differences | None = None) -> HistoryEntry:
    registry.history_action(action)  # the history is for ever, so a code with no wording is refused now
    return HistoryEntry(
        actor=actor,
        action=action,
        subject=str(subject)[:_SUBJECT_LENGTH],
        changes={
            name: [to_json_value(before), to_json_value(after)] for name, (before, after) in (changes or {}).items()
        },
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
        """Adds to the history. `about` also puts the entry in that failure mode's own history."""
        entry = history_entry(self.actor, action, subject, changes)
        entry.system = self.system
        entry.revision = self.revision
        entry.reason = self.reason
        mode = subject if isinstance(subject, FailureMode) else about
        entry.failure_mode_id = mode.pk if mode else None
        entry.action_item = subject if isinstance(subject, Action) else None
        if len(self._entries) == _ENTRIES_IN_MEMORY:
            HistoryEntry.objects.bulk_create(self._entries)
            self._entries.clear()
        self._entries.append(entry)

    @contextmanager
    def with_reason(self, reason: str) -> Iterator[None]:
        """Gives this reason to the entries that are logged within the block."""
        usual_reason = self.reason
        self.reason = reason
        try:
            yield
        finally:
            self.reason = usual_reason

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
def changing(user: User, system_id: int, right: Right = Right.FACILITATE, reason: str = "") -> Iterator[Change]:
    with changing_as(user, system_id, reason) as change:
        require(user, change.system, right)
        check_open(change.system)
        yield change
