# Written by tools/write_stub.py from the tasks' declarations. Run `make stub` after changing one.
# ruff: noqa: E501

from collections.abc import Mapping
from typing import Any, Literal, overload

from symctrl.api import solve as solve
from symctrl.errors import InputError as InputError
from symctrl.errors import InternalError as InternalError
from symctrl.errors import SymctrlError as SymctrlError
from symctrl.errors import Unsupported as Unsupported
from symctrl.solution import Case as Case
from symctrl.solution import Check as Check
from symctrl.solution import Solution as Solution
from symctrl.solution import Step as Step

__version__: str
s: Any
t: Any
z: Any
k: Any

def charpoly(
    A: Any,
    *,
    method: Literal["determinant", "faddeev-leverrier"] = "determinant",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """The characteristic and the minimal polynomial.

    Both are monic, and neither needs roots. The cases are the values of the parameters at which the minimal polynomial
    loses degree.

    Keys:
        A: The state matrix.
        method: The method whose working is shown. One of determinant, faddeev-leverrier.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        charpoly: The characteristic polynomial det(sI - A).
        minpoly: The monic polynomial of least degree that vanishes at A.
        cyclic: Whether the two are equal.

    Example:
        symctrl.charpoly(A='[2 -1 0; 0 1 0; 1 -1 1]')
    """

def eigen(A: Any, *, assume: Any = None, at: Mapping[Any, Any] | None = None) -> Solution:
    """Eigenvalues, their multiplicities, and right and left eigenvectors.

    The lists distinct, algebraic and geometric and the columns of V follow one order, which is free, as is the scale
    of each vector. Complex eigenvalues have complex vectors.

    Keys:
        A: The state matrix.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        eigenvalues: The eigenvalues, with repeats.
        distinct: Each eigenvalue once, in any order.
        algebraic: Their orders as roots, aligned.
        geometric: Their eigenspaces' dimensions, aligned.
        V: As columns, a basis of each eigenspace in that order.
        W: If diagonalizable: left eigenvectors as rows, with W V = I.
        diagonalizable: Whether the eigenvectors span the space.

    Example:
        symctrl.eigen(A='[1 2; 0 -5]')
    """

def resolvent(
    A: Any,
    *,
    method: Literal["faddeev-leverrier", "adjugate"] = "faddeev-leverrier",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """The resolvent (sI - A)^-1.

    It needs no roots, and so no split into cases, however many parameters A has.

    Keys:
        A: The state matrix.
        method: The method whose working is shown. One of faddeev-leverrier, adjugate.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        resolvent: The resolvent, each entry in lowest terms.
        adjugate: The adjugate of sI - A, with nothing cancelled.
        charpoly: The characteristic polynomial det(sI - A).

    Example:
        symctrl.resolvent(A='[0 1; -2 -3]')
    """

def jordan(
    A: Any, *, form: Literal["complex", "real"] = "complex", assume: Any = None, at: Mapping[Any, Any] | None = None
) -> Solution:
    """The Jordan form J, and a basis P with A P = P J.

    The ones stand above the diagonal. An eigenvalue has as many chains as it has independent eigenvectors.

    Keys:
        A: The state matrix.
        form: In real form a pair a +- bj with b > 0 gives blocks [a, b; -b, a], joined along a chain by 2x2
            identities, and P is real.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        J: The Jordan form; the order of its blocks is free.
        P: A Jordan basis as columns: A P = P J.

    Example:
        symctrl.jordan(A='[1 0 1; -1 2 1; 1 -1 1]')
    """

def dunford(A: Any, *, assume: Any = None, at: Mapping[Any, Any] | None = None) -> Solution:
    """Dunford's decomposition A = D + N.

    D is diagonalizable over the complex numbers, N is nilpotent, and they commute. Both are unique, and rational in
    the entries of A whatever the eigenvalues are. N may jump at values of the parameters where eigenvalues meet.

    Keys:
        A: The state matrix.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        D: The diagonalizable part.
        N: The nilpotent part.
        index: The least j >= 1 with N^j = 0.

    Example:
        symctrl.dunford(A='[1 0 1; -1 2 1; 1 -1 1]')
    """

def expm(
    A: Any,
    *,
    method: Literal["cayley-hamilton", "dunford", "laplace", "diagonal", "jordan", "series"] = "cayley-hamilton",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """The transition matrix exp(At).

    The method diagonal needs a diagonalizable A, and series an A with a single eigenvalue.

    Keys:
        A: The state matrix.
        method: The method whose working is shown. One of cayley-hamilton, dunford, laplace, diagonal, jordan,
            series.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        expm: The matrix exponential, each entry a sum of real modes.

    Example:
        symctrl.expm(A='[0 1; -5 -2]', method='laplace')
    """

def matrix_power(
    A: Any,
    *,
    method: Literal["cayley-hamilton", "jordan", "z-transform"] = "cayley-hamilton",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """The power A^k in closed form.

    A complex pair gives r^k cos(k theta) and r^k sin(k theta), and a zero eigenvalue unit pulses KroneckerDelta(k, j).
    Where a^k also serves for a = 0, its value at k = 0 is 1.

    Keys:
        A: The state matrix.
        method: The method whose working is shown. One of cayley-hamilton, jordan, z-transform.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        power: The power in closed form, right at every k >= 0.

    Example:
        symctrl.matrix_power(A='[1 -1; 1 1]')
    """

def laplace(f: Any, *, assume: Any = None, at: Mapping[Any, Any] | None = None) -> Solution:
    """The one-sided Laplace transform of a signal.

    An impulse at 0 counts in full. A symbolic delay must be known from assume not to be negative.

    Keys:
        f: A scalar or matrix in t: sums of products of powers of t, exp, sin, cos, sinh, cosh, Heaviside(t - T) and
            DiracDelta(t - T) with its derivatives DiracDelta(t - T, j).
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        F: The transform.

    Example:
        symctrl.laplace(f='t exp(-2t) sin(3t) + Heaviside(t - 1)')
    """

def z_transform(f: Any, *, assume: Any = None, at: Mapping[Any, Any] | None = None) -> Solution:
    """The one-sided z transform of a sequence.

    A step Heaviside(k - m) is 1 at the sample m where it switches.

    Keys:
        f: A scalar or matrix in k: sums of products of powers of k, a^k, sin, cos, Heaviside(k - m) and
            KroneckerDelta(k, m).
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        F: The transform, the sum of f(k) z^-k over k >= 0.

    Example:
        symctrl.z_transform(f='k (1/2)^k + cos(pi k/3)')
    """

def partial_fractions(
    F: Any,
    *,
    form: Literal["real", "complex"] = "real",
    method: Literal["residues", "matching"] = "residues",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """The partial fractions of a rational function.

    Common factors cancel first, and a quadratic with real roots is split even if they are irrational.

    Keys:
        F: A rational function of s or of z.
        form: Each fraction is c/(s - p)^j. The real form keeps a quadratic q without real roots whole, in fractions
            (bs + c)/q^j.
        method: The method whose working is shown. One of residues, matching.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        polynomial: The polynomial part; 0 if F is strictly proper.
        terms: The nonzero fractions, in any order.
        poles: The poles of F in lowest terms, with repeats.

    Example:
        symctrl.partial_fractions(F='(s + 3)/(s (s^2 + 2s + 5))')
    """

def inverse_laplace(
    F: Any,
    *,
    method: Literal["residues", "partial-fractions"] = "residues",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """The inverse Laplace transform of a rational function, with delays.

    A polynomial part gives impulses, and a factor exp(-Ts) a signal that starts at T.

    Keys:
        F: A scalar or matrix: a sum of rational functions of s, each perhaps times a delay exp(-T*s).
        method: The method whose working is shown. One of residues, partial-fractions.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        f: The signal, for t >= 0.

    Example:
        symctrl.inverse_laplace(F='(s + 3)/((s + 1)(s^2 + 4))')
    """

def inverse_z(
    F: Any,
    *,
    method: Literal["residues", "partial-fractions"] = "residues",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """The inverse z transform of a proper rational function.

    A pole of F(z)/z at 0 gives unit pulses KroneckerDelta(k, j), and a complex pair r^k cos(k theta) and
    r^k sin(k theta). An improper F is refused, since its sequence would start before k = 0.

    Keys:
        F: A scalar or matrix, rational in z.
        method: The method whose working is shown. One of residues, partial-fractions.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        f: The sequence, for k >= 0.

    Example:
        symctrl.inverse_z(F='z/((z - 1)^2 (z - 1/2))')
    """

@overload
def transfer_function(
    A: Any,
    B: Any,
    C: Any,
    D: Any = None,
    *,
    discrete: bool = False,
    method: Literal["resolvent", "rosenbrock"] = "resolvent",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """The transfer matrix C (sI - A)^-1 B + D.

    Row i and column j lead from input j to output i. It needs no roots and no split into cases: a factor that cancels
    only at special values of the parameters is left to a remark.

    Keys:
        A: The state matrix.
        B: The input matrix.
        C: The output matrix.
        D: The feedthrough matrix; zero if left out.
        discrete: Work in discrete time.
        method: The method whose working is shown. One of resolvent, rosenbrock.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        F: The transfer matrix, outputs by inputs, each entry in lowest terms.
        charpoly: The characteristic polynomial det(sI - A), in s also in discrete time.

    Example:
        symctrl.transfer_function(A='[-7 -12; 1 0]', B='[1; 0]', C='[1 2]')
    """

@overload
def transfer_function(
    system: Any,
    /,
    *,
    discrete: bool = False,
    method: Literal["resolvent", "rosenbrock"] = "resolvent",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution: ...
def response(
    A: Any = None,
    B: Any = None,
    C: Any = None,
    D: Any = None,
    F: Any = None,
    x0: Any = None,
    u: Any = None,
    *,
    discrete: bool = False,
    method: Literal["transform", "convolution"] = "transform",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """The state and the output in closed form, with their free and forced parts.

    Give A with any of B, C, D and x0, or else F alone, which starts at rest. A may be singular. An impulse at 0 comes
    after x0, so the state just after 0 is x0 plus B times its weight.

    Keys:
        A: The state matrix.
        B: The input matrix.
        C: The output matrix.
        D: The feedthrough matrix; zero if left out.
        F: The transfer function or matrix.
        x0: The initial state; zero if left out.
        u: The input: step, impulse, or a signal with one row for each input; zero if left out. With several inputs
            the two words give one column for each input, and x0 cannot be given.
        discrete: Work in discrete time.
        method: The method whose working is shown. One of transform, convolution.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        x: The state.
        x_free: Its part that comes from x0.
        x_forced: Its part that comes from the input.
        y: The output, if C or F is given.
        y_free: Its part that comes from x0.
        y_forced: Its part that comes from the input, D u included.

    Example:
        symctrl.response(A='[0 1; -2 -3]', B='[0; 1]', C='[1 0]', x0='[1; 0]', u='step')
    """

def poles_zeros(
    A: Any = None,
    B: Any = None,
    C: Any = None,
    D: Any = None,
    F: Any = None,
    *,
    discrete: bool = False,
    method: Literal["rosenbrock", "minors"] | None = None,
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """The poles and zeros of a model or a transfer matrix, of any shape.

    Poles and transmission zeros belong to the transfer matrix, that is to a minimal model. Eigenvalues and invariant
    zeros belong to the model as it is given, and may include hidden modes. Poles and zeros at infinity are not listed.

    Keys:
        A: The state matrix.
        B: The input matrix.
        C: The output matrix.
        D: The feedthrough matrix; zero if left out.
        F: The transfer function or matrix.
        discrete: Work in discrete time.
        method: rosenbrock, the default for a model, uses the system matrix [sI - A, -B; C, D]; minors, the default
            for F, uses the minors of the transfer matrix. One of rosenbrock, minors.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        poles: The poles of the transfer matrix, with repeats.
        zeros: Its transmission zeros, with repeats.
        normal_rank: Its rank at almost every point.
        eigenvalues: Given A: its eigenvalues, hidden ones included.
        invariant_zeros: Given A: where the system matrix loses rank.
        directions: Given A: for each distinct invariant zero, the zero and a basis of the system matrix's kernel
            there.

    Example:
        symctrl.poles_zeros(A='[0 1; -6 -5]', B='[0; 1]', C='[1 1]')
    """

def realize(
    F: Any = None,
    markov: Any = None,
    D: Any = None,
    *,
    layout: Literal["standard", "reversed", "markov"] = "standard",
    cancel: bool = True,
    input_factor: Any = None,
    discrete: bool = False,
    method: Literal[
        "controllable", "observable", "modal", "complex-modal", "columns", "entries", "gilbert", "ho-kalman"
    ] = "controllable",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """A state model of a transfer function or matrix.

    The controllable and modal forms repeat each state for each input, and the observable form for each output, so a
    matrix seldom gets a minimal model from them. Gilbert's form is sure to be minimal if the poles are simple, and
    ho-kalman always is. Modal blocks go by falling real part, then by rising frequency. An improper F has no model.

    Keys:
        F: The transfer function or matrix.
        markov: For ho-kalman, in place of F: the Markov parameters CB, CAB, ...
        D: With markov, the feedthrough; zero if left out.
        layout: In the controllable form, standard has the coefficients in the last row of A; reversed has them in
            the first row, as tf2ss does; markov has them in the last column, and the Markov parameters in C. The
            observable form is the transpose. In a real modal form, reversed gives [a, -b; b, a] in place of [a, b;
            -b, a].
        cancel: If false, a scalar F keeps the denominator that was typed, common factors included.
        input_factor: A factor of the numerator of a scalar F - D that goes into B in place of C.
        discrete: Work in discrete time.
        method: The method whose working is shown. One of controllable, observable, modal, complex-modal, columns,
            entries, gilbert, ho-kalman.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        A: The state matrix; left out at order 0.
        B: The input matrix.
        C: The output matrix.
        D: The feedthrough matrix.
        order: The number of states.
        minimal: Whether no model with fewer states exists.

    Example:
        symctrl.realize(F='(s + 3)/(s^2 + 3s + 2)', method='modal')
    """

def canonical_form(
    A: Any,
    B: Any = None,
    C: Any = None,
    D: Any = None,
    *,
    form: Literal["controllable", "observable", "modal", "complex-modal"] = "controllable",
    layout: Literal["standard", "reversed", "markov"] = "standard",
    discrete: bool = False,
    method: Literal["last-row", "ratio", "recursive"] = "last-row",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """Change the basis to the controllable, observable or modal form.

    The controllable form needs a controllable pair (A, B), and the observable form an observable pair (A, C). With
    several inputs or outputs the form is Luenberger's, which only the method last-row finds. A modal form has Jordan
    blocks where A is defective; its blocks go by falling real part, then rising frequency, then falling size.

    Keys:
        A: The state matrix.
        B: The input matrix.
        C: The output matrix.
        D: The feedthrough matrix; zero if left out.
        form: The form wanted. In modal, a pair a +- bj has the real block [a, b; -b, a].
        layout: In the controllable form, standard has the coefficients in the last row of A, reversed in the first
            row and markov in the last column. The observable form is the transpose. In modal, reversed gives [a,
            -b; b, a].
        discrete: Work in discrete time.
        method: The method whose working is shown. One of last-row, ratio, recursive.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        P: The new basis, in x = Pz; unique for a companion form.
        A: The new state matrix.
        B: The new input matrix.
        C: The new output matrix.
        D: The feedthrough, which does not change.
        indices: For a companion form: the length of the chain of each input or output, in their order.

    Example:
        symctrl.canonical_form(A='[1 2; 0 -1]', B='[1; 1]', C='[1 0]')
    """

@overload
def minimal(
    A: Any,
    B: Any,
    C: Any,
    D: Any = None,
    *,
    discrete: bool = False,
    method: Literal["kalman", "ho-kalman", "svd"] = "kalman",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """Test a model for minimality, and remove its hidden modes.

    A model is minimal if it is controllable and observable; equal ranks of the two matrices are not enough. The least
    order is the rank of their product. The method svd takes numbers only: its rank is exact, and its matrices are
    numeric, to 30 digits. To start from a transfer function, use realize with the method ho-kalman.

    Keys:
        A: The state matrix.
        B: The input matrix.
        C: The output matrix.
        D: The feedthrough matrix; zero if left out.
        discrete: Work in discrete time.
        method: The method whose working is shown. One of kalman, ho-kalman, svd.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        minimal: Whether the given model is minimal.
        order: The order of a minimal model.
        hidden_modes: The eigenvalues removed, with repeats.
        A: The state matrix of a minimal model; left out at order 0.
        B: Its input matrix.
        C: Its output matrix.
        D: The feedthrough matrix.
        singular_values: For svd: the nonzero singular values, falling.

    Example:
        symctrl.minimal(A='[0 1; -2 -3]', B='[0; 1]', C='[2 1]')
    """

@overload
def minimal(
    system: Any,
    /,
    *,
    discrete: bool = False,
    method: Literal["kalman", "ho-kalman", "svd"] = "kalman",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution: ...
def lyapunov(
    A: Any,
    Q: Any = None,
    *,
    transpose: bool = False,
    discrete: bool = False,
    method: Literal["entries", "kronecker", "integral"] = "entries",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """Solve the Lyapunov equation and judge its solution.

    The equation is A^T P + P A = -Q, or A^T P A - P = -Q in discrete time. If two eigenvalues add up to 0 (multiply
    to 1), it has a family of solutions or none. The method integral needs an asymptotically stable A.

    Keys:
        A: The state matrix.
        Q: A symmetric matrix; the identity if left out.
        transpose: Put A^T for A, which is the equation of MATLAB's lyap.
        discrete: Work in discrete time.
        method: The method whose working is shown. One of entries, kronecker, integral.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        P: A symmetric solution.
        unique: Whether it is the only one.
        minors: If unique: the leading principal minors of P.
        definiteness: If unique: positive-definite, positive-semidefinite, the same two with negative, indefinite,
            or zero.
        stable: Whether A is asymptotically stable; given if Q > 0, or if Q >= 0 and (A, Q) is observable.
        homogeneous: If not unique: a basis of the symmetric solutions for Q = 0.

    Example:
        symctrl.lyapunov(A='[0 1; -2 -3]')
    """

@overload
def controllability(
    A: Any,
    B: Any,
    C: Any = None,
    D: Any = None,
    t_final: Any = None,
    *,
    discrete: bool = False,
    method: Literal["kalman", "pbh", "gilbert", "gramian", "dual"] = "kalman",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """Which states and modes the input reaches.

    Ranks are exact. In continuous time controllable and reachable are the same; in discrete time a pair is also
    controllable if its uncontrollable eigenvalues are all zero. The list of modes is left out if parameters leave a
    factor of degree 3 or more. The Jordan basis of the method gilbert is complex where the eigenvalues are.

    Keys:
        A: The state matrix.
        B: The input matrix.
        C: The output matrix, which only the dual system uses.
        D: The feedthrough matrix, which only the dual system uses.
        t_final: For the method gramian, its horizon: 1, or n steps, if left out.
        discrete: Work in discrete time.
        method: The method whose working is shown. One of kalman, pbh, gilbert, gramian, dual.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        controllable: Whether every state can be driven to 0. In discrete time this is less than reachable.
        reachable: Whether every state can be reached from 0.
        rank: The rank of the controllability matrix.
        subspace: The states that can be reached from 0.
        uncontrollable_modes: The n - rank eigenvalues that the input misses.
        stabilizable: Whether those are all asymptotically stable.
        indices: For each input, how many of its columns a scan of the matrix from the left keeps.
        to_origin: In discrete time, the states that can be driven to 0.
        matrix: By kalman: [B, AB, ..., A^(n-1) B].
        pbh: By pbh: a row [eigenvalue, rank] for each distinct eigenvalue.
        W: By gramian: the gramian.
        P: By gilbert: a Jordan basis.
        A: By gilbert: the Jordan form. By dual: A^T.
        B: By gilbert: P^-1 B. By dual: C^T.
        C: By dual: B^T.
        D: By dual: D^T.

    Example:
        symctrl.controllability(A='[-1 0; 1 -2]', B='[1; beta]')
    """

@overload
def controllability(
    system: Any,
    /,
    t_final: Any = None,
    *,
    discrete: bool = False,
    method: Literal["kalman", "pbh", "gilbert", "gramian", "dual"] = "kalman",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution: ...
@overload
def observability(
    A: Any,
    C: Any,
    B: Any = None,
    D: Any = None,
    x0: Any = None,
    t_final: Any = None,
    *,
    discrete: bool = False,
    method: Literal["kalman", "pbh", "gilbert", "gramian", "dual"] = "kalman",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """Which states and modes the output reveals.

    Ranks are exact, and the subspace in the answer is the unobservable one. In continuous time observable and
    constructible are the same; in discrete time a pair is also constructible if its unobservable eigenvalues are all
    zero. The list of modes is left out if parameters leave a factor of degree 3 or more.

    Keys:
        A: The state matrix.
        C: The output matrix.
        B: The input matrix, which only the dual system uses.
        D: The feedthrough matrix, which only the dual system uses.
        x0: A state. With it, the answer describes the states that give the same output.
        t_final: For the method gramian, its horizon: 1, or n steps, if left out.
        discrete: Work in discrete time.
        method: The method whose working is shown. One of kalman, pbh, gilbert, gramian, dual.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        observable: Whether the output determines the initial state.
        constructible: Whether it determines the final state. In discrete time this is less than observable.
        rank: The rank of the observability matrix.
        subspace: The unobservable subspace.
        unobservable_modes: The n - rank eigenvalues that the output hides.
        detectable: Whether those are all asymptotically stable.
        indices: For each output, how many of its rows a scan of the matrix from the top keeps.
        shortest: With x0: the state of least norm that has the same output.
        matrix: By kalman: [C; CA; ...; C A^(n-1)].
        pbh: By pbh: a row [eigenvalue, rank] for each distinct eigenvalue.
        W: By gramian: the gramian.
        P: By gilbert: a Jordan basis.
        A: By gilbert: the Jordan form. By dual: A^T.
        B: By dual: C^T.
        C: By gilbert: C P. By dual: B^T.
        D: By dual: D^T.

    Example:
        symctrl.observability(A='[-1 0; 1 -2]', C='[1 alpha]')
    """

@overload
def observability(
    system: Any,
    /,
    x0: Any = None,
    t_final: Any = None,
    *,
    discrete: bool = False,
    method: Literal["kalman", "pbh", "gilbert", "gramian", "dual"] = "kalman",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution: ...
def gramian(
    A: Any,
    B: Any = None,
    C: Any = None,
    *,
    kind: Literal["controllability", "observability"] | None = None,
    t_final: Any = "oo",
    t_start: Any = None,
    backward: bool = False,
    discrete: bool = False,
    method: Literal["integral", "lyapunov"] | None = None,
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """The controllability or observability gramian.

    It is the integral of e^(At) B B^T e^(A^T t), or of e^(A^T t) C^T C e^(At); in discrete time, the sum of such terms
    for k = 0, ..., t_final - 1. The infinite gramian exists exactly when the controllable (observable) part is
    asymptotically stable, even if A is not. Otherwise there is no solution, even if the Lyapunov equation has one.

    Keys:
        A: The state matrix.
        B: The input matrix.
        C: The output matrix.
        kind: Which gramian; needed if both B and C are given.
        t_final: The upper limit, or the number of steps; oo if left out. A symbol is taken as later than the start.
        t_start: The lower limit, in continuous time; 0 if left out.
        backward: Put -A for A, in continuous time.
        discrete: Work in discrete time.
        method: integral if left out and t_final is finite, otherwise lyapunov. One of integral, lyapunov.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        W: The gramian, in real form.
        rank: Its rank.

    Example:
        symctrl.gramian(A='[0 1; 0 0]', B='[0; 1]', t_final='T')
    """

def kalman_decomposition(
    A: Any,
    B: Any = None,
    C: Any = None,
    D: Any = None,
    *,
    part: Literal["controllable", "observable", "full"] | None = None,
    P: Any = None,
    discrete: bool = False,
    method: Literal["basis", "row-reduction", "modal"] = "basis",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """Separate the controllable and observable parts of a system.

    The part controllable gives [A1, *; 0, A2] and [B1; 0], and observable gives [A1, 0; *, A2] and [C1, 0]. The full
    decomposition has four blocks, in the order controllable only, both, neither, observable only. An empty block keeps
    its place, with size 0. The method row-reduction separates one part only, and modal needs distinct eigenvalues.

    Keys:
        A: The state matrix.
        B: The input matrix.
        C: The output matrix.
        D: The feedthrough matrix; zero if left out.
        part: What to separate; all that B and C allow if left out.
        P: A basis of your own, which is refused unless it gives the form.
        discrete: Work in discrete time.
        method: The method whose working is shown. One of basis, row-reduction, modal.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        P: The real basis, with x = P times the new state.
        A: P^-1 A P.
        B: P^-1 B.
        C: C P.
        D: The feedthrough matrix, unchanged.
        sizes: The sizes of the diagonal blocks, empty ones included.
        modes_1: The eigenvalues of diagonal block 1.
        modes_2: The eigenvalues of diagonal block 2.
        modes_3: The eigenvalues of diagonal block 3.
        modes_4: The eigenvalues of diagonal block 4.

    Example:
        symctrl.kalman_decomposition(A='[-1 10; 0 1]', B='[-2; 0]', C='[-2 3]')
    """

@overload
def place(
    A: Any,
    B: Any,
    poles: Any = None,
    charpoly: Any = None,
    C: Any = None,
    D: Any = None,
    parameters: Any = None,
    *,
    convention: Literal["A-BK", "A+BK"] = "A-BK",
    discrete: bool = False,
    method: Literal[
        "ackermann", "canonical", "matching", "controller-form", "roppenecker", "sylvester", "adjugate", "robust"
    ]
    | None = None,
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """State feedback that assigns the poles.

    If the pair is not controllable, there is a gain exactly when its fixed eigenvalues are among the poles. With several
    inputs many gains serve, and an input whose column of B depends on those before it is left unused.

    `ackermann`, `canonical` (Bass-Gura) and `matching` are for one input. `controller-form` makes the loop one companion
    matrix. `roppenecker`, `sylvester` and `adjugate` choose the loop's eigenvectors, with Jordan chains only where a
    repeated pole needs them. `robust` searches numerically for the eigenvectors with the least sum of the poles'
    condition numbers, and rounds its choice, so K and its poles are still exact; it takes neither symbols nor chains.

    Keys:
        A: The state matrix.
        B: The input matrix.
        poles: The poles wanted, with repeats.
        charpoly: The characteristic polynomial wanted, in place of poles.
        C: The output matrix. With it, a prefilter H gives the loop a static gain of 1.
        D: The feedthrough matrix; zero if left out.
        parameters: For roppenecker, sylvester and adjugate: column i is the input direction p of pole i, in (A -
            pole I) v + B p = 0. A zero column keeps an eigenvalue of A and its eigenvector.
        convention: The sign of the feedback: the closed loop is A-BK or A+BK.
        discrete: Work in discrete time.
        method: The method whose working is shown. The default is ackermann for one input, controller-form for
            several, and roppenecker if parameters are given. One of ackermann, canonical, matching, controller-
            form, roppenecker, sylvester, adjugate, robust.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        K: The gain; unique for a controllable pair with one input.
        charpoly: The closed loop's characteristic polynomial.
        controllable: Whether the pair (A, B) is controllable.
        fixed: The eigenvalues that no gain moves, with repeats.
        indices: For controller-form: the controllability index of each input.
        has_prefilter: With C: whether the static gain can be made 1.
        H: The prefilter in u = -Kx + Hr.

    Example:
        symctrl.place(A='[0 1; -3 -4]', B='[1; beta]', poles='-3, -4')
    """

@overload
def place(
    system: Any,
    /,
    poles: Any = None,
    charpoly: Any = None,
    parameters: Any = None,
    *,
    convention: Literal["A-BK", "A+BK"] = "A-BK",
    discrete: bool = False,
    method: Literal[
        "ackermann", "canonical", "matching", "controller-form", "roppenecker", "sylvester", "adjugate", "robust"
    ]
    | None = None,
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution: ...
@overload
def observer(
    A: Any,
    C: Any,
    poles: Any = None,
    charpoly: Any = None,
    B: Any = None,
    D: Any = None,
    parameters: Any = None,
    *,
    discrete: bool = False,
    method: Literal[
        "ackermann", "canonical", "matching", "observer-form", "roppenecker", "sylvester", "adjugate", "robust"
    ]
    | None = None,
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """A full-order Luenberger observer with given poles.

    If the pair is not observable, there is a gain exactly when its fixed eigenvalues are among the poles. In discrete
    time the observer is the predictor form, whose error also follows A - LC.

    The methods are the duals of those of `place`: L is the transpose of the gain that it finds for the transposes of A
    and C. `ackermann`, `canonical` and `matching` are for one output.

    Keys:
        A: The state matrix.
        C: The output matrix.
        poles: The poles wanted, with repeats.
        charpoly: The characteristic polynomial wanted, in place of poles.
        B: The input matrix. With it, the answer holds the whole observer.
        D: The feedthrough matrix; zero if left out.
        parameters: For roppenecker, sylvester and adjugate: column i is, as a row, the p of pole i in v (A - pole
            I) + p C = 0. A zero column keeps an eigenvalue of A and its left eigenvector.
        discrete: Work in discrete time.
        method: The method whose working is shown. The default is ackermann for one output, observer-form for
            several, and roppenecker if parameters are given. One of ackermann, canonical, matching, observer-form,
            roppenecker, sylvester, adjugate, robust.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        L: The gain; unique for an observable pair with one output.
        charpoly: The characteristic polynomial of the error.
        observable: Whether the pair (A, C) is observable.
        fixed: The eigenvalues that no gain moves, with repeats.
        indices: For observer-form: the observability index of each output.
        A: With B: the observer's state matrix A - LC.
        B: With B: its input matrix [L, B - LD], for [y; u].

    Example:
        symctrl.observer(A='[0 1; -2 -3]', C='[1 0]', poles='-10, -20')
    """

@overload
def observer(
    system: Any,
    /,
    poles: Any = None,
    charpoly: Any = None,
    parameters: Any = None,
    *,
    discrete: bool = False,
    method: Literal[
        "ackermann", "canonical", "matching", "observer-form", "roppenecker", "sylvester", "adjugate", "robust"
    ]
    | None = None,
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution: ...
@overload
def output_observer(
    A: Any, C: Any, T: Any, B: Any = None, *, assume: Any = None, at: Mapping[Any, Any] | None = None
) -> Solution:
    """An observer for a given combination T x of the states.

    T leaves no freedom: the observer exists only if the rows of T A are combinations of those of T and C, and it may
    be unstable. The rows of T and C must be independent. To have T chosen for given poles, use `reduced-observer`.

    Keys:
        A: The state matrix.
        C: The output matrix.
        T: The combination to be estimated, one row for each of the observer's states.
        B: The input matrix. With it, the answer holds the whole observer.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        A: The observer's state matrix F.
        L: Its gain on the output y.
        stable: Whether F is Hurwitz, so that the estimate converges.
        B: With B: the observer's input matrix [L, TB], for [y; u].
        M: If [T; C] is square: its inverse, which rebuilds x from the estimate and y.

    Example:
        symctrl.output_observer(A='[0 1; -2 -3]', B='[0; 1]', C='[1 0]', T='[-2 1]')
    """

@overload
def output_observer(system: Any, /, T: Any, *, assume: Any = None, at: Mapping[Any, Any] | None = None) -> Solution: ...
@overload
def eigenstructure(
    A: Any,
    B: Any,
    C: Any,
    poles: Any,
    pattern: Any,
    D: Any = None,
    *,
    convention: Literal["A-BK", "A+BK"] = "A-BK",
    discrete: bool = False,
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """State feedback that places the poles and keeps chosen modes out of chosen outputs.

    Every pole gets an eigenvector, so there is no solution if a repeated pole would need a Jordan chain. The
    eigenvectors come from exact kernels, where numerical texts use singular value decompositions.

    Keys:
        A: The state matrix.
        B: The input matrix.
        C: The output matrix.
        poles: The poles wanted, with repeats, in the order of the pattern's columns.
        pattern: A 0 in row j, column i keeps pole i out of output j; a 1 leaves it free. Conjugate poles need equal
            columns.
        D: The feedthrough matrix; zero if left out.
        convention: The sign of the feedback: the closed loop is A-BK or A+BK.
        discrete: Work in discrete time.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        K: The gain; unique if the pattern leaves each eigenvector no choice.
        P: Column i is an eigenvector of the loop for pole i, of any scale.

    Example:
        symctrl.eigenstructure(A='[1 0 0; 1 0 1; 0 1 1]', B='[0 1; 1 0; 0 1]', C='[1 1 -1; 1 1 0]', poles='-1, -2, -3', pattern='[0 1 1; 1 0 0]')
    """

@overload
def eigenstructure(
    system: Any,
    /,
    poles: Any,
    pattern: Any,
    *,
    convention: Literal["A-BK", "A+BK"] = "A-BK",
    discrete: bool = False,
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution: ...
@overload
def reduced_observer(
    A: Any,
    B: Any,
    C: Any,
    poles: Any = None,
    D: Any = None,
    complement: Any = None,
    *,
    derivative: bool = False,
    discrete: bool = False,
    method: Literal["partition", "sylvester"] = "partition",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """An observer of order n - rank C with given poles.

    Its input is [y; u], its state tends to T x, and its output is the estimate. Outputs that depend on those before them
    are not used, and get zero columns. Unobservable eigenvalues must be among the poles. `partition` places the poles
    of A22 - L A12 in a basis that starts with the outputs; `sylvester` chooses the observer and solves for T.

    Keys:
        A: The state matrix.
        B: The input matrix.
        C: The output matrix.
        poles: The observer's poles, n - rank C of them.
        D: The feedthrough matrix; zero if left out.
        complement: The rows that complete C to a basis; unit rows if left out. Then T = complement - L C.
        derivative: Estimate dy/dt in place of the state. Only in continuous time and without feedthrough.
        discrete: Work in discrete time.
        method: The method whose working is shown. One of partition, sylvester.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        A: The observer's state matrix.
        B: Its input matrix, for [y; u].
        C: Its output matrix; the output is the estimate.
        D: Its feedthrough from [y; u].
        T: The observer's state tends to T x.
        F: Its transfer matrix; unique with one output.
        L: For partition: the gain in A22 - L A12, and T = complement - L C.

    Example:
        symctrl.reduced_observer(A='[0 1 0; 0 0 1; -6 -11 -6]', B='[0; 0; 1]', C='[1 0 0]', poles='-4, -5')
    """

@overload
def reduced_observer(
    system: Any,
    /,
    poles: Any = None,
    complement: Any = None,
    *,
    derivative: bool = False,
    discrete: bool = False,
    method: Literal["partition", "sylvester"] = "partition",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution: ...
def compensator(
    A: Any = None,
    B: Any = None,
    C: Any = None,
    D: Any = None,
    F: Any = None,
    K: Any = None,
    poles: Any = None,
    L: Any = None,
    observer_poles: Any = None,
    *,
    convention: Literal["A-BK", "A+BK"] = "A-BK",
    discrete: bool = False,
    method: Literal["observer", "feedback", "unity"] = "observer",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """An observer-based controller, and the separation principle.

    The three methods are three loops around C(s) = K (sI - A + BK + LC - LDK)^-1 L, with the same poles. In `observer`,
    u = H r - K xhat and the observer sees u, so its poles cancel from r to y. In `feedback`, u = H r - C(s) y; they do
    not cancel, and H is not that of state feedback. In `unity`, u = C(s) (r - y) and there is no H.

    There is a solution exactly when the uncontrollable eigenvalues are among `poles` and the unobservable ones among
    `observer_poles`. For a minimal plant with one input and one output it is unique.

    Keys:
        A: The state matrix.
        B: The input matrix.
        C: The output matrix.
        D: The feedthrough matrix; zero if left out.
        F: The plant's transfer function or matrix, in place of A, B and C. It is realized minimally: a scalar in
            the controllable form, a matrix by ho-kalman. K and L belong to that model.
        K: The state feedback, in place of poles.
        poles: The poles of the state feedback.
        L: The observer gain, in place of observer_poles.
        observer_poles: The poles of the observer.
        convention: The sign of the feedback: the closed loop is A-BK or A+BK.
        discrete: Work in discrete time.
        method: The loop around the controller. One of observer, feedback, unity.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        K: The state feedback.
        L: The observer gain.
        H: The prefilter for a static gain of 1; I if there is none. Not for unity.
        controller: From y to -u, for r = 0.
        closed_loop: From r to y.
        poles: All 2n poles of the loop, cancelled or not.

    Example:
        symctrl.compensator(A='[0 1; 2 -1]', B='[0; 1]', C='[1 0]', poles='-1, -2', observer_poles='-4, -4')
    """

@overload
def tracking(
    A: Any,
    B: Any,
    C: Any,
    D: Any = None,
    K: Any = None,
    poles: Any = None,
    cancel: Any = None,
    reference: Any = None,
    *,
    convention: Literal["A-BK", "A+BK"] = "A-BK",
    discrete: bool = False,
    method: Literal["static-gain", "prefilter", "feedforward"] = "static-gain",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """The input v in u = -Kx + v that makes the output follow a reference.

    `static-gain` takes v = H r, and follows constant references. `prefilter` also cancels the zeros of the loop, which
    must be stable. `feedforward` follows any smooth reference, and needs continuous time and a plant without zeros, in
    any basis. The last two are for one input and one output. There is no solution unless the loop is stable.

    Keys:
        A: The state matrix.
        B: The input matrix.
        C: The output matrix.
        D: The feedthrough matrix; zero if left out.
        K: The state feedback, in place of poles.
        poles: The poles wanted, with repeats.
        cancel: For prefilter: poles of the loop to cancel as well, at most as many as it has zeros.
        reference: For feedforward: a smooth function of t.
        convention: The sign of the feedback: the closed loop is A-BK or A+BK.
        discrete: Work in discrete time.
        method: The method whose working is shown. One of static-gain, prefilter, feedforward.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        K: The state feedback.
        H: For static-gain: v = H r.
        prefilter: For prefilter: from r to v.
        inner_controller: For prefilter: the controller with the same effect in a unity loop.
        closed_loop: From r to y.
        feedforward: For feedforward: the added input.
        x_ref: For feedforward: the state along which y equals the reference.

    Example:
        symctrl.tracking(A='[0 1; -2 -3]', B='[0; 1]', C='[c 1]', poles='-2 + i, -2 - i')
    """

@overload
def tracking(
    system: Any,
    /,
    K: Any = None,
    poles: Any = None,
    cancel: Any = None,
    reference: Any = None,
    *,
    convention: Literal["A-BK", "A+BK"] = "A-BK",
    discrete: bool = False,
    method: Literal["static-gain", "prefilter", "feedforward"] = "static-gain",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution: ...
@overload
def integral_control(
    A: Any,
    B: Any,
    C: Any,
    poles: Any,
    D: Any = None,
    T: Any = None,
    *,
    convention: Literal["A-BK", "A+BK"] = "A-BK",
    discrete: bool = False,
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """State feedback with integrators on the tracking error.

    The integrators obey de/dt = T (r - y), or e[k+1] = e[k] + T (r - y), and the law is u = -k_p x - k_i e. A text that
    integrates y - r has the opposite k_i. There is no solution if the plant has a zero at s = 0 (z = 1), if there are
    more integrators than inputs, or if a fixed eigenvalue is not among the poles.

    Keys:
        A: The state matrix.
        B: The input matrix.
        C: The output matrix.
        poles: The poles wanted: one for each state and one for each integrator.
        D: The feedthrough matrix; zero if left out.
        T: Which errors are integrated, one row for each integrator; all of them if left out.
        convention: The sign of the feedback: the closed loop is A-BK or A+BK.
        discrete: Work in discrete time.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        K: The whole gain [k_p, k_i]; unique for one input, if the pair is controllable.
        k_p: The gain on the state.
        k_i: The gain on the integrators.
        closed_loop: From r to y.

    Example:
        symctrl.integral_control(A='[0 1; -2 -3]', B='[0; 1]', C='[1 0]', poles='-2, -3, -4')
    """

@overload
def integral_control(
    system: Any,
    /,
    poles: Any,
    T: Any = None,
    *,
    convention: Literal["A-BK", "A+BK"] = "A-BK",
    discrete: bool = False,
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution: ...
@overload
def output_nulling(
    A: Any,
    B: Any,
    C: Any,
    D: Any = None,
    *,
    discrete: bool = False,
    bound: Any = None,
    output: int | None = None,
    method: Literal["recursion", "pencil"] = "recursion",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """The output-nulling subspaces V*, R* and V*_g, the subspace S*, the zeros and invertibility.

    The zeros are the values at which the pencil P(s) = [A - sI, B; C, D] falls below its normal rank. The method pencil
    adds up kernels of P, and so cannot be used if a zero has a Jordan chain.

    L_i is R*_i plus the whole kernel at each good zero that can show in output i. Garone's Example 5.1 keeps only the
    solution of least norm there, and so prints too small an L_1.

    Keys:
        A: The state matrix.
        B: The input matrix.
        C: The output matrix.
        D: The feedthrough matrix; zero if left out.
        discrete: Work in discrete time.
        bound: A value is good if its real part is below this (0 if left out), or in discrete time its modulus (1).
        output: The number i of an output, from 1. The answer then also has the subspaces of the plant without it.
        method: The method whose working is shown. One of recursion, pencil.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        v_star: The largest output-nulling subspace.
        r_star: The largest reachability subspace inside it.
        s_star: The smallest input-containing subspace.
        v_good: The largest output-nulling subspace on which a friend has good eigenvalues.
        zeros: The invariant zeros, with repeats.
        good_zeros: Those that are good.
        right_invertible: Whether the pencil has the normal rank n + p.
        left_invertible: Whether the pencil has the normal rank n + m.
        r_star_i: With output: R* of the plant without that output.
        v_good_i: With output: V*_g of the plant without that output.
        zeros_i: With output: the zeros of that plant.
        l_i: If right invertible: the span of the good eigenvectors seen in it alone.

    Example:
        symctrl.output_nulling(A='[0 1 0; 0 0 1; 1 0 0]', B='[0; 0; 1]', C='[-2 1 1]')
    """

@overload
def output_nulling(
    system: Any,
    /,
    *,
    discrete: bool = False,
    bound: Any = None,
    output: int | None = None,
    method: Literal["recursion", "pencil"] = "recursion",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution: ...
@overload
def pencil_kernel(
    A: Any,
    B: Any,
    C: Any,
    D: Any = None,
    eigenvalue: Any = None,
    output: int | None = None,
    vector: Any = None,
    *,
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """The eigenvectors that feedback can hide, or show in one output only.

    If [v; w] lies in the kernel of P(x) = [A - xI, B; C, D], any feedback u = Fx with F v = w makes v an eigenvector for
    x that no output sees. P_i lacks the row of output i. Against Garone's Lemma 2, R_i(x) need not be larger than R(x):
    an input that only feeds through to output i gives v = 0.

    Keys:
        A: The state matrix.
        B: The input matrix.
        C: The output matrix.
        D: The feedthrough matrix; zero if left out.
        eigenvalue: The value x: real, complex or a parameter.
        output: With eigenvalue, the number i of an output, from 1.
        vector: In place of eigenvalue, a state that is to be a hidden eigenvector.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        kernel: The kernel of the pencil at the value: vectors [v; w].
        R: The span of their state parts v.
        is_zero: Whether the value is an invariant zero.
        kernel_i: With output: the kernel of the pencil without that output.
        r_i: With output: the span of its state parts.
        visible: With output: whether the value can show in that output alone.
        eigenvalue: With vector: an eigenvalue for it.
        v: If visible: the state in a solution of P [v; w] = [0; e_i].
        w: The input that goes with v, or with the given vector.

    Example:
        symctrl.pencil_kernel(A='[0 1 0; 0 0 1; 1 0 0]', B='[0 0; 1 0; 0 1]', C='[2 1 0; 0 0 1]', eigenvalue='-2')
    """

@overload
def pencil_kernel(
    system: Any,
    /,
    eigenvalue: Any = None,
    output: int | None = None,
    vector: Any = None,
    *,
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution: ...
def transversal(
    sets: Any,
    counts: Any = None,
    size: int | None = None,
    *,
    conjugate: bool = False,
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """Independent vectors, one from each subspace, or the subset that rules them out.

    By Rado's theorem they exist exactly when the spaces of every subset add up to at least as many dimensions as vectors
    are wanted from them. The choice is the same on every run.

    Keys:
        sets: A list of matrices, each standing for the span of its columns.
        counts: How many vectors each set gives; one if left out.
        size: Only so many vectors are wanted in all, and the counts are upper limits.
        conjugate: Conjugate subspaces get conjugate vectors, and real subspaces real ones.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        vectors: The vectors, as columns.
        owners: The number of the set of each column, from 1.
        subset: If there are none: the smallest subset with the greatest shortfall.
        dimension: The dimension of the sum of its spaces.
        required: The dimension that it would need.

    Example:
        symctrl.transversal(sets=['[1 0; 0 1; 0 0]', '[1; 0; 0]', '[1 0; 1 1; 0 1]'])
    """

@overload
def output_modes(
    A: Any,
    C: Any,
    B: Any = None,
    K: Any = None,
    D: Any = None,
    *,
    convention: Literal["A-BK", "A+BK"] = "A-BK",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution:
    """The modes that each output shows, and whether they are decoupled.

    The outputs are decoupled if the numbers of their modes add up to the number that all of them see together. Two
    outputs may then still share a value, along independent directions. Jordan blocks are allowed.

    Keys:
        A: The state matrix.
        C: The output matrix.
        B: The input matrix.
        K: A state feedback, which needs B. Without it A and C are taken as the closed loop.
        D: The feedthrough matrix; zero if left out.
        convention: The sign of the feedback: the closed loop is A-BK or A+BK.
        assume: Conditions on the parameters, such as "beta < 0".
        at: Values of parameters, by name.

    Answer:
        counts: How many modes each output shows.
        modes: For each output, the eigenvalues that it sees.
        hidden: The eigenvalues that no output sees.
        decoupled: Whether each mode belongs to one output at most.
        P: If decoupled: a basis ordered as output 1, ..., output p, hidden.
        A: The closed loop's state matrix in that basis.
        C: Its output matrix in that basis.

    Example:
        symctrl.output_modes(A='[-1 0 0; 0 -2 0; 1 1 -3]', C='[1 0 0; 0 2 0]')
    """

@overload
def output_modes(
    system: Any,
    /,
    K: Any = None,
    *,
    convention: Literal["A-BK", "A+BK"] = "A-BK",
    assume: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Solution: ...
