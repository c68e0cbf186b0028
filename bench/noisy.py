"""Approximate points with a planted structure: how often the answer is right, and how soon.

NH_PLANTED names the generator, a module with FAMILIES and draw(family, seed), whose cases have
text() and answer(). NH_SEEDS is the range of seeds, such as 0:200.
"""

from __future__ import annotations

import os
import runpy
from collections import Counter
from collections.abc import Iterator
from typing import Any

import harness

SECONDS = 3


def verdict(run: harness.Run, expected: dict[str, Any]) -> str:
    if run.status == 0 and any(run.objects()[0][key] != value for key, value in expected.items()):
        return "wrong"
    if run.status is None or run.cpu_seconds > SECONDS:
        return "slow"
    return "right" if run.status == 0 else "undecided"


def rows(generator: dict[str, Any], seeds: range, wrong: list[str]) -> Iterator[list[object]]:
    for family in generator["FAMILIES"]:
        tally: Counter[str] = Counter()
        seconds = []
        for seed in seeds:
            case = generator["draw"](family, seed)
            run = harness.nh_mp("--json", "--threads", 1, "-", stdin=case.text(), repeats=1,
                                timeout=4 * SECONDS)
            outcome = verdict(run, case.answer())
            tally[outcome] += 1
            seconds.append(run.cpu_seconds)
            if outcome == "wrong":
                wrong.append(f"{family} {seed}")
        yield [family, *(tally[word] for word in ("right", "slow", "undecided", "wrong")),
               1000 * sorted(seconds)[len(seconds) // 2]]


def main() -> None:
    if "NH_PLANTED" not in os.environ:
        print("NH_PLANTED names no generator, so this part is left out.\n")
        return
    seeds = range(*map(int, os.environ.get("NH_SEEDS", "0:200").split(":")))
    wrong: list[str] = []
    harness.table(f"{len(seeds)} seeds of each family, in {SECONDS} s of CPU",
                  ["family", "right", "slow", "undecided", "wrong", "median ms"],
                  rows(runpy.run_path(os.environ["NH_PLANTED"]), seeds, wrong))
    if wrong:
        raise AssertionError(f"wrong answers: {', '.join(wrong)}")
