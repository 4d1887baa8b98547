"""Laplace and z transforms of signals, and their inverses by principal parts."""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial

from symctrl.exact.field.atoms import Kind
from symctrl.exact.field.decide import is_zero, split_on_zero
from symctrl.exact.field.functions import derivative, exp
from symctrl.exact.field.poly import Poly, is_rational_in
from symctrl.exact.field.scalar import ONE, ZERO, Scalar, dot, from_atom, s, z
from symctrl.exact.linear.matrix import Matrix, combination, common_denominator, eye
from symctrl.exact.linear.spectrum import Root, eigenvalues, rational_function, spectrum
from symctrl.exact.signals.signal import Coefficient, Mode, Signal, unnumbered
from symctrl.exact.signals.time import Time


def mode_transform(mode: Mode, discrete: bool) -> Scalar:
    """The table: the transform of one mode, without a delay in continuous time."""
    x = Time(discrete).variable
    if mode.kind == "impulse":
        return x ** (-int(mode.delay) if discrete else mode.power)
    atom = unnumbered(mode.rate)
    if atom is not None and mode.rate == from_atom(atom):
        p = Poly(atom.relation, x)
        F = (Poly([0, 1], x) ** mode.part * p.derivative() % p).value / p.value
    elif atom is not None:
        root = Root.named(atom)
        F = root.total(root.value**mode.part / (x - mode.rate))
    elif mode.frequency.is_null:
        F = 1 / (x - mode.rate)
    else:
        F = (mode.frequency if mode.part else x - mode.rate) / ((x - mode.rate) ** 2 + mode.frequency**2)
    F *= x if discrete else ONE
    for _ in range(mode.power):
        F = -derivative(F, x) * (x if discrete else ONE)
    return F


def transform(f: Signal) -> Coefficient:
    """The one-sided Laplace transform, or the z transform of a sequence."""
    total = f.zero
    for mode, c in f.modes.items():
        total += c * (mode_transform(mode, f.discrete) * (ONE if f.discrete else exp(-mode.delay * s)))
    return total


def by_delay(F: Scalar) -> dict[Scalar, Scalar] | None:
    """Rational functions G_T with F = sum of G_T e^(-Ts), by T. None if F has no such form.

    >>> from symctrl.exact.field import exp, s
    >>> from symctrl.exact.signals.transforms import by_delay
    >>> from symctrl.notation.write.plain import text
    >>> sorted((text(T), text(G)) for T, G in by_delay((1 - exp(-2 * s)) / s).items())
    [('0', '1/s'), ('2', '-1/s')]
    """
    for atom in sorted(F.atoms):
        if atom.kind is Kind.EXP and s.atom in atom.leaves:
            step, lowest = -atom.args[0] * atom.unit / s, F.denominator.degree(atom)
            cleared = F * from_atom(atom) ** lowest
            if step.depends_on(s) or atom in cleared.denominator.atoms:
                return None
            groups: dict[Scalar, Scalar] = {}
            for n, c in enumerate(cleared.coefficients(atom), -lowest):
                if (inner := by_delay(c)) is None:
                    return None
                groups |= {delay + step * n: G for delay, G in inner.items()}
            return groups
    return ({ZERO: F} if F else {}) if is_rational_in(F, s) else None


def series_inverse(coefficients: Sequence[Scalar]) -> list[Scalar]:
    """As many coefficients of the reciprocal of a power series."""
    found = [coefficients[0].inverse()]
    for n in range(1, len(coefficients)):
        found.append(-dot(coefficients[1 : n + 1], found[::-1]) * found[0])
    return found


def principal_part(top: Sequence[Coefficient], bottom: Poly, root: Root) -> list[Coefficient]:
    """c_1, ..., c_m such that top/bottom - sum of c_j/(s - root)^j has no pole at the root, by Heaviside's expansion.

    `top` lists the numerator's coefficients, scalars or matrices, from the lowest power up.

    >>> from symctrl.exact.field import ONE, Poly, s
    >>> from symctrl.exact.linear import spectrum
    >>> from symctrl.exact.signals.transforms import principal_part
    >>> from symctrl.notation.write.plain import text
    >>> bottom = Poly.of(s**2 * (s + 1))
    >>> [text(principal_part([ONE], bottom, root)) for root in spectrum(bottom)]  # -1/s + 1/s^2 + 1/(s + 1)
    ['-1, 1', '1']
    """
    m, pole = root.multiplicity, root.value
    rest = series_inverse(bottom.taylor(pole, 2 * m)[m:])
    weights, found = [rest], []  # weights[n] is the Taylor series of s^n (s - root)^m / bottom
    for _ in top[1:]:
        weights.append([w * pole + before for w, before in zip(weights[-1], [ZERO, *weights[-1]], strict=False)])
    for order in reversed(range(m)):
        column = [series[order] for series in weights]
        found.append(combination(column, top) if isinstance(top[0], Matrix) else dot(column, top))
    return found


def pole_signal(root: Root, part: Sequence[Coefficient], discrete: bool = False) -> Signal:
    """The signal of a principal part and its conjugates: c_j t^(j-1) e^(pt)/(j-1)!, or c_j binomial(k, j-1) p^(k-j+1).

    In discrete time that is the inverse of z times the principal part.

    >>> from symctrl.notation.write.plain import text
    >>> from symctrl.exact.linear import spectrum
    >>> (root,) = spectrum(Poly([2, 1]) ** 2)
    >>> text(pole_signal(root, [ZERO, ONE]))  # of 1/(s + 2)^2
    't*exp(-2*t)'
    """
    if not discrete:
        return Signal.sum(Signal.of_root(root, c / factorial(j), j) for j, c in enumerate(part))
    if is_zero(root.value):
        return Signal.sum(Signal.impulse(c, delay=j, discrete=True) for j, c in enumerate(part))
    return Signal.sum(
        Signal.of_root(root, c * (weight / root.value**j), power, True)
        for j, c in enumerate(part)
        for power, weight in enumerate(binomial(j).coefficients)
    )


def binomial(j: int) -> Poly:
    """The binomial coefficient of k over j, as a polynomial in k."""
    return Poly.with_roots(ONE * i for i in range(j)) / factorial(j)


def common_fraction(F: Coefficient, var: Scalar = s) -> tuple[list[Coefficient], Poly]:
    """The numerator's coefficients and the monic least common denominator of a rational function or matrix.

    >>> top, bottom = common_fraction(Matrix([[1 / s, 1 / (s + 1)]]))
    >>> top == [Matrix([[1, 0]]), Matrix([[1, 1]])], bottom.value == s * (s + 1)
    (True, True)
    """
    if isinstance(F, Scalar):
        top, bottom = rational_function(F, var)
        return list(top.coefficients) or [ZERO], bottom
    split_on_zero(Poly.of(common_denominator(F.entries), var).lead)
    pairs = [[rational_function(x, var) for x in row] for row in F.rows]
    bottom = Poly([1], var)
    for other in dict.fromkeys(pair[1] for row in pairs for pair in row):
        bottom = bottom.lcm(other)
    tops = [[top * (bottom // own) for top, own in row] for row in pairs]
    degree = max(top.degree for row in tops for top in row)
    return [Matrix([top[j] for top in row] for row in tops) for j in range(max(degree, 0) + 1)], bottom


def _poles_signal(top: list[Coefficient], bottom: Poly, discrete: bool) -> Signal:
    values = [x for c in top for x in (c.entries if isinstance(c, Matrix) else [c])]
    parts = [pole_signal(root, principal_part(top, bottom, root), discrete) for root in spectrum(bottom, values)]
    return Signal.sum([Signal((), discrete, top[0] * 0), *parts])


def inverse_laplace(F: Coefficient) -> Signal:
    """The signal of a scalar or matrix that is rational apart from delays. Raises ValueError for anything else.

    >>> from symctrl.exact.field import s
    >>> from symctrl.exact.signals import transform
    >>> from symctrl.exact.signals.transforms import inverse_laplace
    >>> from symctrl.notation.write.plain import text
    >>> f = inverse_laplace((s + 3) / (s**2 + 2 * s + 5))
    >>> text(f), text(transform(f))
    ('exp(-t)*(cos(2*t) + sin(2*t))', '(s + 3)/(s**2 + 2*s + 5)')
    """
    if isinstance(F, Matrix):
        return Signal.from_entries([[inverse_laplace(x) for x in row] for row in F.rows])
    groups = by_delay(F)
    if groups is None:
        raise ValueError("not rational apart from delays")
    total = Signal()
    for delay, G in groups.items():
        top, bottom = rational_function(G)
        pulses = Signal((Mode("impulse", power=j), c) for j, c in enumerate((top // bottom).coefficients))
        total += (pulses + _poles_signal(list(top.coefficients), bottom, False)).delayed(delay)
    return total


def inverse_z(F: Coefficient) -> Signal:
    """The sequence of a proper rational scalar or matrix in z."""
    return _poles_signal(*common_fraction(F / z, z), True)


def adjugate_coefficients(A: Matrix, chi: Poly | None = None) -> list[Matrix]:
    """The coefficients of adj(sI - A), from the lowest power up, by Leverrier (1840) and Faddeev (1949).

    The recursion runs on the coefficients of det(sI - A), or on those of `chi` if that is given.

    >>> adjugate_coefficients(Matrix([[0, 1], [-2, -3]])) == [Matrix([[3, 1], [-2, 0]]), eye(2)]
    True
    """
    chi, found = A.charpoly() if chi is None else chi, [eye(A.height)]
    for j in range(A.height - 1, 0, -1):
        found.append(A * found[-1] + found[0] * chi[j])
    return found[::-1]


def resolvent(A: Matrix, var: Scalar = s) -> Matrix:
    """(var I - A)^-1."""
    if not A.height:
        return A
    return combination([var**j for j in range(A.height)], adjugate_coefficients(A)) / A.charpoly()(var)


def transfer_matrix(A: Matrix, B: Matrix, C: Matrix, D: Matrix | None = None, var: Scalar = s) -> Matrix:
    """C (var I - A)^-1 B + D."""
    parts = [C * F * B for F in adjugate_coefficients(A)]
    F = combination([var**j for j in range(len(parts))], parts) / A.charpoly()(var)
    return F if D is None else F + D


def transition(A: Matrix, discrete: bool = False) -> Signal:
    """e^(At), or A^k, from the principal parts of the resolvent, which needs no eigenvector.

    >>> from symctrl.exact.linear import Matrix
    >>> from symctrl.exact.signals import transition
    >>> from symctrl.notation.write.plain import text
    >>> text(transition(Matrix([[0, 1], [-1, 0]])))
    '[cos(t), sin(t); -sin(t), cos(t)]'
    >>> text(transition(Matrix([[2, 1], [0, 2]]), discrete=True))
    '[2**k, k*2**k/2; 0, 2**k]'
    """
    top, chi = adjugate_coefficients(A), A.charpoly()
    parts = (pole_signal(root, principal_part(top, chi, root), discrete) for root in eigenvalues(A))
    return Signal.sum([Signal((), discrete, A * 0), *parts])
