"""Run a function over many items, on all cores, with a time limit for each.

A signal does not interrupt FLINT, so the only time limit that holds is a worker that can be killed. Under a limit even
one item therefore gets a worker, but there are never more workers than items.
"""

from __future__ import annotations

import math
import os
import pickle
import signal
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from typing import Any, Self, TypeVar

from symctrl.classroom.failures import contained
from symctrl.errors import InputError, InternalError, SymctrlError, Unsupported

Item = TypeVar("Item")
Result = TypeVar("Result")

DEFAULT_TIMEOUT = 60.0
#: How often the pool looks at its clocks, which is also how long it takes to shut down, and how often progress is told.
POLL_SECONDS, PROGRESS_SECONDS = 0.01, 0.2
MOST_RESTARTS = 2
#: Windows cannot wait on more processes than this.
MOST_WORKERS = 60


class TimedOut(Unsupported):
    """The work was stopped at its time limit."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Runner:
    """A context manager, whose workers serve every `map` and are killed on leaving it.

    jobs: The most workers; one a core if None.
    timeout: Seconds for each item; None for no limit.
    executor: Takes the place of the workers. It is not shut down, and no time limit applies, as it cannot be killed.
    progress: Called now and then with the number of items that have just finished.
    """

    def __init__(
        self,
        jobs: int | None = None,
        timeout: float | None = DEFAULT_TIMEOUT,
        executor: Executor | None = None,
        progress: Callable[[int], None] = lambda finished: None,
    ) -> None:
        if jobs is not None and (not isinstance(jobs, int) or jobs < 1):
            raise InputError("jobs must be a whole number, at least 1")
        if timeout is not None and not (isinstance(timeout, int | float) and timeout > 0):
            raise InputError("timeout must be a positive number of seconds")
        self.jobs, self.timeout = min(jobs or cores(), MOST_WORKERS), None if timeout == math.inf else timeout
        self.executor, self.progress = executor, progress
        self._pool: Any = None
        self._workers = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._stop()

    def map(self, function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result | SymctrlError]:
        """For each item in order, its result or its error. The function, the items and the results must pickle."""
        if self.executor is None and self.timeout is None and min(self.jobs, len(items)) == 1:
            return [self._here(function, item) for item in items]
        results: dict[int, Result | SymctrlError] = {}
        for _ in range(1 + (0 if self.executor else MOST_RESTARTS)):
            if rest := [index for index in range(len(items)) if index not in results]:
                self._run(function, items, deque(rest), results)
        lost = InternalError("the worker processes stopped, or could not start")
        return [results.get(index, lost) for index in range(len(items))]

    def _here(self, function: Callable[[Item], Result], item: Item) -> Result | SymctrlError:
        result = _guarded(function, item)
        self.progress(1)
        return result

    def _run(
        self, function: Callable[[Item], Any], items: Sequence[Item], waiting: deque[int], results: dict[int, Any]
    ) -> None:
        """Stops early if the whole pool breaks. It gets few items at a time, since it polls all that it holds."""
        if self.executor is None and self._workers < min(self.jobs, len(waiting)):
            self._start(min(self.jobs, len(waiting)))
        room = 1000 if self.executor else 4 * self._workers
        running: dict[Future[bytes], int] = {}
        try:
            while waiting or running:
                while waiting and len(running) < room:
                    index = waiting.popleft()
                    running[self._submit(function, items[index])] = index
                finished = wait(running, PROGRESS_SECONDS, FIRST_COMPLETED).done
                for future in finished:
                    results[running.pop(future)] = self._outcome(future)
                self.progress(len(finished))
        except BrokenExecutor:
            self._stop()
        finally:
            for future in running:
                future.cancel()

    def _submit(self, function: Callable[[Item], Any], item: Item) -> Future[bytes]:
        if self.executor:
            return self.executor.submit(_attempt, function, item)
        try:
            future: Future[bytes] = self._pool.schedule(_limited, (function, item, self.timeout), timeout=self.timeout)
        except RuntimeError as error:
            raise BrokenExecutor from error
        return future

    def _outcome(self, future: Future[bytes]) -> Any:
        error = future.exception()
        if isinstance(error, BrokenExecutor):
            raise error
        if isinstance(error, TimeoutError) and self.executor is None:
            return TimedOut(f"timed out: the work was stopped at the time limit of {self.timeout:g} s")
        if hasattr(error, "exitcode"):
            return InternalError("its worker process died, perhaps for lack of memory")
        return _guarded(lambda done: pickle.loads(done.result()), future)

    def _start(self, workers: int) -> None:
        import pebble

        self._stop()
        pebble.CONSTS.sleep_unit = POLL_SECONDS
        self._pool, self._workers = pebble.ProcessPool(workers, initializer=_become_killable), workers
        try:
            _ = self._pool.active  # asking starts it
        except (AssertionError, OSError, RuntimeError) as error:
            raise Unsupported(
                "worker processes cannot start here; a script needs the guard `if __name__ == '__main__':`, "
                "and with one job and no time limit the work needs no worker"
            ) from error

    def _stop(self) -> None:
        pool, self._pool, self._workers = self._pool, None, 0
        if pool is not None:
            pool.stop()
            pool.join()


def _become_killable() -> None:
    """The pool's own handler is Python code, which would wait for FLINT to return."""
    signal.signal(signal.SIGTERM, signal.SIG_DFL)


def _limited(function: Callable[[Item], Any], item: Item, timeout: float | None) -> bytes:
    """The alarm ends a worker whose parent was itself killed, and so cannot enforce the limit."""
    if timeout is None or not hasattr(signal, "alarm"):
        return _attempt(function, item)
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.alarm(min(math.ceil(timeout) + 10, 10**8))
    try:
        return _attempt(function, item)
    finally:
        signal.alarm(0)


def _attempt(function: Callable[[Item], Any], item: Item) -> bytes:
    """Pickled here, because a result that fails to pickle or unpickle in transit would break the pool for all."""
    outcome = _guarded(lambda x: pickle.dumps(function(x)), item)
    return outcome if isinstance(outcome, bytes) else pickle.dumps(outcome)


def _guarded(function: Callable[[Item], Result], item: Item) -> Result | SymctrlError:
    try:
        with contained():
            return function(item)
    except SymctrlError as error:
        return error
