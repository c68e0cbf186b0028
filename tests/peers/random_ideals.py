#!/usr/bin/env python3
"""Seeded random ideals against Singular. Too long for `make check`, so CI runs a few:

    python3 tests/peers/random_ideals.py [--count 2000] [--first-seed 1] [--method mora]

For each ideal nh-mp gives the corners and, with --basis, a standard basis. Singular then checks
that the corners are those of its own `std`, that they lead the basis, and by `reduce` that the
basis lies in the ideal and the equations in the ideal of the basis. Where Singular stalls in
the local ring, it checks the same in global ones, by homogenization and ideal quotients, and at
last modulo a prime. A line is printed for each ideal that is not confirmed. The exit status is 1
if any is wrong, or if more than a tenth are not confirmed.
"""

import argparse
import json
import random
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from harness import PROGRAM

NAMES = ("x", "y", "z", "w")
BATCH = 50
OUR_SECONDS = 10
CHECKS = ("corners", "leads", "basis in ideal", "ideal in basis")
PROCEDURES = """
proc same(ideal A, ideal B) { return(size(reduce(A, std(B))) + size(reduce(B, std(A))) == 0); }
proc inside(ideal A, ideal B) { return(size(A) == 0 or size(jet(quotient(B, A), 0)) > 0); }
"""


@dataclass
class Stage:
    """A way for Singular to check. Each gets the ideals on which those before it stalled."""

    name: str
    characteristic: int
    local: bool
    seconds: float


STAGES = (Stage("by std and reduce", 0, True, 1), Stage("in global rings", 0, False, 3),
          Stage("modulo a prime only", 2147483647, False, 10))


@dataclass
class Ideal:
    """Generators at the origin, which nh-mp is given moved to `point`."""

    seed: int
    names: tuple[str, ...]
    order: str
    generators: list[str]
    point: list[str]

    def arguments(self) -> list[str]:
        """The command line of nh-mp."""
        moves = {ord(name): f"({name} - ({value}))"
                 for name, value in zip(self.names, self.point) if value != "0"}
        equations = [word for f in self.generators for word in ("-e", f.translate(moves))]
        return ["--vars", ",".join(self.names), "--order", self.order, *equations,
                "--point", ",".join(self.point)]


def random_polynomial(rng: random.Random, names: tuple[str, ...], low: int, high: int) -> str:
    """A few terms with degrees from `low` to `high`."""
    terms = []
    for _ in range(rng.randint(1, 3)):
        monomial = "*".join(rng.choices(names, k=rng.randint(low, high)))
        terms.append(f"({rng.choice((-1, 1)) * rng.randint(1, 9)})*{monomial}/{rng.randint(1, 3)}")
    return " + ".join(terms)


def random_ideal(seed: int) -> Ideal:
    """In 2 to 4 variables. Pure powers make isolated points, and common factors embedded ones."""
    rng = random.Random(seed)
    names = NAMES[:rng.choice((2, 2, 3, 3, 3, 4))]
    top = 8 - len(names)
    generators = [random_polynomial(rng, names, rng.choice((1, 2, 2, 2, 3)), top)
                  for _ in range(rng.randint(len(names) - 1, len(names) + 1))]
    if rng.random() < 0.5:
        generators = [f"{f} + {name}^{rng.randint(2, top)}"
                      for f, name in zip(generators, 2 * rng.sample(names, len(names)))]
    if rng.random() < 0.15:
        factor = random_polynomial(rng, names, 1, 1)
        generators = [f"({factor})*({f})" for f in generators]
    moved = rng.random() < 0.5
    point = [rng.choice(("0", "1", "-2", "1/3")) if moved else "0" for _ in names]
    return Ideal(seed, names, rng.choice(("ds", "ds", "Ds")), generators, point)


def solve(ideal: Ideal, method: str) -> dict[str, Any]:
    """The keys that nh-mp prints; `failure` holds what it said if it gave none."""
    command = [str(PROGRAM), *ideal.arguments(), "--method", method, "--basis", "--json",
               "--threads", "1", "--time-limit", str(OUR_SECONDS)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode not in (0, 3):
        return {"failure": f"exit {done.returncode}: {done.stderr.strip()}"}
    keys: dict[str, Any] = json.loads(done.stdout)
    return keys


def script(ideal: Ideal, keys: dict[str, Any], stage: Stage) -> str:
    """Prints `SEED CHECK 1` for each check that holds, and `SEED CHECK 0` for one that fails."""
    names, field, local = ", ".join(ideal.names), stage.characteristic, stage.local
    lines = [f"ring R = {field}, ({names}), {ideal.order};"]
    for label, polynomials in (("F", ideal.generators), ("C", keys["corners"]),
                               ("B", keys["standard_basis"])):
        lines.append(f"ideal {label} = {', '.join(polynomials) or '0'};")
    if local:
        lines += ['attrib(B, "isSB", 1);', "ideal S = std(F);"]
        memberships = ["size(reduce(B, S, 1)) == 0", "size(reduce(F, B, 1)) == 0"]
    else:
        ones = ", 1" * len(ideal.names)
        lines += [f"ring H = {field}, (h, {names}), (a(1{ones}), a(1), {ideal.order[0]}p);",
                  "ideal S = subst(lead(std(homog(imap(R, F), h))), h, 1);",
                  "setring R;", "ideal S = imap(H, S);"]
        memberships = ["inside(imap(R, B), imap(R, F))", "inside(imap(R, F), imap(R, B))"]
    tests = ["same(lead(S), C) and size(minbase(lead(S))) == size(C)",
             "same(lead(B), C) and size(B) == size(C)", *memberships]
    for k, test in enumerate(tests):
        if k == 2 and not local:
            lines += ["kill H;", f"ring G = {field}, ({names}), dp;"]
        lines.append(f'print("{ideal.seed} {k} " + string({test}));')
    return "\n".join([*lines, "kill R;" if local else "kill R, G;"])


def run_singular(scripts: list[str], seconds: float) -> dict[int, list[bool]]:
    """The verdicts that Singular reaches in its time, by seed."""
    try:
        output = subprocess.run(["Singular", "--quiet", "--no-rc", "--no-tty"], check=True,
                                input="\n".join([PROCEDURES, *scripts, "quit;"]).encode(),
                                capture_output=True, timeout=seconds).stdout
    except subprocess.TimeoutExpired as expired:
        output = expired.stdout or b""
    verdicts: dict[int, list[bool]] = {}
    for line in output.decode().splitlines():
        if line.strip().startswith("?"):
            sys.exit(f"Singular: {output.decode()[-2000:]}")
        words = line.split()
        if len(words) == 3 and words[0].isdigit():
            verdicts.setdefault(int(words[0]), []).append(words[2] == "1")
    return verdicts


def check_batch(batch: list[tuple[Ideal, dict[str, Any]]], stage: Stage) -> dict[int, list[bool]]:
    """One process takes many ideals. After one that stalls it, a new process takes the rest."""
    verdicts: dict[int, list[bool]] = {ideal.seed: [] for ideal, _ in batch}
    while batch:
        scripts = [script(ideal, keys, stage) for ideal, keys in batch]
        verdicts.update(run_singular(scripts, stage.seconds))
        batch = [case for case in batch if len(verdicts[case[0].seed]) < len(CHECKS)][1:]
    return verdicts


def judge(answers: list[tuple[Ideal, dict[str, Any]]]) -> dict[int, str]:
    """One of a few fixed phrases for each seed."""
    phrases = {ideal.seed: "WRONG: nh-mp failed" if "failure" in keys else "nh-mp reached its limit"
               for ideal, keys in answers}
    waiting = [case for case in answers if case[1].get("complete")]
    for stage in STAGES:
        for seed, verdicts in check_batch(waiting, stage).items():
            if not all(verdicts):
                phrases[seed] = f"WRONG: {CHECKS[verdicts.index(False)]}, {stage.name}"
            elif len(verdicts) == len(CHECKS):
                phrases[seed] = f"confirmed {stage.name}"
            else:
                phrases[seed] = f"stalled Singular at the check: {CHECKS[len(verdicts)]}"
        waiting = [case for case in waiting if phrases[case[0].seed].startswith("stalled")]
    return phrases


def main() -> int:
    """Runs the ideals in batches, and prints the counts."""
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--method", default="auto")
    options = parser.parse_args()
    counts: Counter[str] = Counter()
    end = options.first_seed + options.count
    for first in range(options.first_seed, end, BATCH):
        ideals = [random_ideal(seed) for seed in range(first, min(first + BATCH, end))]
        answers = [(ideal, solve(ideal, options.method)) for ideal in ideals]
        phrases = judge(answers)
        for ideal, keys in answers:
            verdict = phrases[ideal.seed]
            counts[verdict] += 1
            if verdict.startswith("confirmed"):
                counts[f"of dimension {keys['dimension']}, among those confirmed"] += 1
            else:
                print(f"seed {ideal.seed}: {verdict}", keys.get("failure", ""), flush=True)
    for verdict, count in sorted(counts.items()):
        print(f"{count:6} {verdict}")
    confirmed = sum(count for verdict, count in counts.items() if verdict.startswith("confirmed"))
    wrong = any(verdict.startswith("WRONG") for verdict in counts)
    return int(wrong or 10 * confirmed < 9 * options.count)


if __name__ == "__main__":
    sys.exit(main())
