"""MATLAB's .fis files. A file is parsed as text, and nothing in it is ever executed."""

import codecs
import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from charset_normalizer import from_bytes

from fuzzy.engine import definition as spec
from fuzzy.engine.definition import Definition, Rule, Term, Variable
from fuzzy.engine.problems import RulebaseError, Word
from fuzzy.engine.problems import gettext_noop as _
from fuzzy.engine.shapes import SHAPES, SUGENO_SHAPES

MAX_BYTES = 2_000_000
_LONGEST_LINE = 2000

OPERATOR_KEYS = {
    "and_method": "AndMethod",
    "or_method": "OrMethod",
    "implication": "ImpMethod",
    "aggregation": "AggMethod",
}
#: Octave's and fuzzylite's names for the same operators.
_SYNONYMS = {"algebraic_product": "prod", "algebraic_sum": "probor", "product": "prod"}
_EASTERN = ["cp1251", "cp1253", "cp1256", "gb18030", "cp932", "cp949"]
_NUMBER = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_TERM = re.compile(r"'(?P<name>.{0,400}?)'\s*:\s*'(?P<shape>[^']*)'\s*,?\s*(?P<params>\[[^\]]*\]|[^\s\[]+)")
_RULE = re.compile(r"(?P<terms>[^(:]+)\((?P<weight>[^)]*)\)\s*:\s*(?P<connective>\S+)")
_BEFORE_COMMENT = re.compile(r"(?:[^'%#]|'[^']*')*+(?=[%#])")


@dataclass(frozen=True)
class FisFile:
    name: str
    definition: Definition


@dataclass
class _Section:
    title: str
    line: int
    #: Lower-case key → line number and value.
    settings: dict[str, tuple[int, str]] = field(default_factory=dict)
    lines: list[tuple[int, str]] = field(default_factory=list)

    @contextmanager
    def setting(self, key: str, default: str | None = None) -> Iterator[str]:
        """The value of `key`. An error raised while it is in use names its line."""
        line, value = self.settings.get(key.lower(), (self.line, default))
        with _at(line):
            if value is None:
                raise RulebaseError(_("[%(section)s] has no %(key)s."), section=self.title, key=key)
            yield value


@contextmanager
def _at(line: int) -> Iterator[None]:
    try:
        yield
    except RulebaseError as error:
        error.line = error.line or line
        raise


def _decode(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace")
    if b"\0" in content[:2]:
        return content.decode("utf-16-be" if content[0] == 0 else "utf-16-le", "replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        # Only names can be outside ASCII, so a wrong code page changes no number. Western words have
        # few such bytes in a row.
        names = b" ".join(re.findall(rb"'([^'\n]*[\x80-\xff][^'\n]*)'", content))
        guess = from_bytes(names, cp_isolation=_EASTERN).best() if re.search(rb"[\x80-\xff]{4}", names) else None
        return content.decode(guess.encoding if guess else "cp1252", "replace")


def _sections(text: str) -> dict[str, _Section]:
    sections: dict[str, _Section] = {}
    section = None
    for number, raw in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        code = _BEFORE_COMMENT.match(raw[:_LONGEST_LINE])
        line = (code[0] if code else raw).strip().strip("\x1a\ufeff")
        if not line or line.startswith("//"):
            continue
        with _at(number):
            if len(line) > _LONGEST_LINE:
                raise RulebaseError(_("The line is too long."))
            if heading := re.fullmatch(r"\[\s*(\w+ ?\d*)\s*\]", line):
                key = heading[1].lower().replace(" ", "")
                if key in sections:
                    raise RulebaseError(_("%(name)s appears twice."), name=line[:80])
                section = sections[key] = _Section(heading[1], number)
            elif section is None:
                raise RulebaseError(_("This is not a .fis file, which starts with [System]."))
            elif section.title.lower() == "rules":
                section.lines.append((number, line))
            else:
                name, equals, value = (part.strip() for part in line.partition("="))
                if not equals:
                    raise RulebaseError(_("Expected Name=value, but found “%(text)s”."), text=line[:80])
                if name.lower() in section.settings:
                    raise RulebaseError(_("%(name)s appears twice."), name=name[:80])
                section.settings[name.lower()] = number, value.rstrip(";")
    return sections


def _unquote(value: str) -> str:
    return (value[1:-1] if len(value) > 1 and value[0] == value[-1] and value[0] in "'\"" else value).strip()


def _name(text: str) -> str:
    return "".join(c if c.isprintable() else " " for c in text).strip()[: spec.MAX_NAME]


def _multiple_of_pi(word: str) -> str:
    """MATLAB's own examples write angles so. No other expression is read."""
    match = re.fullmatch(r"(-?)(?:(\d{1,6})\*)?pi(?:/([1-9]\d{0,5}))?", word, re.ASCII)
    return f"{match[1]}{int(match[2] or 1) * math.pi / int(match[3] or 1)!r}" if match else word


def _numbers(text: str) -> tuple[float, ...]:
    inner = text.strip().removeprefix("[").removesuffix("]").strip()
    if re.search(r"\d,\d", inner) and re.search(r"\d\s+[-+.\d]", inner):
        raise RulebaseError(_("Write decimals with a point, not a comma: %(text)s."), text=text[:80])
    words = inner.replace(",", " ").replace(";", " ").split()
    # An endless shoulder is written with Inf.
    words = [re.sub(r"(?i)^([-+]?)inf$", rf"\g<1>{spec.MAX_MAGNITUDE}", word) for word in words]
    words = [_multiple_of_pi(word) for word in words]
    for word in words:
        if not _NUMBER.fullmatch(word):
            raise RulebaseError(_("“%(text)s” is not a number."), text=word[:80])
    return tuple(map(float, words))


def _one_number(text: str) -> float:
    numbers = _numbers(text)
    if len(numbers) != 1:
        raise RulebaseError(_("“%(text)s” is not a number."), text=text[:80])
    return numbers[0]


def _whole(number: float) -> int:
    if not number.is_integer():
        raise RulebaseError(_("Expected a whole number, but found %(number)g."), number=number)
    return int(number)


def _check_declared(section: _Section, key: str, found: int) -> None:
    """A count is the only sign that a file was cut short. Rules added by hand past their count are harmless."""
    with section.setting(key, str(found)) as value:
        if (declared := _whole(_one_number(value))) != found and (declared > found or key != "NumRules"):
            raise RulebaseError(
                _("%(key)s is %(declared)s, but the file holds %(found)s."),
                key=key,
                declared=declared,
                found=found,
            )


def _term(text: str, index: int, *, is_function: bool, input_count: int) -> Term:
    match = _TERM.fullmatch(text)
    if not match:
        raise RulebaseError(_("Expected a term such as 'low':'trimf',[0 1 2]."))
    shape, params = match["shape"].strip().lower(), _numbers(match["params"])
    if shape in SHAPES:
        # MATLAB ignores surplus parameters, and its editor leaves some behind.
        params = params[: len(SHAPES[shape].parameters)]
    spec.check_choice(Word(_("The shape")), shape, SUGENO_SHAPES if is_function else tuple(SHAPES))
    term = Term(_name(match["name"]) or f"mf{index}", shape, params)
    spec.check_term_fits(term, is_function=is_function, input_count=input_count)
    return term


def _variable(section: _Section, *, is_function: bool, input_count: int) -> Variable:
    count = sum(bool(re.fullmatch(r"mf\d+", key)) for key in section.settings)
    with _at(section.line):
        spec.check_count("terms", count, spec.MAX_TERMS, least=0)
    _check_declared(section, "NumMFs", count)
    terms = []
    for index in range(1, count + 1):
        with section.setting(f"MF{index}") as text:
            terms.append(_term(text, index, is_function=is_function, input_count=input_count))
    with section.setting("Name", "") as text:
        name = Variable(_name(_unquote(text)) or section.title, 0, 1, ()).name
    with section.setting("Range") as text:
        ends = _numbers(text)
        if len(ends) != 2:
            raise RulebaseError(_("A range is two numbers, such as [0 10]."))
        # A Sugeno output's range is never used, and may be left as [0 0].
        return Variable(name, ends[0], ends[1] + (is_function and ends[0] == ends[1]), tuple(terms))


def _rule(text: str, input_count: int) -> Rule:
    match = _RULE.fullmatch(text)
    if not match:
        raise RulebaseError(_("Expected a rule such as “1 2 3, 4 (1) : 1”, but found “%(text)s”."), text=text[:80])
    left, comma, right = match["terms"].partition(",")
    terms = tuple(_whole(number) for number in _numbers(left) + _numbers(right))
    split = len(_numbers(left)) if comma and "," not in right else input_count
    connective = {1: "and", 2: "or"}.get(_whole(_one_number(match["connective"])))
    if connective is None:
        raise RulebaseError(_("A rule ends with 1 for AND or 2 for OR."))
    return Rule(terms[:split], terms[split:], _one_number(match["weight"]), connective)


def _numbered(sections: dict[str, _Section], stem: str, most: int) -> list[_Section]:
    system = sections["system"]
    count = sum(bool(re.fullmatch(rf"{stem}\d+", key, re.IGNORECASE)) for key in sections)
    _check_declared(system, f"Num{stem}s", count)
    with system.setting(f"Num{stem}s", ""):
        spec.check_count(f"{stem.lower()}s", count, most)
        for number in range(1, count + 1):
            if f"{stem.lower()}{number}" not in sections:
                raise RulebaseError(_("The file has no [%(section)s]."), section=f"{stem}{number}")
    return [sections[f"{stem.lower()}{number}"] for number in range(1, count + 1)]


def _choice(system: _Section, key: str, choices: tuple[str, ...]) -> str:
    with system.setting(key) as text:
        word = _unquote(text).lower()
        spec.check_choice(key, _SYNONYMS.get(word, word), choices)
        return _SYNONYMS.get(word, word)


def read_fis(content: bytes, *, matlab_mode: bool = False) -> FisFile:
    if len(content) > MAX_BYTES:
        raise RulebaseError(_("A .fis file may be %(size)s MB at most."), size=MAX_BYTES // 1_000_000)
    sections = _sections(_decode(content))
    if "system" not in sections:
        with _at(1):
            raise RulebaseError(_("This is not a .fis file, which starts with [System]."))
    system = sections["system"]
    kind = _choice(system, "Type", tuple(spec.DEFUZZIFIERS))
    operators = {"defuzzifier": _choice(system, "DefuzzMethod", spec.DEFUZZIFIERS[kind])}
    for name, key in OPERATOR_KEYS.items():
        if kind == "sugeno" and name in ("implication", "aggregation"):
            # MATLAB uses these whatever a Sugeno file says.
            operators[name] = "prod" if name == "implication" else "sum"
        else:
            operators[name] = _choice(system, key, spec.OPERATORS[name])

    inputs = tuple(
        _variable(section, is_function=False, input_count=0)
        for section in _numbered(sections, "Input", spec.MAX_INPUTS)
    )
    outputs = tuple(
        _variable(section, is_function=kind == "sugeno", input_count=len(inputs))
        for section in _numbered(sections, "Output", spec.MAX_OUTPUTS)
    )
    lines = sections["rules"].lines if "rules" in sections else []
    with system.setting("NumRules", ""):
        spec.check_count("rules", len(lines), spec.MAX_RULES, least=0)
    rules = []
    for number, text in lines:
        with _at(number):
            rules.append(_rule(text, len(inputs)))
            rules[-1].check_against(inputs, outputs, kind)
    _check_declared(system, "NumRules", len(rules))
    with system.setting("Name", "") as name:
        return FisFile(
            _unquote(name), Definition(inputs, outputs, tuple(rules), kind, matlab_mode=matlab_mode, **operators)
        )
