"""A static output feedback u = -K y that places given poles: by eigenvectors, or else by the coefficient equations."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, islice

from symctrl.derivation import InputError, Unsupported
from symctrl.derivation.working import formula, items, say, step
from symctrl.exact.cases.real_points import linear_system, real_point
from symctrl.exact.cases.root_lists import root_list
from symctrl.exact.field import I, Poly, Scalar, im, is_real, is_zero, re, split_on_zero, variable
from symctrl.exact.linear import (
    Matrix,
    Root,
    eye,
    generic_kernel,
    generic_rank,
    hstack,
    particular,
    primitive,
    rank,
    vstack,
    zeros,
)
from symctrl.exact.systems import Model, controllable_split, is_stable
from symctrl.tasks.common import divides, free_letter, is_short
from symctrl.tasks.common.choices import small_matrices
from symctrl.tasks.feedback.steps.modes import as_root, as_roots, partners

MOST_TRIES, MOST_COMPARED, MOST_GAINS = 24, 6, 16


@dataclass(frozen=True)
class Request:
    plant: Model
    poles: list[Scalar]
    #: For a PID law: I - direct K must be invertible.
    direct: Matrix | None = None

    @property
    def wanted(self) -> Poly:
        return Poly.with_roots(self.poles)

    def polynomial(self, K: Matrix) -> Poly:
        """The characteristic polynomial of the loop."""
        return closed_matrix(self.plant, K).charpoly()

    def regularity(self, K: Matrix) -> Scalar:
        """What must not vanish for a gain to give a loop."""
        if self.direct is not None:
            return (eye(K.width) - self.direct * K).det()
        return (eye(K.height) + K * self.plant.D).det()


def closed_matrix(plant: Model, K: Matrix) -> Matrix:
    A, B, C, D = plant
    return A - B * ((eye(K.height) + K * D).solve(K) if D else K) * C


@dataclass(frozen=True)
class _Vectors:
    """The columns [v; p] of one pole: eigenvectors, or one chain."""

    root: Root
    columns: list[Matrix]
    chain: bool = False

    @property
    def real(self) -> list[Matrix]:
        return [x.map(part) for x in self.columns for part in ((re, im) if self.root.kind == "pair" else (re,))]


@dataclass(frozen=True)
class _Design:
    dual: bool
    left: list[_Vectors]
    right: list[_Vectors]
    K: Matrix


def find_gain(request: Request, parameters: Matrix | None = None) -> Matrix | None:
    _show_count(request)
    if parameters is not None:
        return _with_parameters(request, parameters)
    designs = list(islice(_designs(request), MOST_COMPARED if _has_choice(request) else 1))
    if not designs:
        return _by_equations(request)
    design = next((design for design in designs if _is_stable(request, design.K)), designs[0])
    choices = "Choose the input directions as small numbers.", "Choose the output directions as small numbers."
    _show_design(request.plant, design, choices[design.dual])
    split_on_zero(request.regularity(design.K))
    return design.K


def is_determined(request: Request) -> bool:
    """Whether at most one gain places the poles. It is told only where the equations are linear."""
    if min(request.plant.D.shape) > 1:
        return False
    K = unknown_gain(request.plant)
    return rank(linear_system(_equations(request, K)[1], K.entries)[0]) == len(K.entries)


def _has_choice(request: Request) -> bool:
    """Whether numeric gains may differ in the poles that they leave over."""
    constant = all(M.is_constant for M in request.plant) and request.wanted.is_constant
    return constant and len(request.poles) < request.plant.order and min(request.plant.D.shape) > 1


def _is_stable(request: Request, K: Matrix) -> bool:
    return _has_choice(request) and is_stable(request.polynomial(K), request.plant.time.discrete)


def _show_count(request: Request) -> None:
    (p, m), n, q = request.plant.D.shape, request.plant.order, len(request.poles)
    share = "its pole is" if n == 1 else "all its {n} poles are" if q == n else "{q} of its {n} poles {q|is|are}"
    text = "With {m} {m|input|inputs} and {p} {p|output|outputs} the loop has {gains} {gains|gain|gains}, and "
    step("Gains and poles", text + share + " to be placed.", m=m, p=p, gains=m * p, n=n, q=q)


def shows_fixed_modes(request: Request) -> bool:
    """Whether the poles that no gain moves leave too few for those asked for. Parameters are left to the equations."""
    (A, B, C, _), wanted, x = request.plant, request.wanted, request.plant.time.variable
    if not wanted.is_constant or not all(M.is_constant for M in (A, B, C)):
        return False
    for word, pair in (("uncontrollable", (A, B)), ("unobservable", (A.T, C.T))):
        fixed = controllable_split(*pair).uncontrollable
        if (extra := fixed // fixed.gcd(wanted)).degree + wanted.degree > A.height:
            modes = root_list(fixed)
            subject = "{d|eigenvalue|eigenvalues} {modes}" if modes else "roots of {fixed}"
            text = f"The {subject} {{d|is|are}} {word}, so no gain moves {{d|it|them}}. "
            text += "The loop would need the factor {extra:factored} besides the {q} {q|pole|poles} asked for, "
            values = {"fixed": fixed.in_terms_of(x), "extra": extra.in_terms_of(x), "n": A.height, "modes": modes}
            step("Fixed modes", text + "but it has only {n} in all.", d=fixed.degree, q=wanted.degree, **values)
            return True
    return False


def _designs(request: Request) -> Iterator[_Design]:
    """Gains that serve. Right eigenvectors place as many poles as there are outputs, and left ones the rest.

    That m + p - 1 poles can be placed so is due to Kimura (1975).
    """
    plant, roots, q = request.plant, as_roots(request.poles), len(request.poles)
    m, p = generic_rank(plant.B), generic_rank(plant.C)
    plans: list[tuple[bool, list[Root]]] = [(dual, []) for dual, most in ((False, p), (True, m)) if q <= most]
    for dual, most in ((False, p), (True, m)) if m + p > q > max(m, p) else ():
        plans += [(dual, left) for left in islice(_parts(roots, q - most), 2)]
    for dual, left in plans:
        model = plant.dual if dual else plant
        choices = zip(small_matrices(model.B.width, q), small_matrices(model.C.height, q), strict=True)
        for weights, others in islice(choices, MOST_TRIES if min(plant.D.shape) > 1 else 1):
            design = _design(model, dual, left, _without(roots, left), weights, others)
            if design and request.regularity(design.K) and not request.polynomial(design.K) % request.wanted:
                yield design


def _parts(roots: Sequence[Root], size: int) -> Iterator[list[Root]]:
    """Ways to set so many poles apart, each with its conjugate."""
    single = [root for root in roots[::-1] for _ in range(root.multiplicity)]
    for count in range(size, (size - 1) // 2, -1):
        for part in dict.fromkeys(combinations(single, count)):
            if sum(root.factor.degree for root in part) == size:
                yield [as_root(root.value, part.count(root)) for root in dict.fromkeys(part)]


def _without(roots: Sequence[Root], taken: Sequence[Root]) -> list[Root]:
    counts = [(r.value, r.multiplicity - sum(x.multiplicity for x in taken if x.value == r.value)) for r in roots]
    return [as_root(value, count) for value, count in counts if count]


def _design(
    plant: Model, dual: bool, left: list[Root], right: list[Root], weights: Matrix, others: Matrix
) -> _Design | None:
    A, B, C, _ = plant
    rows = _vectors(A.T, C.T, left, others, zeros(0, plant.order))
    if rows is None:
        return None
    columns = _vectors(A, B, right, weights, _split(rows, plant.dual)[0].T)
    if columns is None:
        return None
    K = _gain(plant, columns)
    return None if K is None else _Design(dual, rows, columns, K.T if dual else K)


def _vectors(A: Matrix, B: Matrix, roots: list[Root], weights: Matrix, W: Matrix) -> list[_Vectors] | None:
    """Solutions of (A - pole I) v + B p = 0 with W v = 0, for generic parameters."""
    n, found, used = A.height, [], 0
    for root in roots:
        pencil = vstack(hstack(A - eye(n) * root.value, B), hstack(W, zeros(W.height, B.width)))
        N = generic_kernel(pencil)
        chain, columns = root.multiplicity > N.width, list[Matrix]()
        for _ in range(root.multiplicity):
            w = weights[[i % weights.height for i in range(N.width)], used : used + root.factor.degree]
            used += root.factor.degree
            x = N if N.width == 1 else N * (w[:, 0] + w[:, 1] * I if root.kind == "pair" else w)
            if chain and columns:
                start = _solved(pencil, vstack(columns[-1][:n, :], zeros(W.height, 1)))
                if start is None:
                    return None
                columns.append(start + x if N.width > 1 else start)
            else:
                columns.append(_smallest(x))
        found.append(_Vectors(root, columns, chain))
    return found


def _smallest(x: Matrix) -> Matrix:
    """The multiple with the shortest entries, among those that make one entry real."""
    multiples = [x, *(x / entry for entry in x.entries if entry.is_constant and not is_real(entry))]
    return min(map(primitive, multiples), key=lambda v: len(repr(v)))


def _solved(M: Matrix, right: Matrix) -> Matrix | None:
    """`particular` for generic parameters, so that a choice that is dropped opens no case."""
    R, pivots = hstack(M, right).rref()
    if pivots and pivots[-1] >= M.width:
        return None
    return eye(M.width)[:, pivots] * R[: len(pivots), M.width :]


def _split(vectors: Sequence[_Vectors], plant: Model) -> tuple[Matrix, Matrix]:
    """V and P in real form."""
    n = plant.order
    both = hstack(zeros(n + plant.B.width, 0), *(x for group in vectors for x in group.real))
    return both[:n, :], both[n:, :]


def _gain(plant: Model, vectors: Sequence[_Vectors]) -> Matrix | None:
    V, P = _split(vectors, plant)
    K = _solved((plant.C * V + plant.D * P).T, -P.T)
    return None if K is None else K.T


def _show_design(plant: Model, design: _Design, choice: str) -> None:
    model, dual = plant.dual if design.dual else plant, design.dual
    many = model.B.width > 1
    if design.left:
        step("Right eigenvectors" if dual else "Left eigenvectors", _relation(not dual), **_letters(plant))
        say("One kind of eigenvector alone places too few poles, so start with these, as a choice.")
        _show_vectors(design.left, model.order, not dual, plant)
    step("Left eigenvectors" if dual else "Right eigenvectors" if design.left else "Eigenvectors", "")
    say(_relation(dual), **_letters(plant))
    if design.left:
        say("They must also be orthogonal to the vectors above, which adds linear equations.")
    elif many:
        say(choice)
    _show_vectors(design.right, model.order, dual, plant)
    V, P = _split(design.right, model)
    Y = model.C * V + model.D * P
    if dual:
        law, seen, stacked = "{Y} K = -{Z}", "W B + {Z} D" if plant.D else "W B", "W = {V:entries}, {Z} = {P:entries}"
    else:
        law, seen, stacked = "K {Y} = -{G}", "C V + D {G}" if plant.D else "C V", "V = {V:entries}, {G} = {P:entries}"
    own = {name: M.T if dual else M for name, M in (("V", V), ("P", P), ("value", Y))} | _letters(plant)
    parts = ", with the real and the imaginary part for a conjugate pair"
    text = f"Gather the vectors as {'rows' if dual else 'columns'}"
    text += parts if any(group.root.kind == "pair" for group in design.right) else ""
    step("Gain", text + ":", f"{stacked}, {seen} = {{value:entries}}", **own)
    if Y.height == Y.width and Y.det():
        split_on_zero(Y.det())
        chain = "K = -({Y})^-1 {Z} = -{inverse} {P:entries}" if dual else "K = -{G} ({Y})^-1 = -{P:entries} {inverse}"
        inverse = (Y.T if dual else Y).inv()
        say(f"Then ${law}$ gives", chain + " = {K}", Y=seen, inverse=inverse, K=design.K, **own)
    else:
        say(f"Then ${law}$ has many solutions. With zero for each free entry,", "K = {K}", Y=seen, K=design.K, **own)


def _letters(plant: Model) -> dict[str, str]:
    g, h = free_letter(["p", "g", "f"], list(plant)), free_letter(["q", "h", "r"], list(plant))
    return {"g": g, "G": g.upper(), "h": h, "Z": h.upper()}


def _relation(left: bool) -> str:
    if left:
        return "A row $w$ is a left eigenvector of the loop if $w (A - lambda I) + {h} C = 0$, for its direction ${h}$."
    return (
        "A vector $v$ is an eigenvector of the loop if $(A - lambda I) v + B {g} = 0$, with ${g}$ the input fed back."
    )


def _show_vectors(groups: Sequence[_Vectors], n: int, left: bool, plant: Model) -> None:
    number, names = 1, ("w", _letters(plant)["h"]) if left else ("v", _letters(plant)["g"])
    for group in groups:
        lines = [
            formula("{name}_{i} = {x:entries}", name=name, i=i, x=part.T if left else part)
            for i, x in enumerate(group.columns, number)
            for name, part in zip(names, (x[:n, :], x[n:, :]), strict=True)
        ]
        text = "For the repeated pole {x} take a chain, in which each vector is the right side for the next:"
        say(text if group.chain else "For the pole {x} take", items(lines), x=group.root.value)
        number += len(group.real)


def _with_parameters(request: Request, parameters: Matrix) -> Matrix:
    (A, B, *_), (p, m) = request.plant, request.plant.D.shape
    count = min(p, len(request.poles))
    if parameters.shape != (m, count):
        raise InputError(f"parameters needs {m} rows and {count} columns, one for each of the first poles")
    poles, n = request.poles[:count], A.height
    if (mirror := partners(poles, parameters)) is None:
        raise InputError("parameters must be real for a real pole, and conjugate for a conjugate pair")
    vectors: list[_Vectors] = []
    for i, pole in enumerate(poles):
        shifted, direction = A - eye(n) * pole, parameters[:, i]
        kept = [group.columns[0] for group in vectors if group.root.value == pole and not group.columns[0][n:, :]]
        v = particular(shifted, -B * direction) if direction else generic_kernel(shifted)[:, len(kept) : len(kept) + 1]
        if v is None or not v:
            raise InputError(f"column {i + 1} of parameters gives its pole no eigenvector; choose another")
        if mirror[i] >= i:
            vectors.append(_Vectors(as_root(pole), [vstack(v, direction)]))
    K = _gain(request.plant, vectors)
    if K is None or is_zero(request.regularity(K)):
        raise InputError("no gain has the eigenvectors of these parameters; choose others")
    if not divides(request.wanted, request.polynomial(K)):
        raise InputError("the gain that these parameters fix does not place all the poles; choose others, or give none")
    _show_design(request.plant, _Design(False, [], vectors, K), "The parameters give these inputs.")
    return K


def unknown_gain(plant: Model) -> Matrix:
    letter, (p, m) = free_letter(["k", "g", "f"], list(plant)), plant.D.shape
    return Matrix.build(m, p, lambda i, j: variable(letter + (f"{i + 1}{j + 1}" if min(m, p) > 1 else f"{i + j + 1}")))


def _equations(request: Request, K: Matrix) -> tuple[Poly, list[Scalar]]:
    """The polynomial of A - BKC, and what must vanish for the wanted one to divide it."""
    A, B, C, _ = request.plant
    chi = (A - B * K * C).charpoly()
    return chi, [c for c in reversed((chi % request.wanted).coefficients) if c]


def _by_equations(request: Request) -> Matrix | None:
    D, x = request.plant.D, request.plant.time.variable
    if D.height * D.width > MOST_GAINS and min(D.shape) > 1:
        raise Unsupported("eigenvectors do not place these poles, and the equations for the gain are too many to solve")
    K, name = unknown_gain(request.plant), "K_0" if D else "K"
    chi, equations = _equations(request, K)
    lead = "Write $K_0 = (I + K D)^-1 K$. " if D else ""
    lead += "Eigenvectors do not settle this, so compare coefficients. With ${name} = {K:entries}$, "
    lead += "the loop has the polynomial" if is_short(chi) else "expand the loop's polynomial"
    line = "det({x} I - A + B {name} C)" + " = {chi}" * is_short(chi)
    step("Coefficient equations", lead, line, name=name, K=K, x=x, chi=chi.in_terms_of(x))
    show_division(chi.in_terms_of(x), request.wanted.in_terms_of(x))
    direct = D if request.direct is None else request.direct
    values = real_point(equations, K.entries, (eye(K.width) - direct * K).det())
    if values is None:
        if direct and real_point(equations, K.entries) is not None:
            singular = (
                "$I - D K_0$" if D else "$I - C B K_3$, with the original $B$ and $C$ and the last block $K_3$ of $K$,"
            )
            say(f"At each real solution {singular} is singular, which would take an infinite gain.")
        else:
            say("{n|This has|These have} no real solution, so no gain places the poles.", n=len(equations) or 1)
        return None
    K = Matrix.build(*K.shape, lambda i, j: values[i * D.height + j])
    step("Gain", "A real solution is", "{name} = {K}", name=name, K=K)
    if D:
        K = K * (eye(K.width) - D * K).inv()
        say("Hence", "K = K_0 (I - D K_0)^-1 = {K}", K=K)
    return K


def show_division(chi: Poly, wanted: Poly) -> None:
    """Go on with the last step: the equations that make the loop's polynomial a multiple of the wanted one."""
    whole = wanted.degree == chi.degree
    left, right = (chi, wanted) if whole else (chi % wanted, Poly([]))
    sides = [(left[j], right[j]) for j in reversed(range(wanted.degree)) if left[j] != right[j]]
    text = "This must be {p:factored}" if whole else "Its remainder by {p:factored} must vanish"
    if sides and is_short(sides):
        say(text + ", that is,", items(formula("{a} = {b}", a=a, b=b) for a, b in sides), p=wanted)
    else:
        count = ", which gives {count} {count|equation|equations}." if sides else ", which holds for every gain."
        say(text + count, p=wanted, count=len(sides))
