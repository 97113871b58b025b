from typing import Any, NoReturn

from django.db import models
from django.utils import timezone

from fmeca.models.accounts import User
from fmeca.models.structure import FailureMode
from fmeca.models.systems import System
from fuzzy.models import Rulebase


def _refuse() -> NoReturn:
    raise TypeError("History is append-only.")


class _AppendOnlyQuerySet(models.QuerySet["HistoryEntry"]):
    def update(self, **kwargs: Any) -> NoReturn:
        _refuse()

    def delete(self) -> NoReturn:
        _refuse()


class HistoryEntry(models.Model):
    #: None for changes to accounts and rulebases, which belong to the whole installation.
    system = models.ForeignKey(System, models.PROTECT, null=True, related_name="history")
    revision = models.PositiveBigIntegerField(default=0)
    failure_mode = models.ForeignKey(FailureMode, models.PROTECT, null=True, related_name="history")
    action_item = models.ForeignKey("fmeca.Action", models.PROTECT, null=True, related_name="history")
    rulebase = models.ForeignKey(Rulebase, models.PROTECT, null=True, related_name="history")
    #: None when the server or a command made the change.
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    #: A code from fmeca.domain.history.wording, so that each reader sees it in their language.
    action = models.CharField(max_length=50)
    #: What was changed, under the name it had then.
    subject = models.TextField(blank=True)
    #: Field or criterion key → [before, after].
    changes = models.JSONField(default=dict)
    reason = models.TextField(blank=True)

    objects = _AppendOnlyQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.action} {self.subject}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            _refuse()
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        _refuse()
