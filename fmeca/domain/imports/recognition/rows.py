"""From the rows under a header to failure modes."""

from django.utils.formats import number_format
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.domain.imports.recognition.context import Context, RowMessages
from fmeca.domain.imports.recognition.layout import LEVELS, Layout
from fmeca.domain.imports.recognition.meanings import AFTER_RATINGS, TEXTS
from fmeca.domain.imports.recognition.ratings import QUOTED_LENGTH, RatingReader
from fmeca.domain.imports.recognition.results import FileRow
from fmeca.domain.imports.recognition.row_kinds import CONTINUED_TEXTS, SKIP_REASONS, RowClassifier, RowKind, titles_in
from fmeca.domain.imports.recognition.specimens import MOST_SPECIMENS, specimens_among
from fmeca.tabular.cells import Row, Sheet, text_of
from fmeca.tabular.dates import find_date
from fmeca.tabular.headers import Block, MergeFiller

_DITTO_MARKS = ('"', "''", "〃", "”", "„", "↑")
#: A reference that must be cut leaves room for a suffix that makes it unique.
_CUT_REF_LENGTH = limits.REF - 6
_QUOTED_NAME_LENGTH = 60


class RowReader:
    """Reads, from the top down, the rows of a sheet that stand under the same headings."""

    def __init__(
        self,
        context: Context,
        sheet: Sheet,
        layout: Layout,
        messages: RowMessages,
        titles: dict[str, str],
        date_order: str,
    ) -> None:
        """`titles` is shared by the sheet's readers. Each updates it when it meets a title or a section heading."""
        self.rows: list[FileRow] = []
        self._vocabulary = context.vocabulary
        self._sheet = sheet
        self._layout = layout
        self._messages = messages
        self._titles = titles
        self._date_order = date_order
        self._classifier = RowClassifier(sheet, layout, context.vocabulary)
        self._rating_reader = RatingReader(context, layout, messages)
        self._inheriting_columns = layout.columns(*LEVELS, "effect", "cause")
        #: By column index, the text that an empty cell or a ditto mark stands for.
        self._text_above: dict[int, str] = {}
        #: The last row that was a failure mode, or continued one.
        self._last_number = 0

    def read_block(self, block: Block, filler: MergeFiller) -> None:
        header_width = max(self._sheet.widths.get(number, 0) for number in range(block.top, block.bottom + 1))
        specimens = specimens_among(block.rows, self._sheet, self._layout)
        in_legend = False
        for number in block.rows:
            row = filler.row(number, block.bottom)
            is_merged_with_above = len(row) > len(self._sheet.rows[number])
            adjoins_mode = bool(self.rows) and (number == self._last_number + 1 or is_merged_with_above)
            kind = self._classifier.kind_of(
                number, before_first_mode=not self.rows, in_legend=in_legend, adjoins_mode=adjoins_mode
            )
            if kind is RowKind.FAILURE_MODE and number in specimens:
                kind = self._kind_of_specimen(number, specimens)
            if kind is RowKind.FAILURE_MODE:
                self._check_width(number, header_width)
                self._read_failure_mode(number, row)
            else:
                self._skip(number, kind)
            if kind is RowKind.LEGEND:
                in_legend = True  # A key runs on to the next header.

    def _kind_of_specimen(self, number: int, specimens: dict[int, str]) -> RowKind:
        """Only one that comes first is left out. An export's rows are all kept."""
        words = {"text": specimens[number][:QUOTED_LENGTH]}
        is_exported = self._layout.is_self_contained(self._sheet.rows[number]) and any(
            self._vocabulary.heading_is("exported_references", column.heading.text)
            for column in self._layout.columns("ref")
        )
        if self.rows or is_exported or len(specimens) > MOST_SPECIMENS:
            self._messages.warning(number, _("It looks like an example (“%(text)s”), but was read.") % words)
            return RowKind.FAILURE_MODE
        self._messages.warning(number, _("It looks like an example (“%(text)s”), so it was left out.") % words)
        return RowKind.SPECIMEN

    def _skip(self, number: int, kind: RowKind) -> None:
        """A row that is no failure mode may still say something about those around it."""
        own_cells = self._sheet.rows[number]
        if kind is RowKind.TITLE:
            self._set_titles(titles_in(own_cells, self._vocabulary))
        elif kind is RowKind.SECTION_HEADING:
            self._start_section(number)
        elif kind is RowKind.CONTINUATION:
            self._continue_last_mode(number)
        self._messages.skipped(number, str(SKIP_REASONS[kind]))

    def _set_titles(self, titles: dict[str, str]) -> None:
        if any(self._titles.get(level) != name for level, name in titles.items()):
            self._text_above = {}
        self._titles.update(titles)

    def _start_section(self, number: int) -> None:
        """With no column of subsets, the heading names the subset. Otherwise the cells below inherit it."""
        own_cells = self._sheet.rows[number]
        [heading] = self._classifier.texts(own_cells)
        index = min(own_cells)
        if not self._layout.has("subset"):
            self._set_titles({"subset": heading[: limits.NAME]})
        elif not self._classifier.has_wide_cell(number) or index == self._layout.level_columns[0].index:
            self._text_above = {index: heading}

    def _continue_last_mode(self, number: int) -> None:
        """Adds a further line, such as a second action, to the failure mode above."""
        own_cells = self._sheet.rows[number]
        last_mode = self.rows[-1]
        for name in CONTINUED_TEXTS:
            if text := self._layout.text(own_cells, name):
                last_mode.append_text(name, text)
        last_mode.append_text("notes", self._layout.notes(own_cells, ("other", "owner", "due", "action_taken")))
        self._last_number = number

    def _check_width(self, number: int, header_width: int) -> None:
        """In a text file, a missing or surplus separator shifts the ratings into each other's columns."""
        width = self._sheet.widths.get(number)
        if not width:
            return
        own_cells = self._sheet.rows[number]
        rating_indices = [column.index for column in self._layout.rating_columns.values()]
        if width > header_width and max(own_cells) >= header_width:
            problem = _("It has more cells than the header. Put quotation marks round text with commas.")
            self._messages.error(number, problem)
        elif width <= max(rating_indices, default=0) and any(index in own_cells for index in rating_indices):
            problem = _("It has fewer cells than the header, so its ratings may be in the wrong columns.")
            self._messages.error(number, problem)

    def _read_failure_mode(self, number: int, row: Row) -> None:
        layout = self._layout
        names_element = bool(layout.text(row, "element"))
        row = self._with_inherited_texts(row)

        subset = layout.text(row, "subset") or self._titles.get("subset", "")
        if not subset and layout.has("element"):
            # The rows name their elements, so a title such as "Machine: lathe" is one level up.
            subset = self._titles.get("element", "")
        file_row = FileRow(
            sheet=self._sheet.name,
            number=number,
            ref=layout.text(row, "ref"),
            subset=subset,
            element=layout.text(row, "element") or self._titles.get("element", ""),
            names_element=names_element,
            texts=self._texts(number, row),
        )
        self._rating_reader.fill(file_row, row)
        self._read_action(file_row, row)
        self._read_notes(file_row, row)
        self._apply_length_limits(file_row)
        self.rows.append(file_row)
        self._last_number = number

    def _with_inherited_texts(self, row: Row) -> Row:
        """The row with the text from above in each cell that means "as above".

        A ditto mark means that. So does an empty cell, unless a wider level of this row has started something new.
        """
        filled_row = dict(row)
        takes_dittos = not self._layout.is_self_contained(row)
        starts_something_new = False
        for column in self._inheriting_columns:
            text = text_of(row.get(column.index))
            text_above = self._text_above.get(column.index, "")
            is_ditto = takes_dittos and (text in _DITTO_MARKS or self._vocabulary.is_one_of("as_above", text))
            is_left_empty = not text and not starts_something_new
            if text_above and (is_ditto or is_left_empty):
                text = text_above
                filled_row[column.index] = text_above
            elif text and column.meaning in LEVELS:
                repeats_subset = column.meaning == "subset" and text == text_above
                if not repeats_subset:
                    starts_something_new = True
            self._text_above[column.index] = text
        return filled_row

    def _texts(self, number: int, row: Row) -> dict[str, str]:
        texts = {name: self._layout.text(row, name) for name in TEXTS if self._layout.has(name)}
        if not texts.get("failure_mode"):
            name = texts.get("cause") or texts.get("effect") or _("Not named")
            texts["failure_mode"] = name
            warning = _("The failure mode is empty, so it is called “%(name)s”.")
            self._messages.warning(number, warning % {"name": name[:_QUOTED_NAME_LENGTH]})
        return texts

    def _read_action(self, file_row: FileRow, row: Row) -> None:
        file_row.action_taken = self._layout.text(row, "action_taken")
        file_row.owner = self._layout.text(row, "owner")
        deadline = self._layout.value(row, "due")
        if deadline is None:
            # Forms often have one column for both: "Responsibility and target date".
            file_row.due, owner = find_date(file_row.owner, self._date_order)
            file_row.owner = " ".join(owner.split()).strip(" ,;/-&")
            return

        file_row.due, __ = find_date(deadline, self._date_order)
        if file_row.due is None and text_of(deadline):
            warning = _("The date “%(value)s” is not clear, so it is kept in the notes.")
            self._messages.warning(file_row.number, warning % {"value": text_of(deadline)[:QUOTED_LENGTH]})

    def _read_notes(self, file_row: FileRow, row: Row) -> None:
        """The notes also take every cell that has no other place to go."""
        has_action = file_row.texts.get("recommended_action") or file_row.action_taken
        meanings = ["other"]
        if not has_action:
            meanings += ["owner", *AFTER_RATINGS]
        if not has_action or not file_row.due:
            meanings.append("due")
        if notes := self._layout.notes(row, meanings):
            file_row.texts["notes"] = notes

    def _apply_length_limits(self, file_row: FileRow) -> None:
        """A name that is too long is cut, and kept whole in the notes. A text that is too long is refused."""
        file_row.ref = self._fitted_name(file_row, file_row.ref, limits.REF, cut_to=_CUT_REF_LENGTH)
        file_row.subset = self._fitted_name(file_row, file_row.subset, limits.NAME, cut_to=limits.NAME)
        file_row.element = self._fitted_name(file_row, file_row.element, limits.NAME, cut_to=limits.NAME)

        texts = (*file_row.texts.values(), file_row.action_taken, file_row.owner)
        if any(len(text) > limits.TEXT for text in texts):
            most = number_format(limits.TEXT, force_grouping=True)
            self._messages.error(file_row.number, _("A text is longer than %(most)s characters.") % {"most": most})

    def _fitted_name(self, file_row: FileRow, name: str, longest: int, cut_to: int) -> str:
        one_line = " ".join(name.split())
        if len(one_line) <= longest:
            return one_line
        file_row.append_text("notes", name)
        cut_name = one_line[: cut_to - 1] + "…"
        warning = _("“%(name)s” was cut short, and is kept whole in the notes.")
        self._messages.warning(file_row.number, warning % {"name": cut_name[:_QUOTED_NAME_LENGTH]})
        return cut_name
