import random
import unicodedata

import pytest

from symctrl.render import formats, typed
from symctrl.render.document import Document, Exercise, Options, Paragraph, Typed

TITLE = "50% of R&D #1: x_1 {β} ~ ^ é"
MATHS = [
    r"\beta < 0",
    r"\frac{1}{s+1} e^{-2t}",
    r"\left(\sqrt[3]{x_1^2}\right)'",
    r"\begin{bmatrix} 1 & 2 \\ 3 & 4 \end{bmatrix}",
    r"\dot x = Ax \text{ if } t \ge 0",
    r"A^\top P_\mathrm{c}",
]
NOT_MATHS = [
    *(r"\input{notes}", r"\write18{ls}", r"^^5cinput x", r"\csname input\endcsname", r"\def\a{b}", "a % b", "{a", "a}"),
    *("x^2^3", "x_", r"\frac{1}", r"\left( x", r"x \right)", "a & b", "#1", r"\text{a_b}", r"\end{document}"),
    *(r"\begin{bmatrix} 1 \end{pmatrix}", r"\href{a}{b}", r"a \\ b", "{" * 500 + "}" * 500),
]


def page(statement, format, title="", **terminal):
    document = Document((Exercise(title, (Paragraph((Typed(statement),)),)),), title=title)
    return formats.render(document, format, Options(**terminal))


@pytest.mark.parametrize("source", MATHS)
def test_maths_is_let_through(source):
    assert (True, source) in typed.pieces(f"Take ${source}$.")
    assert "<math>" in page(f"${source}$", "html")


@pytest.mark.parametrize("source", NOT_MATHS)
def test_anything_else_stays_text(source):
    assert list(typed.pieces(f"Take ${source}$.")) == [(False, f"Take ${source}$.")]


def test_prices_are_not_maths():
    assert list(typed.pieces(r"From $5 to $6, or \$7.")) == [(False, "From $5 to $6, or $7.")]


def test_text_prints_as_typed(typeset):
    statement = "\n\n".join(("Zażółć gęślą jaźń", *(f"${x}$" for x in MATHS + NOT_MATHS[:-1])))
    faults, words = typeset(page(statement, "latex", TITLE))
    assert faults == []
    for expected in ("50% of R&D #1: x_1 {β} ~ ^ é", "Zażółć gęślą jaźń", r"$\input{notes}$", r"$\end{document}$"):
        assert expected in unicodedata.normalize("NFC", words)


def test_whatever_is_let_through_compiles(typeset):
    rng = random.Random(1)
    tokens = [*"xx12^^__{{}}'[]&~ ", r"\frac", r"\sqrt", r"\hat", r"\left(", r"\right)", r"\text{a}", r"\mathrm", r"\\"]
    tokens += [r"\begin{cases}", r"\end{cases}", r"\sum", r"\big", r"\alpha", r"\operatorname", r"\displaystyle", r"\,"]
    tried = {" ".join(rng.choices(tokens, k=rng.randrange(1, 8))) for _ in range(15000)}
    passed = sorted(f"${x}$" for x in tried if any(maths for maths, _ in typed.pieces(f"${x}$")))
    assert len(passed) > 500
    assert typeset(page("\n\n".join(passed), "latex"))[0] == []


def test_greek_and_cyrillic_choose_a_unicode_engine(typeset):
    source = page("Υπολογίστε το $e^{At}$.", "latex", "Задание «три»")
    assert source.startswith("% !TEX program = lualatex")
    faults, words = typeset(source, "lualatex")
    if any("Missing character" in fault for fault in faults):
        pytest.skip("no font with Greek and Cyrillic is installed")
    assert faults == []
    assert "Задание «три»" in words
    assert "Υπολογίστε" in words


@pytest.mark.parametrize("format", ["html", "markdown"])
def test_markup_does_nothing_in_a_browser(format):
    statement = r"<img src=x> [a](b) $\text{<img src=x>}$ $[a](b) <img>$"
    source = page(statement, format, "<img src=x>")
    assert "<img" not in source
    assert format == "html" or "[a](b)" not in source


def test_a_terminal_gets_no_control_characters_and_no_letters_that_it_lacks():
    text = page("\x1b[2J Zażółć $\\beta \\le \\frac{1}{s+1}$ я", "text", encoding="latin-1")
    assert text == "[2J Zazólc beta <= 1/(s+1) ?\n"
