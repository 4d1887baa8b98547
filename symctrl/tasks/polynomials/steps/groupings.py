"""The search for a complete set of right solvents. Nothing here records a step.

A complete set is a splitting of the block companion matrix into invariant subspaces, each spanned by whole Jordan
chains whose first m rows, the latent vectors, are independent. A root with several chains leaves a choice among them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import count
from random import Random

from symctrl.derivation import Unsupported
from symctrl.exact.field import Poly, Scalar, conjugate, s, split_on_zero, variable
from symctrl.exact.linear import (
    Chains,
    Matrix,
    Root,
    eye,
    generic_rank,
    hstack,
    jordan_chains,
    kernel,
    primitive,
    vstack,
)
from symctrl.exact.linear.polymatrix import value_at
from symctrl.exact.rounded import SOLVENT_WORKING, approximated, nearly_singular
from symctrl.exact.walk import same_multiset

MOST_GROUPS_TRIED = 5000
MOST_CHOICES_TRIED = 2000


@dataclass(frozen=True, eq=False)
class Chain:
    """A Jordan chain of the companion matrix. Conjugate chains have the same `root` and `number`."""

    root: Root
    number: int
    conjugate: int
    vectors: Matrix
    #: If the root has other chains: the chains of this length that span all choices for it.
    choices: tuple[Matrix, ...]

    @property
    def value(self) -> Scalar:
        return self.root.each()[self.conjugate]

    @property
    def length(self) -> int:
        return self.vectors.width


Group = tuple[Chain, ...]
#: The vectors of a chain, in terms of its `root`.
Choice = Callable[[Chain], Matrix]


def _jordan_chains(D: Matrix, A: Matrix, root: Root) -> Chains:
    """Where the root has enough latent vectors, the chains are built on those that the page shows."""
    latent = kernel(value_at(D, root.value, s))
    if latent.width < root.multiplicity:
        return jordan_chains(A, root)
    stacked = vstack(*(latent * root.value**i for i in range(A.height // D.height)))
    return Chains(root, A - root.value * eye(A.height), (stacked,), tuple((v,) for v in stacked.columns()))


def chains_of(D: Matrix, A: Matrix, spectrum: Sequence[Root]) -> list[Chain]:
    """A is the block companion matrix of D."""
    chains = []
    for root in spectrum:
        found = _jordan_chains(D, A, root)
        for number, own in enumerate(found.chains):
            powers = found.shifted.powers(len(own))[::-1]
            tops = found.kernels[len(own) - 1].columns() if len(found.chains) > 1 else []
            choices = tuple(
                hstack(*(power * top for power in powers)) * root.value**j
                for j in range(root.factor.degree)
                for top in tops
            )
            chains += [Chain(root, number, k, hstack(*own), choices) for k in range(root.factor.degree)]
    return chains


def _combined(chain: Chain, weights: Sequence[Scalar | int]) -> Matrix:
    terms = [choice * weight for choice, weight in zip(chain.choices, weights, strict=True)]
    return sum(terms[1:], terms[0]) if terms else chain.vectors


def _drawn(seed: int, size: int) -> Choice:
    def choose(chain: Chain) -> Matrix:
        draw = Random(f"{seed} {chain.number} {chain.root.value.fingerprint}")
        return _combined(chain, [draw.randint(-size, size) for _ in chain.choices])

    return choose


def _as_found(chain: Chain) -> Matrix:
    return chain.vectors


def _has_all_conjugates(group: Group, chain: Chain) -> bool:
    return sum(other.root is chain.root and other.number == chain.number for other in group) == chain.root.factor.degree


def is_rounded(group: Group) -> bool:
    return any(chain.root.kind == "named" and not _has_all_conjugates(group, chain) for chain in group)


def vectors_of(chain: Chain, choose: Choice) -> Matrix:
    vectors = choose(chain)
    return chain.root.at_each(primitive(vectors) if chain.choices else vectors)[chain.conjugate]


def _coefficient(M: Matrix, root: Root, power: int) -> Matrix:
    return M.map(lambda entry: Poly(entry.coefficients(root.value.atom))[power])


def basis(group: Group, choose: Choice) -> Matrix:
    """Together, the conjugates of v_0 + v_1 x + ... at a named root x span what v_0, v_1, ... span."""
    parts = []
    for chain in group:
        if chain.root.kind != "named" or is_rounded(group):
            parts.append(vectors_of(chain, choose))
        else:
            parts.append(_coefficient(choose(chain), chain.root, chain.conjugate))
    X = hstack(*parts)
    if not is_rounded(group):
        return X
    if not X.is_constant:
        raise Unsupported("these solvents can only be given in decimals, so the parameters need values")
    return approximated(X, SOLVENT_WORKING)


def _independent(group: Group, choose: Choice, m: int) -> bool:
    top = basis(group, choose)[:m, :]
    return not nearly_singular(top) if is_rounded(group) else bool(top.det())


def can_be_independent(group: Group, m: int) -> bool:
    """One choice of chains may prove that they can. That they cannot takes the determinant in unknown weights."""
    if _independent(group, _drawn(0, 100), m):
        return True
    roots = [id(chain.root) for chain in group]

    def unknown(chain: Chain) -> Matrix:
        name = f"w{roots.index(id(chain.root))}_{chain.number}"
        return _combined(chain, [variable(f"{name}_{j}") for j in range(len(chain.choices))])

    return bool(hstack(*(chain.root.at_each(unknown(chain)[:m, :])[chain.conjugate] for chain in group)).det())


def _is_real(group: Group) -> bool:
    places = [(chain.value, chain.length) for chain in group]
    return same_multiset(places, [(conjugate(value), length) for value, length in places])


def _is_closed(group: Group, field: frozenset[object]) -> bool:
    """Whether the group's solvent needs no root that the coefficients lack."""
    if not all(_has_all_conjugates(group, chain) for chain in group):
        return False
    values = (chain.value for chain in group if chain.root.kind == "single" for _ in range(chain.length))
    return all(c.atoms <= field for c in Poly.with_roots(values).coefficients)


def groups_of(chains: Group, size: int) -> Iterator[Group]:
    if not size:
        yield ()
    for i, chain in enumerate(chains):
        if chain.length <= size:
            yield from ((chain, *rest) for rest in groups_of(chains[i + 1 :], size - chain.length))


def groups_with(chains: Group, wanted: list[Scalar]) -> Iterator[Group]:
    own = tuple(chain for chain in chains if chain.value in wanted)
    return (group for group in groups_of(own, len(wanted)) if same_multiset(roots_of(group), wanted))


def complete_set(chains: Sequence[Chain], den: Matrix, wanted: list[list[Scalar]] | None) -> list[Group] | None:
    """Groups with independent latent vectors: those of `wanted`, or else the simplest. None if there are none."""
    m, tried = den.height, count()
    field = frozenset(atom for entry in den.entries for atom in entry.atoms)
    usable = cache(lambda group: can_be_independent(group, m))

    def candidates(rest: Group, k: int) -> Iterator[Group]:
        if wanted is None:
            return ((rest[0], *others) for others in groups_of(rest[1:], m - rest[0].length))
        return groups_with(rest, wanted[k])

    @cache
    def search(rest: Group, k: int, suits: Callable[[Group], bool]) -> list[Group] | None:
        if not rest:
            return []
        for group in candidates(rest, k):
            if next(tried) > MOST_GROUPS_TRIED:
                raise Unsupported("there are too many groupings of the latent roots to search; give one with roots")
            if suits(group) and usable(group):
                others = search(tuple(chain for chain in rest if chain not in group), k + 1, suits)
                if others is not None:
                    return [group, *others]
        return None

    tastes: list[Callable[[Group], bool]] = [lambda group: _is_closed(group, field), _is_real, bool]
    return next(filter(None, (search(tuple(chains), 0, suits) for suits in tastes)), None)


def roots_of(group: Group) -> list[Scalar]:
    return [chain.value for chain in group for _ in range(chain.length)]


def small_choice(groups: list[Group], m: int) -> Choice:
    """Chains with small entries that serve every group. Cases are split where they stop doing so."""

    def serves(choose: Choice) -> bool:
        firsts = [chain for group in groups for chain in group if chain.choices and not chain.conjugate]
        for root in {id(chain.root): chain.root for chain in firsts}.values():
            together = hstack(*(choose(chain) for chain in firsts if chain.root is root))
            if generic_rank(together) < together.width:
                return False
        return all(_independent(group, choose, m) for group in groups)

    drawn = (_drawn(seed, 1 + seed // 20) for seed in range(MOST_CHOICES_TRIED))
    choose = _as_found if serves(_as_found) else next(filter(serves, drawn), None)
    if choose is None:
        raise Unsupported("the latent vectors are too nearly dependent to give the solvents in decimals")
    if not any(map(is_rounded, groups)):
        bases = [basis(group, choose) for group in groups]
        for M in (*(X[:m, :] for X in bases), hstack(*bases)):
            if not M.is_constant:
                split_on_zero(M.det())
    return choose
