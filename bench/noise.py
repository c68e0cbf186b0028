"""The exact corpus cases at noisy points, with no option: how often the answer is right."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import harness

NOISES = (1e-4, 1e-6, 1e-8, 1e-12)
SEEDS = range(5)
KEYS = ("corners", "dimension", "multiplicity", "hilbert_function", "hilbert_polynomial")


def exact_point(case: Path) -> list[complex]:
    (keys,) = harness.nh_mp("refine", "--digits", 20, "--json", case, repeats=1).objects()
    return [complex(x.replace(" ", "").replace("*I", "j")) for x in keys["point"]]


def moved(point: list[complex], noise: float, chance: random.Random) -> str:
    """Each real and imaginary part moves by up to `noise`, and is printed to 16 digits."""
    noisy = [x + complex(chance.uniform(-noise, noise), chance.uniform(-noise, noise))
             for x in point]
    return ",".join(f"{x.real:.15e}{x.imag:+.15e}*I" for x in noisy)


def verdict(case: Path, run: harness.Run) -> str:
    if run.status is None or run.status == 3:
        return "undecided"
    if run.status != 0:
        return "wrong"
    (keys,), expected = run.objects(), harness.expected(case)
    if any(keys[key] != expected[key] for key in KEYS):
        return "wrong"
    return "proved" if keys["evidence"] == "proved" else "numerical"


def rows(points: dict[Path, list[complex]], faults: list[str]) -> Iterator[list[object]]:
    for noise in NOISES:
        tally: Counter[str] = Counter()
        seconds = []
        for case, point in points.items():
            for seed in SEEDS:
                given = moved(point, noise, random.Random(f"{case.stem} {noise} {seed}"))
                run = harness.nh_mp("--json", f"--point={given}", case, repeats=1, timeout=60)
                outcome = verdict(case, run)
                tally[outcome] += 1
                seconds.append(run.cpu_seconds)
                if outcome in ("wrong", "undecided"):
                    faults.append(f"{outcome}: {case.stem} at {given}")
        right = tally["proved"] + tally["numerical"]
        yield [f"{noise:g}", len(seconds), f"{right} ({right / len(seconds):.1%})", tally["proved"],
               tally["undecided"], tally["wrong"], 1000 * sorted(seconds)[len(seconds) // 2],
               1000 * max(seconds)]


def main() -> None:
    points = {case: exact_point(case) for case in harness.cases("paper", "isolated", "positive")
              if "approximate" not in case.stem}
    faults: list[str] = []
    harness.table(f"{len(points)} exact cases, each moved by {len(SEEDS)} seeds of noise",
                  ["noise", "points", "right", "of which proved", "undecided", "wrong",
                   "median CPU ms", "longest CPU ms"], rows(points, faults))
    print(*faults, sep="\n")
    if any(fault.startswith("wrong") for fault in faults):
        raise AssertionError("a noisy point got a wrong answer")
