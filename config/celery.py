"""The Celery application, for `celery -A config worker` and `celery -A config beat`."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

app = Celery("fmeca")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks(["fmeca.domain.scoring", "fmeca.domain.actions", "fuzzy", "reliability.domain.downtime"])
