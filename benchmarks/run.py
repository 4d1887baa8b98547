"""Measure symctrl, and print the tables of docs/speed.md. Name sections to run only those: `run.py workloads start`."""

from __future__ import annotations

import gc
import random
import resource
import statistics
import sys
import tempfile
import tomllib
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

HERE = Path(__file__).parent
sys.path[0] = str(HERE.parent)

from benchmarks.generation import section  # noqa: E402
from benchmarks.marking import measure  # noqa: E402
from benchmarks.timing import command, once, table, typical  # noqa: E402
from symctrl.derivation.engine import solve  # noqa: E402
from symctrl.derivation.problem import pose  # noqa: E402
from symctrl.exact.field import numeric, ring  # noqa: E402
from symctrl.exact.field.scalar import from_atom  # noqa: E402
from symctrl.notation.write import crootof  # noqa: E402
from symctrl.render.document import Document, Options  # noqa: E402
from symctrl.render.formats import render  # noqa: E402
from symctrl.render.outline import outline  # noqa: E402
from symctrl.tasks import load  # noqa: E402

SYMCTRL = str(Path(sys.executable).with_name("symctrl"))
#: Solved first, off the clock, so that neither side is timed on importing its modules. None is among the workloads.
WARM_UP = {
    "expm": {"task": "expm", "A": "[0 1 0; -2 -2 0; 0 0 -q]"},
    "resolvent": {"task": "resolvent", "A": "[7 1; 0 q]"},
    "inverse-laplace": {"task": "inverse-laplace", "F": "1/((s + 7)^2*(s^2 - 7))"},
    "place": {"task": "place", "A": "[0 1; 7 q]", "B": "[0; 1]", "poles": [-7, -8]},
}


def problems(name: str) -> list[dict[str, Any]]:
    found: list[dict[str, Any]] = tomllib.loads((HERE / name).read_text(encoding="utf-8"))["problem"]
    return found


def solved(problem: Mapping[str, Any], typeset: bool = True) -> None:
    """Read, solve and verify a problem, and write its LaTeX."""
    keys = {key: value for key, value in problem.items() if key not in ("id", "task")}
    derivation = solve(pose(load(problem["task"]), keys))
    if typeset:
        render(Document((outline(derivation, Options()),)), "latex", Options())


def _fresh_symctrl(task: str) -> None:
    solved(WARM_UP[task])
    caches: list[Any] = [from_atom, ring._ring, ring.union, ring.is_faithful, numeric._constant, numeric._roots]
    for cache in [*caches, crootof._sympy_order]:
        cache.cache_clear()
    gc.freeze()


def workloads() -> Iterator[str]:
    from sympy.core.cache import clear_cache

    from benchmarks import peers

    def fresh_sympy(task: str) -> None:
        peers.SYMPY[task](**peers.sympy_values(WARM_UP[task]))
        clear_cache()
        gc.freeze()

    rows, ratios = [], []
    for problem in problems("workloads.toml"):
        task, values = problem["task"], peers.sympy_values(problem)
        ours = typical(partial(solved, problem), partial(_fresh_symctrl, task))
        theirs = typical(partial(peers.SYMPY[task], **values), partial(fresh_sympy, task))
        ratios.append(theirs.seconds / ours.seconds)
        rows.append([problem["id"], ours, theirs, f"{ratios[-1]:.1f}", peers.maxima(task, values) or "not installed"])
        print(*rows[-1], sep="  ", file=sys.stderr)
    yield table(["Workload", "symctrl", "SymPy", "Ratio", "Maxima"], rows)
    yield f"Geometric mean of the ratios: {statistics.geometric_mean(ratios):.1f}. Lowest: {min(ratios):.1f}."


def start() -> Iterator[str]:
    commands = {
        'python -c "import sympy"': [sys.executable, "-c", "import sympy"],
        'symctrl expm "[0 1; -5 -2]"': [SYMCTRL, "expm", "[0 1; -5 -2]"],
        'symctrl place "[0 1; -3 -4]" "[1; beta]" --poles=-3,-4': [
            *(SYMCTRL, "place", "[0 1; -3 -4]", "[1; beta]", "--poles=-3,-4")
        ],
        "symctrl --help": [SYMCTRL, "--help"],
    }
    times = {name: command(arguments, 11) for name, arguments in commands.items()}
    unit = next(iter(times.values()))
    yield table(
        ["Command", "Time", "Ratio"], [[f"`{x}`", f"{1000 * t:.0f} ms", f"{t / unit:.2f}"] for x, t in times.items()]
    )


def _matrix(rng: random.Random, height: int, width: int, denominators: int = 1) -> str:
    def entry() -> str:
        return f"{rng.randint(-5, 5)}/{rng.randint(1, denominators)}".removesuffix("/1")

    return "[" + "; ".join(", ".join(entry() for _ in range(width)) for _ in range(height)) + "]"


def batches() -> Iterator[str]:
    rng, rows = random.Random(1), []
    kinds = [
        lambda: f'task = "expm"\nA = "{_matrix(rng, 2, 2)}"',
        lambda: f'task = "resolvent"\nA = "{_matrix(rng, 3, 3)}"',
        lambda: f'task = "place"\nA = "{_matrix(rng, 3, 3)}"\nB = "{_matrix(rng, 3, 1)}"\npoles = [-1, -2, -3]',
        lambda: f'task = "inverse-laplace"\nF = "1/((s + {rng.randint(1, 99)})^2*(s^2 + {rng.randint(1, 99)}))"',
    ]
    with tempfile.TemporaryDirectory() as folder:
        for count, jobs in ((100, 2), (1000, 2), (1000, 1)):
            rng.seed(1)
            sheet = Path(folder, "sheet.toml")
            sheet.write_text("".join(f"[[problem]]\n{kinds[i % 4]()}\n" for i in range(count)), encoding="utf-8")
            seconds = command([SYMCTRL, "solve", str(sheet), "--format", "latex", "--jobs", str(jobs)], 3)
            rows.append([count, jobs, f"{seconds:.2f} s"])
    yield table(["Problems", "Workers", "Time"], rows)
    yield f"The largest process took {resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024:.0f} MB."


def large() -> Iterator[str]:
    rng = random.Random(1)
    A, B = _matrix(rng, 40, 40, 4), _matrix(rng, 40, 1, 4)
    sheet = [
        {"id": "resolvent, 40 states", "task": "resolvent", "A": A},
        {"id": "controllability, 40 states", "task": "controllability", "A": A, "B": B},
        {"id": "Ackermann gain, 40 states", "task": "place", "A": A, "B": B, "poles": list(range(-40, 0))},
        *problems("geometric.toml"),
        *problems("polynomials.toml"),
    ]
    timings = [(x["id"], once(partial(solved, x, False), partial(load, x["task"]), limit=60)) for x in sheet]
    yield table(["Problem", "Time", "Memory"], [[name, x, f"{x.megabytes:.0f} MB"] for name, x in timings])


def ten_states() -> Iterator[str]:
    """The linear tasks on models and structure that need no roots, with their LaTeX."""
    rng = random.Random(1)
    A, B, C, x = _matrix(rng, 10, 10, 2), _matrix(rng, 10, 1), _matrix(rng, 1, 10), _matrix(rng, 10, 1)
    model, p = {"A": A, "B": B, "C": C}, " + ".join(f"{rng.randint(1, 99)}*s^{j}" for j in range(11))
    sheet: dict[str, dict[str, Any]] = {
        **dict.fromkeys(("canonical-form", "minimal", "io-equation", "kalman-decomposition"), model),
        "similarity": model | {"P": _matrix(rng, 10, 10)},
        "interconnect": {"method": "feedback", "systems": [model, {"F": "1/(s + 3)"}]},
        "discretize": model | {"period": "1/10", "method": "tustin"},
        "realize": {"F": f"(s + 1)/({p})"},
        "matrix": {"A": A, "operation": "inverse"},
        "stability": {"A": A, "method": "routh"},
        "routh": {"polynomial": p},
        "lyapunov": {"A": A},
        "controllability": {"A": A, "B": B},
        "observability": {"A": A, "C": C},
        "gramian": {"A": A, "B": B, "t_final": 10, "discrete": True},
        "steer": {"A": A, "B": B, "xf": x, "discrete": True},
        "reconstruct": {"A": A, "C": C, "y": _matrix(rng, 1, 10), "discrete": True},
    }
    timings = {task: once(partial(solved, {"task": task} | keys), partial(load, task)) for task, keys in sheet.items()}
    yield table(["Task", "Time"], sorted(timings.items(), key=lambda row: -row[1].seconds))


def marking() -> Iterator[str]:
    result = measure()
    yield f"{result.answers} answers were marked in {result.seconds:.1f} s, {result.mismarked} of them wrongly."


def generation() -> Iterator[str]:
    yield from section()


SECTIONS: dict[str, Callable[[], Iterator[str]]] = {
    x.__name__: x for x in (start, batches, large, ten_states, marking, generation, workloads)
}

if __name__ == "__main__":
    for name in sys.argv[1:] or SECTIONS:
        for text in (f"## {name}", *SECTIONS[name]()):
            print(text, end="\n\n", flush=True)
