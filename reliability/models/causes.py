from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from fmeca.models import Action, Element, FailureMode, System
from fmeca.models.fields import name_field


class Family(models.TextChoices):
    MACHINE = "machine", _("Machine")
    METHOD = "method", _("Method")
    MATERIAL = "material", _("Material")
    PEOPLE = "people", pgettext_lazy("family of causes", "People")
    ENVIRONMENT = "environment", _("Environment")
    MEASUREMENT = "measurement", _("Measurement")


class Cause(models.Model):
    """A cause of a failure mode or of an element. If it names neither, it is a cause of the whole system."""

    system = models.ForeignKey(System, models.PROTECT, related_name="+")
    element = models.ForeignKey(Element, models.PROTECT, null=True, related_name="+")
    failure_mode = models.ForeignKey(FailureMode, models.PROTECT, null=True, related_name="+")
    #: The cause that this one answers "why?" for. The two have the same subject and family.
    parent = models.ForeignKey("self", models.PROTECT, null=True, related_name="answers", verbose_name=_("explains"))
    family = models.CharField(_("family"), max_length=20, choices=Family, default=Family.MACHINE)
    text = name_field(_("cause"))
    is_root = models.BooleanField(_("root cause"), default=False)
    action = models.ForeignKey(Action, models.PROTECT, null=True, related_name="+")
    version = models.PositiveIntegerField(default=1)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.text

    @property
    def uncancelled_action(self) -> Action | None:
        """The action that it became, unless that was cancelled."""
        if self.action and self.action.status != Action.Status.CANCELLED:
            return self.action
        return None


class ModeLink(models.Model):
    """One failure mode's effect causes another."""

    system = models.ForeignKey(System, models.PROTECT, related_name="+")
    failure_mode = models.ForeignKey(FailureMode, models.PROTECT, related_name="+")
    leads_to = models.ForeignKey(FailureMode, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["failure_mode", "leads_to"], name="one_link_a_pair")]

    def __str__(self) -> str:
        return f"{self.failure_mode} → {self.leads_to}"
