from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fmeca.web.forms import EditForm, PlainModelForm
from reliability.domain.causes import changes
from reliability.domain.causes.diagrams import Subject, causes_of
from reliability.models import Cause


class CauseForm(PlainModelForm):
    class Meta:
        model = Cause
        fields = changes.FIELDS

    def __init__(self, *, subject: Subject, **options: Any) -> None:
        super().__init__(**options)
        self.fields["parent"] = forms.ModelChoiceField(
            causes_of(subject),
            label=gettext_lazy("It answers “why?” for"),
            required=False,
            empty_label=_("The failure itself"),
            help_text=_("An answer goes in the family of the cause that it explains."),
        )


class EditCauseForm(EditForm, CauseForm):
    pass
