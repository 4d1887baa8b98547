import pytest

from symctrl.errors import InputError
from symctrl.notation import tree
from symctrl.render.latex.maths import tex
from symctrl.render.layout.letters import check_notation
from symctrl.render.layout.typeset import Style, Typesetter
from symctrl.render.terminal.drawing import Pen

LATEX = [
    ('"poles:" = (1, 2)', r"\text{poles}\colon 1,\ 2"),
    ("a a^k", r"a \cdot a^k"),
    ("3 t e^(-2 t)", "3te^{-2t}"),
    ("e^(-t/2)", "e^{-t/2}"),
    ("cos(2 t) + cos(2 t + 1)", r"\cos 2t + \cos(2t + 1)"),
    ("cos(2 t) e^t", r"\cos(2t)e^t"),
    ("sin(theta)^2 cos(theta)", r"\sin^2\theta\cos\theta"),
    ("det(Ctrb) = det(s I - A)", r"\det\mathcal{C} = \det(sI - A)"),
    ("tr([1, 2; 3, 4])", r"\operatorname{tr}\begin{bmatrix} 1 & 2 \\ 3 & 4 \end{bmatrix}"),
    ("2 3^k + a 2 + 2 (1/3)", r"2 \cdot 3^k + a \cdot 2 + 2 \cdot \frac{1}{3}"),
    ("a - (b + c) + (-2)^k", "a - (b + c) + (-2)^k"),
    ("(-1)/2 + (-x)", r"-\frac{1}{2} - x"),
    ("(1/2)^k", r"\left(\frac{1}{2}\right)^k"),
    ("[1/2, 0; 0, 1]", r"\begin{bmatrix} \frac{1}{2} & 0 \\[0.7ex] 0 & 1 \end{bmatrix}"),
    ("[1 | 2]", r"\left[\begin{array}{c|c} 1 & 2 \end{array}\right]"),
    ("hat(x1)^2 + y'' + A^T", r"\hat{x}_1^2 + y'' + A^{\mathrm{T}}"),
    ("Heaviside(t - 2) + DiracDelta(t, 1) + KroneckerDelta(k, 1)", r"\mathbf{1}(t - 2) + \delta'(t) + \delta(k - 1)"),
    ("a != 0 and (b = 1 or c = 1)", r"a \neq 0 \text{ and } (b = 1 \text{ or } c = 1)"),
    ("int(0, t, f(tau) dd tau)", r"\int_0^tf(\tau)\,d\tau"),
    ('1 "(one choice)"', r"1\ \text{(one choice)}"),
]


@pytest.mark.parametrize(("template", "expected"), LATEX)
def test_latex_reads_as_typed(tree_of, template, expected):
    assert tex(Typesetter({}).row(tree_of(template)), display=True) == expected


@pytest.mark.parametrize(
    ("node", "expected"),
    [
        (tree.Name("k1"), "k_1"),
        (tree.Name("omega_n"), r"\omega_n"),
        (tree.Name("theta_dot"), r"\dot{\theta}"),
        (tree.Name("x_ref"), r"x_{\mathrm{ref}}"),
        (tree.Name("mass12"), r"\mathit{mass}_{12}"),
        (tree.Subscript(tree.Name("k_p"), tree.UNIT), "k_{p,1}"),
        (tree.Number("1.5e-6"), r"1.5 \cdot 10^{-6}"),
        (tree.Items(()), r"\text{none}"),
    ],
)
def test_names_and_numbers(node, expected):
    assert tex(Typesetter({}).row(node)) == expected


@pytest.mark.parametrize(
    ("template", "unicode", "ascii"),
    [
        ("(1/2) t e^(-2 t)", "(1/2) t e^(-2t)", "(1/2) t e^(-2t)"),
        ("1/(2 a) + (s + 1)/(s^2 + 1)", "1/(2a) + (s + 1)/(s² + 1)", "1/(2a) + (s + 1)/(s^2 + 1)"),
        ("2 beta omega_0 != sqrt(2)", "2βω₀ ≠ √2", "2 beta omega_0 != sqrt(2)"),
        ("[1, -2; 3, 4]^-1", "[1 -2; 3 4]⁻¹", "[1 -2; 3 4]^-1"),
    ],
)
def test_formulas_on_one_line_keep_their_meaning(tree_of, template, unicode, ascii):
    row = Typesetter({}).row(tree_of(template), Style.TEXT)
    assert (Pen(80, True).flat(row), Pen(80, False).flat(row)) == (unicode, ascii)


def test_a_course_renames_only_the_roles(tree_of):
    notation = {"gain": "F", "controllability": "W_c", "imaginary_unit": "i", "variable": "λ", "brackets": "round"}
    row = Typesetter(check_notation(notation)).row(tree_of("K + `K + Ctrb + 2 jj + s + [a; b]"))
    assert tex(row) == r"F + K + W_c + 2i + \lambda + \begin{pmatrix} a \\ b \end{pmatrix}"


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"gian": "F"}, "did you mean gain"),
        ({"gain": r"\input{x}"}, "must be a letter"),
        ({"gain": 3}, "must be a letter"),
        ({"brackets": "curly"}, "round"),
        ({"gain": "F", "observer_gain": "F"}, "cannot both"),
        ("F", "table"),
    ],
)
def test_bad_notation_is_refused(table, words):
    with pytest.raises(InputError, match=words):
        check_notation(table)
