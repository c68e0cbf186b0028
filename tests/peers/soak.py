#!/usr/bin/env python3
"""Seeded planted germs over every stopping route: `make soak`, or

    python3 tests/peers/soak.py [--count 100000] [--first-seed 1] [--jobs N]

A line is printed for each case that is wrong or has no answer. The exit status is 1 if any is wrong
or fails, or if more than one in twenty is left partial.
"""

import argparse
import json
import os
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from harness import PROGRAM
from planted import planted

SECONDS = 1
# The kind of germ and the options, by the seed's remainder.
SETTINGS = (("exact", ()), ("exact", ()), ("exact", ("--order", "Ds")), ("exact", ()),
            ("exact", ("--check", "modular")), ("exact", ("--check", "none")),
            ("noisy", ()), ("noisy", ("--check", "none")),
            ("analytic", ()), ("analytic", ("--check", "modular")))


def judge(seed: int) -> tuple[str, str]:
    """The kind of germ, and the theorem that gave the right answer or what went amiss."""
    kind, options = SETTINGS[seed % len(SETTINGS)]
    germ = planted(seed, kind)
    done = subprocess.run([PROGRAM, *germ.arguments(), *options, "--json", "--threads", "1",
                           "--time-limit", str(SECONDS)], capture_output=True, text=True,
                          check=False)
    if done.returncode not in (0, 3):
        return kind, "FAILED"
    keys = json.loads(done.stdout)
    if done.returncode == 0:
        return kind, keys["stopped_by"] if germ.agrees(keys) else "WRONG"
    least, greatest = keys.get("dimension_bounds", (0, len(germ.names)))
    return kind, "partial" if least <= germ.dimension <= greatest else "WRONG"


def main() -> int:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--count", type=int, default=100_000)
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    asked = parser.parse_args()
    seeds = range(asked.first_seed, asked.first_seed + asked.count)
    tally: Counter[tuple[str, str]] = Counter()
    with ThreadPoolExecutor(asked.jobs) as pool:
        for seed, (kind, verdict) in zip(seeds, pool.map(judge, seeds)):
            tally[kind, verdict] += 1
            if verdict in ("WRONG", "FAILED", "partial"):
                print(f"seed {seed} ({kind}): {verdict}", flush=True)
    totals: Counter[str] = Counter()
    for (kind, verdict), count in sorted(tally.items()):
        print(f"{kind:9} {verdict:21} {count}")
        totals[verdict] += count
    return int(totals["WRONG"] + totals["FAILED"] > 0 or 20 * totals["partial"] > asked.count)


if __name__ == "__main__":
    sys.exit(main())
