"""Runs every test_*.py beside this file, a module to a core, and reports in TAP for `make check`.
With an argument, it runs the tests that have that word in their names. NH_SKIP lists modules to leave
out, such as "manual packages"."""

import os
import sys
import unittest
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path


def title(test):
    """On one line and without #, which TAP reserves."""
    return " ".join(test.id().replace("#", "").split())


class Outcomes(unittest.TestResult):
    """One (passed, description, detail) for each test."""

    def __init__(self):
        super().__init__()
        self.lines = []

    def addSuccess(self, test):
        self.lines.append((True, title(test), ""))

    def addSkip(self, test, reason):
        self.lines.append((True, f"{title(test)} # SKIP {reason}", ""))


def run_module(name, word):
    outcomes, loader = Outcomes(), unittest.TestLoader()
    loader.testNamePatterns = [f"*{word}*"]
    loader.loadTestsFromName(name).run(outcomes)
    faults = outcomes.errors + outcomes.failures
    lines = outcomes.lines + [(False, title(test), why) for test, why in faults]
    return lines if lines or word else [(False, name, "the module has no tests")]


def main():
    skipped = {f"test_{name}" for name in os.environ.get("NH_SKIP", "").split()}
    names = sorted({path.stem for path in Path(__file__).parent.glob("test_*.py")} - skipped)
    count = failures = 0
    with ProcessPoolExecutor() as pool:
        for lines in pool.map(partial(run_module, word="".join(sys.argv[1:2])), names):
            for passed, description, detail in lines:
                count += 1
                failures += not passed
                print(f"{'ok' if passed else 'not ok'} {count} {description}")
                sys.stdout.writelines(f"# {line}\n" for line in detail.splitlines())
                sys.stdout.flush()
    print(f"1..{count}")
    return int(failures > 0 or count == 0)


if __name__ == "__main__":
    sys.exit(main())
