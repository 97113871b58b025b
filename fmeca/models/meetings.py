from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fmeca.models.accounts import User
from fmeca.models.fields import name_field, text_field
from fmeca.models.structure import FailureMode
from fmeca.models.systems import System


class Meeting(models.Model):
    system = models.ForeignKey(System, models.PROTECT, related_name="meetings")
    title = name_field(_("title"))
    starts_at = models.DateTimeField(_("date and time"), default=timezone.now)
    minutes = models.PositiveSmallIntegerField(
        _("length in minutes"), default=120, validators=[MinValueValidator(1), MaxValueValidator(24 * 60)]
    )
    location = name_field(_("place"), blank=True)
    anonymous = models.BooleanField(
        _("anonymous votes"),
        default=False,
        help_text=_("Votes and comments are shown and kept without names, and all weigh the same."),
    )
    auto_reveal = models.BooleanField(_("reveal as soon as everyone has voted"), default=False)
    locked = models.BooleanField(_("locked"), default=False)
    #: Empty once the meeting has ended.
    join_code = models.CharField(max_length=12, blank=True)
    #: The round on the screens. None when the agenda has run out.
    current = models.ForeignKey("Round", models.SET_NULL, null=True, blank=True, related_name="+")
    #: The names of those who have run it.
    facilitators = models.JSONField(default=list)
    timer_ends_at = models.DateTimeField(null=True, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    started_at = models.DateTimeField(null=True, blank=True)
    ended_at = models.DateTimeField(null=True, blank=True)
    #: Of the settings and the agenda. An edit must quote it.
    version = models.PositiveIntegerField(default=1)
    #: Rises with everything, votes included.
    revision = models.PositiveBigIntegerField(default=0)
    #: Rises only with what phones show, so that one vote does not redraw a hundred of them.
    stage = models.PositiveBigIntegerField(default=0)

    class Meta:
        ordering = ["-starts_at", "-id"]
        constraints = [
            models.UniqueConstraint(fields=["join_code"], condition=~models.Q(join_code=""), name="one_meeting_a_code")
        ]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("meeting", args=[self.pk])

    @property
    def status(self) -> str:
        if self.ended_at:
            return "ended"
        if self.started_at:
            return "live"
        return "scheduled"


class AgendaItem(models.Model):
    class State(models.TextChoices):
        PENDING = "pending", _("To do")
        SKIPPED = "skipped", _("Skipped")
        PARKED = "parked", _("Parked")
        DECIDED = "decided", _("Decided")

    meeting = models.ForeignKey(Meeting, models.PROTECT, related_name="items")
    failure_mode = models.ForeignKey(FailureMode, models.PROTECT, related_name="agenda_items")
    position = models.PositiveIntegerField()
    state = models.CharField(max_length=10, choices=State, default=State.PENDING)
    #: Why it was parked.
    note = text_field(_("note"))
    #: The row's wording, ratings, scores and rank when the meeting started and when it ended.
    before = models.JSONField(default=dict)
    after = models.JSONField(default=dict)

    class Meta:
        ordering = ["position"]
        constraints = [models.UniqueConstraint(fields=["meeting", "failure_mode"], name="once_on_an_agenda")]

    def __str__(self) -> str:
        return str(self.failure_mode)


class Round(models.Model):
    item = models.ForeignKey(AgendaItem, models.CASCADE, related_name="rounds")
    number = models.PositiveSmallIntegerField(default=1)
    revealed_at = models.DateTimeField(null=True, blank=True)
    #: The count made at the reveal, by fmeca.domain.meetings.reveal.
    result = models.JSONField(default=dict)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["item", "number"], name="one_round_a_number")]

    def __str__(self) -> str:
        return f"{self.item}, {self.number}"


class Participant(models.Model):
    """Someone in a meeting: a member, or a guest who has a token for this meeting alone."""

    meeting = models.ForeignKey(Meeting, models.PROTECT, related_name="participants")
    user = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    digest = models.CharField(max_length=64, blank=True, db_index=True)
    name = name_field(_("your name"))
    department = name_field(_("department"), blank=True)
    spectator = models.BooleanField(_("spectator"), default=False)
    #: False for a member who has only voted beforehand. Nobody waits for their vote.
    present = models.BooleanField(default=True)
    removed = models.BooleanField(_("removed"), default=False)

    class Meta:
        ordering = ["name", "id"]
        constraints = [models.UniqueConstraint(fields=["meeting", "user"], name="one_seat_a_member")]

    def __str__(self) -> str:
        return self.name

    @property
    def votes_count(self) -> bool:
        return not (self.spectator or self.removed)


class VoteQuerySet(models.QuerySet["Vote"]):
    def visible_to(self, participant: Participant | None) -> "VoteQuerySet":
        """The one rule: until it is revealed, a vote is its author's alone. No role changes that."""
        visible = models.Q(revealed=True)
        if participant:
            visible |= models.Q(participant=participant)
        return self.filter(visible)


class Vote(models.Model):
    round = models.ForeignKey(Round, models.PROTECT, related_name="votes")
    #: An anonymous meeting erases this at the reveal.
    participant = models.ForeignKey(Participant, models.PROTECT, null=True, related_name="votes")
    #: Criterion key → value. Null is "don't know"; a criterion not yet answered is absent.
    values = models.JSONField()
    comment = text_field(_("comment"))
    complete = models.BooleanField()
    #: The vote of someone who was removed, or made a spectator, is never revealed.
    revealed = models.BooleanField(default=False)

    objects = VoteQuerySet.as_manager()

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["round", "participant"], name="one_vote_a_round")]

    def __str__(self) -> str:
        return f"Vote in round {self.round_id}"


class Decision(models.Model):
    round = models.ForeignKey(Round, models.PROTECT, related_name="decisions")
    values = models.JSONField()
    reason = text_field(_("reason"))
    settled_by = name_field(_("settled by"), blank=True)
    facilitator = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Decision in round {self.round_id}"


class WrongCode(models.Model):
    """A recent wrong join code. In the database, so that the count holds across processes."""

    address = models.CharField(max_length=64)
    typed = models.CharField(max_length=12, default="")
    at = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return self.address
