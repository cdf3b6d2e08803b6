"""Talk to a solver's process without ever being held up by it. POSIX only."""

import os
import selectors
import signal
import subprocess
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from io import FileIO
from pathlib import Path
from threading import Event
from typing import IO, Literal, TypeAlias, cast

from attrs import evolve, frozen

from dpref import limits
from dpref.errors import DprefError, quoted

Trouble: TypeAlias = Literal["crashed", "timed-out", "unreadable"]

STDERR_KEPT = 4000
_CHUNK = 1 << 16
_POLL = 0.02


@contextmanager
def supervising() -> Iterator[Event]:
    """The block in which solvers run. A signal to end only sets the event, and interrupts later.

    An exception at any moment could fall between a solver's start and the note of its id.
    """
    if os.name != "posix":
        raise DprefError("running a solver needs a POSIX system; on Windows, use WSL")
    stop = Event()
    endings = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT)

    def interrupt(*_: object) -> None:
        if not stop.is_set():  # a second signal must not wait for the lock that the first holds
            stop.set()

    before = {
        number: signal.signal(number, interrupt)
        for number in endings
        if signal.getsignal(number) is not signal.SIG_IGN
    }
    # While SIGCHLD is ignored, the system discards the exit status of every child.
    before[signal.SIGCHLD] = signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    try:
        yield stop
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
    if stop.is_set():
        raise KeyboardInterrupt


@frozen
class Reply:
    """What a solver wrote for one case. `trouble` is None if that may be an answer."""

    output: bytes
    stderr: str
    trouble: Trouble | None = None
    detail: str = ""  # the trouble in words
    seconds: float = 0
    number_types: Sequence[str] = ()  # of a function's arrays, as numpy names them


class Child:
    """A running solver. It leads a process group of its own, so that its children die with it."""

    def __init__(
        self,
        command: Sequence[str],
        most_output: int = limits.FILE_BYTES,
        folder: Path | None = None,
    ) -> None:
        self.most_output = most_output
        # Both ends of its input stay open here, to see afterwards what it left unread.
        source, sink = os.pipe()
        self.source, self.stdin = FileIO(source), FileIO(sink, "w")
        pipe = subprocess.PIPE
        try:
            self.process = subprocess.Popen(
                command,
                stdin=source,
                stdout=pipe,
                stderr=pipe,
                bufsize=0,
                cwd=folder,
                start_new_session=True,
            )
        except OSError as error:
            self.source.close()
            self.stdin.close()
            hint = "; give each word of the command separately" if " " in command[0] else ""
            cause = f"cannot start the solver {quoted(command[0])}: {error.strerror}{hint}"
            raise DprefError(cause) from None
        streams = (self.process.stdout, self.process.stderr)
        self.stdout, self.stderr = (cast(IO[bytes], stream) for stream in streams)
        self.selector = selectors.DefaultSelector()
        for stream in (self.stdin, self.stdout, self.stderr):
            os.set_blocking(stream.fileno(), False)
        for stream in (self.stdout, self.stderr):
            self.selector.register(stream, selectors.EVENT_READ)
        self.output, self.errors, self.unsent = bytearray(), b"", b""
        self.asked_at = time.monotonic()

    def exchange(self, request: bytes, persistent: bool, seconds: float, stop: Event) -> Reply:
        """Send a request; wait for one line if `persistent`, else for the process to end."""
        self.output, self.errors, self.unsent = bytearray(), b"", request
        if request:
            self.selector.register(self.stdin, selectors.EVENT_WRITE)
        elif not persistent:
            self.stdin.close()
        self.asked_at = time.monotonic()
        while time.monotonic() < self.asked_at + seconds:
            if stop.is_set():
                raise KeyboardInterrupt
            status = self.process.poll()
            if status is not None:
                self._kill_group()  # a child of its own might keep the pipes open and busy
            busy = self._pump(0 if status is not None else _POLL, close=not persistent)
            if len(self.output) > self.most_output:
                return self._reply("unreadable", f"it wrote over {self.most_output / 10**6:g} MB")
            if persistent and busy and b"\n" in self.output.lstrip():
                self._pump(0, close=False)
                return self._reply()
            if status is not None and not busy:
                return self._last_reply(status, persistent)
        detail = f"it had not finished after {seconds:g} seconds (--timeout)"
        return self._reply("timed-out", detail)

    def _last_reply(self, status: int, persistent: bool) -> Reply:
        """The reply of a process that has ended."""
        if status < 0:
            name = signal.strsignal(-status)
            return self._reply("crashed", f"it was ended by signal {-status} ({name})")
        if status > 0:
            return self._reply("crashed", f"it exited with status {status}")
        if persistent and not self.output.strip():
            return self._reply("crashed", "it exited with status 0 and no answer")
        return self._reply()

    def is_idle(self) -> bool:
        """Whether it is alive, has read all that it was sent, and has said nothing more."""
        self.output.clear()
        self._pump(0, close=False)
        return self.process.poll() is None and not self.unsent and not self.output.strip()

    def left_unread(self, request: bytes) -> bool:
        """Whether it has ended without taking any of this request, the last that it was sent."""
        if self.process.poll() is None:
            return False
        os.set_blocking(self.source.fileno(), False)
        return len(self.source.readall() or b"") + len(self.unsent) >= len(request)

    def farewell(self, seconds: float, stop: Event) -> Reply:
        """End its input, and wait this long for it to exit."""
        if self.unsent:
            self.selector.unregister(self.stdin)
        earlier = self.errors.decode(errors="replace")
        reply = self.exchange(b"", False, seconds, stop)
        return evolve(reply, stderr=(earlier + reply.stderr)[-STDERR_KEPT:])

    def close(self) -> None:
        """End it and its children."""
        self._kill_group()
        self.process.wait()
        for resource in (self.selector, self.source, self.stdin, self.stdout, self.stderr):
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
                continue
            chunk = os.read(key.fd, _CHUNK)
            if not chunk:
                self.selector.unregister(key.fileobj)
            elif key.fileobj is self.stdout:
                self.output += chunk
            else:
                self.errors = _both_ends(self.errors + chunk)
        return bool(ready)

    def _write(self, close: bool) -> None:
        try:
            written = os.write(self.stdin.fileno(), self.unsent[:_CHUNK])
        except BlockingIOError:
            return
        self.unsent = self.unsent[written:]
        if not self.unsent:
            self.selector.unregister(self.stdin)
            if close:
                self.stdin.close()

    def _reply(self, trouble: Trouble | None = None, detail: str = "") -> Reply:
        stderr, seconds = self.errors.decode(errors="replace"), time.monotonic() - self.asked_at
        return Reply(bytes(self.output), stderr, trouble, detail, seconds)


def _both_ends(errors: bytes) -> bytes:
    """Java names its exception first, and Python last."""
    half = STDERR_KEPT // 2
    return (
        errors if len(errors) <= STDERR_KEPT else errors[: half - 5] + b"\n...\n" + errors[-half:]
    )
