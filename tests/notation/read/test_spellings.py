"""What people type, against the same value written plainly."""

import pytest

from symctrl.exact.cases.region import Region
from symctrl.exact.field.decide import Inquiry, asking
from symctrl.notation.kinds import ListOf, MatrixOf, ScalarOf, SignalOf
from symctrl.notation.read.data import read_data
from symctrl.notation.write.plain import plain

MATRIX, TRANSFORM = MatrixOf(), MatrixOf(variable="s", keep_scalar=True)
SIGNAL, SEQUENCE, POLES = SignalOf(), SignalOf(discrete=True), ListOf(ScalarOf(roots=True))

MATRICES = [
    ("[1 -2; 3 - 4 -5]", "[1, -2; -1, -5]"),
    ("[1 - 2; 3]", "[-1; 3]"),
    ("[0 1; ...\n  alpha/(alpha*beta-gamma^2) 0]", "[0, 1; alpha/(alpha*beta - gamma**2), 0]"),
    ("[ 0   1\n    -b/J  K/J]", "[0, 1; -b/J, K/J]"),
    ("[0 0 1/L]'", "[0; 0; 1/L]"),
    ("[0.232; 0.0203; 0];      % input matrix", "[29/125; 203/10000; 0]"),
    ("[0 0 1];%eye(3);%", "[0, 0, 1]"),
    ("[[0,1];[0,-ms*g/(Ib+ms)]]", "[0, 1; 0, -g*ms/(ms + Ib)]"),
    ("[-1 0; 1/2 1] / 2", "[-1/2, 0; 1/4, 1/2]"),
    ("1/2 [1 2; 3 4]", "[1/2, 1; 3/2, 2]"),
    ("[\n 0.0  0.0;\n 1.0  -0.5;\n]", "[0, 0; 1, -1/2]"),
    ("[[ 0.  1.]\n     [-1. -1.]]", "[0, 1; -1, -1]"),
    ("array([[ 15.5,  -2.25],\n       [ -2.,   1.e-1]])", "[31/2, -9/4; -2, 1/10]"),
    ("np.array([[1., 2.], [3., 4.]], dtype=float32)", "[1, 2; 3, 4]"),
    ("Matrix([[1, a], [Rational(1,2), sqrt(2)]])", "[1, a; 1/2, sqrt(2)]"),
    ('[["1", "a"], ["2", "-3"]]', "[1, a; 2, -3]"),
    ("{{0,1},{1,0}}", "[0, 1; 1, 0]"),
    ("{{0},{-2}}", "[0; -2]"),
    ("{{1,2}}", "[1, 2]"),
    ("{{1, 2 a}, {Sqrt[2], -b}}", "[1, 2*a; sqrt(2), -b]"),
    ("((1,2),(3,4))", "[1, 2; 3, 4]"),
    (r"\begin{bmatrix} 0 & 1 \\ -\frac{K}{m} & \frac{1}m\end{bmatrix}", "[0, 1; -K/m, 1/m]"),
    (r"\left[{\begin{array}{cc} 0 & 1 \\ 0 & -0.5 \end{array}}\right]", "[0, 1; 0, -1/2]"),
    (r"\frac12\begin{pmatrix}1&\sqrt[3]{8}\\ \sqrt2 & 0{,}5\\\end{pmatrix}", "[1/2, 1; sqrt(2)/2, 1/4]"),
    ("[0 1; −k/m −b/m]", "[0, 1; -k/m, -b/m]"),
    (r"[β 1; \beta -beta]", "[beta, 1; beta, -beta]"),
    ("[k1 k_1; k_{1} k₁]", "[k1, k1; k1, k1]"),
    ("[lambda gamma; S*N -Q/J]", "[lamda, gamma; N*S, -Q/J]"),
    ("[0,5; 0,5]", "[0, 5; 0, 5]"),
    ("0,5\t1,5\r\n2\t3\r\n", "[1/2, 3/2; 2, 3]"),
    ("1,5;2\n3;-4,5", "[3/2, 2; 3, -9/2]"),
    ("1 2;\n3 4;\n5 6", "[1, 2; 3, 4; 5, 6]"),
    ("[[1. +0.j 2.5-1.j]]", "[1, 5/2 - I]"),
    ("1 2\n3 4", "[1, 2; 3, 4]"),
    ("A =\n\n   1.0e+03 *\n\n  1.5  2\n 3 -4\n", "[1500, 2000; 3000, -4000]"),
    ("[zeros(2,1) -eye(2); -1 -2 -3]", "[0, -1, 0; 0, 0, -1; -1, -2, -3]"),
    ("diag(1, 2)", "[1, 0; 0, 2]"),
    ("[1 2; 3 4]^-1", "[-2, 1; 3/2, -1/2]"),
    ("[1 1i]'", "[1; -I]"),
    ("[m g; mg 1]", "[m, g; m*g, 1]"),
    ("[p i i1 cos(pi)]", "[p, i, i_1, -1]"),
    ("[½ √2 2×3 a² 10⁻³ cos(30°)]", "[1/2, sqrt(2), 6, a*a, 1/1000, sqrt(3)/2]"),
    ("[\beta \frac{1}{2} \theta \rho 2\times3]", "[beta, 1/2, theta, rho, 6]"),
    ([[0.1, "a + 1"], [1e-6, 2 + 1j]], "[1/10, a + 1; 1/1000000, 2 + I]"),
]
TRANSFORMS = [
    (r"{\frac {2\,{s}^{3}+17}{ \left( {s}^{2}+2\,s+5 \right) ^{2}}}", "(2*s**3 + 17)/(s**2 + 2*s + 5)**2"),
    ("ω/(s²+ω²)", "omega/(s**2 + omega**2)"),
    ("(2s+2)/(s^2+2s+5)", "(2*s + 2)/(s**2 + 2*s + 5)"),
    ("5/(s(s + 2))", "5/(s**2 + 2*s)"),
    ("1/[(s+1)(s+2)]", "1/(s**2 + 3*s + 2)"),
    ("0.001(s+1e-6)/(s²+0.01s+1)", "(s + 1/10**6)/(1000*s**2 + 10*s + 1000)"),
    ("0,4/(s+0,5)", "4/(10*s + 5)"),
    ("G(s) = K/(T1s+1)", "K/(T1*s + 1)"),
    ("T/(Ts+1)", "T/(T*s + 1)"),
    ("e^-s/s", "exp(-s)/s"),
    ("1/(s^1.5+1)", "1/(sqrt(s)**3 + 1)"),
]
SIGNALS = [
    ("-10e^-2t+10e^-t", "-10*exp(-2*t) + 10*exp(-t)"),
    ("20exp(-5t)cos(5t)", "20*exp(-5*t)*cos(5*t)"),
    ("3te^{-t}cos(2t)", "3*t*exp(-t)*cos(2*t)"),
    ("1/2 e^-t - 1/2 t", "exp(-t)/2 - t/2"),
    (r"\sin \omega t + cos2t", "sin(omega*t) + cos(2*t)"),
    ("sin^2(t)", "1/2 - cos(2*t)/2"),
    ("cos(t + pi/2)", "-sin(t)"),
    ("2sinh(t)cosh(t)", "exp(2*t)/2 - exp(-2*t)/2"),
    ("e^(2it)", "cos(2*t) + I*sin(2*t)"),
    ("δ(t) + u(t-2)", "DiracDelta(t) + Heaviside(t - 2)"),
    ("DiracDelta(2t - 2, 1)", "DiracDelta(t - 1, 1)/4"),
    ("Heaviside(2 - t)", "1 - Heaviside(t - 2)"),
    ("e^-t [1; t]", "[exp(-t); t*exp(-t)]"),
]
SEQUENCES = [
    ("k 2^-k", "k*(1/2)**k"),
    ("Heaviside(k - 2)", "1 - KroneckerDelta(k, 0) - KroneckerDelta(k, 1)"),
    ("cos(pi k)", "(-1)**k"),
    ("binomial(k, 2)", "k**2/2 - k/2"),
]
POLE_LISTS = [
    ("[-2+j*4 -2-j*4 -10]", "-2 + 4*I, -2 - 4*I, -10"),
    ("[-8 + 10.5i -8 - 10.5i]", "-8 + 21*I/2, -8 - 21*I/2"),
    ("-1±2j, -5", "-1 + 2*I, -1 - 2*I, -5"),
    ("array([-1. +2.j, -1. -2.j, -0.5+0.j])", "-1 + 2*I, -1 - 2*I, -1/2"),
    ("[-1,-1]", "-1, -1"),
    ("-0,5; -1,5", "-1/2, -3/2"),
    ("-a ± jb", "-a + I*b, -a - I*b"),
    (["-1 ± j", -2], "-1 + I, -1 - I, -2"),
]


def value(kind, raw):
    with asking(Inquiry(Region())):
        return read_data({"X": kind}, {"X": raw}).values()["X"]


@pytest.mark.parametrize(
    ("kind", "typed", "meant"),
    [
        (kind, *pair)
        for kind, pairs in [
            (MATRIX, MATRICES),
            (TRANSFORM, TRANSFORMS),
            (SIGNAL, SIGNALS),
            (SEQUENCE, SEQUENCES),
            (POLES, POLE_LISTS),
        ]
        for pair in pairs
    ],
)
def test_spelling(kind, typed, meant):
    assert value(kind, typed) == value(kind, meant)


def test_the_echo_keeps_the_order_and_the_decimals_as_typed():
    data = read_data({"F": TRANSFORM}, {"F": "0.50(1+s)/(2+s)"})
    assert plain(data.shown["F"]) == "0.50*(1 + s)/(2 + s)"
    assert data.decimal


@pytest.mark.parametrize(
    ("typed", "warning"),
    [
        ("[0,5; 0,5]", "[0.5; 0.5]"),
        ("[m g; mg 1]", "m*g"),
        ("[2 a, 1; 3 b, 0]", "spaces separate"),
        ("[1+j 0]", "j is read as a parameter"),
    ],
)
def test_a_reading_that_may_surprise_gets_a_warning(typed, warning):
    (found,) = read_data({"B": MATRIX}, {"B": typed}).warnings
    assert warning in found


@pytest.mark.parametrize("typed", ["[1,2;3,4]", "[[1,2],[3,4]]", "diag(1,2)", "[0, 1; 2, 3]"])
def test_a_plain_square_matrix_gets_no_warning(typed):
    assert read_data({"A": MatrixOf("n", "n")}, {"A": typed}).warnings == ()
