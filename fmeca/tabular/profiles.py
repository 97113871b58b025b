"""The answers about one export, kept so that the next one of its kind needs none."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fmeca.tabular.options import Choices
from fmeca.tabular.questions import Confidence, Question
from fmeca.tabular.reading import Note, SheetReport, check_mapping
from fmeca.tabular.vocabulary import simplify


def _column_keys(sheets: Sequence[SheetReport]) -> dict[str, str]:
    """Those of the sheets that are read, by their simplified text."""
    return {simplify(column.key): column.key for sheet in sheets if not sheet.left_out for column in sheet.columns}


def _accepted_guesses(questions: Sequence[Question], option: str) -> dict[str, Any]:
    """By subject. Whoever has seen a guess in the preview and let it stand has answered it."""
    guesses = [question.taken_answer for question in questions if question.confidence == Confidence.LIKELY]
    return {guess.subject: guess.value for guess in guesses if guess and guess.subject and guess.option == option}


def _quoted(names: Sequence[str]) -> str:
    return ", ".join(_("“%(name)s”") % {"name": name} for name in names)


@dataclass(frozen=True)
class Profile:
    """It never says which stored row to overwrite, nor which element a file is about: those are asked each time."""

    name: str
    #: Of the importer that it is for.
    kind: str
    #: The key of each column that it has seen → the meaning that was settled, or None if there was no doubt.
    columns: Mapping[str, str | None] = field(default_factory=dict)
    #: If the sheets were chosen: the name of each → whether it is read.
    sheets: Mapping[str, bool] = field(default_factory=dict)
    #: The options that the importer's `Choices` list.
    answers: Mapping[str, Any] = field(default_factory=dict)

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, data: object) -> Self:
        shapes = {"name": str, "kind": str, "columns": dict, "sheets": dict, "answers": dict}
        if not isinstance(data, dict) or not all(isinstance(data.get(name), kind) for name, kind in shapes.items()):
            raise ValidationError(_("This is not an import profile. Download one from a system's import page."))
        return cls(**{name: data[name] for name in shapes})

    def check(self, kind: str, meanings: Mapping[str, str], choices: Choices) -> None:
        if self.kind != kind:
            raise ValidationError(_("The profile “%(name)s” is for another kind of file.") % {"name": self.name})
        check_mapping({key: str(meaning) for key, meaning in self.columns.items() if meaning is not None}, meanings)
        for option, value in self.answers.items():
            if option in choices.by_subject and isinstance(value, dict):
                is_known = all(item in choices.by_subject[option] for item in value.values())
            else:
                is_known = value in choices.single.get(option, ())
            if not is_known:
                words = {"name": self.name, "option": option}
                raise ValidationError(_("The profile “%(name)s” has an unknown answer for “%(option)s”.") % words)

    def under(self, options: Mapping[str, Any]) -> dict[str, Any]:
        """The options to read a file with. What has been said about this very file comes first."""
        combined = dict(self.answers)
        for option, value in options.items():
            remembered = combined.get(option)
            combined[option] = {**remembered, **value} if isinstance(remembered, dict) else value
        combined["remembered_columns"] = {key: meaning for key, meaning in self.columns.items() if meaning}
        combined["remembered_sheets"] = self.sheets
        return combined

    def likeness(self, sheets: Sequence[SheetReport]) -> float:
        """From 0 to 1: of its columns and those of the file's likest sheet, the share that both have."""
        known = {simplify(key) for key in self.columns}
        tables = [{simplify(column.key) for column in sheet.columns} for sheet in sheets if sheet.columns]
        return max((len(known & table) / len(known | table) for table in tables), default=0)

    def layout_notes(self, sheets: Sequence[SheetReport]) -> list[Note]:
        """Names the columns that have come or gone, since an export's layout can change without anyone knowing."""
        known = {simplify(key): key for key in self.columns}
        present = _column_keys(sheets)
        notes = []
        if new := [key for simple, key in present.items() if simple not in known]:
            text = _("The profile “%(name)s” has not seen these columns, so check what they mean: %(columns)s.")
            notes.append(Note(text % {"name": self.name, "columns": _quoted(new)}))
        if gone := [key for simple, key in known.items() if simple not in present]:
            text = _("The profile “%(name)s” knows columns that this file lacks: %(columns)s.")
            notes.append(Note(text % {"name": self.name, "columns": _quoted(gone)}))
        return notes

    def taught(
        self, options: Mapping[str, Any], sheets: Sequence[SheetReport], questions: Sequence[Question], choices: Choices
    ) -> Self:
        """With the answers about one more file, which was read with these options."""
        said = self.under(options)
        answers = {option: said[option] for option in choices.single if said.get(option)}
        if said.get("keep_hidden") is False:
            answers["keep_hidden"] = False  # Unlike the other choices, it is asked again unless it is said.
        for option in choices.by_subject:
            if by_subject := {**_accepted_guesses(questions, option), **said.get(option, {})}:
                answers[option] = by_subject

        chosen_sheets = self.sheets
        if options.get("sheets"):
            chosen_sheets = {sheet.name: not sheet.left_out for sheet in sheets if sheet.usable}
        return replace(self, columns=self._columns_after(sheets, questions), sheets=chosen_sheets, answers=answers)

    def _columns_after(self, sheets: Sequence[SheetReport], questions: Sequence[Question]) -> dict[str, str | None]:
        """A column that raised no doubt is recognised afresh each time, so that its values are still checked."""
        guesses = _accepted_guesses(questions, "columns")
        columns: dict[str, str | None] = {}
        for sheet in sheets:
            if sheet.left_out:
                continue
            for column in sheet.columns:
                guess = guesses.get(f"{sheet.name}!{column.letter}") or guesses.get(column.letter)
                meaning = column.meaning if column.chosen else guess
                columns[column.key] = columns.get(column.key) or meaning

        present = _column_keys(sheets)
        absent = {key: meaning for key, meaning in self.columns.items() if meaning and simplify(key) not in present}
        return columns | absent
