from collections.abc import Callable
from functools import partial, wraps
from typing import Any

from django.contrib import messages
from django.forms import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from fmeca.domain.permissions import Right, get_in_system, get_system
from fmeca.models import System
from fmeca.web.authentication import current_user
from fmeca.web.forms import EditForm
from fmeca.web.pages import answer_if_unchanged, button_view, form_page, next_url, paginate, render_page
from reliability.domain.log import changes
from reliability.models import Event, Log
from reliability.web.log.forms import EditEventForm, EventForm, ObservationForm


def _in_plant_time(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    @wraps(view)
    def shown(request: HttpRequest, id: int) -> HttpResponse:
        with timezone.override(timezone.get_default_timezone()):
            return view(request, id)

    return shown


@require_safe
@_in_plant_time
def events(request: HttpRequest, id: int) -> HttpResponse:
    log, archived = Log.of(get_system(current_user(request), id)), "archived" in request.GET
    found = Event.objects.filter(system=id, archived_at__isnull=not archived).select_related("element", "failure_mode")
    return answer_if_unchanged(request, log.state) or render_page(
        request,
        "reliability/log/events.html",
        system=log.system,
        tab="reliability",
        log=log,
        archived=archived,
        zone=timezone.get_current_timezone_name(),
        listed=paginate(request, found, 100),
    )


def _form(
    request: HttpRequest, system: System, make_form: Any, save: Any, title: str, route: str, intro: str = ""
) -> HttpResponse:
    after = next_url(request, reverse(route, args=[system.pk]))

    def saved(form: Any) -> HttpResponse:
        save(**(form.changes if isinstance(form, EditForm) else form.cleaned_data))
        messages.success(request, _("Saved."))
        return redirect(after)

    return form_page(
        request, make_form, saved, system=system, tab="reliability", title=title, intro=intro, cancel=after
    )


@_in_plant_time
def new_event(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    changes.require_logger(user, system := get_system(user, id))
    save = partial(changes.add_event, actor=user, system=system)
    return _form(request, system, partial(EventForm, system=system), save, _("Log a stop"), "events")


@_in_plant_time
def edit_event(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    event = get_in_system(user, Event, id, Right.FACILITATE)
    make_form = partial(EditEventForm, system=event.system, initial=model_to_dict(event))
    return _form(
        request, event.system, make_form, partial(changes.update_event, actor=user, event=event), str(event), "events"
    )


def observation(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    system = get_system(user, id, Right.FACILITATE)
    make_form = partial(ObservationForm, initial=model_to_dict(Log.of(system)))
    save = partial(changes.set_observation, actor=user, system=system)
    intro = _("The time over which every failure was logged. An empty date is taken from the first or last event.")
    return _form(request, system, make_form, save, _("Observation period"), "downtime", intro)


@button_view
def archive_event(request: HttpRequest, id: int, archived: bool) -> str:
    user = current_user(request)
    event = changes.set_archived(actor=user, event=get_in_system(user, Event, id, Right.FACILITATE), archived=archived)
    return next_url(request, reverse("events", args=[event.system_id]))
