"""Numbers written as text. Whether 1,020 is over a thousand is decided for its whole column, in `decimal_marks`."""

import re
from typing import NamedTuple

#: As the option `decimal` names the decimal marks.
POINT = "point"
COMMA = "comma"

_LONGEST = 80
_DIGIT = re.compile(r"\d")
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_LOOKALIKES = str.maketrans("\u00a0\u202f\u2009\u3000’‘´−–￥￦￡", "    '''--¥₩£")
_NARROW = _FULL_WIDTH | _LOOKALIKES
_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")

#: 1.2 × 10^-6 or 1.2 × 10⁻⁶
_POWER_OF_TEN = re.compile(r" ?[x×*·] ?10(?:\^(?P<plain>[-+]?\d\d?)|(?P<raised>⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,2}))$")
_CURRENCY = (
    r"[A-Z]{0,3}\$(?: ?(?:US|CAD?))?|[€£¥₩₹₽₺฿₫₱₦元円원]|Rp\.?|Rs\.?|RM|RMB|R|S/\.?|S?Fr\.?|kr\.?|zł|Kč|Ft|lei|DH|DA"
    r"|(?i:euros?|eur|usd|gbp|chf|dollars?|reais|rupiah)|AED|ARS|AUD|BRL|CAD|CLP|CNY|COP|CZK|DKK|DZD|EGP|F?CFA"
    r"|HKD|HUF|IDR|INR|JPY|KES|KRW|MAD|MXN|MYR|NGN|NOK|NZD|PEN|PHP|PKR|PLN|QAR|RON|RUB|SAR|SEK|SGD|THB|TND|TRY|TWD"
    r"|VND|XAF|XOF|ZAR"
)
_MONEY = re.compile(
    rf"(?P<sign>-?) ?(?P<before>{_CURRENCY})? ?(?P<figure>[-+(]? ?[\d.,][\d.,' eE+-]*?\)?) ?(?P<after>{_CURRENCY})?"
)
#: In "120,-" and "120.--" the dashes stand for no cents.
_NO_CENTS = re.compile(r"(?<=\d[.,])--?$")


def _number_pattern(decimal: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{group}]\d{{3}}){{1,6}}"
    indian = rf"[1-9]\d?(?:[{group}]\d\d){{1,6}}[{group}]\d{{3}}"
    spaced = r"\d{1,3}(?:[ ']\d{3}){1,6}"
    plain = rf"(?:\d{{1,30}}(?:[{decimal}]\d{{0,30}})?|[{decimal}]\d{{1,30}})(?:[eE][-+]?\d\d?\d?)?"
    return re.compile(rf"[-+]?(?:{plain}|(?:{grouped}|{indian}|{spaced})(?:[{decimal}]\d{{1,30}})?)", re.ASCII)


_WITH_POINT = _number_pattern(".", ",")
_WITH_COMMA = _number_pattern(",", ".")
_FROM_POINT = str.maketrans("", "", ", '")
_FROM_COMMA = str.maketrans(",", ".", ". '")
_LARGEST = 1e300


class Readings(NamedTuple):
    """What a text is worth with each decimal mark. None where it is no number with that mark."""

    point: float | None
    comma: float | None

    @property
    def differ(self) -> bool:
        return self.point is not None and self.comma is not None and self.point != self.comma

    @property
    def only_mark(self) -> str | None:
        """The mark that the text shows, by being a number with that one alone."""
        if self.point is None:
            return None if self.comma is None else COMMA
        return POINT if self.comma is None else None

    def with_mark(self, decimal: str | None) -> float | None:
        """A text with one reading has it whatever the mark. With no mark given, 1,020 and 1.020 have decimals."""
        if self.point is None:
            return self.comma
        if self.comma is None or decimal == POINT:
            return self.point
        return self.comma if decimal == COMMA else min(self.point, self.comma, key=abs)


def narrow(text: str) -> str:
    """With plain digits, signs and spaces in place of full-width and typographic ones."""
    return text if text.isascii() else text.translate(_NARROW)


def _as_exponent(power: re.Match[str]) -> str:
    return f"e{power['plain'] or power['raised'].translate(_SUPERSCRIPTS)}"


def _reading(text: str, pattern: re.Pattern[str], to_plain: dict[int, int | None]) -> float | None:
    if not pattern.fullmatch(text):
        return None
    number = float(text.translate(to_plain))
    return number if abs(number) < _LARGEST else None


def readings_of(value: object) -> Readings:
    if isinstance(value, float):
        return Readings(value, value)
    if not isinstance(value, str) or len(value) > _LONGEST:
        return Readings(None, None)
    if value.isascii() and value.isdecimal():
        return Readings(float(value), float(value))
    if not _DIGIT.search(value):
        return Readings(None, None)
    text = _POWER_OF_TEN.sub(_as_exponent, narrow(value))
    if text.endswith("-"):  # as SAP writes it
        text = f"-{text[:-1].rstrip()}"
    return Readings(_reading(text, _WITH_POINT, _FROM_POINT), _reading(text, _WITH_COMMA, _FROM_COMMA))


def read_number(value: object, decimal: str | None = None) -> float | None:
    """The number that a cell holds. `decimal` is its column's mark, and is not needed to tell whether it holds one."""
    return readings_of(value).with_mark(decimal)


class Money(NamedTuple):
    #: As `read_number` takes it.
    figure: object
    #: The sign or code as it is written. Empty if there is none.
    currency: str = ""


def split_money(value: object) -> Money:
    """Takes the currency off an amount. Accountants' brackets become a minus."""
    if not isinstance(value, str) or len(value) > _LONGEST:
        return Money(value)
    text = narrow(value)
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1].strip()}"
    match = _MONEY.fullmatch(text)
    if match is None:
        return Money(value)
    figure = _NO_CENTS.sub("00", match["figure"].strip())
    if figure.startswith("(") and figure.endswith(")"):
        figure = f"-{figure[1:-1].strip()}"
    return Money(match["sign"] + figure, match["after"] or match["before"] or "")


def read_money(value: object, decimal: str | None = None) -> float | None:
    """As `read_number`, for a cell that may name its currency."""
    return read_number(split_money(value).figure, decimal)
