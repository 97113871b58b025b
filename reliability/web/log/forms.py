from typing import Any, cast

from django import forms
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.models import Element, FailureMode, System
from fmeca.web.forms import DateInput, EditForm, PlainModelForm
from reliability.domain.log import changes
from reliability.models import Event, Log

#: With more failure modes than this, the form asks for a reference instead of listing them.
_MODES_LISTED = 2000
_MODE_LABEL_LENGTH = 120


def _date_time_input() -> forms.DateTimeInput:
    return forms.DateTimeInput(attrs={"type": "datetime-local"}, format="%Y-%m-%dT%H:%M")


class _ElementField(forms.ModelChoiceField[Element]):
    def label_from_instance(self, element: Element) -> str:
        return f"{element.subset} › {element}"


class _FailureModeField(forms.ModelChoiceField[FailureMode]):
    def label_from_instance(self, mode: FailureMode) -> str:
        return f"{mode.element} › {mode}"[:_MODE_LABEL_LENGTH]


class EventForm(PlainModelForm):
    class Meta:
        model = Event
        fields = [name for name in changes.EVENT_FIELDS if name not in ("external_id", "length_known")]
        field_classes = {"element": _ElementField, "failure_mode": _FailureModeField}
        widgets = {"start": _date_time_input(), "end": _date_time_input()}

    def __init__(self, *, system: System, **options: Any) -> None:
        super().__init__(**options)
        self._offer_elements(system)
        self._offer_failure_modes(system)
        zone = timezone.get_current_timezone()
        self.fields["start"].help_text = _("In the plant's time zone, %(zone)s, like the whole log.") % {"zone": zone}

    def _offer_elements(self, system: System) -> None:
        """The event's own element is offered even if it is archived."""
        is_current = Q(pk=self.initial.get("element"))
        field = cast(_ElementField, self.fields["element"])
        field.queryset = system.elements.filter(Q(archived_at=None) | is_current).select_related("subset")

    def _offer_failure_modes(self, system: System) -> None:
        """The event's own failure mode is offered even if it is archived."""
        is_current = Q(pk=self.initial.get("failure_mode"))
        modes = system.failure_modes.filter(Q(archived_at=None) | is_current)
        field = cast(_FailureModeField, self.fields["failure_mode"])
        field.queryset = modes.select_related("element").order_by(*FailureMode.WORKSHEET_ORDER)
        field.empty_label = _("Not known")

        if modes.count() > _MODES_LISTED:
            field.to_field_name = "ref"
            field.widget = forms.TextInput()
            field.help_text = _("Its reference, if known.")
            self.initial["failure_mode"] = modes.filter(is_current).first()


class EditEventForm(EditForm, EventForm):
    pass


class ObservationForm(EditForm, PlainModelForm):
    class Meta:
        model = Log
        fields = ["observed_from", "observed_to", "hours_per_week"]
        widgets = {"observed_from": DateInput, "observed_to": DateInput}
