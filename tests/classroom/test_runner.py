import math
import multiprocessing
import operator
import os
import signal
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import pytest

from symctrl.classroom.runner import Runner, TimedOut
from symctrl.errors import InputError, InternalError

ROOT = partial(math.sqrt, 4)


def test_results_keep_their_order_and_all_are_reported():
    finished = []
    with Runner(jobs=2, progress=finished.append) as runner:
        assert runner.map(operator.neg, range(50)) == [-n for n in range(50)]
        assert runner.map(operator.neg, []) == []
    assert sum(finished) == 50
    assert not multiprocessing.active_children()


def test_one_item_gets_one_worker():
    with Runner(jobs=8) as runner:
        assert runner.map(operator.call, [os.getpid]) == [child.pid for child in multiprocessing.active_children()]


def test_one_job_with_no_limit_needs_no_worker():
    with Runner(jobs=1, timeout=None) as runner:
        here, failure = runner.map(operator.call, [os.getpid, partial(math.sqrt, -1)])
    assert (here, type(failure)) == (os.getpid(), InternalError)


def test_an_item_past_its_time_is_killed_and_the_rest_go_on():
    with Runner(jobs=1, timeout=1) as runner:
        before, slow, after = runner.map(operator.call, [ROOT, partial(time.sleep, 600), ROOT])
    assert (before, after) == (2, 2)
    assert isinstance(slow, TimedOut)
    assert "1 s" in str(slow)


def test_a_worker_is_killed_without_waiting_for_python():
    with Runner() as runner:
        assert runner.map(signal.getsignal, [signal.SIGTERM]) == [signal.SIG_DFL]


@pytest.mark.parametrize(
    ("work", "words"),
    [
        (partial(os._exit, 3), "worker process died"),
        (partial(math.sqrt, -1), "internal error (ValueError"),
        (partial(memoryview, b""), "pickle"),
        (lambda: 2, "pickle"),
    ],
)
def test_a_failure_costs_only_its_own_item(work, words):
    with Runner(jobs=1) as runner:
        before, failure, after = runner.map(operator.call, [ROOT, work, ROOT])
    assert (before, after) == (2, 2)
    assert isinstance(failure, InternalError)
    assert words in str(failure)


def test_a_pool_that_breaks_while_idle_is_replaced():
    with Runner(jobs=1) as runner:
        runner.map(abs, [-1])
        (worker,) = multiprocessing.active_children()
        worker.kill()
        time.sleep(0.1)
        assert runner.map(abs, [-1, -2]) == [1, 2]


def test_an_interruption_leaves_no_process():
    def interrupt(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), Runner(jobs=2, progress=interrupt) as runner:
        runner.map(operator.call, [partial(time.sleep, 600)] * 2 + [partial(len, bytes(10**6))] * 20)
    assert not multiprocessing.active_children()


@pytest.mark.parametrize("kind", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_any_executor_serves_and_stays_open(kind):
    with kind(2) as executor:
        with Runner(executor=executor) as runner:
            good, bad = runner.map(math.sqrt, [9, -1])
        assert (good, type(bad)) == (3, InternalError)
        assert executor.submit(abs, -1).result() == 1


@pytest.mark.parametrize("settings", [{"jobs": 0}, {"timeout": 0}, {"timeout": math.nan}, {"timeout": "1"}])
def test_senseless_settings_are_refused(settings):
    with pytest.raises(InputError):
        Runner(**settings)
