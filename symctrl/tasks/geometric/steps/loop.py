"""What each output of a closed loop sees, found by observability alone."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from symctrl.exact import Matrix, Poly, independent, krylov, particular, rank, vstack


@dataclass(frozen=True, eq=False)
class Loop:
    """The system x' = M x, y = N x."""

    M: Matrix
    N: Matrix

    @cached_property
    def rows(self) -> list[Matrix]:
        """For each output, the independent rows of its observability matrix."""
        whole = (krylov(self.M.T, self.N[i, :].T).T for i in range(self.N.height))
        return [O[: rank(O), :] for O in whole]

    @property
    def counts(self) -> list[int]:
        return [rows.height for rows in self.rows]

    @cached_property
    def seen(self) -> Matrix:
        """Independent rows that span what all outputs see."""
        rows = vstack(*self.rows)
        return rows[independent(rows.T), :]

    @property
    def is_decoupled(self) -> bool:
        return self.seen.height == sum(self.counts)

    @cached_property
    def shown(self) -> list[Poly]:
        """For each output, the polynomial whose roots are its modes."""
        return [polynomial_on(rows, self.M) for rows in self.rows]

    @cached_property
    def hidden(self) -> Poly:
        return self.M.charpoly() // polynomial_on(self.seen, self.M)


def polynomial_on(rows: Matrix, M: Matrix) -> Poly:
    """The characteristic polynomial of M on an invariant space of independent rows."""
    X = particular(rows.T, (rows * M).T)
    assert X is not None
    return X.charpoly()
