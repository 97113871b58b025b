"""The example that a form has under its header, to show how it is filled in."""

import re
from collections.abc import Sequence

from fmeca.domain.imports.recognition.layout import LEVELS, Layout
from fmeca.tabular.cells import Row, Sheet, text_of

#: A form has no more than this. Where more rows look like examples, that is how the team writes.
MOST_SPECIMENS = 3
_EXAMPLE = "example|exemple|ejemplo|exemplo|esempio|beispiel|voorbeeld|contoh|示例|範例|范例|예시"
#: "Ex" alone marks equipment for explosive atmospheres, and "Sample" may be what fails.
_MARK = re.compile(
    rf"""[(\[]?(?:
        (?:for\ )?(?:{_EXAMPLE})(?:\ row|\ only)?\ ?\d?\s*(?:[:：)\]]|[-–—]\ |$)
        | e\.\ ?g\b | eg[.:] | ex\.?\ ?: | p\.\ ?e[xj]\. | z\.\ ?b\. | bijv\. | 例[:：]
    ) | .*[(\[](?:{_EXAMPLE})[)\]]$""",
    re.IGNORECASE | re.VERBOSE,
)


def _specimen_text(row: Row, layout: Layout) -> str:
    """The cell that calls the row an example, or nothing. A cause or an effect may well start with "e.g."."""
    indices = [column.index for column in layout.columns("ref", *LEVELS)]
    texts = (text_of(row.get(index)) for index in (min(row, default=0), *indices))
    return next(filter(_MARK.match, texts), "")


def specimens_among(numbers: Sequence[int], sheet: Sheet, layout: Layout) -> dict[int, str]:
    """By row number, the text that marks each."""
    return {number: text for number in numbers if (text := _specimen_text(sheet.rows[number], layout))}
