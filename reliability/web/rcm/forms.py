from typing import Any

from django import forms
from django.utils.translation import gettext_lazy

from fmeca.core import limits
from fmeca.models import FailureMode
from fmeca.web.forms import EditForm, PlainModelForm
from reliability.maths import rcm
from reliability.models.maintenance import TaskAnswer


class AnswerForm(forms.Form):
    answer = forms.ChoiceField(choices=[(key, key) for key in ("yes", "no")])
    reason = forms.CharField(label=gettext_lazy("Why?"), widget=forms.Textarea({"rows": 2}), max_length=limits.TEXT)
    version = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, *, question: str | None, **options: Any) -> None:
        super().__init__(**options)
        self.question = question
        if question == "fallback":
            self.fields["answer"] = forms.ChoiceField(choices=[(key, key) for key in ("run_to_failure", "redesign")])
        if question not in rcm.TASK_TYPES:
            del self.fields["reason"]

    @property
    def values(self) -> dict[str, Any]:
        """The answer, as `update_analysis` takes it."""
        answer = self.cleaned_data["answer"]
        if self.question is None:
            return {}
        if self.question == "fallback":
            return {"fallback": answer}
        if self.question in rcm.TASK_TYPES:
            task_answer = TaskAnswer(applies=answer == "yes", reason=self.cleaned_data["reason"])
            return {"answers": {self.question: task_answer}}
        return {self.question: answer == "yes"}


class FunctionForm(EditForm, PlainModelForm):
    performance_standard = forms.CharField(
        label=gettext_lazy("Performance standard"),
        help_text=gettext_lazy("How well it must do it, such as 800 litres a minute."),
        widget=forms.Textarea,
        required=False,
        max_length=limits.TEXT,
    )
    #: The performance standard is stored in the analysis, which has a version of its own.
    analysis_version = forms.IntegerField(widget=forms.HiddenInput, required=False)

    class Meta:
        model = FailureMode
        fields = ("function", "performance_standard", "functional_failure", "effect")
