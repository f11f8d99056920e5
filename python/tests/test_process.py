"""The module and the wheel's command in a process: imports, threads, forks and signals."""

import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import dimtex
import pytest
from conftest import BINARY, PLANETS, ROOT, command

# Only a test that fails waits so many seconds.
PATIENCE = 300
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(ROOT / "python")}

# The engine's threads are the only ones that these scripts do not start themselves.
AWAIT_THREADS = """
import os, time

def await_threads(is_reached):
    while not is_reached(len(os.listdir("/proc/self/task"))):
        time.sleep(0.01)
"""
needs_proc = pytest.mark.skipif(sys.platform != "linux", reason="counts threads in /proc")


@contextmanager
def python(*arguments):
    """A process that takes Ctrl-C as usual, even if this one was told to ignore it."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    process = subprocess.Popen(
        [sys.executable, *arguments],
        env=ENVIRONMENT,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    )
    signal.signal(signal.SIGINT, inherited)
    watchdog = threading.Timer(PATIENCE, process.kill)
    watchdog.start()
    with process:
        try:
            yield process
        finally:
            watchdog.cancel()
            process.kill()


def printed_by(script, *arguments):
    with python("-c", script, *arguments) as process:
        out, err = process.communicate()
    assert (process.returncode, err.decode()) == (0, "")
    return out.decode().split()


def test_the_module_imports_no_library_of_frames():
    script = """
import sys, dimtex
dimtex.draw({"a": ["b"]}).render("svg")
print(*{"pandas", "polars", "numpy", "dimtex"}.intersection(sys.modules))
"""
    assert printed_by(script) == ["dimtex"]


def test_the_public_names_are_there_before_their_first_use():
    script = """
import dimtex
print(*(name for name in dir(dimtex) if name[0] != "_"), hasattr(dimtex, "drew"))
from dimtex import *
print(draw.__name__)
"""
    assert printed_by(script) == ["Error", "Figure", "draw", "draw_order", "False", "draw"]


def test_the_wheel_has_the_version_of_the_command():
    assert command("--version").decode().split() == ["dimtex", dimtex.__version__]


def test_threads_draw_the_same_figure_at_once():
    with ThreadPoolExecutor(4) as pool:
        figures = set(pool.map(lambda _: dimtex.draw(PLANETS).render("fca"), range(4)))
    assert figures == {command("draw", PLANETS).decode()}


@needs_proc
def test_another_thread_runs_and_its_ctrl_c_ends_the_work(slow_table):
    script = """
import signal, sys, threading, dimtex

def interrupt():
    await_threads(lambda count: count > 2)
    os.kill(os.getpid(), signal.SIGINT)

def handle(*_):
    print("working" if len(os.listdir("/proc/self/task")) > threading.active_count() else "idle")
    raise KeyboardInterrupt

signal.signal(signal.SIGINT, handle)
threading.Thread(target=interrupt).start()
try:
    dimtex.draw(sys.argv[1], effort="thorough")
except KeyboardInterrupt:
    print("interrupted")
await_threads(lambda count: count == 1)
print(len(dimtex.draw({"a": ["b"], "c": []}).concepts))
"""
    assert printed_by(AWAIT_THREADS + script, slow_table) == ["working", "interrupted", "2"]


@needs_proc
def test_the_interpreter_exits_under_a_thread_that_draws(slow_table):
    script = """
import sys, threading, dimtex
threading.Thread(target=lambda: dimtex.draw(sys.argv[1], effort="thorough"), daemon=True).start()
await_threads(lambda count: count > 2)
print("done")
"""
    assert printed_by(AWAIT_THREADS + script, slow_table) == ["done"]


def test_a_forked_process_draws_and_hands_back_errors():
    script = """
import multiprocessing, sys, warnings, dimtex
warnings.simplefilter("ignore", DeprecationWarning)

def count(table):
    return len(dimtex.draw(table).concepts)

print(count(sys.argv[1]))
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.apply(count, [sys.argv[1]]))
    for table in ["nowhere.csv", 3]:
        try:
            pool.apply(count, [table])
        except dimtex.Error:
            print("refused")
"""
    count = str(len(dimtex.draw(PLANETS).concepts))
    assert printed_by(script, PLANETS) == [count, count, "refused", "refused"]


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["draw", PLANETS], 0),
        (["--help"], 0),
        (["draw", b"nowhere\xff.csv"], 1),
        (["drwa", "a.csv"], 2),
        ([], 2),
    ],
)
def test_the_command_of_the_wheel_is_the_binary(arguments, status):
    binary = subprocess.run([BINARY, *arguments], env=ENVIRONMENT, capture_output=True, check=False)
    with python("-m", "dimtex", *arguments) as process:
        assert process.communicate() == (binary.stdout, binary.stderr)
    assert process.returncode == binary.returncode == status


@needs_proc
def test_ctrl_c_kills_the_command_while_it_draws(slow_table):
    script = """
import signal, sys, threading, dimtex.__main__

def interrupt():
    await_threads(lambda count: count > 2)
    os.kill(os.getpid(), signal.SIGINT)

threading.Thread(target=interrupt).start()
dimtex.__main__.main()
"""
    arguments = ["draw", slow_table, "--set=effort=thorough"]
    with python("-c", AWAIT_THREADS + script, *arguments) as process:
        assert process.communicate() == (b"", b"")
    assert process.returncode == -signal.SIGINT


def test_the_command_watches_until_ctrl_c(tmp_path):
    paper = tmp_path / "paper.tex"
    text = r"\usepackage{dimtex}\begin{context}[name=%s]\att{m}\obj{.}{g}\end{context}"
    paper.write_text(text % "first")
    with python("-m", "dimtex", "watch", paper) as process:
        assert any(b"drawn (first)" in line for line in process.stderr)
        paper.write_text(text % "second")
        assert any(b"drawn (second)" in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        assert process.wait() == 0
