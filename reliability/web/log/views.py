from collections.abc import Callable
from functools import partial, wraps
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Q
from django.forms import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path, reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from fmeca.domain.permissions import May, get_in_system, get_system
from fmeca.models import FailureMode, System
from fmeca.web.authentication import signed_in
from fmeca.web.imports.views import upload_page
from fmeca.web.pages import DateInput, EditForm, PlainModelForm, back, button, form_page, page, paginate, unchanged
from reliability.domain.log import changes
from reliability.models import Event, Log

#: Nobody scrolls through more.
_MODES_LISTED = 2000


def _in_plant_time(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    @wraps(view)
    def shown(request: HttpRequest, id: int) -> HttpResponse:
        with timezone.override(timezone.get_default_timezone()):
            return view(request, id)

    return shown


class EventForm(PlainModelForm):
    class Meta:
        model = Event
        fields = (*changes.EVENT, "planned")
        widgets = {name: forms.DateTimeInput({"type": "datetime-local"}, "%Y-%m-%dT%H:%M") for name in ("start", "end")}

    def __init__(self, *, system: System, **options: Any) -> None:
        super().__init__(**options)
        elements = system.elements.filter(Q(archived_at=None) | Q(pk=self.initial.get("element")))
        own = Q(pk=self.initial.get("failure_mode"))
        modes = system.failure_modes.filter(Q(archived_at=None) | own)
        element: Any = self.fields["element"]
        element.queryset = elements.select_related("subset")
        element.label_from_instance = lambda part: f"{part.subset} › {part}"
        mode: Any = self.fields["failure_mode"]
        mode.queryset = modes.select_related("element").order_by(*FailureMode.WORKSHEET_ORDER)
        mode.label_from_instance = lambda part: f"{part.element} › {part}"[:120]
        mode.empty_label = _("Not known")
        if modes.count() > _MODES_LISTED:
            mode.to_field_name, mode.widget, mode.help_text = "ref", forms.TextInput(), _("Its reference, if known.")
            self.initial["failure_mode"] = modes.filter(own).first()
        self.fields["start"].help_text = _("In the plant's time zone, %(zone)s, like the whole log.") % {
            "zone": timezone.get_current_timezone()
        }


class EditEventForm(EditForm, EventForm):
    pass


class ObservationForm(EditForm, PlainModelForm):
    class Meta:
        model = Log
        fields = changes.OBSERVATION
        widgets = {"observed_from": DateInput, "observed_to": DateInput}


@require_safe
@_in_plant_time
def events(request: HttpRequest, id: int) -> HttpResponse:
    log, archived = Log.of(get_system(signed_in(request), id)), "archived" in request.GET
    found = Event.objects.filter(system=id, archived_at__isnull=not archived).select_related("element", "failure_mode")
    return unchanged(request, log.state) or page(
        request,
        "reliability/events.html",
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
    after = back(request, reverse(route, args=[system.pk]))

    def saved(form: Any) -> HttpResponse:
        save(**(form.changes if isinstance(form, EditForm) else form.cleaned_data))
        messages.success(request, _("Saved."))
        return redirect(after)

    return form_page(
        request, make_form, saved, system=system, tab="reliability", title=title, intro=intro, cancel=after
    )


@_in_plant_time
def new_event(request: HttpRequest, id: int) -> HttpResponse:
    user = signed_in(request)
    changes.require_logger(user, system := get_system(user, id))
    save = partial(changes.add_event, actor=user, system=system)
    return _form(request, system, partial(EventForm, system=system), save, _("Log a stop"), "events")


@_in_plant_time
def edit_event(request: HttpRequest, id: int) -> HttpResponse:
    user = signed_in(request)
    event = get_in_system(user, Event, id, May.FACILITATE)
    make_form = partial(EditEventForm, system=event.system, initial=model_to_dict(event))
    return _form(
        request, event.system, make_form, partial(changes.update_event, actor=user, event=event), str(event), "events"
    )


def observation(request: HttpRequest, id: int) -> HttpResponse:
    user = signed_in(request)
    system = get_system(user, id, May.FACILITATE)
    make_form = partial(ObservationForm, initial=model_to_dict(Log.of(system)))
    save = partial(changes.set_observation, actor=user, system=system)
    intro = _("The time over which every failure was logged. An empty date is taken from the first or last event.")
    return _form(request, system, make_form, save, _("Observation period"), "downtime", intro)


@button
def archive_event(request: HttpRequest, id: int, archived: bool) -> str:
    user = signed_in(request)
    event = changes.set_archived(actor=user, event=get_in_system(user, Event, id, May.FACILITATE), archived=archived)
    return back(request, reverse("events", args=[event.system_id]))


urlpatterns = [
    path("systems/<int:id>/events/", events, name="events"),
    path("systems/<int:id>/events/new/", new_event, name="new-event"),
    path(
        "systems/<int:id>/events/import/",
        upload_page,
        {"kind": "log", "template": "reliability/import.html"},
        name="import-log",
    ),
    path("systems/<int:id>/observation/", observation, name="observation"),
    path("events/<int:id>/edit/", edit_event, name="edit-event"),
    path("events/<int:id>/archive/", archive_event, {"archived": True}, name="archive-event"),
    path("events/<int:id>/restore/", archive_event, {"archived": False}, name="restore-event"),
]
