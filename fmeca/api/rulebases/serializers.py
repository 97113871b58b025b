from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from fmeca.api.serializers import ModelSerializer, Serializer, version_field
from fmeca.domain.rulebases.inputs import open_questions
from fmeca.domain.rulebases.library import draft_definition, may_edit
from fuzzy.engine.definition import DEFUZZIFIERS, MAX_INPUTS, MAX_OUTPUTS, MAX_RULES, MAX_TERMS, OPERATORS, Definition
from fuzzy.engine.problems import RulebaseError
from fuzzy.engine.repair import REPAIRS
from fuzzy.engine.shapes import SHAPES, SUGENO_SHAPES
from fuzzy.models import Rulebase, RulebaseVersion


def _term_numbers(most: int, help_text: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.IntegerField(), max_length=most, help_text=help_text)


def _optional_choice(choices: tuple[str, ...]) -> serializers.ChoiceField:
    return serializers.ChoiceField(choices, required=False)


class TermSerializer(Serializer):
    name = serializers.CharField()
    shape = serializers.ChoiceField([*SHAPES, *SUGENO_SHAPES])
    params = serializers.ListField(child=serializers.FloatField(), max_length=MAX_INPUTS + 1)


class VariableSerializer(Serializer):
    name = serializers.CharField()
    low = serializers.FloatField()
    high = serializers.FloatField()
    terms = serializers.ListField(child=TermSerializer(), max_length=MAX_TERMS)
    key = serializers.SlugField(
        required=False,
        allow_blank=True,
        max_length=40,
        help_text="For an input, the key of the criterion that it takes. Of several outputs, the first has `score`.",
    )


class RuleSerializer(Serializer):
    conditions = _term_numbers(MAX_INPUTS, "A term of each input, from 1. 0 is any, and a negative number is NOT.")
    conclusions = _term_numbers(MAX_OUTPUTS, "A term of each output, likewise.")
    weight = serializers.FloatField(required=False)
    connective = _optional_choice(("and", "or"))


class DefinitionSerializer(Serializer):
    inputs = serializers.ListField(child=VariableSerializer(), max_length=MAX_INPUTS)
    outputs = serializers.ListField(child=VariableSerializer(), max_length=MAX_OUTPUTS)
    rules = serializers.ListField(child=RuleSerializer(), max_length=MAX_RULES)
    kind = _optional_choice(tuple(DEFUZZIFIERS))
    and_method = _optional_choice(OPERATORS["and_method"])
    or_method = _optional_choice(OPERATORS["or_method"])
    implication = _optional_choice(OPERATORS["implication"])
    aggregation = _optional_choice(OPERATORS["aggregation"])
    defuzzifier = _optional_choice(DEFUZZIFIERS["mamdani"] + DEFUZZIFIERS["sugeno"])
    matlab_mode = serializers.BooleanField(required=False)

    def validate(self, values: dict[str, Any]) -> Definition:
        try:
            return Definition.from_json(values)
        except RulebaseError as error:
            raise serializers.ValidationError(error.describe(_)) from error
        except KeyError as error:  # a PATCH makes every field optional, but a definition is given whole
            raise serializers.ValidationError({error.args[0]: [_("This field is required.")]}) from error


class RulebaseSerializer(ModelSerializer):
    description = serializers.CharField(source="summary", required=False, allow_blank=True, max_length=300)
    owner = serializers.CharField(source="owner.username", read_only=True, allow_null=True)
    versions = serializers.SlugRelatedField[RulebaseVersion](slug_field="number", many=True, read_only=True)
    version = version_field()

    class Meta:
        model = Rulebase
        fields = ["name", "description", "is_builtin", "owner", "versions", "version", "archived_at"]
        read_only_fields = ["name", "is_builtin", "archived_at"]


class DraftSerializer(RulebaseSerializer):
    draft = DefinitionSerializer(required=False, allow_null=True, help_text="Null unless the caller may edit it.")
    questions = serializers.ListField(
        child=serializers.CharField(), read_only=True, help_text="What must be settled before it can be published."
    )

    class Meta(RulebaseSerializer.Meta):
        fields = [*RulebaseSerializer.Meta.fields, "draft", "questions"]

    def to_representation(self, rulebase: Rulebase) -> dict[str, object]:
        data = RulebaseSerializer(rulebase).data
        if not may_edit(self.context["request"].user, rulebase):
            return {**data, "draft": None, "questions": []}
        return {**data, "draft": rulebase.draft, "questions": open_questions(draft_definition(rulebase))}


class _NamedSerializer(Serializer):
    name = serializers.SlugField(max_length=60)
    description = serializers.CharField(required=False, allow_blank=True, max_length=300)


class CopySerializer(_NamedSerializer):
    copy_of = serializers.CharField(required=False, max_length=60, help_text="Left out, `monotone`.")
    copy_of_version = serializers.IntegerField(required=False, help_text="Left out, its newest.")


class FisSerializer(_NamedSerializer):
    file = serializers.FileField()
    matlab_mode = serializers.BooleanField(required=False)


class DraftEditSerializer(Serializer):
    version = serializers.IntegerField(help_text="The version of the rulebase that you read.")


class GenerateSerializer(DraftEditSerializer):
    weights = serializers.ListField(child=serializers.FloatField(), max_length=MAX_INPUTS)
    attitude = serializers.FloatField(default=1)


class RepairSerializer(DraftEditSerializer):
    repairs = serializers.ListField(child=serializers.ChoiceField(list(REPAIRS)), max_length=len(REPAIRS))
    preview = serializers.BooleanField(default=False, help_text="Say what would change, and change nothing.")


class PublishSerializer(DraftEditSerializer):
    note = serializers.CharField(required=False, allow_blank=True, max_length=300)


class VersionSerializer(serializers.Serializer[Any]):
    rulebase = serializers.CharField(source="rulebase.name")
    number = serializers.IntegerField(source="published.number", allow_null=True)
    note = serializers.CharField(source="published.note", allow_null=True)
    published_at = serializers.DateTimeField(source="published.published_at", allow_null=True)
    definition = DefinitionSerializer()


class DifferenceSerializer(serializers.Serializer[Any]):
    what = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()
