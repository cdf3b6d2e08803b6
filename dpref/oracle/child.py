"""Talk to a solver's process without ever being held up by it. POSIX only."""

import os
import selectors
import signal
import subprocess
import time
from collections.abc import Sequence
from contextlib import suppress
from threading import Event
from typing import IO, NamedTuple, cast

from dpref import limits
from dpref.errors import DprefError, quoted

STDERR_KEPT = 4000
_CHUNK = 1 << 16
_POLL = 0.02


class Reply(NamedTuple):
    """What a solver wrote for one case. `trouble` is None if that may be an answer."""

    output: bytes
    stderr: str
    trouble: str | None = None  # "crashed", "timed-out" or "unreadable"
    detail: str = ""


class Child:
    """A running solver. It leads a process group of its own, so that its children die with it."""

    def __init__(self, command: Sequence[str]) -> None:
        if os.name != "posix":
            raise DprefError("running a solver needs a POSIX system; on Windows, use WSL")
        pipe = subprocess.PIPE
        try:
            self.process = subprocess.Popen(
                command, stdin=pipe, stdout=pipe, stderr=pipe, bufsize=0, start_new_session=True
            )
        except OSError as error:
            hint = "; give each word of the command separately" if " " in command[0] else ""
            cause = f"cannot start the solver {quoted(command[0])}: {error.strerror}{hint}"
            raise DprefError(cause) from None
        streams = (self.process.stdin, self.process.stdout, self.process.stderr)
        self.stdin, self.stdout, self.stderr = (cast(IO[bytes], stream) for stream in streams)
        self.selector = selectors.DefaultSelector()
        for stream in (self.stdin, self.stdout, self.stderr):
            os.set_blocking(stream.fileno(), False)
        for stream in (self.stdout, self.stderr):
            self.selector.register(stream, selectors.EVENT_READ)
        self.output, self.errors, self.unsent = bytearray(), b"", b""

    def exchange(self, request: bytes, persistent: bool, seconds: float, stop: Event) -> Reply:
        """Send a request; wait for one line if `persistent`, else for the process to end."""
        self.output, self.errors, self.unsent = bytearray(), b"", request
        self.selector.register(self.stdin, selectors.EVENT_WRITE)
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline and not stop.is_set():
            status = self.process.poll()
            if status is not None:
                self._kill_group()  # a child of its own might keep the pipes open and busy
            busy = self._pump(0 if status is not None else _POLL, close=not persistent)
            if len(self.output) > limits.FILE_BYTES:
                return self._reply("unreadable", f"it wrote over {limits.FILE_BYTES // 10**6} MB")
            if persistent and busy and b"\n" in self.output.lstrip():
                self._pump(0, close=False)
                return self._reply()
            if status is not None and not busy:
                answered = status == 0 and (self.output.strip() or not persistent)
                return self._reply() if answered else self._reply("crashed", _ending(status))
        return self._reply(
            "timed-out", f"it had not finished after {seconds:g} seconds (--timeout)"
        )

    def is_idle(self) -> bool:
        """Whether it is alive, has read all that it was sent, and has said nothing more."""
        self.output.clear()
        self._pump(0, close=False)
        return self.process.poll() is None and not self.unsent and not self.output.strip()

    def close(self, grace: float = 0) -> None:
        """End it and its children, after `grace` seconds to see the end of its input."""
        try:
            self.stdin.close()
            with suppress(subprocess.TimeoutExpired):
                self.process.wait(grace)
        finally:
            self._kill_group()
            self.process.wait()
            for resource in (self.selector, self.stdout, self.stderr):
                resource.close()

    def _kill_group(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, signal.SIGKILL)

    def _pump(self, wait: float, close: bool) -> bool:
        """Move whatever bytes can move, and say whether any did."""
        if not self.selector.get_map():
            with suppress(subprocess.TimeoutExpired):
                self.process.wait(wait)
            return False
        ready = self.selector.select(wait)
        for key, _ in ready:
            if key.fileobj is self.stdin:
                self._write(close)
            elif not (chunk := os.read(key.fd, _CHUNK)):
                self.selector.unregister(key.fileobj)
            elif key.fileobj is self.stdout:
                self.output += chunk
            else:
                self.errors = (self.errors + chunk)[-STDERR_KEPT:]
        return bool(ready)

    def _write(self, close: bool) -> None:
        try:
            self.unsent = self.unsent[os.write(self.stdin.fileno(), self.unsent[:_CHUNK]) :]
        except BrokenPipeError:
            self.unsent = b""
        except BlockingIOError:
            return
        if not self.unsent:
            self.selector.unregister(self.stdin)
            if close:
                self.stdin.close()

    def _reply(self, trouble: str | None = None, detail: str = "") -> Reply:
        return Reply(bytes(self.output), self.errors.decode(errors="replace"), trouble, detail)


def _ending(status: int) -> str:
    if status < 0:
        return f"it was ended by signal {-status} ({signal.strsignal(-status)})"
    return f"it exited with status {status}" + ("" if status else " and no answer")
