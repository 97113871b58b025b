from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fmeca.core import limits
from fmeca.domain.worksheet.filters import KINDS, ORDERINGS, WorksheetFilter
from fmeca.models import Meeting, Participant, System
from fmeca.web.forms import EditForm, PlainModelForm


class _SettingsForm(PlainModelForm):
    starts_at = forms.DateTimeField(
        label=_("Date and time"),
        required=False,
        widget=forms.DateTimeInput({"type": "datetime-local"}, "%Y-%m-%dT%H:%M"),
    )

    class Meta:
        model = Meeting
        fields = ["title", "starts_at", "minutes", "location", "anonymous", "auto_reveal"]

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.fields["starts_at"].help_text = _("In the time zone %(zone)s.") % {"zone": timezone.get_current_timezone()}


class MeetingForm(EditForm, _SettingsForm):
    pass


class NewMeetingForm(_SettingsForm):
    show = forms.ChoiceField(
        label=_("Agenda"),
        required=False,
        choices=[("", _("All failure modes")), *KINDS, ("none", _("None yet: I will pick them"))],
        help_text=_("Any that wait to be rated after an action come first. You can change the agenda afterwards."),
    )
    ordering = forms.ChoiceField(
        label=_("Order"), required=False, choices=[("", _("By subset and element")), *ORDERINGS]
    )

    def __init__(self, *, system: System, **options: Any) -> None:
        super().__init__(**options)
        self.system = system
        self.initial["starts_at"] = None
        self.fields["starts_at"].help_text = f"{self.fields['starts_at'].help_text} {_('Leave it empty to start now.')}"
        self.fields["subset"] = forms.ModelChoiceField(
            system.subsets.filter(archived_at=None), label=_("Subset"), required=False, empty_label=_("All subsets")
        )
        self.fields["ordering"] = self.fields.pop("ordering")  # moves it to the end

    def meeting_settings(self) -> dict[str, object]:
        """Those left empty are left out, and so take their defaults."""
        return {name: self.cleaned_data[name] for name in self.Meta.fields if self.cleaned_data[name] is not None}

    def picked_mode_ids(self) -> list[int]:
        if self.cleaned_data["show"] == "none":
            return []
        mode_ids = WorksheetFilter(self.data, system=self.system).qs.values_list("pk", flat=True)
        # One more than fits, so that an agenda that is too long is refused and not silently cut short.
        return list(mode_ids[: limits.AGENDA + 1])


class JoinForm(forms.ModelForm[Participant]):
    code = forms.CharField(
        label=_("Meeting code"),
        max_length=40,
        widget=forms.TextInput({"autocapitalize": "characters", "autocomplete": "off", "spellcheck": "false"}),
    )
    key = forms.CharField(required=False, widget=forms.HiddenInput)
    field_order = ["code"]

    class Meta:
        model = Participant
        fields = ["name", "department"]
