"""The sliders that set a rulebase's inputs, on the viewer and beside the surface."""

from collections.abc import Sequence
from dataclasses import dataclass

from fmeca.domain.rulebases.wording import name_of
from fuzzy.engine.definition import Definition, Variable
from fuzzy.engine.terms import whole_ratings


@dataclass(frozen=True)
class Slider:
    name: str
    value: float
    #: The attributes of its `<input>`. They are text, so that no language gives them a decimal comma.
    min: str
    max: str
    step: str
    position: str


def _value_in_range(text: str, variable: Variable) -> float | None:
    try:
        value = float(text)
    except ValueError:
        return None
    return value if variable.low <= value <= variable.high else None


def _slider(variable: Variable, requested: str) -> Slider:
    ratings = whole_ratings(variable)
    value = _value_in_range(requested, variable)
    if value is None:
        value = float(ratings[len(ratings) // 2])
    moves_in_tenths = ratings[1] - ratings[0] == 1 and round(value, 1) == value
    return Slider(
        name=name_of(variable),
        value=value,
        min=f"{min(ratings[0], value):.10g}",
        max=f"{max(ratings[-1], value):.10g}",
        step="0.1" if moves_in_tenths else "any",
        position=f"{value:.10g}",
    )


def sliders_for(definition: Definition, requested: Sequence[str]) -> list[Slider]:
    """One for each input, at the requested value. Where that is absent or out of range, it is at the middle."""
    sliders = []
    for index, variable in enumerate(definition.inputs):
        text = requested[index] if index < len(requested) else ""
        sliders.append(_slider(variable, text))
    return sliders
