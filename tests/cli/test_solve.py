"""Points found by an installed solver."""

import os
import random
import time
import unittest

from harness import answers, equations, main, needs, run, scratch

CAYLEY = "x*y*z + x*y*w + x*z*w + y*z*w"
KUMMER = ("(x^2 + y^2 + z^2 - 2*w^2)^2 - 5*(w - z - sqrt(2)*x)*(w - z + sqrt(2)*x)"
          "*(w + z + sqrt(2)*y)*(w + z - sqrt(2)*y)")
DELTOID = "(x^2 + y^2)^2 + 18*(x^2 + y^2) - 27 - 8*(x^3 - 3*x*y^2)"


def numbers(*arguments):
    return [(got["milnor"], got["tjurina"]) for got in answers("milnor", "--solve", *arguments)]


@needs("phc")
class WithPhc(unittest.TestCase):
    def test_classical_singular_surfaces_and_curves(self):
        self.assertEqual(numbers("--projective", "-e", CAYLEY), [(1, 1)] * 4)
        self.assertEqual(numbers("--projective", "-e", KUMMER), [(1, 1)] * 16)
        self.assertEqual(numbers("-e", DELTOID), [(2, 2)] * 3)
        self.assertEqual(numbers("-e", "x^2 + y^2 - 1"), [])
        self.assertRegex(run("milnor", "--solve", "-e", DELTOID).stdout,
                         r"Milnor +Tjurina(.|\n)*can miss points\nsingular points +3")

    def test_planted_roots_use_up_bezouts_number(self):
        rng = random.Random(2)
        for _ in range(6):
            (a, b), (c, d) = rng.sample(range(-5, 6), 2), rng.sample(range(-5, 6), 2)
            p, q = rng.randint(1, 3), rng.randint(1, 2)
            system = (f"(x + y - ({a}))^{p}*(x + y - ({b}))", f"(x - 2*y - ({c}))^{q}*(x - 2*y - ({d}))")
            found = answers("--solve", *equations(*system))
            self.assertEqual(sorted(got["multiplicity"] for got in found), sorted((1, p, q, p * q)))
            self.assertEqual({(got["found_by"], got["list_complete"]) for got in found},
                             {("phc -b", True)}, system)

    def test_a_zero_at_infinity_leaves_the_count_short(self):
        found = answers("--solve", *equations("x*y - 1", "x - 2"))
        self.assertEqual([got["list_complete"] for got in found], [False])
        found = answers("--solve", "--projective", *equations("x*y - z^2", "x - 2*z"))
        self.assertEqual([got["list_complete"] for got in found], [True, True])

    def test_what_squaring_up_adds_is_dropped(self):
        found = answers("--solve", *equations("x^2 - 1", "y^2 - 1", "x*y - 1"))
        self.assertEqual([(got["index"], got["point_count"], got["multiplicity"]) for got in found],
                         [(1, 2, 1), (2, 2, 1)])
        done = run("--solve", *equations("x + y - 1", "x + y"))
        self.assertIn("does not prove", done.stderr)

    def test_too_few_equations_give_general_points(self):
        found = answers("--solve", "-e", "(x^2 + y^2 - 1)*(x - y)")
        self.assertEqual([(got["dimension"], got["multiplicity"]) for got in found], [(1, 1)] * 3)

    def test_a_command_for_one_point_takes_a_lone_solution(self):
        self.assertIn("<svg", run("--solve", *equations("(x - 1)^2", "y^3"), "--svg", "-").stdout)
        self.assertIn("found 2", run("--solve", "-e", "x^2 - 1", "--svg", "-", status=2).stderr)


class WithStandIns(unittest.TestCase):
    def run_with(self, script, *arguments, status):
        folder = scratch(self)
        (folder / "private").mkdir()
        if script:
            (folder / "phc").write_text(f"#!/bin/sh\n{script}\n")
            (folder / "phc").chmod(0o700)
        done = run("--solve", "-e", "x^2 - 1", *arguments, status=status,
                   env={**os.environ, "PATH": str(folder), "TMPDIR": str(folder / "private")})
        self.assertEqual(list((folder / "private").iterdir()), [])
        return done.stderr

    def test_a_missing_or_failing_solver_is_named(self):
        self.assertRegex(self.run_with("", status=2), "not installed.*phcpack")
        self.assertIn("exit status 7", self.run_with("exit 7", status=2))
        self.assertIn("wrote no output", self.run_with("exit 0", status=2))

    def test_the_time_limit_ends_the_solver(self):
        started = time.monotonic()
        self.run_with("exec /bin/sleep 100", "--time-limit", "0.2", status=3)
        self.assertLess(time.monotonic() - started, 90)

    def test_refusals_and_the_hint(self):
        for arguments, cause in ((("-e", "x - 1"), "--solve"),
                                 (("--solve", "-e", "sin(x)"), "polynomials only"),
                                 (("--solve", "-e", "x", "--point", "0"), "not both"),
                                 (("--solve", "-e", "x", "--shard", "1/2"), "sharded")):
            self.assertIn(cause, run(*arguments, status=2).stderr)


if __name__ == "__main__":
    main()
