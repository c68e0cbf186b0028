"""The paper's algorithms and its own values."""

import json
import random
import re
import unittest

from harness import CORPUS, answer, cases, equations, expected, invariants, main, run

HOMOGENIZED = ("homogenize", "sylvester", "sylvester-mourrain")
TRUNCATED = ("macaulay", "mourrain")
LATE_CORNER = equations("x^2 - x*y^3", "x^4")
FIRST_EXAMPLE = equations("x - y^3", "x^2")


class Arrays(unittest.TestCase):
    def test_macaulay_array_and_its_kernel(self):
        got = answer("dual", "--degree", 3, "--method", "macaulay", "-v", *FIRST_EXAMPLE)
        array = got["array"]
        self.assertEqual(array["columns"],
                         ["1", "x", "y", "x^2", "x*y", "y^2", "x^3", "x^2*y", "x*y^2", "y^3"])
        self.assertEqual(dict(zip(array["rows"], (" ".join(row) for row in array["entries"]))), {
            "x - y^3": "0 1 0 0 0 0 0 0 0 -1",
            "x^2": "0 0 0 1 0 0 0 0 0 0",
            "x*(x - y^3)": "0 0 0 1 0 0 0 0 0 0",
            "y*(x - y^3)": "0 0 0 0 1 0 0 0 0 0",
            "x*(x^2)": "0 0 0 0 0 0 1 0 0 0",
            "y*(x^2)": "0 0 0 0 0 0 0 1 0 0",
            "x^2*(x - y^3)": "0 0 0 0 0 0 1 0 0 0",
            "x*y*(x - y^3)": "0 0 0 0 0 0 0 1 0 0",
            "y^2*(x - y^3)": "0 0 0 0 0 0 0 0 1 0"})
        self.assertEqual(got["dual_basis"], ["1", "y", "y^2", "y^3 + x"])

    def test_sylvester_dual_of_dimension_6(self):
        got = answer("dual", "--degree", 3, "--sylvester", "-v", *FIRST_EXAMPLE)
        self.assertEqual(got["array"]["rows"], ["x - y^3", "x^2", "x*(x^2)", "y*(x^2)"])
        self.assertEqual(got["dual_dimension"], 6)
        self.assertCountEqual(got["dual_basis"], ["1", "y", "x*y", "y^2", "x*y^2", "y^3 + x"])

    def test_sylvester_duals_of_the_late_corner(self):
        common = "1, x, y, x*y, y^2, x*y^2, y^3, x*y^3 + x^2, y^4"
        for degree, others in {
            4: "x^3, x^2*y, x^3*y, x^2*y^2",
            5: "x^3*y, x^2*y^2, x^3*y^2, x^2*y^3 + x^3, x*y^4 + x^2*y, y^5",
            6: "x^3*y^2, x^2*y^3 + x^3, x*y^4 + x^2*y, y^5, x^2*y^4 + x^3*y, x*y^5 + x^2*y^2, y^6",
        }.items():
            got = answer("dual", "--degree", degree, "--sylvester", *LATE_CORNER)
            self.assertCountEqual(got["dual_basis"], f"{common}, {others}".split(", "))

    def test_every_method_gives_one_reduced_dual_basis(self):
        for case in ("isolated/cmbs1-dense", "isolated/caprasse", "positive/cusp-dense"):
            bases = [answer("dual", "--degree", 3, "--method", method, CORPUS / f"{case}.nh")
                     ["dual_basis"] for method in ("auto", *TRUNCATED)]
            self.assertEqual(bases, bases[:1] * 3)
            values = expected(CORPUS / f"{case}.nh")["hilbert_function"]
            self.assertEqual(len(bases[0]), sum((values + values[-1:] * 3)[:4]))


class Methods(unittest.TestCase):
    def test_homogenized_corners_and_their_degrees(self):
        for method in HOMOGENIZED:
            shown = run("-v", "--method", method, *LATE_CORNER, status=0).stderr
            self.assertEqual(re.findall(r"homogenized corner (\S+) found at degree (\d+)", shown),
                             [("t^2*x^2", "4"), ("x^4", "4"), ("x^3*y^3", "6"), ("x^2*y^6", "8"),
                              ("x*y^9", "10")])

    def test_the_papers_examples(self):
        for case in cases("paper"):
            want = expected(case)
            tolerance = ("--tol", "1e-4") if "noise" in want else ()
            for method in HOMOGENIZED + (TRUNCATED if want["dimension"] == 0 else ()):
                if tolerance and "cyclic" in case.stem and method != "sylvester":
                    continue  # seconds each
                with self.subTest(case=case.stem, method=method):
                    got = answer("--method", method, *tolerance, case)
                    self.assertEqual(invariants(got), invariants(want))

    def test_generators_are_reached_before_stopping(self):
        for method in HOMOGENIZED + TRUNCATED:
            self.assertEqual(answer("--method", method, *equations("x - y^10", "x"))["corners"],
                             ["x", "y^10"])

    def test_truncated_methods_wait_for_a_deep_isolated_point(self):
        for method in TRUNCATED:
            got = answer("--method", method, *equations("x - y^3", "x^4"))
            self.assertEqual(got["corners"], ["x", "y^12"])

    def test_truncated_methods_use_the_local_theorems(self):
        for method in TRUNCATED:
            for name in ("whitney-umbrella", "multiple-line", "zero-ideal"):
                case = CORPUS / "positive" / f"{name}.nh"
                self.assertEqual(invariants(answer("--method", method, case)),
                                 invariants(expected(case)))

    def test_truncated_methods_end_where_no_theorem_applies(self):
        for method in TRUNCATED:
            got = answer("--method", method, *LATE_CORNER, status=3)
            self.assertFalse(got["complete"])
            self.assertEqual(got["corners"], ["x^2", "x*y^9"])
            self.assertIn("no local stopping theorem", got["reason"])
            self.assertNotIn("multiplicity", got)

    def test_degree_limit_gives_the_corners_up_to_it(self):
        for method in HOMOGENIZED + TRUNCATED:
            got = answer("--method", method, "--max-degree", 5, *LATE_CORNER, status=3)
            self.assertEqual((got["corners"], got["degree_reached"], got["hilbert_function"]),
                             (["x^2"], 5, [1, 2, 2, 2, 2, 2]))

    def test_an_array_that_would_not_fit_is_refused(self):
        for method in ("homogenize", "sylvester"):
            got = answer("--method", method, *equations("a*b + c*d*e*f*g^40", "a + b"), status=3,
                         memory=1 << 30)
            self.assertRegex(got["reason"], r"array of degree 44 would need")
        got = answer("dual", "--method", "macaulay", "--degree", 500, "-e", "a*b + c*d*e", status=3,
                     memory=1 << 30)
        self.assertRegex(got["reason"], r"Macaulay array of degree 500 would need")

    def test_all_methods_agree_on_random_ideals(self):
        complete = 0
        for seed in range(20):
            rng = random.Random(seed)
            names = "xyz"[:rng.choice((2, 2, 3))]
            degrees = (2, 3, 4) if len(names) == 2 else (1, 2, 2)
            system = equations(*(
                " + ".join(f"({rng.choice(('1', '-2', '3/7', 'I'))})*"
                           + "*".join(rng.choices(names, k=rng.choice(degrees)))
                           for _ in range(rng.randint(1, 3)))
                for _ in range(rng.randint(2, 3))))
            common = (*system, "--vars", ",".join(names), "--order", rng.choice(("ds", "Ds")))
            want = answer("--method", "mora", *common)
            for method in HOMOGENIZED + TRUNCATED:
                with self.subTest(seed=seed, method=method):
                    may_give_up = method in TRUNCATED and want["dimension"] > 0
                    done = run("--json", "--method", method, "--check", "none", *common,
                               status=(0, 3) if may_give_up else 0)
                    got = json.loads(done.stdout)
                    self.assertEqual((got["corners"], got["complete"]),
                                     (want["corners"], done.returncode == 0))
                    complete += got["complete"]
        self.assertGreater(complete, 70)


if __name__ == "__main__":
    main()
