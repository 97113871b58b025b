"""What importing a worksheet would change in a system. It writes nothing."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from fmeca.domain.imports.recognition.rows import FileRow
from fmeca.domain.imports.recognition.worksheets import Worksheet
from fmeca.domain.worksheet.failure_modes import free_refs
from fmeca.domain.worksheet.structure import general_name, name_key
from fmeca.methods.catalogue import METHODS, Method, default_methods
from fmeca.methods.maths.scales import Scale, round_half_up
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.methods.presets import CRITERIA, shown_rating
from fmeca.models import ActionLink, AgreedRating, ExpertRating, FailureMode, Origin, System
from fmeca.tabular.cells import clean_text
from fmeca.tabular.reading import Note


@dataclass
class Step:
    row: FileRow
    #: None for a row that is new.
    mode: FailureMode | None
    ref: str
    #: The names of its subset and element, if it is new or moves.
    place: tuple[str, str] | None
    #: What to set: texts and figures, and ratings.
    values: dict[str, Any]
    ratings: dict[str, Decimal]
    plans_action: bool

    @property
    def changes_anything(self) -> bool:
        return bool(self.place or self.values or self.ratings or self.plans_action)


@dataclass
class Plan:
    steps: list[Step] = field(default_factory=list)
    #: Reference, what, before and after.
    differences: list[tuple[str, str, Any, Any]] = field(default_factory=list)
    #: The system's methods and the top of its scales, where they change.
    methods: list[str] | None = None
    scale: int | None = None


def action_title(row: FileRow) -> str:
    """Empty unless the file says enough for an action: what to do, and who, when, or to what effect."""
    text = row.texts.get("recommended_action") or row.action_taken
    worth_it = row.owner or row.due or row.after or row.action_taken
    return " ".join(text.split())[:200].strip() if worth_it and text.casefold() not in ("none", "n/a", "-") else ""


def _fit_settings(system: System, sheet: Worksheet, top: int | None, plan: Plan) -> None:
    found = [key for key in sheet.methods if METHODS[key].criteria != STANDARD_CRITERIA]
    standard = Method.RPN in sheet.methods and not any(
        info.criteria == STANDARD_CRITERIA for info in system.methods_in_use
    )
    found += default_methods() if standard else []
    # A new system takes the file's methods. One that is in use only ever gains some.
    kept = [] if found and Method.RPN not in sheet.methods and not system.failure_modes.exists() else system.methods
    if (methods := [key.value for key in Method if key in (*kept, *found)]) != system.methods:
        plan.methods = methods
        old, new = (", ".join(METHODS[key].name for key in keys) for keys in (system.methods, methods))
        plan.differences.append(("", _("Methods"), old, new))
    scales = {criterion.key: criterion.scale for criterion in system.criteria.filter(key__in=STANDARD_CRITERIA)}
    if top is None or set(scales.values()) == {Scale(1, top)}:
        return
    if not (
        AgreedRating.objects.filter(criterion__system=system).exists()
        or ExpertRating.objects.filter(criterion__system=system).exists()
    ):
        plan.scale = top
        plan.differences.append(
            ("", _("Rating scales"), f"{scales['severity'].low}–{scales['severity'].high}", f"1–{top}")
        )
        return
    sheet.warnings.insert(
        0, Note(_("The file's ratings, from 1 to %(top)s, are converted to this system's scales.") % {"top": top})
    )
    for ratings in (ratings for row in sheet.rows for ratings in (row.ratings, row.after)):
        ratings |= {
            key: round_half_up(Scale(1, top).onto(scales[key], ratings[key]), 1)
            for key in STANDARD_CRITERIA
            if key in ratings
        }


def plan_import(system: System, sheet: Worksheet, top: int | None = None) -> Plan:
    """A row is matched by its reference or, without one, by its wording. An empty cell changes nothing."""
    plan, general = Plan(), general_name(system)
    _fit_settings(system, sheet, top, plan)
    names = {key: str(standard.name) for key, standard in CRITERIA.items()} | {
        c.key: c.name for c in system.criteria.all()
    }
    by_ref = {
        mode.ref: mode for mode in system.failure_modes.select_related("element__subset").order_by("position", "pk")
    }
    named = {row.ref for row in sheet.rows}
    by_text: dict[tuple[str, ...], list[FailureMode]] = defaultdict(list)
    for known in reversed(by_ref.values()):
        if known.ref not in named and not known.archived_at:
            by_text[_key(known.element.subset.name, known.element.name, vars(known))].append(known)
    agreed = {
        (mode, key): (value, origin)
        for mode, key, value, origin in AgreedRating.objects.filter(criterion__system=system).values_list(
            "failure_mode", "criterion__key", "value", "origin"
        )
    }
    planned = set(ActionLink.objects.filter(action__system=system).values_list("failure_mode", "action__title"))
    refs = free_refs([*by_ref, *named])

    def warn(row: FileRow, text: str) -> None:
        sheet.warnings.append(Note(text, row.sheet if len(sheet.sheets) > 1 else "", row.number))

    for row in sheet.rows:
        place = row.subset or sheet.system_name or general, row.element or general
        twins = by_text.get(_key(*place, row.texts))
        mode = by_ref.get(row.ref) if row.ref else twins.pop() if twins else None
        title = action_title(row)
        if mode is None:
            plan.steps.append(
                Step(row, None, row.ref or next(refs), place, row.texts | row.figures, row.ratings, bool(title))
            )
            continue
        if mode.archived_at:
            warn(row, _("%(ref)s is archived, so was left alone.") % {"ref": row.ref})
            continue
        here = mode.element.subset.name, mode.element.name
        place = (row.subset or here[0], row.element) if row.names_element else here
        values: dict[str, Any] = {
            name: text for name, text in row.texts.items() if text and text != clean_text(getattr(mode, name))
        }
        values |= {name: figure for name, figure in row.figures.items() if figure != getattr(mode, name)}
        ratings = {key: value for key, value in row.ratings.items() if value != agreed.get((mode.pk, key), (None,))[0]}
        moves = [name_key(clean_text(name)) for name in here] != [name_key(name) for name in place]
        step = Step(
            row,
            mode,
            mode.ref,
            place if moves else None,
            values,
            ratings,
            bool(title) and (mode.pk, title) not in planned,
        )
        plan.steps.append(step)
        if moves:
            plan.differences.append((mode.ref, _("Element"), " › ".join(here), " › ".join(place)))
        if moves or "failure_mode" in values:
            words = {
                "ref": mode.ref,
                "before": f"{here[1]}: {mode.failure_mode}"[:150],
                "after": f"{place[1]}: {row.texts['failure_mode']}"[:150],
            }
            warn(row, _("%(ref)s was “%(before)s”, and is now “%(after)s”.") % words)
        plan.differences += [
            (mode.ref, FailureMode.label(name), getattr(mode, name), new) for name, new in values.items()
        ]
        for key, value in ratings.items():
            before, origin = agreed.get((mode.pk, key), (None, Origin.IMPORTED))
            plan.differences.append((mode.ref, names[key], shown_rating(key, before), shown_rating(key, value)))
            if origin != Origin.IMPORTED:
                change = {
                    "ref": mode.ref,
                    "name": names[key],
                    "before": shown_rating(key, before),
                    "after": shown_rating(key, value),
                }
                warn(row, _("%(name)s of %(ref)s had been set to %(before)s here, and is now %(after)s.") % change)
        if step.plans_action:
            plan.differences.append((mode.ref, _("New action"), None, title))
    return plan


def _key(subset: str, element: str, texts: Mapping[str, Any]) -> tuple[str, ...]:
    return (
        name_key(subset),
        name_key(element),
        *(clean_text(texts.get(name, "")) for name in ("failure_mode", "cause", "effect")),
    )
