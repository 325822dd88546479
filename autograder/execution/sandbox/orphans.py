"""Ends the processes that student code left behind."""

import contextlib
import os
import signal
import time

from autograder.execution import usage


def end_descendants() -> None:
    """Kill and reap until none is left."""
    with contextlib.suppress(ChildProcessError):
        while True:
            if os.waitpid(-1, os.WNOHANG)[0]:
                continue
            for pid in usage.descendants(os.getpid()):
                with contextlib.suppress(ProcessLookupError):
                    os.kill(pid, signal.SIGKILL)
            time.sleep(0.001)
