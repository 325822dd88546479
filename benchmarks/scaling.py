"""Time for each submission, and peak memory, as the class grows; and a rerun with nothing changed.

Usage: python benchmarks/scaling.py [SIZE ...]
"""

import contextlib
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
from classes import GRADE, course_with_class, marks, timed


def memory_mb(root: psutil.Process) -> float:
    """Of the whole process tree. Pages that forked processes share are counted once, where the system can."""
    total = 0
    with contextlib.suppress(psutil.Error):
        for process in (root, *root.children(recursive=True)):
            with contextlib.suppress(psutil.Error):
                usage = process.memory_full_info()
                total += getattr(usage, "pss", usage.rss)
    return total / 1e6


def measure(size: int) -> tuple[float, float, float]:
    with tempfile.TemporaryDirectory() as scratch:
        root = course_with_class(Path(scratch, "course"), size)
        start, peak = time.perf_counter(), 0.0
        with psutil.Popen(GRADE, cwd=root, stdout=subprocess.DEVNULL) as grader:
            while grader.poll() is None:
                peak = max(peak, memory_mb(grader))
                time.sleep(0.25)
        elapsed = time.perf_counter() - start
        if grader.returncode or len(marks(root)) != 6 * size:
            sys.exit(f"Grading {size} submissions failed.")
        return 1000 * elapsed / size, peak, timed(GRADE, root)[0]


def main(sizes: list[int]) -> None:
    print("submissions   ms each (ratio)   peak MB (ratio)   rerun, s")
    first = None
    for size in sizes:
        each, peak, rerun = result = measure(size)
        first = first or result
        print(
            f"{size:11} {each:9.1f} ({each / first[0]:.2f}) {peak:10.0f} ({peak / first[1]:.2f}) {rerun:11.1f}"
        )


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or [300, 1000, 3000])
