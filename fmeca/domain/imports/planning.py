"""What importing a worksheet would change in a system. It writes nothing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.domain.imports.comparison import agrees, warn
from fmeca.domain.imports.pairing import PairedRow, pair_rows
from fmeca.domain.imports.places import Place
from fmeca.domain.imports.recognition.results import FileRow, Worksheet
from fmeca.methods.catalogue import METHODS, Method, default_methods
from fmeca.methods.maths.scales import Scale, round_half_up
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.methods.presets import CRITERIA, shown_rating
from fmeca.models import ActionLink, AgreedRating, ExpertRating, FailureMode, Origin, System
from fmeca.tabular.cells import clean_text
from fmeca.tabular.preview import Difference
from fmeca.tabular.reading import Note

_NO_ACTION = ("none", "n/a", "-")
#: A warning quotes this many characters of a failure mode.
_QUOTED_LENGTH = 150


@dataclass(frozen=True)
class Step:
    """What to do with one row of the file."""

    row: FileRow
    #: The stored failure mode that the row matches. None for a row that is new.
    mode: FailureMode | None
    ref: str
    #: None unless it is new or moves.
    place: Place | None
    #: The texts and figures to set, by field.
    values: Mapping[str, str | float]
    #: The ratings to set, by criterion key.
    ratings: Mapping[str, Decimal]
    plans_action: bool

    @property
    def changes_anything(self) -> bool:
        return bool(self.place or self.values or self.ratings or self.plans_action)


@dataclass(frozen=True)
class Plan:
    steps: Sequence[Step]
    differences: Sequence[Difference]
    #: The system's methods and the top of its scales. None where they stay as they are.
    methods: list[str] | None
    scale_top: int | None

    @property
    def additions(self) -> list[Step]:
        return [step for step in self.steps if not step.mode]

    @property
    def updates(self) -> dict[FailureMode, Step]:
        return {step.mode: step for step in self.steps if step.mode and step.changes_anything}


def plan_import(
    system: System, worksheet: Worksheet, scale_top: int | None = None, matches: Mapping[str, str] | None = None
) -> Plan:
    """An empty cell changes nothing. Questions and warnings are added to the worksheet.

    `scale_top` is the top of the file's scales, if someone has given it. `matches` is as in `FileOptions`.
    """
    differences = []

    methods = _methods_after_import(system, worksheet)
    new_methods = None
    if methods != system.methods:
        new_methods = methods
        differences.append(Difference("", _("Methods"), _method_names(system.methods), _method_names(methods)))

    scales = {criterion.key: criterion.scale for criterion in system.criteria.filter(key__in=STANDARD_CRITERIA)}
    new_scale_top = None
    if scale_top is not None and set(scales.values()) != {Scale(1, scale_top)}:
        if has_ratings(system):
            _convert_ratings(worksheet, scale_top, scales)
        else:
            new_scale_top = scale_top
            old = scales["severity"]
            differences.append(Difference("", _("Rating scales"), f"{old.low}–{old.high}", f"1–{scale_top}"))

    planner = _RowPlanner(system, worksheet)
    for pair in pair_rows(system, worksheet, matches or {}):
        planner.plan_row(pair)
    return Plan(planner.steps, differences + planner.differences, new_methods, new_scale_top)


def has_ratings(system: System) -> bool:
    return (
        AgreedRating.objects.filter(criterion__system=system).exists()
        or ExpertRating.objects.filter(criterion__system=system).exists()
    )


def action_title(row: FileRow) -> str:
    """Empty unless the file says enough for an action: what to do, and who, when, or to what effect."""
    text = row.texts.get("recommended_action") or row.action_taken
    has_details = row.owner or row.due or row.after or row.action_taken
    if not has_details or text.casefold() in _NO_ACTION:
        return ""
    return " ".join(text.split())[: limits.NAME].strip()


def _methods_after_import(system: System, worksheet: Worksheet) -> list[str]:
    """An empty system takes the methods of a file that gives no RPN. Otherwise a system only gains methods."""
    file_methods = worksheet.methods
    gives_rpn = Method.RPN in file_methods
    wanted = [key for key in file_methods if METHODS[key].criteria != STANDARD_CRITERIA]
    if gives_rpn and not any(method.criteria == STANDARD_CRITERIA for method in system.methods_in_use):
        wanted += default_methods()

    replaces_methods = wanted and not gives_rpn and not system.failure_modes.exists()
    if not replaces_methods:
        wanted += system.methods
    return [method.value for method in Method if method in wanted]


def _method_names(keys: Sequence[str]) -> str:
    return ", ".join(METHODS[key].name for key in keys)


def _convert_ratings(worksheet: Worksheet, scale_top: int, system_scales: Mapping[str, Scale]) -> None:
    """Maps the file's ratings onto the system's scales, to one decimal."""
    warning = _("The file's ratings, from 1 to %(top)s, are converted to this system's scales.") % {"top": scale_top}
    worksheet.warnings.insert(0, Note(warning))
    file_scale = Scale(1, scale_top)
    for row in worksheet.rows:
        for ratings in (row.ratings, row.after):
            for key in ratings.keys() & STANDARD_CRITERIA:
                ratings[key] = round_half_up(file_scale.onto(system_scales[key], ratings[key]), 1)


class _StoredRating(NamedTuple):
    value: Decimal | None
    origin: str


_UNRATED = _StoredRating(None, Origin.IMPORTED)


class _RowPlanner:
    """Compares the file's rows, one by one, with the stored failure modes."""

    def __init__(self, system: System, worksheet: Worksheet) -> None:
        self.steps: list[Step] = []
        self.differences: list[Difference] = []
        self._worksheet = worksheet

        self._criterion_names = {key: str(standard.name) for key, standard in CRITERIA.items()}
        self._criterion_names |= {criterion.key: criterion.name for criterion in system.criteria.all()}

        agreed = AgreedRating.objects.filter(criterion__system=system)
        self._ratings = {
            (mode_id, key): _StoredRating(value, origin)
            for mode_id, key, value, origin in agreed.values_list("failure_mode", "criterion__key", "value", "origin")
        }
        links = ActionLink.objects.filter(action__system=system)
        self._planned_actions = set(links.values_list("failure_mode", "action__title"))

    def plan_row(self, pair: PairedRow) -> None:
        if pair.mode is None:
            self.steps.append(self._addition(pair.row, pair.ref, pair.place))
        else:
            step = self._update(pair.row, pair.mode, pair.place)
            self.steps.append(step)
            self._describe_update(step, pair.mode)

    def _addition(self, row: FileRow, ref: str, place: Place) -> Step:
        return Step(
            row=row,
            mode=None,
            ref=ref,
            place=place,
            values={**row.texts, **row.figures},
            ratings=row.ratings,
            plans_action=bool(action_title(row)),
        )

    def _update(self, row: FileRow, mode: FailureMode, place: Place) -> Step:
        texts = {name: text for name, text in row.texts.items() if text and text != clean_text(getattr(mode, name))}
        figures = {name: figure for name, figure in row.figures.items() if figure != getattr(mode, name)}
        ratings = {key: value for key, value in row.ratings.items() if value != self._stored_rating(mode, key).value}
        title = action_title(row)
        return Step(
            row=row,
            mode=mode,
            ref=mode.ref,
            place=None if place.key == Place.of(mode).key else place,
            values={**texts, **figures},
            ratings=ratings,
            plans_action=bool(title) and (mode.pk, title) not in self._planned_actions,
        )

    def _stored_rating(self, mode: FailureMode, key: str) -> _StoredRating:
        return self._ratings.get((mode.pk, key), _UNRATED)

    def _describe_update(self, step: Step, mode: FailureMode) -> None:
        if step.place:
            self.differences.append(Difference(mode.ref, _("Element"), str(Place.of(mode)), str(step.place)))
        if step.place or "failure_mode" in step.values:
            self._warn_of_reused_ref(step, mode)
        elif "cause" in step.values and agrees(step.row, mode, "cause") is False:
            self._warn_of_other_cause(step.row, mode)
        for name, value in step.values.items():
            self.differences.append(Difference(mode.ref, FailureMode.label(name), getattr(mode, name), value))
        for key, rating in step.ratings.items():
            self._describe_rating(step.row, mode, key, rating)
        if step.plans_action:
            self.differences.append(Difference(mode.ref, _("New action"), None, action_title(step.row)))

    def _warn_of_reused_ref(self, step: Step, mode: FailureMode) -> None:
        """The file may be using this reference for another failure."""
        before = f"{mode.element.name}: {mode.failure_mode}"
        after = f"{(step.place or Place.of(mode)).element}: {step.row.texts['failure_mode']}"
        words = {"ref": mode.ref, "before": before[:_QUOTED_LENGTH], "after": after[:_QUOTED_LENGTH]}
        warn(self._worksheet, step.row, _("%(ref)s was “%(before)s”, and is now “%(after)s”.") % words)

    def _warn_of_other_cause(self, row: FileRow, mode: FailureMode) -> None:
        words = {"ref": mode.ref, "before": mode.cause[:_QUOTED_LENGTH], "after": row.texts["cause"][:_QUOTED_LENGTH]}
        warn(self._worksheet, row, _("The cause of “%(ref)s” was “%(before)s”, and is now “%(after)s”.") % words)

    def _describe_rating(self, row: FileRow, mode: FailureMode, key: str, rating: Decimal) -> None:
        stored = self._stored_rating(mode, key)
        name = self._criterion_names[key]
        before = shown_rating(key, stored.value)
        after = shown_rating(key, rating)
        self.differences.append(Difference(mode.ref, name, before, after))
        if stored.origin != Origin.IMPORTED:
            words = {"ref": mode.ref, "name": name, "before": before, "after": after}
            text = _("%(name)s of %(ref)s had been set to %(before)s here, and is now %(after)s.")
            warn(self._worksheet, row, text % words)
