"""Preparing a meeting, and its minutes."""

from datetime import UTC, timedelta
from functools import partial

from django.forms import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from fmeca.core.calendars import calendar_file
from fmeca.core.errors import invalid
from fmeca.core.http import absolute_link, download
from fmeca.domain.meetings import planning
from fmeca.domain.meetings.lifecycle import current_round
from fmeca.domain.meetings.minutes import minutes_of
from fmeca.domain.meetings.progress import MeetingProgress
from fmeca.domain.permissions import Right, get_in_system, get_system
from fmeca.domain.worksheet.filters import WorksheetFilter
from fmeca.models import Meeting
from fmeca.web.authentication import current_user
from fmeca.web.meetings import forms
from fmeca.web.pages import answer_if_unchanged, button_view, form_page, ids_in, next_url, paginate, render_page
from fmeca.web.worksheet.forms import NewFailureModeForm

#: How much of the agenda a calendar file carries.
_CALENDAR_ITEMS = 50
_CALENDAR_LINE_LENGTH = 120


@require_safe
def meetings(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    if nothing_new := answer_if_unchanged(request, system.state):
        return nothing_new
    return render_page(
        request,
        "meetings/list.html",
        system=system,
        tab="meetings",
        listed=paginate(request, system.meetings.all(), 30),
    )


def new_meeting(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    system = get_system(user, id, Right.FACILITATE)

    def save(form: forms.NewMeetingForm) -> HttpResponse:
        agenda = planning.first_agenda(system, form.picked_mode_ids())
        meeting = planning.create_meeting(actor=user, system=system, agenda=agenda, **form.meeting_settings())
        return redirect(meeting)

    return form_page(
        request,
        partial(forms.NewMeetingForm, system=system, initial={"title": _("Rating meeting")}),
        save,
        system=system,
        tab="meetings",
        title=_("New meeting"),
        submit=_("Create"),
        cancel=reverse("meetings", args=[id]),
    )


@require_safe
def meeting_page(request: HttpRequest, id: int) -> HttpResponse:
    meeting = get_in_system(current_user(request), Meeting, id)
    system = meeting.system
    if nothing_new := answer_if_unchanged(request, system.state):
        return nothing_new
    filters = WorksheetFilter(request.GET, system=system)
    candidates = filters.qs.filter(archived_at=None).exclude(agenda_items__meeting=meeting)
    return render_page(
        request,
        "meetings/meeting.html",
        system=system,
        tab="meetings",
        meeting=meeting,
        progress=MeetingProgress(meeting),
        filters=filters,
        listed=paginate(request, candidates.select_related("element", "score"), 50),
    )


def edit_meeting(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    meeting = get_in_system(user, Meeting, id, Right.FACILITATE)
    return_url = meeting.get_absolute_url()

    def save(form: forms.MeetingForm) -> HttpResponse:
        planning.update_meeting(actor=user, meeting=meeting, **form.changes)
        return redirect(return_url)

    make_form = partial(forms.MeetingForm, initial=model_to_dict(meeting))
    return form_page(request, make_form, save, system=meeting.system, tab="meetings", title=meeting, cancel=return_url)


@button_view
def edit_agenda(request: HttpRequest, id: int) -> str:
    user = current_user(request)
    meeting = get_in_system(user, Meeting, id, Right.FACILITATE)
    add = ids_in(request.POST, "add")
    remove = ids_in(request.POST, "remove")
    up = ids_in(request.POST, "up")
    down = ids_in(request.POST, "down")
    if not (add or remove or up or down):
        raise invalid("agenda", _("Tick the rows first."))
    planning.edit_agenda(actor=user, meeting=meeting, add=add, remove=remove, move_up=up, move_down=down)
    return next_url(request, meeting.get_absolute_url())


def new_failure_mode(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    meeting = get_in_system(user, Meeting, id, Right.FACILITATE)
    return_url = reverse("facilitate", args=[id])

    def save(form: NewFailureModeForm) -> HttpResponse:
        values = form.arguments(form.cleaned_data)
        del values["ratings"]
        planning.add_new_failure_mode(actor=user, meeting=meeting, **values)
        return redirect(request.path if "again" in request.POST else return_url)

    initial = {}
    if current := current_round(meeting):
        element = current.item.failure_mode.element
        initial = {"subset": element.subset.name, "element": element.name}
    return form_page(
        request,
        partial(NewFailureModeForm, system=meeting.system, rated=False, initial=initial),
        save,
        "worksheet/failure_mode_form.html",
        system=meeting.system,
        tab="meetings",
        title=_("Add a failure mode"),
        intro=_("It goes on the worksheet, and next on the agenda."),
        cancel=return_url,
    )


@require_safe
def calendar(request: HttpRequest, id: int) -> HttpResponse:
    meeting = get_in_system(current_user(request), Meeting, id)
    link = absolute_link(request, meeting.get_absolute_url())
    start = meeting.starts_at.astimezone(UTC)
    items = MeetingProgress(meeting).items[:_CALENDAR_ITEMS]
    agenda = [str(item.failure_mode)[:_CALENDAR_LINE_LENGTH] for item in items]
    event = {
        "uid": f"meeting-{meeting.pk}-{meeting.created_at:%Y%m%d%H%M%S%f}@fmeca-workbench",
        "sequence": meeting.version,
        "summary": f"{meeting.title} · {meeting.system.name}",
        "dtstart": start,
        "dtend": start + timedelta(minutes=meeting.minutes),
        "location": meeting.location,
        "description": "\n".join([link, "", *agenda]),
        "url": link,
    }
    return download(calendar_file([event]), meeting.title, "ics")


@require_safe
def minutes_page(request: HttpRequest, id: int) -> HttpResponse:
    meeting = get_in_system(current_user(request), Meeting, id)
    minutes = minutes_of(meeting)
    # The ranking table has the ratings, a score for each method and the rank. "After" also has the shift.
    columns_before = 1 + len(minutes.methods) + 1
    return render_page(
        request,
        "meetings/minutes.html",
        system=meeting.system,
        tab="meetings",
        meeting=meeting,
        minutes=minutes,
        columns_before=columns_before,
        columns_after=columns_before + 1,
    )
