from typing import Any, NoReturn

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from fmeca.core.languages import current_language
from fmeca.core.packing import unpack
from fmeca.models.accounts import User
from fmeca.models.fields import name_field, text_field
from fmeca.models.systems import System


class Revision(models.Model):
    """The study as it was approved. It never changes."""

    system = models.ForeignKey(System, models.PROTECT, related_name="revisions", related_query_name="frozen")
    name = name_field(_("name"), help_text=_("Such as “Rev. A” or “After the 2027 shutdown”."))
    note = text_field(_("note"))
    approved_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    #: As they were called then.
    approver_name = models.TextField()
    approved_at = models.DateTimeField(auto_now_add=True)
    #: See fmeca.core.packing, and fmeca.domain.reports for what is in it.
    packed = models.BinaryField(default=b"")

    class Meta:
        ordering = ["-id"]
        constraints = [models.UniqueConstraint(fields=["system", "name"], name="one_revision_a_name")]

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError("A revision cannot be changed.")
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("revision", args=[self.pk])

    @property
    def for_reader(self) -> dict[str, Any]:
        """Its sections, with those that were stored in the reader's language in place of the others."""
        wordings = unpack(self.packed)
        return wordings[""] | wordings.get(current_language(), {})

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("A revision cannot be deleted.")


class RiskTotal(models.Model):
    system = models.ForeignKey(System, models.PROTECT, related_name="risk_totals")
    at = models.DateTimeField()
    #: Method key → the sum of its scores.
    totals = models.JSONField()

    class Meta:
        ordering = ["at"]
        constraints = [models.UniqueConstraint(fields=["system", "at"], name="one_total_a_minute")]

    def __str__(self) -> str:
        return str(self.at)
