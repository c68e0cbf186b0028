"""Work that is shared among threads gives the known answer, in the same bytes as one thread.

CI runs every test that has "thread" in its name under ThreadSanitizer.
"""

import json
import unittest

from harness import CORPUS, equations, expected, invariants, main, run


class Threads(unittest.TestCase):
    def shared(self, *arguments):
        alone, shared = (run(*arguments, "--json", "--threads", count).stdout for count in (1, 3))
        self.assertEqual(shared, alone)
        return [json.loads(line) for line in shared.splitlines()]

    def check_case(self, name, *options):
        case = CORPUS / f"{name}.nh"
        (got,) = self.shared(case, *options)
        self.assertEqual(invariants(got), invariants(expected(case)), name)

    def test_the_local_the_initial_forms_and_the_homogenized_staircase(self):
        for name in ("large/kss-8", "large/dense-ci-512", "positive/cyclic-4-generic"):
            self.check_case(name)

    def test_the_papers_array(self):
        self.check_case("isolated/kss-5", "--method", "macaulay")

    def test_a_number_field(self):
        self.check_case("isolated/cyclic-9")

    def test_a_basis_from_many_primes(self):
        """The initial forms are cubes of independent linear forms."""
        forms = ("x + 3^40*y + 5^30*z", "7^25*x + y + 2^70*z", "11^20*x + 13^20*y + z")
        (got,) = self.shared("--basis", *equations(*(f"({form})^3 + (x + y + {k}*z)^4"
                                                     for k, form in enumerate(forms))))
        self.assertEqual((got["hilbert_numerator"], got["evidence"]), ([1, 3, 6, 7, 6, 3, 1], "proved"))

    def test_many_points(self):
        points = [word for k in range(40) for word in ("--point", f"0, {k}/7")]
        found = self.shared(*equations("x^2", "x*y"), *points)
        self.assertEqual([sorted(keys["corners"]) for keys in found], [["x*y", "x^2"]] + [["x"]] * 39)


if __name__ == "__main__":
    main()
