"""Steering in discrete time, where the inputs solve a linear system."""

from __future__ import annotations

from symctrl.derivation import Answer, NoSolution, Unsupported
from symctrl.derivation.working import found, say, step, table
from symctrl.exact.field import Scalar, all_zero
from symctrl.exact.linear import Matrix, Subspace, hstack, krylov, left_kernel
from symctrl.tasks.common import INPUTS
from symctrl.tasks.structure.steps.horizon import MOST_STEPS, step_count
from symctrl.tasks.structure.steps.integrals import by_sum
from symctrl.tasks.structure.steps.least_norm import solve_on
from symctrl.tasks.structure.steps.rank_tests import kalman_blocks
from symctrl.tasks.structure.steps.reachable_set import holds_target, show_set

MOST_COLUMNS_SHOWN = 10


def steer_in_steps(A: Matrix, B: Matrix, x0: Matrix, xf: Matrix | None, t_final: Scalar | None, method: str) -> Answer:
    N = step_count(t_final) if t_final is not None else _fewest_steps(A, B, x0, x0 if xf is None else xf)
    if N is None:
        return NoSolution()
    stack, drift = krylov(A, B, N), A**N * x0
    space = Subspace.image(stack[:, : A.height * B.width])
    shown = "= {M:entries}" if stack.width <= MOST_COLUMNS_SHOWN else ""
    blocks = kalman_blocks(INPUTS, N)
    text = "In {N} {N|step|steps} the input acts through"
    step(
        "Reachable set",
        text,
        f"S = {{blocks}} {shown}, cal(R) = im(S) = {{space}}",
        N=N,
        blocks=blocks,
        M=stack,
        space=space,
    )
    say(
        "Without input the state " + ("drifts to" if x0 else "stays at 0."),
        "A^{N} x_0 = {drift}" if x0 else "",
        N=N,
        drift=drift,
    )
    show_set(drift, space)
    answer = {"drift": drift, "subspace": space}
    if xf is None:
        return answer
    rows = space.annihilator()
    if not holds_target(rows, rows * (xf - drift), xf, drift):
        return NoSolution(answer)
    stacked = (_by_gramian if method == "gramian" else _by_stack)(A, B, stack, space, xf - drift)
    m = B.width
    u = hstack(*(stacked[(N - 1 - j) * m : (N - j) * m, :] for j in range(N)))
    return answer | {"u": u, "x": _trajectory(A, B, x0, u), "energy": _energy(stacked), "t_final": N}


def _fewest_steps(A: Matrix, B: Matrix, x0: Matrix, xf: Matrix) -> int | None:
    n, state = A.height, x0
    step("Number of steps", "In $N$ steps the state can reach $A^N x_0$ plus the span of $B, ..., A^(N - 1) B$.")
    for N in range(1, MOST_STEPS + 1):
        state = A * state
        if n >= N:
            rows = left_kernel(krylov(A, B, N))
        missed = rows * (xf - state)
        if all_zero(missed.entries):
            earlier = "" if N == 1 else "for $N = 1$, but " if N == 2 else "for any $N < {N}$, but "
            say(
                f"That set does not hold $x_f$ {earlier}it does for $N = {{N}}$."
                if earlier
                else "That set holds $x_f$ already for $N = 1$.",
                N=N,
            )
            return N
        if n <= N and not rows * (A * state - state):
            text = "That set does not hold $x_f$ for any $N <= {N}$, and from then on it no longer changes: with "
            text += "$Q = {Q:entries}$, $Q B = 0$ and $Q x = {stays}$ for ever, but $Q x_f = {goal}$."
            say(text, N=N, Q=rows, stays=rows * state, goal=rows * xf)
            return None
        if 2 * n < N and not any(x and x.is_constant for x in missed.entries):
            raise Unsupported("the number of steps depends on the parameters in too many ways, so give t_final")
    text = (
        "The rows $Q = {Q:entries}$ annihilate that span, and $Q A^N x_0 != Q x_f$ for every $N$ up to {N}, "
        "where the search ends."
    )
    say(text, Q=rows, N=MOST_STEPS)
    return None


def _by_stack(A: Matrix, B: Matrix, stack: Matrix, space: Subspace, gap: Matrix) -> Matrix:
    text = "Stack the inputs, the last one first, in a column $U$. Then $S U = d$."
    w = solve_on(stack * stack.T, space, gap)
    U = stack.T * w
    if space.dimension == stack.width:
        step("Inputs", text + " The columns of $S$ are independent, so there is one solution:", "U = {U}", U=U)
    else:
        text += " The solution of least norm is orthogonal to $ker(S)$, so $U = S^T w$ with $S S^T w = d$:"
        step(
            "Inputs",
            text,
            "S S^T = {W}, w = {w}" + (", U = {U}" if U.height <= MOST_COLUMNS_SHOWN else ""),
            W=stack * stack.T,
            w=w,
            U=U,
        )
    return U


def _by_gramian(A: Matrix, B: Matrix, stack: Matrix, space: Subspace, gap: Matrix) -> Matrix:
    N = stack.width // B.width
    w = solve_on(by_sum(INPUTS.naming(W="W"), A, B, N), space, gap)
    text = "The input of least energy is $u(k) = B^T (A^T)^({last} - k) w$, where $W w = d$:"
    step("Inputs", text, "w = {w}", last=N - 1, w=w)
    found(w=w)
    return stack.T * w


def _trajectory(A: Matrix, B: Matrix, x0: Matrix, u: Matrix) -> Matrix:
    states = [x0]
    for push in u.columns():
        states.append(A * states[-1] + B * push)
    if u.width <= MOST_COLUMNS_SHOWN:
        rows = [["u(k)", *u.columns()], ["x(k)", *states]]
        step("Trajectory", "The state equation then gives", table(rows, ["k", *range(len(states))], labelled=True))
    else:
        step("Trajectory", "The state equation then leads to $x_f$, one step at a time.")
    return hstack(*states)


def _energy(stacked: Matrix) -> Scalar:
    energy = (stacked.T * stacked)[0, 0]
    say("The energy is $sum(k = 0, N - 1, u(k)^T u(k)) = {energy}$.", energy=energy)
    return energy
