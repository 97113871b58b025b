from collections.abc import Mapping
from typing import Any, cast

from django import forms
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fmeca.models import Element, FailureMode, System
from fmeca.web.forms import EditForm, PlainModelForm
from fmeca.web.number_fields import HoursField
from reliability.domain.log import changes
from reliability.models import Event

#: With more failure modes than this, the form asks for a reference instead of listing them.
_MODES_LISTED = 2000
_MODE_LABEL_LENGTH = 120
_ENDINGS = {
    "ended": gettext_lazy("It has ended"),
    "open": gettext_lazy("It is still open"),
    "unknown": gettext_lazy("Its length is not known"),
}
_RENEWALS = {
    "unknown": gettext_lazy("Not said"),
    "true": gettext_lazy("Yes: a replacement or an overhaul"),
    "false": gettext_lazy("No: an inspection, lubrication or cleaning"),
}


def _date_time_input() -> forms.DateTimeInput:
    return forms.DateTimeInput(attrs={"type": "datetime-local"}, format="%Y-%m-%dT%H:%M")


class _ElementField(forms.ModelChoiceField[Element]):
    def label_from_instance(self, element: Element) -> str:
        return f"{element.subset} › {element}"


class _FailureModeField(forms.ModelChoiceField[FailureMode]):
    def label_from_instance(self, mode: FailureMode) -> str:
        return f"{mode.element} › {mode}"[:_MODE_LABEL_LENGTH]


def _ending_of(event: Mapping[str, Any]) -> str:
    if not event.get("length_known", True):
        return "unknown"
    if event.get("id") and event["end"] is None:
        return "open"
    return "ended"


class EventForm(PlainModelForm):
    ending = forms.ChoiceField(
        label=gettext_lazy("Has it ended?"), choices=_ENDINGS, widget=forms.RadioSelect, required=False
    )
    field_order = ["element", "unit", "failure_mode", "start", "ending"]

    class Meta:
        model = Event
        fields = [name for name in changes.EVENT_FIELDS if name not in ("external_id", "length_known")]
        field_classes = {
            "element": _ElementField,
            "failure_mode": _FailureModeField,
            "repair_hours": HoursField,
            "waiting_hours": HoursField,
        }
        widgets = {"start": _date_time_input(), "end": _date_time_input()}

    def __init__(self, *, system: System, **options: Any) -> None:
        super().__init__(**options)
        self._offer_elements(system)
        self._offer_failure_modes(system)
        zone = timezone.get_current_timezone()
        self.fields["start"].help_text = _("In the plant's time zone, %(zone)s, like the whole log.") % {"zone": zone}
        self.fields["unit"].help_text = _("Which one, if the element has several units.")
        self.fields["renews"].label = _("Does the planned work leave the part as new?")
        cast(forms.Select, self.fields["renews"].widget).choices = list(_RENEWALS.items())
        if logged_mode := self.initial.get("logged_mode"):
            self.fields["failure_mode"].help_text = _("The file called it “%(name)s”.") % {"name": logged_mode}

        self.initial["ending"] = _ending_of(self.initial)
        if self.initial["ending"] == "unknown":
            self.initial["end"] = None

    def clean(self) -> None:
        """Typing an end is enough to say that a stop has ended."""
        if "end" in self.errors:
            return
        ending = self.cleaned_data.get("ending") or "ended"
        has_end = self.cleaned_data["end"] is not None
        if has_end and "end" in self.changed_data:
            if ending != "ended" and "ending" in self.changed_data:
                self.add_error("end", _("Leave the end empty, or say that it has ended."))
            ending = "ended"
        if ending == "ended" and not has_end:
            self.add_error("end", _("Give its end, or say that it is still open or that its length is not known."))
        self.cleaned_data["ending"] = ending

    def _with_ending(self, values: dict[str, Any]) -> dict[str, Any]:
        """Turns the choice of ending into the event's own fields."""
        if not values.keys() & {"end", "ending"}:
            return values
        ending = self.cleaned_data["ending"]
        end = self.cleaned_data["end"] if ending == "ended" else None
        others = {name: value for name, value in values.items() if name != "ending"}
        return others | {"end": end, "length_known": ending != "unknown"}

    @property
    def values(self) -> dict[str, Any]:
        return self._with_ending(self.cleaned_data)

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
    @property
    def changes(self) -> dict[str, Any]:
        return self._with_ending(super().changes)
