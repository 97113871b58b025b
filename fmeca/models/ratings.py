from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fmeca.methods import presets
from fmeca.models.accounts import User
from fmeca.models.fields import text_field
from fmeca.models.meetings import Vote
from fmeca.models.structure import FailureMode
from fmeca.models.systems import Criterion, System
from fuzzy.models import RulebaseVersion


class ExpertRating(models.Model):
    """One person's value for one criterion in one round. Earlier rounds are kept."""

    failure_mode = models.ForeignKey(FailureMode, models.PROTECT, related_name="expert_ratings")
    criterion = models.ForeignKey(Criterion, models.PROTECT, related_name="expert_ratings")
    #: None for a guest's vote, and for anyone's in an anonymous meeting.
    expert = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    #: The revealed vote that it came from. None for a rating made openly.
    vote = models.ForeignKey(Vote, models.PROTECT, null=True, related_name="+")
    round = models.PositiveIntegerField(default=1)
    #: None is "don't know", which counts for nothing.
    value = models.DecimalField(max_digits=4, decimal_places=1, null=True)
    comment = text_field(_("comment"))
    is_current = models.BooleanField(default=True)
    rated_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["failure_mode", "criterion", "expert"],
                condition=models.Q(is_current=True),
                name="one_current_rating_an_expert",
            )
        ]

    def __str__(self) -> str:
        return f"{self.criterion}: {self.value}"

    @property
    def shown_value(self) -> float | str | None:
        return presets.shown_rating(self.criterion.key, self.value)

    @property
    def author(self) -> str | None:
        """None if it is anonymous."""
        if self.expert:
            return str(self.expert)
        if self.vote and self.vote.participant:
            return str(self.vote.participant)
        return None


class Origin(models.TextChoices):
    TYPED = "typed", _("Typed")
    IMPORTED = "imported", _("Imported")
    #: The only origin that follows the experts' later ratings.
    AGGREGATED = "aggregated", _("From the experts")
    DECIDED = "decided", _("Decided in a meeting")


class AgreedRating(models.Model):
    """The value that gets scored."""

    failure_mode = models.ForeignKey(FailureMode, models.PROTECT, related_name="agreed_ratings")
    criterion = models.ForeignKey(Criterion, models.PROTECT, related_name="agreed_ratings")
    value = models.DecimalField(max_digits=4, decimal_places=1)
    origin = models.CharField(max_length=20, choices=Origin)
    #: The experts' aggregate is stored too, so that "where do they differ?" is a query.
    #: None while no expert has rated.
    aggregate = models.DecimalField(max_digits=4, decimal_places=1, null=True)
    disputed = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["failure_mode", "criterion"], name="one_agreed_rating")]

    def __str__(self) -> str:
        return f"{self.criterion}: {self.value}"

    @property
    def experts_differ(self) -> bool:
        return self.aggregate is not None and self.aggregate != self.value


class Score(models.Model):
    """What the scoring task computed for a failure mode that is not archived. Ranks are counted from these."""

    class Outcome(models.TextChoices):
        SCORED = "scored", _("Scored")
        UNRATED = "unrated", _("Not fully rated")
        NO_RULE_FIRED = "no_rule_fired", _("No rule fired")

    failure_mode = models.OneToOneField(FailureMode, models.PROTECT, primary_key=True, related_name="score")
    system = models.ForeignKey(System, models.PROTECT, related_name="scores", db_index=False)
    revision = models.PositiveBigIntegerField()
    rulebase_version = models.ForeignKey(RulebaseVersion, models.PROTECT, related_name="+", db_index=False)
    #: The ratings that were scored, by criterion key. Severity and occurrence also break ties.
    ratings = models.JSONField()
    severity = models.FloatField(null=True)
    occurrence = models.FloatField(null=True)
    detection = models.FloatField(null=True)
    rpn = models.FloatField(null=True)
    frpn = models.FloatField(null=True)
    #: FRPN as it is shown and ranked: to one decimal, on the usual range.
    frpn_shown = models.FloatField(null=True)
    frpn_outcome = models.CharField(max_length=20, choices=Outcome)
    action_priority = models.CharField(max_length=1, blank=True)
    # These are as in fmeca.methods.maths.scores.Scores.
    priority_order = models.PositiveSmallIntegerField(null=True)
    risk_priority_code = models.PositiveSmallIntegerField(null=True)
    criticality_number = models.FloatField(null=True)
    criticality_factor = models.FloatField(null=True)
    mode_criticality = models.FloatField(null=True)
    probability_level = models.FloatField(null=True)
    mil_order = models.FloatField(null=True)
    top_severity = models.BooleanField()
    complete = models.BooleanField(default=False)

    class Meta:
        indexes = [
            models.Index(fields=["system", "rpn"], name="scores_by_rpn"),
            models.Index(fields=["system", "frpn_shown"], name="scores_by_frpn"),
        ]

    def __str__(self) -> str:
        return f"RPN {self.rpn}, FRPN {self.frpn_shown}"
