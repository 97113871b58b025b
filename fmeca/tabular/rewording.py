"""Whether two texts say the same thing, for telling a corrected row from another row."""

from difflib import SequenceMatcher

from fmeca.tabular.vocabulary import simplify

#: In a shorter word one letter changes the sense: "fan A" and "fan B", "on" and "no".
_SHORTEST_WORD = 4
#: They give another form of a word: "seized" and "seizure", "leak" and "leakage".
_ENDINGS = ("", "s", "e", "es", "ed", "ing", "age", "ure", "ion")
_COMPARED_LENGTH = 200
#: How alike two texts must be letter by letter, from 0 to 1, for one to be a respelling of the other.
_CLOSE_ENOUGH = 0.8


def _stems(word: str) -> set[str]:
    stems = {word.removesuffix(ending) for ending in _ENDINGS}
    return {stem for stem in stems if len(stem) >= _SHORTEST_WORD}


def _is_one_slip(first: str, second: str) -> bool:
    """A letter added, dropped or changed, or two neighbours exchanged."""
    while first and second and first[0] == second[0]:
        first, second = first[1:], second[1:]
    is_exchange = first[:2] == second[:2][::-1] and first[2:] == second[2:]
    return is_exchange or first[1:] == second or first == second[1:] or first[1:] == second[1:]


def _is_same_word(first: str, second: str) -> bool:
    """Only letters that have a case can be slips: a digit or a Chinese character changes the sense."""
    if first == second:
        return True
    if max(len(first), len(second)) < _SHORTEST_WORD or not all(map(str.islower, first + second)):
        return False
    return _is_one_slip(first, second) or bool(_stems(first) & _stems(second))


def is_respelling(first: str, second: str) -> bool:
    """Whether they differ only by case, accents, punctuation, spaces, the words' endings and typing slips."""
    first_words, second_words = ((simplify(text) or text).split() for text in (first, second))
    if len(first_words) != len(second_words):
        joined = "".join(first_words)
        return joined == "".join(second_words) and joined.isalpha()
    return all(map(_is_same_word, first_words, second_words))


def is_rewording(first: str, second: str) -> bool:
    """Whether most words of the shorter text are in the other, or the two are spelt nearly alike."""
    texts = [simplify(text[:_COMPARED_LENGTH]) or text for text in (first, second)]
    if texts[0] == texts[1]:
        return True
    fewer_words, more_words = sorted((set(text.split()) for text in texts), key=len)
    shared = [word for word in fewer_words if any(_is_same_word(word, other) for other in more_words)]
    if 2 * len(shared) > len(fewer_words):
        return True
    letters = SequenceMatcher(None, texts[0], texts[1])
    return letters.quick_ratio() >= _CLOSE_ENOUGH and letters.ratio() >= _CLOSE_ENOUGH
