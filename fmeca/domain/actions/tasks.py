"""The daily reminder of actions that are due."""

import logging
from datetime import date, timedelta
from smtplib import SMTPException

from celery import shared_task
from django.conf import settings
from django.core.mail import send_mail
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.translation import ngettext

from fmeca.core.formatting import labelled
from fmeca.models import Action, User

logger = logging.getLogger(__name__)
#: How long before its deadline an action is first mentioned.
_NOTICE = timedelta(days=7)


def _claim_reminder(user: User, today: date) -> bool:
    """Marks the user as reminded today. Only one worker can succeed, so two cannot both send."""
    not_yet_reminded = User.objects.filter(pk=user.pk).exclude(reminded_on=today)
    return not_yet_reminded.update(reminded_on=today) > 0


def _send_reminder(user: User, actions: list[Action]) -> None:
    with translation.override(user.language or settings.LANGUAGE_CODE):
        due_soon = ngettext("%(count)s action is due", "%(count)s actions are due", len(actions))
        subject = labelled("FMECA Workbench", due_soon % {"count": len(actions)})
        body = render_to_string("actions/reminder.txt", {"actions": actions, "base_url": settings.BASE_URL})
    try:
        send_mail(subject, body, None, [user.email])
    except (OSError, SMTPException):
        logger.exception("The reminder to %s was not sent.", user.username)
        # Give the claim back, so that the next run tries again.
        User.objects.filter(pk=user.pk).update(reminded_on=user.reminded_on)


@shared_task(name="fmeca.remind")
def remind() -> None:
    """Mails each owner their actions that are overdue or nearly due, once a day however often it runs."""
    if not settings.MAIL_ENABLED:
        return
    today = timezone.localdate()
    due = Action.objects.open().filter(due__lte=today + _NOTICE, system__archived_at=None)
    owners = User.objects.filter(pk__in=due.values("owner")).exclude(email="").exclude(reminded_on=today)
    for user in owners:
        actions = [action for action in due.filter(owner=user).for_display() if not action.needs_owner]
        if actions and _claim_reminder(user, today):
            _send_reminder(user, actions)
