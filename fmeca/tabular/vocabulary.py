"""What a heading may mean, going by a vocabulary that is kept as data."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from difflib import get_close_matches
from functools import lru_cache
from importlib.resources.abc import Traversable

#: How well a heading fits a meaning. From STRONG up, the heading says nothing else.
EXACT = 100
STRONG = 80
PARTIAL = 60
LETTER = 40

#: Only the start of a longer text is looked at.
_LONGEST = 160
_LONGEST_PHRASE_WORDS = 4
#: A phrase counts only if it starts among a heading's first words.
_WORDS_SEARCHED = 8
_LONGEST_EXPLANATION_WORDS = 12
_SHORTEST_ABBREVIATION = 3
#: For a misspelt heading: how long it may be, and how alike, from 0 to 1.
_MISSPELT_LENGTHS = range(6, 31)
_MISSPELT_LIKENESS = 0.86
#: A plural in brackets, as in "cause(s)", or a hyphen that breaks a word across lines.
_PLURAL_OR_BREAK = re.compile(r"\((e?s|x|n|en)\)|-\s*\n\s*(?=[a-zà-ÿ])")

_Words = tuple[str, ...]
#: Each meaning that a heading may have, and how well it fits.
Fits = dict[str, float]


def simplify(heading: str) -> str:
    """Without case, accents or punctuation."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", heading.casefold()) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+|%", letters))


def _singular(word: str) -> str:
    return word[:-1] if len(word) > 3 and word[-1] in "sx" else word


class Vocabulary:
    """The file has `headings` and `letters`, which give meanings, and named `lists` of words to test texts against."""

    def __init__(self, source: Traversable, extra_headings: Mapping[str, Sequence[str]] | None = None) -> None:
        data = tomllib.loads(source.read_text("utf-8"))
        self.lists = {name: {simplify(word) for word in words} for name, words in data["lists"].items()}
        self._fillers = self.lists["fillers"]
        self._by_letter: dict[str, list[str]] = data.get("letters", {})

        self._by_phrase: dict[_Words, list[str]] = {}
        for meaning, phrases in [*(extra_headings or {}).items(), *data["headings"].items()]:
            for phrase in phrases:
                if words := self._words(phrase):
                    self._by_phrase.setdefault(words, []).append(meaning)
        self._by_joined_phrase = {"".join(words): meanings for words, meanings in self._by_phrase.items()}
        self._often_abbreviated = {word: self._by_joined_phrase[word] for word in data["lists"]["abbreviated"]}
        self.meanings = lru_cache(4096)(self._meanings)

    def _words(self, heading: str) -> _Words:
        """The words that matter, in the singular."""
        text = simplify(_PLURAL_OR_BREAK.sub("", heading))
        words = [word for word in text.split() if not word.isdigit() and word != "%"]
        if len(words) > 1 and all(len(word) == 1 for word in words):
            return ("".join(words),)  # R.P.N., or letters stacked down a cell
        without_fillers = [word for word in words if word not in self._fillers]
        return tuple(_singular(word) for word in without_fillers or words)

    def _meanings(self, heading: str) -> Fits:
        """Where one heading has several meanings, those that come first in the file fit slightly better."""
        words = self._words(heading[:_LONGEST])
        joined = "".join(words)
        if joined in self._by_letter and "°" not in heading:  # N is non-detection, and N° a number
            return {meaning: LETTER - rank for rank, meaning in enumerate(self._by_letter[joined])}

        exact = self._by_joined_phrase.get(joined) or self._by_joined_phrase.get(simplify(heading).replace(" ", ""))
        if exact:
            return {meaning: EXACT - rank for rank, meaning in enumerate(dict.fromkeys(exact))}

        fits = self._fits_without_explanation(heading, words)
        for meaning, fit in self._phrases_within(words):
            fits.setdefault(meaning, fit)
        if fits or len(joined) < _SHORTEST_ABBREVIATION:
            return fits
        return self._fits_as_abbreviation(words) or self._fits_as_misspelling(joined)

    def _fits_without_explanation(self, heading: str, words: _Words) -> Fits:
        """What is in brackets, or on a later line, only explains the heading."""
        head = re.split(r"[(\[\n]", heading, maxsplit=1)[0]
        if head == heading or not head.strip():
            return {}
        if len(words) - len(self._words(head)) > _LONGEST_EXPLANATION_WORDS:
            return {}
        fits = self._meanings(head)
        return {meaning: min(fit, STRONG) for meaning, fit in fits.items() if fit >= STRONG or fit <= LETTER}

    def _phrases_within(self, words: _Words) -> Iterator[tuple[str, float]]:
        """The meaning and fit of each known phrase in the heading, unless it lies within an earlier one.

        fit = PARTIAL − 2 × the words before the phrase + its words after the first.
        In all five languages the word that matters mostly comes first.
        """
        covered_up_to = 0
        for start in range(min(len(words), _WORDS_SEARCHED)):
            phrase = self._longest_phrase_at(words, start)
            end = start + len(phrase)
            if phrase and end > covered_up_to:
                covered_up_to = end
                for meaning in self._by_phrase[phrase]:
                    yield meaning, PARTIAL - 2 * start + len(phrase) - 1

    def _longest_phrase_at(self, words: _Words, start: int) -> _Words:
        for length in range(_LONGEST_PHRASE_WORDS, 0, -1):
            phrase = words[start : start + length]
            if phrase in self._by_phrase:
                return phrase
        return ()

    def _fits_as_abbreviation(self, words: _Words) -> Fits:
        joined = "".join(words)
        first_word = words[0]
        fits: Fits = {}
        for full_word, meanings in self._often_abbreviated.items():
            if full_word.startswith(joined):
                fits |= dict.fromkeys(meanings, STRONG)
            elif len(first_word) >= _SHORTEST_ABBREVIATION and full_word.startswith(first_word):
                fits |= dict.fromkeys(meanings, PARTIAL)
        return fits

    def _fits_as_misspelling(self, joined: str) -> Fits:
        if len(joined) not in _MISSPELT_LENGTHS:
            return {}
        closest = get_close_matches(joined, self._by_joined_phrase, n=1, cutoff=_MISSPELT_LIKENESS)
        return dict.fromkeys(self._by_joined_phrase[closest[0]], STRONG) if closest else {}

    def best_fit(self, heading: str) -> float:
        """0 if it has no meaning."""
        return max(self.meanings(heading).values(), default=0)

    def names_outright(self, text: str) -> bool:
        """A quick test, for telling a repeated header from the many rows of data."""
        if len(text) >= 40:
            return False
        joined = "".join(self._words(text))
        return joined in self._by_joined_phrase or joined in self._by_letter

    def contains(self, list_name: str, text: str) -> bool:
        """Whether the text holds one of the words or phrases of that list."""
        padded = f" {simplify(text[:_LONGEST])} "
        return any(f" {word} " in padded for word in self.lists[list_name])

    def starts_with(self, list_name: str, text: str) -> bool:
        padded = f"{simplify(text[:_LONGEST])} "
        return any(padded.startswith(f"{word} ") for word in self.lists[list_name])

    def is_one_of(self, list_name: str, text: str) -> bool:
        return len(text) < 30 and simplify(text) in self.lists[list_name]
