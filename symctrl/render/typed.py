"""A user's text: which parts of it are maths. All the rest, and any maths that is not plainly harmless, stays text."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator

from symctrl.render.layout.letters import GREEK

#: The commands for single characters, by the character.
SYMBOLS = {
    **{letter: name for name, letter in GREEK.items()},
    **{"±": "pm", "∓": "mp", "≠": "neq", "≤": "leq", "≥": "geq", "≈": "approx", "∈": "in", "∉": "notin"},
    **{"⊆": "subseteq", "⊂": "subset", "⊃": "supset", "⊇": "supseteq", "→": "to", "←": "leftarrow", "↦": "mapsto"},
    **{"↔": "leftrightarrow", "⟹": "Longrightarrow", "⟺": "Longleftrightarrow", "⇒": "Rightarrow", "∘": "circ"},
    **{"⇔": "Leftrightarrow", "∩": "cap", "∪": "cup", "⊕": "oplus", "⊗": "otimes", "×": "times", "⋅": "cdot"},
    **{"∑": "sum", "∏": "prod", "∫": "int", "⋂": "bigcap", "∞": "infty", "∂": "partial", "∅": "emptyset"},
    **{"…": "dots", "⋯": "cdots", "⋮": "vdots", "⋱": "ddots", "⊥": "perp", "′": "prime", "∗": "ast", "∇": "nabla"},
    **{"≡": "equiv", "∼": "sim", "≪": "ll", "≫": "gg", "∀": "forall", "∃": "exists", "⊤": "top", "∖": "setminus"},
    **{"⟨": "langle", "⟩": "rangle", "≻": "succ", "⪰": "succeq", "≺": "prec", "⪯": "preceq", "∠": "angle"},
}
ALIASES = {"le": "≤", "ge": "≥", "ne": "≠", "ldots": "…", "rightarrow": "→", "implies": "⟹", "iff": "⟺", "mid": "|"}
FUNCTIONS = {
    *("sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "arcsin", "arccos", "arctan", "exp", "ln", "log"),
    *("det", "dim", "ker", "deg", "gcd", "arg", "lim", "max", "min", "sup", "inf"),
}
_WORDS = ("text", "textrm", "textbf", "textit")
#: Commands by the number of their arguments.
_ARGUMENTS = {
    **dict.fromkeys(("frac", "dfrac", "tfrac", "binom"), 2),
    **dict.fromkeys(("sqrt", "hat", "tilde", "bar", "dot", "ddot", "vec", "overline", "underline", "widehat"), 1),
    **dict.fromkeys(("widetilde", "mathrm", "mathbf", "mathit", "mathsf", "mathcal", "mathbb", "boldsymbol"), 1),
    **dict.fromkeys(("operatorname", *_WORDS), 1),
    **dict.fromkeys((*SYMBOLS.values(), *ALIASES, *FUNCTIONS, *",;:! {}|%&#_$", "quad", "qquad", "Re", "Im"), 0),
    **dict.fromkeys(("lvert", "rvert", "lVert", "rVert", "star", "dagger", "varrho", "varnothing", "bmod", "colon"), 0),
    **dict.fromkeys(("leqslant", "geqslant", "displaystyle", "propto", "cong", "simeq", "lfloor", "rfloor"), 0),
}
_SIZES = {f"\\{size}{side}" for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r")}
_DELIMITERS = {*"()[]|./", r"\{", r"\}", r"\|", r"\langle", r"\rangle", r"\lvert", r"\rvert", r"\lVert", r"\rVert"}
_ENVIRONMENTS = {
    "matrix": 10,
    "bmatrix": 10,
    "pmatrix": 10,
    "vmatrix": 10,
    "smallmatrix": 10,
    "cases": 2,
    "aligned": 10,
}
_TOKEN = re.compile(r"\\(?:begin|end)\{[a-z]+\}|\\[A-Za-z]+|\\.|\S", re.DOTALL)
_MATHS = re.compile(r"(?<!\\)\$\$((?:\\.|[^$\\])+)\$\$|(?<!\\)\$(?!\d[^$]*\s\$\d)((?:\\.|[^$\\])+)\$", re.DOTALL)
LONGEST_MATHS, DEEPEST = 2000, 20


def printable(text: str) -> str:
    """Without control characters, which could steer a terminal or stop TeX. Line ends stay."""
    text = unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\t", " "))
    return "".join(x for x in text if x == "\n" or unicodedata.category(x) not in ("Cc", "Cf", "Cs", "Zl", "Zp"))


def pieces(text: str) -> Iterator[tuple[bool, str]]:
    """Whether each piece is maths, and its text. Maths is LaTeX in ASCII, without its dollars."""
    text, end = printable(text), 0
    for match in _MATHS.finditer(text):
        source = " ".join((match[1] or match[2]).replace("−", "-").replace("·", "⋅").split())
        source = "".join(f"\\{SYMBOLS[x]} " if x in SYMBOLS else x for x in source).strip()
        source = re.sub(r"' (?=['^])", "'", source)
        if source and _is_harmless(source):
            yield False, text[end : match.start()].replace("\\$", "$")
            yield True, source
            end = match.end()
    yield False, text[end:].replace("\\$", "$")


def paragraphs(text: str) -> str:
    """Each paragraph on one line, with one blank line between them."""
    return "\n\n".join(" ".join(part.split()) for part in re.split(r"\n\s*\n", text.strip()))


class _Refused(Exception):
    pass


def _is_harmless(source: str) -> bool:
    """Whether a formula uses only known commands, and is so well formed that TeX will not stop at it."""
    if not source.isascii() or "^^" in source or len(source) > LONGEST_MATHS or source.endswith("\\"):
        return False
    try:
        _read(["", *reversed(_TOKEN.findall(source))], "", 0)
    except _Refused:
        return False
    return True


def _read(tokens: list[str], closer: str, depth: int, columns: int = 0) -> None:
    """Takes tokens off the stack, up to and with the closer."""
    scripts, column = "", 1
    while (token := tokens.pop()) != closer:
        if token in ("^", "_", "'"):
            if token in scripts.replace("'", "") or (token == "'" and scripts.strip("_") and scripts[-1] != "'"):
                raise _Refused
            if token == "^" and "'" in scripts and scripts[-1] != "'":
                raise _Refused
            if token != "'":
                _argument(tokens, depth, script=True)
            scripts += token
            continue
        scripts = ""
        if token in ("&", "\\\\"):
            column = column + 1 if token == "&" else 1
            if column > columns or (token == "\\\\" and tokens[-1] in ("[", "*")):
                raise _Refused
        else:
            _one(token, tokens, depth)


def _one(token: str, tokens: list[str], depth: int) -> None:
    if depth > DEEPEST:
        raise _Refused
    if token == "{":
        _read(tokens, "}", depth + 1)
    elif token.startswith("\\begin{") and (name := token[7:-1]) in _ENVIRONMENTS and tokens[-1] != "[":
        _read(tokens, f"\\end{{{name}}}", depth + 1, _ENVIRONMENTS[name])
    elif token == "\\left" or token in _SIZES:
        _delimiter(tokens)
        if token == "\\left":
            _read(tokens, "\\right", depth + 1)
            _delimiter(tokens)
    elif token[1:] in _WORDS:
        if tokens.pop() != "{":
            raise _Refused
        while (letter := tokens.pop()) != "}":
            if len(letter) != 1 or letter in "{^_&#%$":
                raise _Refused
    elif token.startswith("\\") and token[1:] in _ARGUMENTS:
        if token == "\\sqrt" and tokens[-1] == "[":
            tokens.pop()
            _read(tokens, "]", depth + 1)
        for _ in range(_ARGUMENTS[token[1:]]):
            _argument(tokens, depth)
    elif len(token) != 1 or token in "\\}#%$&^_'\"`":
        raise _Refused


def _argument(tokens: list[str], depth: int, script: bool = False) -> None:
    token = tokens.pop()
    simple = token[1:] in (*GREEK, "infty", "top", "perp", "ast", "star", "prime", "circ", "dagger", "pm")
    font = script and token[1:] in ("mathrm", "mathsf", "mathcal", "mathbb", "mathbf", "text") and tokens[-1] == "{"
    if token == "~" or (token.startswith("\\") and not simple and not font):
        raise _Refused
    _one(token, tokens, depth + 1)


def _delimiter(tokens: list[str]) -> None:
    if tokens.pop() not in _DELIMITERS:
        raise _Refused
