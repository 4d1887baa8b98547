import importlib.util
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from symctrl.derivation.engine import solve
from symctrl.derivation.problem import pose
from symctrl.exact.field import Poly, parameter, s, scalar
from symctrl.exact.linear import Matrix
from symctrl.notation import tree
from symctrl.notation.write.template import formula, grid, items, product, resolve, table, total
from symctrl.notation.write.value import Writing
from symctrl.render.document import Display, Exercise, Heading, Options, Paragraph, Section
from symctrl.render.latex.pdf import run
from symctrl.render.outline import outline
from symctrl.tasks import load


def written(node, /, **values):
    return resolve(formula(node, **values) if isinstance(node, str) else node, Writing())


@pytest.fixture(scope="session")
def tree_of():
    return written


@pytest.fixture(scope="session")
def exercise_of():
    def make(task, options=None, title="Problem 1", statement="", points=None, **keys):
        return outline(solve(pose(load(task), keys)), options or Options(), title, statement, points)

    return make


@pytest.fixture
def tool(monkeypatch):
    """Imports a script from tools/."""

    def imported(name):
        spec = importlib.util.spec_from_file_location(name, Path(__file__).parents[2] / "tools" / f"{name}.py")
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, name, module)
        spec.loader.exec_module(module)
        return module

    return imported


@pytest.fixture
def typeset(tmp_path):
    """Compiles a source, and gives the log's faults and the words on the pages."""

    def compile(source, engine="pdflatex"):
        for program in (engine, "pdftotext"):
            if not shutil.which(program):
                pytest.skip(f"{program} is not installed")
        log = run(engine, source, tmp_path, halt=False)
        faults = re.findall(r"^! .*|^Missing character.*|^Overfull \\[hv]box \((?:[5-9]|\d\d+)\.\d+pt.*", log, re.M)
        read = subprocess.run(["pdftotext", "solution.pdf", "-"], cwd=tmp_path, capture_output=True, encoding="utf-8")
        return faults, read.stdout

    return compile


@pytest.fixture(scope="session")
def awkward():
    """Every kind of node, and everything that is too wide or too tall for a page."""
    a, b, c = map(parameter, ("alpha", "b_1", "omega_n"))
    long, huge = (a + 2 * b - c + 1) ** 4, scalar(7**300)
    p = Poly([3**n for n in range(26)])

    def numbers(height, width, size=1):
        return Matrix([[(-1) ** (i + j) * size * (i * width + j) for j in range(width)] for i in range(height)])

    cases = tree.Branches(
        tuple((formula("{x}", x=(a + n) ** (1 + n % 7)), formula(f"b = {n} and c > 0")) for n in range(12))
    )
    many = tree.Infix("and", tuple(formula("{x} != 0", x=(a + n) ** 2) for n in range(12)))
    formulas = [
        formula("hat(x)_1' + ddot(y) + bar(u) + star(cal(V)) + perp(cal(R)_i) = tilde(K)^T + x_ref + a_(i j)^2"),
        formula("cos(2 t) + sin(2 t + 1)^2 + det(Ctrb) + tr([1, 2; 3, 4]) + 2 3^k + abs(x) norm(y) + root(x, 3)"),
        formula("Heaviside(t - 1) + DiracDelta(t, 3) + KroneckerDelta(k, 2) + binomial(k, 2) + factorial(k + 1)"),
        formula("sum(i = 1, n, x_i + 1) = int(0, oo, e^(A tau) B dd tau) = lim(s -> 0, s F(s)) ~= at(1/s, s = 2)"),
        formula("set(a, b) subset RR^n cap CC oplus empty, x in ker(A) => x notin im(B), A kron B times C mod p"),
        formula("[a, ..., b; ..., ..., ...; c, ..., 1/(s + 1)] = [1/2 | 0; 1/3 | conjugate(z + 1)]"),
        formula("p(s) = {p} = {q:factored}", p=p, q=Poly.with_roots([scalar(n) for n in range(100, 120)])),
        formula("F = {x}/{y} + sqrt({x}) + e^({x}) + ({x})^2 {y}", x=long, y=long + s),
        formula("{x} = {y} = 0", x=long, y=long + 1),
        formula("n = {x}, r = {y}", x=huge, y=huge / 11**200),
        formula("M = {M}", M=numbers(3, 12)),
        formula("M = {M} {M}^T", M=numbers(4, 30, 10**4)),
        formula("v = {M}", M=numbers(60, 1)),
        formula("M = {M}", M=Matrix([[long, a], [1 / long, huge]])),
        formula("K = {cases}", cases=cases),
        formula("y = {x}", x=product(formula("cos({x} t)", x=a + n) for n in range(14))),
        formula("y = at({x}, s = {z})", x=total(formula("{M}", M=numbers(2, 3, n)) for n in range(1, 7)), z=long),
        formula("w = {x}", x=items(range(1000, 1040))),
        formula("M = {x}", x=grid(numbers(4, 14, 1000).rows, [2], [3, 11])),
        table([[f"s^{n}", *((a + n) ** m for m in range(n % 5))] for n in range(30)], ['"row"', "x"], labelled=True),
        formula('"' + "These words go on for longer than any line. " * 5 + '"'),
        table([[formula("{M}", M=numbers(n, 2)), "x"] for n in (4, 3, 1)], ['"step"', "v"]),
        many,
    ]
    blocks = [x for f in formulas for x in (Paragraph(("Take",)), Display(written(f)))]
    boxes = [Display(written(f), boxed=True) for f in formulas[6:]]
    inline = Paragraph(
        ("So ", written("{x}", x=long), " and ", written("{M}", M=numbers(5, 5)), ", as ", written(many), ".")
    )
    solution = (Heading(("Case ", written(many))), Section("Shapes", (*blocks, inline)), Heading(("Answer",)), *boxes)
    return Exercise("Awkward", (Paragraph(("Print it all.",)),), solution, points=2.5)
