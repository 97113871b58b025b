import logging
from datetime import timedelta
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
_NOTICE = timedelta(days=7)


@shared_task(name="fmeca.remind")
def remind() -> None:
    """Mails each owner their actions that are overdue or nearly due, once a day however often it runs."""
    if not settings.MAIL_ENABLED:
        return
    today = timezone.localdate()
    due = Action.objects.open().filter(due__lte=today + _NOTICE, system__archived_at=None)
    for user in User.objects.filter(pk__in=due.values("owner")).exclude(email="").exclude(reminded_on=today):
        actions = [action for action in due.filter(owner=user).for_display() if not action.needs_owner]
        # Claiming the day first means that two workers cannot both send.
        if not (actions and User.objects.filter(pk=user.pk).exclude(reminded_on=today).update(reminded_on=today)):
            continue
        with translation.override(user.language or settings.LANGUAGE_CODE):
            due_soon = ngettext("%(count)s action is due", "%(count)s actions are due", len(actions))
            subject = labelled("FMECA Workbench", due_soon % {"count": len(actions)})
            body = render_to_string("actions/reminder.txt", {"actions": actions, "base_url": settings.BASE_URL})
        try:
            send_mail(subject, body, None, [user.email])
        except (OSError, SMTPException):
            logger.exception("The reminder to %s was not sent.", user.username)
            User.objects.filter(pk=user.pk).update(reminded_on=user.reminded_on)
