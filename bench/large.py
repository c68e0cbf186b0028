"""The large cases beside Singular's std over Q, and on one thread against two."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

from calls import call, pieces, require_proved
from families import complete_intersection, kss
from harness import cases, expected, installed, measure, nh_mp, table

PEER_SECONDS = float(os.environ.get("NH_PEER_SECONDS", "60"))


def singular_seconds(case: Path, limit: float = PEER_SECONDS) -> float | None:
    """The whole command, as for nh-mp; None if it gives no answer in time."""
    parts = pieces(case)
    moved = ", ".join(f"{x} + ({a})" for x, a in zip(parts.variables, parts.point))
    field, modulus = "0", ""
    if parts.constant or "I" in "".join(parts.point):
        name, polynomial, _ = parts.constant or ("I", "t^2 + 1", "")
        field, modulus = f"(0, {name})", f"minpoly = {polynomial.replace('t', name)};\n"
    script = (f"ring r = {field}, ({', '.join(parts.variables)}), ds;\n{modulus}"
              f"ideal given = {', '.join(parts.equations)};\n"
              f"map move = r, {moved};\n"
              "ideal basis = std(move(given));\nprint(mult(basis));\nquit;\n")
    run = measure("Singular", "-q", stdin=script, timeout=limit)
    if run.status is None:
        return None
    if run.stdout.split()[-1:] != [str(expected(case)["multiplicity"])]:
        raise RuntimeError(f"Singular on {case.name}: {run.stdout}")
    return run.seconds


def beside_singular() -> Iterator[list[object]]:
    with_peer = installed("Singular")
    for case in cases("large"):
        ours = nh_mp("--json", case)
        require_proved(case, ours.objects()[0])
        row: list[object] = [case.stem, ours.seconds, call(case).mib]
        if not with_peer:
            yield [*row, None, None]
        elif (theirs := singular_seconds(case)) is None:
            yield [*row, f"over {PEER_SECONDS:g}", f"over {PEER_SECONDS / ours.seconds:,.0f}"]
        else:
            yield [*row, theirs, theirs / ours.seconds]


def across_threads(folder: Path) -> Iterator[list[object]]:
    larger = {"kss-12": kss(12), "generic-ci-1728": complete_intersection(12)}
    for name, text in larger.items():
        (folder / f"{name}.nh").write_text(text)
    for case in [*cases("large"), *(folder / f"{name}.nh" for name in larger)]:
        one, two = call(case, threads=1), call(case, threads=2)
        if one.keys != two.keys:
            raise RuntimeError(f"{case.name}: the output depends on the thread count")
        yield [case.stem, one.seconds, two.seconds, one.seconds / two.seconds]


def main() -> None:
    table("Large cases, proved: whole commands",
          ["case", "nh-mp, s", "memory, MiB", "Singular, s", "ratio"], beside_singular())
    with tempfile.TemporaryDirectory() as folder:
        table("Threads, with identical output: library calls",
              ["case", "one, s", "two, s", "ratio"], across_threads(Path(folder)))
