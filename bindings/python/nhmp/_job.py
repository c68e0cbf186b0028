"""One job, from its request to its results or its exception."""

from __future__ import annotations

import re
import sys
import time
import warnings
from collections.abc import Mapping
from typing import Any, Callable

from ._errors import Error, InputError, Interrupted, NotASolution, OutOfMemory, Remark
from ._request import Request
from ._result import Certificate, Result, Results
from ._worker import ask

# nh_status
BAD_INPUT, NOT_A_ZERO, BAD_FILE = "1", "2", "6"
FORMS = ("json", "text", "latex", "document", "heading", "row", "latex-next", "latex-heading",
         "latex-row", "svg-staircase", "svg-hilbert")
FIRST_SHOWN_SECONDS = 0.5
REDRAWN_SECONDS = 0.2


def _in_our_terms(message: str) -> str:
    """With keywords for the command's options."""
    return re.sub(r"(?<![\w-])--([a-z][a-z-]*)", lambda found: found[1].replace("-", "_"),
                  re.sub(r"--vars\b", "variables", re.sub(r"^-e\b", "equation", message)))


class _ProgressLine:
    """One line on standard error, which a terminal or a notebook redraws in place."""

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._due = self._start + FIRST_SHOWN_SECONDS
        self._width = 0
        self.line = "working"

    def _draw(self, text: str) -> None:
        print(f"\r{text:{self._width}}", end="" if text else "\r", file=sys.stderr, flush=True)
        self._width = len(text)

    def tick(self) -> None:
        now = time.monotonic()
        if now >= self._due:
            self._draw(f"{now - self._start:.1f} s: {self.line}"[:79])
            self._due = now + REDRAWN_SECONDS

    def erase(self) -> None:
        if self._width:
            self._draw("")


class Job:
    def __init__(self, command: str, options: Mapping[str, Any]) -> None:
        rest = dict(options)
        self._progress: bool | Callable[[str], object] = rest.pop("progress", False)
        self._quiet = rest.pop("quiet", False)
        self._notes = ""
        self._line = _ProgressLine()
        self._kind = Certificate if command in ("certify", "convert") else Result
        self._forms: dict[str, str] = {}
        self._coordinates: list[complex] = []
        self._results: list[Result] = []
        self._totals: Result | None = None
        self.many = command == "summary" or bool(rest.get("solve")) and command != "certify"
        """Whether the caller expects a list, however many points there are."""
        self.request = Request(command)
        self.request.add_options(rest)
        for form in (*FORMS, "svg") if rest.get("svg") else FORMS:
            self.request.add("form", form)
        if self._progress:
            self.request.add("progress", "")

    def _hear(self, tag: str, value: str) -> None:
        if tag in ("result", "totals"):
            result = self._kind(self._forms, self._coordinates, _in_our_terms(value),
                                self.request.speller.symbols)
            self._forms, self._coordinates = {}, []
            if tag == "result":
                self._results.append(result)
            else:
                self._totals = result
        elif tag == "coordinate":
            self._coordinates.append(complex(value))
        elif tag == "trace":
            self._line.erase()
            print(value, file=sys.stderr)
        elif tag == "progress":
            self._line.line = value
            if callable(self._progress):
                self._progress(value)
        elif tag == "notes":
            self._notes = value
        elif tag != "tick":
            self._forms[tag] = value
        elif self._progress and not callable(self._progress):
            self._line.tick()

    def _found(self) -> Result | Results | None:
        if self.many or len(self._results) > 1 or self._totals is not None and not self._results:
            return Results(self._results, self._totals)
        return self._results[0] if self._results else None

    def _error(self, found: Result | Results | None) -> Error | None:
        status = self._forms["status"]
        if isinstance(found, Result):
            message = found.message
            status = {"not_a_solution": NOT_A_ZERO, "bad_input": BAD_INPUT}.get(
                found.keys.get("error_kind", ""), status)
        elif self._totals is None:
            message = _in_our_terms(self._forms["error"])
        else:
            return None
        if status in (BAD_INPUT, BAD_FILE, NOT_A_ZERO):
            return (NotASolution if status == NOT_A_ZERO else InputError)(message)
        if "memory limit" in message:
            return OutOfMemory(message)
        return None if isinstance(found, Result) else Error(message)

    def run(self) -> Any:
        """A Result, or Results for many points."""
        try:
            ask(self.request, self._hear)
        except KeyboardInterrupt as interrupt:
            interrupted = Interrupted()
            interrupted.result = self._found()
            raise interrupted.with_traceback(interrupt.__traceback__) from None
        finally:
            self._line.erase()
        for note in () if self._quiet else self._notes.splitlines():
            warnings.warn(_in_our_terms(note), Remark, stacklevel=4)
        found = self._found()
        error = self._error(found)
        if error is not None:
            error.result = found
            raise error
        return found
