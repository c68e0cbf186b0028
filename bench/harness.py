"""What the benchmarks share, and their runner: `make bench`, or `make bench PARTS="svd points"`.

A part is a file bench/NAME.py with a function `main() -> None` that prints Markdown tables. It
raises an exception on a wrong answer. Peers run beside nh-mp where they are installed.
"""

from __future__ import annotations

import importlib
import json
import math
import os
import platform
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
BUILD = Path(os.environ.get("NH_BUILD", ROOT / "build")).resolve()
PROGRAM = BUILD / "nh-mp"
CORPUS = ROOT / "tests" / "corpus"


@dataclass(frozen=True)
class Run:
    """One run of a program. `status` is None where it was stopped at its time limit."""

    status: int | None
    stdout: str
    stderr: str
    seconds: float
    cpu_seconds: float
    peak_mib: float  # never below this interpreter's own size, which the child starts from

    def objects(self) -> list[dict[str, Any]]:
        return [json.loads(line) for line in self.stdout.splitlines()]


def measure(*command: object, stdin: str = "", timeout: float = 600,
            env: dict[str, str] | None = None) -> Run:
    """Runs a command once, with `env` added to the environment."""
    with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as out, \
            tempfile.TemporaryFile() as err:
        source.write(stdin.encode())
        source.seek(0)
        words, surroundings = [str(word) for word in command], {**os.environ, **(env or {})}
        start = time.perf_counter()
        child = subprocess.Popen(words, stdin=source, stdout=out, stderr=err, env=surroundings,
                                 start_new_session=True)
        timer = threading.Timer(timeout, os.killpg, (child.pid, signal.SIGKILL))
        timer.start()
        try:
            _, status, usage = os.wait4(child.pid, 0)
        except KeyboardInterrupt:
            os.killpg(child.pid, signal.SIGKILL)
            raise
        finally:
            elapsed = time.perf_counter() - start
            timer.cancel()
        child.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        return Run(None if elapsed >= timeout else child.returncode,
                   out.read().decode(errors="replace"), err.read().decode(errors="replace"),
                   elapsed, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def nh_mp(*arguments: object, stdin: str = "", timeout: float = 600, repeats: int = 5,
          env: dict[str, str] | None = None) -> Run:
    """The median of `repeats` runs of nh-mp, start-up included; of fewer, once 3 s are spent."""
    runs: list[Run] = []
    while len(runs) < repeats and sum(run.seconds for run in runs) < 3:
        runs.append(measure(PROGRAM, *arguments, stdin=stdin, timeout=timeout, env=env))
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def installed(peer: str) -> bool:
    """Whether a peer can be run; says so if not."""
    if not shutil.which(peer):
        print(f"{peer} is not installed, so it is left out.\n")
        return False
    return True


def cases(*groups: str) -> list[Path]:
    return [case for group in groups for case in sorted((CORPUS / group).glob("*.nh"))]


def expected(case: Path) -> dict[str, Any]:
    keys: dict[str, Any] = json.loads(case.with_suffix(".json").read_text())
    return keys


def figure(value: float) -> str:
    """Three significant digits, with no exponent."""
    if value == 0 or not math.isfinite(value):
        return f"{value:g}"
    places = 2 - math.floor(math.log10(abs(value)))
    return f"{round(value, places):,.{max(places, 0)}f}"


def geometric_mean(values: Iterable[float]) -> float:
    return statistics.geometric_mean(values)


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints each row as it comes. Floats get three digits, and None is a dash."""
    def line(cells: Sequence[object]) -> None:
        shown = ("-" if cell is None else figure(cell) if isinstance(cell, float) else str(cell)
                 for cell in cells)
        print(f"| {' | '.join(shown)} |", flush=True)

    print(f"### {title}\n")
    line(header)
    line(["---"] * len(header))
    for row in rows:
        line(row)
    print()


def machine() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    models = [line.split(":", 1)[1].strip() for line in lines if line.startswith("model name")]
    return f"{models[0] if models else platform.machine()}, {os.cpu_count()} cores"


def main() -> int:
    known = sorted(path.stem for path in Path(__file__).parent.glob("*.py")
                   if "\ndef main(" in path.read_text() and path.stem != "harness")
    parts = sys.argv[1:] or known
    if not set(parts) <= set(known):
        print(f"the parts are: {' '.join(known)}", file=sys.stderr)
        return 2
    print(f"{measure(PROGRAM, '--version').stdout.splitlines()[0]} on {machine()}\n")
    sys.argv[1:] = []
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that a running peer ends too
    for part in parts:
        print(f"## {part}\n", flush=True)
        importlib.import_module(part).main()
    return 0


if __name__ == "__main__":
    sys.exit(main())
