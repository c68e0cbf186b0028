"""What the tests of the command share.

    from harness import CORPUS, answer, main, needs, run

    class Cusp(unittest.TestCase):
        def test_multiplicity(self):
            self.assertEqual(answer("-e", "y^2 - x^3")["multiplicity"], 2)

    if __name__ == "__main__":
        main()

`make check` runs every tests/cli/test_*.py. To run one: python3 tests/cli/test_NAME.py.
NH_BUILD names the build folder (default: build-test), and NH_SHARED a folder of sample files.
NH_PEERS=all makes it a failure that another program is missing, and NH_PEERS=none uses none.
"""

import json
import os
import resource
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("NH_BUILD", ROOT / "build-test")).resolve()
PROGRAM = BUILD / "nh-mp"
CORPUS = ROOT / "tests" / "corpus"
FORMATS = ROOT / "tests" / "formats"
SHARED = Path(os.environ.get("NH_SHARED", ROOT.parent / "shared"))
SANITIZED = "-fsanitize" in os.environ.get("NH_CFLAGS", "")
INVARIANTS = ("corners", "dimension", "multiplicity", "hilbert_function", "hilbert_polynomial",
              "hilbert_numerator", "regularity")

main = unittest.main


def statuses_allowed(status):
    return status if isinstance(status, tuple) else (status or 0,)


def run(*arguments, stdin="", status=None, timeout=120, memory=None, **options):
    """Runs nh-mp and returns its CompletedProcess. Any exit status but `status`, by default 0,
    fails the test; a tuple is for where the test goes on to judge each. `memory` caps the address
    space, in bytes, except under the sanitizers. Other options go to subprocess.run."""
    command = [str(PROGRAM), *map(str, arguments)]
    if memory and not SANITIZED:
        options["preexec_fn"] = lambda: resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    options.setdefault("stdout", subprocess.PIPE)
    done = subprocess.run(command, input=stdin if isinstance(stdin, bytes) else stdin.encode(),
                          stderr=subprocess.PIPE, timeout=timeout, check=False, **options)
    done.stdout = (done.stdout or b"").decode()
    done.stderr = done.stderr.decode(errors="replace")
    if done.returncode not in statuses_allowed(status):
        raise AssertionError(f"{str(command[1:])[:500]} exited {done.returncode}\n"
                             f"{done.stdout[-2000:]}{done.stderr[-4000:]}")
    return done


def answers(*arguments, status=0, **options):
    """The objects that --json prints, one for each point."""
    lines = run(*arguments, "--json", status=status, **options).stdout.splitlines()
    return [json.loads(line) for line in lines]


def answer(*arguments, **options):
    """The object that --json prints for a single point."""
    (only,) = answers(*arguments, **options)
    return only


def equations(*polynomials):
    """The arguments -e P -e Q ..."""
    return [word for polynomial in polynomials for word in ("-e", polynomial)]


# Its corners go on past degree 3,000, so this runs until it is stopped.
ENDLESS = equations("x^2 - x*y^10000 + z^3", "x^3001 + x*z^2*y", "z^4001 + x*y*z^3")


def cases(*groups):
    """The .nh files of the named corpus groups."""
    found = [case for group in groups for case in sorted((CORPUS / group).glob("*.nh"))]
    assert found, f"no cases in {groups}"
    return found


def expected(case):
    """The stored answer of a corpus case."""
    return json.loads(Path(case).with_suffix(".json").read_text())


def invariants(keys):
    """The part of an answer that every method and every peer must agree on."""
    return {key: keys[key] for key in INVARIANTS}


def scratch(test):
    """An empty folder that lasts as long as the test case."""
    folder = tempfile.TemporaryDirectory(prefix="nh-mp-")
    test.addCleanup(folder.cleanup)
    return Path(folder.name)


def absent(program):
    """Why tests of another program are skipped, or "" where they run."""
    peers = os.environ.get("NH_PEERS")
    if peers == "none":
        return f"NH_PEERS=none leaves out {program}"
    return "" if peers == "all" or shutil.which(program) else f"{program} is not installed"


def needs(program):
    """Skips a test, saying so, where another program is not installed."""
    return unittest.skipIf(absent(program), absent(program))


needs_shared = unittest.skipUnless((SHARED / "formats").is_dir(),
                                   "the sample files are absent; NH_SHARED names their folder")


def peer(*command, stdin="", timeout=120, **options):
    """The standard output of another program, which must succeed."""
    done = subprocess.run(list(map(str, command)), input=stdin, capture_output=True, text=True,
                          errors="replace", timeout=timeout, check=False, **options)
    assert done.returncode == 0, (f"{command} exited {done.returncode}\n"
                                  f"{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return done.stdout
