"""Follow-through: what a later result would be, given a student's own earlier ones.

Each task here has its results in the order of working, and for each the ways in which it follows from earlier ones. A
student need not use the sheet's method, so a result that our working lacks is computed in the same way.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from itertools import islice, product
from math import factorial, prod
from typing import Any, TypeAlias

from symctrl.derivation.steps import recording
from symctrl.derivation.task import Given
from symctrl.exact import (
    ONE,
    ZERO,
    Matrix,
    Poly,
    Scalar,
    Signal,
    combination,
    eye,
    krylov,
    lowest_terms,
    roots,
    s,
    transition,
)
from symctrl.exact.signals.transforms import inverse_laplace
from symctrl.tasks import load

#: A function of the given values and of the earlier results that its other parameters name.
Rule: TypeAlias = Callable[..., Any]
MOST_WAYS, MOST_NAMED_POLES = 12, 3


def _adjugate(given: Given, charpoly: Poly) -> Matrix:
    """The Faddeev-Leverrier recursion, with the coefficients of this polynomial."""
    n, F = given.A.height, [eye(given.A.height)]
    for j in range(1, n):
        F.append(given.A * F[-1] + F[0] * charpoly[n - j])
    return combination([s ** (n - 1 - j) for j in range(n)], F)


def _alpha(charpoly: Poly) -> list[Signal]:
    horner = (Poly(charpoly.coefficients[j + 1 :]) for j in range(charpoly.degree))
    return [inverse_laplace(p.value / charpoly.value) for p in horner]


def _from_parts(given: Given, D: Matrix, N: Matrix) -> Signal:
    powers = enumerate(N.powers(N.height))
    return transition(D) * Signal.sum(Signal.exponential(ZERO, power / factorial(j), j) for j, power in powers)


def _from_residues(given: Given, poles: list[Scalar], residues: list[Any]) -> Signal:
    return Signal.sum(Signal.exponential(pole, c) for pole, c in zip(poles, residues, strict=True))


def _residues(top: Callable[[Scalar], Any], poles: list[Scalar]) -> list[Any] | None:
    """The cover-up rule, for simple poles. With many named ones it would work in their splitting field."""
    if len(poles) > MOST_NAMED_POLES and any(atom.index is not None for p in poles for atom in p.atoms):
        return None
    return [top(p) / prod((p - q for j, q in enumerate(poles) if j != i), start=ONE) for i, p in enumerate(poles)]


def _part(task: str, key: str) -> Rule:
    """A key of another task's answer for the same A."""

    def rule(given: Given) -> Any:
        with recording():
            return load(task)(given.A)[key]

    return rule


def _sign(given: Given) -> int:
    return -1 if given.convention == "A+BK" else 1


def _last_row(M: Matrix) -> Matrix:
    return M.inv()[M.height - 1, :]


_RESOLVENT: dict[str, tuple[Rule, ...]] = {
    "d": (),
    "charpoly": (lambda given: given.A.charpoly(), lambda given, d: Poly([*(-x for x in reversed(d)), 1])),
    "adjugate": (
        _adjugate,
        lambda given, F1: combination([s, ONE], [eye(2), F1]),
        lambda given, F1, F2: combination([s**2, s, ONE], [eye(3), F1, F2]),
    ),
    "resolvent": (lambda given, adjugate, charpoly: adjugate / charpoly.value,),
}
RULES: dict[str, dict[str, tuple[Rule, ...]]] = {
    "resolvent": _RESOLVENT,
    "expm": {
        "d": (),
        "charpoly": _RESOLVENT["charpoly"],
        "eigenvalues": (lambda given, charpoly: roots(charpoly),),
        "adjugate": _RESOLVENT["adjugate"],
        "resolvent": _RESOLVENT["resolvent"],
        "poles": (lambda given, charpoly: roots(charpoly),),
        "residues": (lambda given, adjugate, poles: _residues(lambda p: adjugate.map(lambda x: Poly.of(x)(p)), poles),),
        "alpha": (lambda given, eigenvalues: _alpha(Poly.with_roots(eigenvalues)),),
        "D": (_part("dunford", "D"),),
        "N": (lambda given, D: given.A - D,),
        "J": (_part("jordan", "J"),),
        "P": (_part("jordan", "P"),),
        "expm": (
            lambda given, resolvent: inverse_laplace(resolvent),
            _from_residues,
            lambda given, alpha: Signal.sum(
                a * power for a, power in zip(alpha, given.A.powers(len(alpha)), strict=True)
            ),
            _from_parts,
            lambda given, P, J: P * transition(J) * P.inv(),
        ),
    },
    "inverse-laplace": {
        "poles": (lambda given: roots(lowest_terms(given.F)[1]),),
        "residues": (lambda given, poles: _residues(lowest_terms(given.F)[0], poles),),
        "expansion": (lambda given: given.F,),
        "f": (
            _from_residues,
            lambda given, poles: inverse_laplace(lowest_terms(given.F)[0].value / Poly.with_roots(poles).value),
            lambda given, expansion: inverse_laplace(expansion),
        ),
    },
    "place": {
        "ctrb": (lambda given: krylov(given.A, given.B),),
        "charpoly": (),
        "p_of_A": (lambda given, charpoly: charpoly(given.A),),
        "q": (lambda given, ctrb: _last_row(ctrb),),
        "K": (
            lambda given, q, p_of_A: q * p_of_A * _sign(given),
            lambda given, charpoly, K: K if (given.A - given.B * K * _sign(given)).charpoly() == charpoly else None,
        ),
    },
    "observer": {
        "obsv": (lambda given: krylov(given.A.T, given.C.T).T,),
        "charpoly": (),
        "p_of_A": (lambda given, charpoly: charpoly(given.A),),
        "q": (lambda given, obsv: _last_row(obsv.T).T,),
        "L": (
            lambda given, q, p_of_A: p_of_A * q,
            lambda given, charpoly, L: L if (given.A - L * given.C).charpoly() == charpoly else None,
        ),
    },
}
#: What each intermediate result is, if it has only one right value. Any other may be one choice of many.
MEANINGS = {
    "charpoly": "The characteristic polynomial.",
    "minpoly": "The minimal polynomial.",
    "eigenvalues": "The eigenvalues, with repeats.",
    "poles": "The poles, with repeats.",
    "residues": "The residue at each simple pole, in the order of your poles.",
    "expansion": "F(s) as a sum of partial fractions.",
    "d": "The coefficients d_1, ..., d_n of the Faddeev-Leverrier recursion.",
    **{f"F{j}": f"The matrix F_{j} of the Faddeev-Leverrier recursion." for j in range(1, 60)},
    "adjugate": "The adjugate of sI - A.",
    "resolvent": "The inverse of sI - A.",
    "alpha": "The coefficients of I, A, A^2, ... by the Cayley-Hamilton theorem.",
    "expm": "The matrix exponential.",
    "D": "The diagonalizable part of A.",
    "N": "The nilpotent part of A.",
    "ctrb": "The controllability matrix.",
    "obsv": "The observability matrix.",
    "p_of_A": "The desired polynomial at A.",
    "q": "The last row of the inverse controllability matrix; for an observer, the last column of its dual.",
    "samples": "The first values of the sequence.",
    "first_column": "The first column of the table.",
    "minors": "The leading principal minors.",
    "rref": "The reduced row echelon form.",
}
UNORDERED = ("eigenvalues", "poles", "residues")


def _needs(rule: Rule) -> tuple[str, ...]:
    return rule.__code__.co_varnames[1 : rule.__code__.co_argcount]


def _applied(rule: Rule, given: Given, values: tuple[Any, ...]) -> Any:
    """None where the rule has no meaning, as for a singular matrix or a list of the wrong length."""
    try:
        return rule(given, *values)
    except Exception:
        return None


class Working:
    """The results of one task in the current case. `known` gives one of our own, or None."""

    def __init__(self, task: str, given: Given, known: Callable[[str], Any]) -> None:
        self.rules, self.given, self.known = RULES.get(task, {}), given, known

    def right(self, name: str) -> Any:
        """The right value, or None if the problem has no such result."""
        value = self.known(name)
        for rule in self.rules.get(name, ()) if value is None else ():
            if name not in _needs(rule):
                values = tuple(map(self.right, _needs(rule)))
                if all(x is not None for x in values) and (value := _applied(rule, self.given, values)) is not None:
                    break
        return value

    def consequences(self, name: str, theirs: Mapping[str, Any], wrong: set[str]) -> Iterator[tuple[Any, set[str]]]:
        """The values that follow from some wrong ones of the student's, each with the names of those."""
        for rule in self.rules.get(name, ()) if wrong else ():
            if name in _needs(rule) and name not in theirs:
                continue
            choices = [
                [(theirs[x], set[str]())] if x == name else self._choices(x, theirs, wrong) for x in _needs(rule)
            ]
            for choice in islice(product(*choices), MOST_WAYS):
                if sources := {source for _, sources in choice for source in sources}:
                    value = _applied(rule, self.given, tuple(x for x, _ in choice))
                    yield from [] if value is None else [(value, sources)]

    def _choices(self, name: str, theirs: Mapping[str, Any], wrong: set[str]) -> list[tuple[Any, set[str]]]:
        if name in theirs:
            return [(theirs[name], {name} & wrong)]
        right = self.right(name)
        return [*([] if right is None else [(right, set())]), *self.consequences(name, theirs, wrong)]
