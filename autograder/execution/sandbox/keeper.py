"""The fork server's small parent, which cleans up however the server or the grader ends."""

import contextlib
import fcntl
import json
import os
import signal
import sys
import time
import traceback

from autograder.execution import scratch
from autograder.execution.confinement import layers, libc
from autograder.execution.sandbox.orphans import end_descendants
from autograder.execution.settings import Settings

_REQUESTS_TO_END = {signal.SIGTERM, signal.SIGINT, signal.SIGHUP}


def main() -> None:
    settings = Settings(**json.loads(sys.argv[1]))
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # the grader may have been started with it ignored
    signal.pthread_sigmask(signal.SIG_SETMASK, _REQUESTS_TO_END)
    os.umask(0o022)
    os.mkdir(settings.home, 0o700)
    try:
        lock = _lock(settings.home)
        _remove_abandoned(os.path.dirname(settings.home))
        _keep(settings, lock)
    finally:
        scratch.discard(settings.home)
    os._exit(0)


def _keep(settings: Settings, lock: int | None) -> None:
    in_namespaces = layers.enter_namespaces(settings)
    if layers.LINUX:
        libc.adopt_orphans()
    if (server := os.fork()) == 0:
        try:
            if lock is not None:
                os.close(lock)
            signal.signal(signal.SIGINT, signal.SIG_DFL)
            signal.pthread_sigmask(signal.SIG_SETMASK, [])
            from autograder.execution.sandbox.server import serve

            serve(settings, in_namespaces)
        except BaseException:
            traceback.print_exc()
        finally:
            os._exit(0)
    os.close(settings.descriptor)
    if layers.LINUX:  # elsewhere orphans cannot be found, so the server is left to end its own child
        for number in _REQUESTS_TO_END:
            signal.signal(number, lambda *_: os.kill(server, signal.SIGKILL))
        signal.pthread_sigmask(signal.SIG_SETMASK, [])
        os.waitid(os.P_PID, server, os.WEXITED | os.WNOWAIT)  # not reaped, so its id cannot be reused yet
        signal.pthread_sigmask(signal.SIG_SETMASK, _REQUESTS_TO_END)
    os.waitpid(server, 0)
    end_descendants()


def _lock(folder: str) -> int | None:
    descriptor = os.open(folder, os.O_RDONLY | os.O_DIRECTORY | os.O_NOFOLLOW)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        os.close(descriptor)
        return None
    return descriptor


def _remove_abandoned(temporary: str) -> None:
    """The folders of keepers that were themselves killed. A new one may not be locked yet."""
    with contextlib.suppress(OSError):
        for name in os.listdir(temporary):
            if not name.startswith(scratch.PREFIX):
                continue
            folder = os.path.join(temporary, name)
            with contextlib.suppress(OSError):
                status = os.lstat(folder)
                is_ours_and_old = status.st_uid == os.geteuid() and time.time() - status.st_mtime > 3600
                if is_ours_and_old and (lock := _lock(folder)) is not None:
                    scratch.discard(folder)
                    os.close(lock)
