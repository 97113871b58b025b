"""What the words of a log say of its work: whether it was planned, and whether it left the part as new."""

import re
from collections.abc import Collection, Iterable
from functools import lru_cache
from importlib.resources import files

from fmeca.tabular.cells import Value, text_of
from fmeca.tabular.vocabulary import Vocabulary, simplify
from reliability.domain.imports.values import VOCABULARY

WORDS = Vocabulary(files(__package__) / "work.toml")
_AFTERNOON = re.compile(r"(?i)\d ?pm\b")
_DENIABLE = ("damage", "repairing", "failures")
_TEXTS_REMEMBERED = 1024
_LONGEST_LABEL_WORDS = 5
_NOT_RENEWING = WORDS.lists["servicing"] | WORDS.lists["production_stops"]
#: What may stand beside "replace", and not name anything that was replaced.
_NEUTRAL = (
    WORDS.lists["planned"],
    WORDS.lists["beside_renewing"],
    VOCABULARY.lists["fillers"],
    VOCABULARY.lists["sides"],
)


def lists_trades(heading: str, work_types: Iterable[Value]) -> bool:
    """Whether a column sorts failures into "Mechanical", "Electrical" and the like, and says nothing of planning."""
    names = {text_of(value) for value in work_types}
    if any(WORDS.contains("planned", name) for name in names):
        return False
    if WORDS.heading_contains("damage", heading) or WORDS.heading_contains("failures", heading):
        return True
    if any(WORDS.contains("unplanned", name) for name in names):
        return False
    return any(WORDS.is_one_of("trades", name) for name in names)


def _is_planned_repair(work_type: str) -> bool:
    """Such as "Scheduled repair", but not "Repair after scheduled inspection"."""
    if not WORDS.contains("scheduling", work_type):
        return False
    rest = _without(WORDS.lists["scheduling"], simplify(work_type))
    return not any(WORDS.contains(word_list, rest) for word_list in ("planned", "servicing", "following"))


def is_label(text: str) -> bool:
    """A sentence may mention a break or an inspection in passing."""
    return len(text.split()) <= _LONGEST_LABEL_WORDS


def says_failure(text: str) -> bool:
    return WORDS.contains("unplanned", text) or WORDS.contains("damage", text)


def denies_a_fault(text: str) -> bool:
    """Such as "Non-repair" or "No fault found"."""
    first, __, rest = simplify(text).partition(" ")
    return WORDS.is_one_of("negations", first) and any(WORDS.starts_with(name, rest) for name in _DENIABLE)


def names_a_fault(text: str) -> bool:
    return any(WORDS.contains(word_list, text) for word_list in ("damage", "symptoms", "trades", "repairing"))


def _speaks_of_trouble(text: str) -> bool:
    return any(WORDS.contains(word_list, text) for word_list in ("damage", "faults", "repairing"))


def is_production_stop(text: str) -> bool:
    """A changeover, a break or the like, but not "Setup error"."""
    if WORDS.is_one_of("breaks", text):
        return True
    return WORDS.contains("production_stops", text) and not _speaks_of_trouble(text)


def is_idle_time(text: str) -> bool:
    """The machine is sound, but has nothing to do."""
    if WORDS.is_one_of("idle_alone", text):
        return True
    return WORDS.contains("idle", text) and not WORDS.contains("damage", text)


def is_outside_maintenance(text: str) -> bool:
    """A changeover, a break, idle time or a delay."""
    return is_label(text) and (is_production_stop(text) or is_idle_time(text) or WORDS.starts_with("waiting", text))


def heads_planned_time(heading: str) -> bool:
    """Such as "Planned downtime" or "Changeover (min)"."""
    is_planned = WORDS.contains("scheduling", heading) and not WORDS.contains("negations", heading)
    return is_planned or WORDS.contains("production_stops", heading)


def is_planned_reason(reason: str, among_trades: bool = True) -> bool:
    """Stricter than for a type: "Lack of inspection" and "Seized after overhaul" say why something failed."""
    if WORDS.contains("faults", reason) or WORDS.contains("following", reason) or _AFTERNOON.search(reason):
        return False
    return is_planned_type(reason, among_trades)


def names_only_planned_work(text: str) -> bool:
    """Such as "Weekly preventive maintenance". "PM" alone may be a time of day, or a shift."""
    words = simplify(text)
    return words != "pm" and WORDS.contains("planned", words) and _names_only(words, "") and not re.search(r"\d", words)


def is_planned_type(work_type: str, among_trades: bool) -> bool:
    """A bare "Replacement" is not: taking a failure for planned work would make the part look better than it is."""
    if says_failure(work_type):
        return False
    if WORDS.contains("repairing", work_type):
        return _is_planned_repair(work_type)
    if WORDS.contains("planned", work_type):
        return True
    if among_trades or WORDS.contains("faults", work_type):
        return False
    return WORDS.contains("servicing", work_type)


def _without(phrases: Collection[str], text: str) -> str:
    """A simplified text without those words and phrases."""
    padded = f" {text} "
    present = [phrase for phrase in phrases if f" {phrase} " in padded]
    for phrase in sorted(present, key=lambda phrase: (-len(phrase), phrase)):
        while f" {phrase} " in padded:
            padded = padded.replace(f" {phrase} ", " ")
    return padded.strip()


def _names_only(text: str, element: str) -> bool:
    """Whether a simplified text names nothing, or only the element."""
    for phrases in _NEUTRAL:
        text = _without(phrases, text)
    own_words = {word.removesuffix("s") for word in simplify(element).split()}
    return all(word.isdigit() or word.removesuffix("s") in own_words for word in text.split())


@lru_cache(_TEXTS_REMEMBERED)
def renewal_in(text: str, element: str) -> bool | None:
    """Whether planned work of this type or description leaves the element as new. None unless that is plain.

    "Replace belt" renews a belt. It does not say so of a conveyor, and nor does "Inspect and replace if worn".
    """
    if WORDS.is_one_of("breaks", text):
        return False
    words = simplify(text)
    beside_servicing = _without(_NOT_RENEWING, words)
    remainder = _without(WORDS.lists["renewing"], beside_servicing)
    services = beside_servicing != words
    renews = remainder != beside_servicing

    if renews and not services and _names_only(remainder, element):
        return True
    if services and not renews and _without(WORDS.lists["may_renew"], remainder) == remainder:
        return False
    return None
