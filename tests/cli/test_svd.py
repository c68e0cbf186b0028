"""nh-mp svd: the Matrix Market reader, the digits and the rank."""

import decimal
import os
import random
import unittest
from decimal import Decimal
from fractions import Fraction

from harness import answer, main, run, scratch

decimal.getcontext().prec = 400


def market(kind, *lines):
    return "\n".join([f"%%MatrixMarket matrix {kind}", *lines, ""])


def array(rows, field="real"):
    entries = [str(row[j]) for j in range(len(rows[0])) for row in rows]
    return market(f"array {field} general", f"{len(rows)} {len(rows[0])}", *entries)


def svd(text, *options, **more):
    return answer("svd", "-", *options, stdin=text, **more)


def product(left, right):
    return [[sum(x * y for x, y in zip(row, column)) for column in zip(*right)] for row in left]


def reflection(size, generator):
    """An orthogonal matrix of fractions."""
    v = [generator.randint(1, 9) for _ in range(size)]
    square = sum(x * x for x in v)
    return [[(i == j) - Fraction(2 * v[i] * v[j], square) for j in range(size)] for i in range(size)]


def planted(values, seed):
    generator, size = random.Random(seed), len(values)
    scaled = [[x * value for x, value in zip(row, values)] for row in reflection(size, generator)]
    return array(product(scaled, reflection(size, generator)))


class Values(unittest.TestCase):
    def assert_digits(self, printed, wanted, digits):
        """To that many digits, and to within a unit of the last that is printed."""
        shown = Decimal(printed)
        unit = Decimal(1).scaleb(shown.as_tuple().exponent)
        self.assertLessEqual(abs(shown - wanted), min(unit, wanted.scaleb(1 - digits)), printed)

    def test_digits_follow_the_precision(self):
        root = Decimal(221).sqrt()
        for bits in (64, 128, 1024):
            keys = svd(array([[1, 2], [3, 4]]), "--prec", bits)
            self.assertEqual((keys["rank"], keys["precision"], keys["doublings"], keys["evidence"]),
                             (2, bits, 0, "proved"))
            for printed, square in zip(keys["singular_values"], (15 + root, 15 - root)):
                self.assert_digits(printed, square.sqrt(), int(bits * 0.29))

    def test_planted_values_over_a_thousand_binary_orders(self):
        values = [Fraction(7, 3 * 2 ** (150 * k)) for k in range(8)] + [0, 0]
        for check, evidence in (("exact", "proved"), ("modular", "modular"), ("none", "numerical")):
            keys = svd(planted(values, 1), "--check", check)
            self.assertEqual((keys["rank"], keys["evidence"]), (8, evidence))
            self.assertEqual(keys["singular_values"][8:], ["0", "0"])
            for printed, value in zip(keys["singular_values"], values[:8]):
                self.assert_digits(printed, Decimal(value.numerator) / value.denominator, 15)

    def test_one_run_decides_where_its_error_bound_allows(self):
        for values, runs in (([5, 3, 2], 1), ([5, 3, 0], 1), ([5, 3, Fraction(1, 2**60)], 3)):
            done = run("svd", "-", "-v", stdin=planted(values, 1), status=0)
            self.assertEqual(1 + 2 * done.stderr.count("stay put"), runs)
            self.assertRegex(done.stdout, f"rank +{3 - values.count(0)}")

    def test_a_graded_matrix_needs_no_doubling(self):
        keys = svd(array([["1", "1e-200"], ["1e-300", "3e-500"]]))
        self.assertEqual((keys["singular_values"], keys["doublings"]), (["1", "2e-500"], 0))

    def test_doubling_mends_a_wrong_rank(self):
        text = array([[1, 1], [1, "1." + "0" * 99 + "2"]])
        done = run("svd", "-", "-v", stdin=text, status=0)
        self.assertIn("at 128 bits: 1 values stay put", done.stderr)
        self.assertIn("doubling to 512", done.stderr)
        keys = svd(text)
        self.assertEqual((keys["rank"], keys["doublings"]), (2, 2))
        self.assert_digits(keys["singular_values"][1], Decimal("1e-100"), 35)
        for check in ("exact", "none"):
            keys = svd(text, "--max-prec", 128, "--check", check, status=3)
            self.assertFalse(keys["complete"])
            self.assertNotIn("rank", keys)

    def test_a_value_that_rounding_hides_is_not_replaced_by_a_smaller_one(self):
        keys = svd(array([[1, 1, 0], [1, "1." + "0" * 99 + "2", "1e-150"]]))
        self.assert_digits(keys["singular_values"][1], Decimal("1e-100"), 30)

    def test_the_hilbert_matrix_has_full_rank_without_the_exact_check(self):
        size = 40
        text = array([[Fraction(1, i + j + 1) for j in range(size)] for i in range(size)])
        keys = svd(text, "--check", "none")
        self.assertEqual((keys["rank"], keys["doublings"]), (size, 1))

    def test_a_lone_tiny_value_is_found_without_the_exact_check(self):
        size = 12
        text = array([["1e-20" if i == j else int(j == i + 1) for j in range(size)]
                      for i in range(size)])
        keys = svd(text, "--check", "none")
        self.assertEqual(keys["rank"], size)
        self.assert_digits(keys["singular_values"][-1], Decimal("1e-240"), 15)
        self.assertIn("would be missed", svd(text, "--check", "none", "--max-prec", 256)["caveat"])

    def test_random_products_have_their_planted_rank(self):
        generator = random.Random(2)
        for _ in range(6):
            rank, rows, cols = sorted(generator.randint(1, 12) for _ in range(3))
            left, right = ([[generator.getrandbits(40) for _ in range(width)] for _ in range(height)]
                           for height, width in ((rows, rank), (rank, cols)))
            keys = svd(array(product(left, right), "integer"), "--check", "none")
            self.assertEqual(keys["rank"], rank)
            self.assertGreater(keys["gap_bits"], 100)

    def test_complex_rank_is_over_the_complex_numbers(self):
        keys = svd(array([["1 0", "0 1"], ["0 1", "-1 0"]], "complex"))
        self.assertEqual((keys["singular_values"], keys["evidence"]), (["2", "0"], "proved"))

    def test_tolerances(self):
        text = planted([1, Fraction(1, 10**4), Fraction(1, 10**9), 0], 3)
        for option, value, rank in (("--tol", 1e-3, 1), ("--tol", 1e-4, 1), ("--tol", 1e-5, 2),
                                    ("--tol", 1e-200, 3), ("--coeff-tol", 1e-8, 2)):
            keys = svd(text, option, value)
            self.assertEqual((keys["rank"], keys["evidence"]), (rank, "numerical"))

    def test_long_decimals_are_exact_with_a_warning(self):
        text = array([[1, 3], [repr(1 / 3), 1]])
        keys = svd(text)
        self.assertEqual((keys["rank"], keys["rank_if_rounded"]), (2, 1))
        self.assertNotIn("rank_if_rounded", svd(text, "--exact"))

    def test_zero_and_empty_matrices(self):
        keys = svd(market("coordinate real general", "3 2 0"))
        self.assertEqual((keys["singular_values"], keys["rank"]), (["0", "0"], 0))
        keys = svd(market("array real general", "0 4"))
        self.assertEqual((keys["singular_values"], keys["rank"]), ([], 0))

    def test_limits_leave_a_partial_result(self):
        keys = svd(market("coordinate real general", "900000 900000 1", "1 1 1"), status=3)
        self.assertIn("memory", keys["reason"])
        keys = svd(planted(range(1, 31), 4), "--prec", 60000, "--time-limit", 0.05, status=3)
        self.assertIn("time limit", keys["reason"])

    def test_the_kernel_can_be_chosen(self):
        text = planted(range(1, 10), 5)
        keys = svd(text, env={**os.environ, "NH_KERNEL": "portable"})
        self.assertEqual(keys["singular_values"], list("987654321"))
        self.assertEqual(keys, svd(text))
        done = run("svd", "-", stdin=text, env={**os.environ, "NH_KERNEL": "nonsense"}, status=2)
        self.assertIn("NH_KERNEL", done.stderr)


class Reader(unittest.TestCase):
    def test_symmetries(self):
        for kind, lines, values in (
                ("array real symmetric", ["2 2", "2", "1", "2"], ["3", "1"]),
                ("coordinate real symmetric", ["2 2 3", "1 1 2", "1 2 1", "2 2 2"], ["3", "1"]),
                ("array integer skew-symmetric", ["3 3", "1", "2", "2"], ["3", "3", "0"]),
                ("array complex hermitian", ["2 2", "5 0", "3 4", "5 0"], ["10", "0"]),
                ("array complex symmetric", ["2 2", "3 0", "0 4", "3 0"], ["5", "5"]),
                ("coordinate pattern symmetric", ["2 2 3", "1 1", "2 1", "2 2"], ["2", "0"])):
            self.assertEqual(svd(market(kind, *lines))["singular_values"], values, kind)

    def test_every_spelling_of_a_decimal_is_exact(self):
        generator = random.Random(6)
        words = ["0.000", "-0", "007", "5.", "1e3", "1.250e+2", "-12.5E-3", "1e-1000", "+.5"]
        for length in (1, 18, 19, 20, 38, 77, 1290, 1298, 1299, 1400):
            digits = "".join(generator.choices("0123456789", k=length))
            words += [f"-{digits}", f"0.{digits}", f"3.{digits}e-7"]
        # Each column is a multiple of (1, 2) only if its decimal is the fraction below it.
        for head in words:
            self.assertEqual(svd(array([[head, 1], [2 * Fraction(head), 2]]))["rank"], 1, head)

    def test_a_file_too_large_to_hold_is_read_across_its_windows(self):
        generator = random.Random(7)
        tops = [f"0.{generator.getrandbits(900)}" for _ in range(1000)]
        path = scratch(self) / "a.mtx"
        path.write_text(array([tops, [Fraction(top) for top in tops]]))
        self.assertEqual(answer("svd", path)["rank"], 1)

    def test_arrays_go_column_by_column(self):
        text = market("array real general", "3 2", "1", "2", "2", "0", "1", "-1")
        self.assertEqual(svd(text)["singular_values"][0], "3")

    def test_files_as_people_save_them(self):
        text = ("%%matrixmarket MATRIX Coordinate Real General\r\n% größe\r\n\r\n  2\t2  2\r\n"
                "1 1 +.25D+1 % note\r\n\r\n2 2 -4.E-1")
        for encoding in ("utf-8-sig", "utf-16", "latin-1"):
            path = scratch(self) / "a.mtx"
            path.write_bytes(text.encode(encoding))
            self.assertEqual(answer("svd", path)["singular_values"], ["2.5", "0.4"])

    def test_errors_name_the_place_and_the_cause(self):
        sparse, dense = "coordinate real general", "array real general"
        for text, place, cause in (
                ("", "1:1", "no Matrix Market file"),
                (market("dense real general"), "1:23", "'array' or 'coordinate'"),
                (market("array pattern general"), "1:29", "pattern"),
                (market("array real symmetric", "2 3"), "2:1", "square"),
                (market(dense, "2 99999999999999999999"), "2:3", "from 0 to 1000000"),
                (market(dense, "2 -2"), "2:3", "number of columns"),
                (market(dense, "1 2", "1"), "4:1", "ends after 1 of its 2"),
                (market(dense, "1000000 1000000", "1"), "4:1", "ends after 1"),
                (market(dense, "1 1", "1", "2"), "4:1", "past the 1 entries"),
                (market(dense, "2 1", "1 2"), "3:3", "one entry a line"),
                (market(dense, "1 1", "nan"), "3:1", "finite number"),
                (market(dense, "1 1", "1,5"), "3:2", "decimal comma"),
                (market(dense, "1 1", "1/0"), "3:1", "divides by zero"),
                (market(dense, "1 1", "1e999999999"), "3:1", "exponent"),
                (market("array integer general", "1 1", "1.5"), "3:1", "no integer"),
                (market("array complex general", "1 1", "1"), "3:2", "imaginary part"),
                (market("array complex hermitian", "1 1", "1 1"), "3:1", "must be real"),
                (market("coordinate real skew-symmetric", "2 2 1", "1 1 1"), "3:5", "must be zero"),
                (market(sparse, "2 2 1", "0 1 1"), "3:1", "from 1 to 2"),
                (market(sparse, "2 2 1", "1 3 1"), "3:3", "from 1 to 2"),
                (market(sparse, "2 2 1", "1 1.5"), "3:3", "whole number"),
                (market(sparse, "2 2 2", "1 2 1", "1 2 5"), "4:1", "given on line 3"),
                (market("coordinate real symmetric", "2 2 2", "2 1 1", "1 2 1"), "4:1", "symmetry")):
            done = run("svd", "-", stdin=text, status=2)
            self.assertIn(f"<stdin>:{place}: ", done.stderr, text)
            self.assertIn(cause, done.stderr, text)


if __name__ == "__main__":
    main()
