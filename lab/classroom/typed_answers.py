"""An answer as a student types it: “τ = −3,2 °C”, “5 071”, “0,15 м”, “нет”."""

import re
from collections.abc import Sequence

from lab.classroom.questions import Question
from lab.table_file import Row, parse_number

_RAISED = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹−–—", "-+0123456789---")
_NUMBER = re.compile(
    r"(?P<digits>[-+]? ?(?:\d{1,3}(?: \d{3})+(?!\d)|\d*)(?:[.,]\d+)?(?:[eе][-+]?\d{1,2})?)"
    r"(?: ?[·*×xх⋅] ?10(?:\^|\*\*)?\(?(?P<power>[-+]?\d{1,2})\)?)?"
)
_ERROR = re.compile(r"(±|\+/?-) ?[\d.,]+")
# A digit in a unit follows a letter or a caret, as in м2. Any other begins a second number.
_SECOND_NUMBER = re.compile(r"(?<![\w^-])\d|^-\d")
_NO = re.compile(r"(нет|не|no|not|false|ложь|fails?|отсутств\w*|doesn)\b|[-0]$")
_YES = re.compile(
    r"(да|yes|true|истина|есть|будет|pass(es)?|(выпад|соответств|выполн|удовлетвор|образу|проход)\w*)\b|[+1]$"
)
# The four lines over the template's table, in both languages. Its current is in amperes.
_PRINTED = {
    "hot_volts": r"(?:hot|warm) electrode|(?:т[её]плый|горячий) электрод",
    "cold_volts": r"cold electrode|холодный электрод",
    "current": r"current|ток",
    "sheet_resistance": r"sheet|лист",
}
_UNIT_AND_VALUE = (
    r"\b[ ,(]*(?P<unit>[^\W\d]+)?[^\d|:=;-]*?[ |:=;]+(?P<value>-?\d+(?:[.,]\d+)?)"
    r" ?(?P<own>(?:m?[av]|м?[ав]|k?ohms?|к?ом|k?ω)\b)?"
)


def printed_circuit(rows: Sequence[Row], separator: str) -> dict[str, str]:
    """What was copied from the head of the template's table, as answers to M1 to M4."""
    answers = {}
    for row in rows:
        line = ("," if separator == "," else "|").join(row.cells).casefold()
        line = re.sub(r"(?<=\D),(?=-?\d)", "|", line)
        for key, label in _PRINTED.items():
            if found := re.search(rf"(?:^|[|,;] ?)(?:{label}){_UNIT_AND_VALUE}", line):
                unit = found["own"] or found["unit"] or ("a" if key == "current" else "")
                if unit or key != "sheet_resistance":  # a bare “Sheet 2” is a page
                    answers[key] = f"{found['value']} {unit}".strip()
    return answers


def typed_value(text: str, question: Question) -> float | None:
    """In the question's unit; 1 or 0 for yes or no. None if the text is not one answer."""
    plain = " ".join(text.casefold().translate(_RAISED).split())
    if question.yes_or_no:
        yes = _YES.match(plain)
        no = _NO.match(plain) or (not yes and re.search(r"\b(нет|не|no|not)\b", plain))
        if re.search(r"\b(да|yes)\b", plain) and re.search(r"\b(нет|no)\b", plain):
            return None
        return 0.0 if no else 1.0 if yes else None
    plain = _ERROR.sub("", re.split("[=≈]", plain)[-1]).lstrip("'~( ")
    found = _NUMBER.match(plain)
    value = parse_number(found["digits"].replace(" ", "")) if found else None
    if found is None or value is None or _SECOND_NUMBER.search(rest := plain[found.end() :]):
        return None
    unit = re.search(r"[^\W\d]+", rest)
    return value * 10.0 ** int(found["power"] or 0) * question.units.get(unit[0] if unit else "", 1)
