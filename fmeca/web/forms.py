"""What the pages' forms are built from."""

from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting

from fmeca.web.number_fields import with_decimal_comma


class FormRenderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


class DateInput(forms.DateInput):
    input_type = "date"

    def __init__(self) -> None:
        super().__init__(format="%Y-%m-%d")


class PlainModelForm(forms.ModelForm[Any]):
    """Takes its fields from a model, and leaves validating the object to the change functions."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields = {name: with_decimal_comma(field) for name, field in self.fields.items()}

    def _post_clean(self) -> None:
        """Skips the step in which Django copies the values onto `instance` and runs the model's validation.

        These forms never save an instance. The change function validates the real object, under its lock.
        """


class EditForm(forms.BaseForm):
    """Sends only the fields that were changed, with the version that they were changed from.

    It goes first among a form's bases, as in `class ActionForm(EditForm, NewActionForm)`, so that the others have
    added their fields by the time it tracks them. A form that adds fields later calls `track_changes` again.
    """

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.track_changes()
        self.fields["version"] = forms.IntegerField(widget=forms.HiddenInput)

    def track_changes(self) -> None:
        for name, field in self.fields.items():
            field.show_hidden_initial = name != "version"

    @property
    def changes(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in [*self.changed_data, "version"]}

    def rebased_data(self) -> dict[str, Any]:
        """What was typed, on top of what is saved now, so that saving again undoes nobody else's fields."""
        data = {}
        for name, field in self.fields.items():
            saved = field.prepare_value(self.get_initial_for_field(field, name))
            data[self.add_initial_prefix(name)] = saved
            was_typed = name in self.changed_data and name != "version"
            data[name] = self[name].data if was_typed else saved
        return data
