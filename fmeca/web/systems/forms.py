from typing import Any

from django import forms
from django.db.models import OuterRef, Subquery
from django.forms import model_to_dict
from django.utils.translation import gettext_lazy as _

from fmeca.core import limits
from fmeca.core.formatting import labelled
from fmeca.core.json_values import to_json_value
from fmeca.domain.rulebases.library import offered_versions
from fmeca.domain.systems.changes import SETTINGS
from fmeca.domain.systems.rescaling import ExistingRatings
from fmeca.methods import presets
from fmeca.methods.catalogue import METHODS, Band
from fmeca.models import Criterion, System
from fmeca.web.forms import EditForm
from fmeca.web.number_fields import NumberField
from fuzzy.models import RulebaseVersion


class RulebaseField(forms.ModelChoiceField[RulebaseVersion]):
    widget = forms.RadioSelect

    def __init__(self) -> None:
        newest = RulebaseVersion.objects.filter(rulebase=OuterRef("rulebase")).values("number")[:1]
        versions = offered_versions().filter(number=Subquery(newest))
        super().__init__(versions, label=_("Rulebase for the fuzzy RPN"), empty_label=None)

    def label_from_instance(self, version: RulebaseVersion) -> str:
        rulebase = version.rulebase
        return labelled(rulebase.name, rulebase.summary) if rulebase.summary else rulebase.name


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
    methods = forms.MultipleChoiceField(
        label=_("Methods"),
        widget=forms.CheckboxSelectMultiple,
        choices=lambda: [(key, labelled(info.name, info.description)) for key, info in METHODS.items()],
        help_text=_("Each brings its own criteria to the worksheet. Switching one off keeps its ratings."),
    )
    threshold = NumberField(label=_("Action threshold"), help_text=System._meta.get_field("threshold").help_text)

    class Meta:
        model = System
        fields = [name for name in SETTINGS if name != "rulebase_version"]

    def __init__(self, *, system: System, **options: Any) -> None:
        super().__init__(initial=model_to_dict(system), **options)


class BandsForm(EditForm, forms.Form):
    """The criticality factor's bands, with two spare lines. A line without a practice is dropped."""

    SPARE_LINES = 2
    COLUMNS = ("start", "practice", "frequency")

    def __init__(self, *, system: System, **options: Any) -> None:
        super().__init__(initial={"version": system.version}, **options)
        bands = [*system.bands, *[None] * self.SPARE_LINES]
        self.line_numbers = range(len(bands))
        for number, band in enumerate(bands):
            self._add_line(number, band)
        self.track_changes()

    def _add_line(self, number: int, band: Band | None) -> None:
        fields: dict[str, forms.Field] = {
            "start": NumberField(label=_("CF from"), min_value=0),
            "practice": forms.CharField(label=_("Practice"), max_length=limits.NAME),
            "frequency": forms.CharField(label=_("How often"), max_length=limits.NAME),
        }
        for column, field in fields.items():
            field.required = False
            field.initial = getattr(band, column) if band else None
            self.fields[f"{column}-{number}"] = field

    @property
    def lines(self) -> list[list[forms.BoundField]]:
        return [[self[f"{column}-{number}"] for column in self.COLUMNS] for number in self.line_numbers]

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        self.bands: list[Band] = []
        for number in self.line_numbers:
            practice = values.get(f"practice-{number}")
            if not practice:
                continue
            start = values.get(f"start-{number}")
            if start is None:
                raise forms.ValidationError(_("Each band needs the value that it starts from."))
            self.bands.append(Band(to_json_value(start), practice, values.get(f"frequency-{number}", "")))
        return values


class SwitchRulebaseForm(EditForm, forms.Form):
    reason = forms.CharField(label=_("Reason for the change"), required=False, max_length=limits.TEXT)


class NewCriterionForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=limits.NAME, help_text=_("Such as Cost. Higher must be worse."))
    symbol = forms.CharField(label=_("Symbol"), max_length=8, required=False)
    maximum = forms.IntegerField(label=_("Highest level"), min_value=2, max_value=limits.SCALE_TOP, initial=10)


class WordingForm(EditForm, forms.Form):
    name = forms.CharField(label=_("Name"), max_length=limits.NAME)
    symbol = forms.CharField(label=_("Symbol"), max_length=8)

    def __init__(self, *, criterion: Criterion, **options: Any) -> None:
        initial = {"name": criterion.name, "symbol": criterion.symbol, "version": criterion.version}
        super().__init__(initial=initial, **options)
        for level in reversed(criterion.choices):
            label = _("Level %(level)s") % {"level": level.label}
            self.fields[str(level.number)] = forms.CharField(label=label, initial=level.wording, required=False)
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
        choices=ExistingRatings.choices,
        required=False,
        widget=forms.RadioSelect,
    )

    def __init__(self, *, criterion: Criterion, **options: Any) -> None:
        super().__init__(initial=model_to_dict(criterion, ["minimum", "maximum", "version"]), **options)
