"""Points on components: the default method beside Singular over Q, and beside each single method."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path

from harness import Run, cases, expected, installed, nh_mp, table
from large import singular_seconds

PEER_SECONDS = float(os.environ.get("NH_PEER_SECONDS", "10"))
# The others apply to isolated points only.
METHODS = ("staircase", "homogenize", "sylvester", "sylvester-mourrain", "mora")


def checked(case: Path, *options: str, timeout: float = 600) -> Run:
    run = nh_mp("--json", case, *options, timeout=timeout, repeats=3)
    if run.status == 0:
        got, stored = run.objects()[0], expected(case)
        for key in {"dimension", "multiplicity", "hilbert_numerator"} & stored.keys():
            if got[key] != stored[key]:
                raise RuntimeError(f"{case.name} {' '.join(options)}: {key} is {got[key]}")
    return run


def best_method(case: Path, seconds: float) -> tuple[float, str] | None:
    """Among those that end in the time that the default took."""
    runs = ((checked(case, "--method", method, timeout=seconds), method) for method in METHODS)
    return min(((run.seconds, method) for run, method in runs if run.status == 0), default=None)


def rows() -> Iterator[list[object]]:
    with_peer = installed("Singular")
    for case in cases("component"):
        modular, default = checked(case, "--check", "modular"), checked(case)
        if modular.status != 0 or default.status != 0:
            raise RuntimeError(f"{case.name} has no answer: {modular.stderr}{default.stderr}")
        keys, best = default.objects()[0], best_method(case, default.seconds)
        theirs = singular_seconds(case, PEER_SECONDS) if with_peer else None
        yield [case.stem, modular.seconds, default.seconds, default.peak_mib,
               f"{keys['evidence']}, {keys['stopped_by']}",
               theirs or (f"over {PEER_SECONDS:g}" if with_peer else None),
               default.seconds / theirs if theirs else None,
               f"{default.seconds / best[0]:.1f} ({best[1]})" if best else "none is faster"]


def main() -> None:
    table("Points on components: whole commands",
          ["case", "--check modular, s", "default, s", "peak MiB", "evidence", "Singular, s",
           "time over Singular's", "time over the best method's"], rows())
