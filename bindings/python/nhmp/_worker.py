"""The processes in which the C library runs; worker.c describes what is said to them."""

from __future__ import annotations

import atexit
import contextlib
import os
import resource
import selectors
import signal
import subprocess
import tempfile
import time
import weakref
from collections import deque
from collections.abc import Iterable
from pathlib import Path
from typing import Callable

from ._errors import Error, InputError, OutOfMemory

Field = tuple[str, str]
Listener = Callable[[str, str], None]

PROGRAM = Path(__file__).with_name("nhmp-worker")
SECONDS_FOR_PARTIAL_RESULT = 0.5
# After a long job a process is ended, since it may keep the memory that the job took.
SECONDS_OF_SHORT_JOB = 0.5
TICK_SECONDS = 0.1
EXIT_NO_LIBRARY = 127


def _surroundings() -> object:
    """What a process inherits that can change a result."""
    return os.environ.get("PATH"), os.environ.get("TMPDIR"), resource.getrlimit(resource.RLIMIT_AS)


class _Worker:
    def __init__(self) -> None:
        self.surroundings = _surroundings()
        self._stderr = tempfile.TemporaryFile()  # noqa: SIM115 (it lives as long as the process)
        try:
            # In its own session it does not get the terminal's Ctrl-C, which is ours to pass on.
            self._process = subprocess.Popen(
                [PROGRAM], bufsize=0, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                stderr=self._stderr, cwd="/", start_new_session=True)
        except OSError as error:
            self._stderr.close()
            raise Error(f"cannot start {PROGRAM}, which pip builds: {error.strerror}") from None
        assert self._process.stdin and self._process.stdout
        self._requests, self._replies = self._process.stdin, self._process.stdout
        self._strings: deque[bytes] = deque()
        self._unfinished = bytearray()
        _workers.add(self)

    def is_usable(self) -> bool:
        return self._process.poll() is None and self.surroundings == _surroundings()

    def send(self, request: bytes) -> None:
        left = memoryview(request)
        with contextlib.suppress(BrokenPipeError):  # listen() finds out why
            while left:
                left = left[os.write(self._requests.fileno(), left):]

    def listen(self, listener: Listener, deadline: float = float("inf")) -> None:
        """Passes on the reply to its end, and "tick" now and then."""
        with selectors.PollSelector() as selector:
            selector.register(self._replies, selectors.EVENT_READ)
            while time.monotonic() < deadline:
                while len(self._strings) >= 2:
                    tag, value = (self._strings.popleft().decode(errors="replace") for _ in range(2))
                    listener(tag, value)
                    if tag == "status":
                        return
                if selector.select(TICK_SECONDS):
                    self._read()
                listener("tick", "")

    def _read(self) -> None:
        chunk = os.read(self._replies.fileno(), 1 << 16)
        if not chunk:
            raise self._cause_of_death()
        first, *others = chunk.split(b"\0")
        self._unfinished += first
        if others:
            self._strings.extend([bytes(self._unfinished), *others[:-1]])
            self._unfinished = bytearray(others[-1])

    def _cause_of_death(self) -> Error:
        status = self._process.wait()
        self._stderr.seek(0)
        said = self._stderr.read().decode(errors="replace").strip()
        if "out of memory" in said or status == -signal.SIGKILL:
            return OutOfMemory("the library ran out of memory, or was killed; with a lower max_memory "
                               "it stops in time to give a partial result")
        if status == EXIT_NO_LIBRARY:
            return Error(f"{said}\nnhmp needs the GMP, MPFR, MPC and FLINT that it was built with. On "
                         "Debian and Ubuntu: libmpc-dev, libflint-dev, and libflint-arb-dev for FLINT 2.9")
        return Error(f"the library ended with status {status}; please report this, with the input\n{said}")

    def interrupt(self, listener: Listener) -> None:
        self._requests.close()
        with contextlib.suppress(Error):
            self.listen(listener, time.monotonic() + SECONDS_FOR_PARTIAL_RESULT)

    def disown(self) -> None:
        for file in (self._requests, self._replies, self._stderr):
            file.close()

    def end(self) -> None:
        self.disown()
        try:
            self._process.wait(TICK_SECONDS)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()


_workers: weakref.WeakSet[_Worker] = weakref.WeakSet()
_idle: list[_Worker] = []


def _take_worker() -> _Worker:
    while True:
        try:
            worker = _idle.pop()
        except IndexError:
            return _Worker()
        if worker.is_usable():
            return worker
        worker.end()


def _end_idle() -> None:
    while _idle:
        _idle.pop().end()


def _forget_parents_workers() -> None:
    for worker in _workers:
        worker.disown()
        worker.is_usable()  # finds that the process is no child of ours
    _idle.clear()


atexit.register(_end_idle)
os.register_at_fork(after_in_child=_forget_parents_workers)


def ask(request: Iterable[Field], listener: Listener) -> None:
    """Runs one job. Threads get a process each."""
    strings = [string for field in (*request, ("run", "")) for string in field]
    if any("\0" in string for string in strings):
        raise InputError("the input holds a NUL character")
    try:
        message = "\0".join([*strings, ""]).encode(errors="surrogateescape")
    except UnicodeError as error:
        raise InputError(f"the input is not valid text: {error}") from None
    worker, start, reusable = _take_worker(), time.monotonic(), False
    try:
        worker.send(message)
        worker.listen(listener)
        reusable = time.monotonic() - start < SECONDS_OF_SHORT_JOB
    except KeyboardInterrupt:
        worker.interrupt(listener)
        raise
    finally:
        if reusable:
            _idle.append(worker)
        else:
            worker.end()
