"""Settles the columns that name and describe a row: its element, its id, its type of work and its reason."""

from collections import Counter
from collections.abc import Sequence

from django.utils.translation import gettext as _

from fmeca.tabular.cells import Value, text_of
from fmeca.tabular.column_questions import column_label
from fmeca.tabular.durations import unit_called
from fmeca.tabular.questions import Confidence
from fmeca.tabular.vocabulary import STRONG
from reliability.domain.imports.columns import Column, column_meaning
from reliability.domain.imports.recognition.claims import LISTED, heading_fit, may_mean, preference
from reliability.domain.imports.recognition.doubts import Choice, Doubt
from reliability.domain.imports.values import VOCABULARY, is_blank, is_yes_or_no
from reliability.domain.imports.work_words import WORDS, is_outside_maintenance, names_a_fault, says_failure

_MOST_WORDS_IN_A_TYPE = 3
_LONGEST_PLANNING_CODE = 3
_SHARE_OF_DISTINCT_REASONS = 0.3
_MOST_REASONS_IN_A_LIST = 40
_SHARE_THAT_IS_NO_FAILURE = 0.1


def _follows_from(column: Column, other: Column) -> bool:
    """Whether each value of the other column always has the same value beside it."""
    pairs = {(key, value) for key, value in zip(other.values, column.values, strict=True) if key and value}
    return len(pairs) == len({key for key, __ in pairs})


def _names_work(value: Value) -> bool:
    """Such as "Corrective" or "Preventive maintenance"."""
    text = text_of(value)
    is_short = len(text.split()) <= _MOST_WORDS_IN_A_TYPE
    return is_short and (WORDS.starts_with("planned", text) or VOCABULARY.starts_with("corrective_work", text))


def _is_weak(element: Column) -> bool:
    return not element.chosen and (heading_fit(element, "element") < STRONG or element.topics.has("centre"))


def settle_element(columns: Sequence[Column]) -> list[Doubt]:
    element = column_meaning(columns, "element")
    location = column_meaning(columns, "location")
    if location and (element is None or (_is_weak(element) and location.topics.has("location"))):
        if element:
            element.meaning = "ignore"
        location.meaning = "element"
        if not location.chosen and not location.topics.has("location"):
            location.confidence = Confidence.LIKELY
        return []
    if element is None or element.chosen:
        return []

    def standing(column: Column) -> float:
        return heading_fit(column, "element") + preference(column, "element")

    others = [column for column in columns if column.is_free and may_mean(column, "element")]
    others = [column for column in others if not column.mostly(lambda value: unit_called(text_of(value)))]
    equals = [column for column in others if standing(column) == standing(element)]
    rivals = [column for column in equals if not (_follows_from(column, element) and _follows_from(element, column))]
    if rivals or element.topics.has("element"):
        element.confidence = Confidence.SURE
    if not rivals:
        return []
    text = _("The elements were taken from %(column)s. They could also be in %(other)s.")
    choices = [Choice(column_label(column), column, "element") for column in (element, *rivals)]
    return [Doubt(text % {"column": column_label(element), "other": column_label(rivals[0])}, choices)]


def _leave_out_element_descriptions(columns: Sequence[Column]) -> None:
    """SAP calls the order's text "Description", and so too the names of its equipment and of its location."""
    named = [column for column in columns if column.meaning in ("element", "location")]
    descriptions = [column for column in columns if column.meaning == "description"]
    for column in list(descriptions):
        is_repeated = any(other is not column and other.heading == column.heading for other in descriptions)
        is_a_name = any(other.index == column.index - 1 and _follows_from(column, other) for other in named)
        if is_repeated and is_a_name and not column.chosen:
            column.meaning = "ignore"
            descriptions.remove(column)


def _prefer_fuller_id(columns: Sequence[Column]) -> None:
    """Not every notification has an order, and one order may serve several."""
    taken = column_meaning(columns, "external_id")
    if taken is None or taken.chosen:
        return
    candidates = [taken, *(column for column in columns if column.is_free and may_mean(column, "external_id"))]
    best = max(candidates, key=lambda column: (len(set(column.filled)), column.topics.has("notification")))
    taken.meaning = "ignore"
    best.meaning = "external_id"


def _find_work_by_values(columns: Sequence[Column]) -> None:
    """A column of "Corrective" and "Preventive" is the type of work."""
    taken = column_meaning(columns, "work_type")
    if taken is None or not (taken.chosen or taken.share(_names_work)):
        for column in columns:
            is_open_to_it = column.is_free or (column.meaning == "failure_mode" and column.topics.has("type"))
            if is_open_to_it and not column.chosen and column.mostly(_names_work):
                _replace_work_type(columns, taken, column)
                break


def _says_whether_planned(column: Column) -> bool:
    """Alone, "Planned" may be the status of an order."""
    if not column.mostly(lambda value: is_yes_or_no(text_of(value))):
        return False
    texts = {text_of(value) for row in column.rows if not is_blank(value := row.get(column.index))}
    unplanned = {text for text in texts if VOCABULARY.is_one_of("said_unplanned", text)}
    return bool(unplanned) and all(VOCABULARY.is_one_of("said_planned", text) for text in texts - unplanned)


def _find_planned_by_values(columns: Sequence[Column]) -> None:
    """Beside the type of work, another column may class each row as "Planned" or "Unplanned"."""
    flags = next((column for column in columns if column.is_free and _says_whether_planned(column)), None)
    if flags and not column_meaning(columns, "planned") and not says_failure(flags.heading.text):
        flags.settle("planned")


def _codes_planning(column: Column) -> bool:
    """Such as P and U under "Planned/Unplanned"."""
    codes = {text_of(value) for value in column.filled}
    are_letters = all(code.isalpha() and code.isupper() and len(code) <= _LONGEST_PLANNING_CODE for code in codes)
    heading = column.heading.text
    names_planning = WORDS.heading_contains("scheduling", heading) or WORDS.is_one_of("planning_letters", heading)
    return len(codes) > 1 and are_letters and names_planning


def _find_planning_codes(columns: Sequence[Column]) -> None:
    codes = next((column for column in columns if column.is_free and _codes_planning(column)), None)
    if codes and not column_meaning(columns, "work_type"):
        codes.settle("work_type")


def _lists_reasons(column: Column) -> bool:
    """A "Cause" that says "Preventive", or a "Stop description" that is picked from a list."""
    if column.topics.has("cause") and column.share(_names_work):
        return True
    is_picked = len(set(column.filled)) <= len(column.filled) * _SHARE_OF_DISTINCT_REASONS
    return column.topics.has("stop") and is_picked


def _sorts_stops(column: Column) -> bool:
    """Whatever its heading, it is picked from a list that has both faults and changeovers, idle time or delays."""
    labels = Counter(text_of(value) for value in column.filled)
    if len(labels) > min(_MOST_REASONS_IN_A_LIST, labels.total() / 2) or not any(map(names_a_fault, labels)):
        return False
    no_failures = sum(count for label, count in labels.items() if is_outside_maintenance(label))
    return no_failures >= labels.total() * _SHARE_THAT_IS_NO_FAILURE


def _find_reason_by_values(columns: Sequence[Column]) -> None:
    if column_meaning(columns, "reason"):
        return
    descriptions = [column for column in columns if column.meaning == "description" and not column.chosen]
    unused = [column for column in columns if column.is_free]
    if reasons := next(filter(_lists_reasons, descriptions), None):
        reasons.meaning = "reason"
    elif reasons := next(filter(_sorts_stops, [*descriptions, *unused]), None):
        reasons.settle("reason", Confidence.LIKELY if reasons.is_free else Confidence.SURE)


def _replace_work_type(columns: Sequence[Column], taken: Column | None, better: Column) -> None:
    better.meaning = "work_type"
    better.confidence = Confidence.SURE if may_mean(better, "work_type") else Confidence.LIKELY
    if taken:
        names_modes = may_mean(taken, "failure_mode") and not column_meaning(columns, "failure_mode")
        taken.meaning = "failure_mode" if names_modes else "ignore"


def _keep_further_modes(columns: Sequence[Column]) -> None:
    """Maximo has a failure code and a problem code. The one that is not the failure mode joins the description."""
    for column in columns:
        if column.is_free and heading_fit(column, "failure_mode") >= LISTED and may_mean(column, "failure_mode"):
            column.settle("description")


def settle_names(columns: Sequence[Column]) -> None:
    _leave_out_element_descriptions(columns)
    _prefer_fuller_id(columns)
    _find_work_by_values(columns)
    _find_planned_by_values(columns)
    _find_planning_codes(columns)
    _find_reason_by_values(columns)
    _keep_further_modes(columns)
