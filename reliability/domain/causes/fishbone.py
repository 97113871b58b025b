"""A fishbone diagram. Its bones grow with their causes, so that no text overlaps or is cut short.

Lengths are in pixels. The spine lies along y = 0, and y grows downwards.
"""

import textwrap
from dataclasses import dataclass
from typing import NamedTuple

from django.template.loader import render_to_string

from fmeca.tabular.cells import clean_text
from reliability.domain.causes.diagrams import NestedCause, Subject, causes_of, nest_causes
from reliability.models import Family

#: A column has one bone above the spine and one below.
_COLUMN_WIDTH = 310
_SPINE_END = 3 * _COLUMN_WIDTH + 20
#: How far a bone's tip lies to the left of its foot.
_SLANT = 50
_MIN_BONE_LENGTH = 60
#: What a bone has beyond the height of its causes.
_BONE_PADDING = 24
#: The room beyond the longest bones, for their labels.
_MARGIN = 30

#: A cause's text is 13 high, and about 6.8 wide a letter.
_LETTERS_A_LINE = 33
_LINE_HEIGHT = 15
_GAP_BETWEEN_CAUSES = 9

_HEAD_WIDTH = 190
_HEAD_LETTERS_A_LINE = 21
_HEAD_MAX_LINES = 8
_HEAD_LINE_HEIGHT = 18
_HEAD_PADDING = 12
_HEAD_FONT_SIZE = 14


class TextLine(NamedTuple):
    #: Its baseline.
    y: int
    text: str


@dataclass(frozen=True)
class Rib:
    """One cause: its text, over a level line that runs to the bone."""

    lines: list[TextLine]
    #: Where the text ends.
    text_x: int
    y: int
    start_x: int
    end_x: int
    answers_why: bool
    is_root_cause: bool


@dataclass(frozen=True)
class Bone:
    """One family of causes."""

    name: str
    foot_x: int
    tip_x: int
    tip_y: int
    label_y: int
    ribs: list[Rib]


@dataclass(frozen=True)
class Head:
    """The box at the end of the spine, which names the subject."""

    lines: list[TextLine]
    text_x: int
    top: int
    width: int
    height: int


def fishbone_svg(subject: Subject) -> str:
    title = clean_text(str(subject))
    bones = _bones(nest_causes(list(causes_of(subject))))
    top = min(bone.tip_y for bone in bones) - _MARGIN
    bottom = max(bone.tip_y for bone in bones) + _MARGIN
    return render_to_string(
        "reliability/causes/fishbone.svg",
        {
            "title": title,
            "bones": bones,
            "head": _head(title),
            "spine_end": _SPINE_END,
            "top": top,
            "width": _SPINE_END + _HEAD_WIDTH + 6,
            "height": bottom - top,
        },
    )


def _head(title: str) -> Head:
    texts = textwrap.wrap(title, _HEAD_LETTERS_A_LINE, max_lines=_HEAD_MAX_LINES)
    height = _HEAD_LINE_HEIGHT * len(texts) + 2 * _HEAD_PADDING
    top = -height // 2
    first_baseline = top + _HEAD_PADDING + _HEAD_FONT_SIZE
    return Head(
        lines=[TextLine(first_baseline + _HEAD_LINE_HEIGHT * number, text) for number, text in enumerate(texts)],
        text_x=_SPINE_END + _HEAD_WIDTH // 2,
        top=top,
        width=_HEAD_WIDTH,
        height=height,
    )


def _bones(causes: list[NestedCause]) -> list[Bone]:
    """They go above and below the spine in turn. Measurement has a bone only when it has a cause."""
    bones: list[Bone] = []
    for family in Family:
        causes_of_family = [nested for nested in causes if nested.cause.family == family]
        if family == Family.MEASUREMENT and not causes_of_family:
            continue
        column = len(bones) // 2 + 1
        is_above = len(bones) % 2 == 0
        bones.append(_bone(family, causes_of_family, foot_x=_COLUMN_WIDTH * column, is_above=is_above))
    return bones


def _bone(family: Family, causes: list[NestedCause], foot_x: int, is_above: bool) -> Bone:
    texts = [_wrapped_text(nested) for nested in causes]
    heights = [_LINE_HEIGHT * len(lines) + _GAP_BETWEEN_CAUSES for lines in texts]
    length = max(_MIN_BONE_LENGTH, sum(heights) + _BONE_PADDING)

    # The causes read downwards on either side: from the tip of an upper bone, and from the foot of a lower one.
    if is_above:
        tip_y = -length
        label_y = tip_y - 7
        rib_top = tip_y + 6
    else:
        tip_y = length
        label_y = tip_y + 18
        rib_top = 10

    ribs = []
    for nested, lines, height in zip(causes, texts, heights, strict=True):
        ribs.append(_rib(nested, lines, rib_top, foot_x, length))
        rib_top += height
    return Bone(str(family.label), foot_x, tip_x=foot_x - _SLANT, tip_y=tip_y, label_y=label_y, ribs=ribs)


def _wrapped_text(nested: NestedCause) -> list[str]:
    arrow = "← " if nested.depth else ""
    return textwrap.wrap(arrow + clean_text(nested.cause.text), _LETTERS_A_LINE)


def _rib(nested: NestedCause, lines: list[str], top: int, foot_x: int, bone_length: int) -> Rib:
    def bone_x_at(y: int) -> int:
        return foot_x - round(_SLANT * abs(y) / bone_length)

    bottom = top + _LINE_HEIGHT * len(lines) + 4
    return Rib(
        lines=[TextLine(top + _LINE_HEIGHT * number, text) for number, text in enumerate(lines, start=1)],
        # The text stays clear of the bone over its whole height.
        text_x=min(bone_x_at(top), bone_x_at(bottom)) - 8,
        y=bottom,
        start_x=foot_x - _COLUMN_WIDTH + 24,
        end_x=bone_x_at(bottom),
        answers_why=nested.depth > 0,
        is_root_cause=nested.cause.is_root,
    )
