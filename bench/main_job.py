"""The main job, proof included, beside Macaulay2's NoetherianOperators in double precision."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from calls import call, pieces, require_proved
from harness import cases, expected, geometric_mean, installed, measure, nh_mp, table

PEER_SECONDS = float(os.environ.get("NH_PEER_SECONDS", 60))
SLOW_SECONDS = 10
PRECISION = 256


@dataclass(frozen=True)
class Row:
    case: str
    call: float
    command: float
    verdict: str
    peer_call: float | None = None
    peer_command: float | None = None


def peer_script(case: Path) -> str:
    """Prints the time of the one call, then the multiplicity or the corners."""
    parts = pieces(case)
    lines = ['needsPackage "NoetherianOperators";', "I = ii;"]
    if parts.constant:
        name, polynomial, start = parts.constant
        lines += [f"minimal = t -> {polynomial}; {name} = {start};",
                  f"scan(20, k -> {name} = {name} - minimal({name}) * 2e-4 / "
                  f"(minimal({name} + 1e-4) - minimal({name} - 1e-4)));"]
    isolated = expected(case)["dimension"] == 0
    job = "dim zeroDimensionalDual(p, F)" if isolated else "flatten entries gCorners(p, F)"
    lines += [f"p = point {{apply({{{', '.join(parts.point)}}}, c -> c + toCC(0.))}};",
              f"R = CC[{', '.join(parts.variables)}];",
              f"F = matrix {{apply({{{', '.join(parts.equations)}}}, f -> f + 0_R)}};",
              f"timed = elapsedTiming {job};",
              "print(timed#0); print toString(timed#1); exit 0"]
    return "\n".join(lines)


def peer_is_right(case: Path, printed: str) -> bool:
    answer = expected(case)
    if answer["dimension"] == 0:
        return printed == str(answer["multiplicity"])
    # It breaks ties in another order, so its corners are judged by their Hilbert series.
    corners = [word for corner in re.findall(r"[^{}, ]+", printed) or ["0"] for word in ("-e", corner)]
    (keys,) = nh_mp("--json", "--vars", ",".join(pieces(case).variables), *corners, repeats=1).objects()
    return all(keys.get(key) == answer[key] for key in ("dimension", "hilbert_numerator"))


def compare(case: Path, with_peer: bool) -> Row:
    ours = call(case, prec=PRECISION)
    require_proved(case, ours.keys)
    times = (case.stem, ours.seconds, nh_mp("--prec", PRECISION, case).seconds)
    if not with_peer:
        return Row(*times, "-")
    run = measure("M2", "--script", "/dev/stdin", stdin=peer_script(case), timeout=PEER_SECONDS)
    if run.status != 0:
        return Row(*times, f"over {PEER_SECONDS:g} s" if run.status is None else "fails")
    seconds, printed = run.stdout.splitlines()[-2:]
    if not peer_is_right(case, printed):
        return Row(*times, "wrong")
    return Row(*times, "right", float(seconds), run.seconds)


def ratios(label: str, rows: list[Row]) -> list[object]:
    calls = [row.peer_call / row.call for row in rows if row.peer_call]
    commands = [row.peer_command / row.command for row in rows if row.peer_command]
    if not calls:
        return [label, 0, None, None, None]
    return [label, len(calls), geometric_mean(calls), min(calls), geometric_mean(commands)]


def main() -> None:
    with_peer = installed("M2")
    rows: list[Row] = []

    def lines() -> Iterator[list[object]]:
        for case in cases("paper", "isolated", "positive", "delicate"):
            if "exact_case" not in expected(case):
                rows.append(row := compare(case, with_peer))
                yield [row.case, 1000 * row.call, 1000 * row.command, row.verdict,
                       row.peer_call and 1000 * row.peer_call,
                       row.peer_call and row.peer_call / row.call]

    table(f"The main job at {PRECISION} bits, proved",
          ["case", "call, ms", "command, ms", "Macaulay2", "its call, ms", "ratio"], lines())
    slow = [row for row in rows if (row.peer_call or 0) > SLOW_SECONDS]
    table(f"Times as fast as Macaulay2, where it is right (of {len(rows)} cases)",
          ["cases", "count", "call, geometric mean", "call, least", "whole command, geometric mean"],
          [ratios("all", rows), ratios(f"over {SLOW_SECONDS} s there", slow)])
