"""What a heading speaks of: "Actual labour cost" of something actual, of one part of a cost, and of a cost."""

import re
import tomllib
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from importlib.resources import files

from fmeca.tabular.spelling import UNSPACED, Lexicon, is_unspaced
from fmeca.tabular.vocabulary import simplify

_LONGEST_HEADING = 160
_LONGEST_PHRASE_WORDS = 4
#: Shorter words turn up inside others by chance. Those that Maximo joins on are the exceptions.
_SHORTEST_PART = 3
_SHORT_PARTS = ("id", "no", "nr", "wo")
#: One slip turns a shorter word into one of another language, as it does "active" into "activo".
_SHORTEST_MISSPELT = 7
#: A shorter start of a word, such as "comp", could be that of many.
_SHORTEST_CUT_WORD = 5
_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})|(?<=\D)(?=\d)")
_UNSPACED_SCRIPT = re.compile(f"([{UNSPACED}]+)")
_UNKNOWN = "unknown"

DATA = tomllib.loads((files(__package__) / "topics.toml").read_text("utf-8"))


def _topics_by_phrase() -> dict[str, set[str]]:
    topics = defaultdict(set)
    for topic, phrases in DATA["topics"].items():
        for phrase in phrases.split(","):
            topics[simplify(phrase)].add(topic)
    return dict(topics)


_BY_PHRASE = _topics_by_phrase()
_LEXICON = Lexicon(phrase for phrase in _BY_PHRASE if " " not in phrase)


@dataclass(frozen=True)
class Topics:
    names: frozenset[str]
    #: Whether every word of the heading is known.
    are_complete: bool

    def has(self, *names: str) -> bool:
        """Whether it has any of them."""
        return not self.names.isdisjoint(names)

    def are_only(self, *names: str) -> bool:
        return self.are_complete and bool(self.names) and self.names.issubset(names)


def _known(phrase: str) -> set[str] | None:
    """The s is that of a plural, or the one that joins a German or Dutch compound."""
    if phrase in _BY_PHRASE:
        return _BY_PHRASE[phrase]
    return _BY_PHRASE.get(phrase.removesuffix("s")) if len(phrase) > 2 else None


@lru_cache(4096)
def _compound_topics(word: str) -> frozenset[str] | None:
    """None unless the whole word is made of known ones."""
    if not word:
        return frozenset()
    for length in range(len(word), 1, -1):
        head = word[:length]
        topics = _known(head) if length >= _SHORTEST_PART or head in _SHORT_PARTS else None
        if topics and "filler" not in topics and (rest := _compound_topics(word[length:])) is not None:
            return rest | topics
    return None


def _unspaced_topics(text: str) -> set[str]:
    topics: set[str] = set()
    while text:
        length = next((length for length in range(len(text), 0, -1) if text[:length] in _BY_PHRASE), 1)
        topics |= _BY_PHRASE.get(text[:length], {_UNKNOWN})
        text = text[length:]
    return topics


def _cut_word_topics(word: str) -> set[str]:
    """Those that all the words that begin so have in common, as for "Finis" or "Equipm"."""
    if len(word) < _SHORTEST_CUT_WORD:
        return set()
    whole_words = [topics for phrase, topics in _BY_PHRASE.items() if phrase.startswith(word) and " " not in phrase]
    return set.intersection(*whole_words) if whole_words else set()


def _unlisted_word_topics(word: str) -> set[str]:
    if is_unspaced(word):
        return _unspaced_topics(word)
    if compound := _compound_topics(word):
        return set(compound)
    meant = _LEXICON.corrected(word) if len(word) >= _SHORTEST_MISSPELT else word
    return _BY_PHRASE.get(meant) or _cut_word_topics(word) or {_UNKNOWN}


def _first_phrase(words: list[str]) -> tuple[int, set[str]]:
    """The number of words in the longest known phrase that they begin with, and its topics."""
    for length in range(min(len(words), _LONGEST_PHRASE_WORDS), 0, -1):
        if topics := _known(" ".join(words[:length])):
            return length, topics
    return 1, _unlisted_word_topics(words[0])


def heading_words(heading: str) -> list[str]:
    text = simplify(_CAMEL_CASE.sub(" ", heading[:_LONGEST_HEADING].replace("(s)", "")))
    return [word for word in _UNSPACED_SCRIPT.sub(r" \1 ", text).split() if not word.isdigit()]


@lru_cache(4096)
def topics_of(heading: str) -> Topics:
    words = heading_words(heading)
    names: set[str] = set()
    while words:
        length, topics = _first_phrase(words)
        names |= topics
        words = words[length:]
    return Topics(frozenset(names - {_UNKNOWN, "filler"}), are_complete=_UNKNOWN not in names)
