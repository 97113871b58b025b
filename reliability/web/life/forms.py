from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from fmeca.models import Element
from fmeca.web.forms import DateInput, EditForm, PlainModelForm
from fmeca.web.number_fields import HoursField, NumberField
from reliability.domain.life.changes import ELEMENT_ASSUMPTIONS, FIT_FIELDS, MAX_BETA, MIN_BETA
from reliability.domain.life.survival import DEFAULT_HOURS
from reliability.models import LifeStudy

_MAX_HOURS = 1e9
_ANSWERS = [("unknown", _("Not said")), ("true", _("Yes")), ("false", _("No"))]


class StudyForm(EditForm, PlainModelForm):
    class Meta:
        model = LifeStudy
        fields = FIT_FIELDS
        field_classes = {"repair_hours": HoursField}


class _AnswerSelect(forms.NullBooleanSelect):
    def __init__(self) -> None:
        super().__init__()
        self.choices = _ANSWERS


class AssumptionsForm(EditForm, PlainModelForm):
    planned_work_renews = forms.NullBooleanField(
        label=_("Planned work renews it"),
        help_text=_("For the planned stops that do not say, such as a bare “Preventive”."),
        required=False,
        widget=_AnswerSelect,
    )
    repair_renews_element = forms.NullBooleanField(
        label=_("A repair replaces all of it"),
        help_text=_("If not, its other failure modes go on ageing."),
        required=False,
        widget=_AnswerSelect,
    )
    renewals_cover_all_units = forms.NullBooleanField(
        label=_("A renewal with no position renews every unit"),
        help_text=_("For planned work on an element with several units."),
        required=False,
        widget=_AnswerSelect,
    )

    class Meta:
        model = Element
        fields = ELEMENT_ASSUMPTIONS
        widgets = {"in_service_since": DateInput}
        help_texts = {"in_service_since": _("When it was new. Within the observation period, its first life counts.")}


class TrialForm(forms.Form):
    """What a reader may try on the page, without saving it."""

    beta = NumberField(label=_("Known β"), required=False, min_value=MIN_BETA, max_value=MAX_BETA)
    hours = NumberField(label=_("Operating hours ahead"), required=False, min_value=0.001, max_value=_MAX_HOURS)
    age = NumberField(label=_("At another age"), required=False, min_value=0, max_value=_MAX_HOURS)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["hours"].widget.attrs["placeholder"] = DEFAULT_HOURS

    def value(self, name: str) -> float | None:
        """None if it is empty, or is refused."""
        self.is_valid()
        return self.cleaned_data.get(name)
