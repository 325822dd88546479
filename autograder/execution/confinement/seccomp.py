"""A seccomp filter for what Landlock leaves open: sockets, other processes and files' metadata."""

import ctypes
import errno
import os
import socket
import struct
import sys

from autograder.execution.confinement import libc
from autograder.execution.confinement.syscalls import MACHINES, NEWEST_REVIEWED, NUMBERS

_REFUSED = {
    "the network": "socket connect bind io_uring_setup",
    "other processes": "ptrace process_vm_readv process_vm_writev process_madvise kcmp pidfd_getfd "
    "pidfd_send_signal tkill rt_sigqueueinfo rt_tgsigqueueinfo setpriority ioprio_set "
    "migrate_pages move_pages",
    "leaving the process group, which is killed as one": "setsid setpgid unshare setns",
    "state that outlives a process": "add_key request_key keyctl shmget shmat shmctl semget semop semtimedop "
    "semctl msgget msgsnd msgrcv msgctl mq_open mq_unlink",
    "watching the machine": "bpf perf_event_open userfaultfd syslog inotify_add_watch fanotify_init",
}
_METADATA = (
    "chmod fchmod fchmodat chown fchown lchown fchownat utime utimes futimesat utimensat truncate "
    "setxattr lsetxattr fsetxattr removexattr lremovexattr fremovexattr getxattr lgetxattr"
)
# Callers fall back on an older call. These hide their arguments from a filter, or take space uncounted.
_ABSENT = "clone3 openat2 pidfd_open memfd_create memfd_secret fallocate"
_ONLY_ON_ITSELF = "prlimit64 sched_setaffinity sched_setscheduler sched_setparam sched_setattr"

_LOAD, _AND, _IF_EQUAL, _IF_ABOVE, _RETURN = 0x20, 0x54, 0x15, 0x25, 0x06
_ALLOW, _ASK, _ERROR = 0x7FFF0000, 0x7FC00000, 0x50000
_REFUSE, _UNKNOWN = _ERROR | errno.EPERM, _ERROR | errno.ENOSYS
_NEW_NAMESPACES = 0x7E020080
_SET_OWNER, _SET_OWNER_EX, _SET_LEASE, _NOTIFY = 8, 15, 1024, 1026
_TERMINAL_REQUESTS = 0x5400  # which include making a descriptor non-blocking or not inheritable
_OWN_PID = 0x7EFFFFFF  # stands for the child's, which is not known yet
_SET_FILTER, _NEW_LISTENER = 1, 8


class Filter:
    """Built once in the server.

    `metadata` and `signals` say what no other layer is protecting. `gated` holds each fork for a Gate.
    """

    def __init__(self, *, metadata: bool, signals: bool, gated: bool) -> None:
        if os.uname().machine not in MACHINES or sys.maxsize < 2**32:
            raise OSError(errno.ENOSYS, "no table of system calls for this machine")
        architecture, column = MACHINES[os.uname().machine]
        self.gated = gated
        self._seccomp = NUMBERS["seccomp"][column]
        program = [
            _instruction(_LOAD, 4),
            _instruction(_IF_EQUAL, architecture, 1, 0),
            _instruction(_RETURN, _UNKNOWN),
            _instruction(_LOAD, 0),
            _instruction(_IF_ABOVE, NEWEST_REVIEWED, 0, 1),
            _instruction(_RETURN, _UNKNOWN),
        ]
        for name, rule in _rules(metadata, signals, gated).items():
            if (number := NUMBERS[name][column]) is not None:
                program += [_instruction(_IF_EQUAL, number, 0, len(rule)), *rule]
        self._program = b"".join([*program, _instruction(_RETURN, _ALLOW)])

    def enforce(self) -> int | None:
        """Returns the descriptor on which forks are announced, if they are."""
        program = self._program.replace(struct.pack("I", _OWN_PID), struct.pack("I", os.getpid()))
        buffer = ctypes.create_string_buffer(program)
        header = struct.pack("HP", len(program) // 8, ctypes.addressof(buffer))
        listener = libc.call("syscall", self._seccomp, _SET_FILTER, _NEW_LISTENER * self.gated, header)
        return listener if self.gated else None


def _rules(metadata: bool, signals: bool, gated: bool) -> dict[str, list[bytes]]:
    rules = dict.fromkeys(" ".join(_REFUSED.values()).split(), [_instruction(_RETURN, _REFUSE)])
    rules |= dict.fromkeys(_ABSENT.split(), [_instruction(_RETURN, _UNKNOWN)])
    rules |= dict.fromkeys(_ONLY_ON_ITSELF.split(), _only(0, [0]))
    forking = _ASK if gated else _ALLOW
    rules["clone"] = _choose(0, [0], _NEW_NAMESPACES, matched=forking, otherwise=_REFUSE)
    rules["fork"] = rules["vfork"] = [_instruction(_RETURN, forking)]
    rules["socketpair"] = _only(1, [socket.SOCK_STREAM], mask=0xF)  # a datagram pair can send to any path
    rules["ioctl"] = _only(1, [_TERMINAL_REQUESTS], mask=0xFFFFFF00)
    rules["fcntl"] = _unless(1, [_SET_OWNER, _SET_OWNER_EX, _SET_LEASE, _NOTIFY])
    if metadata:
        rules |= dict.fromkeys(_METADATA.split(), [_instruction(_RETURN, _REFUSE)])
        # Before Linux 6.2, Landlock lets a file that is opened only for reading be emptied.
        for name, flags in ("open", 1), ("openat", 2):
            rules[name] = _unless(flags, [os.O_TRUNC, os.O_TRUNC | 3], mask=os.O_TRUNC | 3)
    if signals:
        rules["kill"] = rules["tgkill"] = _only(0, [0, _OWN_PID])
    return rules


def _only(argument: int, values: list[int], mask: int = 0xFFFFFFFF) -> list[bytes]:
    return _choose(argument, values, mask, matched=_ALLOW, otherwise=_REFUSE)


def _unless(argument: int, values: list[int], mask: int = 0xFFFFFFFF) -> list[bytes]:
    return _choose(argument, values, mask, matched=_REFUSE, otherwise=_ALLOW)


def _choose(argument: int, values: list[int], mask: int, matched: int, otherwise: int) -> list[bytes]:
    """Looks at the argument's low 32 bits, which for these calls are all that the kernel reads."""
    return [
        _instruction(_LOAD, 16 + 8 * argument),
        _instruction(_AND, mask),
        *(_instruction(_IF_EQUAL, value, len(values) - index, 0) for index, value in enumerate(values)),
        _instruction(_RETURN, otherwise),
        _instruction(_RETURN, matched),
    ]


def _instruction(code: int, value: int, skip_if_true: int = 0, skip_if_false: int = 0) -> bytes:
    return struct.pack("HBBI", code, skip_if_true, skip_if_false, value)
