"""Time and memory at a usual size and at ten times that, as commands on one thread."""

from __future__ import annotations

import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

from calls import call
from families import chain, complete_intersection, kss
from harness import nh_mp, table
from points import grid, peak_mib

Cost = tuple[float, float]  # seconds of the processor, and MiB


def proving(folder: Path, system: str, multiplicity: int, precision: int = 128) -> Cost:
    path = folder / "system.nh"
    path.write_text(system)
    done = call(path, prec=precision, threads=1)
    if (done.keys["multiplicity"], done.keys["evidence"]) != (multiplicity, "proved"):
        raise RuntimeError(f"not a proof of multiplicity {multiplicity}: {done.keys}")
    return nh_mp("--threads", 1, "--prec", precision, path).cpu_seconds, done.mib


def classifying(folder: Path, count: int) -> Cost:
    path = grid(folder, count, 20)
    run = nh_mp("--threads", 1, path)
    if run.status != 0 or not re.search(rf"^distinct solutions +{count}$", run.stdout, re.M):
        raise RuntimeError(f"not {count} solutions: {run.stdout[-500:]}{run.stderr}")
    return run.cpu_seconds, peak_mib(path)


def row(name: str, sizes: tuple[int, int], costs: list[Cost]) -> list[object]:
    (seconds, mib), (more_seconds, more_mib) = costs
    return [name, f"{sizes[0]:,} and {sizes[1]:,}", seconds, more_seconds, more_seconds / seconds,
            mib, more_mib]


def rows(folder: Path) -> Iterator[list[object]]:
    counts = 1000, 10000
    yield row("points", counts, [classifying(folder, count) for count in counts])
    counts = 100, 1000
    yield row("variables", counts, [proving(folder, chain(count), 3) for count in counts])
    yield row("multiplicity", (6**3, 13**3),
              [proving(folder, complete_intersection(order), order**3) for order in (6, 13)])
    bits = 256, 2560
    yield row("precision, bits", bits, [proving(folder, kss(9), 256, each) for each in bits])


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        table("Ten times the usual size",
              ["of", "sizes", "seconds", "at ten times", "ratio", "MiB", "at ten times"],
              rows(Path(folder)))
