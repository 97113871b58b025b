"""Guesses what one value of a column of types, reasons or statuses says of its rows."""

import re
from dataclasses import dataclass

from fmeca.tabular.questions import Confidence
from reliability.domain.imports import work_words
from reliability.domain.imports.log_file import Mark
from reliability.domain.imports.work_context import TypeContext
from reliability.domain.imports.work_words import WORDS

#: SAP's order types: the standard PM01 to PM06, and a site's own, which begin with Y or Z.
_ORDER_CODE = re.compile(r"(?:PM|[YZ][A-Z]{1,2})[ -]?\d\d?")
_ANY_CODE = re.compile(r"[A-Z]{0,4}[ -]?\d{1,3}|[A-Z]{1,4}")
_SAP_STATUSES = re.compile(r"[A-ZÀ-Ü]{3,4}( [A-ZÀ-Ü]{3,4})+")
#: Most sites keep these for repairs: the order type, and the notification type of a malfunction report.
_USUAL_REPAIR_TYPES = ("PM01", "M2")


@dataclass(frozen=True)
class Guess:
    mark: Mark
    confidence: Confidence


_KEPT = Guess(Mark.KEEP, Confidence.SURE)
_SURE_FAILURE = Guess(Mark.FAILURE, Confidence.SURE)
_LIKELY_FAILURE = Guess(Mark.FAILURE, Confidence.LIKELY)
_LIKELY_PLANNED = Guess(Mark.PLANNED, Confidence.LIKELY)
#: The preview counts these rows as failures, until someone says what they are.
_UNKNOWN = Guess(Mark.FAILURE, Confidence.UNKNOWN)


def _not_maintenance(text: str) -> Guess | None:
    if WORDS.contains("cancelled", text):
        return Guess(Mark.IGNORE, Confidence.LIKELY)
    if work_words.is_production_stop(text):
        return Guess(Mark.PLANNED, Confidence.SURE)
    if work_words.is_idle_time(text):
        return Guess(Mark.IGNORE, Confidence.LIKELY)
    return None


def _planned_or_renewal(text: str) -> Guess:
    renews = work_words.renewal_in(text, "")
    return Guess(Mark.RENEWAL if renews else Mark.PLANNED, Confidence.SURE)


def _is_a_word(text: str) -> bool:
    """Such as PM, CM or MECH."""
    return work_words.is_planned_type(text, False) or work_words.says_failure(text) or work_words.names_a_fault(text)


def _is_site_code(text: str, heading: str) -> bool:
    """What it means differs from site to site."""
    if _ORDER_CODE.fullmatch(text):
        return True
    sorts_work = WORDS.heading_contains("orders", heading) or WORDS.is_one_of("planning_letters", heading)
    return sorts_work and bool(_ANY_CODE.fullmatch(text)) and not _is_a_word(text)


def guess_unflagged(context: TypeContext) -> Guess:
    """For rows of which nothing is known but that they are not marked as breakdowns."""
    return _UNKNOWN if context.most_are_unflagged else _LIKELY_PLANNED


def _guess_code(code: str, context: TypeContext) -> Guess:
    if context.beside_breakdown_flag:
        return _UNKNOWN if code in _USUAL_REPAIR_TYPES else guess_unflagged(context)
    if len(context.names) == 1:
        return _LIKELY_FAILURE  # Someone has exported just that type as their failures.
    return _UNKNOWN


def _guess_other(text: str, context: TypeContext) -> Guess:
    if context.beside_breakdown_flag:
        return guess_unflagged(context)
    if context.logs_every_stop and text and not work_words.names_a_fault(text):
        return _UNKNOWN
    return _LIKELY_FAILURE


def guess_type(text: str, context: TypeContext) -> Guess:
    """A doubtful type is a failure: taking a failure for planned work would make the part look better than it is."""
    if not text and context.may_log_running:
        return _UNKNOWN
    if guess := _not_maintenance(text):
        return guess
    if work_words.denies_a_fault(text):
        return _UNKNOWN
    if _is_site_code(text, context.heading):
        return _guess_code(text, context)
    if work_words.is_planned_type(text, context.among_trades):
        return _planned_or_renewal(text)
    if work_words.says_failure(text):
        return _LIKELY_FAILURE if WORDS.contains("planned", text) else _SURE_FAILURE
    return _guess_other(text, context)


def guess_lone_reason(text: str, context: TypeContext) -> Guess:
    """Where no column gives the type."""
    if not text and context.may_log_running:
        return _UNKNOWN
    is_label = work_words.is_label(text)
    if is_label and (guess := _not_maintenance(text)):
        return guess
    if is_label and work_words.is_planned_reason(text):
        return _planned_or_renewal(text)
    if is_label and work_words.is_planned_reason(text, context.among_trades):
        return _LIKELY_PLANNED
    if work_words.names_a_fault(text) and not context.beside_breakdown_flag:
        return _SURE_FAILURE
    return _guess_other(text, context)


def guess_reason(text: str, has_sure_failures: bool) -> Guess:
    """Beside a type. `has_sure_failures` is whether a row with this reason has a type such as "Corrective"."""
    if not work_words.is_label(text):
        return _KEPT
    if guess := _not_maintenance(text):
        return Guess(guess.mark, Confidence.LIKELY)
    if work_words.is_planned_reason(text) and not has_sure_failures:
        return _LIKELY_PLANNED
    return _KEPT


def guess_text(text: str) -> Guess:
    """For a failure mode or a description, in a log that has neither types nor reasons."""
    if any(WORDS.is_one_of(word_list, text) for word_list in ("production_stops", "breaks")):
        return _LIKELY_PLANNED
    if any(WORDS.is_one_of(word_list, text) for word_list in ("idle", "cancelled")):
        return Guess(Mark.IGNORE, Confidence.LIKELY)
    if work_words.is_label(text) and work_words.names_only_planned_work(text):
        return _LIKELY_PLANNED
    return _KEPT


def guess_no_downtime(text: str) -> Guess:
    """For the rows of a daily log on which nothing stopped."""
    return Guess(Mark.IGNORE, Confidence.LIKELY)


def guess_status(text: str) -> Guess:
    if WORDS.contains("cancelled", text) or WORDS.is_one_of("cancelled_status", text):
        return Guess(Mark.IGNORE, Confidence.SURE)
    if WORDS.contains("perhaps_deleted", text):
        return Guess(Mark.IGNORE, Confidence.LIKELY)
    if _SAP_STATUSES.fullmatch(text) and not WORDS.contains("english_statuses", text):
        return Guess(Mark.KEEP, Confidence.LIKELY)
    return _KEPT
