"""The words of a heading, however they are run together, shortened or misspelt."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

#: Chinese and Japanese characters, and Korean syllables, whose words need no spaces between them.
UNSPACED = "\u3040-\u30ff\u3400-\u9fff\uac00-\ud7a3"
SHORTEST_ABBREVIATION = 3

_UNSPACED_LETTER = re.compile(f"[{UNSPACED}]")
_TOKEN = re.compile(rf"[{UNSPACED}]+(?:\s+[{UNSPACED}]+)*|[^\W\d_{UNSPACED}]+")
#: Where a word starts in "startDate" and in "WOStart".
_CAMEL_HUMP = re.compile(r"(?<=[a-zà-ÿ]{2})(?=[A-ZÀ-Þ])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")
#: A plural in brackets, as in "cause(s)" and "CAUSE(S)", a possessive, or a hyphen that breaks a word across lines.
_PLURAL_OR_BREAK = re.compile(r"\((e?s|x|n|en)\)|(?<=[A-Za-z]{3})(\(E?S\)|['’]s\b)|-\s*\n\s*(?=[a-zà-ÿ])")
#: One slip turns a shorter word into another word, as it does "state" into "stage".
_SHORTEST_WITH_ONE_SLIP = 6
_SHORTEST_WITH_TWO_SLIPS = 10
#: Two letters exchanged seldom make another word.
_SHORTEST_WITH_EXCHANGE = 5


def without_accents(text: str) -> str:
    if text.isascii():
        return text
    letters = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return unicodedata.normalize("NFC", letters)  # It puts Korean syllables together again.


def is_unspaced(word: str) -> bool:
    return bool(_UNSPACED_LETTER.match(word))


def tokens(heading: str) -> list[str]:
    """Its words, without case, accents, punctuation or numbers. A stretch of Chinese or Korean comes as one."""
    text = _CAMEL_HUMP.sub(" ", _PLURAL_OR_BREAK.sub("", heading))
    return ["".join(token.split()) for token in _TOKEN.findall(without_accents(text).casefold())]


def singular(word: str) -> str:
    return word[:-1] if len(word) > 3 and word[-1] in "sx" else word


def is_short_for(short: str, word: str) -> bool:
    """Whether it is the word, its start, as "malfunct" is, or the word with vowels left out, as "plnnd" is."""
    if short == word:
        return True
    if len(short) < SHORTEST_ABBREVIATION or is_unspaced(short):
        return False
    if word.startswith(short):
        return True
    remaining = iter(word)
    return _consonants(short) == _consonants(word) and all(letter in remaining for letter in short)


def _consonants(word: str) -> str:
    return word[0] + re.sub("[aeiou]", "", word[1:])


def _is_within(slips: int, typed: str, word: str) -> bool:
    """A slip is a letter added, dropped or changed, or two neighbours exchanged."""
    if typed == word:
        return True
    if slips == 0 or abs(len(typed) - len(word)) > slips:
        return False
    while typed and word and typed[0] == word[0]:
        typed, word = typed[1:], word[1:]
    remainders = [(typed[1:], word), (typed, word[1:]), (typed[1:], word[1:])]
    if typed[:2] == word[:2][::-1]:
        remainders.append((typed[2:], word[2:]))
    return any(_is_within(slips - 1, *remainder) for remainder in remainders)


class Lexicon:
    """The words that a vocabulary knows."""

    def __init__(self, words: Iterable[str]) -> None:
        self._words = set(words)
        unspaced = sorted(filter(is_unspaced, self._words), key=len, reverse=True)
        self._unspaced_word = re.compile(f"({'|'.join(unspaced)})") if unspaced else None
        self._long_words_by_initial: dict[str, list[str]] = defaultdict(list)
        for word in sorted(self._words):
            if len(word) >= _SHORTEST_WITH_ONE_SLIP and not is_unspaced(word):
                self._long_words_by_initial[word[0]].append(word)
        self.corrected = lru_cache(4096)(self._corrected)

    def __contains__(self, word: str) -> bool:
        return word in self._words

    def split(self, heading: str) -> list[str]:
        """Its tokens, with Chinese and Korean cut at the longest words that are known."""
        words: list[str] = []
        for token in tokens(heading):
            if self._unspaced_word and is_unspaced(token):
                words += filter(None, self._unspaced_word.split(token))
            else:
                words.append(token)
        return words

    def _corrected(self, typed: str) -> str:
        """The known word that it misspells, or else itself. Its first letter must be right."""
        candidates = self._long_words_by_initial.get(typed[0], ())
        for slips, shortest in ((1, _SHORTEST_WITH_ONE_SLIP), (2, _SHORTEST_WITH_TWO_SLIPS)):
            for word in candidates:
                if len(word) >= shortest and _is_within(slips, typed, word):
                    return word
        if len(typed) < _SHORTEST_WITH_EXCHANGE or is_unspaced(typed):
            return typed
        exchanged = (typed[:at] + typed[at + 1] + typed[at] + typed[at + 2 :] for at in range(1, len(typed) - 1))
        return next((word for word in exchanged if word in self._words), typed)
