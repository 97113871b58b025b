from typing import Any

from django import forms
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.models import FailureMode, System
from fmeca.web.forms import DateInput, EditForm, PlainModelForm
from reliability.domain.log import changes
from reliability.models import Event, Log

#: Nobody scrolls through more.
_MODES_LISTED = 2000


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
