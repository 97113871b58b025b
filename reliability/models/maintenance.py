from typing import TypedDict

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from fmeca.models import Action, FailureMode, System
from fmeca.models.actions import MaintenanceLevel
from fmeca.models.fields import figure_field, name_field, text_field
from reliability.maths import rcm

CATEGORIES = {
    rcm.Category.EVIDENT_SAFETY: _("Evident, safety"),
    rcm.Category.EVIDENT_OPERATIONAL: _("Evident, operational"),
    rcm.Category.EVIDENT_ECONOMIC: _("Evident, economic"),
    rcm.Category.HIDDEN_SAFETY: _("Hidden, safety"),
    rcm.Category.HIDDEN_NON_SAFETY: _("Hidden, not safety"),
}
OUTCOMES = {
    "open": _("Not finished"),
    "tasks": _("Scheduled tasks"),
    "redesign": _("Redesign"),
    "run_to_failure": _("Run to failure"),
}
_FALLBACKS = {outcome: OUTCOMES[outcome] for outcome in ("run_to_failure", "redesign")}
_MAX_TIME = 10**8


class TaskType(models.TextChoices):
    SERVICING = "servicing", _("Lubrication or servicing")
    OPERATIONAL_CHECK = "operational_check", _("Operational check")
    INSPECTION = "inspection", _("Inspection or functional check")
    RESTORATION = "restoration", _("Restoration")
    DISCARD = "discard", _("Discard")
    COMBINATION = "combination", _("Combination of tasks")


class TaskAnswer(TypedDict):
    """Whether a type of task is applicable and effective, and why."""

    applies: bool
    reason: str


class RcmAnalysis(models.Model):
    system = models.ForeignKey(System, models.PROTECT, related_name="+")
    failure_mode = models.OneToOneField(FailureMode, models.PROTECT, related_name="+")
    performance_standard = text_field(_("performance standard"))
    evident = models.BooleanField(_("evident"), null=True, blank=True)
    safety = models.BooleanField(_("harms safety or the environment"), null=True, blank=True)
    #: The answer to `safety` was yes, was cleared, and has not been given again.
    safety_reopened = models.BooleanField(default=False)
    operational = models.BooleanField(_("harms operations"), null=True, blank=True)
    #: A `TaskAnswer` by type of task.
    answers = models.JSONField(default=dict)
    fallback = models.CharField(_("with no task"), max_length=20, blank=True, choices=_FALLBACKS)
    #: The improvement that a redesign became.
    action = models.ForeignKey(Action, models.PROTECT, null=True, related_name="+")
    version = models.PositiveIntegerField(default=1)

    def __str__(self) -> str:
        return str(self.failure_mode)

    @classmethod
    def of(cls, mode: FailureMode) -> "RcmAnalysis":
        """The saved analysis, or else an unsaved one with no answers."""
        return cls.objects.filter(failure_mode=mode).first() or cls(system_id=mode.system_id, failure_mode=mode)

    @property
    def category(self) -> rcm.Category | None:
        return rcm.category(self.evident, self.safety, self.operational)

    @property
    def category_name(self) -> str:
        return str(CATEGORIES[self.category]) if self.category else ""

    @property
    def concerns_safety(self) -> bool:
        """Whether it is in category 5 or 8, or was and nobody has since answered no to the safety question."""
        return self.category in rcm.SAFETY_CATEGORIES or self.safety_reopened

    @property
    def applies(self) -> dict[str, bool]:
        return {task_type: answer["applies"] for task_type, answer in self.answers.items()}

    def rejects(self, task_type: str) -> bool:
        """Whether the team answered no to this type of task. One that it was not asked about is not rejected."""
        return self.applies.get(task_type) is False

    @property
    def outcome(self) -> rcm.Outcome:
        return rcm.outcome(self.category, self.applies, self.fallback)

    @property
    def outcome_name(self) -> str:
        return str(OUTCOMES[self.outcome])

    @property
    def next_question(self) -> str | None:
        """A consequence, a type of task, or "fallback". None once the analysis is finished."""
        if self.category is None:
            return rcm.consequence_questions(self.evident, self.safety)[-1]
        if task_type := rcm.next_question(self.category, self.applies):
            return task_type
        if self.outcome == rcm.Outcome.OPEN:
            return "fallback"
        return None

    @property
    def lacks_redesign(self) -> bool:
        """Whether the answers call for a redesign, and it has none that stands and serves its failure mode."""
        if self.outcome != rcm.Outcome.REDESIGN:
            return False
        if self.action is None or self.action.status == Action.Status.CANCELLED:
            return True
        return not self.action.links.filter(failure_mode=self.failure_mode_id).exists()

    @property
    def has_outdated_redesign(self) -> bool:
        """Whether its redesign is still open, though the answers no longer call for one."""
        return self.action is not None and self.action.is_open and self.outcome != rcm.Outcome.REDESIGN


class Task(models.Model):
    class Kind(models.TextChoices):
        TIME_BASED = "time_based", _("Time-based")
        FAILURE_FINDING = "failure_finding", _("Failure-finding")
        RISK_BASED = "risk_based", _("Risk-based")
        CONDITION_BASED = "condition_based", _("Condition-based")
        PREDICTIVE = "predictive", _("Predictive")
        DEFERRED = "deferred_corrective", _("Deferred corrective")
        EMERGENCY = "emergency", _("Emergency")

    class Unit(models.TextChoices):
        HOURS = "hours", _("hours")
        DAYS = "days", _("days")
        WEEKS = "weeks", _("weeks")
        MONTHS = "months", _("months")
        YEARS = "years", _("years")
        RUNNING = "running_hours", _("running hours")

    class Basis(models.TextChoices):
        TYPED = "typed", _("Typed in")
        PF = "pf_interval", _("Half the P-F interval")
        UNAVAILABILITY = "unavailability", _("Failure finding, from the tolerated unavailability")
        DEMANDS = "demands", _("Failure finding, from how often it is needed")
        RELIABILITY = "target_reliability", _("Life data: the target reliability")
        COST = "lowest_cost", _("Life data: the lowest cost")
        BAND = "band", _("The criticality factor's band")

    class Source(models.TextChoices):
        MODE = "failure_mode", _("This failure mode's own life data")
        ELEMENT = "element", _("Its element's life data, with all its failure modes")

    #: The kinds of work that wait for a failure.
    UNSCHEDULED_KINDS = (Kind.DEFERRED, Kind.EMERGENCY)

    system = models.ForeignKey(System, models.PROTECT, related_name="+")
    failure_mode = models.ForeignKey(FailureMode, models.PROTECT, related_name="+")
    number = models.PositiveIntegerField()
    title = name_field(_("what to do"))
    task_type = models.CharField(_("type of task"), max_length=20, choices=TaskType)
    kind = models.CharField(_("kind of maintenance"), max_length=20, choices=Kind, blank=True)
    basis = models.CharField(_("the interval comes from"), max_length=20, choices=Basis, default=Basis.TYPED)
    #: Someone's choice to take the interval from the element's life data, though it has other failure modes.
    use_element_data = models.BooleanField(_("use its element's life data"), default=False)
    #: Whose life data gave `proposed`. Empty for the other bases, and where it was not recorded.
    source = models.CharField(_("source of the interval"), max_length=20, choices=Source, blank=True)
    #: The inputs and both intervals are in this unit.
    unit = models.CharField(_("all times are in"), max_length=20, choices=Unit, default=Unit.DAYS)
    pf_interval = figure_field(_("P-F interval"), _MAX_TIME, help_text=_("From the first sign to the failure."))
    time_to_act = figure_field(_("time needed to act"), _MAX_TIME)
    unavailability = figure_field(_("tolerated unavailability"), 100, help_text=_("A share, such as 0.01 for 1%."))
    device_mtbf = figure_field(_("MTBF of the protective device"), _MAX_TIME)
    between_demands = figure_field(_("mean time between demands"), _MAX_TIME)
    between_multiple_failures = figure_field(_("tolerated mean time between multiple failures"), 10**13)
    proposed = models.FloatField(_("proposed interval"), null=True)
    interval = figure_field(_("chosen interval"), _MAX_TIME, help_text=_("Leave it empty to take the proposal."))
    reason = text_field(_("reason for the interval"))
    first_due = models.DateField(_("first due"), null=True, blank=True)
    level = models.PositiveSmallIntegerField(_("maintenance level"), choices=MaintenanceLevel, null=True, blank=True)
    trade = name_field(_("trade"), blank=True)
    duration = figure_field(_("duration, in hours"), 10**4)
    parts = text_field(_("parts"))
    needs_stop = models.BooleanField(_("the machine must stop"), default=False)
    archived_at = models.DateTimeField(null=True, blank=True)
    version = models.PositiveIntegerField(default=1)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["system", "number"], name="one_task_a_number")]

    def __str__(self) -> str:
        return f"{self.ref} {self.title}"

    def get_absolute_url(self) -> str:
        return reverse("rcm", args=[self.failure_mode_id])

    @property
    def ref(self) -> str:
        return f"T{self.number}"

    @property
    def is_scheduled(self) -> bool:
        return self.kind not in self.UNSCHEDULED_KINDS
