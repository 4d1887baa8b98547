"""Rationals and polynomials over them: FLINT where it can be imported, SymPy's polynomials otherwise.

No other module imports either library for arithmetic. Setting SYMCTRL_NO_FLINT forces the fallback.
"""

from __future__ import annotations

import os
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

flint: Any
try:
    if os.environ.get("SYMCTRL_NO_FLINT"):
        raise ImportError
    import flint  # type: ignore[no-redef]
except ImportError:
    flint = None

Rational: Any = flint.fmpq if flint else Fraction
RationalMatrix: Any = flint.fmpq_mat if flint else None


def polynomial_context(size: int) -> Any:
    """Polynomials over Q in `size` generators, ordered lexically, with the interface of `flint.fmpq_mpoly_ctx`."""
    if flint:
        return flint.fmpq_mpoly_ctx.get(("x", size), "lex")
    from symctrl.exact.field.sympy_backend import Context

    return Context(size)


def inverse_modulo(coefficients: Sequence[Any], modulus: Sequence[Any]) -> list[Any] | None:
    """The inverse of one polynomial modulo another, lowest coefficient first. None if there is none, or no FLINT."""
    if not flint:
        return None
    # Solving with the matrix of multiplication is many times faster than the extended gcd once the degree is high.
    shifted, divisor, degree, rows = (
        flint.fmpq_poly(list(coefficients)),
        flint.fmpq_poly(list(modulus)),
        len(modulus) - 1,
        [],
    )
    for _ in range(degree):
        rows.append([shifted[i] for i in range(degree)])
        shifted = shifted.left_shift(1) % divisor
    try:
        return list(
            flint.fmpq_mat(rows).transpose().solve(flint.fmpq_mat(degree, 1, [1] + [0] * (degree - 1))).entries()
        )
    except ZeroDivisionError:
        return None


def isolated_roots(coefficients: Sequence[Any], bits: int) -> list[tuple[Fraction, Fraction]] | None:
    """Real and imaginary parts of the distinct roots, lowest coefficient first. None without FLINT.

    The roots are certified: a real one has an imaginary part of exactly zero.
    """
    if not flint:
        return None

    def middle(ball: Any) -> Fraction:
        mantissa, exponent = ball.mid().man_exp()
        return int(mantissa) * Fraction(2) ** int(exponent)

    with flint.ctx.workprec(bits):
        roots = flint.fmpq_poly(list(coefficients)).complex_roots()
        return [(middle(root.real), middle(root.imag)) for root, _ in roots]
