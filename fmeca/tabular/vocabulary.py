"""What a heading may mean, going by a vocabulary that is kept as data."""

import re
import tomllib
import unicodedata
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from functools import lru_cache
from importlib.resources.abc import Traversable

#: How well a heading fits a meaning. From STRONG up, the heading says nothing else.
EXACT, STRONG, PARTIAL, LETTER = 100, 80, 60, 40
_LONGEST = 160

_Words = tuple[str, ...]


def simplify(heading: str) -> str:
    """Without case, accents or punctuation."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", heading.casefold()) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+|%", letters))


class Vocabulary:
    def __init__(self, source: Traversable, extra: Mapping[str, Sequence[str]] | None = None) -> None:
        data = tomllib.loads(source.read_text("utf-8"))
        self.lists = {name: {simplify(word) for word in words} for name, words in data["lists"].items()}
        self._fillers = self.lists["fillers"]
        self._letters: dict[str, list[str]] = data.get("letters", {})
        self._phrases: dict[_Words, list[str]] = {}
        for meaning, phrases in [*(extra or {}).items(), *data["headings"].items()]:
            for words in filter(None, map(self._words, phrases)):
                self._phrases.setdefault(words, []).append(meaning)
        self._joined = {"".join(words): meanings for words, meanings in self._phrases.items()}
        self._abbreviated = [(word, self._joined[word]) for word in data["lists"]["abbreviated"]]
        self.meanings = lru_cache(4096)(self._meanings)

    def _words(self, heading: str) -> _Words:
        text = re.sub(r"\((e?s|x|n|en)\)|-\s*\n\s*(?=[a-zà-ÿ])", "", heading)
        words = [word for word in simplify(text).split() if not word.isdigit() and word != "%"]
        if len(words) > 1 and all(len(word) == 1 for word in words):
            return ("".join(words),)  # R.P.N., or letters stacked down a cell
        kept = [word for word in words if word not in self._fillers] or words
        return tuple(word[:-1] if len(word) > 3 and word[-1] in "sx" else word for word in kept)

    def _meanings(self, heading: str) -> dict[str, float]:
        """Each meaning that it may have, and how well it fits."""
        words = self._words(heading[:_LONGEST])
        joined = "".join(words)
        if joined in self._letters and "°" not in heading:  # N is non-detection, and N° a number
            return {meaning: LETTER - n for n, meaning in enumerate(self._letters[joined])}
        if exact := self._joined.get(joined) or self._joined.get(simplify(heading).replace(" ", "")):
            return {meaning: EXACT - n for n, meaning in enumerate(dict.fromkeys(exact))}
        # What is in brackets, or on a later line, explains the heading.
        head = re.split(r"[(\[\n]", heading, maxsplit=1)[0]
        found: dict[str, float] = {}
        if head.strip() and head != heading and len(self._words(head)) >= len(words) - 12:
            found = {m: min(fit, STRONG) for m, fit in self._meanings(head).items() if fit >= STRONG or fit <= LETTER}
        covered = 0
        for start in range(min(len(words), 8)):
            end = next((end for end in range(start + 4, start, -1) if words[start:end] in self._phrases), 0)
            if end and min(end, len(words)) > covered:
                covered = min(end, len(words))
                # In all five languages the word that matters mostly comes first.
                for meaning in self._phrases[words[start:end]]:
                    found.setdefault(meaning, PARTIAL - 2 * start + covered - start - 1)
        if found or len(joined) < 3:
            return found
        for word, meanings in self._abbreviated:
            if word.startswith(joined) or (len(words[0]) >= 3 and word.startswith(words[0])):
                found |= dict.fromkeys(meanings, STRONG if word.startswith(joined) else PARTIAL)
        if not found and 6 <= len(joined) <= 30:
            for close in get_close_matches(joined, self._joined, 1, 0.86):
                found = dict.fromkeys(self._joined[close], STRONG)
        return found

    def names_outright(self, text: str) -> bool:
        """A quick test, for telling a repeated header from the many rows of data."""
        return len(text) < 40 and (
            "".join(words := self._words(text)) in self._joined or "".join(words) in self._letters
        )

    def contains(self, name: str, text: str) -> bool:
        """Whether the text holds one of the words or phrases of that list."""
        padded = f" {simplify(text[:_LONGEST])} "
        return any(f" {word} " in padded for word in self.lists[name])

    def starts_with(self, name: str, text: str) -> bool:
        simple = f"{simplify(text[:_LONGEST])} "
        return any(simple.startswith(f"{word} ") for word in self.lists[name])

    def is_one_of(self, name: str, text: str) -> bool:
        return len(text) < 30 and simplify(text) in self.lists[name]
