from decimal import Decimal

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fmeca.models.accounts import User
from fmeca.models.fields import amount_field, name_field, text_field
from fmeca.models.meetings import Meeting
from fmeca.models.roles import Role
from fmeca.models.structure import FailureMode
from fmeca.models.systems import Membership, System


class MaintenanceLevel(models.IntegerChoices):
    """After NF X 60-000."""

    OPERATOR = 1, _("1 – Simple adjustments by the operator")
    TECHNICIAN = 2, _("2 – Standard exchange by a technician")
    SPECIALIST = 3, _("3 – Diagnosis and repair by a specialist")
    TEAM = 4, _("4 – Major work by a supervised team")
    MAKER = 5, _("5 – Rebuilding by the maker or a central workshop")


class ActionQuerySet(models.QuerySet["Action"]):
    def open(self) -> "ActionQuerySet":
        return self.filter(status__in=Action.OPEN)

    def overdue(self) -> "ActionQuerySet":
        return self.open().filter(due__lt=timezone.localdate())

    def with_owner_check(self) -> "ActionQuerySet":
        """With what `needs_owner` reads."""
        owner_membership = Membership.objects.filter(
            system=models.OuterRef("system"), user=models.OuterRef("owner"), removed_at=None, user__is_active=True
        ).exclude(role=Role.VIEWER)
        return self.annotate(owner_can_act=models.Exists(owner_membership))

    def for_display(self) -> "ActionQuerySet":
        """With what a list of actions shows, so that it makes no query for each one."""
        links = models.Prefetch("links", ActionLink.objects.select_related("failure_mode"))
        return self.with_owner_check().select_related("owner", "system").prefetch_related(links)


class Action(models.Model):
    class Kind(models.TextChoices):
        PREVENTIVE = "preventive", _("Preventive")
        CORRECTIVE = "corrective", _("Corrective")
        IMPROVEMENT = "improvement", _("Improvement")

    class Status(models.TextChoices):
        PLANNED = "planned", _("Planned")
        IN_PROGRESS = "in_progress", _("In progress")
        DONE = "done", _("Done")
        CANCELLED = "cancelled", _("Cancelled")

    OPEN = (Status.PLANNED, Status.IN_PROGRESS)

    system = models.ForeignKey(System, models.PROTECT, related_name="actions")
    number = models.PositiveIntegerField()
    title = name_field(_("title"))
    description = text_field(_("work to do"))
    kind = models.CharField(_("kind"), max_length=20, choices=Kind, default=Kind.PREVENTIVE)
    status = models.CharField(_("status"), max_length=20, choices=Status, default=Status.PLANNED)
    #: Kept when the owner leaves the team. The action then shows as needing one.
    owner = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("owner"))
    due = models.DateField(_("deadline"), null=True, blank=True)
    level = models.PositiveSmallIntegerField(_("maintenance level"), choices=MaintenanceLevel, null=True, blank=True)
    budget = amount_field(_("budget"))
    actual_cost = amount_field(_("actual cost"))
    #: The meeting that it was raised in.
    meeting = models.ForeignKey(Meeting, models.PROTECT, null=True, blank=True, related_name="actions")
    # The intervention report.
    done_on = models.DateField(_("done on"), null=True, blank=True)
    done_by = name_field(_("done by"), blank=True)
    work_done = text_field(_("work done"))
    parts_used = text_field(_("parts used"))
    hours = amount_field(_("hours of work"))
    created_at = models.DateTimeField(auto_now_add=True)
    version = models.PositiveIntegerField(default=1)

    objects = ActionQuerySet.as_manager()

    class Meta:
        ordering = [models.F("due").asc(nulls_last=True), "id"]
        constraints = [models.UniqueConstraint(fields=["system", "number"], name="one_action_a_number")]

    def __str__(self) -> str:
        return f"{self.ref} {self.title}"

    def get_absolute_url(self) -> str:
        return reverse("action", args=[self.pk])

    @property
    def ref(self) -> str:
        return f"A{self.number}"

    @property
    def is_open(self) -> bool:
        return self.status in self.OPEN

    @property
    def overdue(self) -> bool:
        return self.is_open and self.due is not None and self.due < timezone.localdate()

    @property
    def needs_owner(self) -> bool:
        """Only on an action read through `for_display` or `with_owner_check`."""
        return self.is_open and not self.__dict__["owner_can_act"]


class ActionLink(models.Model):
    """A failure mode that an action serves, with its ratings along the way, each by criterion key."""

    action = models.ForeignKey(Action, models.PROTECT, related_name="links")
    failure_mode = models.ForeignKey(FailureMode, models.PROTECT, related_name="action_links")
    #: When the action was planned.
    initial = models.JSONField(default=dict)
    #: Only the criteria that the action aims at.
    target = models.JSONField(default=dict)
    #: Just before it was closed, and after. `result` stays empty until the mode has been rated again.
    before = models.JSONField(default=dict)
    result = models.JSONField(default=dict)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["action", "failure_mode"], name="one_link_a_mode")]

    def __str__(self) -> str:
        return f"{self.action} → {self.failure_mode}"


class ActionComment(models.Model):
    action = models.ForeignKey(Action, models.PROTECT, related_name="comments")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    text = text_field(_("comment"), blank=False)
    at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.text


class Acceptance(models.Model):
    """A recorded decision to live with a risk for a time."""

    system = models.ForeignKey(System, models.PROTECT, related_name="acceptances")
    failure_mode = models.ForeignKey(FailureMode, models.PROTECT, related_name="acceptances")
    accepted_by = name_field(_("accepted by"))
    reason = text_field(_("why the risk is accepted"), blank=False)
    until = models.DateField(_("until"))
    #: The ratings that were accepted. If one gets worse, the acceptance no longer holds.
    ratings = models.JSONField(default=dict)
    recorded_at = models.DateTimeField(auto_now_add=True)
    withdrawn_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.failure_mode}, {self.until}"


class YearlyCost(models.Model):
    """The total cost of maintaining a system in one year: wages, spares and contractors, without downtime."""

    system = models.ForeignKey(System, models.PROTECT, related_name="yearly_costs")
    year = models.PositiveSmallIntegerField(_("year"), validators=[MinValueValidator(1900), MaxValueValidator(2199)])
    total = amount_field(_("total maintenance cost"), least=Decimal("0.01"))

    class Meta:
        ordering = ["year"]
        constraints = [models.UniqueConstraint(fields=["system", "year"], name="one_total_a_year")]

    def __str__(self) -> str:
        return str(self.year)
