import random
import re

import pytest

from symctrl.exact.field import parameter
from symctrl.exact.linear import Matrix
from symctrl.notation import tree
from symctrl.notation.write.template import Sentence, spoken
from symctrl.notation.write.value import Writing
from symctrl.render import formats
from symctrl.render.document import Display, Document, Exercise, Options, Paragraph, Section
from symctrl.render.latex.metrics import TexMeasure
from symctrl.render.layout.equations import Aligner, statements
from symctrl.render.layout.typeset import Typesetter
from symctrl.render.terminal.drawing import columns_of


def printed(*blocks, format="latex", **terminal):
    return formats.render_exercise(Exercise("", blocks), format, Options(**terminal))


@pytest.mark.parametrize("width", [40, 61, 80, 132])
@pytest.mark.parametrize("encoding", ["utf-8", "ascii"])
def test_nothing_crosses_the_terminal(awkward, width, encoding):
    text = formats.render(Document((awkward,)), "text", Options(width=width, encoding=encoding))
    assert max(map(columns_of, text.split("\n"))) <= width
    assert text.isascii() == (encoding == "ascii")


@pytest.mark.parametrize("seed", range(5))
def test_breaking_loses_no_term_and_no_sign(seed):
    rng = random.Random(seed)
    terms = [(rng.random() < 0.5, str(rng.randrange(10 ** rng.randrange(1, 9)))) for _ in range(60)]
    total = tree.Sum(tuple(tree.Signed(tree.Number(x)) if minus else tree.Number(x) for minus, x in terms))
    formula = tree.Relation((tree.Name("y"), tree.Product((tree.Name("a"), total))), ("=",))
    expected = "".join(("-" if minus else "+") + x for minus, x in terms).removeprefix("+")
    text = printed(Display(formula), format="text", width=rng.randrange(40, 100))
    assert text.count("\n") > 2
    assert re.sub(r"[\s×]", "", text) == f"y=a({expected})"


@pytest.mark.parametrize("shape", [(3, 25), (70, 2), (2, 2), (14, 14)])
def test_names_stand_for_the_parts_that_they_replace(tree_of, shape):
    a, (height, width) = parameter("a"), shape
    long = height == width
    M = Matrix([[(a + i + 1) ** 7 + j if long else 1000 * i + j for j in range(width)] for i in range(height)])
    grid = tree_of("{M:entries}", M=M)
    aligner = Aligner(Typesetter({}), TexMeasure(41, 52), lambda letter: True, boxed=False)
    blocks = aligner.run([statements(Display(grid), "")])
    assert all(block.width <= 41 and block.height <= 53 for block in blocks)
    values = [definition.parts[1] for definition in aligner.namer.definitions]
    if long:
        assert values == [cell for row in grid.rows for cell in row]
    elif width > height:
        assert tuple(sum(rows, ()) for rows in zip(*(x.rows for x in values), strict=True)) == grid.rows
    else:
        assert sum((x.rows for x in values), ()) == grid.rows


def test_a_new_name_avoids_the_letters_of_the_problem(tree_of):
    m = parameter("m")
    source = printed(
        Display(tree_of("Z = {M}", M=Matrix([[(m + i + j + 1) ** 7 for j in range(3)] for i in range(3)])))
    )
    assert "n_{11} &=" in source
    assert "m_{11}" not in source


@pytest.mark.parametrize(
    ("after", "ending"), [("{:,}so it holds.", "1, "), ("Next.", "1. "), ("is the result.", "1 "), ("; so.", "1; ")]
)
def test_a_display_is_punctuated_for_the_words_after_it(tree_of, after, ending):
    words = Paragraph(spoken(Sentence(after), Writing()))
    assert f"\\[ x = {ending}\\]" in printed(Paragraph(("Take",)), Display(tree_of("x = 1")), words)


def test_displays_in_a_row_are_aligned(tree_of):
    source = printed(Section("Step", (Paragraph(("So",)), Display(tree_of("x = 1")), Display(tree_of("A B = 2")))))
    assert "\\begin{align*}\n  x &= 1, \\\\\n  AB &= 2.\n\\end{align*}" in source


def test_matrices_and_fractions_line_up_in_a_terminal(tree_of):
    assert printed(Display(tree_of("F = (1/(s + 1)) [1, -20; 300, 4; 5, 6]")), format="text").split("\n") == [
        "          1   ⎡  1  -20⎤",
        "    F = ───── ⎢300    4⎥",
        "        s + 1 ⎣  5    6⎦",
    ]


def test_colour_is_only_on_request_and_changes_no_text(exercise_of):
    document = Document((exercise_of("expm", A="[0 1; -5 -2]"),))
    plain, coloured = (formats.render(document, "text", Options(colour=colour)) for colour in (False, True))
    assert plain != coloured
    assert re.sub(r"\x1b\[[\d;]+m", "", coloured) == plain


def test_a_wide_exponential_becomes_a_sum_of_modes(exercise_of):
    options = Options(show="answers")
    exercise = exercise_of("expm", options, A="[-2 1 13 4; -19 6 13 -12; 3 -1 2 4; -11 4 -2 -12]")
    source = formats.render_exercise(exercise, "latex", options)
    assert r"\end{bmatrix}te^{-2t}" in source
    assert "m_{11}" not in source


def test_large_steps_are_abridged_but_never_the_answer(exercise_of):
    A = [[(i * j + i) % 3 - 1 for j in range(13)] for i in range(13)]

    def dots(**choices):
        blocks = exercise_of("resolvent", Options(**choices), A=A).solution
        source = printed(*blocks[:-1])
        return "\\ddots" in source, "Dots stand for" in source, tree.DOTS in tree.walk(blocks[-1].formula)

    assert dots() == (True, True, False)
    assert not dots(detail="full")[1]


def test_brief_detail_keeps_the_reason_for_no_solution(exercise_of):
    options = Options(detail="brief")
    exercise = exercise_of("place", options, A="[-1 0; 0 -2]", B="[1; 0]", poles="-3, -4")
    assert "no such K exists" in " ".join(formats.render_exercise(exercise, "text", options).split())


@pytest.mark.parametrize("format", ["text", "latex"])
def test_a_named_matrix_that_is_itself_too_wide_is_still_written_out(tree_of, format):
    a, n = parameter("a"), range(8)
    matrices = [Matrix([[1000 + 100 * m + 8 * i + j for j in n] for i in n]) for m in range(8)]
    wide = Matrix([[(a + 1) ** 5 + 5000 + 8 * i + j for j in n] for i in n])
    formula = tree.Relation((tree.Name("X"), tree.Sum(tuple(tree_of("{M}", M=M) for M in (wide, *matrices)))), ("=",))
    text = printed(Display(formula, boxed=True), format=format)
    numbers = {x.text for x in tree.walk(formula) if isinstance(x, tree.Number) and len(x.text) == 4}
    assert len(numbers) == 9 * 64
    assert numbers <= set(re.findall(r"\d+", text))


def test_a_name_for_a_block_is_used_once_in_an_exercise(tree_of):
    rows = (Matrix([[1000 * m + j for j in range(20)]] * 2) for m in (1, 2))
    source = printed(*(x for M in rows for x in (Paragraph(("Take",)), Display(tree_of("A = {M}", M=M)))))
    defined = re.findall(r"(M_\d) &?=", source)
    assert len(defined) == len(set(defined)) >= 4


@pytest.mark.parametrize("left", ["x", "adj(s I - A)", "det(s I - A + B K - L C) + p(s) q(s)"])
@pytest.mark.parametrize("right", ["{M}", "2 ({M} + {M})^-1", "at({M} e^(s t), s = -1 + 2 jj)", "span(set({M}, {M}))"])
def test_a_matrix_of_any_width_fits_beside_any_left_side(tree_of, left, right):
    for columns in range(2, 16):
        formula = tree_of(f"{left} = {right}", M=Matrix([[1000 + j for j in range(columns)]] * 2))
        for width in (27.5, 41):
            aligner = Aligner(Typesetter({}), TexMeasure(width, 52), lambda letter: True, boxed=False)
            assert all(block.width <= width for block in aligner.run([statements(Display(formula), ".")])), columns


def test_the_long_entries_of_a_gain_take_its_letter_and_keep_their_denominators(tree_of):
    a, b = parameter("a"), parameter("b")
    source = printed(Display(tree_of("K = {K:expanded}", K=Matrix([[(a + b + 1) ** 7 / a, (a - b + 2) ** 7 / b]]))))
    assert r"\begin{bmatrix} k_1 & k_2 \end{bmatrix}" in source
    assert r"k_2 &= \frac{1}{b}\bigl(a^7 - 7a^6b" in source
