"""Standard bases, membership, dual spaces, embedded points and singularity invariants."""

import json
import random
import re
import unittest
from fractions import Fraction
from functools import reduce

from harness import (
    CORPUS,
    answer,
    answers,
    cases,
    equations,
    expected,
    invariants,
    main,
    needs,
    peer,
    run,
)

LATE_CORNER = equations("x^2 - x*y^3", "x^4")
NEAR_CYCLIC = CORPUS / "paper" / "cyclic-4-approximate.nh"


class Matrix:
    """Enough arithmetic to evaluate a polynomial on square matrices."""

    def __init__(self, rows):
        self.rows = [[Fraction(entry) for entry in row] for row in rows]

    def __add__(self, other):
        return Matrix([map(sum, zip(a, b)) for a, b in zip(self.rows, other.rows)])

    def __neg__(self):
        return Matrix([[-entry for entry in row] for row in self.rows])

    def __sub__(self, other):
        return self + -other

    def __rmul__(self, number):
        return Matrix([[number * entry for entry in row] for row in self.rows])

    def __mul__(self, other):
        return Matrix([[sum(a * b for a, b in zip(row, column) if a) for column in zip(*other.rows)]
                       for row in self.rows])

    def __pow__(self, power):
        return reduce(Matrix.__mul__, [self] * power)

    def is_zero(self):
        return not any(map(any, self.rows))


class Basis(unittest.TestCase):
    def basis(self, *arguments):
        return answer("--basis", *arguments)["standard_basis"]

    def test_the_papers_basis(self):
        for options in ((), ("--method", "sylvester"), ("--check", "none")):
            self.assertEqual(self.basis(*options, *LATE_CORNER), ["x^2 - x*y^3", "x*y^9"])

    def test_unit_factors_are_dropped(self):
        self.assertEqual(self.basis("-e", "x - x*y"), ["x"])

    def test_a_short_generator_is_kept(self):
        self.assertEqual(self.basis(CORPUS / "paper" / "cyclic-4.nh")[0], "x1 + x2 + x3 + x4")

    def test_zero_ideal(self):
        self.assertEqual(self.basis(CORPUS / "positive" / "zero-ideal.nh"), [])

    def test_elements_lead_with_the_corners_and_lie_in_the_ideal(self):
        # Singular: lead(std(I)), in the order ds.
        for system, corners in ((("x^4 - y*z", "y^3 - x*z", "z^2 - x^3*y^2"), "y^4 z^2 y*z x*z"),
                                (("x - y^2 - x*z", "x*y + z^3"), "y^3 x"),
                                (("x^2 + y^3 + z^3", "x*y - z^4", "y*z + x^3"), "z^5 y^4 y*z x*y x^2")):
            got = answer("--basis", *equations(*system))
            self.assertCountEqual([g.split()[0] for g in got["standard_basis"]], corners.split())
            for g in got["standard_basis"]:
                answer("member", "--method", "mora", "-f", g, *equations(*system))

    def test_inexact_coefficients_show_right_digits(self):
        (g,) = self.basis("-e", "x - pi*y^2")
        digits = re.fullmatch(r"x - (3\.\d{10,})\*y\^2", g)[1]
        pi = "3.14159265358979323846264338327950288419716939937510582097494459230781640628620899"
        self.assertLessEqual(abs(Fraction(digits) - Fraction(pi)), Fraction(1, 10**(len(digits) - 2)))


class Member(unittest.TestCase):
    def member(self, f, *arguments):
        done = run("member", "--json", "-f", f, *arguments, status=(0, 1))
        got = json.loads(done.stdout)
        self.assertEqual((got["complete"], got["member"]), (True, done.returncode == 0))
        return got["member"]

    def test_exit_status_and_witness(self):
        self.assertTrue(answer("member", "-f", "x*y^9", *LATE_CORNER, status=0)["member"])
        got = answer("member", "-f", "5*x*y^8", *LATE_CORNER, status=1)
        self.assertEqual((got["witness"], got["witness_value"]), ("x*y^8 + x^2*y^5 + x^3*y^2", "5"))

    def test_the_ideal_is_local(self):
        self.assertTrue(self.member("x", "-e", "x - x*y"))
        self.assertFalse(self.member("x", "-e", "x - x*y", "--point", "0,1"))

    def test_zero_and_units(self):
        self.assertTrue(self.member("0", *LATE_CORNER))
        self.assertEqual(answer("member", "-f", "3 + x", *LATE_CORNER, status=1)["witness"], "1")

    def test_any_degree(self):
        self.assertTrue(self.member("x^100000", *LATE_CORNER))
        self.assertTrue(self.member("y^100000 + x^2", *equations("x^2", "y^3")))
        got = answer("member", "-f", "y^100000 + x^4", *LATE_CORNER, status=1)
        self.assertEqual(got["witness"], "y^100000")
        got = answer("member", "-f", "x^100000", "-e", "x - y^2", status=1)
        self.assertEqual((got["witness"], got["witness_lead"]), (None, "y^200000"))

    def test_high_powers_with_a_long_normal_form(self):
        system = equations("(x - y^2 - y^3)*x^3", "(x - y^2 - y^3)*y^3")
        self.assertTrue(self.member("x^100000*(x - y^2 - y^3)", *system))
        got = answer("member", "-f", "x^100000", "--time-limit", 0.5, *system, status=1)
        self.assertEqual((got["complete"], got["witness"]), (True, None))

    def test_a_degree_limit_can_refute_but_not_confirm(self):
        self.assertFalse(self.member("x*y", "--max-degree", 4, *LATE_CORNER))
        self.assertNotIn("member", answer("member", "-f", "x*y^8", "--max-degree", 4, *LATE_CORNER,
                                          status=3))

    def test_approximate_point(self):
        for options in ((), ("--tol", "1e-4")):
            self.assertTrue(self.member("(x1 + x3)^2", NEAR_CYCLIC, *options))
            self.assertFalse(self.member("x1 + x3", NEAR_CYCLIC, *options))


class Dual(unittest.TestCase):
    def test_whole_dual_and_operators_at_an_isolated_point(self):
        got = answer("dual", *equations("x - y^3", "x^2"))
        self.assertEqual(got["dual_basis"],
                         ["1", "y", "y^2", "y^3 + x", "y^4 + x*y", "y^5 + x*y^2"])
        self.assertEqual(got["differential_operators"][3:],
                         ["1/6*dy^3 + dx", "1/24*dy^4 + dx*dy", "1/120*dy^5 + 1/2*dx*dy^2"])

    def test_a_truncation_has_no_operators(self):
        self.assertNotIn("differential_operators",
                         answer("dual", "--degree", 4, *equations("x - y^3", "x^2")))

    def test_requests_with_no_finite_answer_are_refused(self):
        for options, cause in (((), "give --degree"), (("--sylvester",), "--degree"),
                               (("--eliminate", "x", "--degree", 1), "no finite basis"),
                               (("--eliminate", "w", "--degree", 1), "'w'")):
            self.assertIn(cause, run("dual", *options, *LATE_CORNER, status=2).stderr)

    def test_eliminating_dual(self):
        # Macaulay2: eliminatingDual(origin R, ideal(x^2 - y^3), {0}, 2).
        got = answer("dual", "--eliminate", "x", "--degree", 2, "-e", "x^2 - y^3")
        self.assertCountEqual(got["dual_basis"], ["1", "x", "y", "x*y", "y^2", "x*y^2",
                                                  "y^3 + x^2", "y^4 + x^2*y", "y^5 + x^2*y^2"])

    def test_colon(self):
        # Singular: quotient(I, g), in the order ds.
        for system, g, quotient in (
            (("x^2 - x*y^3", "x^4"), "x", ("x - y^3", "y^9")),
            (("x^2 - x*y^3", "x^4"), "y^2", ("x^2 - x*y^3", "x*y^7")),
            (("x^2 - x*y^3", "x^4"), "1 + y", ("x^2 - x*y^3", "x*y^9")),
            (("x^2 - y^2", "y^3"), "x + y", ("x - y", "y^3")),
            (("x*(y - x^2)", "y*(y - x^2)*(1 + x)"), "y - x^2", ("x", "y")),
            (("x*y",), "x + x*y^5", ("y",)),
        ):
            common = ("dual", "--vars", "x,y", "--degree", 11)
            self.assertEqual(answer(*common, "--colon", g, *equations(*system))["dual_basis"],
                             answer(*common, *equations(*quotient))["dual_basis"])
        # The quotient is (x - y, y^3), whose dual is spanned by the sums of each degree below 3.
        self.assertEqual(answer("dual", "--colon", "x + y", *equations("x^2 - y^2", "y^3"))["dual_basis"],
                         ["1", "y + x", "y^2 + x*y + x^2"])

    def test_colon_by_a_member_is_the_whole_ring(self):
        got = answer("dual", "--colon", "x*y^9", *LATE_CORNER)
        self.assertEqual((got["dual_basis"], got["dual_dimension"]), ([], 0))

    def test_s_corners(self):
        for system, want in ((("x^2 - x*y^3", "x^4"), ["x*y^8"]), (("x*y",), []),
                             (("x^3", "x*y", "y^2"), ["y", "x^2"])):
            self.assertEqual(answer("dual", "--s-corners", *equations(*system))["s_corners"], want)


class Embedded(unittest.TestCase):
    def test_corpus(self):
        known = [case for case in cases("paper", "positive") if "embedded_length" in expected(case)]
        self.assertGreaterEqual(len(known), 20)
        for case in known:
            with self.subTest(case=case.stem):
                want = expected(case)["embedded_length"]
                got = answer("embedded", case, status=0 if want else 1)
                self.assertEqual((got["embedded"], got["embedded_length"]), (want > 0, want))

    def test_the_eight_special_points_of_cyclic_4(self):
        system = (CORPUS / "paper" / "cyclic-4.nh").read_text().split("point:")[0]
        points = [f"point: {a}, {s}/({a}), -({a}), -({s})/({a})\n"
                  for a in ("1", "-1", "I", "-I") for s in (1, -1)]
        got = answers("embedded", "-", stdin=system + "".join(points))
        self.assertEqual([point["embedded_length"] for point in got], [1] * 8)

    def test_approximate_point(self):
        for options in ((), ("--tol", "1e-4")):
            self.assertEqual(answer("embedded", NEAR_CYCLIC, *options)["embedded_length"], 1)

    def test_isolated_point(self):
        got = answer("embedded", *equations("x^2", "y^2"), status=1)
        self.assertEqual((got["isolated"], got["embedded"]), (True, False))

    def test_a_form_that_holds_a_component_is_passed_over(self):
        lines = "*".join(f"(8*y + ({k})*x)" for k in range(-7, 8, 2))
        got = answer("embedded", *equations(f"x*{lines}", f"y*{lines}"))
        self.assertEqual(got["embedded_length"], 1)
        self.assertIn("/16", got["linear_form"])

    def test_embedded_points_elsewhere_do_not_count(self):
        got = answer("embedded", *equations("x^2*(y - 1)", "x*y*(y - 1)^3", "x^3"))
        self.assertEqual(got["embedded_length"], 1)


class Algebra(unittest.TestCase):
    def test_invariants(self):
        keys = ("multiplicity", "breadth", "depth", "socle_dimension", "gorenstein")
        for system, want in ((("x - y^3", "x^2"), (6, 1, 5, 1, True)),
                             (("x^2", "x*y", "y^3"), (4, 2, 2, 2, False)),
                             (("x*y", "x*z", "y*z", "x^2 - y^2", "x^2 - z^2"), (5, 3, 2, 1, True)),
                             (("x", "y"), (1, 0, 0, 1, True))):
            got = answer("algebra", *equations(*system))
            self.assertEqual(tuple(got[key] for key in keys), want)

    def test_matrices_commute_and_satisfy_the_equations(self):
        for system in (("x^3 - y*z", "y^3 - x*z", "z^3 - x*y"),
                       ("x^2 + 3*y*z - z^3", "2*x*y - y^3 + z^2", "y^2 + x*z + 5*x*y*z", "x^2*z")):
            got = answer("algebra", *equations(*system))
            scope = dict(zip("xyz", map(Matrix, got["multiplication_matrices"])))
            for f in (*system, "x*y - y*x", "x*z - z*x", "y*z - z*y"):
                self.assertTrue(eval(f.replace("^", "**"), scope).is_zero(), f)
            for k, monomial in enumerate(got["monomial_basis"][1:], 1):
                image_of_1 = [row[0] for row in eval(monomial.replace("^", "**"), scope).rows]
                self.assertEqual(image_of_1, [j == k for j in range(got["multiplicity"])])

    def test_a_point_that_is_not_isolated_is_refused(self):
        self.assertIn("not isolated", run("algebra", *LATE_CORNER, status=2).stderr)


class Cone(unittest.TestCase):
    def test_equations(self):
        for system, want in ((("y^2 - x^2 - x^3",), ["x^2 - y^2"]),
                             (("x^2 - x*y^3", "x^4"), ["x^2", "x*y^9"]),
                             (("x^2 - y^2 + x^5", "x*y"), ["x^2 - y^2", "x*y"]),
                             (("x^4 - y*z", "y^3 - x*z", "z^2 - x^3*y^2"),
                              ["x*z", "y*z", "z^2", "y^4"])):
            self.assertEqual(answer("cone", *equations(*system))["tangent_cone"], want)

    def test_zero_ideal(self):
        self.assertEqual(answer("cone", CORPUS / "positive" / "zero-ideal.nh")["tangent_cone"], [])


class Limits(unittest.TestCase):
    def test_each_command_says_what_is_known(self):
        for command in (("dual",), ("member", "-f", "x^5"), ("embedded",), ("algebra",), ("cone",)):
            got = answer(*command, "--max-degree", 3, *LATE_CORNER, status=3)
            self.assertEqual((got["complete"], got["corners"], got["evidence"]),
                             (False, ["x^2"], "proved"))


class CoarseData(unittest.TestCase):
    def test_noise_in_the_homogenized_run_makes_no_corner(self):
        """The local run shows a curve far past the degree where that noise passes for a corner."""
        case = CORPUS / "approximate" / "cyclic-4-generic-noise-1e-8.nh"
        got = answer("--coeff-tol", "1e-12", case)
        self.assertEqual(invariants(got), invariants(expected(case)))


class Milnor(unittest.TestCase):
    def numbers(self, f, *options):
        got = answer("milnor", "-e", f, *options)
        return got["milnor"], got["tjurina"]

    def test_simple_singularities(self):
        forms = [(k, f"x^{k + 1} + y^2") for k in range(1, 7)]
        forms += [(k, f"x^2*y + y^{k - 1}") for k in range(4, 9)]
        forms += [(6, "x^3 + y^4"), (7, "x^3 + x*y^3"), (8, "x^3 + y^5")]
        for subscript, f in forms:
            self.assertEqual(self.numbers(f"{f} + z^2"), (subscript, subscript))

    def test_exceptional_singularities(self):
        """With the modulus set to 1 none is quasihomogeneous, and the Tjurina number is one less."""
        for name, f in {
            "E12": "x^3 + y^7 + x*y^5", "E13": "x^3 + x*y^5 + y^8", "E14": "x^3 + y^8 + x*y^6",
            "Z11": "x^3*y + y^5 + x*y^4", "Z12": "x^3*y + x*y^4 + x^2*y^3",
            "Z13": "x^3*y + y^6 + x*y^5", "W12": "x^4 + y^5 + x^2*y^3", "W13": "x^4 + x*y^4 + y^6",
            "Q10": "x^3 + y^4 + y*z^2 + x*y^3", "Q11": "x^3 + y^2*z + x*z^3 + z^5",
            "Q12": "x^3 + y^5 + y*z^2 + x*y^4", "S11": "x^4 + y^2*z + x*z^2 + x^3*z",
            "S12": "x^2*y + y^2*z + x*z^3 + z^5", "U12": "x^3 + y^3 + z^4 + x*y*z^2",
        }.items():
            self.assertEqual(self.numbers(f), (int(name[1:]), int(name[1:]) - 1), name)

    def test_numbers_far_apart(self):
        self.assertEqual(self.numbers("y^7 - x^9 + x^4*y^4"), (48, 40))

    def test_sums_in_disjoint_variables(self):
        # Singular: milnor and tjurina.
        self.assertEqual(self.numbers("y^7 - x^9 + x^4*y^4 + z^3 + w^7 + z*w^5"), (576, 448))
        self.assertEqual(self.numbers("x^8 + y^8 + z^8 + x^2*y^2*z^2 + u^4 + v^5 + u^2*v^3"),
                         (2580, 2004))
        six = " + ".join(f"y{i}^7 - x{i}^9 + x{i}^4*y{i}^4" for i in range(6))
        self.assertEqual(self.numbers(six)[0], 48**6)

    def test_not_isolated(self):
        self.assertEqual(self.numbers("x^2 - y^2*z"), (None, None))
        self.assertIn("infinite", run("milnor", "-e", "x^2 - y^2*z", status=0).stdout)

    def test_smooth_point(self):
        self.assertEqual(self.numbers("y^2 - x^3", "--point", "1,1"), (0, 0))

    def test_approximate_point(self):
        for options in ((), ("--tol", "1e-4")):
            self.assertEqual(self.numbers("(x^2 - 2)^3 + (y - 1/3)^2", "--point",
                                          "1.41421356,0.33333333", *options), (2, 2))

    def test_off_the_hypersurface(self):
        self.assertIn("subtract", run("milnor", "-e", "x^2 + y^2 - 1", status=2).stderr)
        run("milnor", "-e", "x + y - 1", status=2)


class MilnorOfIntersections(unittest.TestCase):
    def number(self, *polynomials, options=()):
        return answer("milnor", *equations(*polynomials), *options)["milnor"]

    def test_giustis_simple_space_curves(self):
        for name, pair in {
            "S5": ("x^2 + y^2 + z^2", "y*z"), "S8": ("x^2 + y^2 + z^5", "y*z"),
            "T7": ("x^2 + y^3 + z^3", "y*z"), "T9": ("x^2 + y^3 + z^5", "y*z"),
            "U7": ("x^2 + y*z", "x*y + z^3"), "U9": ("x^2 + y*z", "x*y + z^4"),
            "W8": ("x^2 + z^3", "y^2 + x*z"), "W9": ("x^2 + y*z^2", "y^2 + x*z"),
            "Z9": ("x^2 + z^3", "y^2 + z^3"), "Z10": ("x^2 + y*z^2", "y^2 + z^3"),
        }.items():
            self.assertEqual(self.number(*pair), int(name[1:]), name)
            self.assertEqual(self.number(*reversed(pair)), int(name[1:]), name)

    def test_a_hypersurface_in_more_variables(self):
        extra = [f"u{i} + x*y*u{i % 6 + 1} - x^2" for i in range(1, 7)]
        self.assertEqual(self.number("y^7 - x^9 + x^4*y^4", *extra), 48)

    def test_the_ends_of_the_range(self):
        self.assertEqual(self.number("x + y^2", "z - x*y"), 0)
        self.assertEqual(self.number("x^2", "y^3"), 5)
        self.assertIsNone(self.number("x^2 - y^2*z", "w - z^2"))
        self.assertIn("3 equations and codimension 2",
                      run("milnor", *equations("x*y", "x*z", "y*z"), status=2).stderr)

    def test_inexact_data(self):
        self.assertEqual(self.number("x^2 + pi*(y - 1/3)^2 + z^3", "(y - 1/3)*z",
                                     options=("--point", "0,0.33333333333,0")), 6)

    @needs("Singular")
    def test_against_singular(self):
        for seed in range(8):
            rng = random.Random(seed)
            names = "xyzw"[:rng.randint(3, 4)]
            pair = ["*".join(rng.choices(names, k=rng.randint(2, 3))) + "".join(
                f" + {rng.randint(1, 9)}*{v}^{rng.randint(2, 3)}" for v in names) for _ in range(2)]
            want = peer("Singular", "-q", stdin=f"""LIB "sing.lib";
                ring r = 32003, ({",".join(names)}), ds; milnor(ideal({",".join(pair)})); quit;""")
            self.assertEqual(self.number(*pair), int(want), pair)


if __name__ == "__main__":
    main()
