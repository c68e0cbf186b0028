"""The main job at exact points: answers, evidence, doubling and partial results."""

import random
import re
import unittest

from harness import CORPUS, answer, cases, equations, expected, invariants, main, run

EXACT = [case for case in cases("paper", "isolated", "positive", "delicate")
         if "exact_case" not in expected(case)]
LATE_CORNER = equations("x^2 - x*y^3", "x^4")
# Modulo the first two, the last is (1 + e)(1 - e) - 1 = -e^2 times z, for e = 10^-30.
HIDDEN_PIVOT = equations("x - (1 + 1/10^30)*y", "y - (1 - 1/10^30)*z", "x - z + z^3")


class Corpus(unittest.TestCase):
    def check(self, files, evidence, *options):
        for case in files:
            with self.subTest(case.stem):
                got = answer(case, *options)
                self.assertEqual(invariants(got), invariants(expected(case)))
                self.assertEqual(got["evidence"], evidence)
                self.assertNotIn("caveat", got)

    def test_proved_by_default(self):
        self.check(EXACT + cases("large"), "proved")

    def test_the_svd_is_right_by_itself(self):
        self.check(EXACT, "numerical", "--check", "none")

    def test_modular_check(self):
        self.check(cases("delicate"), "modular", "--check", "modular")


class Report(unittest.TestCase):
    def test_text(self):
        self.assertEqual(run("--prec", 256, *LATE_CORNER, "--point", "0,0", status=0).stdout, """\
read                2 equations in x, y
point               (0, 0), exact
dimension           1
multiplicity        1
g-corners           x^2, x*y^9
Hilbert function    1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1, ...
Hilbert polynomial  1, from degree 10
Hilbert series      (1 + t - t^10) / (1 - t)
evidence            proved: 256-bit SVD and exact rational arithmetic agree
""")

    def test_verbose_shows_each_rank_decision(self):
        self.assertRegex(run("-v", *LATE_CORNER, status=0).stderr,
                         r"degree 4: \d+ x \d+, rank 2, gap \d+ bits, precision 128")

    def test_each_stopping_theorem(self):
        for theorem, case in (("isolated", "isolated/cmbs1"),
                              ("regular-sequence", "positive/whitney-umbrella"),
                              ("cohen-macaulay-curve", "positive/multiple-line"),
                              ("homogenization", "paper/x2-xy3-x4")):
            self.assertEqual(answer(CORPUS / f"{case}.nh")["stopped_by"], theorem)

    def test_orders_break_ties_differently(self):
        system = equations("x*z + y^2")
        self.assertEqual(answer(*system)["corners"], ["y^2"])
        self.assertEqual(answer(*system, "--order", "Ds")["corners"], ["x*z"])

    def test_groups_of_variables_and_big_integers(self):
        """y^7 - x^9 + x^4*y^4 has Milnor number 48, and sums in disjoint variables multiply."""
        for groups in (6, 12):
            jacobian = [f for i in range(groups) for f in (f"-9*x{i}^8 + 4*x{i}^3*y{i}^4",
                                                           f"7*y{i}^6 + 4*x{i}^4*y{i}^3")]
            got = answer(*equations(*jacobian))
            self.assertEqual((got["multiplicity"], got["evidence"]), (48**groups, "proved"))

    def test_a_very_high_degree(self):
        self.assertEqual(answer(*equations("y - x", "x^20000"))["multiplicity"], 20000)


class Doubling(unittest.TestCase):
    def test_it_mends_a_wrong_rank(self):
        got = answer(*HIDDEN_PIVOT)
        self.assertEqual((got["multiplicity"], got["evidence"]), (1, "proved"))
        self.assertEqual((got["doublings"], got["precision"]), (1, 384))
        log = run("-v", *HIDDEN_PIVOT).stderr
        self.assertRegex(log, r"(?s)rank 2, gap \d+ bits, precision 192.*disagree at 192 bits"
                              r".*rank 3, gap \d+ bits, precision 384")

    def test_it_needs_no_exact_arithmetic(self):
        got = answer(*HIDDEN_PIVOT, "--check", "none")
        self.assertEqual(got["multiplicity"], 1)
        self.assertGreater(got["doublings"], 0)

    def test_a_proof_says_when_the_svd_never_agreed(self):
        got = answer(*HIDDEN_PIVOT, "--max-prec", 192)
        self.assertEqual((got["multiplicity"], got["precision"]), (1, None))
        self.assertIn("had not agreed", got["caveat"])

    def test_without_a_proof_that_is_undecided(self):
        for check in ("modular", "none"):
            for most in (128, 192):
                got = answer(*HIDDEN_PIVOT, "--max-prec", most, "--check", check, status=3)
                self.assertNotIn("multiplicity", got)
                self.assertIn("--max-prec", got["reason"])

    def test_noise_is_not_lost_between_nearly_equal_values(self):
        """Many values here differ only from the 200th digit on."""
        u, v = "(y - 5/2*x)", "(z - 2*x + (1 + 1/10^200)*y)"
        system = equations(f"{u}^4", f"2/10^200*x*{u} - 5/2*{u}^2", f"5/3*{v}*{u} + x^2*{v}",
                           f"3/2*{v}^2*{u} + 5/3*{v}^2 + {v}*{u}/10^200")
        got = answer(*system, "--check", "none")
        # Singular: lead(std(I)), in the order ds.
        self.assertCountEqual(got["corners"], ["x^2", "x*y", "y^2", "x*z^3", "y*z^3"])
        self.assertEqual(got["dimension"], 1)


class Partial(unittest.TestCase):
    def test_degree_limit(self):
        got = answer(*LATE_CORNER, "--max-degree", 6, status=3)
        self.assertEqual((got["complete"], got["degree_reached"], got["corners"], got["evidence"]),
                         (False, 6, ["x^2"], "proved"))
        self.assertEqual(got["hilbert_function"], [1, 2, 2, 2, 2, 2, 2])
        self.assertFalse({"dimension", "multiplicity", "hilbert_polynomial"} & set(got))

    def test_every_limit_gives_a_true_beginning(self):
        for name in ("isolated/dz2", "paper/cyclic-4", "large/dense-ci-128"):
            case = CORPUS / f"{name}.nh"
            values = expected(case)["hilbert_function"]
            for limit in range(len(values) - 1):
                got = answer(case, "--max-degree", limit, status=3)
                self.assertEqual(got["hilbert_function"][:limit + 1], values[:limit + 1])

    def test_time_and_memory_limits(self):
        total = " + ".join(f"x{i}" for i in range(22))
        system = equations(*(f"x{i}^2 + {total}" for i in range(22)))
        for limit, word in ((("--time-limit", 0.2), "time"), (("--max-memory", "30M"), "memory")):
            got = answer(*system, *limit, status=3)
            self.assertIn(word, got["reason"])
            self.assertEqual(got["hilbert_function"][:3], [1, 21, 210][:got["degree_reached"] + 1])

    def test_a_system_that_would_not_fit_at_its_point(self):
        """One has many terms there; the other few, but each as long as its coefficient."""
        for equation in ("(x*y^6)^616 - 10^616", "10^600000*(x^2000 - 10^2000)"):
            got = answer("--vars", "x,y", "-e", equation, "--point", "10,1", "--method", "mora",
                         status=3)
            self.assertIn("too large to expand", got["reason"])


def random_system(generator):
    def term():
        factors = generator.choices("xyz", k=generator.randint(2, 4))
        return f"({generator.randint(-5, 5) or 1})*{'*'.join(factors)}"

    return [" + ".join(term() for _ in range(generator.randint(1, 3)))
            for _ in range(generator.randint(1, 4))]


class Laws(unittest.TestCase):
    def check_unchanged(self, change):
        for seed in range(25):
            generator = random.Random(seed)
            system = random_system(generator)
            before = answer("--vars", "x,y,z", *equations(*system))
            changed, point = change(system, generator)
            after = answer("--vars", "x,y,z", *equations(*changed), "--point", point, "--check", "none")
            for key in ("dimension", "hilbert_numerator"):
                self.assertEqual(before[key], after[key], f"seed {seed}")

    def test_an_affine_change_of_coordinates(self):
        def change(system, generator):
            a, b, c, d = (f"({generator.randint(-4, 4)}/3)" for _ in range(4))
            # Invertible, being triangular in z, y + c*x and x.
            images = {"x": f"(z - 2 + {a}*(y + 1/7) + {b}*x)", "y": f"(y + 1/7 + {c}*x)",
                      "z": f"(x + {d}*(y + 1/7 + {c}*x))"}
            return [re.sub("[xyz]", lambda name: images[name[0]], f) for f in system], "0,-1/7,2"

        self.check_unchanged(change)

    def test_a_generator_times_a_unit(self):
        def change(system, generator):
            unit = f"(3 + {generator.choice('xyz')} - 2*{generator.choice('xyz')}^2)"
            return [f"({system[0]})*{unit}", *system[1:]], "0,0,0"

        self.check_unchanged(change)


if __name__ == "__main__":
    main()
