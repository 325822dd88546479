"""Landlock: reading only the readable files, and writing only in scratch. See landlock(7)."""

import os
import stat
import struct
import sys
from pathlib import Path

from autograder.execution.confinement import libc
from autograder.execution.confinement.paths import DEVICES, Readable

_CREATE_RULESET, _ADD_RULE, _RESTRICT_SELF = 444, 445, 446
_EXECUTE, _WRITE_FILE, _READ_FILE, _READ_FOLDER, _TRUNCATE = 1, 2, 4, 8, 1 << 14
_MAKE_DEVICES = 1 << 6 | 1 << 11
_FILE_RIGHTS = _EXECUTE | _WRITE_FILE | _READ_FILE | _TRUNCATE
_RIGHTS_BY_VERSION = {1: 13, 2: 14, 3: 15, 4: 15}  # later versions have at least 16
_TCP = _SOCKETS_AND_SIGNALS = 0b11


class Ruleset:
    """Built once in the server, so that a child needs one call."""

    def __init__(self, readable: Readable, writable: str) -> None:
        version = libc.call("syscall", _CREATE_RULESET, None, 0, 1)
        self.scopes_signals = version >= 6
        self._handled = (1 << _RIGHTS_BY_VERSION.get(version, 16)) - 1
        network = _TCP if version >= 4 else 0
        attributes = struct.pack("QQQ", self._handled, network, _SOCKETS_AND_SIGNALS * self.scopes_signals)
        self._descriptor = libc.call("syscall", _CREATE_RULESET, attributes, len(attributes), 0)
        for path in readable.whole_trees():
            self._allow(path, _EXECUTE | _READ_FILE | _READ_FOLDER)
        for entry in sys.path:  # importing lists these, even one that has our own package inside
            if readable.allows(Path(entry).resolve()):
                self._allow(entry, _READ_FOLDER)
        for device in DEVICES:
            self._allow(device, _READ_FILE | (_WRITE_FILE | _TRUNCATE if device == os.devnull else 0))
        self._allow(writable, ~_MAKE_DEVICES)

    def enforce(self) -> None:
        libc.call("syscall", _RESTRICT_SELF, self._descriptor, 0)

    def _allow(self, path: str | Path, rights: int) -> None:
        try:
            descriptor = os.open(path, os.O_PATH)
        except (FileNotFoundError, PermissionError):
            return
        try:
            if not stat.S_ISDIR(os.fstat(descriptor).st_mode):
                rights &= _FILE_RIGHTS
            if rights:
                rule = struct.pack("=Qi", rights & self._handled, descriptor)
                libc.call("syscall", _ADD_RULE, self._descriptor, 1, rule, 0)
        finally:
            os.close(descriptor)
