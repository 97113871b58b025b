from typing import Any

from django import forms
from django.utils.translation import gettext_lazy

from fmeca.core import limits


class CopyForm(forms.Form):
    name = forms.CharField(label=gettext_lazy("Name of the copy"), max_length=limits.NAME)
    with_ratings = forms.BooleanField(label=gettext_lazy("Copy the agreed ratings too"), required=False)

    def __init__(self, *, destination: dict[str, forms.Field], **options: Any) -> None:
        super().__init__(**options)
        self.fields = destination | self.fields
