"""`compare`, and `--method mora`."""

import os
import unittest

from harness import (CORPUS, answer, cases, equations, expected, invariants, main, needs, run,
                     scratch)

LATE_CORNER = equations("x^2 - x*y^3", "x^4")
MOVED = [*equations("(x - 1)^2 - (x - 1)*(y - 2)^3", "(x - 1)^4"), "--point", "1, 2"]
ALGEBRAIC = [*equations("(x - I)^2 - (1/3 - 2*I)*(x - I)*y^3", "(x - I)^4"), "--point", "I, 0"]


def exact_cases(*groups):
    return [case for case in cases(*groups) if "exact_case" not in expected(case)]


class Mora(unittest.TestCase):
    def test_the_corpus(self):
        for case in exact_cases("paper", "isolated", "positive", "delicate"):
            with self.subTest(case.name):
                got = answer(case, "--method", "mora")
                self.assertEqual(invariants(got), invariants(expected(case)))
                self.assertEqual(got["evidence"], "proved")

    def test_a_degree_limit_gives_a_partial_result(self):
        got = answer(*LATE_CORNER, "--method", "mora", "--max-degree", 7, status=3)
        self.assertEqual((got["complete"], got["corners"], got["degree_reached"]),
                         (False, ["x^2"], 7))


class CommonFactor(unittest.TestCase):
    """The corners are Singular's. With the factor left in, the homogenized run passes degree 40."""

    SYSTEM = [*equations("(3*x/2 + 2*z + 3*y)*(z^2 - 4*y + x^2*y^2/2 + 3*x*y^3)",
                         "(3*x/2 + 2*z + 3*y)*(6*x*y - y^3 + x^4 - 2*x^2*y*z^2/3)"), "--order", "Ds"]

    def test_it_is_taken_out(self):
        got = answer(*self.SYSTEM, "--basis")
        self.assertEqual((got["corners"], got["stopped_by"], got["evidence"]),
                         (["x*y", "x^2*z^2"], "common-factor", "proved"))
        path = scratch(self) / "basis.txt"
        path.write_text("\n".join(got["standard_basis"]))
        self.assertTrue(answer("compare", *self.SYSTEM, "--against", path)["agree"])

    def test_a_factor_or_a_quotient_may_be_a_unit(self):
        for system, corners in ((("(1 + x)*x^4", "(1 + x)*y^2"), ["y^2", "x^4"]),
                                (("(x^2 - y^5)*(1 + x)", "(x^2 - y^5)*y"), ["x^2"])):
            self.assertEqual(answer(*equations(*system), "--basis")["corners"], corners)


class Pasted(unittest.TestCase):
    def against(self, basis, system=LATE_CORNER, status=1):
        path = scratch(self) / "basis.txt"
        path.write_text(basis)
        got = answer("compare", *system, "--against", path, status=status)
        self.assertEqual(got["agree"], status == 0)
        return got

    def test_any_standard_basis_agrees(self):
        for basis in ("x^2 - x*y^3, x*y^9", "_[1]=x2-xy3\n_[2]=xy9\n",
                      "3*(1 + y)*(x^2 - x*y^3), x^4, 0, x*y^9 + x^12"):
            with self.subTest(basis):
                self.assertIsNone(self.against(basis, status=0)["first_difference"])

    def test_a_dropped_element(self):
        got = self.against("x^2 - x*y^3")
        self.assertEqual((got["first_difference"], got["basis_in_ideal"], got["ideal_in_basis"],
                          got["hilbert_series_agree"]), (10, True, False, False))

    def test_a_changed_coefficient(self):
        got = self.against("x^2 - 2*x*y^3, x*y^9")
        self.assertEqual((got["first_difference"], got["basis_in_ideal"], got["ideal_in_basis"],
                          got["corners_agree"]), (4, False, False, True))

    def test_a_tiny_change(self):
        self.against("x^2 - (1 + 1/10^200)*x*y^3, x*y^9")

    def test_generators_are_no_standard_basis(self):
        got = self.against("x^2 - x*y^3, x^4")
        self.assertEqual((got["first_difference"], got["basis_in_ideal"], got["ideal_in_basis"]),
                         (10, True, True))

    def test_a_larger_ideal(self):
        got = self.against("x^2 - x*y^3, x*y^8")
        self.assertEqual((got["first_difference"], got["basis_in_ideal"], got["ideal_in_basis"]),
                         (9, False, True))
        self.assertEqual(self.against("1")["first_difference"], 0)

    def test_another_order_has_the_same_series(self):
        system = equations("x*z - y^2")
        self.against("x*z - y^2", [*system, "--order", "Ds"], status=0)
        got = self.against("x*z", system)
        self.assertEqual((got["corners_agree"], got["hilbert_series_agree"]), (False, True))

    def test_either_coordinates(self):
        self.assertEqual(self.against("x^2 - x*y^3, x*y^9", MOVED, 0)["coordinates"], "local")
        first = "(x - 1)^2 - (x - 1)*(y - 2)^3"
        self.assertEqual(self.against(f"{first}, (x - 1)*(y - 2)^9", MOVED, 0)["coordinates"],
                         "original")
        self.assertEqual(self.against(first, MOVED)["first_difference"], 10)

    def test_at_a_point_with_no_exact_form(self):
        system = [*equations("(x - pi)^2 - (x - pi)*y^3", "(x - pi)^4"), "--point", "pi, 0"]
        self.assertEqual(self.against("x^2 - x*y^3, x*y^9", system, 0)["evidence"], "numerical")
        self.against("x^2 - 2*x*y^3, x*y^9", system)
        self.assertIn("exact", answer("compare", *system, status=3)["reason"])


class Peers(unittest.TestCase):
    def agrees(self, peer):
        hostile = ["--vars", "quit,ring", *equations("quit*ring^2 - ring^3/7", "quit^2")]
        ordered = [*equations("x*z - y^2", "y^3"), "--order", "Ds"]
        # Singular: lead(std(I)).
        for system, corners in ((ALGEBRAIC, "x^2 x*y^9"), (hostile, "quit^2 quit*ring^2 ring^4"),
                                (ordered, "x*z y^3")):
            got = answer("compare", "--with", peer, *system)
            self.assertEqual((got["agree"], got["other_corners"]), (True, got["corners"]))
            self.assertCountEqual(got["corners"], corners.split())

    def test_mora(self):
        self.agrees("mora")
        self.assertTrue(answer("compare", CORPUS / "paper" / "cyclic-4-approximate.nh")["agree"])

    @needs("Singular")
    def test_singular(self):
        self.agrees("singular")

    @needs("M2")
    def test_macaulay2(self):
        got = answer("compare", "--with", "m2", *ALGEBRAIC)
        self.assertEqual((got["agree"], got["other_corners"]), (True, ["x^2", "x*y^9"]))

    def with_mock(self, body, *options, status):
        """Runs compare with a shell script in the place of Singular, or with none."""
        folder = scratch(self)
        if body:
            (folder / "Singular").write_text(f"#!/bin/sh\nPATH='{os.environ['PATH']}'\n{body}\n")
            (folder / "Singular").chmod(0o755)
        done = run("compare", "--with", "singular", *LATE_CORNER, *options, status=status,
                   env={**os.environ, "PATH": str(folder)})
        return done.stdout + done.stderr

    def test_a_missing_peer(self):
        self.assertIn("Singular is not installed", self.with_mock(None, status=2))

    def test_a_wrong_peer_differs(self):
        self.assertIn("degree 4", self.with_mock(
            r"printf 'nh:poly\nnh:term 2,0:1\nnh:poly\nnh:term 1,9:-2/3\nnh:end\n'", status=1))

    def test_a_failing_peer_is_never_an_answer(self):
        for body in (r"printf '   ? no memory\nnh:end\n'", r"printf 'nh:poly\nnh:term 2,0:1\n'",
                     r"printf 'nh:poly\nnh:term 2,0:1/0\nnh:end\n'", "exit 5"):
            with self.subTest(body):
                self.assertIn("Singular", self.with_mock(body, status=2))

    def test_a_slow_peer_is_stopped(self):
        self.assertIn("time limit", self.with_mock("exec sleep 600", "--time-limit", 0.3, status=3))


if __name__ == "__main__":
    main()
