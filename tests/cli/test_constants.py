"""Constants, algebraic points, and the limits on what an expression may expand to."""

import re
import unittest

from harness import answer, equations, invariants, main, run

GIGABYTE = 1 << 30


def at(point, *polynomials, options=(), **more):
    return answer(*equations(*polynomials), "--point", point, *options, **more)


def shown(constant):
    """How the command writes a constant."""
    return at(constant, f"x - ({constant})")["point"][0]


class BinaryFloats(unittest.TestCase):
    def test_a_typed_decimal_is_read_as_typed(self):
        got = at(".10000000000000001p53", "(x - .10000000000000001p53)^2")
        self.assertEqual((got["point"], got["evidence"]), (["1/10"], "proved"))
        # The last example of Krone's paper: sixteen digits would put this point off the sphere.
        for typed in (".70710680000000004p53", ".7071067811865p53", ".7071067811865p200"):
            got = at(f"{typed}, {typed}, 0", "(x^2 + y^2 + z^2 - 1)*(x - y)", "(x - y)^3")
            self.assertEqual(got["corners"], ["x^2", "x*y^2"])

    def test_a_full_float_is_rounded_to_its_bits(self):
        for coefficient, digits in {"2.828427p24": 7, "2.8284271247461903p53": 16}.items():
            got = at("1.4142135", f"x^2 - {coefficient}*x + 2")
            self.assertEqual((got["multiplicity"], got["evidence"]), (2, "numerical"))
            self.assertIn(f"rounded to {digits} digits", got["coefficients"])

    def test_a_float_whose_last_digits_are_zeros_keeps_its_bits(self):
        got = at("0", "(x - 1)*(x - 1) - 1 + 2.0000000000001p53*x")
        self.assertEqual(got["multiplicity"], 1)
        self.assertIn("rounded to 16 digits", got["coefficients"])

    def test_a_precision_that_no_float_has_is_refused(self):
        for bits in (1, 10**9):
            self.assertIn("a precision must be", run("-e", f"x - 1.5p{bits}", status=2).stderr)


class AlgebraicNumbers(unittest.TestCase):
    def test_numbers_are_shown_as_people_write_them(self):
        for constant, spelling in {
                "1/sqrt(2)": "sqrt(2)/2", "2/(1 + I)": "1 - I", "sqrt(-4)": "2*I",
                "sqrt(3 + 2*sqrt(2))": "1 + sqrt(2)", "8^(2/3)": "4", "4^(-1/2)": "1/2",
                "(-8)^(1/3) - I*sqrt(3)": "1", "I^1000000002": "-1", "2^0.5": "sqrt(2)",
                "root(t^2 - t - 1, 1.6)": "1/2 + sqrt(5)/2", "exp(0) + log(1)": "1",
                "root((t - 7)^2*(t^5 - 3), 7.1)": "7", "1/(sqrt(2) + sqrt(3)) + sqrt(2)": "sqrt(3)",
        }.items():
            with self.subTest(constant):
                got = at(constant, f"x - ({constant})", options=["--exact"])
                self.assertEqual(got["point"], [spelling])

    def test_what_is_shown_reads_back_as_the_same_number(self):
        for constant in ("1/root(t^3 - t - 1, -0.66 + 0.56*I)", "1/(1 + 2^(1/3) + I)",
                         "sqrt(1 - sqrt(2))/(3 + sqrt(5))", "root(t^2 - sqrt(2), -1.2)^3",
                         "root(t^3 - 2/10^60, 1.26e-20)", "root(t^3 - 2*10^60, 1.26e20)^2",
                         "root(t^7 - 2*(100*t - 1)^2, 0.01000000071)", "(1 + I)^(2/3)"):
            with self.subTest(constant):
                got = at(shown(constant), f"(x - ({constant}))^2")
                self.assertEqual((got["multiplicity"], got["evidence"]), (2, "proved"))

    def test_the_point_and_the_coefficients_share_one_field(self):
        got = at("sqrt(2) + sqrt(3), I", "(x^2 - 5 - 2*sqrt(6))^2", "(y - I)^3*(x - sqrt(5))")
        self.assertEqual((got["corners"], got["evidence"]), (["x^2", "y^3"], "proved"))

    def test_conjugate_roots_are_told_apart(self):
        first, second = "root(t^3 - 2, 1.26)", "root(t^3 - 2, -0.63 + 1.09*I)"
        self.assertEqual(at(f"{first}, {second}", "x^2 + x*y + y^2", "x^3 - 2")["multiplicity"], 1)
        run("-e", f"x - {first}", "--point", second, status=2)

    def test_a_point_that_is_no_zero_names_the_equation_and_its_residual(self):
        done = run(*equations("x^2 - 2", "x*y - 1"), "--point", "sqrt(2), 1", status=2)
        self.assertRegex(done.stdout + done.stderr, r"equation 2.*-1 \+ sqrt\(2\)")

    def test_that_is_seen_even_where_the_equations_are_too_large_to_move(self):
        done = run("-e", "x^100000 - 1", "--point", "2", "--max-memory", "200M", status=2)
        self.assertIn("9.99e+30102", done.stdout + done.stderr)


class TranscendentalNumbers(unittest.TestCase):
    def test_rounding_errors_are_not_shown(self):
        self.assertEqual(at("sin(pi)", "x^2")["point"], ["0"])

    def test_the_answer_is_numerical(self):
        got = at("pi, exp(1)", "(x - pi)^2 - (y - exp(1))^3", "(y - exp(1))^4")
        self.assertEqual((got["corners"], got["evidence"]), (["x^2", "y^4"], "numerical"))

    def test_identities_hold(self):
        self.assertEqual(at("cos(1), sin(1)", "(x^2 + y^2 - 1)^2")["multiplicity"], 2)
        self.assertEqual(at("exp(2*pi*I/3)", "(x^2 + x + 1)^3")["multiplicity"], 3)

    def test_a_tiny_term_is_not_lost(self):
        self.assertEqual(at("0, 0", "x + y", "x + y + pi*x/10^300 + y^3")["multiplicity"], 1)
        self.assertEqual(at("0", "x^3 + (exp(1/10^200) - 1)*x")["multiplicity"], 1)
        self.assertEqual(at("0", "x^3 + (cos(1/10^200) - 1)*x")["multiplicity"], 1)
        run("-e", "x - pi", "--point", "pi + exp(-1000)", status=2)

    def test_constants_that_cancel_leave_exact_equations(self):
        self.assertEqual(at("0", "x^2 + pi*x - x*pi")["evidence"], "proved")


class Decimals(unittest.TestCase):
    def test_twelve_digits_are_rounded_unless_exact(self):
        self.assertEqual(at("0", "x^2 + 0.12345678901*x^3")["evidence"], "proved")
        self.assertEqual(at("0", "x^2 + 0.123456789012*x^3")["evidence"], "numerical")
        self.assertEqual(at("0", "x^2 + 0.123456789012*x^3", options=["--exact"])["evidence"],
                         "proved")

    def test_the_approximation_of_a_root_rounds_nothing(self):
        self.assertEqual(at("0", "root(t^3 - 2, 1.2599210498948732)*x")["evidence"], "proved")


class Limits(unittest.TestCase):
    def refusal(self, polynomial):
        done = run("-", stdin=f"variables: x, y, z\nequations:\n  {polynomial}\n", status=2,
                   memory=GIGABYTE, timeout=30)
        self.assertRegex(done.stderr, re.escape("<stdin>") + r":3:\d+: ")
        return done.stderr

    def test_what_has_no_value_is_refused(self):
        for polynomial, cause in {
                "x/0": "division by zero", "x/(sqrt(2)^2 - 2)": "division by zero",
                "x*0^(-1)": "division by zero", "x/sin(pi)": "zero", "x*log(0)": "logarithm",
                "x/(y - y)": "pole", "x*root(sin(t), 3)": "polynomial",
                "x*root(t^2 - 2, 0)": "ambiguous", "x*root(t^2 - pi, 1.8)": "exact",
                "x*root((t^2 - 2)*(t - 1.4001), 1.4)": "ambiguous", "x*root(t - t, 1)": "degree",
        }.items():
            with self.subTest(polynomial):
                self.assertIn(cause, self.refusal(polynomial))

    def test_what_is_too_large_is_refused(self):
        for polynomial in (
                "x*9^9999999999", "x*9^(9^(9^9))", "x*(1 + sqrt(2))^(10^9)", "x^(10^30)",
                "(x + y + z)^100000", "(x + sqrt(2)*y + I*z)^100000",
                "((x^1000)^1000)^1000", "(10^100000*x)^1000",
                "x*exp(exp(exp(100)))", "x*exp(-exp(100))", "x*sin(10^100000)", "x*pi^(10^100)",
                "x*" + "sqrt(1 + " * 12 + "2" + ")" * 12, "x*root(t^100000 - 2, 1)",
                "x*root(t^100 - t - 1, 1.007)",
        ):
            with self.subTest(polynomial[:60]):
                self.assertIn("limit", self.refusal(polynomial))

    def test_what_is_too_large_to_write_out_is_refused(self):
        for polynomial in (
                "(x + 1)^1000000", "(x + pi + exp(1))^100000",
                "*".join(f"(x^{2 ** k} + y^{2 ** (k // 2)}*z^{k * k} + 1)" for k in range(19)),
        ):
            with self.subTest(polynomial[:60]):
                done = run("convert", "--to", "phc", "-e", polynomial, status=2)
                self.assertRegex(done.stderr, r"-e:1:\d+: .*limit")

    def test_real_use_is_within_them(self):
        self.assertEqual(at("0, 0", "x + y^100000", "10^100000*y")["multiplicity"], 1)

    def test_a_shared_expression_is_expanded_once(self):
        names = ", ".join(f"c{k + 1} = c{k} + c{k} - c{k}" for k in range(100))
        got = answer("-", stdin=f"variables: x\nconstants: c0 = sqrt(2), {names}\n"
                                "equations:\n  (x - c100)^2\npoint: sqrt(2)\n")
        self.assertEqual(got["multiplicity"], 2)

    def test_brackets_do_not_change_a_long_sum(self):
        terms = " + ".join(f"{i + j}/{j + 1}*x^{i}*y^{j}" for i in range(2, 60) for j in range(60))
        plain, bracketed = (answer("-", stdin=f"{text}\ny^3\n") for text in (terms, f"2*({terms})"))
        self.assertEqual(plain["corners"], ["x^2", "y^3"])
        self.assertEqual(invariants(plain), invariants(bracketed))


if __name__ == "__main__":
    main()
