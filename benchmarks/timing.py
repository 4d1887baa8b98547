"""Time one call in a process of its own, so that it can be stopped and leaves no cached result behind."""

from __future__ import annotations

import multiprocessing
import resource
import statistics
import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection


@dataclass(frozen=True)
class Timing:
    seconds: float
    megabytes: float = 0
    #: Empty, "stopped" at the limit, or "failed".
    fate: str = ""

    def __str__(self) -> str:
        figure = f"{self.seconds:.2f} s" if self.seconds >= 1 else f"{1000 * self.seconds:.1f} ms"
        figure = figure if self.seconds else "under 10 ms"  # the step of Maxima's clock
        return {"": figure, "stopped": f"over {self.seconds:.0f} s", "failed": "no answer"}[self.fate]


def _child(call: Callable[[], object], prepare: Callable[[], object], pipe: Connection) -> None:
    prepare()
    pipe.send(None)
    start, fate = time.perf_counter(), ""
    try:
        call()
    except Exception:
        fate = "failed"
    pipe.send(Timing(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024, fate))


def once(call: Callable[[], object], prepare: Callable[[], object] = lambda: None, limit: float = 20) -> Timing:
    """`prepare` runs first in the same process, off the clock."""
    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.get_context("fork").Process(target=_child, args=(call, prepare, theirs))
    process.start()
    theirs.close()
    try:
        ours.recv()
        return ours.recv() if ours.poll(limit) else Timing(limit, fate="stopped")
    finally:
        process.kill()
        process.join()


def typical(call: Callable[[], object], prepare: Callable[[], object] = lambda: None, limit: float = 20) -> Timing:
    """One run if it takes over two seconds. Else the median of five more here, since a fresh fork starts slowly."""
    first = once(call, prepare, limit)
    if first.seconds > 2 or first.fate:
        return first
    times = []
    for _ in range(5):
        prepare()
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return Timing(statistics.median(times))


def command(arguments: Sequence[str], repeats: int = 1) -> float:
    """The median wall time of a command."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        subprocess.run(arguments, check=True, stdout=subprocess.DEVNULL)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in [header, ["---"] * len(header), *rows])
