import pytest

from symctrl.exact.linear import Matrix, eigenvalues, hstack, jordan_chains, rank
from symctrl.exact.systems.rescaling import rescaled
from symctrl.notation.write.plain import text


@pytest.mark.parametrize(
    "rows",
    [[[1, 2], [3, 4]], [[1, 2, 0], [3, 1, 1], [-2, 5, 3]], [[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [-4, 0, -4, 0]]],
)
def test_a_rescaled_chain_spans_the_same_space_and_is_no_longer(rows):
    A = Matrix(rows)
    before = jordan_chains(A, eigenvalues(A)[0])
    after = rescaled(A, before)
    assert A * after.V == after.V * after.J
    assert rank(hstack(before.V, after.V)) == rank(after.V) == before.V.width
    assert len(text(after.V)) <= len(text(before.V))
