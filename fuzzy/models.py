from functools import cached_property
from typing import Any

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from fuzzy.engine.definition import Definition

_BUILTIN_DESCRIPTIONS = {
    "monotone": _("The published rules, repaired so that a worse rating never lowers the risk."),
    "severity-first": _("Like monotone, but very high severity always gives very high risk."),
    "tebessa": _("As published by Besta and Aoutia (2023). A worse rating can lower its score."),
}


class Rulebase(models.Model):
    name = models.SlugField(_("name"), max_length=60, unique=True)
    description = models.CharField(_("description"), max_length=300, blank=True)
    is_builtin = models.BooleanField(default=False)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    #: The definition being worked on. A built-in has none.
    draft = models.JSONField(null=True)
    #: Of the draft and the description. An edit must quote it.
    version = models.PositiveIntegerField(default=1)
    #: An archived rulebase is no longer offered. Systems that use it keep it.
    archived_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-is_builtin", "name"]

    def __str__(self) -> str:
        return self.name

    @property
    def summary(self) -> str:
        return str(_BUILTIN_DESCRIPTIONS[self.name]) if self.is_builtin else self.description


class RulebaseVersion(models.Model):
    """Immutable, so that a stored score can always be traced to the rules that gave it."""

    rulebase = models.ForeignKey(Rulebase, models.PROTECT, related_name="versions")
    number = models.PositiveIntegerField()
    content = models.JSONField()
    note = models.CharField(_("what has changed"), max_length=300, blank=True)
    published_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    published_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["rulebase", "-number"]
        constraints = [models.UniqueConstraint(fields=["rulebase", "number"], name="one_version_a_number")]

    def __str__(self) -> str:
        return f"{self.rulebase.name} v{self.number}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError("A rulebase version cannot be changed.")
        super().save(*args, **kwargs)

    @property
    def address(self) -> tuple[str, int]:
        """What names it in a link or a stored record."""
        return self.rulebase.name, self.number

    @cached_property
    def definition(self) -> Definition:
        return Definition.from_json(self.content)
