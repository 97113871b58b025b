from functools import cached_property
from typing import Any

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
    is_builtin = models.BooleanField(default=False)

    class Meta:
        ordering = ["-is_builtin", "name"]

    def __str__(self) -> str:
        return self.name

    @property
    def summary(self) -> str:
        return str(_BUILTIN_DESCRIPTIONS[self.name])


class RulebaseVersion(models.Model):
    """Immutable, so that a stored score can always be traced to the rules that gave it."""

    rulebase = models.ForeignKey(Rulebase, models.PROTECT, related_name="versions")
    number = models.PositiveIntegerField()
    content = models.JSONField()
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

    @cached_property
    def definition(self) -> Definition:
        return Definition.from_json(self.content)
