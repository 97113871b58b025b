from dataclasses import replace
from typing import Any, NamedTuple

from django import forms
from django.utils.text import slugify
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from fmeca.core.formatting import format_number
from fmeca.domain.permissions import visible_systems
from fmeca.domain.rulebases import wording
from fmeca.domain.rulebases.library import offered_versions
from fmeca.domain.rulebases.wording import name_of
from fmeca.methods.presets import CRITERIA, criterion_key
from fmeca.models import Criterion, User
from fmeca.web.forms import EditForm
from fmeca.web.number_fields import NumberField
from fmeca.web.rulebases.rule_edits import apply_rule_edits
from fuzzy.engine import editing
from fuzzy.engine.builtin import DEFAULT, builtin_rulebases
from fuzzy.engine.definition import DEFUZZIFIERS, MAX_NAME, OPERATORS, Definition, Term, Variable
from fuzzy.engine.problems import RulebaseError
from fuzzy.engine.repair import repair
from fuzzy.engine.shapes import SHAPES, SUGENO_SHAPES

_MATLAB_MODE_HELP = _(
    "Samples the output at 101 points, as MATLAB does. Scores then differ by a few points from the exact ones."
)
_MAMDANI_ONLY = ("implication", "aggregation")
_MOST_OWN_CRITERIA = 200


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
    matlab_mode = forms.BooleanField(label=_("MATLAB mode"), required=False, help_text=_MATLAB_MODE_HELP)
    field_order = ["file"]


class DraftForm(EditForm, forms.Form):
    """An edit of a draft. `apply` gives the definition after the edit."""

    def __init__(self, *, definition: Definition, **options: Any) -> None:
        super().__init__(**options)
        self.definition = definition
        self.add_fields()
        self.track_changes()

    def add_fields(self) -> None:
        """Adds the fields that depend on the definition."""

    def apply(self, definition: Definition) -> Definition:
        raise NotImplementedError


class RulesForm(DraftForm):
    """Its many drop-downs are not Django fields: `rule_sheet` draws them, and `rule_edits` reads them."""

    @property
    def posted(self) -> dict[str, str]:
        return {name: self.data[name] for name in self.data}

    def rebased_data(self) -> dict[str, Any]:
        return self.posted | super().rebased_data()

    def apply(self, definition: Definition) -> Definition:
        return apply_rule_edits(self.definition, self.posted)


class OperatorsForm(DraftForm):
    def add_fields(self) -> None:
        is_mamdani = self.definition.kind == "mamdani"
        methods_by_setting = {**OPERATORS, "defuzzifier": DEFUZZIFIERS[self.definition.kind]}
        for name, methods in methods_by_setting.items():
            if name in _MAMDANI_ONLY and not is_mamdani:
                continue
            self.fields[name] = forms.ChoiceField(
                label=wording.SETTINGS[name],
                choices=[(method, wording.METHODS[method]) for method in methods],
                initial=getattr(self.definition, name),
            )
        if is_mamdani:
            self.fields["matlab_mode"] = forms.BooleanField(
                label=_("MATLAB mode"), required=False, initial=self.definition.matlab_mode, help_text=_MATLAB_MODE_HELP
            )

    def apply(self, definition: Definition) -> Definition:
        return replace(definition, **{name: value for name, value in self.cleaned_data.items() if name != "version"})


def _number_field(label: StrOrPromise, initial: float, **options: Any) -> NumberField:
    return NumberField(label=label, initial=float(initial), **options)


def _parse_numbers(text: str) -> tuple[float, ...]:
    """Reads "1 2.5 4", and also MATLAB's "[1, 2.5, 4]" and decimal commas."""
    return tuple(float(word.strip(",;[]").replace(",", ".")) for word in text.split())


class TermLine(NamedTuple):
    name: forms.BoundField
    shape: forms.BoundField
    params: forms.BoundField
    delete: forms.BoundField


class VariableForm(DraftForm):
    """A variable and its terms, with a spare line for one more. Lines are numbered from 1, as terms are."""

    def __init__(self, *, position: int, **options: Any) -> None:
        self.position = position
        super().__init__(**options)

    @property
    def variable(self) -> Variable:
        return (self.definition.inputs + self.definition.outputs)[self.position]

    @property
    def _spare_line(self) -> int:
        return len(self.variable.terms) + 1

    @property
    def _shapes(self) -> list[str]:
        is_output = self.position >= len(self.definition.inputs)
        if is_output and self.definition.kind == "sugeno":
            return [shape for shape in wording.SHAPES if shape in SUGENO_SHAPES]
        return [shape for shape in wording.SHAPES if shape not in SUGENO_SHAPES]

    @property
    def shape_help(self) -> list[tuple[StrOrPromise, str]]:
        """Each shape's name, and the names of its parameters."""
        return [
            (wording.SHAPES[shape], " ".join(SHAPES[shape].parameters)) for shape in self._shapes if shape in SHAPES
        ]

    def add_fields(self) -> None:
        variable = self.variable
        self.fields["name"] = forms.CharField(label=_("Name"), max_length=MAX_NAME, initial=variable.name)
        self.fields["low"] = _number_field(_("From"), variable.low)
        self.fields["high"] = _number_field(_("To"), variable.high)
        for number, term in enumerate(variable.terms, 1):
            params = " ".join(map(format_number, term.params))
            self._add_line(number, name=term.name, shape=term.shape, params=params)
        self._add_line(self._spare_line, name="", shape=self._shapes[0], params="")

    def _add_line(self, number: int, *, name: str, shape: str, params: str) -> None:
        shape_choices = [(key, wording.SHAPES[key]) for key in self._shapes]
        fields: dict[str, forms.Field] = {
            "name": forms.CharField(label=_("Term"), max_length=MAX_NAME, initial=name),
            "shape": forms.ChoiceField(label=_("Shape"), choices=shape_choices, initial=shape),
            "params": forms.CharField(label=_("Parameters"), max_length=300, initial=params),
            "delete": forms.BooleanField(label=_("Delete")),
        }
        for part, field in fields.items():
            field.required = False
            field.widget.attrs["aria-label"] = f"{field.label} {number}"
            self.fields[f"{part}-{number}"] = field

    @property
    def lines(self) -> list[TermLine]:
        return [
            TermLine(
                self[f"name-{number}"], self[f"shape-{number}"], self[f"params-{number}"], self[f"delete-{number}"]
            )
            for number in range(1, self._spare_line + 1)
        ]

    def _clean_line(self, number: int) -> Term | None:
        """None if the term is deleted or faulty, or if the spare line was left empty."""
        name = self.cleaned_data.get(f"name-{number}", "")
        shape = self.cleaned_data.get(f"shape-{number}", "")
        params = self.cleaned_data.get(f"params-{number}", "")
        if self.cleaned_data.get(f"delete-{number}"):
            return None
        if number == self._spare_line and not name and not params:
            return None
        try:
            return Term(name, shape, _parse_numbers(params))
        except RulebaseError as error:
            self.add_error(f"params-{number}", error.describe(gettext))
        except ValueError:
            self.add_error(f"params-{number}", _("Write numbers, with spaces between them."))
        return None

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        terms = {}
        for number in range(1, self._spare_line + 1):
            if term := self._clean_line(number):
                terms[number] = term
        self.kept_term_numbers = [number for number in terms if number != self._spare_line]
        if self.errors:
            return values

        try:
            self.edited_variable = Variable(
                values["name"], values["low"], values["high"], tuple(terms.values()), self.variable.key
            )
        except RulebaseError as error:
            self.add_error("high", error.describe(gettext))
        return values

    def apply(self, definition: Definition) -> Definition:
        return editing.set_variable(definition, self.position, self.edited_variable, self.kept_term_numbers)


class InputsForm(DraftForm):
    """Which criterion each input takes, and which output is the score."""

    def __init__(self, *, user: User, **options: Any) -> None:
        self.user = user
        super().__init__(**options)

    def _known_criteria(self) -> dict[str, str]:
        """Key → name, of the standard criteria and of those in the user's own systems."""
        names = {key: str(standard.name) for key, standard in CRITERIA.items()}
        own = Criterion.objects.filter(system__in=visible_systems(self.user)).exclude(key__in=CRITERIA)
        for criterion in own[:_MOST_OWN_CRITERIA]:
            names[criterion.key] = criterion.name
        return names

    def add_fields(self) -> None:
        known_criteria = self._known_criteria()
        for number, variable in enumerate(self.definition.inputs):
            choices = dict(known_criteria)
            for key in (variable.key, criterion_key(variable.name)):
                if key and key not in choices:
                    choices[key] = _("A further criterion named “%(name)s”") % {"name": name_of(variable)}
            self.fields[f"input-{number}"] = forms.ChoiceField(
                label=_("The input “%(name)s” takes") % {"name": name_of(variable)},
                choices=[("", _("Choose…")), *choices.items()],
                initial=variable.key,
            )

        outputs = self.definition.outputs
        if len(outputs) > 1:
            output_choices = [(str(number), output.name) for number, output in enumerate(outputs)]
            self.fields["output"] = forms.ChoiceField(
                label=_("The score is the output"),
                choices=[("", _("Choose…")), *output_choices],
                initial="0" if outputs[0].key else "",
            )

    def clean(self) -> dict[str, Any]:
        keys = [value for name, value in self.cleaned_data.items() if name.startswith("input-")]
        if len(set(keys)) < len(keys):
            raise forms.ValidationError(_("Two inputs cannot take the same criterion."))
        return self.cleaned_data

    def apply(self, definition: Definition) -> Definition:
        inputs = (
            replace(variable, key=self.cleaned_data[f"input-{number}"])
            for number, variable in enumerate(definition.inputs)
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
        # It starts with the range and the terms of the default rulebase's first input.
        standard_input = builtin_rulebases()[DEFAULT].inputs[0]
        return editing.add_input(definition, replace(standard_input, name=name, key=key))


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


class RepairForm(DraftForm):
    """Confirms the repairs that were previewed."""

    def __init__(self, *, repairs: list[str], **options: Any) -> None:
        self.repairs = repairs
        super().__init__(**options)

    def apply(self, definition: Definition) -> Definition:
        return repair(definition, self.repairs)


class PublishForm(DraftForm):
    note = forms.CharField(label=_("What has changed"), max_length=300, required=False)


class DescriptionForm(DraftForm):
    description = forms.CharField(label=_("Description"), max_length=300, required=False)
