"""Answers that rest on continuation, and germs built to mislead it."""

import json
import unittest

from harness import answer, main, run
from planted import planted


def arguments(equations, *options):
    return [*(word for f in equations for word in ("-e", f)), "--check", "none", *options]


class Components(unittest.TestCase):
    def assert_continued(self, equations, dimension, numerator, *options):
        keys = answer(*arguments(equations, *options))
        self.assertEqual((keys["dimension"], keys["hilbert_numerator"], keys["stopped_by"]),
                         (dimension, numerator, "continuation"), equations)

    def test_a_double_curve_that_only_an_identity_shows(self):
        self.assert_continued(["(exp(y) - 1 - sin(x))^2", "(y - log(1 + sin(x)))^2"], 1, [1, 1])

    def test_a_branch_point_close_by_shortens_the_path(self):
        self.assert_continued(["y + 1 - sqrt(1 + 100000*x)", "log(1 + y) - log(1 + 100000*x)/2"],
                              1, [1])

    def test_branches_that_touch(self):
        self.assert_continued(["sin(y^2 - x^7)", "atan(y^2 - x^7)/(1 + x)"], 1, [1, 1])

    def test_a_line_through_a_plane(self):
        self.assert_continued(["sin(x)*tan(z - x*y)", "(exp(y) - cos(z))*(z - x*y)"], 2, [1, 1, -1])

    def test_small_analytic_equations_need_few_bits(self):
        keys = answer(*arguments(["sin(x)*tan(z - x*y)", "(exp(y) - cos(z))*(z - x*y)"]))
        self.assertLessEqual(keys["precision"], 512)

    def test_planted_analytic_germs(self):
        continued = 0
        for seed in range(30, 45):
            germ = planted(seed, "analytic", extra=1)
            keys = answer(*germ.arguments(), "--check", "none")
            self.assertTrue(germ.agrees(keys), seed)
            continued += keys["stopped_by"] == "continuation"
        self.assertGreater(continued, 0)


class Traps(unittest.TestCase):
    """Each is isolated, and looks like a curve up to the degree limit."""

    def assert_not_believed(self, *equations):
        done = run(*arguments(equations, "--max-degree", "12", "--json"), status=(0, 3))
        self.assertFalse(json.loads(done.stdout)["complete"], equations)

    def test_functions_that_nearly_cancel(self):
        self.assert_not_believed("y - x", "(sin(tan(x)) - tan(sin(y)))^30")

    def test_a_tiny_exponential(self):
        self.assert_not_believed("y - x", "y - x + exp(x - 1000)*x^20")

    def test_an_exponential_that_falls_at_once(self):
        for rate in ("10^6", "-10^6", "10^6*I", "-10^6*I"):
            self.assert_not_believed("y - x", f"y - x + exp({rate}*x)*x^40")

    def test_a_path_that_cannot_go_far(self):
        self.assert_not_believed("y - log(1 + 1000*x)/1000", "y - log(1 + 1000*x)/1000 + x^200")


if __name__ == "__main__":
    main()
