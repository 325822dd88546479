"""What a child and its descendants are using, as seen from outside."""

import contextlib
import os
import stat
from dataclasses import dataclass

HAS_PROC = os.path.exists(f"/proc/self/task/{os.getpid()}/children")


@dataclass
class Usage:
    alive: bool = False  # the child itself
    runnable: bool = False  # something is computing, or waiting for a processor or a disk
    cpu_seconds: float = 0
    memory: int = 0  # resident bytes
    processes: int = 0
    threads: int = 0
    unnamed_files: int = 0  # bytes in files that are deleted but still open


def descendants(pid: int) -> list[int]:
    if not HAS_PROC:
        import psutil

        try:
            return [process.pid for process in psutil.Process(pid).children(recursive=True)]
        except psutil.Error:
            return []
    found = [pid]
    for parent in found:
        for thread in threads(parent):
            found += map(int, _read(f"/proc/{parent}/task/{thread}/children").split())
    return list(dict.fromkeys(found[1:]))  # one that changed parents meanwhile was seen twice


def measure_with_proc(child: int, ancestor: int, count_files: bool) -> Usage:
    """`ancestor` adopts the child's orphans. Ten times cheaper than psutil, which reads every process."""
    usage = Usage()
    family = {child, *descendants(ancestor)}
    for pid in family:
        if not (fields := _stat(f"/proc/{pid}/stat")):
            continue
        states = [fields[0]]
        if int(fields[17]) > 1:
            states = [state for t in threads(pid) for state in _stat(f"/proc/{pid}/task/{t}/stat")[:1]]
        usage.alive |= pid == child and fields[0] not in b"ZX"
        usage.runnable |= b"R" in states or b"D" in states
        usage.cpu_seconds += sum(map(int, fields[11:15])) / os.sysconf("SC_CLK_TCK")
        usage.memory = max(usage.memory, int(fields[21]) * os.sysconf("SC_PAGE_SIZE"))
        usage.processes += 1
        usage.threads += int(fields[17])
    if len(family) > 1:
        usage.memory = max(usage.memory, sum(map(_share_of_memory, family)))
    if count_files:
        usage.unnamed_files = sum(dict(file for pid in family for file in _unnamed_files(pid)).values())
    return usage


def measure_with_psutil(child: int) -> Usage:
    """Leaves `runnable` false: macOS and Windows call a sleeping process "running"."""
    import psutil

    usage = Usage()
    for pid in [child, *descendants(child)]:
        with contextlib.suppress(psutil.Error):
            process = psutil.Process(pid)
            usage.alive |= pid == child and process.status() != psutil.STATUS_ZOMBIE
            usage.cpu_seconds += sum(process.cpu_times()[:4])
            usage.memory = max(usage.memory, process.memory_info().rss)
            usage.processes += 1
    return usage


def out_of_memory_kills() -> bytes:
    """Changes when the kernel has killed a process for want of memory."""
    return _read("/proc/vmstat").partition(b"\noom_kill ")[2].partition(b"\n")[0]


def _share_of_memory(pid: int) -> int:
    """Pages that forks share are divided among them."""
    with contextlib.suppress(PermissionError):
        if fields := _read(f"/proc/{pid}/smaps_rollup").partition(b"\nPss:")[2].split():
            return int(fields[0]) * 1024
    return 0


def _unnamed_files(pid: int) -> list[tuple[int, int]]:
    """The inode and size of each."""
    found = []
    with contextlib.suppress(OSError):
        for name in os.listdir(f"/proc/{pid}/fd"):
            status = os.stat(f"/proc/{pid}/fd/{name}")
            if stat.S_ISREG(status.st_mode) and not status.st_nlink:
                found.append((status.st_ino, status.st_size))
    return found


def _stat(path: str) -> list[bytes]:
    """The fields of proc_pid_stat(5) from the third on. The second is a name, and can hold anything."""
    return _read(path).rpartition(b")")[2].split()


def threads(pid: int) -> list[str]:
    try:
        return os.listdir(f"/proc/{pid}/task")
    except (FileNotFoundError, ProcessLookupError):
        return []


def _read(path: str) -> bytes:
    try:
        with open(path, "rb", buffering=0) as file:
            return file.read()
    except (FileNotFoundError, ProcessLookupError):
        return b""
