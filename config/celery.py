"""The Celery application, for `celery -A config worker` and `celery -A config beat`."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

TASK_MODULES = [
    "fmeca.domain.actions.tasks",
    "fmeca.domain.imports.jobs",
    "fmeca.domain.scoring.tasks",
    "fuzzy.tasks",
    "reliability.domain.downtime.tasks",
]

app = Celery("fmeca", include=TASK_MODULES)
app.config_from_object("django.conf:settings", namespace="CELERY")
