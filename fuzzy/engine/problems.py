"""The engine's one exception. It keeps its message apart from its values, so that a page can translate it."""

from collections.abc import Callable


def gettext_noop(message: str) -> str:
    """Marks a message for translation."""
    return message


class Word(str):
    """A value that is a word of ours and not the user's, and so is translated with the message."""


class RulebaseError(ValueError):
    def __init__(self, message: str, **values: object) -> None:
        super().__init__(message)
        self.message = message
        self.values = values
        self.line: int | None = None

    def describe(self, translate: Callable[[str], str]) -> str:
        values = {name: translate(v) if isinstance(v, Word) else v for name, v in self.values.items()}
        text = translate(self.message) % values
        if self.line is None:
            return text
        return translate(gettext_noop("Line %(line)s: %(problem)s")) % {"line": self.line, "problem": text}

    def __str__(self) -> str:
        return self.describe(gettext_noop)
