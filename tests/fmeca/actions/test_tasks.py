from fmeca.domain.actions.tasks import remind
from tests.support import day


def test_the_reminder_goes_to_owners_of_late_actions(plan, expert, mailoutbox, settings):
    expert.user.email = "expert@example.org"
    expert.user.save()
    assert plan(owner="expert", due=day(-1), title="Late one")["overdue"] is True
    assert plan(owner="expert", due=day(60), title="Far off")["overdue"] is False
    settings.MAIL_ENABLED = False
    remind()
    assert mailoutbox == []
    settings.MAIL_ENABLED = True
    remind()
    [mail] = mailoutbox
    assert (mail.to, "Late one" in mail.body, "Far off" in mail.body) == (["expert@example.org"], True, False)
