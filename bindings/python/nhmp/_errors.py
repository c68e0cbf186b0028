"""What the package raises."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._result import Result, Results


class Error(Exception):
    """The base of this package's errors."""

    result: Result | Results | None = None
    """What had been found by then, if anything."""


class InputError(Error, ValueError):
    """Malformed or unsupported input. The message names the place and the cause."""


class NotASolution(InputError):
    """The point does not solve the equations."""


class Incomplete(Error, AttributeError):
    """A value was asked of a result that is partial or failed, and does not have it."""


class OutOfMemory(Error, MemoryError):
    """The job needs more than `max_memory`, or than the machine would give."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, with the partial result if the library had one in time."""

    result: Result | Results | None = None


class Remark(UserWarning):
    """How the input was read, where the command would say so on standard error."""
