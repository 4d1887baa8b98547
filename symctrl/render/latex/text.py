"""Words in LaTeX, escaped so that they print as they are."""

from __future__ import annotations

import re
from functools import cache

from symctrl.render.typed import SYMBOLS, paragraphs, pieces, printable

_ESCAPES = {
    **{"£": r"\pounds{}", "§": r"\S{}", "©": r"\copyright{}", "¿": "?`", "¡": "!`", "½": r"\textonehalf{}"},
    **{char: f"\\{char}" for char in "#$%&_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "`": r"\textasciigrave{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"{\textquotedbl}"},
    **{"–": "--", "—": "---", "‘": "`", "’": "'", "“": "``", "”": "''", "\u00a0": "~", "−": "$-$", "…": r"\dots{}"},
    **{"°": r"\textdegree{}", "€": r"\texteuro{}", "·": r"\textperiodcentered{}", "µ": r"$\mu$"},
    **{"„": r"{\quotedblbase}", "«": r"{\guillemotleft}"},
    **{"»": r"{\guillemotright}", "²": r"\textsuperscript{2}", "³": r"\textsuperscript{3}"},
}
#: A Greek word, a pair of characters that TeX would join into one, or a character that is not itself in TeX.
_SPECIAL = re.compile(r"[\u0370-\u03ff\u1f00-\u1fff]{2,}|[-',](?=[-',])|[^ -~\n]|[#$%&_{}\\~^`<>|\"]")
_ONLY_IN_T1 = re.compile(r"\{(\\(?:k \w|DH|dh|TH|th|DJ|dj|NG|ng|textquotedbl|quotedblbase|guillemot\w+))\}")
LONGEST_WORD = 30


def escaped(text: str) -> str:
    """ASCII, unless the text has letters that need a Unicode engine."""
    text = re.sub(rf"\S{{{LONGEST_WORD},}}", lambda word: "\0".join(re.findall(".{1,10}", word[0])), printable(text))
    return _SPECIAL.sub(lambda match: _spelt(match[0]), text)


def typed(text: str) -> str:
    """A user's text, with its maths. A blank line starts a paragraph."""
    return paragraphs("".join(f"${part}$" if maths else escaped(part) for maths, part in pieces(text)))


def one_line(text: str) -> str:
    return typed(" ".join(text.split()))


@cache
def _spelt(char: str) -> str:
    if char in _ESCAPES:
        return _ESCAPES[char]
    if char in ("-", "'", ","):
        return char + r"\kern0pt "
    if char == "\0":
        return r"\allowbreak{}"
    if char in SYMBOLS:
        return f"$\\{SYMBOLS[char]}$"
    return _latin(char) if len(char) == 1 and char.isalpha() and char <= "\u017f" else char


def _latin(char: str) -> str:
    import latexcodec  # noqa: F401 (registers the codec)

    try:
        command = char.encode("latex").decode("ascii").strip()
    except UnicodeError:
        return char
    return f"{{{command}}}"


def in_any_encoding(source: str) -> str:
    """For a fragment, whose host may keep TeX's first font encoding, which lacks some letters and quotation marks."""
    return _ONLY_IN_T1.sub(r"{\\fontencoding{T1}\\selectfont\1}", source)
