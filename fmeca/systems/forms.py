from typing import Any

from django import forms
from django.forms import model_to_dict
from django.utils.translation import gettext_lazy as _

from fmeca import limits
from fmeca.models import Criterion, System
from fmeca.pages import EditForm
from fmeca.systems import presets
from fmeca.systems.changes import SETTINGS
from fmeca.systems.scales import Existing
from fmeca.templatetags.figures import figure
from fuzzy.models import RulebaseVersion


class RulebaseField(forms.ModelChoiceField[RulebaseVersion]):
    widget = forms.RadioSelect

    def __init__(self) -> None:
        versions = RulebaseVersion.objects.select_related("rulebase").defer("content")
        super().__init__(versions, label=_("Rulebase for the fuzzy RPN"), empty_label=None)

    def label_from_instance(self, version: RulebaseVersion) -> str:
        return f"{version.rulebase.name}: {version.rulebase.summary}"


class NewSystemForm(forms.ModelForm[System]):
    scale = forms.ChoiceField(
        label=_("Rating scales"),
        choices=presets.choices,
        help_text=_("You can reword the levels, or choose another range, in the settings."),
    )
    rulebase_version = RulebaseField()

    class Meta:
        model = System
        fields = ["name", "operating_context", "scale", "rulebase_version"]


class SettingsForm(EditForm, forms.ModelForm[System]):
    rulebase_version = RulebaseField()
    threshold = forms.FloatField(
        label=_("Action threshold"), localize=True, help_text=System._meta.get_field("threshold").help_text
    )

    class Meta:
        model = System
        fields = SETTINGS

    def __init__(self, *, system: System, **options: Any) -> None:
        super().__init__(initial=model_to_dict(system) | {"threshold": figure(system.threshold)}, **options)


class WordingForm(EditForm, forms.Form):
    name = forms.CharField(label=_("Name"), max_length=limits.NAME)
    symbol = forms.CharField(label=_("Symbol"), max_length=4)

    def __init__(self, *, criterion: Criterion, **options: Any) -> None:
        initial = {"name": criterion.name, "symbol": criterion.symbol, "version": criterion.version}
        super().__init__(initial=initial, **options)
        for level, text in reversed(criterion.levels.items()):
            label = _("Level %(level)s") % {"level": level}
            self.fields[str(level)] = forms.CharField(label=label, initial=text, required=False)
        self.track_changes()

    @property
    def changes(self) -> dict[str, Any]:
        values = super().changes
        levels = {int(name): values.pop(name) for name in list(values) if name.isdigit()}
        return values | {"levels": levels}


class RangeForm(EditForm, forms.Form):
    preset = forms.ChoiceField(
        label=_("Scale"),
        required=False,
        choices=lambda: [("", _("My own range, as below")), *presets.choices()],
        help_text=_("A ready-made scale brings its own range, and replaces the wording of every level."),
    )
    minimum = forms.IntegerField(label=_("Lowest level"), min_value=1)
    maximum = forms.IntegerField(label=_("Highest level"), max_value=limits.SCALE_TOP)
    existing_ratings = forms.ChoiceField(
        label=_("If the range changes, what about the ratings already given?"),
        choices=Existing.choices,
        required=False,
        widget=forms.RadioSelect,
    )

    def __init__(self, *, criterion: Criterion, **options: Any) -> None:
        super().__init__(initial=model_to_dict(criterion, ["minimum", "maximum", "version"]), **options)
