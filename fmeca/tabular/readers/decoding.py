"""From the bytes of a text file to its characters. Whenever the encoding is guessed, a warning names it."""

import codecs
import re
from contextlib import suppress
from dataclasses import dataclass

from charset_normalizer import from_bytes
from django.utils.translation import gettext as _

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NON_WESTERN_ENCODINGS = ["cp1251", "cp1253", "cp1255", "cp1256", "gb18030", "cp932", "cp949"]
_NAMES = {"gb18030": "GB18030", "cp932": "Shift-JIS", "cp950": "Big5"}
_SAMPLE_LENGTH = 100_000
_START_LENGTH = 4000
_MARKUP = re.compile(
    r"\s*<(\?xml|!|[a-z][\w:]*(\s[^<>]*)?/?>\s*<|(html|body|table|div|h\d|p|title|style|script|meta)\b)", re.IGNORECASE
)
_DECLARATION = re.compile(rb"""(?:charset|encoding) ?= ?["']?([\w-]{1,30})""", re.IGNORECASE)
#: What a page declares → the wider encoding that Windows programs mean by it.
_WIDER_ENCODINGS = {
    "iso8859-1": "cp1252",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "euc_kr": "cp949",
    "shift_jis": "cp932",
    "big5": "cp950",
}
_PAGE_ENCODING = re.compile(r"gb18030|cp(125\d|9\d\d|874)|iso8859-\d+|koi8-.|euc_jp")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")
#: Western text read as Asian gives single signs within its words, where two bytes such as "ÇÃ" make one.
_SIGN_WITHIN_A_WORD = re.compile(r"(?<=[A-Za-z])[^\x00-\x7f](?![^\x00-\x7f])")
_LEAST_COMMON_SHARE = 0.7
#: Text with this many good accented letters for each bad byte is UTF-8 that was cut or patched.
_LETTERS_FOR_A_BAD_BYTE = 5


@dataclass(frozen=True)
class _AsianEncoding:
    name: str
    #: The two-byte codes of its punctuation and its everyday characters, which each standard puts first.
    common: tuple[tuple[int, int], ...]
    lowest_second_byte: int

    def _is_common(self, character: str) -> bool:
        code = character.encode(self.name, "replace")
        if len(code) != 2 or code[1] < self.lowest_second_byte:
            return False
        return any(first <= int.from_bytes(code) <= last for first, last in self.common)

    def common_share(self, sample: bytes) -> float:
        """Most bytes are valid in all these encodings, but the wrong one gives many rare characters."""
        text = sample.decode(self.name, "replace")
        if not re.search(r"[^\x00-\x7f\ufffd]{2}", text):
            return 0
        characters = _NOT_ASCII.findall(text)
        common = set(filter(self._is_common, set(characters)))
        common_count = sum(character in common for character in _SIGN_WITHIN_A_WORD.sub("", text))
        return common_count / len(characters)


#: Of two that tie, the first is taken: Korean is all common in the Chinese encodings, and not the other way round.
_ASIAN_ENCODINGS = (
    _AsianEncoding("cp949", ((0xA1A1, 0xA3FE), (0xA7A1, 0xA7EF), (0xB0A1, 0xC8FE)), 0xA1),
    _AsianEncoding("gb18030", ((0xA1A1, 0xA3FE), (0xB0A1, 0xD7F9)), 0xA1),
    _AsianEncoding("cp950", ((0xA140, 0xA343), (0xA440, 0xC67E)), 0x40),
    _AsianEncoding("cp932", ((0x8140, 0x8396), (0x889F, 0x9872)), 0x40),
)


def _unicode_encoding(content: bytes) -> str | None:
    """Without a mark, UTF-16 shows by the zeros in its digits and separators. Their place gives the byte order."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:_START_LENGTH]
    even_zeros, odd_zeros = start[::2].count(0), start[1::2].count(0)
    if max(even_zeros, odd_zeros) <= max(len(start) / 40, 3 * min(even_zeros, odd_zeros), 2):
        return None
    return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"


def _telling_lines(content: bytes) -> bytes:
    """A log's first accented letter may be far down."""
    first = re.search(rb"[\x80-\xff]", content)
    start = content.rfind(b"\n", 0, first.start()) + 1 if first else 0
    return content[start : start + _SAMPLE_LENGTH]


def _legacy_encoding(content: bytes) -> str:
    sample = _telling_lines(content)
    shares = {encoding.name: encoding.common_share(sample) for encoding in _ASIAN_ENCODINGS}
    likeliest = max(shares, key=shares.__getitem__)
    if shares[likeliest] >= _LEAST_COMMON_SHARE:
        return likeliest

    # Western words have few accented letters in a row. Guessing among Western encodings goes wrong on short files.
    if re.search(rb"[\x80-\xff]{5}", content):
        guess = from_bytes(sample, cp_isolation=_NON_WESTERN_ENCODINGS).best()
        if guess:
            return guess.encoding
    return "cp1252"


def _as_damaged_utf8(content: bytes) -> str | None:
    text = content.decode("utf-8-sig", "replace")
    bad_count = text.count("\ufffd")
    good_count = len(text) - len(text.encode("ascii", "ignore")) - bad_count
    return text if good_count >= _LETTERS_FOR_A_BAD_BYTE * bad_count else None


def _warn(warnings: list[str], warning: str) -> None:
    if warning not in warnings:
        warnings.append(warning)


def decode(content: bytes, warnings: list[str], declared: str | None = None) -> str:
    """Valid UTF-8 is UTF-8, whatever a file declares."""
    if encoding := _unicode_encoding(content):
        text = content.decode(encoding, "replace")
    else:
        with suppress(UnicodeDecodeError):
            return content.decode("utf-8-sig")
        if declared:
            with suppress(UnicodeDecodeError):
                return content.decode(declared)
        text = _as_damaged_utf8(content) or _guess(content, warnings)

    if "\ufffd" in text:
        _warn(warnings, _("Some characters could not be read, and are shown as “�”."))
    return text


def _guess(content: bytes, warnings: list[str]) -> str:
    encoding = _legacy_encoding(content)
    name = _NAMES.get(encoding, encoding.replace("cp", "Windows-"))
    _warn(
        warnings, _("The file is not UTF-8, so it was read as %(name)s. Check its accented letters.") % {"name": name}
    )
    return content.decode(encoding, "replace")


def starts_as_markup(content: bytes) -> bool:
    start = content[:_START_LENGTH]
    return bool(_MARKUP.match(start.decode(_unicode_encoding(start) or "utf-8-sig", "replace")))


def _encoding_called(label: str) -> str | None:
    label = label.lower().replace("ks_c_5601-1987", "cp949").replace("windows-874", "cp874")
    try:
        name = codecs.lookup(label).name
    except LookupError:
        return None
    name = _WIDER_ENCODINGS.get(name, name)
    return name if _PAGE_ENCODING.fullmatch(name) else None


def decode_markup(content: bytes, warnings: list[str], declared: str = "") -> str:
    """HTML and XML may say what their encoding is."""
    encoding = _encoding_called(declared)
    if encoding is None and (declaration := _DECLARATION.search(content[:_START_LENGTH])):
        encoding = _encoding_called(declaration[1].decode())
    return decode(content, warnings, encoding)
