"""Modal blocks: their order, and the real form of a conjugate pair."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cmp_to_key

from symctrl.exact.field import I, Scalar, im, known_signs, numeric, re
from symctrl.exact.linear import Matrix, Root, block, column, hstack, vstack
from symctrl.exact.rounded import KEPT
from symctrl.exact.systems import Model
from symctrl.tasks.matrices.steps.blocks import jordan_blocks

MODAL_FORMS = ("modal", "complex-modal")


@dataclass(frozen=True)
class Chain:
    """The states of one Jordan block, computed from `root`. Each of its `length` links may be a group of states."""

    root: Root
    model: Model
    length: int


@dataclass(frozen=True)
class Block:
    """A chain at one particular root. If `paired`, its real states stand for the conjugate root too."""

    value: Scalar
    model: Model
    length: int
    paired: bool = False


def sorted_blocks(chains: Sequence[Chain], real: bool, swapped: bool) -> list[Block]:
    """The blocks by falling real part, rising frequency and falling length, as far as the parameters settle that."""
    found = [block for chain in chains for block in _at_each_root(chain, real, swapped)]
    return sorted(found, key=cmp_to_key(_compare))


def real_block(swapped: bool) -> str:
    """The template of the block of a pair a +- bj."""
    return "[a, -b; b, a]" if swapped else "[a, b; -b, a]"


def _at_each_root(chain: Chain, real: bool, swapped: bool) -> Iterator[Block]:
    root = chain.root
    for index, (value, A, B, C, D) in enumerate(zip(root.each(), *map(root.at_each, chain.model), strict=True)):
        model = Model(A, B, C, D, chain.model.time)
        side = 0 if root.kind == "single" else 1 - 2 * index if root.kind == "pair" else _imaginary_sign(value)
        if not (real and side):
            yield Block(value, model, chain.length)
        elif side > 0:
            yield Block(value, _real_form(model, chain.length, swapped), chain.length, paired=True)


def _imaginary_sign(value: Scalar) -> int:
    height = numeric.approximate(value).imag
    return int(height > 0) - int(height < 0)


def _real_form(model: Model, length: int, swapped: bool) -> Model:
    """A complex model plus its conjugate, with the imaginary and then the real part of each link as states."""
    (A, B, C), (A_im, B_im, C_im) = ([M.map(part) for M in model[:3]] for part in (re, im))
    both = replace(model, A=block([[A, A_im], [-A_im, A]]), B=vstack(B_im, B), C=hstack(-C_im, C) * 2)
    n, width = model.order, model.order // length
    halves = (n, 0) if swapped else (0, n)
    return both.keeping([half + link * width + i for link in range(length) for half in halves for i in range(width)])


def _compare(first: Block, second: Block) -> int:
    a, b = first.value, second.value
    if a.is_constant and b.is_constant:
        x, y = (numeric.approximate(value, KEPT) for value in (a, b))
        noise = max(abs(x), abs(y)) * 10.0 ** (10 - KEPT)
        gaps = y.real - x.real, abs(x.imag) - abs(y.imag), y.imag - x.imag
        falling, rising, upper = (0 if abs(gap) <= noise else 1 if gap > 0 else -1 for gap in gaps)
        return falling or rising or second.length - first.length or upper
    for gap in (re(b) - re(a), im(a) ** 2 - im(b) ** 2):
        if gap:
            signs = known_signs(gap) - {0}
            return min(signs) if len(signs) == 1 else 0
    return second.length - first.length


def is_modal(A: Matrix, real: bool, swapped: bool) -> bool:
    """Whether a square matrix consists of Jordan blocks, in any order."""
    blocks = jordan_blocks(A, real)
    frequencies = [block.cell[0, 1] for block in blocks or () if block.paired]
    wanted = -1 if swapped else 1
    return blocks is not None and all(_imaginary_sign(b * I) == wanted for b in frequencies if b.is_constant)


def chain_ends(A: Matrix, swapped: bool) -> Matrix:
    """For modal blocks, the column with a one in the row through which each block is driven."""
    last = [i for i in range(A.height) if not A[: i + 1, i + 1 :]]
    driven = [i - bool(swapped and i and A[i, i - 1]) for i in last]
    return column(int(i in driven) for i in range(A.height))
