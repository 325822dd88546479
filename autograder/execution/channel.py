"""Lines of JSON over a socket: all that passes between the grader, its server and a child."""

import json
import socket
from typing import Any

LONGEST_LINE = 4 * 2**20

# Bound now, because student code can replace the module's functions.
_encode = json.JSONEncoder(separators=(",", ":")).encode
_decode = json.JSONDecoder().decode


class Garbled(Exception):
    """The other end sent something that is not a message."""


def encode(message: dict[str, Any]) -> bytes:
    return _encode(message).encode("ascii") + b"\n"


class Channel:
    def __init__(self, connection: socket.socket, longest: float = LONGEST_LINE) -> None:
        self.connection = connection
        self._longest = longest
        self._received = bytearray()
        self._unsent = memoryview(b"")

    def send(self, message: dict[str, Any]) -> None:
        self.connection.settimeout(None)
        self.connection.sendall(encode(message))

    def post(self, message: dict[str, Any]) -> None:
        """Send during the next calls of `receive`, so that a peer that never reads cannot block us."""
        self._unsent = memoryview(bytes(self._unsent) + encode(message))

    def receive(self, timeout: float | None = None) -> dict[str, Any] | None:
        """The next message, or None if it is not whole yet. Raises EOFError when the peer is gone."""
        searched = 0
        while (end := self._received.find(b"\n", searched)) < 0:
            searched = len(self._received)
            if searched > self._longest:
                raise Garbled
            self._transfer(timeout)
            if timeout is not None and self._received.find(b"\n", searched) < 0:
                return None
        line = self._received[:end]
        del self._received[: end + 1]
        try:
            message = _decode(line.decode("ascii"))
        except (ValueError, RecursionError):
            raise Garbled from None
        if not isinstance(message, dict):
            raise Garbled
        return message

    def _transfer(self, timeout: float | None) -> None:
        try:
            if self.connection.gettimeout() != timeout:
                self.connection.settimeout(timeout)
            if self._unsent:
                self._unsent = self._unsent[self.connection.send(self._unsent[: 2**16]) :]
            if not self._unsent:
                data = self.connection.recv(2**16)
                if not data:
                    raise EOFError
                self._received += data
        except TimeoutError:
            pass
        except OSError:
            raise EOFError from None

    def close(self) -> None:
        self.connection.close()
