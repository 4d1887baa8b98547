"""TOML with its decimals as typed, and with advice where its rules surprise."""

from __future__ import annotations

import re
import tomllib
from typing import Any

from symctrl.errors import InputError
from symctrl.notation.read.limits import DIGITS, NESTING, clipped

_PLACE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)$")
_ASSIGNMENT = re.compile(r"\s*([\w-]+)\s*([=:])\s*(.*?)\s*$")
_STRAIGHT = str.maketrans("“”„«»‘’‚", '"""""\'\'\'')
# Word processors and web pages put these where a space was typed, and TOML takes them only inside strings.
_ODD_SPACE = re.compile("[\u00a0\u2000-\u200a\u202f\u3000]")
_IN_A_LIST = 'in a list, put commas between the entries and quotes around all but numbers, as in [1, "1/2"]'


def read_toml(text: str, name: str) -> dict[str, Any]:
    """Floats come back as text, so that 0.10 keeps its digits and 1e400 its value."""
    text = _ODD_SPACE.sub(" ", text)
    try:
        return tomllib.loads(text, parse_float=_as_typed)
    except tomllib.TOMLDecodeError as error:
        raise InputError(_explained(str(error), text, name)) from None
    except RecursionError:
        raise InputError(f"{name} has brackets nested deeper than the limit of {NESTING}") from None
    except ValueError:
        raise InputError(f"{name} has a number longer than the limit of {DIGITS:,} digits") from None


def _as_typed(digits: str) -> str | float:
    return float(digits) if digits.lstrip("+-") in ("inf", "nan") else digits.replace("_", "").removeprefix("+")


def _explained(message: str, text: str, name: str) -> str:
    lines, place = text.rstrip().split("\n"), _PLACE.search(message)
    number = min(int(place[1]), len(lines)) if place and place[1] else len(lines)
    reason = _PLACE.sub("", message)
    return f"{name}, line {number}: {_advice(lines[number - 1], reason) or reason[:1].lower() + reason[1:]}"


def _advice(line: str, reason: str) -> str:
    line = line.strip()
    if line != line.translate(_STRAIGHT) and _is_toml(line.translate(_STRAIGHT)):
        return f"TOML needs straight quotes; write {clipped(line, 80).translate(_STRAIGHT)}"
    if line.startswith("[problem]"):
        return "each problem starts with [[problem]], in double brackets"
    assignment = _ASSIGNMENT.match(line)
    if not assignment:
        if "array" in reason or "Invalid value" in reason:
            return _IN_A_LIST
        return "" if line.startswith("[") else "expected key = value; a value of several lines goes between '''"
    key, mark, value = assignment.groups()
    if mark == ":":
        return f"write {key} = ... with an equals sign"
    if "overwrite" in reason:
        return f"{key} is given twice; each problem starts with a line [[problem]]"
    if not value:
        return f"{key} has no value"
    if value.lower() in ("true", "false"):
        return f"write {key} = {value.lower()}"
    if value.startswith('"') and "\\" in value and _is_toml(f"x = '{value.strip(chr(34))}'"):
        return f"a backslash needs single quotes; write {key} = '{clipped(value.strip(chr(34)))}'"
    if value[0] in "\"'":
        return f"the quotes of {key} do not pair up; text of several lines, or with quotes in it, goes between '''"
    if value.startswith("{"):
        return 'a table takes = and quotes around all but numbers, on one line, as in { a = 2, b = "1/2" }'
    if '"' in value:
        return _IN_A_LIST
    value, quote = value.partition("#")[0].strip(), "'" if "\\" in value else '"'
    if value.count("[") > value.count("]"):
        return f"a value of several lines goes between triple quotes: {key} = '''{clipped(value)} ...]'''"
    return f"this value needs quotes; write {key} = {quote}{clipped(value)}{quote}"


def _is_toml(line: str) -> bool:
    try:
        tomllib.loads(line)
    except (ValueError, RecursionError):
        return False
    return True
