"""The bare answers to the workloads, as plain SymPy or Maxima gives them: no steps, cases or checks."""

from __future__ import annotations

import re
import shutil
import subprocess
from collections.abc import Callable, Mapping
from typing import Any

import sympy

from benchmarks.timing import Timing
from symctrl.derivation.problem import pose
from symctrl.exact.cases.region import Region
from symctrl.exact.field.decide import Inquiry, asking
from symctrl.notation.export import to_sympy
from symctrl.tasks import load

s, t = sympy.symbols("s t")


def sympy_values(problem: Mapping[str, Any]) -> dict[str, Any]:
    """The problem's data as SymPy objects, so that no peer is timed on reading them."""
    keys = {key: value for key, value in problem.items() if key in ("A", "B", "F", "poles")}
    with asking(Inquiry(Region())):
        return {key: to_sympy(value) for key, value in pose(load(problem["task"]), keys).data.values().items()}


def _ackermann(A: Any, B: Any, poles: list[Any]) -> Any:
    n = A.rows
    ctrb = sympy.Matrix.hstack(*(A**j * B for j in range(n)))
    p_of_A = sympy.prod((A - pole * sympy.eye(n) for pole in poles), start=sympy.eye(n))
    return (ctrb.inv()[-1, :] * p_of_A).applyfunc(sympy.cancel)


SYMPY: dict[str, Callable[..., Any]] = {
    "expm": lambda A: (A * t).exp(),
    "resolvent": lambda A: (s * sympy.eye(A.rows) - A).inv(),
    "inverse-laplace": lambda F: sympy.inverse_laplace_transform(F, s, t),
    "place": _ackermann,
}

_MAXIMA = {
    "expm": "matrixexp(A, t)",
    "resolvent": "ratsimp(invert(s*ident(length(A)) - A))",
    "inverse-laplace": "ilt(F, s, t)",
    "place": "block([C: B, v: B, P: ident(length(A))], for j: 2 thru length(A) do (v: A . v, C: addcol(C, v)),"
    " for p in poles do P: P . (A - p*ident(length(A))), ratsimp(row(invert(C), length(A)) . P))",
}


def _for_maxima(value: Any) -> str:
    text = f"matrix({str(value.tolist())[1:-1]})" if isinstance(value, sympy.MatrixBase) else str(value)
    return text.replace("**", "^")


def maxima(task: str, values: Mapping[str, Any], limit: float = 20) -> Timing | None:
    """Timed by Maxima's own clock, after a first small problem has loaded its packages. None if it is not installed."""
    if not shutil.which("maxima"):
        return None
    script = "display2d: false$ matrixexp(matrix([1, 1], [0, 2]), t)$ ilt(1/(s + 1), s, t)$ "
    script += "".join(f"{key}: {_for_maxima(value)}$ " for key, value in values.items())
    script += f"start: elapsed_real_time()$ result: {_MAXIMA[task]}$ "
    script += 'print("took", elapsed_real_time() - start, freeof(nounify(ilt), result))$'
    try:
        arguments = ["maxima", "--very-quiet", f"--batch-string={script}"]
        done = subprocess.run(arguments, capture_output=True, text=True, timeout=limit + 2, stdin=subprocess.DEVNULL)
    except subprocess.TimeoutExpired:
        return Timing(limit, fate="stopped")
    match = re.search(r"^took (\S+) (true|false)", done.stdout, re.MULTILINE)
    return Timing(float(match[1]) if match else 0, fate="" if match and match[2] == "true" else "failed")
