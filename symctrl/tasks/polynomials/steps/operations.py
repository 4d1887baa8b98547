"""Elementary operations on the page: a table while the matrices are narrow, and less of them as they grow."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any, TypeAlias

from symctrl.derivation.working import Node, aside, formula, items, say, table
from symctrl.exact.field import Scalar, known_nonzero, length, looks_negative
from symctrl.exact.linear import Matrix, common_denominator
from symctrl.exact.linear.unimodular import Operation, Reduction, State
from symctrl.tasks.common import Limit, free_letter, is_short
from symctrl.tasks.common.fraction_sides import FractionSide

History: TypeAlias = Sequence[tuple[Operation, State]]
#: What V, S and W are called. One that is not to be shown has no name.
Names: TypeAlias = tuple[str, str, str]

SHORT_MATRIX, SHORT_FACTOR = Limit(characters=500), Limit(characters=60)
#: In the characters of `length`.
WIDEST_TABLE = 74
MOST_MATRIX_ROWS_IN_A_TABLE, MOST_OPERATIONS_WITH_MATRICES, MOST_OPERATIONS_LISTED = 16, 24, 120


def signed(q: Scalar, term: str) -> Node:
    """q times a term, with the minus of a negative q in front of its brackets."""
    negative = looks_negative(q)
    return formula(f"{'-' if negative else ''}{{q}} {term}", q=-q if negative else q)


def factor_on(side: FractionSide, work: Reduction) -> Matrix:
    """The unimodular factor that stands on this side: W on the right, V on the left."""
    return work.state.W if side == "right" else work.state.V


def named(operation: Operation, N: Matrix) -> Node:
    letter = free_letter("cC" if operation.columns else "rR", N)
    own, other = f"{letter}_{operation.i + 1}", f"{letter}_{operation.j + 1}"
    if operation.kind == "swap":
        return formula(f"{own} <-> {other}")
    kept = "" if operation.kind == "scale" else f"{own} + "
    return formula(f"{own} <- {kept}{{term}}", term=signed(operation.factor, other))


def _width(M: Matrix) -> int:
    return 3 + sum(2 + max(1, *map(length, column)) for column in M.T.rows)


def _fits(history: History, names: Names) -> bool:
    widths = [max((_width(state[k]) for _, state in history), default=0) for k, name in enumerate(names) if name]
    longest = max((length(operation.factor) for operation, _ in history), default=0)
    return len(history) <= MOST_OPERATIONS_WITH_MATRICES and longest + sum(widths) <= WIDEST_TABLE


def show_operations(work: Reduction, names: Names) -> None:
    """Go on with the last step."""
    history = work.history
    columns = next((shown for shown in (names, ("", names[1], "")) if _fits(history, shown)), None)
    for run in _runs(history, by_stage=columns is None):
        first, last = run[0][0], run[-1][1].S
        if first.kind == "repair":
            text = "The pivot in row {i} does not divide all of row {j}. Add that row to the pivot's, and divide again."
            say(text, i=first.i + 1, j=first.j + 1)
        if columns:
            _tabulate(run, work.N, columns)
            continue
        _summarize(run, work.N, listed=len(history) <= MOST_OPERATIONS_LISTED)
        if is_short(last, limit=SHORT_MATRIX):
            say("That leaves", formula("{S:entries}", S=last))
    _excuse_divisions(work)


def _runs(history: History, by_stage: bool) -> list[History]:
    """The history, cut before each repair and, if asked, between pivots."""
    runs: list[list[tuple[Operation, State]]] = []
    for _, moves in groupby(history, key=lambda move: by_stage and move[0].stage):
        for count, move in enumerate(moves):
            if not count or move[0].kind == "repair":
                runs.append([])
            runs[-1].append(move)
    return list(runs)


def _tabulate(run: History, N: Matrix, names: Names) -> None:
    """Long tables come in pieces, since a table cannot cross a page."""
    tallest = max(M.height for M, name in zip(run[0][1], names, strict=True) if name)
    pieces = -(-len(run) // max(1, MOST_MATRIX_ROWS_IN_A_TABLE // tallest))
    size = -(-len(run) // pieces)
    rows: list[list[Any]] = [
        [named(operation, N), *(formula("{M:entries}", M=M) for M, name in zip(state, names, strict=True) if name)]
        for operation, state in run
    ]
    for start in range(0, len(rows), size):
        say("", table(rows[start : start + size], ['"operation"', *filter(None, names)]))


def _summarize(run: History, N: Matrix, listed: bool) -> None:
    operations, stage = items(named(operation, N) for operation, _ in run), run[0][0].stage
    aim = "To reach a triangular form" if stage < 0 else f"For pivot {stage + 1}"
    if listed and is_short(*(operation.factor for operation, _ in run), limit=SHORT_FACTOR):
        say(aim + ", apply in turn", operations)
        return
    say(aim + " it takes {count} {count|operation|operations}, which full detail lists.", count=len(run))
    aside("Operations", "", operations)


def doubtful_divisors(values: Iterable[Scalar]) -> list[Scalar]:
    """The factors of their denominators that may vanish in this case."""
    return [f for f, _ in common_denominator(values).factors()[1] if not known_nonzero(f)]


def _excuse_divisions(work: Reduction) -> None:
    if doubtful := doubtful_divisors(operation.factor for operation, _ in work.history):
        text = "These operations divide by {f}, but their result does not. By continuity it holds also {:where}"
        say(text + " {f|that vanishes|one of those vanishes}.", f=doubtful)
