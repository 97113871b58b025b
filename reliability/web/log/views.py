from collections.abc import Callable
from functools import partial, wraps

from django.contrib import messages
from django.db.models import Q
from django.forms import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from fmeca.core.errors import Conflict
from fmeca.domain.permissions import Right, get_in_system, get_system
from fmeca.web.authentication import current_user
from fmeca.web.pages import answer_if_unchanged, button_view, form_page, ids_in, next_url, paginate, render_page
from reliability.domain.log import changes, totals
from reliability.models import Event, Log
from reliability.web.log.forms import EditEventForm, EventForm
from reliability.web.log.observation_form import ObservationForm, conflict_as_text

_PAGE_SIZE = 100
_WITHOUT_END = Q(end=None) | Q(length_known=False)


def _in_plant_time(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Shows and reads times in the plant's time zone, whatever the user's is."""

    @wraps(view)
    def wrapper(request: HttpRequest, id: int) -> HttpResponse:
        with timezone.override(timezone.get_default_timezone()):
            return view(request, id)

    return wrapper


def _redirect_after_saving(request: HttpRequest, url: str) -> HttpResponse:
    messages.success(request, _("Saved."))
    return redirect(url)


@require_safe
@_in_plant_time
def event_list(request: HttpRequest, id: int) -> HttpResponse:
    log = Log.of(get_system(current_user(request), id))
    archived = "archived" in request.GET
    if answer := answer_if_unchanged(request, log.state):
        return answer

    events = Event.objects.filter(system=id, archived_at__isnull=not archived).select_related("element", "failure_mode")
    without_end = "without-end" in request.GET
    return render_page(
        request,
        "reliability/log/events.html",
        system=log.system,
        tab="reliability",
        log=log,
        archived=archived,
        without_end=without_end,
        without_end_count=events.filter(_WITHOUT_END).count(),
        zone=timezone.get_current_timezone_name(),
        listed=paginate(request, events.filter(_WITHOUT_END) if without_end else events, _PAGE_SIZE),
    )


@_in_plant_time
def new_event(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    system = get_system(user, id)
    changes.require_right_to_log(user, system)
    back_url = next_url(request, reverse("events", args=[system.pk]))

    def save(form: EventForm) -> HttpResponse:
        changes.add_event(actor=user, system=system, **form.values)
        return _redirect_after_saving(request, back_url)

    make_form = partial(EventForm, system=system)
    return form_page(request, make_form, save, system=system, tab="reliability", title=_("Log a stop"), cancel=back_url)


@_in_plant_time
def edit_event(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    event = get_in_system(user, Event, id, Right.FACILITATE)
    system = event.system
    back_url = next_url(request, reverse("events", args=[system.pk]))

    def save(form: EditEventForm) -> HttpResponse:
        changes.update_event(actor=user, event=event, **form.changes)
        return _redirect_after_saving(request, back_url)

    make_form = partial(EditEventForm, system=system, initial=model_to_dict(event))
    return form_page(request, make_form, save, system=system, tab="reliability", title=str(event), cancel=back_url)


def edit_observation(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    system = get_system(user, id, Right.FACILITATE)
    back_url = next_url(request, reverse("downtime", args=[system.pk]))

    def save(form: ObservationForm) -> HttpResponse:
        try:
            changes.set_observation(actor=user, system=system, **form.changes)
        except Conflict as conflict:
            raise conflict_as_text(conflict) from conflict
        return _redirect_after_saving(request, back_url)

    return form_page(
        request,
        partial(ObservationForm, initial=model_to_dict(Log.of(system))),
        save,
        "reliability/log/observation.html",
        system=system,
        tab="reliability",
        title=_("Observation period"),
        intro=_("The time over which every failure was logged. An empty date is taken from the first or last event."),
        cancel=back_url,
    )


@button_view
def archive_event(request: HttpRequest, id: int, archived: bool) -> str:
    user = current_user(request)
    event = get_in_system(user, Event, id, Right.FACILITATE)
    changes.set_archived(actor=user, event=event, archived=archived)
    return next_url(request, reverse("events", args=[event.system_id]))


@button_view
def mark_still_open(request: HttpRequest, id: int) -> str:
    user = current_user(request)
    event = changes.mark_still_open(actor=user, event=get_in_system(user, Event, id, Right.FACILITATE))
    return next_url(request, reverse("events", args=[event.system_id]))


@button_view
def close_now(request: HttpRequest, id: int) -> str:
    user = current_user(request)
    event = changes.close_now(actor=user, event=get_in_system(user, Event, id, Right.FACILITATE))
    return next_url(request, reverse("events", args=[event.system_id]))


@button_view
def settle_totals(request: HttpRequest, id: int) -> str:
    user = current_user(request)
    system = get_system(user, id, Right.FACILITATE)
    answer = request.POST.get("answer", "")
    totals.settle_totals(actor=user, system=system, elements=ids_in(request.POST, "element"), answer=answer)
    return next_url(request, reverse("downtime", args=[system.pk]))
