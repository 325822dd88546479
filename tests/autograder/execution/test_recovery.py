"""A step that goes badly wrong loses only itself, and the grader's own failures are never the student's."""

import os
import sys
import tempfile
import threading
from collections import namedtuple

import psutil
import pytest

from autograder.errors import WorkbookError
from autograder.execution import Limits, executor, session, settings, usage
from tests.support.execution import DOUBLE, HASTY, call, helpers, returned, run, shown, start, wait_for

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's signals and /proc")

LOOP = "while True: pass"
EVERY_DESCRIPTOR = "for n in range(256):\n    try: {}\n    except OSError: pass"
DISASTERS = {
    "exit": ("exit()", "exit() ends the cell"),
    "input": ("input('D?')", "nobody is at the keyboard"),
    "os._exit": ("os._exit(0)", "ended the Python process"),
    "kill": ("os.kill(os.getpid(), 9)", "ended the Python process"),
    "segfault": ("ctypes.string_at(0)", "SIGSEGV"),
    "abort": ("os.abort()", "SIGABRT"),
    "recursion": ("(f := lambda: f())()", "RecursionError"),
    "one huge block": ("bytearray(10**11)", "MemoryError"),
    "memory hog": ("while True: kept.append(b'x' * 10**6)", "more than 100 MB of memory"),
    "untouched memory": ("while True: kept.append(mmap.mmap(-1, 10**7))", "more than 100 MB of memory"),
    "fork loop": ("while True:\n    try: os.fork()\n    except OSError: pass", "more than 6 processes"),
    "threads": (
        "while True: threading.stack_size(2**18); threading.Thread(target=time.sleep, args=[99]).start()",
        "more than 96 threads",
    ),
    "closes descriptors": ("os.closerange(0, 256)", "closed the grader's connection"),
    "scribbles": (EVERY_DESCRIPTOR.format("os.write(n, b'\\xff{')"), "wrote on the grader's connection"),
    "floods": (EVERY_DESCRIPTOR.format("os.write(n, b'[' * 10**7)"), "wrote on the grader's connection"),
    "hoards descriptors": ("while True: kept.append(open(os.devnull))", "too many files open"),
    "one big file": ("while True: open('f', 'ab').write(bytes(10**5))", "more than 2 MB"),
    "many files": ("for n in range(99): open(f'f{n}', 'wb').write(bytes(10**5))", "more than 2 MB"),
    "deleted files": (
        "for n in range(99): kept.append(tempfile.TemporaryFile()); kept[-1].write(bytes(10**5))",
        "more than 2 MB",
    ),
}
IMPORTS = "import ctypes, mmap, os, tempfile, threading, time\nkept = []"


@pytest.fixture(scope="module", params=["", "namespaces"], ids=["all layers", "no namespaces"])
def small(request):
    with start(off=request.param) as executor:
        if executor.unconfined:
            pytest.skip("a fork loop is tried only where it is confined")
        yield executor


@pytest.fixture(scope="module")
def hasty():
    with start(HASTY) as executor:
        yield executor


@pytest.mark.parametrize("name", DISASTERS)
def test_a_disaster_in_a_cell_loses_only_the_rest_of_it(small, name):
    code, cause = DISASTERS[name]
    _, cell, before, after, healthy = run(
        small,
        IMPORTS,
        f"{DOUBLE}print('so far')\n{code}\ndef late(x): return x",
        call(),
        call("late"),
        "open('new', 'wb').write(bytes(10**6)), len(b'x' * 10**7)",
    )
    assert cell.status in ("error", "crashed")
    assert cause in cell.message
    assert shown(cell) == "so far"
    assert returned(before) == 42
    assert after.value["state"] == "missing"
    assert shown(healthy) == "(1000000, 10000000)"
    assert len(helpers(small)) == 2


@pytest.mark.parametrize(
    "name", ["os._exit", "segfault", "memory hog", "fork loop", "scribbles", "many files"]
)
def test_a_disaster_in_a_call_loses_only_that_call(small, name):
    code, cause = DISASTERS[name]
    definition = "def bad(x):\n    " + code.replace("\n", "\n    ")
    *_, bad, good = run(small, IMPORTS, DOUBLE, definition, call("bad"), call())
    assert (bad.status, bad.value) == ("crashed", None)
    assert cause in bad.message
    assert returned(good) == 42


def test_forks_are_refused_even_when_the_grader_is_not_looking(small, monkeypatch):
    monkeypatch.setattr(session.Session, "_excess", lambda *_: None)
    source = "import os, time\nfor n in range(30):\n    if not os.fork(): time.sleep(99)"
    forks, count = run(small, source, "n")
    assert "BlockingIOError" in forks.message
    assert shown(count) == "6"


def test_memory_is_counted_over_all_processes(small):
    source = "import os, time\nos.fork(), os.fork(), (kept := b'x' * 6 * 10**7), time.sleep(99)"
    assert "100 MB of memory" in run(small, source)[0].message


def test_a_fork_does_not_run_the_notebook_twice(small):
    outcomes = run(small, "import os\nif os.fork(): os.wait()\nprint('once')", "print('again')")
    assert [shown(outcome) for outcome in outcomes] == ["once", "again"]


def test_a_crash_is_seen_though_a_fork_holds_the_connection(small):
    (cell,) = run(small, "import os, time\nos._exit(0) if os.fork() else time.sleep(99)")
    assert cell.status == "crashed"


def test_a_changed_interpreter_does_not_spoil_later_steps(small):
    source = "import json, sys\nsys.stdout.close()\nsys.stdout = json.dumps = None\nsys.setrecursionlimit(30)"
    _, cell, later = run(small, DOUBLE + source, "print(1)", call())
    assert (shown(cell), returned(later)) == ("1", 42)


@pytest.mark.parametrize(
    "loop",
    [
        "while True:\n    try: input()\n    except: pass",
        "while True: print('again')",
        "while True: time.sleep(0.005); print('.')",
        "time.sleep(999)",
        "10 ** 10 ** 9",
        "os.kill(os.getpid(), 19)",
    ],
)
def test_an_endless_cell_is_stopped_and_its_earlier_definitions_stay(hasty, loop):
    _, cell, later = run(hasty, IMPORTS, DOUBLE + loop, call())
    assert (cell.status, cell.message) == ("timeout", "ran for more than 0.25 s and was stopped (line 3)")
    assert returned(later) == 42


def test_each_loop_is_paid_for_once_and_time_runs_out_in_the_end():
    with start(Limits(seconds=0.1, notebook_seconds=1.5)) as executor:
        outcomes = run(executor, DOUBLE, f"def spin(x):\n    {LOOP}", LOOP, call("spin"), call(), *[LOOP] * 9)
    assert [outcome.status for outcome in outcomes[:6]] == ["ok", "ok", "timeout", "timeout", "ok", "timeout"]
    assert outcomes[-1].status == "skipped"
    assert "used up its 1.5 s" in outcomes[-1].message


def test_waiting_for_a_busy_processor_is_not_charged(hasty, monkeypatch):
    measure = hasty._launcher.measure

    def starved(child):
        return usage.Usage(**{**vars(measure(child)), "runnable": True})

    monkeypatch.setattr(hasty._launcher, "measure", starved)
    assert run(hasty, "import time\ntime.sleep(0.6)")[0].status == "ok"


def test_a_process_waiting_for_a_processor_is_seen_as_runnable():
    assert usage.measure_with_proc(os.getpid(), os.getpid(), count_files=False).runnable


def test_a_child_killed_from_outside_is_run_again(small):
    def kill_the_child_once():
        wait_for(lambda: [p for p in helpers(small)[2:] if p.num_threads() == 2])[0].kill()

    assert run_while(small, kill_the_child_once) == 42


def test_a_server_killed_midway_is_started_again():
    def kill_the_server_once():
        wait_for(lambda: [p for p in helpers(executor)[2:] if p.num_threads() == 2])
        helpers(executor)[1].kill()

    with start() as executor:
        assert run(executor, "1")[0].status == "ok"
        assert run_while(executor, kill_the_server_once) == 42


def run_while(executor, interfere):
    """The cell has a second thread for a while, by which `interfere` knows that it is running."""
    source = (
        "import threading, time\nt = threading.Thread(target=time.sleep, args=[0.5])\nt.start(); t.join()\n"
    )
    interferer = threading.Thread(target=interfere)
    interferer.start()
    cell, later = run(executor, source + DOUBLE, call())
    interferer.join()
    assert cell.status == "ok"
    return returned(later)


def test_a_server_that_cannot_start_is_the_graders_error(monkeypatch):
    monkeypatch.setattr(settings, "import_path", list)
    with start() as broken, pytest.raises(WorkbookError, match="No module named"):
        run(broken, DOUBLE)


def test_a_missing_temporary_folder_is_the_graders_error(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    with pytest.raises(WorkbookError, match="could not start"):
        start()


def test_a_full_disk_is_the_graders_error(monkeypatch):
    monkeypatch.setattr(executor, "ATTEMPTS", 1)
    monkeypatch.setattr(session.shutil, "disk_usage", lambda _: namedtuple("Disk", "free")(0))
    with start(off="namespaces") as cramped, pytest.raises(WorkbookError, match="disk .* is full"):
        run(cramped, DOUBLE)


def test_a_kill_for_the_machines_want_of_memory_is_the_graders_error(monkeypatch):
    monkeypatch.setattr(executor, "ATTEMPTS", 1)
    monkeypatch.setattr(executor, "out_of_memory_kills", iter([b"1", b"2"]).__next__)
    with start() as cramped, pytest.raises(WorkbookError, match="ran out of memory"):
        run(cramped, "import os\nos.kill(os.getpid(), 9)")


def test_the_server_keeps_nothing_from_a_run(small):
    run(small, DOUBLE)
    server = helpers(small)[1]
    before = server.num_fds(), server.memory_info().rss, psutil.Process().num_fds()
    for n in range(25):
        run(small, f"{DOUBLE}# {n} {'x' * 10**5}", call())
    assert (server.num_fds(), psutil.Process().num_fds()) <= (before[0], before[2])
    assert server.memory_info().rss - before[1] < 500_000
