from typing import Any, cast

from django import forms
from django.utils.translation import gettext as _

from fmeca.web.forms import DateInput, EditForm, PlainModelForm
from fmeca.web.number_fields import HoursField
from reliability.domain.plan import changes
from reliability.models import Task


class TaskForm(PlainModelForm):
    class Meta:
        model = Task
        fields = changes.FIELDS
        field_classes = {"duration": HoursField}
        widgets = {"first_due": DateInput}

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        kind = cast(forms.ChoiceField, self.fields["kind"])
        kind.choices = [("", _("The usual one for this type")), *Task.Kind.choices]
        self.fields["use_element_data"].help_text = _("Only if this task prevents all the failures in that data.")


class EditTaskForm(EditForm, TaskForm):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.fields["unit"].help_text = _("If you change this and none of the figures, they are converted.")
