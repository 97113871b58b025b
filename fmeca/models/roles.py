from django.db import models
from django.utils.translation import gettext_lazy as _


class Role(models.TextChoices):
    FACILITATOR = "facilitator", _("Facilitator")
    EXPERT = "expert", _("Expert")
    VIEWER = "viewer", _("Viewer")
