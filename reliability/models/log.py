from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fmeca.models import Element, FailureMode, System
from fmeca.models.fields import figure_field, name_field, text_field
from reliability.models import life_choices

HOURS_IN_A_WEEK = 168
DEFAULT_TARGET = 0.9
WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_MAX_HOURS = 10**9
_MAX_COST = 10**12


class Log(models.Model):
    """How a system was observed, and what the last analysis of its log found."""

    system = models.OneToOneField(System, models.PROTECT, primary_key=True, related_name="+")
    observed_from = models.DateField(_("observed from"), null=True, blank=True)
    observed_to = models.DateField(_("observed up to and including"), null=True, blank=True)
    hours_per_week = models.FloatField(
        _("operating hours per week"),
        default=HOURS_IN_A_WEEK,
        validators=[MinValueValidator(0.1), MaxValueValidator(HOURS_IN_A_WEEK)],
    )
    #: By a name in `WEEKDAYS`, the start and end of each shift: {"mon": [["06:00", "22:00"]]}. Empty if not said.
    #: With shifts, `hours_per_week` is their sum.
    shifts = models.JSONField(_("weekly shifts"), default=dict, blank=True)
    #: The first and last day of each closure: [["2025-08-04", "2025-08-22"]].
    closed_dates = models.JSONField(_("closed dates"), default=list, blank=True)
    version = models.PositiveIntegerField(default=1)
    #: The system's revision when the log last changed.
    changed_revision = models.PositiveBigIntegerField(default=0)
    #: What `changed_revision` was when `analysis` was made.
    analysed_revision = models.PositiveBigIntegerField(default=0)
    #: A `LogAnalysis` as JSON. It is empty until the first analysis.
    analysis = models.JSONField(default=dict)
    #: When `analysis` was made, if time alone will change it, as it does while a stop is open. Otherwise None.
    analysed_as_of = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return str(self.system)

    @classmethod
    def of(cls, system: System) -> "Log":
        """The system's log, or an unsaved one with the defaults."""
        log = cls.objects.filter(system=system).first() or cls()
        log.system = system
        return log

    @property
    def has_observation_period(self) -> bool:
        """Whether both dates are set. A missing one is taken from the events."""
        return bool(self.observed_from and self.observed_to)

    @property
    def runs_all_week(self) -> bool:
        return self.hours_per_week == HOURS_IN_A_WEEK

    @property
    def stale(self) -> bool:
        """Whether the log has changed since it was analysed."""
        return self.analysed_revision < self.changed_revision

    @property
    def state(self) -> str:
        """What a live page polls with. It changes with the system, and when a new analysis arrives."""
        as_of = int(self.analysed_as_of.timestamp()) if self.analysed_as_of else 0
        return f"{self.system.state}.{self.analysed_revision}.{as_of}"


class OfElement(models.Model):
    """A record about an element, or about one of its failure modes."""

    system = models.ForeignKey(System, models.PROTECT, related_name="+")
    element = models.ForeignKey(Element, models.PROTECT, related_name="+", verbose_name=_("element"))
    failure_mode = models.ForeignKey(
        FailureMode, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("failure mode")
    )

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return str(self.failure_mode or self.element)


class Event(OfElement):
    """A dated stop: a failure, or planned work."""

    start = models.DateTimeField(_("start"))
    #: None while the stop is still open.
    end = models.DateTimeField(_("end"), null=True, blank=True)
    #: False where neither an end nor a duration was given. It then ends at its start.
    length_known = models.BooleanField(_("its length is known"), default=True)
    #: Which of the element's units it was, where there are several.
    unit = name_field(_("position"), blank=True)
    #: False where a file did not say which element stopped. Such stops are never merged.
    element_named = models.BooleanField(_("the file named its element"), default=True)
    #: What a file called its failure mode, where the worksheet had no such mode.
    logged_mode = name_field(_("failure mode in the log"), blank=True)
    #: False where a file gave only the date.
    timed = models.BooleanField(default=True)
    repair_hours = figure_field(_("repair time, in hours"), _MAX_HOURS)
    waiting_hours = figure_field(_("waiting time, in hours"), _MAX_HOURS)
    cost = figure_field(_("cost"), _MAX_COST)
    crew = name_field(_("crew"), blank=True)
    description = text_field(_("description"))
    planned = models.BooleanField(_("planned work, not a failure"), default=False)
    #: Of planned work. None leaves it to the element's life study.
    renews = models.BooleanField(_("it leaves the part as new"), null=True, blank=True)
    external_id = name_field(_("id in another program"), blank=True)
    archived_at = models.DateTimeField(null=True, blank=True)
    version = models.PositiveIntegerField(default=1)

    class Meta:
        ordering = ["-start", "-id"]
        indexes = [models.Index(fields=["system", "start"], name="events_by_start")]
        constraints = [
            models.UniqueConstraint(
                fields=["system", "external_id"], condition=~models.Q(external_id=""), name="one_event_an_id"
            )
        ]

    def __str__(self) -> str:
        start = timezone.localtime(self.start, timezone.get_default_timezone())
        return f"{self.element}, {start:%Y-%m-%d}"

    @property
    def hours_since_start(self) -> float:
        return max(timezone.now().timestamp() - self.start.timestamp(), 0) / 3600

    @property
    def hours(self) -> float | None:
        """The elapsed time. None while it is still open, or if its length is not known."""
        if self.end is None or not self.length_known:
            return None
        return (self.end.timestamp() - self.start.timestamp()) / 3600


class Total(OfElement):
    """Downtime and failures with no dates."""

    hours = models.FloatField()
    failures = models.PositiveIntegerField()
    cost = models.FloatField(default=0)
    #: It then counts in the Pareto, and not in the figures of the observation period.
    other_period = models.BooleanField(_("they are for another period"), default=False)

    class Meta:
        ordering = ["id"]


class Lifetime(OfElement):
    """A time to failure or to suspension, from a plain list of times. The ids keep the list's order."""

    hours = models.FloatField()
    failed = models.BooleanField()
    count = models.PositiveIntegerField()

    class Meta:
        ordering = ["id"]


class LifeStudy(OfElement):
    """How the team analyses one element or failure mode, and the figures that it has typed in."""

    distribution = models.CharField(_("distribution"), max_length=20, choices=life_choices.FAMILIES, default="weibull")
    method = models.CharField(_("method"), max_length=20, choices=life_choices.METHODS, default="mle")
    positions = models.CharField(
        _("plotting positions"), max_length=20, choices=life_choices.POSITIONS, default="benard"
    )
    #: Where it is None, a failure mode takes its element's, and an element takes `DEFAULT_TARGET`.
    target_reliability = models.FloatField(
        _("target reliability"),
        null=True,
        blank=True,
        validators=[MinValueValidator(0.001), MaxValueValidator(0.999999)],
        help_text=_("The share that should survive, such as 0.9."),
    )
    planned_cost = figure_field(_("cost of a planned replacement"), _MAX_COST)
    failure_cost = figure_field(_("cost of a failure"), _MAX_COST)
    beta = figure_field(
        _("shape β"),
        100,
        help_text=_("Alone, it is taken as known and only η is fitted. With η, it takes the place of a fit."),
    )
    eta = figure_field(_("scale η, in hours"), _MAX_HOURS)
    gamma = figure_field(_("location γ, in hours"), _MAX_HOURS)
    repairs = models.PositiveIntegerField(
        _("number of repairs"), null=True, blank=True, help_text=_("With their hours, it replaces the log's MTTR.")
    )
    repair_hours = figure_field(_("hours that those repairs took"), _MAX_HOURS)
    #: These four belong to the element's own study, and hold for all its failure modes. None is "not said".
    planned_work_renews = models.BooleanField(_("planned work leaves it as new"), null=True, blank=True)
    repair_renews_element = models.BooleanField(_("a repair replaces the whole element"), null=True, blank=True)
    renewals_cover_all_units = models.BooleanField(
        _("a planned renewal with no position renews every unit"), null=True, blank=True
    )
    #: A log raises an element's quantity to the positions that it names. This says that no unit is missing from it.
    confirmed_quantity = models.PositiveIntegerField(_("confirmed quantity"), null=True, blank=True)
    version = models.PositiveIntegerField(default=1)
