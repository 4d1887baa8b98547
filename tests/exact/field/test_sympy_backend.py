import os
import subprocess
import sys
from fractions import Fraction

import flint
from hypothesis import given
from hypothesis import strategies as st

from symctrl.exact.field.rationals import fraction
from symctrl.exact.field.sympy_backend import Context
from tests.exact.support import repeatable

SCRIPT = """
import sys
import symctrl

gain = symctrl.place("[0 1; -3 -4]", "[1; beta]", poles=[-3, -4])
X = symctrl.expm("[0 1 0; 0 0 1; -1 -2 -3]")
print(len(gain.cases), gain.at(beta=0).answer["K"].tolist(), all(check.holds for check in X.checks))
"""


def test_the_main_job_runs_where_flint_cannot_be_imported(tmp_path):
    (tmp_path / "flint.py").write_text("raise ImportError('no FLINT here')")
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), *sys.path])}
    done = subprocess.run([sys.executable, "-c", SCRIPT], env=environment, capture_output=True, text=True, check=True)
    assert done.stdout.strip() == "3 [[3, 1]] True"


def terms(p):
    return [(tuple(map(int, powers)), fraction(c)) for powers, c in p.terms()]


def outcomes(context, rational, first, second):
    p, q = (context.from_dict({powers: rational(c, 2) for powers, c in x.items()}) for x in (first, second))
    x, y = context.gens()
    p, q = p + x**3, q + x**3 * y
    results = [p - q, p * q, (p * q) / q, p**2, q % p, (p * p).gcd(p * q), p.derivative(1), p.resultant(q, 0)]
    content, factors = (p * p * q).factor()
    shape = sorted((len(f), int(count), tuple(map(int, f.degrees()))) for f, count in factors)
    return [*map(terms, results), terms(p.compose(y + 1, x * y, ctx=context)), shape, bool(content)]


coefficients = st.dictionaries(st.tuples(st.integers(0, 2), st.integers(0, 2)), st.integers(-3, 3), max_size=3)


@repeatable(25)
@given(coefficients, coefficients)
def test_the_fallback_computes_what_flint_does(first, second):
    expected = outcomes(flint.fmpq_mpoly_ctx.get(("x", 2), "lex"), flint.fmpq, first, second)
    assert outcomes(Context(2), Fraction, first, second) == expected
