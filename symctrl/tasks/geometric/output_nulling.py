"""The output-nulling subspaces of a plant, its invariant zeros and its invertibility."""

from typing import Literal

from symctrl.derivation import Answer, Check, Given, Key, claim, task
from symctrl.derivation.working import part, say, step, total
from symctrl.exact.field import Scalar, s
from symctrl.exact.linear import Subspace
from symctrl.exact.signals import Time
from symctrl.exact.systems import Model
from symctrl.exact.systems.orbits import has_roots, values_of
from symctrl.exact.systems.output_nulling import Pencil, minor_gcd
from symctrl.notation.kinds import Count, Feedthrough, InputMatrix, OutputMatrix, Real, RealOnly, StateMatrix
from symctrl.tasks.common import given_model
from symctrl.tasks.geometric.steps.goodness import Good
from symctrl.tasks.geometric.steps.keys import check_output
from symctrl.tasks.geometric.steps.subspaces import METHODS, Spaces
from symctrl.tasks.geometric.steps.symbols import (
    L_I,
    R_STAR,
    R_STAR_I,
    S_STAR,
    V_GOOD,
    V_GOOD_I,
    V_STAR,
    indexed,
    r_star_of,
    readable,
    space_at,
)
from symctrl.tasks.geometric.steps.zeros import show_normal_rank

_INVERTIBLE = {
    (True, True): "both right and left invertible",
    (True, False): "right invertible, but not left invertible",
    (False, True): "left invertible, but not right invertible",
    (False, False): "neither right nor left invertible",
}


def _statement(given: Given) -> str:
    spaces = f"${V_STAR}$, ${R_STAR}$, ${S_STAR}$ and ${V_GOOD}$"
    further = "" if given.output is None else ", and the subspaces that belong to output {output}"
    system = "discrete-time system" if given.discrete else "system"
    return f"Find the subspaces {spaces} of the {system}, its invariant zeros{further}, and whether it is invertible."


@task(
    statement=_statement,
    answer={
        "v_star": Key(V_STAR, "The largest output-nulling subspace.", main=True),
        "r_star": Key(R_STAR, "The largest reachability subspace inside it.", main=True),
        "s_star": Key(S_STAR, "The smallest input-containing subspace.", main=True),
        "v_good": Key(V_GOOD, "The largest output-nulling subspace on which a friend has good eigenvalues.", main=True),
        "zeros": Key('"zeros:"', "The invariant zeros, with repeats.", main=True, unordered=True),
        "good_zeros": Key('"good zeros:"', "Those that are good.", unordered=True),
        "right_invertible": Key(
            '"right invertible"',
            "Whether the pencil has the normal rank n + p.",
            main=True,
            verdicts=("right invertible", "not right invertible"),
        ),
        "left_invertible": Key(
            '"left invertible"',
            "Whether the pencil has the normal rank n + m.",
            main=True,
            verdicts=("left invertible", "not left invertible"),
        ),
        "r_star_i": Key(indexed(R_STAR_I), "With output: R* of the plant without that output.", main=True),
        "v_good_i": Key(indexed(V_GOOD_I), "With output: V*_g of the plant without that output.", main=True),
        "zeros_i": Key('"zeros without the output"', "With output: the zeros of that plant.", unordered=True),
        "l_i": Key(indexed(L_I), "If right invertible: the span of the good eigenvectors seen in it alone.", main=True),
    },
    example={"A": "[0 1 0; 0 0 1; 1 0 0]", "B": "[0; 0; 1]", "C": "[-2 1 1]"},
    aliases=("controlled invariant subspace", "weakly unobservable subspace", "invariant subspace algorithm", "vstar"),
)
def output_nulling(
    A: RealOnly[StateMatrix],
    B: RealOnly[InputMatrix],
    C: RealOnly[OutputMatrix],
    D: RealOnly[Feedthrough] | None = None,
    discrete: bool = False,
    bound: Real | None = None,
    output: Count | None = None,
    method: Literal["recursion", "pencil"] = "recursion",
) -> Answer:
    """The output-nulling subspaces V*, R* and V*_g, the subspace S*, the zeros and invertibility.

    The zeros are the values at which the pencil P(s) = [A - sI, B; C, D] falls below its normal rank. The method pencil
    adds up kernels of P, and so cannot be used if a zero has a Jordan chain.

    L_i is R*_i plus the whole kernel at each good zero that can show in output i. Garone's Example 5.1 keeps only the
    solution of least norm there, and so prints too small an L_1.

    Keys:
        output: The number i of an output, from 1. The answer then also has the subspaces of the plant without it.
    """
    plant = Model.of(A, B, C, D, time=Time(discrete))
    pencil, good = Pencil(plant), Good.of(plant.time, bound)
    check_output(plant, output)
    spaces = METHODS[method](pencil, good, 0)
    answer = {
        "v_star": spaces.v_star,
        "r_star": spaces.r_star,
        "s_star": spaces.s_star,
        "v_good": spaces.v_good,
        "zeros": values_of(pencil.zeros),
        "good_zeros": values_of(good.among(pencil.zeros)),
    } | _invertibility(pencil, spaces)
    if output is None:
        return answer
    rest = pencil.without(output)
    sequel = "which leaves no output" if plant.outputs == 1 else "and start again"
    text = f"Strike out row {{i}} of $C$ and $D$, {sequel}. The pencil without that row is $P_{{i}}$."
    with part(f"Without output {output}", text, i=output):
        others = METHODS[method](rest, good, output)
    answer |= {"r_star_i": others.r_star, "v_good_i": others.v_good, "zeros_i": values_of(rest.zeros)}
    return answer | ({"l_i": _showing(pencil, good, output)} if answer["right_invertible"] else {})


def _invertibility(pencil: Pencil, spaces: Spaces) -> Answer:
    right, left = pencil.normal_rank == pencil.height, pencil.normal_rank == pencil.width
    step("Invertibility")
    show_normal_rank(pencil)
    text = f"The pencil has {{rows}} rows and {{columns}} columns, so the system is {_INVERTIBLE[right, left]}."
    say(text, rows=pencil.height, columns=pencil.width)
    chain = [R_STAR]
    for inner, outer, name in ((spaces.r_star, spaces.v_good, V_GOOD), (spaces.v_good, spaces.v_star, V_STAR)):
        chain += ["=" if inner.dimension == outer.dimension else "subset", name]
    sizes = [space.dimension for space in (spaces.r_star, spaces.v_good, spaces.v_star)]
    say(f"The subspaces are nested as ${' '.join(chain)}$, with the dimensions {{sizes}}.", sizes=sizes)
    return {"right_invertible": right, "left_invertible": left}


def _showing(pencil: Pencil, good: Good, output: int) -> Subspace:
    zeros = good.among(pencil.zeros)
    shown, space = pencil.showing(output, zeros), pencil.showing_space(output, zeros)
    rule = "A good zero can show in this output alone if the output sees a vector in the kernel of $P_{i}$ there. "
    verdict = "This holds for {shown}, so" if shown else "This holds for none, so"
    step(
        f"Modes of output {output}",
        rule + verdict if zeros else "There is no good zero to add, so",
        L_I + " = {terms} = {space}",
        i=output,
        shown=values_of(shown),
        space=readable(space),
        terms=total([r_star_of(output), *(space_at("R", output, zero) for zero in shown)]),
    )
    return space


@output_nulling.verifies
def _have_friends(given: Given, v_star: Subspace, r_star: Subspace, v_good: Subspace) -> Check:
    pencil = Pencil(given_model(given))
    holds = all(pencil.motion(space.basis) for space in (v_star, r_star, v_good)) and r_star <= v_good <= v_star
    text = f"Each of ${R_STAR}$, ${V_GOOD}$ and ${V_STAR}$ has a friend, and each lies in the next."
    return claim(holds, text, "your subspaces are not nested, or no feedback keeps one of them out of the output")


@output_nulling.verifies
def _zeros_divide_the_minors(given: Given, zeros: list[Scalar]) -> Check:
    x = Time(given.discrete).variable
    common = minor_gcd(Pencil(given_model(given)).at(s))[1]
    text = "The largest nonzero minors of $P({x})$ have the greatest common divisor {common:factored}."
    otherwise = "$P({x})$ does not lose rank as your zeros say"
    return claim(has_roots(common, zeros), text, otherwise, x=x, common=common.in_terms_of(x))


@output_nulling.verifies
def _one_dimension_a_zero(
    given: Given, v_star: Subspace, r_star: Subspace, v_good: Subspace, zeros: list[Scalar], good_zeros: list[Scalar]
) -> Check:
    holds = (v_star.dimension - len(zeros), v_good.dimension - len(good_zeros)) == (r_star.dimension,) * 2
    text = f"Beyond ${R_STAR}$, ${V_STAR}$ has one dimension for each zero and ${V_GOOD}$ one for each good zero."
    return claim(holds, text, "the dimensions of your subspaces do not fit the number of zeros")


@output_nulling.verifies
def _contains_the_inputs(given: Given, v_star: Subspace, r_star: Subspace, s_star: Subspace) -> Check:
    holds = Pencil(given_model(given)).dual.motion(s_star.orthogonal().basis) is not None and v_star & s_star == r_star
    text = f"The orthogonal complement of ${S_STAR}$ is output-nulling for the dual system."
    return claim(holds, text, f"your ${S_STAR}$ is not input-containing, or does not meet ${V_STAR}$ in ${R_STAR}$")


@output_nulling.verifies
def _between(given: Given, v_good: Subspace, r_star_i: Subspace, v_good_i: Subspace, l_i: Subspace) -> Check:
    holds = r_star_i <= l_i <= v_good_i == r_star_i + v_good
    text = f"${L_I}$ lies between ${R_STAR_I}$ and ${V_GOOD_I} = {V_GOOD} + {R_STAR_I}$."
    return claim(holds, text, "your subspaces of that output are not nested as they must be", i=given.output)
