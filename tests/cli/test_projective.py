"""Points in projective space."""

import random
import unittest

from harness import answer, answers, equations, main, run, scratch

CUSP = ("--projective", "--vars", "x,y,z", "-e", "y^2*z - x^3")


class Charts(unittest.TestCase):
    def test_the_report_names_the_chart(self):
        got = answer(*CUSP, "--point", "0,0,5")
        self.assertEqual((got["chart"], got["homogeneous_point"], got["variables"]),
                         ("z = 1", ["0", "0", "1"], ["x", "y"]))
        self.assertEqual((got["dimension"], got["multiplicity"], got["evidence"]), (1, 2, "proved"))
        self.assertRegex(run(*CUSP, "--point", "0,3,0").stdout, r"chart +y = 1")

    def test_a_curve_meets_the_line_at_infinity_in_its_degree(self):
        for degree in (2, 3, 7):
            got = answer("--projective", "--vars", "x,y,z",
                         *equations(f"y*z^{degree - 1} - x^{degree}", "z"), "--point", "0,1,0")
            self.assertEqual((got["dimension"], got["multiplicity"]), (0, degree))

    def test_scaling_a_point_changes_nothing(self):
        """The cusp is moved to (a : b : 1), which is then given exactly or in doubles."""
        rng = random.Random(1)
        for trial in range(24):
            a, b = rng.randint(-9, 9), rng.randint(-9, 9)
            scale = rng.uniform(1, 9) * 10.0 ** rng.randint(-9, 9) if trial % 2 else rng.randint(1, 9)
            point = ",".join(repr(scale * c) for c in (a, b, 1))
            got = answer("milnor", "--projective", "--vars", "x,y,z", "--point", point,
                         "-e", f"(y - ({b})*z)^2*z - (x - ({a})*z)^3")
            self.assertEqual((got["milnor"], got["tjurina"]), (2, 2), point)

    def test_repeats_are_points_of_projective_space(self):
        points = [word for point in ("0,0,1", "0,1,0", "2,2,2", "0,0,-3", "1,1,1")
                  for word in ("--point", point)]
        self.assertEqual([got.get("same_as") for got in answers(*CUSP, *points)],
                         [None, None, None, 1, 3])
        saved = scratch(self) / "saved.json"
        saved.write_text(run(*CUSP, *points, "--json").stdout)
        table = run("summary", saved).stdout
        self.assertEqual(table, run(*CUSP, *points).stdout)
        self.assertIn("(0 : 1 : 0)", table)

    def test_a_polynomial_is_tested_in_the_chart(self):
        run("member", *CUSP, "--point", "0,0,1", "-f", "y^2*z^2 - x^3*z")
        run("member", *CUSP, "--point", "0,0,1", "-f", "y^2", status=1)

    def test_terms_may_cancel_or_stay_unexpanded(self):
        for f in ("(x + 1)^2 - 2*x - 1 - y*z", "(x + y + z)^500 - z^500"):
            got = answer("--projective", "--vars", "x,y,z", "-e", f, "--point", "0,0,1")
            self.assertEqual((got["dimension"], got["multiplicity"]), (1, 1))

    def test_refusals_name_their_cause(self):
        for arguments, cause in (
                (("--projective", "-e", "y^2*z - x^2", "--point", "0,0,1"), "-e:1:1: .*not homog"),
                (("member", *CUSP, "--point", "0,0,1", "-f", "y - x^2"), "-f:1:1: .*not homog"),
                ((*CUSP, "--point", "0,0,0"), "a coordinate that is not 0"),
                (CUSP, "--point, or .*--solve"),
                (("--projective", "-e", "x^2", "--point", "1"), "two variables")):
            self.assertRegex(run(*arguments, status=2).stderr, cause)


if __name__ == "__main__":
    main()
