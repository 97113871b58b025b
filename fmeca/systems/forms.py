from typing import Any

from django import forms
from django.db.models import OuterRef, Subquery
from django.forms import model_to_dict
from django.utils.translation import gettext_lazy as _

from fmeca import limits
from fmeca.models import Criterion, System
from fmeca.pages import EditForm
from fmeca.rulebases.library import offered_versions
from fmeca.systems import presets
from fmeca.systems.changes import SETTINGS
from fmeca.systems.scales import Existing
from fmeca.templatetags.figures import figure
from fuzzy.models import RulebaseVersion


class RulebaseField(forms.ModelChoiceField[RulebaseVersion]):
    widget = forms.RadioSelect

    def __init__(self) -> None:
        newest = RulebaseVersion.objects.filter(rulebase=OuterRef("rulebase")).values("number")[:1]
        versions = offered_versions().filter(number=Subquery(newest))
        super().__init__(versions, label=_("Rulebase for the fuzzy RPN"), empty_label=None)

    def label_from_instance(self, version: RulebaseVersion) -> str:
        return f"{version.rulebase.name}: {version.rulebase.summary}".removesuffix(": ")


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
    threshold = forms.FloatField(
        label=_("Action threshold"), localize=True, help_text=System._meta.get_field("threshold").help_text
    )

    class Meta:
        model = System
        fields = [name for name in SETTINGS if name != "rulebase_version"]

    def __init__(self, *, system: System, **options: Any) -> None:
        super().__init__(initial=model_to_dict(system) | {"threshold": figure(system.threshold)}, **options)


class MoveForm(EditForm, forms.Form):
    reason = forms.CharField(label=_("Reason for the change"), required=False, max_length=limits.TEXT)


class NewCriterionForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=limits.NAME, help_text=_("Such as Cost. Higher must be worse."))
    symbol = forms.CharField(label=_("Symbol"), max_length=4, required=False)
    maximum = forms.IntegerField(label=_("Highest level"), min_value=2, max_value=limits.SCALE_TOP, initial=10)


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
