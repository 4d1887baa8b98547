"""What a run of letters means: a function, a constant, one name, or a product of names that the problem has."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from symctrl.notation.limits import Refusal, shortened, two_readings
from symctrl.notation.reading import Reading
from symctrl.notation.spelling import BARE, FUNCTIONS, WHOLE_WORDS
from symctrl.notation.tokens import NOTHING, Token, neighbours, within
from symctrl.notation.tree import IMAGINARY, PI, UNIT, Call, Name, Node, Text

#: Letters that stand for a step or an impulse when they are applied to the time.
_SWITCHES = {"u": "Heaviside", "H": "Heaviside", "theta": "Heaviside", "1": "Heaviside", "delta": "DiracDelta"}
_LONGEST = 40


def named(name: str) -> Name:
    return Name(name, "variable" if name == "s" else "")


def names_typed(items: list[Token], reading: Reading) -> Iterator[str]:
    """The runs of letters that are names if they are not split."""
    for before, token, after in neighbours(items):
        yield from names_typed(token.items, reading)
        if (
            token.kind not in ("WORD", "NAME")
            or _is_function(token, after, reading)
            or _is_switch(token, after, reading)
        ):
            continue
        unit = token.text in ("i", "j") and (reading.roots or _follows_number(before, token))
        if not unit and token.text != "I" and not (token.text == "e" and after.kind in ("POWER", "")):
            yield token.text
        elif token.text == "e" and after is NOTHING and len(items) > 1:
            yield "e"


def _follows_number(before: Token, token: Token) -> bool:
    return before.kind == "NUMBER" and not token.spaced


def _is_function(token: Token, after: Token, reading: Reading) -> bool:
    bracketed = after.kind in ("ROUND", "SQUARE") and (not after.spaced or len(token.text) > 2)
    return token.text in FUNCTIONS and token.text not in reading.declared and (bracketed or token.text in BARE)


def _is_switch(token: Token, after: Token, reading: Reading) -> bool:
    if token.text not in _SWITCHES or after.kind not in ("ROUND", "SQUARE") or after.spaced:
        return False
    timed = any(inner.text in reading.variables & {"t", "k"} for inner in after.items)
    return timed and reading.layout != "equation" and token.text not in reading.names


def _ways(word: str, vocabulary: frozenset[str]) -> list[list[str]]:
    """Up to two of the shortest ways to write a word as several pieces. Digits may follow a function, i or j."""
    best: dict[int, list[list[str]]] = {0: [[]]}
    for end in range(1, len(word) + 1):
        found = [
            [*way, piece]
            for start, ways in best.items()
            if (piece := word[start:end]) != word
            for way in ways
            if piece in vocabulary or (piece.isdigit() and way and way[-1] in vocabulary & (BARE | {"i", "j"}))
        ]
        if found:
            best[end] = [way for way in found if len(way) == min(map(len, found))][:2]
    return best.get(len(word), [])


def _pieces(token: Token, after: Token, exponential: bool, reading: Reading) -> list[str]:
    word = token.text
    if word in reading.declared or word in WHOLE_WORDS or word in BARE or not 1 < len(word) <= _LONGEST:
        return [word]
    variables = frozenset() if word in reading.constants else reading.variables
    fixed = variables | BARE | ({"Heaviside", "DiracDelta"} if variables else set())
    fixed |= {"e"} if exponential and word.endswith("e") else set()
    fixed |= {name for name in _SWITCHES if variables and _is_switch(token.beside("WORD", name), after, reading)}
    units = {"i", "j"} if reading.roots or reading.answer else {"j"} if "t" in variables else set()
    ways = _ways(word, fixed | reading.names | reading.declared | units | {"pi"})
    if len(ways) > 1:
        raise two_readings(word, "*".join(ways[0]), "*".join(ways[1]), token.at)
    if ways:
        parts = [
            part
            for i, piece in enumerate(ways[0], 1)
            for last in [i == len(ways[0])]
            for part in _pieces(replace(token, text=piece), after if last else NOTHING, exponential and last, reading)
        ]
        if set(parts) <= reading.names - variables and not reading.answer:
            reading.notes.warn(f"{word} is read as {'*'.join(parts)}; write {word[0]}_{word[1:]} for a name of its own")
        return parts
    for cut in range(1, len(word)):
        stem, rest = word[:cut], word[cut:]
        tail = [rest] if rest in fixed else next(iter(_ways(rest, fixed)), None)
        if tail and (stem in WHOLE_WORDS or re.fullmatch(r"[A-Za-z](_[A-Za-z])?|[A-Za-z]+\d+", stem)):
            if stem[-1].isdigit() or not variables.issuperset(tail):
                return [stem, *tail]
            alone = f"{stem}_{rest}" if "_" not in stem else f"{word[0]}_{{{word[2:]}}}"
            raise two_readings(word, "*".join([stem, *tail]), f"the name {alone}", token.at)
    if re.fullmatch("[sztk][2-9]", word) and word[0] in variables and word[0] + "1" not in reading.names:
        raise two_readings(word, f"{word[0]}^{word[1]}", f"the name {word[0]}_{word[1]}", token.at)
    return [word]


def _node(before: Token, token: Token, reading: Reading) -> Node:
    name, known = token.text, token.text in reading.names or token.text in reading.declared
    if name in ("i", "j"):
        if reading.roots and not reading.answer:
            return IMAGINARY
        if _follows_number(before, token) and known:
            number = before.text
            raise two_readings(number + name, f"{number}*{name}", f"{number}*sqrt(-1)", token.at)
        return named(name) if known else IMAGINARY
    if name == "I" and (name not in reading.declared or (reading.roots and not reading.answer)):
        return IMAGINARY
    if name == "e" and reading.answer and not known:
        return Call("exp", (UNIT,))
    if name in ("True", "true", "False", "false") and reading.layout == "condition":
        return Text(name.title())
    if name.lower() in ("inf", "infinity", "nan", "oo", "zoo", "none", "true", "false"):
        raise Refusal(f"{name} is not a finite number", token.at)
    return PI if name in ("pi", "Pi") else reading.notes.placed(named(name), token.at)


def _check_application(token: Token, after: Token, reading: Reading) -> None:
    """Refuse a name before a bracket if it is more likely a function than a factor."""
    name = token.text
    if after.kind != "ROUND" or after.spaced or name in reading.variables or not isinstance(token.node, Name):
        return
    if len(name) > 2 and name.isalpha() and name not in WHOLE_WORDS | reading.declared:
        raise Refusal(f"{shortened(name)} is not a known function; for a product, write * before the bracket", token.at)
    inner = [item.text for item in after.items]
    if len(inner) == 1 and inner[0] in reading.variables | {"t"} and reading.layout != "equation":
        raise Refusal(f"{name}({inner[0]}) is not a known function; for a product, write {name}*{inner[0]}", token.at)


def _is_exponential(following: list[Token], reading: Reading) -> bool:
    """Whether a final e before these tokens is the base of an exponential, rather than a name that is squared."""
    if len(following) < 2 or following[0].kind != "POWER":
        return False
    whole = all(x.text.isdigit() for x in within(following[1:2]) if not x.items)
    return not whole or (len(following) > 2 and not following[2].spaced and following[2].text in reading.variables)


def resolved(items: list[Token], reading: Reading) -> list[Token]:
    """The tokens with each WORD split, and each name given its meaning."""
    split: list[Token] = []
    for index, (_, token, after) in enumerate(neighbours(items)):
        if token.kind != "WORD":
            split.append(token)
        elif _is_function(token, after, reading):
            if token.text in ("asin", "acos", "atan") and "a" in reading.names and "t" in reading.variables:
                raise two_readings(token.text, f"a*{token.text[1:]}", f"arc{token.text[1:]}", token.at)
            split.append(replace(token, kind="FUNCTION", text=FUNCTIONS[token.text]))
        else:
            at = token.at
            pieces = _pieces(token, after, _is_exponential(items[index + 1 : index + 4], reading), reading)
            for piece in pieces:
                function = len(pieces) > 1 and piece in BARE | {"Heaviside", "DiracDelta"}
                kind = "NUMBER" if piece.isdigit() else "FUNCTION" if function else "NAME"
                end = at + len(piece) if len(pieces) > 1 else token.end
                split.append(
                    Token(kind, FUNCTIONS[piece] if function else piece, at, end, token.spaced and at == token.at)
                )
                at = end
    for index, (before, token, after) in enumerate(neighbours(split)):
        if token.kind in ("NAME", "NUMBER") and _is_switch(token, after, reading):
            switch = _SWITCHES[token.text]
            if switch == "Heaviside" and token.text != "1":
                reading.notes.warn(f"{token.text}(...) is read as the unit step")
            token.kind = "FUNCTION"
            token.text = "KroneckerDelta" if switch == "DiracDelta" and "k" in reading.variables else switch
        elif token.kind == "NAME" and token.text == "e" and after.kind == "POWER":
            is_name = "e" in reading.names | reading.declared
            if is_name and not _is_exponential(split[index + 1 : index + 4], reading):
                token.node = named("e")
            else:
                token.kind = "EXPONENTIAL"
        elif token.kind == "NAME":
            token.node = _node(before, token, reading)
            _check_application(token, after, reading)
    return split
