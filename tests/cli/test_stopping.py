"""Points on components: each stopping route, traps for them, and what a partial result says."""

import signal
import subprocess
import time
import unittest
from collections import Counter

from harness import (CORPUS, ENDLESS, INVARIANTS, PROGRAM, answer, cases, equations, expected, main,
                     run)
from planted import planted

# These take half a second or more, and are left to the benchmarks.
LONG = ("bench-8", "mora-8")


def known(keys, case):
    """The invariants that are stored for a case, as found and as stored."""
    stored = {key: value for key, value in expected(case).items() if key in INVARIANTS}
    return {key: keys.get(key) for key in stored}, stored


class Components(unittest.TestCase):
    def test_the_corpus_is_proved(self):
        for case in cases("component"):
            if case.stem not in LONG:
                with self.subTest(case.stem):
                    got = answer(case)
                    self.assertEqual(*known(got, case))
                    self.assertEqual(got["evidence"], "proved")

    def test_two_primes_follow_the_same_routes(self):
        for name in ("cyclic-9", "bricard-line", "curve-345-n3-l2", "hilbloc-2", "ci-surface-n4-l0",
                     "mora-8"):
            case = CORPUS / "component" / f"{name}.nh"
            got = answer(case, "--check", "modular")
            self.assertEqual(*known(got, case))
            self.assertEqual((got["evidence"], got.get("caveat")), ("modular", None))

    def test_planted_germs(self):
        theorems = Counter()
        for seed in range(1, 121):
            germ = planted(seed)
            got = answer(*germ.arguments(), "--order", ("ds", "Ds")[seed % 2])
            self.assertTrue(germ.agrees(got), f"seed {seed}")
            theorems[got["stopped_by"]] += got["evidence"] == "proved"
        for theorem in ("cohen-macaulay", "interpolation", "homogenization"):
            self.assertGreater(theorems[theorem], 0, theorem)

    def test_a_component_with_long_coefficients_needs_several_primes(self):
        """The line x = a*y, z = b*y, hidden by units and one equation too many."""
        for a, b in (("3^70/7^31", "5^60"), ("(2^90 + sqrt(2))/3^40", "7^50*sqrt(2)")):
            f, g = f"(x - ({a})*y)", f"(z - ({b})*y)"
            got = answer(*equations(f"{f}*(1 + y^3*z + x^4) + {g}*y*z^3",
                                    f"{g}*(1 + x^3*y^2 + z^2) + {f}*x^2*y^3",
                                    f"{f}*y^4*z + {g}*(x^5 + y*z^3)"))
            self.assertEqual((got["corners"], got["evidence"]), (["x", "y"], "proved"))

    def test_a_late_corner_defeats_interpolation(self):
        """Up to degree 39 these are a line and a double line, and x and x^2 vanish on them."""
        unit = "(1 + x*y + y^3)"
        for system, corners in (((f"x*{unit}", f"x*y^2 + y^40*{unit}"), ["x", "y^40"]),
                                ((f"x^2*{unit}", f"x^2*y + x*y^39*{unit}"), ["x^2", "x*y^39"])):
            for check in ("auto", "modular", "none"):
                self.assertEqual(answer(*equations(*system), "--check", check)["corners"], corners)

    def test_floating_point_alone_settles_embedded_components(self):
        """The seeds plant an embedded curve or surface, which continuation cannot see."""
        for seed in (500005, 500145, 500205, 500385):
            germ = planted(seed)
            got = answer(*germ.arguments(), "--check", "none")
            self.assertTrue(germ.agrees(got), f"seed {seed}")
            self.assertEqual((got["evidence"], got["stopped_by"]), ("numerical", "interpolation"))

    def test_threads_do_not_change_the_route(self):
        for name in ("ribbon-n6-l1", "cyclic-12", "commuting-3-smooth"):
            case = CORPUS / "component" / f"{name}.nh"
            one, three = (answer(case, "--threads", count) for count in (1, 3))
            self.assertEqual(*known(one, case))
            self.assertEqual(one, three)


class LazyTerms(unittest.TestCase):
    def test_terms_that_are_not_reached_are_not_made(self):
        got = answer("-e", "x^100000 - 1", "--point", "1", memory=200 << 20)
        self.assertEqual((got["corners"], got["evidence"]), (["x"], "proved"))
        got = answer(*equations("(x+y+z+w+1)^200 - 1", "x", "y", "z"), memory=200 << 20)
        self.assertEqual((got["multiplicity"], got["evidence"]), (1, "proved"))

    def test_an_equation_beyond_the_first_terms_still_counts(self):
        got = answer(*equations("x*(1 + x + y + z)^90", "y^12*(1 + x - y + z)^90"))
        self.assertEqual((got["corners"], got["dimension"]), (["x", "y^12"], 1))


class Partial(unittest.TestCase):
    def test_bounds(self):
        for system, degree, dimensions, multiplicities in (
                (("x^2 - x*y^3", "x^4"), 3, [0, 1], [1, 2]),
                (("x^3 + y^4", "y^3 + x^5"), 3, [0, 0], [8, 9]),  # H = 1, 2, 3, 2, 1
                (("x*y + z^3", "x*z + w^3"), 2, [2, 3], [1, 1])):
            got = answer(*equations(*system, *("x^3*y^3",) * (dimensions == [0, 0])),
                         "--max-degree", degree, status=3)
            self.assertEqual((got["dimension_bounds"], got["multiplicity_bounds"]),
                             (dimensions, multiplicities))
            self.assertNotIn("dimension", got)
            self.assertIn("limit", got["advice"])

    def test_it_is_never_long(self):
        done = run(*ENDLESS, "--time-limit", 1, "--json", status=3)
        self.assertLess(len(done.stdout), 100_000)

    def test_an_interrupted_proof_leaves_the_answer_complete(self):
        """Modulo a prime this takes milliseconds, and in characteristic 0 minutes."""
        big = "3^400000"
        system = equations(f"x^4 + {big}*y^3*z + z^5 + x*y*z^2", f"y^4 - x^3*z/{big} + x^5",
                           f"z^4 + ({big} + 1)*x*y^3 + y^5", "x^2*y^2 + y*z^3 + x^6")
        with subprocess.Popen([PROGRAM, *system, "--json", "--max-prec", "128"],
                              stdout=subprocess.PIPE, text=True) as child:
            time.sleep(1.5)
            child.send_signal(signal.SIGINT)
            output = child.communicate(timeout=60)[0]
        self.assertIn('"complete": true', output)
        self.assertIn('"evidence": "modular"', output)


if __name__ == "__main__":
    main()
