"""From the rows under a header to failure modes."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.formats import number_format
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.domain.imports.recognition.columns import AFTER, INVERTED, PLACES, TEXTS, Column, rating_in
from fmeca.methods.maths.criticality import MIL_FIGURES, probability_number
from fmeca.methods.maths.scales import Scale, round_half_up
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.methods.parsing import parse_rating
from fmeca.methods.presets import FIXED_SCALES
from fmeca.tabular.cells import CellError, Row, Sheet, Value, number_of, text_of
from fmeca.tabular.dates import find_date
from fmeca.tabular.headers import MergeIndex
from fmeca.tabular.reading import Note, Reading
from fmeca.tabular.vocabulary import STRONG, Vocabulary

#: From the widest to the narrowest. An empty cell means "as above" only to the left of the first that is filled.
_LEVELS = (*PLACES, "function", "functional_failure", "failure_mode")
_OWN = ("failure_mode", "cause", "effect")
_DITTO = ('"', "''", "〃", "”", "„", "↑")
_LENGTHS = {"ref": limits.REF - 6, "subset": limits.NAME, "element": limits.NAME}
_HIGHEST = dict(zip(MIL_FIGURES, (1, 1, 10**6, 10**9), strict=True))


@dataclass
class FileRow:
    sheet: str
    number: int
    ref: str
    subset: str
    element: str
    #: The row names its element itself, and does not just take it from the row above.
    names_element: bool
    texts: dict[str, str]
    ratings: dict[str, Decimal] = field(default_factory=dict)
    figures: dict[str, float] = field(default_factory=dict)
    #: For the recommended action.
    after: dict[str, Decimal] = field(default_factory=dict)
    owner: str = ""
    due: date | None = None
    action_taken: str = ""


@dataclass
class Context:
    """What the rows of a file are read with."""

    reading: Reading
    vocabulary: Vocabulary
    #: By criterion key.
    scales: Mapping[str, Scale]
    names: Mapping[str, str]
    keep_unrated: bool
    #: Messages name the sheet only if the file has several.
    names_sheets: bool


def title_of(row: Row, vocabulary: Vocabulary) -> dict[str, str]:
    """What a title row names, as in "Subsystem: Gearbox", by "system", "subset" or "element"."""
    found, cells = {}, [text_of(value) for __, value in sorted(row.items())]
    for text, following in zip(cells, [*cells[1:], ""], strict=True):
        label, colon, name = (part.strip() for part in text.partition(":"))
        name = name or (following if ":" not in following else "")
        fits = vocabulary.meanings(label) if colon and name.strip("_. ") else {}
        if fits.get("subset", 0) >= STRONG:
            found["subset" if re.match(r"(?i)sub|sous|teil|bau", label) else "system"] = name
        elif fits.get("element", 0) >= STRONG:
            found["element"] = name
    return found


def _is_date(value: Value | None) -> bool:
    """Spreadsheets turn a typed 4-5 or 4/10 into a date, which a CSV file then holds as "04-May"."""
    if isinstance(value, str) and len(value) > 4:
        return any(
            find_date(text, "dmy")[0]
            for text in (value, f"{value}-2000" if re.fullmatch(r"\d\d?-\D{3,5}", value) else "")
        )
    return isinstance(value, datetime | timedelta)


class RowReader:
    def __init__(self, context: Context, sheet: Sheet, columns: list[Column], order: str) -> None:
        self.context, self.sheet, self.order, self.merges = context, sheet, order, MergeIndex(sheet)
        self.columns: dict[str, list[Column]] = {}
        for column in columns:
            self.columns.setdefault(column.meaning, []).append(column)
        self.rated = {
            m.removesuffix(INVERTED): own[0]
            for m, own in self.columns.items()
            if m.removesuffix(INVERTED) in context.scales
        }
        self._levels = [column for level in _LEVELS for column in self.columns.get(level, ())]
        self._read = {c.index for c in columns if c.meaning not in ("ignore", "rpn")}
        self.rows: list[FileRow] = []
        self.titles: dict[str, str] = {}
        self._above: dict[int, str] = {}
        self._last = 0
        self.in_legend = False

    def _note(self, notes: list[Note], number: int, text: str) -> None:
        notes.append(Note(text, self.sheet.name if self.context.names_sheets else "", number))

    def _warn(self, number: int, text: str) -> None:
        self._note(self.context.reading.warnings, number, text)

    def _refuse(self, number: int, text: str) -> None:
        self._note(self.context.reading.errors, number, text)

    def _text(self, row: Mapping[int, Value], meaning: str) -> str:
        columns = self.columns.get(meaning, ())
        return (" / " if meaning in PLACES else "\n").join(
            dict.fromkeys(filter(None, (text_of(row.get(c.index)) for c in columns)))
        )

    def _why_skip(self, number: int, own: Row, row: Row) -> str:
        """Empty for a row of data."""
        vocabulary = self.context.vocabulary
        texts = [
            text_of(value) for index, value in sorted(own.items()) if isinstance(value, str) and index in self._read
        ]
        first = next(filter(None, texts), "")
        if all(self._text(own, meaning) for meaning in ("ref", "element", "failure_mode")) and not self._is_guide(own):
            return ""
        given = [
            rating_in(own.get(column.index)) or (column.index in own and key not in STANDARD_CRITERIA)
            for key, column in self.rated.items()
        ]
        described = any(re.search(r"\w", self._text(own, meaning)) for meaning in _OWN)
        if self.in_legend or (not any(given) and len(texts) == 1 and vocabulary.is_one_of("legends", first)):
            self.in_legend = True
            return _("Part of a key.")
        if self._is_guide(own):
            return _("A guide to the columns.")
        if vocabulary.is_one_of("totals", first) or (
            vocabulary.starts_with("totals", first) and not all(given) and len(texts) == 1
        ):
            return _("A total.")
        if any(given):
            return ""
        if vocabulary.starts_with("signatures", first):
            return _("A signature or a page number.")
        wide = any(self.merges.at(number, index).right > index + 1 for index in own)
        if (titles := title_of(own, vocabulary)) and not (described and self._text(own, "element")):
            self._start_section(titles)
            return _("A title.")
        if described and not (wide and len(texts) == 1):
            return ""
        if len(texts) == 1 and re.search(r"[^\W\d]", first) and (wide or min(own) <= self._levels[0].index):
            self._section(first, min(own), wide)
            return _("A section heading.")
        if texts and self.rows and self._continues(number, own, row):
            return _("It continues the row above.")
        return _("It describes no failure mode.")

    def _is_guide(self, own: Row) -> bool:
        """Under the header, a row that numbers the columns, or asks what goes in each."""
        if self.rows or len(own) < 4:
            return False
        numbers = [number_of(text_of(value).strip("()")) for __, value in sorted(own.items())]
        questions = sum(text_of(value).endswith("?") for value in own.values())
        worded = [
            len(text_of(own.get(c.index))) > 12 and rating_in(own.get(c.index)) is None for c in self.rated.values()
        ]
        counted = None not in numbers and numbers == sorted(set(filter(None, numbers)))
        return counted or questions > len(own) / 2 or (len(worded) > 1 and all(worded))

    def _start_section(self, titles: dict[str, str]) -> None:
        if any(self.titles.get(key) != name for key, name in titles.items()):
            self._above = {}
        self.titles |= titles

    def _section(self, text: str, index: int, wide: bool) -> None:
        if "subset" not in self.columns:
            self._start_section({"subset": text[: limits.NAME]})
        elif not wide or index == self._levels[0].index:
            self._above = {index: text}

    def _continues(self, number: int, own: Row, row: Row) -> bool:
        """A further line of the same failure mode, such as its second action."""
        more = {name: text for name in ("detection_method", "recommended_action") if (text := self._text(own, name))}
        if not more or not (number == self._last + 1 or len(row) > len(own)):
            return False
        more["notes"] = self._notes(own, ("other", "owner", "due", "action_taken"))
        for name, text in more.items():
            self.rows[-1].texts[name] = f"{self.rows[-1].texts.get(name, '')}\n{text}".strip()
        self._last = number
        return True

    def _notes(self, row: Row, meanings: tuple[str, ...]) -> str:
        kept = ((c, text_of(row.get(c.index))) for meaning in meanings for c in self.columns.get(meaning, ()))
        return "\n".join(
            filter(None, [self._text(row, "notes"), *(f"{c.heading}: {text}" for c, text in kept if text)])
        )

    def _carried(self, row: Row) -> dict[int, Value]:
        """The row with what stands above it, where its own cells mean "as above"."""
        filled, is_new = dict(row), False
        self_contained = all(self._text(row, meaning) for meaning in ("ref", "element", "failure_mode"))
        for column in [*self._levels, *self.columns.get("effect", ()), *self.columns.get("cause", ())]:
            text, above = text_of(row.get(column.index)), self._above.get(column.index, "")
            ditto = not self_contained and (text in _DITTO or self.context.vocabulary.is_one_of("as_above", text))
            if above and (ditto or not (text or is_new)):
                text = filled[column.index] = above
            elif text and column in self._levels:
                is_new = is_new or text != above or column.meaning != "subset"
            self._above[column.index] = text
        return filled

    def _rating(self, number: int, value: Value | None, key: str, column: Column) -> Decimal | None:
        scale, name, text = self.context.scales[key], self.context.names[key], text_of(value)
        words = {"name": name, "value": str(value)[:40] if isinstance(value, CellError) else text[:40]}
        if _is_date(value):
            self._warn(number, _("%(name)s is a date (%(value)s), so the row is kept unrated.") % words)
        elif isinstance(value, CellError) or (text and self.context.vocabulary.is_one_of("nothing", text)):
            self._warn(number, _("%(name)s is “%(value)s”, so the row is kept unrated.") % words)
        elif text:
            found = None if scale.labels else rating_in(value)
            # A formula, such as the mean of several opinions, gives more decimals than anyone would type.
            if (
                found is not None
                and scale.low <= found <= scale.high
                and round(found, 1) != round(found, 9)
                and not scale.whole
            ):
                self._warn(number, _("%(name)s was rounded from %(value)s to one decimal.") % words)
                found = float(round_half_up(found, 1))
            try:
                rating = parse_rating(text if found is None else f"{found:.12g}", name, scale)
                return (
                    Decimal(str(scale.low + scale.high)) - rating
                    if rating and column.meaning.endswith(INVERTED)
                    else rating
                )
            except ValidationError as error:
                if self.context.keep_unrated or column.meaning.endswith(AFTER):
                    self._warn(number, f"{error.messages[0]} {_('It was left out.')}")
                else:
                    self._refuse(number, error.messages[0])
        return None

    def _ratings(self, found: FileRow, row: Row) -> None:
        number, names = found.number, self.context.names
        values = {key: row.get(column.index) for key, column in self.rated.items()}
        # A form's unused lines often hold zeros.
        if len(values) > 1 and all(rating_in(value) == 0 for value in values.values()):
            values = dict.fromkeys(values)
        for key, value in values.items():
            if (rating := self._rating(number, value, key, self.rated[key])) is not None:
                found.ratings[key] = rating
        if empty := [names[key] for key in STANDARD_CRITERIA if key in values and values[key] is None]:
            self._warn(number, _("%(name)s is empty.") % {"name": ", ".join(empty)})
        for key in STANDARD_CRITERIA:
            for column in self.columns.get(key + AFTER, ())[:1]:
                value = row.get(column.index)
                if rating_in(value) != 0 and (rating := self._rating(number, value, key, column)):
                    found.after[key] = rating
        typed = number_of(row.get(self.columns["rpn"][0].index)) if "rpn" in self.columns else None
        if typed is not None and found.ratings.keys() >= set(STANDARD_CRITERIA):
            product = found.ratings["severity"] * found.ratings["occurrence"] * found.ratings["detection"]
            for key, factor in found.ratings.items():
                product *= factor if key not in STANDARD_CRITERIA and key not in FIXED_SCALES else 1
            if abs(float(product) - typed) > 0.5 and not any(c.meaning.endswith(INVERTED) for c in self.rated.values()):
                words = {"typed": f"{typed:g}", "product": f"{float(product):g}"}
                self._warn(
                    number, _("The typed RPN %(typed)s differs from the product, %(product)s, which is used.") % words
                )

    def _figures(self, found: FileRow, row: Row) -> None:
        for name in (*MIL_FIGURES, "failure_probability"):
            for column in self.columns.get(name, ())[:1]:
                value, highest = row.get(column.index), _HIGHEST.get(name, 1)
                figure = number_of(value)
                if figure is not None and 0 <= figure <= highest and name in MIL_FIGURES:
                    found.figures[name] = float(figure)
                elif figure is not None and 0 <= figure <= highest:
                    found.ratings.setdefault("probability_number", Decimal(probability_number(figure)))
                elif text_of(value):
                    words = {"name": column.heading, "low": 0, "high": highest, "value": text_of(value)[:40]}
                    report = self._warn if self.context.keep_unrated else self._refuse
                    report(
                        found.number, _("%(name)s must be a number from %(low)s to %(high)s, not “%(value)s”.") % words
                    )

    def _action(self, found: FileRow, row: Row) -> None:
        found.owner, found.action_taken = self._text(row, "owner"), self._text(row, "action_taken")
        due = row.get(self.columns["due"][0].index) if "due" in self.columns else None
        found.due = find_date(due, self.order)[0]
        if due is None:
            found.due, found.owner = find_date(found.owner, self.order)
            found.owner = " ".join(found.owner.split()).strip(" ,;/-&")
        elif found.due is None and text_of(due):
            self._warn(
                found.number,
                _("The date “%(value)s” is not clear, so it is kept in the notes.") % {"value": text_of(due)[:40]},
            )
        unplaced = (
            ()
            if found.texts.get("recommended_action") or found.action_taken
            else ("owner", *(k + AFTER for k in STANDARD_CRITERIA))
        )
        if notes := self._notes(row, ("other", *unplaced, *(("due",) if unplaced or not found.due else ()))):
            found.texts["notes"] = notes

    def _check_shape(self, number: int, header_width: int) -> None:
        """In a text file, a missing or surplus separator shifts the ratings into each other's columns."""
        own, width = self.sheet.rows[number], self.sheet.widths.get(number)
        last = max((column.index for column in self.rated.values()), default=0)
        if width and max(own) >= header_width and width > header_width:
            self._refuse(number, _("It has more cells than the header. Put quotation marks round text with commas."))
        elif width and width <= last and any(column.index in own for column in self.rated.values()):
            self._refuse(number, _("It has fewer cells than the header, so its ratings may be in the wrong columns."))

    def read(self, number: int, row: Row, header_width: int) -> None:
        own = self.sheet.rows[number]
        if reason := self._why_skip(number, own, row):
            if any(index in self._read for index in own):
                self._note(self.context.reading.skipped, number, reason)
            return
        self._check_shape(number, header_width)
        names_element, row = bool(self._text(row, "element")), self._carried(row)
        texts = {name: self._text(row, name) for name in TEXTS if name in self.columns}
        if not texts.get("failure_mode"):
            texts["failure_mode"] = texts.get("cause") or texts.get("effect") or _("Not named")
            self._warn(
                number,
                _("The failure mode is empty, so it is called “%(name)s”.") % {"name": texts["failure_mode"][:60]},
            )
        places = {level: self._text(row, level) or self.titles.get(level, "") for level in PLACES}
        if "element" in self.columns:  # then a title such as "Machine: lathe" is one level up
            places["subset"] = places["subset"] or self.titles.get("element", "")
        found = FileRow(
            self.sheet.name, number, self._text(row, "ref"), places["subset"], places["element"], names_element, texts
        )
        self._ratings(found, row)
        self._figures(found, row)
        self._action(found, row)
        self._fit(found)
        self.rows.append(found)
        self._last = number

    def _fit(self, found: FileRow) -> None:
        """A name that is too long is cut, and kept whole in the notes. A text that is too long is refused."""
        for name, most in _LENGTHS.items():
            whole = getattr(found, name)
            short = " ".join(whole.split())
            if len(short) > most + (6 if name == "ref" else 0):
                found.texts["notes"] = f"{found.texts.get('notes', '')}\n{whole}".strip()
                short = short[: most - 1] + "…"
                self._warn(
                    found.number, _("“%(name)s” was cut short, and is kept whole in the notes.") % {"name": short[:60]}
                )
            setattr(found, name, short)
        if any(len(text) > limits.TEXT for text in (*found.texts.values(), found.action_taken, found.owner)):
            self._refuse(
                found.number,
                _("A text is longer than %(most)s characters.")
                % {"most": number_format(limits.TEXT, force_grouping=True)},
            )
