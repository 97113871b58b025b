import math
import secrets
from decimal import Decimal
from typing import NamedTuple

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from fmeca.core import limits
from fmeca.methods import presets
from fmeca.methods.catalogue import METHODS, Band, Method, MethodInfo, default_bands, default_methods
from fmeca.methods.maths.action_priority import PRIORITY_ORDER
from fmeca.methods.maths.scales import Scale
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.models.accounts import User
from fmeca.models.fields import name_field, text_field, weight_field
from fmeca.models.roles import Role
from fuzzy.models import RulebaseVersion

#: On the fixed scales of these methods. See `fmeca.methods.maths.criticality` for their formulas.
_HIGHEST_CRITICALITY_NUMBER = 4 * 4
_HIGHEST_CRITICALITY_FACTOR = 15 * (10 + 5 + 20) * 10


class Aggregation(models.TextChoices):
    MEDIAN = "median", _("Median")
    MEAN = "mean", _("Weighted mean")
    GEOMETRIC = "geometric", _("Weighted geometric mean")
    WORST = "worst", _("Worst case")


def new_stamp() -> str:
    return secrets.token_hex(4)


class System(models.Model):
    """The unit of analysis and of access."""

    name = name_field(_("name"))
    operating_context = text_field(
        _("operating context"), help_text=_("What the machine does, where, and under what conditions.")
    )
    source = text_field(_("source"), help_text=_("Where the study's figures come from, if not from this team."))
    rulebase_version = models.ForeignKey(RulebaseVersion, models.PROTECT, related_name="+", verbose_name=_("rulebase"))
    methods = models.JSONField(_("methods"), default=default_methods)
    ranking_method = models.CharField(_("rank by"), max_length=20, choices=Method, default=Method.FRPN)
    threshold = models.FloatField(
        _("action threshold"),
        default=200,
        validators=[MinValueValidator(0), MaxValueValidator(10**12)],
        help_text=_(
            "A failure mode is critical from this score up, and always at top severity or in RCM category 5 or 8 "
            "(safety or the environment). If you rank by another method and leave this alone, it becomes the one "
            "last used with that method."
        ),
    )
    #: By method, for those that ranked before, so that going back to one brings its threshold back.
    earlier_thresholds = models.JSONField(default=dict)
    aggregation = models.CharField(
        _("combine the experts' ratings by"), max_length=20, choices=Aggregation, default=Aggregation.MEDIAN
    )
    #: The criticality factor's bands. Empty for the usual ones, which are then in each reader's language.
    custom_bands = models.JSONField(_("bands"), default=list, blank=True)
    #: Matrix key → "row,column" → zone, where it is not the usual one.
    zones = models.JSONField(default=dict, blank=True)
    #: Set on a shipped example, so that it is loaded once.
    example = models.SlugField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    archived_at = models.DateTimeField(null=True, blank=True)
    #: Of the settings above. An edit must quote it.
    version = models.PositiveIntegerField(default=1)

    #: Rises with every change to the system or to anything in it.
    revision = models.PositiveBigIntegerField(default=0)
    #: The last revision that called for new scores, and the last that called for all of them.
    rated_revision = models.PositiveBigIntegerField(default=0)
    rescore_revision = models.PositiveBigIntegerField(default=0)
    #: The revision that the stored scores have caught up with.
    scored_revision = models.PositiveBigIntegerField(default=0)
    #: Since when they have been behind.
    stale_since = models.DateTimeField(null=True, blank=True)
    #: Drawn anew by a restore, after which a revision number may come again and mean something else.
    stamp = models.CharField(max_length=16, default=new_stamp, editable=False)
    #: The CFMI and the highest risk priority code. The scoring task sets them.
    critical_index = models.FloatField(null=True, blank=True)
    top_code = models.PositiveSmallIntegerField(null=True, blank=True)

    class Meta:
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("overview", args=[self.pk])

    def criteria_in_use(self) -> list["Criterion"]:
        return list(self.criteria.filter(in_use=True))

    @property
    def method(self) -> MethodInfo:
        return METHODS[self.ranking_method]

    @property
    def methods_in_use(self) -> list[MethodInfo]:
        return [info for key, info in METHODS.items() if key in self.methods]

    @property
    def summed_method(self) -> MethodInfo | None:
        """The method whose scores are added up for totals: the ranking one, if its scores can be added."""
        return next((info for info in (self.method, *self.methods_in_use) if info.adds_up), None)

    @property
    def single_method(self) -> MethodInfo:
        """The method that scores one set of ratings by itself, which the risk priority code cannot."""
        return METHODS[Method.RPN] if self.ranking_method == Method.CODE else self.method

    @property
    def bands(self) -> list[Band]:
        if not self.custom_bands:
            return default_bands()
        return [Band.from_json(stored) for stored in self.custom_bands]

    @property
    def critical_from(self) -> float:
        """The ranking method's score from which a failure mode is critical."""
        if self.ranking_method == Method.ACTION_PRIORITY:
            return PRIORITY_ORDER["H"]
        if self.ranking_method == Method.CODE:
            # Until the study has a highest code, it is the highest that there can be.
            return self.top_code or len(STANDARD_CRITERIA)
        return self.threshold

    @property
    def stale(self) -> bool:
        return self.scored_revision < self.rated_revision

    @property
    def threshold_out_of_reach(self) -> bool:
        """Whether nothing could be critical by its score, as can happen after a change to smaller scales."""
        return self.threshold > self._highest_possible_score()

    def _highest_possible_score(self) -> float:
        if self.ranking_method == Method.RPN:
            return math.prod(
                criterion.maximum
                for criterion in self.criteria_in_use()
                if criterion.is_custom or criterion.key in STANDARD_CRITERIA
            )
        if self.ranking_method == Method.FRPN:
            return self.rulebase_version.definition.outputs[0].high
        if self.ranking_method == Method.NUMBER:
            return _HIGHEST_CRITICALITY_NUMBER
        if self.ranking_method == Method.FACTOR:
            return _HIGHEST_CRITICALITY_FACTOR
        return math.inf

    @property
    def state(self) -> str:
        """Changes whenever anything that a page or a ranking shows may have changed."""
        return f"{self.stamp}.{self.revision}.{self.scored_revision}"


class Membership(models.Model):
    system = models.ForeignKey(System, models.PROTECT, related_name="memberships")
    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    role = models.CharField(_("role"), max_length=20, choices=Role, default=Role.EXPERT)
    department = name_field(_("department"), blank=True)
    weight = weight_field()
    #: Someone who has left loses access, but their ratings still count with this weight.
    removed_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["system", "user"], name="one_membership_a_person")]

    def __str__(self) -> str:
        return str(self.user)


class Level(NamedTuple):
    """One level of a criterion's scale."""

    number: int
    #: The number, or a label such as II.
    label: float | str | None
    wording: str


class Criterion(models.Model):
    """Something that failure modes are rated on, with its scale. Higher is always worse."""

    system = models.ForeignKey(System, models.PROTECT, related_name="criteria")
    key = models.SlugField(max_length=40)
    position = models.PositiveSmallIntegerField()
    #: Empty name, symbol and wording come from the preset, in each reader's language.
    custom_name = name_field(_("name"), blank=True)
    custom_symbol = models.CharField(_("symbol"), max_length=8, blank=True)
    preset = models.CharField(max_length=30, blank=True)
    #: Level, as text → its wording.
    custom_wording = models.JSONField(default=dict, blank=True)
    minimum = models.PositiveSmallIntegerField(_("lowest level"), validators=[MinValueValidator(1)])
    maximum = models.PositiveSmallIntegerField(_("highest level"), validators=[MaxValueValidator(limits.SCALE_TOP)])
    #: One that is switched off keeps its ratings, but is neither shown nor scored.
    in_use = models.BooleanField(_("in use"), default=True)
    version = models.PositiveIntegerField(default=1)

    class Meta:
        ordering = ["position"]
        constraints = [
            models.UniqueConstraint(fields=["system", "key"], name="one_criterion_a_key"),
            models.CheckConstraint(condition=models.Q(minimum__lt=models.F("maximum")), name="scale_rises"),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def name(self) -> str:
        return self.custom_name or str(presets.CRITERIA[self.key].name)

    @property
    def symbol(self) -> str:
        return self.custom_symbol or str(presets.CRITERIA[self.key].symbol)

    @property
    def scale(self) -> Scale:
        return presets.FIXED_SCALES.get(self.key) or Scale(self.minimum, self.maximum)

    @property
    def levels(self) -> dict[int, str]:
        """Each level's wording, from the lowest."""
        standard = presets.wording(self.preset, self.key)
        return {
            level: self.custom_wording.get(str(level), standard.get(level, ""))
            for level in range(self.minimum, self.maximum + 1)
        }

    @property
    def is_custom(self) -> bool:
        return self.key not in presets.CRITERIA

    @property
    def has_fixed_range(self) -> bool:
        return self.key in presets.FIXED_SCALES

    @property
    def choices(self) -> list[Level]:
        return [Level(level, presets.shown_rating(self.key, level), text) for level, text in self.levels.items()]

    @property
    def is_worded(self) -> bool:
        return any(self.levels.values())

    def wording(self, value: Decimal) -> str:
        """The wording of the level that is nearest to this rating."""
        nearest_level = int(value + Decimal("0.5"))
        return self.levels.get(nearest_level, "")
