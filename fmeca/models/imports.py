from typing import ClassVar

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fmeca.models.accounts import User
from fmeca.models.systems import System


class _ImportManager(models.Manager["Import"]):
    def get_queryset(self) -> models.QuerySet["Import"]:
        # A page that shows progress asks every second, and must not read 25 MB each time.
        return super().get_queryset().defer("content", "undo")


class Import(models.Model):
    """A file on its way into a system, and afterwards what is needed to undo it."""

    class State(models.TextChoices):
        READING = "reading", _("Being read")
        PREVIEW = "preview", _("Waiting to be confirmed")
        RUNNING = "running", _("Being imported")
        DONE = "done", _("Imported")
        FAILED = "failed", _("Not imported")
        UNDONE = "undone", _("Undone")

    system = models.ForeignKey(System, models.PROTECT, related_name="imports")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    #: Which importer reads it: see fmeca.domain.imports.jobs.
    kind = models.CharField(max_length=20, default="worksheet")
    file_name = models.CharField(max_length=255)
    #: Emptied once it is no longer needed.
    content = models.BinaryField()
    options = models.JSONField(default=dict)
    #: Of the person who asked, for a worker to word the report in.
    language = models.CharField(max_length=10, blank=True)
    #: How often work on it has begun, so that a file which kills its worker is not tried for ever.
    attempts = models.PositiveSmallIntegerField(default=0)
    state = models.CharField(max_length=10, choices=State)
    progress = models.FloatField(default=0)
    #: When work on it was last seen, so that the sweep can tell that its worker has died.
    touched_at = models.DateTimeField(default=timezone.now)
    #: What would happen, or what did.
    report = models.JSONField(default=dict)
    undo = models.JSONField(default=dict)
    created_at = models.DateTimeField(auto_now_add=True)

    objects: ClassVar[_ImportManager] = _ImportManager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return reverse("import-job", args=[self.pk])

    @property
    def is_busy(self) -> bool:
        return self.state in (self.State.READING, self.State.RUNNING)


class ImportProfile(models.Model):
    """The answers about an export that comes again and again. `fmeca.tabular.profiles` describes its fields."""

    system = models.ForeignKey(System, models.PROTECT, related_name="import_profiles")
    kind = models.CharField(max_length=20)
    name = models.CharField(_("Name"), max_length=200)
    columns = models.JSONField(default=dict, blank=True)
    sheets = models.JSONField(default=dict, blank=True)
    answers = models.JSONField(default=dict, blank=True)

    class Meta:
        ordering = ["name", "id"]
        constraints = [models.UniqueConstraint(fields=["system", "kind", "name"], name="one_import_profile_of_a_name")]

    def __str__(self) -> str:
        return self.name

    def to_json(self) -> dict[str, object]:
        return {name: getattr(self, name) for name in ("name", "kind", "columns", "sheets", "answers")}
