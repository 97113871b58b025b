"""A fishbone diagram. Its bones grow with their causes, so that no text overlaps or is cut short."""

import textwrap
from typing import Any

from django.template.loader import render_to_string

from fmeca.tabular.cells import clean_text
from reliability.domain.causes.changes import Subject, causes_of, in_chains
from reliability.models import Family

#: In pixels. Text is 13 px high, and about 6.8 px a letter.
_COLUMN, _SLANT, _LINE, _GAP, _HEAD, _LETTERS = 310, 50, 15, 9, 190, 33


def _bone(family: Family, lines: list[Any], place: int) -> dict[str, Any]:
    """Heights are from the spine. Even places stand above it, and odd ones below."""
    blocks = [
        (cause, depth, textwrap.wrap("← " * bool(depth) + clean_text(cause.text), _LETTERS)) for cause, depth in lines
    ]
    length = max(60, sum(_LINE * len(text) + _GAP for *__, text in blocks) + 24)
    foot, side = _COLUMN * (place // 2 + 1), 1 if place % 2 else -1
    y, causes = 10 if side > 0 else 6 - length, []
    for cause, depth, text in blocks:
        bottom = y + _LINE * len(text) + 4
        x = foot - round(_SLANT * abs(bottom) / length)
        clear = foot - round(_SLANT * max(abs(y), abs(bottom)) / length)
        rows = [(y + _LINE * n, line) for n, line in enumerate(text, 1)]
        causes.append(
            {
                "cause": cause,
                "depth": depth,
                "x": clear - 8,
                "from": foot - _COLUMN + 24,
                "to": x,
                "y": bottom,
                "rows": rows,
            }
        )
        y += _LINE * len(text) + _GAP
    tip = side * length
    return {
        "name": family.label,
        "foot": foot,
        "x": foot - _SLANT,
        "y": tip,
        "label_y": tip + (18 if side > 0 else -7),
        "causes": causes,
    }


def fishbone(subject: Subject) -> str:
    """As SVG. Measurement has a bone only when it has a cause."""
    lines = in_chains(list(causes_of(subject)))
    by_family = {family: [line for line in lines if line[0].family == family] for family in Family}
    shown = [family for family in Family if by_family[family] or family != Family.MEASUREMENT]
    bones = [_bone(family, by_family[family], place) for place, family in enumerate(shown)]
    head = textwrap.wrap(clean_text(str(subject)), 21, max_lines=8)
    half, spine = 9 * len(head) + 12, 3 * _COLUMN + 20
    top, bottom = min(bone["y"] for bone in bones) - 30, max(bone["y"] for bone in bones) + 30
    return render_to_string(
        "reliability/causes/fishbone.svg",
        {
            "title": clean_text(str(subject)),
            "bones": bones,
            "spine": spine,
            "head": {"x": spine + _HEAD // 2, "y": -half, "height": 2 * half, "width": _HEAD},
            "head_rows": [(26 - half + 18 * n, line) for n, line in enumerate(head)],
            "top": top,
            "width": spine + _HEAD + 6,
            "height": bottom - top,
        },
    )
