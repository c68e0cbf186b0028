"""Runs every test_*.py beside this file, a module to a core, and reports in TAP for `make check`."""

import sys
import unittest
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path


class Outcomes(unittest.TestResult):
    """One (passed, description, detail) for each test."""

    def __init__(self):
        super().__init__()
        self.lines = []

    def addSuccess(self, test):
        self.lines.append((True, test.id(), ""))

    def addSkip(self, test, reason):
        self.lines.append((True, f"{test.id()} # SKIP {reason}", ""))


def run_module(name):
    outcomes = Outcomes()
    unittest.defaultTestLoader.loadTestsFromName(name).run(outcomes)
    faults = outcomes.errors + outcomes.failures
    lines = outcomes.lines + [(False, test.id().replace("#", ""), why) for test, why in faults]
    return lines or [(False, name, "the module has no tests")]


def main():
    names = sorted(path.stem for path in Path(__file__).parent.glob("test_*.py"))
    count = 0
    with ProcessPoolExecutor() as pool:
        for lines in pool.map(run_module, names):
            for passed, description, detail in lines:
                count += 1
                print(f"{'ok' if passed else 'not ok'} {count} {description}")
                sys.stdout.writelines(f"# {line}\n" for line in detail.splitlines())
                sys.stdout.flush()
    print(f"1..{count}")


if __name__ == "__main__":
    main()
