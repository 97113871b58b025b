import re
from collections.abc import Iterable

from django.core.validators import MaxValueValidator, MinValueValidator, ProhibitNullCharactersValidator
from django.db import models
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from fmeca.core import limits
from fmeca.models.fields import figure_field, name_field, text_field
from fmeca.models.systems import System


class Part(models.Model):
    """What subsets, elements and failure modes share: an order, archiving, and a version for edits."""

    position = models.PositiveIntegerField(default=0)
    #: Archiving a parent gives its children the same time, which is how restoring it finds them.
    archived_at = models.DateTimeField(null=True, blank=True)
    version = models.PositiveIntegerField(default=1)

    class Meta:
        abstract = True

    def filled_fields(self, names: Iterable[str]) -> list[tuple[str, object]]:
        """The label and value of each of these fields that is not empty."""
        return [(self.label(name), getattr(self, name)) for name in names if getattr(self, name)]

    @classmethod
    def label(cls, name: str) -> str:
        return next(capfirst(str(field.verbose_name)) for field in cls._meta.fields if field.name == name)


class Subset(Part):
    system = models.ForeignKey(System, models.PROTECT, related_name="subsets")
    name = name_field(_("name"))

    class Meta:
        ordering = ["position", "id"]

    def __str__(self) -> str:
        return self.name


class Element(Part):
    system = models.ForeignKey(System, models.PROTECT, related_name="elements")
    subset = models.ForeignKey(Subset, models.PROTECT, related_name="elements", verbose_name=_("subset"))
    name = name_field(_("name"))
    code = name_field(_("code"), blank=True)
    location = name_field(_("location"), blank=True)
    maker = name_field(_("maker"), blank=True)
    model = name_field(_("model"), blank=True)
    serial_number = name_field(_("serial number"), blank=True)
    in_service_since = models.DateField(_("date in service"), null=True, blank=True)
    #: None is "not said", which counts as one.
    quantity = models.PositiveIntegerField(
        _("quantity"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(limits.UNITS)],
        help_text=_("How many identical units it stands for, such as the six rollers of a table."),
    )

    SHEET = ("code", "location", "maker", "model", "serial_number", "in_service_since", "quantity")

    class Meta:
        ordering = ["subset__position", "position", "id"]

    def __str__(self) -> str:
        return self.name

    @property
    def sheet(self) -> list[tuple[str, object]]:
        """The technical sheet: the label and value of each field of it that is filled in."""
        return self.filled_fields(self.SHEET)


def ref_order(ref: str) -> str:
    """A key that puts F2 before F10. It is hexadecimal so that every database collation sorts it alike."""
    padded = re.sub(r"\d+", lambda digits: digits[0].zfill(12), ref.casefold())
    return padded.encode().hex()


class FailureMode(Part):
    """One worksheet row: one cause, mode and effect."""

    system = models.ForeignKey(System, models.PROTECT, related_name="failure_modes")
    element = models.ForeignKey(Element, models.PROTECT, related_name="failure_modes", verbose_name=_("element"))
    ref = models.CharField(_("reference"), max_length=limits.REF, validators=[ProhibitNullCharactersValidator()])
    ref_order = models.TextField(editable=False)
    function = text_field(_("function"))
    functional_failure = text_field(_("functional failure"))
    failure_mode = text_field(_("failure mode"), blank=False)
    cause = text_field(_("cause"))
    effect = text_field(_("effect"))
    detection_method = text_field(_("detection method"))
    recommended_action = text_field(_("recommended action"))
    effect_probability = figure_field(_("effect probability β"), 1)
    mode_ratio = figure_field(_("mode ratio α"), 1)
    failure_rate = figure_field(_("failure rate λp, per hour"), 10**6)
    operating_hours = figure_field(_("operating time t, in hours"), 10**9)
    #: An action was closed without new ratings. The next meeting takes it up.
    to_review = models.BooleanField(default=False)
    #: Columns of an imported file that have no other place.
    notes = text_field(_("notes"))
    #: The system's revision when this row last needed a new score.
    rated_revision = models.PositiveBigIntegerField(default=0)

    TEXTS = (
        "function",
        "functional_failure",
        "failure_mode",
        "cause",
        "effect",
        "detection_method",
        "recommended_action",
        "notes",
    )
    WORKSHEET_ORDER = ("element__subset__position", "element__position", "position", "id")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["system", "ref"], name="one_failure_mode_a_ref")]
        indexes = [models.Index(fields=["system", "rated_revision"], name="modes_to_score")]

    def __str__(self) -> str:
        return f"{self.ref} {self.failure_mode}"

    def get_absolute_url(self) -> str:
        return reverse("failure-mode", args=[self.pk])
