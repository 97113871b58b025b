from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from fmeca.core import limits
from fmeca.models import Subset


class SubsetChoiceField(forms.ModelChoiceField[Subset]):
    def label_from_instance(self, subset: Subset) -> str:
        return f"{subset.system} › {subset}"


class CopyForm(forms.Form):
    name = forms.CharField(label=_("Name of the copy"), max_length=limits.NAME)
    with_ratings = forms.BooleanField(label=_("Copy the agreed ratings too"), required=False)

    def __init__(self, *, destination: dict[str, forms.Field], **options: Any) -> None:
        super().__init__(**options)
        self.fields = destination | self.fields
