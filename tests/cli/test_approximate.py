"""Approximate points and rounded coefficients: refinement, recognition, and what stays undecided."""

import random
import unittest
from collections import Counter
from decimal import Decimal, localcontext
from fractions import Fraction
from itertools import combinations_with_replacement

from harness import (CORPUS, INVARIANTS, answer, answers, cases, equations, expected, invariants, main,
                     run, scratch)

PRISM = equations("x^2", "y^2", "x*y*z")
SPHERE_AND_PLANE = equations("(x^2+y^2+z^2-1)*(x-y)", "(x-y)^3")
CLOSE_PAIR = equations("4877361379*x^2 - 9754525226*x + 4877163849")


def at(system, point, *options, **checks):
    return answer(*system, f"--point={point}", *options, **checks)


def number(text):
    return complex(text.replace(" ", "").replace("*I", "j"))


def noisy(point, noise, chance):
    return ",".join(f"{float(x) + chance.uniform(-noise, noise):.15e}"
                    f"{chance.uniform(-noise, noise):+.15e}*I" for x in point)


def in_dense_coordinates(polynomials, chance):
    """The polynomials in X, Y and Z after a random affine change, and where the origin went."""
    point = [Fraction(chance.randint(-9, 9), 7) for _ in range(3)]
    for i, name in enumerate("XYZ"):
        form = "+".join(f"({chance.randint(-2, 2) + 5 * (i == j)})/3*({v}-({point[j]}))"
                        for j, v in enumerate("xyz"))
        polynomials = [f.replace(name, f"({form})") for f in polynomials]
    return [*equations(*polynomials), "--vars", "x,y,z"], point


class Corpus(unittest.TestCase):
    def test_right_with_no_option(self):
        unproved = []
        for case in cases("approximate") + sorted((CORPUS / "paper").glob("*approximate.nh")):
            with self.subTest(case.stem):
                keys = answer(case)
                self.assertEqual(invariants(keys), invariants(expected(case)))
                if keys["evidence"] != "proved":
                    unproved.append(case.stem)
        self.assertEqual(unproved, ["cyclic-4-generic-noise-1e-8"])

    def test_solver_output(self):
        for case in cases("solver"):
            want = expected(case)
            usual = 2 if "error_kind" in want else 0
            with self.subTest(case.stem):
                keys = answer(case, status=(usual, 3) if want.get("undecided_will_do") else usual)
                if "reason" not in keys:
                    shared = want.keys() & {*INVARIANTS, "error_kind"}
                    self.assertEqual({key: keys[key] for key in shared}, {key: want[key] for key in shared})

    def test_monomial_ideals_at_noisy_points(self):
        """The Hilbert function counts the monomials outside the ideal, in any coordinates."""
        for seed in range(12):
            chance = random.Random(seed)
            monomials = [chance.choices("XYZ", k=chance.randint(1, 3))
                         for _ in range(chance.randint(1, 3))]
            system, point = in_dense_coordinates(["*".join(m) for m in monomials], chance)
            given = noisy(point, chance.choice((1e-6, 1e-9, 1e-14)), chance)
            outside = [sum(not any(Counter(m) <= Counter(other) for m in monomials)
                           for other in combinations_with_replacement("XYZ", degree))
                       for degree in range(10)]
            with self.subTest(seed=seed):
                values = at(system, given)["hilbert_function"]
                self.assertEqual(values, outside[:len(values)])


class Structure(unittest.TestCase):
    def test_a_zero_that_is_not_the_point_that_was_meant(self):
        keys = at(SPHERE_AND_PLANE, "0.7071068,0.7071068,0")
        self.assertEqual(keys["exact_point"], ["sqrt(2)/2", "sqrt(2)/2", "0"])
        self.assertEqual((keys["hilbert_function"], keys["hilbert_polynomial"]),
                         ([1, 3, 5], ["3", "1"]))
        self.assertEqual((keys["evidence"], keys["reading"]), ("proved", "approximate"))
        self.assertAlmostEqual(keys["moved"], 2.7e-8, delta=1e-9)

    def test_double_root(self):
        keys = at(equations("(x-2)^2"), "2.00000001+6.5e-9*I")
        self.assertEqual((keys["multiplicity"], keys["exact_point"]), (2, ["2"]))

    def test_tangency(self):
        keys = at(equations("x^2+y^2-1", "x*(y-1)"), "1e-15,1")
        self.assertEqual((keys["multiplicity"], keys["exact_point"]), (3, ["0", "1"]))

    def test_no_special_point_is_invented_on_a_double_curve(self):
        keys = at(equations("u^2-v", "w^2"), "1.00000001,0.99999998,2e-8")
        self.assertEqual((keys["dimension"], keys["multiplicity"]), (1, 2))
        self.assertEqual(keys["evidence"], "numerical")
        self.assertNotIn("exact_point", keys)

    def test_a_point_that_deflation_misses(self):
        self.assertIn("x*y*z", at(PRISM, "1e-8,-2e-8,1e-8")["corners"])
        self.assertIn("x*y", at(PRISM, "1e-8,-2e-8,0.5")["corners"])
        self.assertIn("x*y", at(PRISM, "1e-12,-2e-12,1.234567e-6")["corners"])

    def test_a_late_corner(self):
        for point in ("1.2345e-13,-2.3456e-13",
                      "3.750150908e-07-2.873719125e-07*I,-8.515577393e-07+5.297389454e-08*I"):
            keys = at(equations("x^2 - x*y^7", "x^4"), point)
            self.assertEqual(keys["corners"], ["x^2", "x*y^21"])

    def test_conditions_that_vanish_to_higher_order(self):
        for seed, f in enumerate(("X^2+Y^3+Z^4", "X^2+Y^5+Z^7", "Z^3+Y^3*Z+X*Y*Z^2+X^4")):
            chance = random.Random(seed)
            system, point = in_dense_coordinates([f], chance)
            with self.subTest(f):
                self.assertEqual(at(system, noisy(point, 1e-8, chance))["exact_point"],
                                 [str(x) for x in point])

    def test_a_flex_changes_the_corner_alone(self):
        self.assertEqual(at(equations("y - (x-1/3)^5"), "0.33333333,1e-9")["corners"], ["y"])

    def test_a_high_order_cancels_many_digits(self):
        for point in ("0.33333334", "0." + "3" * 60 + "718"):
            self.assertEqual(at(equations("(x-1/3)^40"), point)["multiplicity"], 40)

    def test_badly_scaled_variables_and_equations(self):
        system = equations("10^15*(x^2 - 2/10^20)^2", "(y^2 - 3*10^16)/10^30")
        keys = at(system, "1.4142136e-10,1.7320508e8")
        self.assertEqual((keys["multiplicity"], keys["evidence"]), (2, "proved"))

    def test_tiny_pivots_of_the_homogenized_equations(self):
        chance = random.Random(2)
        system, point = in_dense_coordinates(
            ["X^2*Z", "5*Z*X^2+2*X+2*Z^2*Y", "2*Y^2*X-3*X*Y", "5*Z-3*Y*X+X^2*Y*Z"], chance)
        keys = at(system, noisy(point, 1e-12, chance), "--max-prec", 8192)
        self.assertEqual((keys["dimension"], keys["multiplicity"]), (1, 1))


class Reading(unittest.TestCase):
    def test_short_decimals_are_exact_only_at_a_zero(self):
        self.assertEqual(at(equations("4*x^2-1"), "0.5000")["reading"], "exact")
        keys = at(equations("x^2-2"), "1.414")
        self.assertEqual((keys["reading"], keys["exact_point"]), ("approximate", ["sqrt(2)"]))

    def test_exact_takes_decimals_as_they_are_spelled(self):
        keys = at(SPHERE_AND_PLANE, "0.7071068,0.7071068,0", "--exact")
        self.assertEqual((keys["corners"], keys["reading"]), (["x"], "exact"))

    def test_no_solution(self):
        for system, point in ((("(x+2)*(y-3)", "(x^2-1)*(y-5)"), "-2.0,-2.5"),
                              (("x^2-1",), "1.0500001"), (("x-1", "x-1-1/10^9"), "1.0000001")):
            done = run(*equations(*system), f"--point={point}", status=2)
            self.assertRegex(done.stderr, r"not a zero: equation \d.*residual")

    def test_algebraic_points_read_back(self):
        system = equations("(x^3-2)^2", "y^2-x-1")
        keys = at(system, "1.259921,1.503303")
        again = at(system, ",".join(keys["exact_point"]))
        self.assertEqual((again["reading"], again["multiplicity"]), ("exact", 2))

    def test_what_is_not_recognised_stays_numerical(self):
        keys = at(equations("(x-pi)^3"), "3.1415927")
        self.assertEqual((keys["multiplicity"], keys["evidence"]), (3, "numerical"))

    def test_other_commands_take_approximate_points(self):
        case = CORPUS / "approximate" / "ojika1-noise-1e-8.nh"
        self.assertEqual(answer("dual", case)["dual_dimension"], 3)
        self.assertTrue(answer("member", "-f", "(x-1)^3", case)["member"])
        self.assertFalse(answer("member", "-f", "(x-1)^2", case, status=1)["member"])
        self.assertTrue(answer("compare", case)["agree"])
        certificate = scratch(self) / "proof.json"
        run("certify", "-o", certificate, case, status=0)
        run("verify", certificate, status=0)


class Clusters(unittest.TestCase):
    def test_two_close_simple_roots(self):
        for sign in "+-":
            keys = at(CLOSE_PAIR, f"0.99997975011644{sign}2.8995e-10*I")
            self.assertEqual(keys["multiplicity"], 1)
        keys = at(CLOSE_PAIR, "0.99997975", status=3)
        self.assertNotIn("multiplicity", keys)
        self.assertEqual([rival["multiplicity"] for rival in keys["rivals"]], [1, 1])

    def test_the_digits_that_are_asked_for_settle_it(self):
        system = equations("(x-1)^2*(x-1-1/10^25)", "y-x^2")
        for point in ("1.00000001,1.00000002", "0.99999999268728,1.0000000069487"):
            keys = at(system, point, status=3)
            self.assertEqual(sorted(rival["multiplicity"] for rival in keys["rivals"]), [1, 2])
        error = Decimal(10) ** -keys["digits_needed"] * 3
        with localcontext() as context:
            context.prec = 60
            for x, multiplicity in ((Decimal(1), 2), (1 + Decimal("1e-25"), 1)):
                self.assertEqual(at(system, f"{x + error},{x * x}")["multiplicity"], multiplicity)

    def test_a_special_point_at_a_doubtful_distance(self):
        keys = at(PRISM, "1e-8,-2e-8,1.23e-5", status=3)
        self.assertEqual([rival["corners"][-1] for rival in keys["rivals"]], ["y^2", "x*y*z"])

    def test_noise_in_a_fixed_format_is_not_an_exact_point(self):
        """It happens to lie on one branch of the node."""
        got = answer("-e", "x*(y - 3)", "--point", "0.0000000000000672,3.0000000000000000", status=3)
        self.assertEqual(sorted(rival["multiplicity"] for rival in got["rivals"]), [1, 2])
        self.assertEqual(answer("-e", "x*(y - 3)", "--point", "6.72e-14,3")["multiplicity"], 1)

    def test_a_coordinate_that_is_small_for_its_variable(self):
        keys = at(equations("(x/10^9)^3 + (x/10^9)^2 - (y-1)^2"), "3.1415,1.00000001")
        self.assertEqual((keys["multiplicity"], keys["exact_point"]), (2, ["0", "1"]))

    def test_an_isolated_point_beside_a_line(self):
        keys = at(equations("x*y", "y*(y-1/10^12)"), "1e-8,1.2345e-8", status=3)
        self.assertEqual(sorted(rival["dimension"] for rival in keys["rivals"]), [0, 1])

    def test_repeats_merge_and_close_roots_do_not(self):
        points = scratch(self) / "points"
        points.write_text("0.99997975011644+2.8995e-10*I\n0.99997975011644-2.8995e-10*I\n"
                          "0.999979750116441+2.899546e-10*I\n")
        found = answers(*CLOSE_PAIR, "--points", points)
        self.assertEqual([keys.get("same_as") for keys in found], [None, None, 1])

    def test_more_equations_than_variables(self):
        square = ("x^17-x-1", "y^2-x")
        keys = at(equations(*square, "(x^17-x-1)*(x+y)^3"), "1.0429177,1.0212334")
        self.assertEqual(keys["multiplicity"], 1)
        at(equations(*square, "y^2-x+1/10^30"), "1.0429177,1.0212334", status=2)


class Analytic(unittest.TestCase):
    def test_a_multiple_zero(self):
        """The initial forms are y^2 and x^3."""
        keys = at(equations("sin(x) - x + y^2", "exp(y) - 1 - log(1 + y)"), "1.2345e-6,2.1234e-9")
        self.assertEqual(keys["multiplicity"], 6)

    def test_a_rounded_constant(self):
        keys = at(equations("sin(x) - 1 + (x - 1.570796326794897)^4"), "1.5707964")
        self.assertEqual(keys["multiplicity"], 2)

    def test_a_point_on_a_branch_cut(self):
        done = run(*equations("sqrt(x) - y", "x + 1"), "--point=-1.0000001,1.0000001*I", status=2)
        self.assertRegex(done.stderr, r"sqrt\(x\) is not analytic.*branch cut")


class Refine(unittest.TestCase):
    def test_many_digits_at_a_multiple_root(self):
        keys = answer("refine", "--digits", 500, "-e", "(x^17-x-1)^3", "--point", "1.0429177")
        x = Fraction(keys["point"][0])
        self.assertLess(abs(x**17 - x - 1), Fraction(1, 10**497))

    def test_many_digits_at_a_cusp(self):
        keys = answer("refine", "--digits", 300, "-e", "(x-y)^2-(x^17-x-1)^3",
                      "--point", "1.0429177,1.0429178")
        for x in map(Fraction, keys["point"]):
            self.assertLess(abs(x**17 - x - 1), Fraction(1, 10**297))

    def test_the_shortest_way_onto_a_curve(self):
        keys = answer("refine", "--digits", 100, *equations("u^2-v", "w^2"),
                      "--point", "1.00000001,0.99999998,2e-8")
        u, v, w = map(Fraction, keys["point"])
        self.assertLess(abs(u * u - v) + abs(w), Fraction(1, 10**98))
        self.assertAlmostEqual(float(u), 1 - 6e-9, delta=1e-14)

    def test_rounded_coefficients_limit_the_digits(self):
        keys = answer("refine", "--digits", 40, "-e", "x^2-2.00000000000001", "--point", "1.41421",
                      status=3)
        self.assertLessEqual(keys["digits"], 15)
        self.assertAlmostEqual(number(keys["point"][0]), 2**0.5, delta=1e-11)


class Tolerances(unittest.TestCase):
    def test_the_examples_of_the_paper(self):
        for case in sorted((CORPUS / "paper").glob("*approximate.nh")):
            keys = answer(case, "--tol", "1e-4")
            self.assertEqual(invariants(keys), invariants(expected(case)))
            self.assertEqual((keys["evidence"], keys["tolerance"]), ("numerical", 1e-4))

    def test_a_tolerance_joins_a_cluster(self):
        keys = at(equations("x^2-1/10^14"), "1.2345e-6", "--tol", "1e-4")
        self.assertEqual(keys["multiplicity"], 2)
        low, high = keys["tolerance_range"]
        self.assertTrue(low < 1e-4 < high)

    def test_a_residual_above_the_tolerance(self):
        at(equations("x^2-1"), "1.00123", "--tol", "1e-6", status=2)

    def test_long_decimals_are_rounded(self):
        cube = equations("x^3 - x^2 + 0.333333333333333*x - 0.0370370370370370")
        for point in ("0.33333", "0.33333334", "0.333333333333", "0.333339+1e-6*I", "1/3"):
            keys = at(cube, point)
            self.assertEqual((keys["multiplicity"], keys["evidence"]), (3, "numerical"), point)
            self.assertLess(keys["backward_error"], keys["tolerance"])

    def test_coefficients_that_tell_roots_apart(self):
        pair = equations("x^2 - 2.0001*x + 1.0001")
        self.assertEqual(at(pair, "1.00000001", "--coeff-tol", "1e-14")["multiplicity"], 1)
        self.assertEqual(at(pair, "1.00000001", "--coeff-tol", "1e-7")["multiplicity"], 2)

    def test_rounded_coefficients_invent_no_special_point(self):
        prism = equations("(x-1/3)^2", "(y-1/7)^2", "(x-1/3)*(y-1/7)*z")
        keys = at(prism, "0.333333333333,0.142857142857,0.0005", "--coeff-tol", "1e-14")
        self.assertIn("x*y", keys["corners"])

    def test_symmetry_does_not_cancel_the_noise(self):
        case = CORPUS / "isolated" / "kss-7.nh"
        self.assertEqual(invariants(answer(case, "--coeff-tol", "1e-12")),
                         invariants(expected(case)))

    def test_exact_coefficients_with_an_approximate_point(self):
        """Rounding has split the double root by 2e-8."""
        pair = equations("x^2 - 0.666666666666667*x + 0.111111111111111")
        self.assertEqual(at(pair, "0.333333348240453")["multiplicity"], 2)
        keys = at(pair, "0.333333348240453", "--coeff-tol", 0)
        self.assertEqual((keys["multiplicity"], keys["reading"]), (1, "approximate"))

    def test_a_diverged_path_is_named(self):
        done = run(CORPUS / "solver" / "boon-diverged.nh", status=2)
        self.assertIn("diverged", done.stderr)
        # Within the rounding these lines are not parallel, and meet anywhere far out.
        lines = equations("x + 0.3333333333333333*y - 1", "3*x + y - 2")
        self.assertIn("diverged", run(*lines, "--point=1.0000001e17,-3.0000003e17", status=2).stderr)

    def test_entries_that_vanish_by_symmetry(self):
        """Each common tangent of four touching spheres counts four times (Theobald)."""
        system = ["a^2 + b^2 + c^2 - 1", "a*u + b*v + c*w"]
        for x, y, z in ((0, 0, 0), (1, 0, 0), (0.5, 0.75**0.5, 0), (0.5, 12**-0.5, (2 / 3)**0.5)):
            x, y, z = (f"{t:.14f}" if t * 2 % 1 else Fraction(t) for t in (x, y, z))
            system.append(f"(u - {y}*c + {z}*b)^2 + (v - {z}*a + {x}*c)^2 + (w - {x}*b + {y}*a)^2 - 1/4")
        zero = (0, (2 / 3)**0.5, 3**-0.5, 0, -12**-0.5, 6**-0.5)
        for seed in range(3):
            keys = at([*equations(*system), "--vars", "a,b,c,u,v,w"], noisy(zero, 1e-7, random.Random(seed)))
            self.assertEqual(keys["multiplicity"], 4)

    def test_corank_three_in_many_rounded_variables(self):
        names = [f"x{i}" for i in range(20)]
        forms = [f"({x} - {1 / (i + 3)!r} + {2 / 7!r}*({names[i - 1]} - {1 / ((i - 1) % 20 + 3)!r}))"
                 for i, x in enumerate(names)]
        system = [f"{u}^2" if i < 3 else f"{u} + {forms[i % 3]}*{forms[i - 1]}" for i, u in enumerate(forms)]
        keys = at([*equations(*system), "--vars", ",".join(names)],
                  noisy([1 / (i + 3) for i in range(20)], 1e-8, random.Random(0)))
        self.assertEqual(keys["hilbert_numerator"], [1, 3, 3, 1])

    def test_a_component_must_go_on(self):
        """Each looks like a line up to its multiplicity."""
        for other, multiplicity in (("y + x^30", 30), ("y + x^9*(1 - x)^3/10^6", 9)):
            keys = at(equations("0.1234567890123456*y*(1 + x)", other), "1.2345e-9,2.3e-12")
            self.assertEqual((keys["dimension"], keys["multiplicity"]), (0, multiplicity))

    def test_copies_of_a_blurred_root_merge(self):
        points = scratch(self) / "points"
        points.write_text("0.33333336\n0.33333331+2e-8*I\n1.00000001\n")
        found = answers("-e", "(x^2-0.666666666666667*x+0.111111111111111)*(x-1)",
                        "--points", points)
        self.assertEqual([keys.get("same_as") for keys in found], [None, 1, None])


if __name__ == "__main__":
    main()
