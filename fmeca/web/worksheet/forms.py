from typing import Any

from django import forms
from django.forms import model_to_dict
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from fmeca.core import limits
from fmeca.domain.scoring.inputs import agreed_values
from fmeca.methods.formatting import format_rating
from fmeca.methods.maths.criticality import MIL_FIGURES
from fmeca.models import Criterion, Element, FailureMode, Method, Subset, System
from fmeca.web.forms import DateInput, EditForm
from fmeca.web.number_fields import NumberField

#: How many elements are read for their names to be suggested.
_ELEMENTS_SUGGESTED = 2000


def _name_field(label: StrOrPromise, datalist_id: str) -> forms.CharField:
    widget = forms.TextInput({"list": datalist_id, "autocomplete": "off"})
    return forms.CharField(
        label=label, max_length=limits.NAME, widget=widget, help_text=_("Choose one, or type a new name.")
    )


def _rating_field(criterion: Criterion) -> forms.CharField:
    lowest, *__, highest = criterion.choices
    return forms.CharField(
        label=f"{criterion.name} ({lowest.label}–{highest.label})",
        required=False,
        widget=forms.TextInput({"list": f"levels-{criterion.key}", "autocomplete": "off"}),
    )


class NewFailureModeForm(forms.ModelForm[FailureMode]):
    subset = _name_field(_("Subset"), "subset-names")
    element = _name_field(_("Element"), "element-names")
    ref = forms.CharField(label=_("Reference"), max_length=limits.REF, required=False)
    field_order = ["subset", "element", "ref"]

    class Meta:
        model = FailureMode
        fields = FailureMode.TEXTS

    def __init__(self, *, system: System, rated: bool = True, **options: Any) -> None:
        """With `rated` false it asks for no ratings, as in a meeting that is about to vote on them."""
        super().__init__(**options)
        self.criteria = system.criteria_in_use() if rated else []
        for criterion in self.criteria:
            self.fields[criterion.key] = _rating_field(criterion)
        if rated and Method.MIL in system.methods:
            for name in MIL_FIGURES:
                self.fields[name] = NumberField(label=FailureMode.label(name), required=False)

        for name in FailureMode.TEXTS:
            if name != "notes":
                self.fields[name].widget.attrs["data-suggest"] = name
        elements = system.elements.filter(archived_at=None)
        self.element_names = sorted(set(elements.values_list("name", flat=True)[:_ELEMENTS_SUGGESTED]))
        self.subset_names = system.subsets.filter(archived_at=None).values_list("name", flat=True)

    def arguments(self, values: dict[str, Any]) -> dict[str, Any]:
        """The fields' values, as the change functions take them."""
        values = dict(values)
        values["ratings"] = {
            criterion.key: values.pop(criterion.key) for criterion in self.criteria if criterion.key in values
        }
        if "subset" in values or "element" in values:
            values.pop("subset", None)
            values["element"] = self.cleaned_data["subset"], self.cleaned_data["element"]
        return values


class FailureModeForm(EditForm, NewFailureModeForm):
    reason = forms.CharField(
        label=_("Reason for the change"),
        required=False,
        max_length=limits.TEXT,
        help_text=_("Kept in the history."),
    )

    def __init__(self, *, mode: FailureMode, **options: Any) -> None:
        initial = model_to_dict(mode) | {"subset": mode.element.subset.name, "element": mode.element.name}
        initial |= {key: format_rating(value, key) for key, value in agreed_values([mode.pk])[mode.pk].items()}
        super().__init__(system=mode.system, initial=initial, **options)
        self.fields["ref"].required = True
        # The reason comes last, after the ratings.
        self.fields["reason"] = self.fields.pop("reason")


class NewSubsetForm(forms.ModelForm[Subset]):
    class Meta:
        model = Subset
        fields = ["name"]

    def __init__(self, *, system: System, **options: Any) -> None:
        # It takes the system only so that it is made in the same way as an element's form.
        super().__init__(**options)


class SubsetForm(EditForm, NewSubsetForm):
    pass


class NewElementForm(forms.ModelForm[Element]):
    class Meta:
        model = Element
        fields = ["name", "subset", *Element.SHEET]
        widgets = {"in_service_since": DateInput}

    def __init__(self, *, system: System, **options: Any) -> None:
        super().__init__(**options)
        self.fields["subset"] = forms.ModelChoiceField(
            system.subsets.filter(archived_at=None), label=_("Subset"), empty_label=None
        )


class ElementForm(EditForm, NewElementForm):
    pass
