from dataclasses import replace
from typing import Any

from django import forms
from django.utils.text import slugify
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from fmeca.core.formatting import format_number
from fmeca.domain.permissions import visible_systems
from fmeca.domain.rulebases import wording
from fmeca.domain.rulebases.decision_tables import RuleSheet
from fmeca.domain.rulebases.library import offered_versions
from fmeca.domain.rulebases.wording import name_of
from fmeca.methods.presets import CRITERIA, criterion_key
from fmeca.models import Criterion, User
from fmeca.web.forms import EditForm
from fmeca.web.number_fields import NumberField
from fuzzy.engine import editing
from fuzzy.engine.builtin import DEFAULT, builtin_rulebases
from fuzzy.engine.definition import DEFUZZIFIERS, MAX_NAME, OPERATORS, Definition, Term, Variable
from fuzzy.engine.problems import RulebaseError
from fuzzy.engine.shapes import SHAPES, SUGENO_SHAPES


class _NamedForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=60, help_text=_("Short, such as “plant-2027”."))
    description = forms.CharField(label=_("Description"), max_length=300, required=False)

    def clean_name(self) -> str:
        if name := slugify(self.cleaned_data["name"]):
            return str(name)
        raise forms.ValidationError(_("Use some Latin letters or digits in the name."))


class CopyForm(_NamedForm):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.fields["source"] = forms.ModelChoiceField(offered_versions(), label=_("Start from"), empty_label=None)


class ImportForm(_NamedForm):
    file = forms.FileField(label=_("MATLAB .fis file"))
    matlab_mode = forms.BooleanField(
        label=_("MATLAB mode"),
        required=False,
        help_text=_(
            "Samples the output at 101 points, as MATLAB does. Scores then differ by a few points from the exact ones."
        ),
    )
    field_order = ["file"]


class DraftForm(EditForm, forms.Form):
    """An edit of a draft. `apply` makes it."""

    def __init__(self, *, definition: Definition, **options: Any) -> None:
        super().__init__(**options)
        self.definition = definition
        self.add_fields()
        self.track_changes()

    def add_fields(self) -> None:
        """Those that depend on the definition."""

    def apply(self, definition: Definition) -> Definition:
        raise NotImplementedError


class RulesForm(DraftForm):
    """Its many controls are drawn by `RuleSheet`."""

    @property
    def sheet(self) -> RuleSheet:
        return RuleSheet(self.definition, {name: self.data[name] for name in self.data})

    def rebased_data(self) -> dict[str, Any]:
        return {name: self.data[name] for name in self.data} | super().rebased_data()

    def apply(self, definition: Definition) -> Definition:
        return self.sheet.edited()


class OperatorsForm(DraftForm):
    def add_fields(self) -> None:
        choices = OPERATORS | {"defuzzifier": DEFUZZIFIERS[self.definition.kind]}
        mamdani = self.definition.kind == "mamdani"
        for name, values in choices.items():
            if mamdani or name not in ("implication", "aggregation"):
                self.fields[name] = forms.ChoiceField(
                    label=wording.SETTINGS[name],
                    choices=[(value, wording.METHODS[value]) for value in values],
                    initial=getattr(self.definition, name),
                )
        if mamdani:
            help_text = ImportForm.base_fields["matlab_mode"].help_text
            self.fields["matlab_mode"] = forms.BooleanField(
                label=_("MATLAB mode"), required=False, initial=self.definition.matlab_mode, help_text=help_text
            )

    def apply(self, definition: Definition) -> Definition:
        return replace(definition, **{name: value for name, value in self.cleaned_data.items() if name != "version"})


def _number_field(label: Any, initial: float, **options: Any) -> NumberField:
    return NumberField(label=label, initial=float(initial), **options)


class VariableForm(DraftForm):
    """A variable and its terms, with a spare line for one more."""

    def __init__(self, *, position: int, **options: Any) -> None:
        self.position = position
        super().__init__(**options)

    def add_fields(self) -> None:
        definition = self.definition
        variable = self.variable = (definition.inputs + definition.outputs)[self.position]
        is_function = definition.kind == "sugeno" and self.position >= len(definition.inputs)
        shapes = [(shape, wording.SHAPES[shape]) for shape in wording.SHAPES if (shape in SUGENO_SHAPES) == is_function]
        self.shape_help = [(name, " ".join(SHAPES[shape].parameters)) for shape, name in shapes if shape in SHAPES]
        self.fields["name"] = forms.CharField(label=_("Name"), max_length=MAX_NAME, initial=variable.name)
        self.fields["low"] = _number_field(_("From"), variable.low)
        self.fields["high"] = _number_field(_("To"), variable.high)
        for number, term in enumerate([*variable.terms, None], 1):
            fields: dict[str, forms.Field] = {
                "name": forms.CharField(label=_("Term"), max_length=MAX_NAME, initial=term.name if term else ""),
                "shape": forms.ChoiceField(
                    label=_("Shape"), choices=shapes, initial=term.shape if term else shapes[0][0]
                ),
                "params": forms.CharField(
                    label=_("Parameters"),
                    max_length=300,
                    initial=" ".join(map(format_number, term.params)) if term else "",
                ),
                "delete": forms.BooleanField(label=_("Delete")),
            }
            for part, field in fields.items():
                field.required = False
                field.widget.attrs["aria-label"] = f"{field.label} {number}"
                self.fields[f"{part}-{number}"] = field

    @property
    def lines(self) -> list[list[forms.BoundField]]:
        numbers = range(1, len(self.variable.terms) + 2)
        return [[self[f"{part}-{number}"] for part in ("name", "shape", "params", "delete")] for number in numbers]

    def clean(self) -> dict[str, Any]:
        values, terms = self.cleaned_data, {}
        for number in range(1, len(self.variable.terms) + 2):
            name, shape, params = (values.get(f"{part}-{number}", "") for part in ("name", "shape", "params"))
            if values.get(f"delete-{number}") or (number > len(self.variable.terms) and not (name or params)):
                continue
            try:
                numbers = (float(word.strip(",;[]").replace(",", ".")) for word in params.split())
                terms[number] = Term(name, shape, tuple(numbers))
            except RulebaseError as error:
                self.add_error(f"params-{number}", error.describe(gettext))
            except ValueError:
                self.add_error(f"params-{number}", _("Write numbers, with spaces between them."))
        self.kept = [number for number in terms if number <= len(self.variable.terms)]
        if not self.errors:
            try:
                self.edited = Variable(
                    values["name"], values["low"], values["high"], tuple(terms.values()), self.variable.key
                )
            except RulebaseError as error:
                self.add_error("high", error.describe(gettext))
        return values

    def apply(self, definition: Definition) -> Definition:
        return editing.set_variable(definition, self.position, self.edited, self.kept)


class InputsForm(DraftForm):
    """Which criterion each input takes, and which output is the score."""

    def __init__(self, *, user: User, **options: Any) -> None:
        self.user = user
        super().__init__(**options)

    def add_fields(self) -> None:
        definition = self.definition
        own = Criterion.objects.filter(system__in=visible_systems(self.user)).exclude(key__in=CRITERIA)
        known = {key: str(standard.name) for key, standard in CRITERIA.items()} | {c.key: c.name for c in own[:200]}
        for number, variable in enumerate(definition.inputs):
            choices = dict(known)
            for key in filter(None, (variable.key, criterion_key(variable.name))):
                choices.setdefault(key, _("A further criterion named “%(name)s”") % {"name": name_of(variable)})
            self.fields[f"input-{number}"] = forms.ChoiceField(
                label=_("The input “%(name)s” takes") % {"name": name_of(variable)},
                choices=[("", _("Choose…")), *choices.items()],
                initial=variable.key,
            )
        if len(definition.outputs) > 1:
            self.fields["output"] = forms.ChoiceField(
                label=_("The score is the output"),
                choices=[("", _("Choose…")), *((str(n), output.name) for n, output in enumerate(definition.outputs))],
                initial="0" if definition.outputs[0].key else "",
            )

    def clean(self) -> dict[str, Any]:
        keys = [value for name, value in self.cleaned_data.items() if name.startswith("input-")]
        if len(set(keys)) < len(keys):
            raise forms.ValidationError(_("Two inputs cannot take the same criterion."))
        return self.cleaned_data

    def apply(self, definition: Definition) -> Definition:
        inputs = (
            replace(variable, key=self.cleaned_data[f"input-{n}"]) for n, variable in enumerate(definition.inputs)
        )
        definition = replace(definition, inputs=tuple(inputs))
        if "output" in self.fields:
            return editing.choose_output(definition, int(self.cleaned_data["output"]))
        return definition


class NewInputForm(DraftForm):
    name = forms.CharField(
        label=_("Name"),
        max_length=MAX_NAME,
        help_text=_("Such as Cost. A system needs a criterion of the same name in order to use this rulebase."),
    )

    def apply(self, definition: Definition) -> Definition:
        name = self.cleaned_data["name"]
        key = criterion_key(name)
        if key in (variable.key for variable in definition.inputs):
            raise forms.ValidationError({"name": _("Two inputs cannot take the same criterion.")})
        return editing.add_input(definition, replace(builtin_rulebases()[DEFAULT].inputs[0], name=name, key=key))


class GenerateForm(DraftForm):
    def add_fields(self) -> None:
        for number, variable in enumerate(self.definition.inputs):
            label = _("Weight of %(name)s") % {"name": name_of(variable)}
            self.fields[f"weight-{number}"] = _number_field(label, 1, min_value=0)
        help_text = _(
            "Below 1 is cautious: it gives higher scores. With 1 and equal weights, the rules follow S × O × D."
        )
        self.fields["attitude"] = _number_field(_("Risk attitude"), 1, help_text=help_text)

    def apply(self, definition: Definition) -> Definition:
        weights = [self.cleaned_data[f"weight-{number}"] for number in range(len(definition.inputs))]
        return editing.generate_rules(definition, weights, self.cleaned_data["attitude"])


class PublishForm(DraftForm):
    note = forms.CharField(label=_("What has changed"), max_length=300, required=False)


class DescriptionForm(DraftForm):
    description = forms.CharField(label=_("Description"), max_length=300, required=False)
