"""What only a real process shows: imports, streams, signals and the way workers are started."""

import json
import os
import random
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import pytest

SYMCTRL = [sys.executable, "-m", "symctrl"]
QUICK = '[[problem]]\ntask = "expm"\nA = "[0 1; -5 -2]"\n'
posix = pytest.mark.skipif(os.name != "posix", reason="needs terminals and process groups")


def endless():
    """A problem that takes far longer than any test waits."""
    draw = random.Random(1)
    rows = [[f"{draw.randint(1, 9)}*a{draw.randint(1, 30)}" for _ in range(30)] for _ in range(30)]
    return f'[[problem]]\ntask = "resolvent"\nA = {json.dumps(rows)}\n'


def python(code, *arguments):
    return subprocess.run([sys.executable, "-c", code, *arguments], capture_output=True, text=True, timeout=120)


def imported(*arguments):
    """The modules that a call imports, in its workers too."""
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *SYMCTRL[1:], *arguments], capture_output=True, text=True
    )
    assert done.returncode == 0
    return {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}


def test_help_imports_no_mathematics():
    modules = imported("--help")
    assert "click" in modules
    assert not modules & {"sympy", "flint", "lark", "pebble", "rich", "symctrl.exact", "symctrl.derivation"}


def test_a_plain_problem_imports_nothing_heavy():
    modules = imported("expm", "[0 1; -5 -2]")
    assert "symctrl.exact" in modules
    assert not modules & {"sympy", "numpy", "rich", "matplotlib"}


def test_spawned_workers_pass_an_answer_on(tmp_path):
    sheet = tmp_path / "sheet.toml"
    later = '[[problem]]\ntask = "inverse-laplace"\nF = "@1.resolvent"\n'
    sheet.write_text('[[problem]]\ntask = "resolvent"\nA = "[-a]"\n' + later)
    code = "import multiprocessing as m, symctrl.cli as c; m.set_start_method('spawn'); c.main()"
    done = python(code, "solve", str(sheet), "--format", "json")
    assert (done.returncode, done.stderr) == (0, "")
    assert json.loads(done.stdout)["problems"][1]["cases"][0]["answer"] == {"f": [["exp(-a*t)"]]}


def test_a_problem_past_its_time_is_reported(tmp_path):
    sheet = tmp_path / "sheet.toml"
    sheet.write_text(endless())
    done = subprocess.run([*SYMCTRL, "solve", sheet, "--timeout", "0.5"], capture_output=True, text=True, timeout=60)
    assert done.returncode == 1
    assert "problem 1: timed out" in done.stderr


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_output_in_another_encoding(encoding):
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    done = subprocess.run([*SYMCTRL, "expm", "[β 1; 0 β]"], capture_output=True, env=environment)
    assert (done.returncode, done.stderr) == (0, b"")
    assert "beta" in done.stdout.decode(encoding)


@posix
def test_a_closed_pipe_is_no_error():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*SYMCTRL, "expm", "[1]"], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


@contextmanager
def in_terminal(*arguments, **environment):
    """The running command, and a function that reads its terminal up to some text or to the end."""
    import pty

    screen, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "NO_COLOR": ""} | environment
    command = [*SYMCTRL, *arguments]
    process = subprocess.Popen(command, stdout=terminal, stderr=terminal, env=environment, start_new_session=True)
    os.close(terminal)

    def read(until=None):
        shown = b""
        with suppress(OSError):
            while not (until and until in shown) and (more := os.read(screen, 4096)):
                shown += more
        return shown

    try:
        yield process, read
    finally:
        process.terminate()
        process.wait()
        os.close(screen)


@posix
@pytest.mark.parametrize("no_color", ["", "1"])
def test_colour_on_a_terminal_unless_declined(no_color):
    with in_terminal("expm", "[1]", NO_COLOR=no_color) as (_, read):
        shown = read()
    assert b"Answer" in shown
    assert (b"\x1b[" in shown) == (not no_color)


@posix
def test_ctrl_c_under_the_progress_bar_leaves_no_process_and_no_file(tmp_path):
    sheet = tmp_path / "sheet.toml"
    sheet.write_text(QUICK + endless())
    with in_terminal("solve", sheet, "-o", tmp_path / "out.tex") as (process, read):
        assert b"1/2" in read(until=b"1/2")
        os.killpg(process.pid, signal.SIGINT)
        assert b"Traceback" not in read()
        assert process.wait(30) == 130
    with pytest.raises(ProcessLookupError):
        for _ in range(100):
            os.killpg(process.pid, 0)
            time.sleep(0.05)
    assert list(tmp_path.iterdir()) == [sheet]
