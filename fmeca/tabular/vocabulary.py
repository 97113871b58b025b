"""What a heading may mean, going by a vocabulary that is kept as data.

A vocabulary's file has these tables. Only `headings` and `lists` are needed.

- `headings`: each meaning's phrases.
- `letters`: the meanings of a heading of one letter.
- `qualifiers`: for a meaning, or for `any`, the words that may stand beside its phrase and leave it as it is.
- `kinds`: for a kind in kinds.toml, the only meanings that a heading may hint at if it starts or ends with such a word.
- `rules`: `whole_heading_only` has the meanings that no part of a heading hints at.
- `lists`: words to test texts against. `fillers` count for nothing, and any start of a word in `abbreviated` is it.
"""

import re
import tomllib
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from importlib.resources import files
from importlib.resources.abc import Traversable
from itertools import chain

from fmeca.tabular.spelling import (
    SHORTEST_ABBREVIATION,
    UNSPACED,
    Lexicon,
    is_short_for,
    is_unspaced,
    singular,
    tokens,
    without_accents,
)

#: How well a heading fits a meaning. From STRONG up, the whole heading is accounted for.
EXACT = 100
STRONG = 80
#: Only a part of the heading fits. That is a hint, which the column's values must bear out.
PARTIAL = 60
LETTER = 40

#: Only the start of a longer text is looked at.
_LONGEST = 160
_LONGEST_PHRASE_WORDS = 6
#: A phrase counts only if it starts among a heading's first words.
_WORDS_SEARCHED = 8
_LONGEST_EXPLANATION_WORDS = 12
_EXPLANATION_START = re.compile(r"[(\[（【\n]")
_LETTER_IN_BRACKETS = re.compile(r"[(\[（【]\s*([A-Z])\d?\s*[)\]）】]")
_LATIN_LETTER = re.compile("[A-Za-zÀ-ɏ]")
#: Letters from Greek onwards, two or more so that a symbol such as λ is not taken for a word.
_OTHER_SCRIPT = re.compile(r"[^\W\d_\x00-\u036f\u1e00-\u1eff]{2,}")
_KIND_WORDS: dict[str, list[str]] = tomllib.loads((files(__package__) / "kinds.toml").read_text("utf-8"))

_Words = tuple[str, ...]
#: Each meaning that a heading may have, and how well it fits.
Fits = dict[str, float]


def simplify(heading: str) -> str:
    """Without case, accents or punctuation."""
    return " ".join(re.findall(r"[^\W_]+|%", without_accents(heading.casefold())))


def _word_set(texts: Iterable[str]) -> set[str]:
    return {singular(token) for text in texts for token in tokens(text)}


def _ranked(meanings: Iterable[str], fit: float) -> Fits:
    """Where one heading has several meanings, those that come first in the file fit slightly better."""
    return {meaning: fit - rank for rank, meaning in enumerate(dict.fromkeys(meanings))}


def _pattern_of(phrases: Collection[str]) -> re.Pattern[str]:
    """It finds any of them as whole words. Chinese and Korean are found within a longer text too."""
    phrases = sorted(phrases, key=len, reverse=True)
    spaced = "|".join(re.escape(phrase) for phrase in phrases if not is_unspaced(phrase)) or "(?!)"
    unspaced = [" ?".join(phrase.replace(" ", "")) for phrase in phrases if is_unspaced(phrase)]
    return re.compile("|".join([f"(?<![^ {UNSPACED}])(?:{spaced})(?![^ {UNSPACED}])", *unspaced]))


class Vocabulary:
    def __init__(self, source: Traversable, extra_headings: Mapping[str, Sequence[str]] | None = None) -> None:
        data = tomllib.loads(source.read_text("utf-8"))
        self.lists = {name: {simplify(word) for word in words} for name, words in data["lists"].items()}
        self._pattern = lru_cache(None)(lambda list_name: _pattern_of(self.lists[list_name]))
        self._phrases_in = lru_cache(None)(lambda list_name: set(map(self._words, self.lists[list_name])))
        self._fillers = self.lists["fillers"]
        self._by_letter: dict[str, list[str]] = data.get("letters", {})
        self._qualifiers = {meaning: _word_set(words) for meaning, words in data.get("qualifiers", {}).items()}
        self._whole_heading_only = set(data.get("rules", {}).get("whole_heading_only", ()))
        self._meanings_by_kind_word = {
            word: set(meanings)
            for kind, meanings in data.get("kinds", {}).items()
            for word in _word_set(_KIND_WORDS[kind])
        }

        self._by_phrase: dict[_Words, list[str]] = {}
        self._by_joined_phrase: dict[str, list[str]] = {}
        for meaning, phrases in [*(extra_headings or {}).items(), *data["headings"].items()]:
            for phrase in phrases:
                if words := self._significant(tokens(phrase)):
                    self._by_phrase.setdefault(words, []).append(meaning)
                    self._by_joined_phrase.setdefault("".join(words), []).append(meaning)
        self._phrases_by_initials: dict[str, list[_Words]] = defaultdict(list)
        for words in self._by_phrase:
            self._phrases_by_initials["".join(word[0] for word in words)].append(words)
        self._often_abbreviated = [singular(simplify(word)) for word in data["lists"]["abbreviated"]]

        other_words = chain(self._fillers, self._meanings_by_kind_word, *self._qualifiers.values())
        self._lexicon = Lexicon(chain(other_words, self._by_joined_phrase, *self._by_phrase))
        self.meanings = lru_cache(4096)(self._meanings)
        self.names_outright = lru_cache(4096)(self._names_outright)

    def _significant(self, words: list[str]) -> _Words:
        """The words that matter, in the singular."""
        if len(words) > 1 and all(len(word) == 1 for word in words):
            return ("".join(words),)  # R.P.N., or letters stacked down a cell
        without_fillers = [word for word in words if word not in self._fillers]
        letters = [word for word in words if len(word) == 1]  # D is a filler in French, but not in "D score".
        return tuple(singular(word) for word in without_fillers or letters or words)

    def _words(self, heading: str) -> _Words:
        return self._significant(self._lexicon.split(heading))

    def _meanings(self, heading: str) -> Fits:
        heading = heading[:_LONGEST]
        words = self._words(heading)
        if not words:
            return {}
        joined = "".join(words)
        if joined in self._by_letter and "°" not in heading:  # N is non-detection, and N° a number
            return _ranked(self._by_letter[joined], LETTER)
        for spelling in (joined, "".join(tokens(heading))):
            if exact := self._by_joined_phrase.get(spelling):
                return _ranked(exact, EXACT)

        if abbreviated := self._meanings_in_full(words, has_dot="." in heading):
            return dict.fromkeys(abbreviated, STRONG)
        words = tuple(self._respelt(word) for word in words)
        if misspelt := self._by_joined_phrase.get("".join(words)):
            return dict.fromkeys(misspelt, STRONG)

        readings = [
            self._fits_of_phrases(heading, words),
            self._fits_without_explanation(heading, words),
            self._fits_of_translation(heading),
            self._fits_of_letter_in_brackets(heading),
        ]
        fits: Fits = {}
        for meaning, fit in chain.from_iterable(reading.items() for reading in readings):
            fits[meaning] = max(fit, fits.get(meaning, 0))
        return fits

    def _meanings_in_full(self, words: _Words, has_dot: bool) -> list[str]:
        """Of the phrases that the words abbreviate. A lone word needs its dot: "Plan" is not "Planned"."""
        phrases: list[_Words]
        if len(words) == 1 and not has_dot:
            phrases = [(word,) for word in self._often_abbreviated_as(words[0])]
        else:
            alike = self._phrases_by_initials.get("".join(word[0] for word in words), [])
            phrases = [phrase for phrase in alike if all(map(is_short_for, words, phrase))]
        return [meaning for phrase in phrases for meaning in self._by_phrase.get(phrase, ())]

    def _often_abbreviated_as(self, short: str) -> list[str]:
        if len(short) < SHORTEST_ABBREVIATION:
            return []
        return [word for word in self._often_abbreviated if word.startswith(short)]

    def _respelt(self, word: str) -> str:
        if word in self._lexicon:
            return word
        return next(iter(self._often_abbreviated_as(word)), None) or self._lexicon.corrected(word)

    def _fits_without_explanation(self, heading: str, words: _Words) -> Fits:
        """What is in brackets, or on a later line, only explains the heading."""
        head = _EXPLANATION_START.split(heading, maxsplit=1)[0]
        if head == heading or len(words) - len(self._words(head)) > _LONGEST_EXPLANATION_WORDS:
            return {}
        fits = self.meanings(head)
        return {meaning: min(fit, STRONG) for meaning, fit in fits.items() if fit >= STRONG or fit <= LETTER}

    def _fits_of_translation(self, heading: str) -> Fits:
        """Words in a script that is not known stand beside their translation, as in "Тяжесть / Severity"."""
        foreign = _OTHER_SCRIPT.findall(heading)
        if not foreign or not _LATIN_LETTER.search(heading) or self.meanings(" ".join(foreign)):
            return {}
        fits = self.meanings(_OTHER_SCRIPT.sub(" ", heading).strip(" /\n"))
        return {meaning: min(fit, STRONG) for meaning, fit in fits.items()}

    def _fits_of_letter_in_brackets(self, heading: str) -> Fits:
        match = _LETTER_IN_BRACKETS.search(heading)
        return _ranked(self._by_letter.get(match[1].lower(), ()), LETTER) if match else {}

    def _fits_of_phrases(self, heading: str, words: _Words) -> Fits:
        """A meaning is STRONG if its phrases and qualifiers make up the heading, as in "Gravité / Severity".

        Otherwise, fit = PARTIAL − 2 × the words before its phrase + the phrase's words after the first
        − the share of the heading that is left over. The word that matters mostly comes first, but last in Chinese.
        """
        spans_by_meaning: dict[str, list[range]] = defaultdict(list)
        for span in self._phrases_within(words):
            for meaning in self._by_phrase[words[span.start : span.stop]]:
                spans_by_meaning[meaning].append(span)

        fits: Fits = {}
        for meaning, spans in spans_by_meaning.items():
            covered = set(chain(*spans))
            left_over = [
                word for place, word in enumerate(words) if place not in covered and not self._qualifies(word, meaning)
            ]
            if not left_over:
                fits[meaning] = STRONG
            elif self._may_hint_at(meaning, heading, left_over):
                first = spans[0]
                words_before = len(words) - spans[-1].stop if all(map(is_unspaced, words)) else first.start
                fits[meaning] = PARTIAL - 2 * words_before + len(first) - 1 - len(left_over) / len(words)
        return fits

    def _qualifies(self, word: str, meaning: str) -> bool:
        if meaning in self._by_letter.get(word, ()) or word in self._qualifiers.get(meaning, ()):
            return True
        return meaning not in self._whole_heading_only and word in self._qualifiers.get("any", ())

    def _may_hint_at(self, meaning: str, heading: str, left_over: Sequence[str]) -> bool:
        if meaning in self._whole_heading_only:
            return False
        head = self._words(_EXPLANATION_START.split(heading, maxsplit=1)[0])
        kind_words = {*head[:1], *head[-1:]} & self._meanings_by_kind_word.keys()
        return all(meaning in self._meanings_by_kind_word[word] for word in kind_words if word in left_over)

    def _phrases_within(self, words: _Words) -> Iterator[range]:
        """The places of each known phrase in the heading, unless it lies within an earlier one."""
        covered_up_to = 0
        for start in range(min(len(words), _WORDS_SEARCHED)):
            ends = range(min(start + _LONGEST_PHRASE_WORDS, len(words)), max(start, covered_up_to), -1)
            if end := next((end for end in ends if words[start:end] in self._by_phrase), None):
                covered_up_to = end
                yield range(start, end)

    def meanings_without(self, heading: str, *list_names: str) -> Fits:
        """Those of what is left when the words of these lists are taken out, as "S" is of "Revised S"."""
        text = " ".join(tokens(heading[:_LONGEST]))
        rest = text
        for list_name in list_names:
            rest = self._pattern(list_name).sub(" ", rest)
        return self.meanings(rest) if rest != text else {}

    def best_fit(self, heading: str) -> float:
        """0 if it has no meaning."""
        return max(self.meanings(heading).values(), default=0)

    def _names_outright(self, text: str) -> bool:
        """A quick test, for telling a repeated header from the many rows of data."""
        if len(text) >= 40:
            return False
        joined = "".join(self._words(text))
        return joined in self._by_joined_phrase or joined in self._by_letter

    def contains(self, list_name: str, text: str) -> bool:
        """Whether the text holds one of the words or phrases of that list."""
        return bool(self._pattern(list_name).search(simplify(text[:_LONGEST])))

    def heading_contains(self, list_name: str, heading: str) -> bool:
        """The same for a heading, whose words may be run together, as in "PlannedCost"."""
        return self.contains(list_name, heading) or self.contains(list_name, " ".join(tokens(heading[:_LONGEST])))

    def heading_is(self, list_name: str, heading: str) -> bool:
        """Whether the whole heading is in that list, apart from its numbering, its fillers and a plural."""
        return self._words(heading[:_LONGEST]) in self._phrases_in(list_name)

    def starts_with(self, list_name: str, text: str) -> bool:
        return bool(self._pattern(list_name).match(simplify(text[:_LONGEST])))

    def is_one_of(self, list_name: str, text: str) -> bool:
        return len(text) < 30 and simplify(text) in self.lists[list_name]
