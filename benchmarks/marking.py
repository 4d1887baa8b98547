"""Mark a class through the command line: 300 students on ten problems should take under 30 s.

    python benchmarks/marking.py [STUDENTS]

The answers are seeded. About half are right, in varying forms and choices, and the others have a wrong entry. Every
verdict is compared with the one that its answer was made to get.
"""

import csv
import random
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

STUDENTS, TARGET_SECONDS = 300, 30
#: Each problem, and its answer: right if e is 0, whatever the positive number c is.
PROBLEMS = [
    (
        'task = "expm"\nA = "[0 1; -5 -2]"',
        'expm = "e^-t/{c}*[{c}cos(2t) + {c}sin(2t)/2, {c}sin(2t)/2 + {e}t; -5*{c}sin(2t)/2, {c}(cos(2t) - sin(2t)/2)]"',
    ),
    (
        'task = "resolvent"\nA = "[0 1; -2 -3]"',
        'charpoly = "s^2 + 3s + 2"\nresolvent = "{c}*[s + 3, 1 + {e}; -2, s]/({c}(s + 1)(s + 2))"',
    ),
    ('task = "inverse-laplace"\nF = "1/((s + 1)(s + 4))"', 'f = "(0.3333{c} + {e}) e^-t - e^-4t/3"'),
    (
        'task = "eigen"\nA = "[2 0 0; 0 1 2; 0 2 -2]"',
        'eigenvalues = "2, -3, 2"\nV = "[{c} 0 {e}; 0 2 1; 0 1 -2]"\ndiagonalizable = true',
    ),
    ('task = "jordan"\nA = "[3 1; -1 1]"', 'J = "[2 1; 0 2]"\nP = "[1, {c} + 1 + {e}; -1, -{c}]"'),
    ('task = "partial-fractions"\nF = "2/(s^2 - 1)"', 'terms = "{c}/({c}s - {c}) - (1 + {e})/(s + 1)"'),
    ('task = "place"\nA = "[0 1; 0 0]"\nB = "eye(2)"\npoles = [-1, -2]', 'K = "[1 + {e}, {c}; 0, 2]"'),
    (
        'task = "place"\nA = "[0 1; -3 -4]"\nB = "[1; beta]"\npoles = [-3, -4]',
        'case = [{{ when = "beta != -3", K = "{c}*[9, 3 + {e}]/({c}(beta + 3))" }}, {{ solvable = false }}]',
    ),
    ('task = "observer"\nA = "[0 1; -2 -3]"\nC = "[1 0]"\npoles = [-10, -20]', 'L = "[27*{c}/{c}; 117 + {e}]"'),
    (
        'task = "transfer-function"\nA = "[0 1; -2 -3]"\nB = "[0; 1]"\nC = "[1 0]"\nD = 1',
        'F = "1 + {e} + {c}/({c}s^2 + 3*{c}s + 2*{c})"',
    ),
]


@dataclass(frozen=True)
class Result:
    seconds: float
    answers: int
    #: Right answers that were not marked correct, and wrong ones that were.
    mismarked: int


def measure(students: int = STUDENTS) -> Result:
    rng, right = random.Random(1), {}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "class").mkdir()
        (folder / "sheet.toml").write_text("".join(f"[[problem]]\n{problem}\n" for problem, _ in PROBLEMS))
        for student in (f"student{n}" for n in range(students)):
            tables = []
            for id, (_, answer) in enumerate(PROBLEMS, 1):
                error = rng.choice([0, rng.randint(1, 99)])
                right[student, id] = not error
                tables.append(f"[{id}]\n{answer.format(c=rng.randint(1, 999), e=error)}\n")
            (folder / "class" / f"{student}.toml").write_text("".join(tables))
        start = time.perf_counter()
        command = [sys.executable, "-m", "symctrl", "check", "sheet.toml", "class", "-o", "marks.csv"]
        subprocess.run(command, cwd=folder, check=False)
        seconds = time.perf_counter() - start
        with (folder / "marks.csv").open(encoding="utf-8-sig") as file:
            rows = {row["student"]: row for row in csv.DictReader(file)}
    allowed = {True: ("correct",), False: ("incorrect", "partly")}
    mismarked = sum(rows[student][f"{id} verdict"] not in allowed[good] for (student, id), good in right.items())
    return Result(seconds, len(right), mismarked)


if __name__ == "__main__":
    result = measure(*map(int, sys.argv[1:2]))
    print(
        f"{result.answers} answers in {result.seconds:.1f} s (target {TARGET_SECONDS} s), {result.mismarked} mismarked"
    )
    sys.exit(result.mismarked > 0 or result.seconds > TARGET_SECONDS)
